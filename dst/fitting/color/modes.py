"""Which way the color is heading, and the shift mode that this marks (RTI 2017, Tables 4A-5 and 4C-2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.design import ColorTerm
from dst.design.measured import ColorMode
from dst.fitting.color.path import CLEAR_OF_NOISE, ColorReadings, path_at

_MODES: dict[str, ColorMode] = {"blue": "CSM-1", "green": "CSM-2", "yellow": "CSM-3", "red": "CSM-5"}
_POINTS = 121


@dataclass(frozen=True)
class ShiftMode:
    """The verdict on one condition."""

    mode: ColorMode | None  #: None when no mode has emerged, or the direction is unknown
    summary: str
    direction: str | None = None  #: blue, green, yellow or red
    cause: str | None = None  #: the likely physical cause
    also: ColorMode | None = None  #: a second mode, when the heading lies between two
    emergent_from_h: float | None = None  #: where the emergent stage starts; None when there is none


def classify(readings: ColorReadings, terms: Sequence[ColorTerm], noise: float) -> ShiftMode:
    """The mode shown by the fitted path `terms` within the test. `noise` is the scatter of one reading."""
    if not terms:
        return ShiftMode(None, "There are too few readings to tell a shift mode.")
    hours = np.linspace(0, readings.test_h, _POINTS)
    path = path_at(terms, hours)
    largest = np.linalg.norm(path, axis=1).max()
    leg = max(
        catalog.value("color_fit.least_leg"), CLEAR_OF_NOISE * noise, catalog.value("color_fit.last_stretch") * largest
    )
    far = np.flatnonzero(np.linalg.norm(path[-1] - path, axis=1) >= leg)
    if not len(far) or (
        hours[far[-1]] < catalog.value("color_fit.burn_in_h") and largest <= catalog.value("color_fit.burn_in_limit")
    ):
        unknown = "" if readings.direction_known else " The data gives only Δu′v′, so the direction is unknown."
        return ShiftMode(
            None,
            f"No shift mode has emerged: the color has moved no more than early settling or scatter explains.{unknown}",
        )
    heading = path[-1] - path[far[-1]]
    start_h = _emergent_from_h(hours, path @ heading, int(far[-1]))
    if not readings.direction_known:
        summary = "The color is shifting, but the data gives only Δu′v′, so the direction and the mode are unknown."
        return ShiftMode(None, summary, emergent_from_h=start_h)
    off_deg = _off_deg(heading)
    direction, second = sorted(off_deg, key=lambda name: off_deg[name].item())[:2]
    mode = "CSM-4" if direction == "blue" and _went_yellow(path[: far[-1] + 1], noise) else _MODES[direction]
    is_near = off_deg[second] - off_deg[direction] < catalog.value("color_fit.near_heading_deg")
    also = _MODES[second] if off_deg[direction] > 0 and is_near else None
    cause = catalog.builtin().texts[f"color_mode.{mode}"]["cause"]
    summary = f"The color is shifting toward {direction}{' after a yellow stage' if mode == 'CSM-4' else ''} ({mode})."
    summary += f" The likely cause is {cause}."
    if also:
        summary += f" The heading lies between {direction} and {second}, so {also} is possible too."
    recent = path[-1] - path[far[-1] :]
    if (recent @ heading).min() < -_least_detour(noise) * np.linalg.norm(heading) / 2:
        summary += " It has begun to turn back, so the mode may change."
    return ShiftMode(mode=mode, summary=summary, direction=direction, cause=cause, also=also, emergent_from_h=start_h)


def _off_deg(moves: Array) -> dict[str, Array]:
    """For each named direction, the angle by which `moves` fall outside its range."""
    angle_deg = np.degrees(np.arctan2(moves[..., 1], moves[..., 0]))
    off = {}
    for name in _MODES:
        low, high = catalog.builtin().constants[f"color_direction.{name}.angle_deg"].range
        off[name] = np.maximum(np.abs((angle_deg - (low + high) / 2 + 180) % 360 - 180) - (high - low) / 2, 0.0)
    return off


def _least_detour(noise: float) -> float:
    return max(catalog.value("color_fit.least_detour"), CLEAR_OF_NOISE * noise)


def _went_yellow(path: Array, noise: float) -> bool:
    earlier, later = np.triu_indices(len(path), 1)
    moves = path[later] - path[earlier]
    off_deg = _off_deg(moves)
    yellow = off_deg["yellow"] <= np.min(list(off_deg.values()), axis=0)
    return bool(np.any(yellow & (np.linalg.norm(moves, axis=1) >= _least_detour(noise))))


def _emergent_from_h(hours: Array, along: Array, leg_start: int) -> float:
    """When the last stage first reached its share of its top speed; after burn-in, where the test is long enough."""
    speed = np.diff(along)
    peak = leg_start + int(speed[leg_start:].argmax())
    while peak and speed[peak - 1] >= speed[peak]:
        peak -= 1
    slow = np.flatnonzero(speed[:peak] < catalog.value("color_fit.emergent_speed") * speed[peak])
    return max(float(hours[slow[-1]]) if len(slow) else 0.0, catalog.value("color_fit.burn_in_h"))
