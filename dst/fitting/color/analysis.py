"""Color shift from measurements: the forecast, the published methods and the shift mode, for every test condition."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dst import catalog, wording
from dst.arguments import checked
from dst.design import Design, MeasuredColor
from dst.design.validation import validate
from dst.errors import InputError, suggest
from dst.fitting.caveats import as_name
from dst.fitting.color.design import measured_color
from dst.fitting.color.forecast import FEWEST_READINGS, ColorForecast, forecast_tests, has_shifted_more, is_milder
from dst.fitting.color.kinetic import fit_curve
from dst.fitting.color.lines import fit_dca, fit_emergent_line
from dst.fitting.color.modes import ShiftMode, classify
from dst.fitting.color.path import METHOD_NAMES, STEPS, ColorFit, ColorReadings, Method, curve_life_h
from dst.fitting.color.rates import RateLaw
from dst.fitting.color.steps import KineticFit, Track, fit_across
from dst.measurements.lm80 import Condition, DataSet

_STREAKY = 1.0  # a Durbin-Watson statistic below this means that the curve misses a pattern
_WORTH_SAYING = 1e-4  # misses smaller than the last digit of a report are not
_DISAGREE = 1.5  # the ratio between two methods' lives that is pointed out


@dataclass(frozen=True, eq=False, repr=False)
class ConditionColor:
    """Everything found for one condition."""

    product: str
    condition: Condition
    readings: ColorReadings
    mode: ShiftMode
    kinetic: KineticFit
    dca: ColorFit
    line: ColorFit
    law: RateLaw | None  #: how its logistic's rate moves with temperature and current, where that is known
    forecast: ColorForecast | None = None  #: the recommended forecast; None with too few readings
    hidden: ColorReadings | None = None  #: the later readings that no method saw, where there are some

    def __repr__(self) -> str:
        return f"ConditionColor({self.condition.label!r}, forecast={self.forecast!r})"

    def inside(self) -> NDArray[np.bool_]:
        """Whether the forecast's interval holds each hidden reading."""
        if not self.forecast or not self.hidden:
            return np.zeros(0, dtype=bool)
        _, low, high = self.forecast.band(self.hidden.hours)
        return (low <= self.hidden.length) & (self.hidden.length <= high)

    @property
    def fits(self) -> dict[Method, ColorFit]:
        """The three methods' fits."""
        return {"kinetic": self.kinetic, "dca": self.dca, "line": self.line}

    @property
    def evidence_h(self) -> float:
        """Lives after this are far past the test."""
        return catalog.value("color_fit.reach") * self.readings.test_h

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the user should know before trusting these figures."""
        return (*self.forecast_warnings, *self.method_warnings)

    @property
    def forecast_warnings(self) -> tuple[str, ...]:
        """The warnings that bear on the recommended forecast."""
        return tuple(self._forecast_warnings())

    @property
    def method_warnings(self) -> tuple[str, ...]:
        """The warnings that bear only on the three published methods."""
        return tuple(self._method_warnings())

    def _forecast_warnings(self) -> Iterator[str]:
        if not self.forecast:
            yield f"A color forecast needs {FEWEST_READINGS} readings after 0 h."
        if not self.readings.direction_known:
            yield "The data gives only Δu′v′, so the direction is unknown, and a turn in the path can mislead every method."
        if not self.forecast or "CS7" in self.readings.crossed_h:
            return
        shortest_h = catalog.value("tm21.shortest_test_h")
        if self.readings.test_h < shortest_h - catalog.value("tm21.time_tolerance_h"):
            yield f"A test under {shortest_h:,.0f} h often ends before the lasting shift begins, so its forecast is rough."
        if self.forecast.follows_milder:
            yield "A milder test of this product is shifting faster, so this forecast follows that test."

    def _method_warnings(self) -> Iterator[str]:
        if self.kinetic.basis != "own" and "CS7" not in self.readings.crossed_h:
            yield self.kinetic.note
        if not self.dca.terms:
            yield self.dca.note
        elif self.mode.emergent_from_h is None and self.dca.life_h["CS7"]:
            yield "DCA reaches CS7 even from scatter or early settling, so its lives here may be far too short."
        fit = self.kinetic.goodness
        if fit and (fit.durbin_watson or _STREAKY) < _STREAKY and fit.sse > fit.readings * _WORTH_SAYING**2:
            yield "The kinetic curve misses the readings in streaks, so its form may not suit them."
        turns_back = any(fit.terms and fit.at(self.evidence_h)[0] < -_WORTH_SAYING for fit in self.fits.values())
        if turns_back and not self.readings.direction_known:
            yield "A projection has Δu′v′ fall to 0 and grow again. Without u′ and v′, that turn is a guess."
        lives_h = [fit.life_h["CS7"] for fit in self.fits.values() if fit.terms]
        reached_h = [life_h for life_h in lives_h if life_h]
        if reached_h and (None in lives_h or max(reached_h) > _DISAGREE * min(reached_h)):
            yield "The published methods disagree on CS7, because each assumes its own form of path."
        if "CS7" not in self.readings.crossed_h and max(reached_h, default=0) > self.evidence_h:
            yield f"A life of more than {catalog.value('color_fit.reach'):g} times the test's length is only a guide."

    def measured(self, method: Method = "kinetic") -> MeasuredColor:
        """One method's path, for a design's `led.measured_color`."""
        if method not in self.fits:
            raise InputError(f'There is no color method "{method[:40]}". {suggest(method, self.fits)}')
        fit = self.fits[method]
        if not fit.terms:
            raise InputError(f"{fit.note} Choose another method or condition.")
        caveats = [f"Color, by {METHOD_NAMES[method]}: {fit.note}"]
        on_curve = curve_life_h(fit.terms)
        for step, read_h in fit.life_h.items():
            if wording.hours(on_curve[step]) != wording.hours(read_h):
                curve_h = wording.hours(on_curve[step])
                caveats.append(f"The readings put {step} at {wording.hours(read_h)}; the fitted curve gives {curve_h}.")
        saved = {
            "name": as_name(f"{self.product[:80]}, {self.condition.label}"),
            "method": method,
            "terms": fit.terms,
            "direction_known": self.readings.direction_known,
            "mode": self.mode.mode,
            "case_c": self.condition.case_c,
            "current_ma": self.condition.current_ma,
            "test_h": self.readings.test_h,
            "caveats": caveats,
        }
        if method == "kinetic" and self.law:
            # A rate that falls with stress is scatter, and would reward a hotter design.
            saved["rate_per_c"] = max(self.law.k_per_c, 0) / fit.terms[-1].k_per_h
            saved["rate_per_ma"] = max(self.law.k_per_ma, 0) / fit.terms[-1].k_per_h
        return validate(MeasuredColor, saved, "color fit")

    def to_dict(self, at_h: float | None = None) -> dict[str, Any]:
        """One entry of `conditions` in `dst color --json`. `at_h` is the age to forecast, or else the evidence's end."""
        fits = {str(method): _fit_dict(fit) for method, fit in self.fits.items()}
        fits["kinetic"] |= {
            "basis": self.kinetic.basis,
            "pinned": self.kinetic.basis == "own",
            "range_h": {step: list(ends) for step, ends in self.kinetic.range_h.items()},
            "terms": [term.model_dump(include={"kind", "du", "dv", "k_per_h", "C"}) for term in self.kinetic.terms],
        }
        return {
            "label": self.condition.label,
            "case_c": self.condition.case_c,
            "current_ma": self.condition.current_ma,
            "test_h": self.readings.test_h,
            "last_shift": float(self.readings.length[-1]),
            "direction_known": self.readings.direction_known,
            "mode": self.mode.mode,
            "other_possible_mode": self.mode.also,
            "cause": self.mode.cause,
            "reached_in_test": list(self.readings.crossed_h),
            "forecast": self._forecast_dict(at_h),
            **fits,
        }

    def _forecast_dict(self, at_h: float | None) -> dict[str, Any] | None:
        if not self.forecast:
            return None
        at_h = self.forecast.evidence_h if at_h is None else at_h
        return {
            "at_h": at_h,
            **dict(zip(("shift", "low", "high"), map(float, self.forecast.band(at_h)), strict=True)),
            **{step: self.forecast.life(step)._asdict() for step in STEPS},
            "evidence_h": self.forecast.evidence_h,
            "hidden_readings": int(self.inside().size),
            "hidden_inside": int(self.inside().sum()),
        }


def _fit_dict(fit: ColorFit) -> dict[str, Any]:
    return {**fit.life_h, "fitted": bool(fit.terms), "note": fit.note, **(asdict(fit.goodness) if fit.goodness else {})}


@dataclass(frozen=True, eq=False, repr=False)
class ColorAnalysis:
    """The color of every condition that has color readings."""

    name: str
    conditions: tuple[ConditionColor, ...]
    law: RateLaw | None  #: in a report of several products, that of the first
    left_out: tuple[str, ...]  #: the labels of the conditions without color
    laws: Mapping[str, RateLaw | None] = field(default_factory=dict)  #: by product, where the report has several

    def __repr__(self) -> str:
        return f"ColorAnalysis({self.name!r}, {len(self.conditions)} conditions)"

    def apply_to(self, design: Design, group: str | None = None) -> Design:
        """`design` with these forecasts as its LED's color, interpolated to its operating point, intervals included.

        `group` names the product to take from a report that holds several.
        """
        names = dict.fromkeys(result.condition.name for result in self.conditions)
        if group is not None and group not in names:
            raise InputError(f'{self.name} has no color readings of a group "{group}". {suggest(group, names)}')
        tests = [(result.condition, result.forecast) for result in self.conditions if result.forecast]
        color = measured_color(self.name, tests, group)
        if color is None:
            raise InputError(f"A color forecast needs {FEWEST_READINGS} readings after 0 h. Add later readings.")
        return design.changed({"led.measured_color": color})

    def order_warnings(self, result: ConditionColor) -> tuple[str, ...]:
        """A warning where this test has shifted less than a milder one."""
        ahead = [
            other.condition.label
            for other in self.conditions
            if is_milder(other.condition, result.condition)
            and (other.forecast and result.forecast and has_shifted_more(other.forecast, result.forecast))
        ]
        if not ahead:
            return ()
        return (
            f"This test has shifted less than a milder one ({'; '.join(ahead)}), as happens when two shifts cancel "
            "for a time. A design takes the larger shift.",
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each warning once, with the conditions that it concerns."""
        where: dict[str, list[str]] = {}
        for result in self.conditions:
            for sentence in (*self.order_warnings(result), *result.warnings):
                where.setdefault(sentence, []).append(result.condition.label)
        if self.left_out:
            where["There are no color readings."] = list(self.left_out)
        everywhere = [result.condition.label for result in self.conditions]
        return tuple(
            text if labels == everywhere else f"At {'; '.join(labels)}: {text}" for text, labels in where.items()
        )

    def to_dict(self, at_h: float | None = None) -> dict[str, Any]:
        """The result as `dst color --json` prints it."""
        laws = {name: asdict(law) if law else None for name, law in self.laws.items()}
        return {
            "name": self.name,
            "conditions": [result.to_dict(at_h) for result in self.conditions],
            "rate_law": asdict(self.law) if self.law else None,
            **({"rate_laws": laws} if laws else {}),
            "warnings": list(self.warnings),
        }


def has_color(data: DataSet) -> bool:
    """Whether any condition has a color reading after 0 h."""
    return any(condition.mean(series)[0].any() for condition in data.conditions for series in ("du", "duv"))


@checked
def analyze_color(
    data: DataSet, progress: Callable[[float], object] | None = None, until_h: float | None = None
) -> ColorAnalysis:
    """Forecast the color shift of every condition, from its readings up to `until_h` hours.

    Beside the recommended forecast stand RTI's kinetic fit and emergent-stage line (Davis et al. 2017, sections 4.A.4
    and 4.A.5) and Bretschneider's differential chromaticity analysis. `progress` is called with the share done.

    >>> from dst.readers.lm80 import load_lm80
    >>> result = analyze_color(load_lm80("examples/data/simulated_color_lm80.csv")).conditions[1]
    >>> shift, low, high = result.forecast.band(15_000)
    >>> print(f"{result.condition.label}: {shift:.4f} ({low:.4f} to {high:.4f})")
    85 °C, 150 mA: 0.0054 (0.0032 to 0.0108)
    """
    tracks, left_out = [], []
    for done, condition in enumerate(data.conditions, 1):
        if readings := ColorReadings.of(condition if until_h is None else condition.until(until_h)):
            curve = fit_curve(readings)
            mode = classify(readings, curve.terms, curve.noise) if curve else classify(readings, (), 0.0)
            tracks.append(Track(condition=condition, readings=readings, curve=curve, mode=mode))
        else:
            left_out.append(condition.label)
        if progress:
            progress(done / (len(data.conditions) + 1))
    if not tracks and until_h is not None and has_color(data):
        raise InputError(f"{data.name} has no color readings up to {until_h:,.0f} h. Hide fewer of them.")
    if not tracks:
        raise InputError(f"{data.name} has no color readings. Add columns for u′ and v′, for x and y, or for Δu′v′.")
    fits, laws = _fit_each_product(tracks)
    forecasts = dict(forecast_tests([(track.condition, track.readings) for track in tracks]))
    results = (
        ConditionColor(
            product=data.name,
            condition=track.condition,
            readings=track.readings,
            mode=track.mode,
            kinetic=fits[track],
            dca=fit_dca(track.readings),
            line=fit_emergent_line(track.readings, track.mode.emergent_from_h),
            law=laws[track.condition.name] if fits[track].follows_law else None,
            forecast=forecasts.get(track.condition),
            hidden=_hidden(track),
        )
        for track in tracks
    )
    return ColorAnalysis(
        name=data.name,
        conditions=tuple(results),
        law=laws[tracks[0].condition.name],
        left_out=tuple(left_out),
        laws=laws if len(laws) > 1 else {},
    )


def _fit_each_product(tracks: list[Track]) -> tuple[dict[Track, KineticFit], dict[str, RateLaw | None]]:
    """The kinetic fits, and each product's rate law. A test leans only on the other tests of its own product."""
    fits: dict[Track, KineticFit] = {}
    laws = {}
    for name in dict.fromkeys(track.condition.name for track in tracks):
        own = [track for track in tracks if track.condition.name == name]
        own_fits, laws[name] = fit_across(own)
        fits.update(zip(own, own_fits, strict=True))
    return fits, laws


def _hidden(track: Track) -> ColorReadings | None:
    whole = ColorReadings.of(track.condition) or track.readings
    later = whole.hours > track.readings.test_h
    return ColorReadings(whole.hours[later], whole.shift[later]) if later.any() else None
