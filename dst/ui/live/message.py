"""All that the browser needs to move the figures and charts with a slider: Python's results at every stop."""

import base64
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from dst.arrays import Array
from dst.decisions import what_if
from dst.decisions.what_if import Outcomes, Slider
from dst.design import Design
from dst.projection import Projection
from dst.report import charts, design_charts
from dst.report import what_if as words
from dst.report.what_if import Target
from dst.ui import state

CHART_HEIGHT = 290  # as in live.css
_LEVELS = 2**16 - 1
_LABELS = {
    "current": ("Drive current", "mA", "Through one LED package, undimmed."),
    "junction": (
        "Junction temperature, Tj",
        "°C",
        "Of the LED chip. Moving this overrides the LED's temperature alone. With a profile, it sets the hottest step.",
    ),
    "case": ("Case temperature", "°C", "At the LED's solder point, as LM-80 measures it."),
    "ambient": ("Ambient temperature", "°C", "The air at the site. The air of a profile's steps moves with it."),
}


@dataclass(frozen=True)
class _View:
    """What the frames of every slider have in common."""

    start: Design
    target: Target

    @property
    def hours(self) -> Array:
        """The time axis is the starting design's, so that no slider moves it."""
        return design_charts.chart_hours(state.projection(self.start))

    @property
    def lives(self) -> list[str]:
        return words.key_lives(self.start, self.target)


@lru_cache(maxsize=64)
def _at_rest(design: Design, view: _View) -> Outcomes:
    return what_if.outcomes(state.projection(design).model, 1, view.hours, view.lives, view.target.hours)


def _packed(curves: Array) -> dict[str, Any]:
    """Each stop's curves as 16-bit multiples of one unit, which is far finer than a pixel and a quarter the size of their text."""
    unit = max(float(curves.max()), 1e-9) / _LEVELS
    levels = np.round(curves / unit).astype("<u2")
    return {"packed": [base64.b64encode(stop.tobytes()).decode() for stop in levels], "unit": unit}


def _frames(results: Outcomes, view: _View, junction_follows: bool) -> dict[str, Any]:
    with_output = state.projection(view.start).new is not None
    figures = words.key_figures(results, _at_rest(view.start, view), view.lives, with_output)
    return {
        "charts": [
            _packed(np.stack(list(lines.values()), axis=1))
            | {"evidence_h": np.minimum(results.chart_evidence_h[chart], view.hours[-1]).round().tolist()}
            for chart, lines in results.curves.items()
        ],
        "figures": [vars(figure) for figure in figures],
        "verdict": words.verdicts(results, view.target),
        "impossible": results.impossible.tolist(),
        "follows": {"junction": results.junction_c.round(1).tolist()} if junction_follows else {},
    }


@lru_cache(maxsize=64)
def _along(design: Design, slider: Slider, view: _View) -> dict[str, Any]:
    model = what_if.model_along(design, slider)
    results = what_if.outcomes(model, len(slider.stops), view.hours, view.lives, view.target.hours)
    return {
        "frames": _frames(results, view, junction_follows=design.led.junction_c is None),
        "lost": words.lost_stretches(slider, results, view.target),
        "impossible": what_if.stretches(slider, results.impossible),
        "note": words.track_note(slider, results, view.target, _LABELS[slider.name][1]),
    }


def _way_back(design: Design, name: str) -> str:
    """The button that unpins the LED's temperature, where something else can set it."""
    if name not in ("junction", "case") or design.get(f"led.{name}_c") is None:
        return ""
    if design.get("thermal.sink_k_per_w") is not None:
        return "Back to the heat sink"
    return "Back to the in-situ test" if design.get("thermal.in_situ") else ""


def _slider(now: Projection, slider: Slider, view: _View) -> dict[str, Any]:
    name, unit, meaning = _LABELS[slider.name]
    is_derived = slider.name == "junction" and now.design.led.junction_c is None
    # A slider's frames do not depend on where it stands, so they are cached for one place on it.
    parked = now.design if slider.name == "ambient" else what_if.moved(now.design, slider.name, slider.low)
    return {
        **vars(slider),
        **_along(parked, slider, view),
        "label": f"{name} ({'mA per package' if slider.name == 'current' else unit})",
        "unit": unit,
        "help": meaning,
        "value": round(what_if.value_of(now, slider.name), 1 if is_derived else 3),
        "way_back": _way_back(now.design, slider.name),
    }


def _charts(now: Projection, view: _View) -> list[dict[str, Any]]:
    drawn = design_charts.main_charts(now, view.hours, behind=("band", "start"))
    started, described = _at_rest(view.start, view).curves, []
    for (title, caption), (name, chart) in zip(design_charts.MAIN_CAPTIONS.items(), drawn.items(), strict=True):
        series = list(dict.fromkeys(chart["datasets"]["lines"]["series"].tolist()))
        start = charts.long_form(view.hours, dict(zip(series, (row[0] for row in started[name].values()), strict=True)))
        fixed = {"start": start, "band": chart["datasets"]["band"], "limit": chart["datasets"]["limit"]}
        rows = charts.as_spec({"datasets": fixed})["datasets"]
        spec = chart | {"height": CHART_HEIGHT, "datasets": {"limit": rows["limit"]}}
        described.append(
            {
                "title": title,
                "spec": spec,
                "description": f"{title}. {caption}",
                "series": series,
                "band": [] if now.impossible else rows["band"],
                "start": rows["start"],
            }
        )
    return described


def message(now: Projection, start: Design, target: Target) -> dict[str, Any]:
    """The panel for the design in use. Changes are measured from `start`, which differs from it only by the sliders."""
    view = _View(start, target)
    return {
        "hours": view.hours.tolist(),
        "charts": _charts(now, view),
        "now": _frames(_at_rest(now.design, view), view, junction_follows=False),
        "sliders": [_slider(now, slider, view) for slider in what_if.sliders(now, start)],
        "figures": words.figure_headings(now, target),
        "target": {**vars(target), "lives": target.choices()},
        "off_start": now.design != start,
    }
