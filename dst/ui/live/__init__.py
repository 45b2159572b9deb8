"""The Design page's key figures, sliders and charts, which follow a thumb while it is dragged.

`message.py` works out every stop ahead, `live.js` picks among them, and this module takes up what the user settles on.
"""

import subprocess
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from dst.decisions import what_if
from dst.design import Design
from dst.errors import InputError
from dst.projection import Projection, life_solver
from dst.report.what_if import Target
from dst.ui import kept, state
from dst.ui.fields import relabeled
from dst.ui.live.message import message

_KEY, _MOVES, _ANSWERED = "design-panel", "design-panel-moves", "design-panel-answered"
_LABELS = {
    "led.current_ma": "Drive current",
    "led.junction_c": "Junction temperature",
    "led.case_c": "Case temperature",
    "thermal.ambient_c": "Ambient temperature",
}
_BUNDLE = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"
_FILES = {kind: Path(__file__).with_name(f"live.{kind}").read_text(encoding="utf-8") for kind in ("html", "css", "js")}
_component = st.components.v2.component("dst_live", isolate_styles=False, **_FILES)


@cache
def _vega() -> dict[str, str]:
    """Where the browser gets Vega. Streamlit serves a copy; should a release move it, vl-convert's is sent instead."""
    for module in (Path(st.__file__).parent / "static" / "static" / "js").glob("loadVegaEmbed.*.js"):
        return {"module": module.name}
    # In a process of its own, since vl-convert dies under a memory cap. It takes seconds, so it is the second choice.
    bundled = subprocess.run([sys.executable, "-c", _BUNDLE], capture_output=True, check=False)
    return {"bundle": bundled.stdout.decode()}


def target() -> Target:
    """The project's target, or the usual one where the project holds none that can be used."""
    given = kept.get("target")
    try:
        life_solver(given["life"])
        return Target(life=given["life"], hours=min(max(float(given["hours"]), 1.0), 1e6))
    except (InputError, KeyError, TypeError, ValueError):
        return Target()


def life_to_claim() -> str | None:
    """The target's life, once the user has set a target that is a lumen life."""
    if not kept.get("target"):
        return None
    life = target().life
    return life if life.startswith("L") else None


def _start() -> Design:
    """The design before the sliders moved it. Any other edit makes a new start."""
    start, latest = st.session_state.get(_MOVES, (None, None))
    return start if latest == state.design() else state.design()


def _follow(request: Mapping[str, Any]) -> None:
    start, design, action = _start(), state.design(), request.get("action")
    if request.get("target"):
        kept.put("target", request["target"])
    offered = {slider.name for slider in what_if.sliders(state.projection(), start)}
    for name, value in request.get("values", {}).items():
        if name in offered:
            design = what_if.moved(design, name, value)
    if action == "unpin":
        design = design.changed({"led.junction_c": None, "led.case_c": None})
    elif action == "reset":
        design = start
    state.set_design(design)
    st.session_state[_MOVES] = (design if action == "keep" else start, design)


def _take_request() -> None:
    request = st.session_state[_KEY].get("request")
    if not request or request["id"] == st.session_state.get(_ANSWERED):
        return
    st.session_state[_ANSWERED] = request["id"]
    try:
        _follow(request)
    except InputError as error:
        state.complain(f"That change was not made. {relabeled(error, _LABELS)}")


def prepare(now: Projection) -> dict[str, Any]:
    """The panel's data. Work it out before anything is drawn, so that the browser gets the whole page at once."""
    count = len(now.alerts)
    notice = f"{count} {'warning' if count == 1 else 'warnings'} below" if count else ""
    return message(now, _start(), target()) | {
        "vega": _vega(),
        "answered": st.session_state.get(_ANSWERED),
        "notice": notice,
    }


def panel(data: Mapping[str, Any]) -> None:
    """Draw the panel from what `prepare` gave."""
    # In a list, since Streamlit would import pandas to search a dictionary for tables.
    _component(key=_KEY, data=[data], on_request_change=_take_request)
