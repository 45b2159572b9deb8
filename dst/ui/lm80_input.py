"""The LM-80 data in use, which the report, TM-21, forecast and color pages share."""

from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st

from dst import assets
from dst.errors import InputError
from dst.measurements.lm80 import DataSet
from dst.readers.lm80 import SCALES, Corrections, Fix, interpret_lm80
from dst.readers.table import Choices, Table, read_tables
from dst.ui import kept, kit, roles, uploads

KEY = "lm80"
_CORRECTIONS, _EARLIER, _GROUP = "lm80_corrections", "lm80_earlier", "lm80_group"
_MOST_READINGS = 4
TEMPLATE = assets.EXAMPLE_DATA / "lm80_template.csv"
_NAMED_EXAMPLES = {
    "Published: 55 and 85 °C, 20 units each (Tuttle, 2011)": "tm21_example_55c_85c.csv",
    "Published: a table as pasted from a report (van Driel, 2016)": "lm80_table_as_pasted.tsv",
    "Simulated: a PDF report with flux, voltage and color": "simulated_lm80_report.pdf",
}


@dataclass
class Report:
    """One session's files as tables. They stay in use when they cannot be read unaided, so that roles can be set."""

    tables: list[Table]
    _readings: dict[str, DataSet | InputError] = field(default_factory=dict)

    def read(self, corrections: Corrections, group: str | None = None) -> DataSet:
        """The data with these corrections, or one group of it. The last few readings are remembered."""
        key = repr((corrections, group))
        if key not in self._readings:
            try:
                outcome: DataSet | InputError = (
                    self.read(corrections).only(group) if group else interpret_lm80(self.tables, corrections)
                )
            except InputError as problem:
                outcome = problem.with_traceback(None)
            self._readings = dict([*self._readings.items(), (key, outcome)][-_MOST_READINGS:])
        if isinstance(outcome := self._readings[key], InputError):
            raise outcome
        return outcome


def _read(files: uploads.Files) -> Report:
    return Report([table for name, data in files for table in read_tables(data, name)])


def examples() -> dict[str, Path]:
    """The published examples, then the simulated ones."""
    found = {name: assets.EXAMPLE_DATA / file for name, file in _NAMED_EXAMPLES.items()}
    for path in sorted(assets.EXAMPLE_DATA.glob("simulated_*lm80*.csv")):
        words = [word for word in path.stem.split("_") if word not in ("simulated", "lm80")]
        found[f"Simulated: {' '.join(words) or 'LM-80 data'}"] = path
    return found


def loaded() -> uploads.Loaded[Report]:
    """The files in use."""
    return uploads.current(KEY, _read, examples())


def _saved(in_use: uploads.Loaded[Report]) -> dict[str, Any]:
    saved = kept.get(_CORRECTIONS)
    return saved if isinstance(saved, dict) and saved.get("serial") == in_use.serial else {}


def _uncorrected(in_use: uploads.Loaded[Report]) -> Corrections:
    return Corrections(scale=_saved(in_use).get("scale"), choices=roles.choices(KEY, in_use))


def as_read() -> DataSet:
    """The data with the user's column roles and scale, before any condition is corrected."""
    in_use = loaded()
    return in_use.value.read(_uncorrected(in_use))


def corrections() -> Corrections:
    """All that the user has said. Corrections to conditions lapse when other roles give other conditions."""
    in_use = loaded()
    saved, base = _saved(in_use), _uncorrected(in_use)
    if saved.get("labels") != [condition.label for condition in as_read().conditions]:
        return base
    try:
        return replace(base, conditions={int(at): Fix(**fix) for at, fix in saved["conditions"].items()})
    except (AttributeError, KeyError, TypeError, ValueError):  # a damaged project must still open its files
        return base


def correct(fixes: dict[int, Fix], scale: str | None) -> None:
    """Put the corrections in the project; on an InputError, nothing changes."""
    in_use = loaded()
    base = replace(_uncorrected(in_use), scale=scale)
    fixes = {at: fix for at, fix in fixes.items() if fix != Fix()}
    in_use.value.read(replace(base, conditions=fixes))
    labels = [condition.label for condition in in_use.value.read(base).conditions]
    conditions = {str(at): asdict(fix) for at, fix in fixes.items()}
    kept.put(_CORRECTIONS, {"serial": in_use.serial, "scale": scale, "labels": labels, "conditions": conditions})


def all_data() -> DataSet:
    """Every product's tests, with the user's corrections. Raises InputError while the files cannot be read."""
    return loaded().value.read(corrections())


def current_data() -> DataSet:
    """`all_data`, or the chosen product of several. The same object comes back until the data changes."""
    data = all_data()
    if len(data.groups) < 2:
        return data
    return loaded().value.read(corrections(), kept.get(_GROUP) if kept.get(_GROUP) in data.groups else data.groups[0])


def _problem() -> InputError | None:
    try:
        all_data()
    except InputError as problem:
        return problem
    return None


def data_input() -> uploads.Loaded[Report]:
    """The drop zone, the paste box, the examples and the template."""
    _remember_last_readable()
    label = "Drop an LM-80 report: PDF, Excel, CSV or text, in one file or several"
    return uploads.table_input(KEY, _read, examples(), label=label, multiple=True, template=TEMPLATE)


def _remember_last_readable() -> None:
    """A file that cannot be read takes the place of the one before, which the project then keeps to go back to."""
    in_use = loaded()
    if _problem() is None:
        kept.put(_EARLIER, None)
        said = {"corrections": _saved(in_use), "choices": roles.choices(KEY, in_use).to_json()}
        st.session_state[_EARLIER] = {"name": in_use.name, "files": in_use.files, "example": in_use.example, **said}
    elif _EARLIER in st.session_state:
        kept.put(_EARLIER, st.session_state[_EARLIER])


def _go_back(earlier: dict[str, Any]) -> None:
    uploads.use(KEY, _read, [(name, data) for name, data in earlier["files"]], earlier["example"])
    roles.keep(KEY, loaded(), Choices.from_json(earlier["choices"]))
    kept.put(_CORRECTIONS, earlier["corrections"] | {"serial": loaded().serial})


def rescue() -> bool:
    """If the files cannot be read, say why, offer the means to mend that, and return True."""
    problem, in_use = _problem(), loaded()
    if problem is None:
        return False
    roles.refused(KEY, in_use, problem)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scale = scale_list(f"lm80_{in_use.serial}_rescue_scale")
        if scale != _saved(in_use).get("scale") or (
            _saved(in_use).get("conditions") and st.button("Forget my corrections")
        ):
            kept.put(_CORRECTIONS, {"serial": in_use.serial, "scale": scale})
            st.rerun()
        if isinstance(earlier := kept.get(_EARLIER), dict):
            st.button(
                kit.escape(f"Go back to {str(earlier.get('name'))[:80]}"),
                "lm80_back",
                on_click=_go_back,
                args=(earlier,),
            )
    return True


def scale_list(key: str) -> str | None:
    """The list of the ways in which flux may be given, and the one that is picked."""
    scales, saved = {"": "whatever the readings suggest", **SCALES}, _saved(loaded()).get("scale")
    index = list(scales).index(saved) if saved in SCALES else 0
    return st.selectbox("Flux is given as", list(scales), index, scales.__getitem__, key, width=380) or None


def data_bar() -> DataSet:
    """A strip that says which data is in use and folds out to change it. Returns that data, of one product."""
    in_use = loaded()
    data = None if _problem() else all_data()
    parts = ["Use your own report", f"{'Example data' if in_use.example else 'Data'}: {in_use.name[:120]}"]
    if data:
        count = len(data.conditions)
        parts.append("1 test condition" if count == 1 else f"{count} test conditions")
        parts += [f"{len(data.warnings)} to check"] if data.warnings else []
    with st.expander(kit.escape(" · ".join(parts)), icon=":material/upload_file:", key="lm80_bar"):
        data_input()
        kit.link("lm80", "See how it was read, and correct it")
    if rescue() or data is None:
        raise InputError("There is no result until the file can be read.")
    if roles.in_hand(KEY, in_use, data.layouts):
        roles.questions(data.layouts)
        roles.editor(KEY, in_use, data.layouts, expanded=False)
    if len(data.groups) > 1:
        st.session_state[_GROUP] = current_data().groups[0]
        st.selectbox(
            "Product or group",
            data.groups,
            key=_GROUP,
            width=320,
            on_change=lambda: kept.put(_GROUP, st.session_state[_GROUP]),
        )
    return current_data()
