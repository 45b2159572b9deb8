"""The inputs of a tender: the requirement, the bidders' files, and each product's corrections and evidence."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from dst import catalog
from dst.decisions.claimed_maintenance import HOURS_A_YEAR
from dst.decisions.claims.programs import PROGRAMS
from dst.decisions.maintenance import MAX_LUMINAIRES, MAX_YEARS, MaintenancePlan
from dst.decisions.tender import Offer, Requirement
from dst.errors import InputError
from dst.readers.claims import SHEET_TYPES
from dst.readers.claims.corrections import editable
from dst.readers.limits import MAX_FILE_BYTES
from dst.readers.table import FILE_TYPES
from dst.report.maintenance import REPLACEMENTS
from dst.ui import kit, tender_state
from dst.ui.tender_state import Entry, Files

_USUAL_HOURS, _USUAL_HOURS_A_YEAR = 50_000.0, 4380.0
SURROUNDINGS_HELP = (
    "Very clean: a clean room or clinic. Clean: an office or school. Normal: a shop or warehouse. "
    "Dirty: heavy industry. IP6X is dust-tight, IP5X dust-protected and IP2X open."
)
ROOM_HELP = "Your lighting program can work it out for the room. Left empty, it is assumed indoors, and 1 outdoors."
DIRT_HELP = "LMF just before a cleaning, as the maker gives it for these surroundings. Left empty, a table is used."
CASE_HELP = "At the LED's solder point while the luminaire runs: the in-situ or ISTMT temperature."


@dataclass(frozen=True)
class Boxes:
    """Widgets that show values of the project, and put each change back through `store(name, value)`."""

    prefix: str
    values: Mapping[str, Any]
    store: Callable[[str, Any], None]

    def _bound(self, name: str, value: Any) -> dict[str, Any]:
        key = f"{self.prefix}-{name}"
        st.session_state[key] = value
        return {"key": key, "on_change": lambda: self.store(name, st.session_state[key])}

    def number(self, label: str, name: str, limits: tuple[Any, Any], step: Any, usual: Any = None, **more: Any) -> Any:
        """An emptied box gives `usual` again."""
        value = self.values.get(name)
        value = usual if not isinstance(value, int | float) else type(step)(min(max(value, limits[0]), limits[1]))
        more = {"format": "%d" if isinstance(step, int) else "%.7g", "placeholder": "not stated"} | more
        st.number_input(label, limits[0], limits[1], value=None, step=step, **self._bound(name, value), **more)
        return value

    def text(self, label: str, name: str, widget: Any = None, **more: Any) -> str:
        """One line, or several with `widget=st.text_area`."""
        return (widget or st.text_input)(label, **self._bound(name, str(self.values.get(name) or "")), **more)

    def choice(self, label: str, name: str, options: Mapping[str, str], usual: str, **more: Any) -> Any:
        """One of `options`, which maps each id to its label."""
        value = self.values[name] if str(self.values.get(name)) in options else usual
        return st.selectbox(label, list(options), format_func=options.__getitem__, **self._bound(name, value), **more)

    def switch(self, label: str, name: str, **more: Any) -> bool:
        """On or off."""
        return st.checkbox(label, **self._bound(name, bool(self.values.get(name))), **more)


def requirement_input() -> Callable[[], Requirement]:
    """Draw the requirement and the installation. Returns what builds them, which may raise InputError."""
    boxes, usual = Boxes("tender", tender_state.requirement(), tender_state.require), MaintenancePlan()
    life = boxes.text("Required life", "life", placeholder="such as L80B10 50,000 h")
    left, right = st.columns(2)
    with left:
        hours = boxes.number(
            "Project hours", "hours", (1.0, 500_000.0), 5000.0, _USUAL_HOURS, help="Until the luminaires are replaced."
        )
    with right:
        ambient_c = boxes.number("Ambient (°C)", "ambient_c", (-60.0, 100.0), 5.0, placeholder="any")
    driver_h = boxes.number(
        "Required driver life (h)",
        "driver_life_h",
        (1.0, 1e6),
        5000.0,
        help="With at most 10 % failed.",
        placeholder="none",
    )
    program = boxes.choice(
        "Required program", "program", {"": "None"} | {key: name for key, (name, _) in PROGRAMS.items()}, ""
    )
    project = boxes.text("Project name", "project", placeholder="for the record", max_chars=120)
    with st.expander("Installation and upkeep"):
        count = boxes.number("Luminaires in the scheme", "luminaires", (1, MAX_LUMINAIRES), 10, usual.luminaires)
        maintained_lm = boxes.number(
            "Maintained lumens needed from each",
            "maintained_lm",
            (1.0, 1e7),
            100.0,
            placeholder="the brightest offer's",
        )
        per_year = boxes.number(
            "Hours a year", "hours_per_year", (1.0, float(HOURS_A_YEAR)), 365.0, _USUAL_HOURS_A_YEAR
        )
        environments = catalog.builtin().labels("dirt")
        environment = boxes.choice(
            "Surroundings", "environment", environments, usual.environment, help=SURROUNDINGS_HELP
        )
        cleaning = boxes.number(
            "Years between cleanings", "cleaning_years", (0.25, float(MAX_YEARS)), 0.5, usual.cleaning_years
        )
        replacement = boxes.choice("A dark luminaire is", "replacement", REPLACEMENTS, usual.replacement)
        room = boxes.number(
            "Room surface factor (RSMF)", "room_factor", (0.1, 1.0), 0.01, placeholder="typical", help=ROOM_HELP
        )
    plan = MaintenancePlan(
        environment=environment, cleaning_years=cleaning, replacement=replacement, luminaires=count, room_factor=room
    )
    return partial(
        Requirement.from_text,
        hours,
        life,
        ambient_c=ambient_c,
        driver_life_h=driver_h,
        program=program or None,
        hours_per_year=per_year,
        plan=plan,
        maintained_lm=maintained_lm,
        project=project,
    )


def tender_installation() -> tuple[MaintenancePlan, int]:
    """The installation that the tender states, over the whole years nearest to its hours; and its hours a year."""
    stated, usual = tender_state.requirement(), MaintenancePlan()

    def number(name: str, low: float, high: float, default: Any) -> Any:
        value = stated.get(name)
        return float(min(max(value, low), high)) if isinstance(value, int | float) else default

    def choice(name: str, options: Mapping[str, str], default: str) -> Any:
        return stated[name] if str(stated.get(name)) in options else default

    per_year = round(number("hours_per_year", 1, HOURS_A_YEAR, _USUAL_HOURS_A_YEAR))
    plan = MaintenancePlan(
        years=min(max(round(number("hours", 1, 500_000, _USUAL_HOURS) / per_year), 1), MAX_YEARS),
        environment=choice("environment", catalog.builtin().labels("dirt"), usual.environment),
        cleaning_years=number("cleaning_years", 0.25, MAX_YEARS, usual.cleaning_years),
        replacement=choice("replacement", REPLACEMENTS, usual.replacement),
        luminaires=round(number("luminaires", 1, MAX_LUMINAIRES, usual.luminaires)),
        room_factor=number("room_factor", 0.1, 1, None),
    )
    return plan, per_year


def tender_ambient_c() -> float | None:
    """The project's ambient temperature, from its own box or from the words of the required life."""
    stated = tender_state.requirement()
    if isinstance(stated.get("ambient_c"), int | float):
        return stated["ambient_c"]
    try:
        return Requirement.from_text(_USUAL_HOURS, str(stated.get("life") or "")).ambient_c
    except InputError:  # Compare offers shows what is wrong with it
        return None


def dropped(
    label: str, key: str, types: Sequence[str], several: bool, take: Callable[[Files], Sequence[str] | None]
) -> None:
    """A drop zone that hands its files to `take`, empties itself, and shows what `take` returns or raises."""
    attempt = st.session_state.setdefault(f"{key}_attempt", 0)
    given = st.file_uploader(
        label,
        type=list(types),
        accept_multiple_files=several,
        max_upload_size=MAX_FILE_BYTES // 2**20,
        key=f"{key}_{attempt}",
    )
    if files := given if isinstance(given, list) else [given] if given else []:
        try:
            problems = take([(file.name, file.getvalue()) for file in files])
        except InputError as error:
            problems = [str(error)]
        st.session_state[f"{key}_problems"], st.session_state[f"{key}_attempt"] = problems, attempt + 1
        st.rerun()
    for problem in st.session_state.pop(f"{key}_problems", None) or ():
        kit.error(problem)


def files_input() -> None:
    """The drop zone and the paste box for new offers."""
    label = "Drop the bidders' files: PDF, GLDF or ULC, one for each product (LM-80 reports go under its details)"
    drop, other = st.columns([3, 1], vertical_alignment="bottom")
    with drop:
        dropped(label, "tender_files", SHEET_TYPES, True, tender_state.add)
    count = len(tender_state.entries())
    with other.popover("Paste a text", key=f"tender_paste_{count}"), st.form("tender_form", border=False, width=480):
        name = st.text_input("Product name", key=f"tender_name_{count}", max_chars=100)
        text = st.text_area("Its data sheet's words", height=140, key=f"tender_text_{count}")
        if st.form_submit_button("Add the product", type="primary"):
            file = f"{name.strip() or f'Pasted product {count + 1}'}.txt", text.encode(errors="replace")
            if problems := tender_state.add([file]):
                kit.error(problems[0])
            else:
                tender_state.change(tender_state.entries()[-1]["id"], "name", name)
                st.rerun()


def _boxes(entry: Entry, values: Mapping[str, Any]) -> Boxes:
    return Boxes(f"tender-{entry['id']}", {**values, **entry["changes"]}, partial(tender_state.change, entry["id"]))


def corrections_input(entry: Entry, offer: Offer) -> None:
    """A box for everything that was read."""
    sheet = tender_state.as_read(entry)
    read = editable(sheet)
    boxes = _boxes(entry, read | {"name": offer.name})
    first, second, third = st.columns([2, 1, 1])
    with first:
        boxes.text("Name", "name", max_chars=120)
        meaning = "Change a figure, add a line such as L80B10 50,000 h at Ta 25 °C, or delete a line that is wrong."
        boxes.text("Life claims, one to a line", "claims", st.text_area, help=meaning, height=122)
        boxes.switch("It has constant light output", "constant_light")
        if sheet.factors or sheet.dirt:
            boxes.switch("Use the maker's tables of factors", "use_tables")
    with second:
        boxes.number("Initial lumens", "flux_lm", (1.0, 1e7), 100.0)
        boxes.number("Input power (W)", "power_w", (0.01, 1e5), 1.0)
        boxes.number("Warranty (years)", "warranty_years", (0.1, 100.0), 1.0)
        boxes.number(
            "Maker's dirt factor", "dirt_factor", (0.05, 1.0), 0.01, help=DIRT_HELP, placeholder="from a table"
        )
    with third:
        boxes.number("Driver life (h)", "driver_hours", (1.0, 1e7), 5000.0)
        boxes.number("Failed by then (%)", "driver_failed_pct", (0.001, 99.0), 1.0)
        boxes.number("At driver case (°C)", "driver_case_c", (-40.0, 200.0), 5.0)
        boxes.number("Failure rate (% per 1,000 h)", "driver_failure_pct_per_kh", (1e-6, 99.0), 0.05)
    if entry["changes"].keys() & read.keys():
        st.button("Go back to what was read", on_click=tender_state.forget, args=(entry["id"], [*read, "name"]))


def evidence_input(entry: Entry, name: str) -> None:
    """This product's own LM-80 report, operating point, driver sheet and price."""
    boxes = _boxes(entry, {})

    def take_report(files: Files) -> None:
        tender_state.report_of(files)
        tender_state.forget(entry["id"], ["report_model", "report_number"])
        tender_state.change(entry["id"], "lm80", files)

    def take_driver(files: Files) -> None:
        Offer(tender_state.as_read(entry)).with_driver(tender_state.sheet_of(*files[0]))
        tender_state.change(entry["id"], "driver_sheet", files)

    files, point, other = st.columns([2, 1, 1])
    with files:
        if not _attached(entry, "lm80", "LM-80 report"):
            dropped(
                kit.escape(f"LM-80 report for the LED of {name}"),
                f"tender_lm80_{entry['id']}",
                FILE_TYPES,
                True,
                take_report,
            )
        if not _attached(entry, "driver_sheet", "Driver's data sheet"):
            dropped("Its driver's data sheet", f"tender_driver_{entry['id']}", ("pdf", "txt"), False, take_driver)
    with point:
        boxes.number("LED case temperature (°C)", "case_c", (-40.0, 200.0), 5.0, help=CASE_HELP)
        boxes.number("Drive current (mA)", "current_ma", (0.1, 100_000.0), 10.0)
        boxes.number("Price, installed", "price", (0.0, 1e9), 10.0)
    with other:
        unstated = "as in the report" if entry["changes"].get("lm80") else "not stated"
        meaning = (
            "At each test condition. A number here replaces the report's own, and fewer than 10 support no projection."
        )
        boxes.number("Units on test", "units", (1, 1_000_000), 1, help=meaning, placeholder=unstated)
        if entry["changes"].get("lm80"):
            read = tender_state.report_of(entry["changes"]["lm80"])[1]
            boxes.text("LED model in the report", "report_model", placeholder=read.model or "not found", max_chars=80)
            boxes.text("Report number", "report_number", placeholder=read.number or "not found", max_chars=80)
        else:
            boxes.number("LM-80 test length (h)", "test_h", (1.0, 1e6), 1000.0)
            packages = {"": "Not known"} | catalog.builtin().labels("package")
            boxes.choice("Package type", "package", packages, "", help="It says only what is ordinary for the type.")


def _attached(entry: Entry, name: str, label: str) -> bool:
    files = entry["changes"].get(name)
    if files:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(kit.escape(f"{label}: {', '.join(file[0] for file in files)}"))
            st.button("Take it out", key=f"tender_out_{name}", on_click=tender_state.forget, args=(entry["id"], [name]))
    return bool(files)
