"""The life map in words and charts."""

from typing import Any

import numpy as np

from dst import wording
from dst.decisions.life_map import LifeMap
from dst.decisions.lives import outlasts_evidence, pinned_in_profile
from dst.projection import CAUSES, life_or_none
from dst.report import charts
from dst.report.blocks import Figure
from dst.report.charts import BLUE, CAUSE_COLORS, GRAY, GREEN, ORANGE, PURPLE, Columns
from dst.report.design_words import BASIS_NAMES, CAUSE_NAMES, life_text
from dst.report.lives import life_in_full, life_meaning, life_name, package_current


def map_sentence(life_map: LifeMap, target_h: float) -> str:
    """How hot the design may run and still meet the target."""
    design, hottest_c = life_map.projection.design, life_map.hottest_c(target_h)
    current, goal = package_current(design, design.led.current_ma), f"{life_name(life_map.life)} {target_h:,.0f} h"
    possible_h = life_map.life_h[~life_map.points.impossible]
    if possible_h.size == 0:
        return f"This design cannot work anywhere on the map. {' '.join(life_map.projection.impossible[:1])}"
    if possible_h.max() < target_h:
        return f"No current or temperature on this map gives {goal}. The best is {wording.hours(possible_h.max())}."
    if hottest_c is None:
        return f"At {current}, no temperature on this map gives {goal}, but another current can."
    if hottest_c >= life_map.temperature_c[-1]:
        return f"At {current}, every possible temperature on this map gives {goal}."
    if hottest_c >= life_map.temperature_c[~life_map.at_design_current.impossible][-1]:
        return (
            f"At {current}, {goal} holds up to about {np.floor(hottest_c):.0f} °C {life_map.over}, above which the "
            f"design cannot work; it is at {life_map.design_c:.0f} °C."
        )
    return (
        f"At {current}, {goal} needs the {life_map.over} at {np.floor(hottest_c):.0f} °C or cooler; "
        f"it is at {life_map.design_c:.0f} °C."
    )


def standing(life_map: LifeMap, target_h: float) -> str:
    """The design's own life with its range and basis, and whether the evidence reaches the target."""
    projection, life = life_map.projection, life_map.life
    sentence = f"As designed, {life_name(life)} is {life_in_full(projection, life)}."
    if outlasts_evidence(target_h, projection.estimate(life).evidence_h):
        sentence += " The target lies beyond the evidence."
    if life_map.over != "ambient" and len(projection.design.profile) > 1:
        sentence += f" {pinned_in_profile(projection.design, life_map.over)}"
    return sentence


@charts.template
def _map_template(by: str, x_title: str, y_title: str) -> Any:
    import altair as alt

    scale = alt.Scale(zero=False, nice=False)
    x, y = alt.X("x:Q", title=x_title, scale=scale), alt.Y("y:Q", title=y_title, scale=scale)
    if by == "cause":
        color = charts.series_color(tuple(CAUSE_NAMES.values()), tuple(CAUSE_COLORS.values()), by)
    elif by == "basis":
        color = charts.series_color(tuple(BASIS_NAMES.values()), (BLUE, GREEN, ORANGE, PURPLE), by)
    else:
        legend = alt.Legend(orient="bottom", format="~s", gradientLength=220, offset=6, titleOrient="left")
        color = alt.Color("life_h:Q", title="Life (h)", scale=alt.Scale(scheme="viridis"), legend=legend)
    tooltip = [
        alt.Tooltip("current:Q", title="Current (mA)", format=".0f"),
        alt.Tooltip("temperature:Q", title="Temperature (°C)", format=".0f"),
        alt.Tooltip("life:N", title="Life"),
        alt.Tooltip("basis:N", title="Basis"),
        alt.Tooltip("evidence:N", title="Evidence ends"),
        alt.Tooltip("cause:N", title="Main cause of failure"),
    ]
    cells, line, spot = charts.named("cells"), charts.named("contour"), charts.named("design")
    pale = alt.Opacity("solid:Q", scale=None, legend=None)
    path: dict[str, Any] = {"x": x, "y": y, "detail": "line:N", "order": "step:Q"}
    # Black on a white edge shows on every cell, in either theme.
    return alt.layer(
        charts.named("impossible").mark_rect(color=GRAY, opacity=0.25).encode(x, y, x2="x2:Q", y2="y2:Q"),
        cells.mark_rect().encode(x, y, color, pale, x2="x2:Q", y2="y2:Q", tooltip=tooltip),
        line.mark_line(color="white", strokeWidth=4.5).encode(**path),
        line.mark_line(color="black", strokeWidth=2).encode(**path),
        spot.mark_point(filled=True, size=150, color="black", stroke="white", strokeWidth=2, opacity=1).encode(x, y),
    ).properties(height=350)


def _cells(life_map: LifeMap, target_h: float) -> dict[str, Columns]:
    """The map's rectangles: `cells` where the design is possible, and `impossible`."""
    points, lives, current_ma = (
        life_map.points,
        life_map.lives,
        life_map.current_ma * life_map.projection.design.strings,
    )
    life_h, evidence_h = life_map.life_h, lives.evidence_h if lives else points.evidence_h
    basis = lives.basis if lives else np.full(life_h.shape, life_map.projection.estimate(life_map.life).basis)
    current, temperature = np.meshgrid(current_ma, life_map.temperature_c)
    half_ma, half_c = (np.diff(axis[:2]).item() / 2 for axis in (current_ma, life_map.temperature_c))
    edges = {"x": current - half_ma, "x2": current + half_ma, "y": temperature - half_c, "y2": temperature + half_c}
    cells = edges | {
        "current": current,
        "temperature": temperature,
        "life_h": np.minimum(life_h, max(3 * target_h, 2 * life_h.min())),
        "life": np.vectorize(lambda hours, end_h: life_text(life_or_none(hours), end_h))(life_h, evidence_h),
        "evidence": np.vectorize(wording.hours)(evidence_h),
        "basis": np.vectorize(BASIS_NAMES.get)(basis),
        "cause": np.select([points.limited_by == cause for cause in CAUSES], list(CAUSE_NAMES.values()), ""),
        "solid": np.where(points.above_range | (life_h > evidence_h), 0.45, 1.0),
    }
    impossible = np.broadcast_to(points.impossible, life_h.shape)
    return {
        "cells": {name: values[~impossible] for name, values in cells.items()},
        "impossible": {name: values[impossible] for name, values in edges.items()},
    }


def map_figures(life_map: LifeMap, target_h: float) -> tuple[Figure, Figure]:
    """The life, and what limits it or what it rests on, each with the target's contour and the present design."""
    design, lines = life_map.projection.design, life_map.contour(target_h)
    joined = np.concatenate([np.empty((0, 2)), *lines])
    data: dict[str, Columns] = {
        **_cells(life_map, target_h),
        "contour": {
            "x": joined[:, 0] * design.strings,
            "y": joined[:, 1],
            "line": np.repeat(np.arange(len(lines), dtype=float), [len(line) for line in lines]),
            "step": np.arange(len(joined), dtype=float),
        },
        "design": {"x": [design.package_ma], "y": [life_map.design_c]},
    }
    x_title = "Drive current (mA per package)" if design.led.package == "cob" else "Drive current (mA)"

    def chart(by: str) -> charts.Spec:
        return charts.with_data(_map_template(by, x_title, f"{life_map.over.capitalize()} temperature (°C)"), **data)

    contour = "The line is the target." if lines else "The target's line does not cross this map."
    life = Figure(
        f"{life_name(life_map.life)}: {life_meaning(life_map.life)}",
        chart("life"),
        f"The dot is this design. {contour} Faded cells are beyond the evidence or above the LED's data; gray ones are impossible.",
    )
    moving = (
        "Every part follows the air and the current."
        if life_map.over == "ambient" and design.get("thermal.in_situ")
        else "Only the LED follows this temperature."
    )
    if life_map.life.startswith("system"):
        return life, Figure(
            "What limits it", chart("cause"), f"The cause of most failures up to the median life. {moving}"
        )
    return life, Figure(
        "What it rests on", chart("basis"), f"The weakest basis among the parts that set the life. {moving}"
    )
