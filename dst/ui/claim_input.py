"""The inputs of a claim check: corrections to how the text was read, and the evidence."""

import zlib
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from dst import catalog
from dst.decisions.claims import Claim, ClaimCheck, ClaimResult, Evidence, check_claims
from dst.errors import InputError
from dst.measurements.lm80 import DataSet
from dst.readers.claims import DriverRating, Sheet
from dst.readers.table import FILE_TYPES
from dst.ui import kept, kit, state, tender_state
from dst.ui.fields import relabeled
from dst.ui.number_box import number_box
from dst.ui.tender_input import CASE_HELP, dropped

#: The project's names for the claim last checked, which the Maintenance factor page can use, and for its report.
CHECKED, _REPORT = "claim-checked", "claim-lm80"
_LABELS = {
    "led.case_c": "LED case temperature",
    "led.junction_c": "LED junction temperature",
    "led.current_ma": "Drive current",
}
_SOURCES = {
    "none": "Nothing more",
    "package": "The LED's package type and temperature",
    "lm80": "The LED's LM-80 report",
    "design": "The design in use",
}
_MAIN_FIELDS = {
    "lumen_pct": ("Level L (%)", 5.0, "The lumen maintenance: the share of the initial lumens that is left."),
    "b_pct": ("Share B (%)", 10.0, "The share of units that may be dimmer than that. 50 when the claim gives none."),
    "hours": ("Hours", 1000.0, "The life that is claimed."),
}
_MORE_FIELDS = {
    "c_pct": ("Gone dark C (%)", 1.0, "The share that may fail abruptly."),
    "f_pct": ("Dim or dark F (%)", 10.0, "The share that may fail either way."),
    "test_h": ("Test that it cites (h)", 1000.0, "As in L70(9k)."),
    "ambient_c": ("Ambient (°C)", 5.0, "Ta or Tq."),
    "case_c": ("LED case (°C)", 5.0, "Tc or Ts."),
    "junction_c": ("LED junction (°C)", 5.0, "Tj."),
}


def _digest(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):x}"


def _number(label: str, name: str, step: float, help: str, value: float | None = None) -> Any:
    return number_box("claim", label, name, value, None, step, help)


def corrected(claims: Sequence[Claim], text: str) -> list[Claim]:
    """Boxes that show how each claim was read, and the claims as the user leaves them. New text starts afresh."""
    edits = []
    for at, claim in enumerate(claims):
        key, values = f"{_digest(text)}-{at}", {}
        if claim.text:
            calculated = ", a calculated life" if claim.calculated else ""
            st.caption(kit.escape(f'Read from "{claim.text}"{calculated}. Correct it here if it is wrong:'))
        with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
            for name, (label, step, meaning) in _MAIN_FIELDS.items():
                with st.container(width=155):
                    values[name] = _number(label, f"{key}-{name}", step, meaning, getattr(claim, name))
            with st.popover("More"):
                for name, (label, step, meaning) in _MORE_FIELDS.items():
                    values[name] = _number(label, f"{key}-{name}", step, meaning, getattr(claim, name))
                skipped = len(claims) > 1 and st.checkbox(
                    "Leave this claim out", key=f"claim-{key}-skip", persist_state="session"
                )
        edits += [] if skipped else [(claim, values)]
    return [replace(claim, **values) for claim, values in edits]


def evidence_fields(claims: Sequence[Claim], text: str) -> tuple[str, dict[str, Any]]:
    """Draw the evidence inputs. Returns the kind of evidence and the arguments of `Evidence`, not yet checked.

    The figures belong to one product, so new text empties them.
    """
    given: dict[str, Any] = {}
    own = _digest(text)
    length, units = st.columns(2)
    with length:
        cited = {claim.test_h for claim in claims if claim.test_h}
        empty = f"{max(cited):,.0f}, from the text" if len(cited) == 1 else "as in the text" if cited else "not stated"
        meaning = "LM-80 is the standard aging test of an LED. A length typed here overrules one in the text."
        given["test_h"] = number_box(
            "claim", "LM-80 test length (h)", f"{own}-test", None, None, 1000.0, meaning, empty
        )
    with units:
        given["units"] = _number(
            "Units on test", f"{own}-units", 1, "TM-21 allows less extrapolation from under 20 units."
        )
    source = st.selectbox(
        "What else do you have?", list(_SOURCES), 0, _SOURCES.__getitem__, key="claim-source", persist_state="session"
    )
    if source == "package":
        packages = catalog.builtin().labels("package")
        given["package"] = st.selectbox(
            "Package type", list(packages), 0, packages.__getitem__, key="claim-package", persist_state="session"
        )
        given |= _operating_point(source, own, 75.0)
    elif source == "lm80":
        given |= _operating_point(source, own, None)
    elif source == "design":
        given["design"] = state.design()
        st.caption(kit.escape(f"The design in use is {state.design().name}."))
        given["led_only"] = st.checkbox("The claim is for the LED alone", key="claim-led-only", persist_state="session")
    return source, given


def _operating_point(source: str, own: str, case_c: float | None) -> dict[str, Any]:
    temperature, current = st.columns(2)
    with temperature:
        degrees = _number("LED case temperature (°C)", f"{own}-{source}-degrees", 5.0, CASE_HELP, case_c)
    with current:
        current_ma = _number(
            "Drive current (mA)", f"{own}-{source}-current", 10.0, "For a COB's generic model, per die."
        )
    at_junction = source == "package" and st.checkbox(
        "That is the junction's temperature instead", key="claim-junction", persist_state="session"
    )
    return {"junction_c" if at_junction else "case_c": degrees, "current_ma": current_ma}


def checked(claims: Sequence[Claim], given: Evidence) -> ClaimCheck:
    """`check_claims`, with errors that name the boxes on the page."""
    try:
        return check_claims(claims, given)
    except InputError as error:
        raise InputError(relabeled(error, _LABELS)) from None


def evidence(source: str, given: dict[str, Any], text: str) -> Evidence:
    """The evidence, with the place to drop an LM-80 report when it is one."""
    return Evidence(lm80=_report(text) if source == "lm80" else None, **given)


def _report(text: str) -> DataSet | None:
    """A report belongs to the text that it was given for, so that it never judges the next bidder's claim unasked."""
    held = kept.parsed(
        _REPORT, lambda value: (value["for"], [(str(name), bytes(data)) for name, data in value["files"]])
    )

    def take(files: tender_state.Files) -> None:
        tender_state.report_of(files)
        kept.put(_REPORT, {"for": _digest(text), "files": files})

    if held and held[0] == _digest(text):
        report = tender_state.report_of(held[1])[0]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(kit.escape(f"LM-80 report: {report.name}"))
            st.button("Take it out", on_click=kept.put, args=(_REPORT, None))
        return report
    dropped("Drop this LED's LM-80 report", "claim_lm80", FILE_TYPES, True, take)
    if held:
        st.button(kit.escape(f"This product has the same LED: use {held[1][0][0]}"), on_click=take, args=(held[1],))
    return None


def remember(result: ClaimResult | None, driver: DriverRating | None = None, example: str | None = None) -> None:
    """Keep the claim for the Maintenance factor page; None when there is no whole one."""
    if result is None or not result.claim.whole:
        kept.put(CHECKED, None)
    else:
        stated = {"claim": asdict(result.claim), "driver": driver and asdict(driver)}
        kept.put(CHECKED, stated | {"standing": result.standing, "example": example})


def last_checked() -> tuple[Sheet, str, str | None] | None:
    """The claim last checked as a sheet, its standing, and the name of the example if it is one."""

    def parse(value: dict[str, Any]) -> tuple[Sheet, str, str | None]:
        driver = DriverRating(**value["driver"]) if value["driver"] else None
        return (
            Sheet(CHECKED, claims=(Claim(**value["claim"]),), driver=driver),
            str(value["standing"]),
            value["example"],
        )

    return kept.parsed(CHECKED, parse)
