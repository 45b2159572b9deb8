"""How the luminaire is run: its hours, its dimming profile, the site's climate and constant light output."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import streamlit as st

from dst.decisions.climate import climate
from dst.design import Design
from dst.design.presets import profiles
from dst.errors import InputError
from dst.readers.weather import read_epw
from dst.report import climate as climate_words
from dst.report.operation_charts import profile_figure
from dst.ui import autosave, kit, state
from dst.ui.fields import Form, relabeled
from dst.ui.parts.common import OWN

_FULL = "full"
_COLUMNS = {"share_pct": "Hours (%)", "level_pct": "Level (%)", "ambient_c": "Air (°C)", "humidity_pct": "Humidity (%)"}
_HEADROOMS = (1.25, 1.2, 1.15, 1.1, 1.05)  # the driver's highest current starts at the first that the design bears
Rows = list[dict[str, Any]]


def _shares(design: Design, *keys: str) -> dict[tuple[Any, ...], float]:
    """The share of the hours, in percent, at each value of these keys of a step."""
    shares: dict[tuple[Any, ...], float] = defaultdict(float)
    for step in design.profile:
        shares[tuple(getattr(step, key) for key in keys)] += step.share_pct
    return shares


def _has_climate(design: Design) -> bool:
    return any(step.ambient_c is not None for step in design.profile)


def _preset_in_use(design: Design) -> str:
    levels = {level: round(share, 1) for (level,), share in _shares(design, "level_pct").items()}
    if set(levels) <= {100}:
        return _FULL
    presets = {name: {step.level_pct: step.share_pct for step in preset.steps} for name, preset in profiles().items()}
    return next((name for name, steps in presets.items() if steps == levels), OWN)


def _preset_changes(design: Design, chosen: str) -> Mapping[str, Any]:
    """A preset's dimming levels. A climate stays, with its hours a year, and meets every level."""
    if chosen == OWN:
        return {}
    if not _has_climate(design):
        return {"profile": None} if chosen == _FULL else profiles()[chosen].changes(design)
    levels = [(100.0, 100.0)] if chosen == _FULL else [(s.share_pct, s.level_pct) for s in profiles()[chosen].steps]
    steps = [
        {"share_pct": round(share * air_share / 100, 6), "level_pct": level, "ambient_c": air_c, "humidity_pct": damp}
        for share, level in levels
        for (air_c, damp), air_share in _shares(design, "ambient_c", "humidity_pct").items()
    ]
    return {"profile": steps}


def _edited(rows: Rows, edits: Mapping[str, Any]) -> Rows:
    """The table's rows as the user has left them, without blank ones."""
    changed = {int(index): cells for index, cells in edits["edited_rows"].items()}
    kept = [row | changed.get(index, {}) for index, row in enumerate(rows) if index not in edits["deleted_rows"]]
    filled = ({key: row[key] for key in _COLUMNS if row.get(key) is not None} for row in (*kept, *edits["added_rows"]))
    return [row for row in filled if row]


def _table(form: Form) -> None:
    """The steps. The table keeps what was typed while the shares do not add up, and says so."""
    import pandas as pd

    profile = form.get().profile
    rows = [step.model_dump() for step in profile] or [{"share_pct": 100.0, "level_pct": 100.0}]
    key = form.key(f"profile.{hash(profile)}")

    def apply() -> None:
        try:
            form.put(form.get().changed({"profile": _edited(rows, st.session_state[key])}))
            st.session_state.pop(f"{key}-refused", None)
        except InputError as error:
            reason = relabeled(error, {f".{name}": label for name, label in _COLUMNS.items()})
            st.session_state[f"{key}-refused"] = reason.replace("profile[", "Row ").replace("]", ": ")

    columns = {name: st.column_config.NumberColumn(label, format="%.4g") for name, label in _COLUMNS.items()}
    st.data_editor(
        pd.DataFrame(rows, columns=list(_COLUMNS), dtype=float),
        key=key,
        on_change=apply,
        num_rows="dynamic",
        hide_index=True,
        column_config=columns,
        row_height=28,
        placeholder="",
    )
    if any(st.session_state.get(key, {}).values()) and (reason := st.session_state.get(f"{key}-refused")):
        kit.error(f"Not used yet. {reason}")


def _draw(design: Design) -> None:
    figure = profile_figure(design)
    kit.chart(figure.chart, description=figure.caption)


@st.dialog("Operating profile", width="medium", on_dismiss="rerun")
def _editor(form: Form) -> None:
    st.caption(
        "Each row is a share of the operating hours at a level of the drive current. The shares add up to 100. "
        "Where the air or the humidity is blank, the site's holds. Click the last line to add a step."
    )
    _table(form)
    _draw(form.get())
    autosave.save()
    if st.button("Done", type="primary"):
        st.rerun()


def _apply_weather(form: Form) -> None:
    upload = st.session_state.get(form.key("weather"))
    if upload is None:
        return
    try:
        site = climate(read_epw(upload.getvalue(), upload.name), dark=st.session_state[form.key("weather-dark")])
        form.put(site.apply_to(form.get()))
        st.session_state[form.key("weather-note")] = " ".join([climate_words.headline(site), *site.warnings])
    except InputError as error:
        st.session_state.pop(form.key("weather-note"), None)
        state.complain(f"{upload.name} was not used, and your design is unchanged. {error}")


def _weather(form: Form) -> None:
    design = form.get()
    upload = st.file_uploader(
        "Site climate, from a weather file (.epw)",
        key=form.key("weather"),
        on_change=_apply_weather,
        args=(form,),
        max_upload_size=10,
        help="An EnergyPlus weather file. It sets the ambient, the humidity and the hours a year.",
    )
    st.checkbox("Lit only from dusk to dawn", True, form.key("weather-dark"), on_change=_apply_weather, args=(form,))
    if _has_climate(design):
        if upload and (note := st.session_state.get(form.key("weather-note"))):
            st.caption(kit.escape(note))
        levels = [
            {"share_pct": round(share, 4), "level_pct": level}
            for (level,), share in _shares(design, "level_pct").items()
        ]
        form.button("Use one ambient for all hours", {"profile": levels})


def _constant_light(form: Form) -> None:
    path = "control.constant_light_max_ma"

    def switched(on: bool) -> dict[str, Any]:
        if not on:
            return {"control": None}
        design = form.get()
        starts = [{path: min(round(design.led.current_ma * headroom, 1), 10_000)} for headroom in _HEADROOMS]
        return next((start for start in starts if not state.projection(design.changed(start)).impossible), starts[-1])

    meaning = "The driver holds the initial lumens by raising the current as the light fades."
    form.switch("Constant light output", "control", form.get().get(path) is not None, switched, meaning)
    if form.get().get(path) is not None:
        form.current("Driver's highest current (mA per package)", path)


def section(form: Form) -> None:
    """The dimming profile as a table and a chart, the site, and the control."""
    design = form.get()
    shown = _preset_in_use(design)
    options = {_FULL: "None: full output", **{name: preset.label for name, preset in profiles().items()}}
    if shown == OWN:
        options[OWN] = "My own"
    form.choice("Dimming", "pick.profile", options, shown, lambda chosen: _preset_changes(form.get(), chosen))
    if design.profile:
        _draw(design)
    if st.button("Edit the steps", icon=":material/table:", key=form.key("steps")):
        _editor(form)
    form.number("Hours a year", "site.hours_per_year", 365, "4,380 is 12 h a day; 8,760 is around the clock.")
    form.number("Humidity of the air (%)", "site.humidity_pct", 5)
    _weather(form)
    _constant_light(form)
