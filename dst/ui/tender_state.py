"""The tender in the project: the bidders' files, the corrections to each, its own evidence, and the requirement.

The project keeps "tender-offers", a list with a dictionary for each offer, and "tender-requirement". Files are kept
as they came and read again after a reload, so only the user's changes are stored beside them.
"""

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

import streamlit as st

from dst import assets
from dst.decisions.claims import Evidence
from dst.decisions.tender import MAX_OFFERS, Offer
from dst.errors import InputError
from dst.readers.claims import Sheet, read_sheet, read_sheets
from dst.readers.claims.corrections import corrected
from dst.readers.claims.report_identity import read_report
from dst.ui import kept

T = TypeVar("T")
Entry = dict[str, Any]
Files = Sequence[Sequence[Any]]  #: each a name and its bytes

_OFFERS, _REQUIREMENT = "tender-offers", "tender-requirement"
_MOST_CACHED = 4 * MAX_OFFERS
EXAMPLE = "simulated data sheets, with a simulated LM-80 report"
_EXAMPLE_LIFE = "L80B10 50,000 h"
#: Our own example files are read once for all sessions. A user's files are known only to that user's session.
_EXAMPLES_READ: dict[tuple[str, ...], Any] = {}


def entries() -> list[Entry]:
    """The offers as the project keeps them."""
    found = kept.get(_OFFERS, [])
    return [entry for entry in found if _is_entry(entry)] if isinstance(found, list) else []


def _is_entry(entry: Any) -> bool:
    shape = {"id": int, "file": str, "data": bytes, "changes": dict}
    return isinstance(entry, dict) and all(isinstance(entry.get(key), kind) for key, kind in shape.items())


def requirement() -> dict[str, Any]:
    """What the user has stated of the requirement, by the name of its box."""
    stated = kept.get(_REQUIREMENT, {})
    return stated if isinstance(stated, dict) else {}


def require(name: str, value: Any) -> None:
    """Keep one box of the requirement."""
    kept.put(_REQUIREMENT, requirement() | {name: value})


def change(offer_id: int, name: str, value: Any) -> None:
    """Keep one correction, or one piece of evidence, with its offer."""
    _edit(offer_id, lambda changes: changes | {name: value})


def forget(offer_id: int, names: Sequence[str]) -> None:
    """Go back to what was read."""
    _edit(offer_id, lambda changes: {name: value for name, value in changes.items() if name not in names})


def _edit(offer_id: int, edited: Callable[[dict[str, Any]], dict[str, Any]]) -> None:
    kept.put(_OFFERS, [e | {"changes": edited(e["changes"])} if e["id"] == offer_id else e for e in entries()])


def remove(offer_id: int | None = None) -> None:
    """Take out one offer, or all of them."""
    kept.put(_OFFERS, [entry for entry in entries() if offer_id not in (None, entry["id"])] or None)


def _cache() -> Mapping[tuple[str, ...], Any]:
    return ChainMap(st.session_state.setdefault("tender_read", {}), _EXAMPLES_READ)


def _key(kind: str, files: Files) -> tuple[str, ...]:
    """Python keeps the hash of a bytes object, so a rerun does not go through the files again."""
    return kind, *(f"{name}:{len(data)}:{hash(data)}" for name, data in files)


def _remember(key: tuple[str, ...], value: Any) -> None:
    sheets, report = _example_files()
    if key in (*(_key("sheet", [sheet]) for sheet in sheets), _key("lm80", [report])):
        _EXAMPLES_READ[key] = value
        return
    own = st.session_state.setdefault("tender_read", {})
    own[key] = value
    for old in list(own)[:-_MOST_CACHED]:
        del own[old]


@cache
def _example_files() -> tuple[list[tuple[str, bytes]], tuple[str, bytes]]:
    """The simulated data sheets, and the LM-80 report of the first."""
    sheets = sorted(assets.EXAMPLE_DATA.glob("simulated_sheet_*.pdf"))
    report = assets.EXAMPLE_DATA / "simulated_lm80_report.pdf"
    return [(path.name, path.read_bytes()) for path in sheets], (report.name, report.read_bytes())


def _read_once(kind: str, files: Files, read: Callable[[], T]) -> T:
    if (key := _key(kind, files)) not in _cache():
        _remember(key, read())
    return _cache()[key]


def sheet_of(name: str, data: bytes) -> Sheet:
    """The file's sheet, read once a session."""
    return _read_once("sheet", [(name, data)], lambda: read_sheet(data, name))


def report_of(files: Files) -> Any:
    """An LM-80 report's readings and identity, read once a session."""
    return _read_once("lm80", files, lambda: read_report([(name, data) for name, data in files]))


def read_all(files: Files) -> dict[str, str]:
    """Read those of the files that are new, showing the progress. Returns what is wrong with any, by its digest."""
    new = [(name, data) for name, data in files if _key("sheet", [(name, data)]) not in _cache()]
    bar = st.empty()  # in every run, or what follows moves up at the next one and its tabs and folds close
    if not new:
        return {}
    problems = {}
    bar.progress(0.0, f"Reading file 1 of {len(new)}")
    for done, (file, sheet) in enumerate(zip(new, read_sheets(new), strict=True), 1):
        if isinstance(sheet, InputError):
            problems[_key("sheet", [file])[1]] = str(sheet)
        else:
            _remember(_key("sheet", [file]), sheet)
        bar.progress(done / len(new), f"Reading file {min(done + 1, len(new))} of {len(new)}")
    bar.empty()
    return problems


def add(files: Files) -> list[str]:
    """Add an offer for each file that can be read, in place of any examples. Returns why the others were not added."""
    own = [entry for entry in entries() if not entry.get("example")]
    room = MAX_OFFERS - len(own)
    problems = read_all(files[:room])
    good = [file for file in files[:room] if _key("sheet", [file])[1] not in problems]
    if good:
        kept.put(_OFFERS, [*own, *_new_entries(good)])
    reasons = list(problems.values())
    if len(files) > room:
        reasons.append(f"A tender holds up to {MAX_OFFERS} products, so {len(files) - room} were left out.")
    return reasons


def _new_entries(files: Files) -> list[Entry]:
    first = max((entry["id"] for entry in entries()), default=0) + 1
    return [
        {"id": number, "file": name, "data": data, "changes": {}} for number, (name, data) in enumerate(files, first)
    ]


def use_examples() -> None:
    """Start from the simulated sheets, the first with its LM-80 report."""
    sheets, report = _example_files()
    new = [entry | {"example": True} for entry in _new_entries(sheets)]
    new[0]["changes"] = {"lm80": [report], "case_c": 55.0, "current_ma": 350.0}
    kept.put(_OFFERS, new)
    if not requirement().get("life"):
        require("life", _EXAMPLE_LIFE)


def example() -> str | None:
    """The name of the example, when any offer is one."""
    return EXAMPLE if any(entry.get("example") for entry in entries()) else None


def as_read(entry: Entry) -> Sheet:
    """The offer's sheet with its driver's sheet, before any correction."""
    offer = Offer(sheet_of(entry["file"], entry["data"]))
    driver_file = entry["changes"].get("driver_sheet")
    return (offer.with_driver(sheet_of(*driver_file[0])) if driver_file else offer).sheet


def _identity_given(changes: Mapping[str, Any]) -> dict[str, str]:
    return {name: str(changes[f"report_{name}"]) for name in ("model", "number") if changes.get(f"report_{name}")}


def offer_of(entry: Entry) -> Offer:
    """The offer with the user's changes. Raises InputError for one that cannot be right."""
    changes: Mapping[str, Any] = entry["changes"]
    try:
        lm80, identity = report_of(changes["lm80"]) if changes.get("lm80") else (None, None)
        given: dict[str, Any] = {name: changes.get(name) for name in ("test_h", "units", "case_c", "current_ma")}
        if lm80:  # the report itself says how long it ran
            given["test_h"] = None
        else:
            given["package"] = changes.get("package") or None
        return Offer(
            corrected(as_read(entry), changes),
            name=changes.get("name") or "",
            evidence=Evidence(lm80=lm80, **given),
            report=identity and replace(identity, **_identity_given(changes)),
            price=changes.get("price"),
            dirt_factor=changes.get("dirt_factor"),
        )
    except (TypeError, AttributeError):
        raise InputError(
            "The project holds changes to it that cannot be read. Remove it, and add its file again."
        ) from None


def offers(problems: list[str]) -> dict[int, Offer]:
    """Every offer by its id. One whose changes cannot be right stands as it was read, and `problems` gets the reason."""
    unreadable = read_all([(entry["file"], entry["data"]) for entry in entries()])
    problems += unreadable.values()
    found = {}
    for entry in entries():
        if _key("sheet", [(entry["file"], entry["data"])])[1] in unreadable:
            continue
        try:
            found[entry["id"]] = offer_of(entry)
        except InputError as error:
            found[entry["id"]] = Offer(sheet_of(entry["file"], entry["data"]))
            problems.append(f"{found[entry['id']].name} is shown as it was read, without your changes. {error}")
    return found
