"""RTI's five steps, which carry the kinetic model across the conditions of one product (section 4.A.4).

1. The mildest condition gives the burn-in rate from which the others start.
2. The condition that shifted most gives the logistic's size A and shape C.
3. and 4. The others are refitted leaning on those, with k free, unless their readings refuse.
5. k is regressed on temperature and current, which gives a rate to the conditions where nothing has emerged.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from dst import catalog
from dst.design import ColorTerm
from dst.fitting.color.kinetic import FEWEST_READINGS, KineticCurve, Leaning
from dst.fitting.color.modes import ShiftMode
from dst.fitting.color.path import ColorFit, ColorReadings, curve_life_h, life_h, path_at
from dst.fitting.color.rates import RateLaw, fit_rate_law
from dst.fitting.goodness import goodness
from dst.measurements.lm80 import Condition
from dst.models.timeline import HORIZON_H

Basis = Literal["own", "borrowed", "assumed", "regression", "burn-in", "none"]
_NOTES = {
    "own": "The readings pin down both the rate and the final size of the shift.",
    "borrowed": "The data is too short to pin a logistic down, so its size and shape lean on the test at {source}.",
    "assumed": "The data is too short to pin a logistic down, so its final size leans on an assumed {size:g}.",
    "regression": "No later shift has appeared here. Its size and shape come from the test at {source}, and its rate "
    "from the regression on temperature and current.",
    "burn-in": "The data is too short to pin a logistic down: no later shift has appeared, and one may still come.",
}
_STILL_GOING = "The data is too short to pin a logistic down: the shift has not slowed enough to show where it ends."


@dataclass(frozen=True, eq=False)
class KineticFit(ColorFit):
    """The kinetic fit of one condition, with how far the readings decide it."""

    basis: Basis = "none"  #: where the last term comes from; "own" when the readings pin it down
    #: The 90 % range of CS4 and CS7 within this model, where there is one. None at an end means never.
    range_h: Mapping[str, tuple[float | None, float | None]] = field(default_factory=dict)
    follows_law: bool = False  #: whether its logistic is the one that the rate law describes


@dataclass(frozen=True, eq=False)
class Track:
    """One condition, fitted on its own."""

    condition: Condition
    readings: ColorReadings
    curve: KineticCurve | None
    mode: ShiftMode

    @cached_property
    def is_settled(self) -> bool:
        """Whether it shows burn-in and nothing more, not even the start of a later stage."""
        return self.mode.emergent_from_h is None and not (self.curve and curve_life_h(self.curve.terms)["CS4"])

    @property
    def logistic(self) -> ColorTerm | None:
        """The main logistic, unless it only describes burn-in."""
        return self.curve.logistic if self.curve and not self.is_settled else None


def fit_across(tracks: Sequence[Track]) -> tuple[list[KineticFit], RateLaw | None]:
    """The kinetic fit of each condition of one product, and the law that their rates follow."""
    fits = {track: _alone(track) for track in tracks}
    source = max(
        (track for track in tracks if track.logistic),
        key=lambda track: (fits[track].basis == "own", track.readings.length.max()),
        default=None,
    )
    if source is None or source.logistic is None:
        return list(fits.values()), None
    model, pinned = source.logistic, fits[source].basis == "own"
    leaning = Leaning(
        size=float(np.hypot(model.du, model.dv)),
        size_spread=catalog.value("color_fit.shared_size_spread" if pinned else "color_fit.usual_size_spread"),
        log_c=float(np.log(model.C)),
        log_c_spread=catalog.value("color_fit.shared_shape_spread"),
    )
    mildest = min(tracks, key=lambda track: (track.condition.case_c or 0, track.condition.current_ma or 0))
    burn_in_per_h = next((t.k_per_h for t in fits[mildest].terms if t.kind == "bounded"), None)
    alike = [source]
    for track in tracks:
        if track is source or not track.curve or not _same_process(track, source):
            continue
        if curve := track.curve.leaning_on(leaning, burn_in_per_h):
            alike.append(track)
            if fits[track].basis != "own":
                fits[track] = _fit(track, curve, "borrowed" if pinned else "assumed", source)
    law = fit_rate_law(
        [track.condition.case_c for track in alike],
        [track.condition.current_ma for track in alike],
        [fits[track].terms[-1].k_per_h for track in alike],
    )
    if law:
        for track in tracks:
            if track in alike:
                fits[track] = replace(fits[track], follows_law=True)
            elif fits[track].basis == "burn-in":
                fits[track] = _from_law(track, source, model, law) or fits[track]
    return list(fits.values()), law


def _same_process(track: Track, source: Track) -> bool:
    one, other = track.logistic, source.logistic
    if not one or not other or track.readings.direction_known != source.readings.direction_known:
        return False
    sizes = np.hypot(one.du, one.dv) * np.hypot(other.du, other.dv)
    return bool(one.du * other.du + one.dv * other.dv >= catalog.value("color_fit.same_heading") * sizes)


def _alone(track: Track) -> KineticFit:
    readings, curve = track.readings, track.curve
    if curve is None:
        why = (
            f"The data is too short to pin a logistic down: the kinetic fit needs {FEWEST_READINGS} readings after 0 h."
        )
        return KineticFit(method="kinetic", life_h=life_h(readings, ()), note=why)
    if track.is_settled:
        return _fit(track, curve, "burn-in", track)
    return _fit(track, curve, "own" if curve.is_pinned else "assumed", track)


def _fit(track: Track, curve: KineticCurve, basis: Basis, source: Track) -> KineticFit:
    fit = _described(track.readings, curve.terms, basis, source)
    if basis == "burn-in":
        return fit
    ranges = {}
    for step, ends_h in curve.range_h().items():
        if step not in track.readings.crossed_h:
            best_h = fit.life_h[step] or HORIZON_H
            low_h, high_h = max(min(ends_h[0], best_h), track.readings.test_h), max(ends_h[1], best_h)
            ranges[step] = (low_h if low_h < HORIZON_H else None, high_h if high_h < HORIZON_H else None)
    return replace(fit, range_h=ranges, note=_STILL_GOING if basis == "assumed" and not curve.logistic else fit.note)


def _described(readings: ColorReadings, terms: tuple[ColorTerm, ...], basis: Basis, source: Track) -> KineticFit:
    fitted = path_at(terms, readings.hours[1:])[:, : readings.shift.shape[1]]
    note = _NOTES[basis].format(source=source.condition.label, size=catalog.value("color_fit.usual_size"))
    return KineticFit(
        method="kinetic",
        life_h=life_h(readings, terms),
        terms=terms,
        goodness=goodness(readings.shift[1:], fitted),
        note=note,
        basis=basis,
    )


def _from_law(track: Track, source: Track, model: ColorTerm, law: RateLaw) -> KineticFit | None:
    """The source's logistic at the regression's rate, where that rate is usable and the readings allow it."""
    condition = track.condition
    unplaced = (law.k_per_c and condition.case_c is None) or (law.k_per_ma and condition.current_ma is None)
    if not track.curve or unplaced or track.readings.direction_known != source.readings.direction_known:
        return None
    k_per_h = law.k_per_h(condition.case_c, condition.current_ma)
    if not catalog.value("color_kinetics.mid-power.k_floor") <= k_per_h <= model.k_per_h:
        return None
    later = model.model_copy(update={"k_per_h": k_per_h})
    early = track.curve.allows(later)
    return (
        replace(_described(track.readings, (early, later), "regression", source), follows_law=True) if early else None
    )
