"""The color analysis in words and tables."""

import math

from dst import catalog, wording
from dst.errors import InputError
from dst.fitting.color import ColorAnalysis, ConditionColor
from dst.fitting.color.path import METHOD_NAMES, STEPS, ColorFit
from dst.fitting.color.rates import RateLaw
from dst.fitting.goodness import Goodness
from dst.fitting.tm21 import ConditionResult, fit_condition
from dst.report import color_forecast
from dst.report.blocks import Answer, Block, Bullets, Table
from dst.report.forecast import for_test

TERMS = (
    "Δu′v′ is how far the color has moved; 0.001 is about one MacAdam step. CS4 and CS7 are the hours until it reaches "
    "0.004 and 0.007. CSM-1 to CSM-5 are RTI's five color shift modes. The kinetic fit levels off; DCA (differential "
    "chromaticity analysis) follows the speed of the shift; the emergent-stage line is straight. "
    "A * marks a life beyond the evidence, which ends at three times the test's length."
)
METHODS = Bullets(
    "The three published methods",
    (
        "Kinetic fit (RTI): a quick early settling, called burn-in, plus one or two S-shaped stages, called logistics. "
        "It levels off, so it may never reach a limit.",
        "DCA, differential chromaticity analysis (Bretschneider): fits a straight line to the speed of the shift. It can "
        "foresee a turn, and it never levels off. This is the published method, with no claim of TM-35 conformance.",
        "Emergent-stage line (RTI): a straight line through the readings, once the shift has got going.",
    ),
)
STATISTICS = (
    "SSE is the sum of the squared misses, and R² the share of the variation that the fit explains. Durbin-Watson is near "
    "2 when the misses are random, and near 0 when they run in streaks. DCA's figures are those of the speeds, so they "
    "do not compare with the others."
)
_BASES = {
    "own": "its own readings",
    "borrowed": "size from another test",
    "assumed": "an assumed size",
    "regression": "the other tests",
    "burn-in": "burn-in only",
    "none": "too few readings",
}


def life_text(result: ConditionColor, fit: ColorFit, step: str) -> str:
    """CS4 or CS7 by one method."""
    life_h = fit.life_h[step]
    if step in result.readings.crossed_h:
        return f"{wording.hours(life_h)} (measured)"
    if life_h is None:
        return "not reached" if fit.terms else "no fit"
    return wording.hours(life_h) + ("*" if life_h > result.evidence_h else "")


def mode_text(result: ConditionColor) -> str:
    """Such as 'CSM-1, blue'."""
    if result.mode.mode:
        return f"{result.mode.mode}, {result.mode.direction}"
    return "none yet" if result.readings.direction_known else "direction unknown"


def headline(result: ConditionColor) -> str:
    """When the color reaches 0.007, by the recommended forecast."""
    where, readings, forecast = for_test(result.condition), result.readings, result.forecast
    start = f"{where[0].upper()}{where[1:]} the color"
    heading = f", heading toward {result.mode.direction} ({result.mode.mode})" if result.mode.mode else ""
    if "CS7" in readings.crossed_h:
        return (
            f"{start} passed the 0.007 limit during the test, at {wording.hours(readings.crossed_h['CS7'])}{heading}."
        )
    so_far = f"{start} has moved {readings.length[-1]:.4f} in {readings.test_h:,.0f} h{heading}."
    if forecast is None:
        return f"{so_far} That is too few readings to project from."
    life_h, interval = forecast.life().life_h, color_forecast.interval_text(forecast, "CS7")
    is_slowing = forecast.motion.bend < -catalog.value("color_fit.forecast.settling")
    is_settling = result.mode.emergent_from_h is None and is_slowing
    if life_h is None or ((is_settling or not forecast.is_moving) and not forecast.follows_milder):
        return (
            f"{so_far} No lasting shift has emerged, so this test cannot say when it will reach 0.007. The 90 % "
            f"interval is {interval}."
        )
    text = (
        f"{start} should reach the 0.007 limit (CS7) at about {wording.hours(life_h)}{heading}. The 90 % interval is "
        f"{interval}."
    )
    if life_h > forecast.evidence_h:
        text += f" The evidence ends at {forecast.evidence_h:,.0f} h."
    return text


def flux_fit(result: ConditionColor) -> ConditionResult | None:
    """The condition's TM-21 curve, or None without flux readings."""
    try:
        return fit_condition(result.condition)
    except InputError:
        return None


def first_to_fail(result: ConditionColor, flux: ConditionResult, lumen_pct: float) -> str:
    """Whether lumen maintenance or color gives out first, anywhere in the color forecast's interval."""
    light_h, name = flux.life(lumen_pct).calculated_h or math.inf, f"L{lumen_pct:g}"
    if light_h > flux.evidence_h:
        light = f"lumen maintenance stays above {name} until its evidence ends at {flux.evidence_h:,.0f} h"
    else:
        light = f"lumen maintenance reaches {name} at about {wording.hours(light_h)}"
    crossed_h = result.readings.crossed_h.get("CS7")
    if not result.forecast and not crossed_h:
        return f"The test does not settle which fails first; {light}."
    lives_h = result.forecast.life() if result.forecast else (crossed_h,) * 3
    color_h, earliest_h, latest_h = (life_h or math.inf for life_h in lives_h)
    if latest_h < min(light_h, flux.evidence_h):
        return f"Color fails first; {light}."
    if light_h < earliest_h and light_h <= flux.evidence_h:
        return f"Lumen maintenance fails first: it reaches {name} at about {wording.hours(light_h)}."
    if color_h < min(light_h, flux.evidence_h):
        return f"Color probably fails first, though its interval leaves that open; {light}."
    return f"The test does not settle which fails first; {light}."


def statistics(fit: Goodness | None) -> tuple[str, str, str]:
    """SSE, R² and Durbin-Watson."""
    if fit is None:
        return "–", "–", "–"
    return (
        f"{fit.sse:.1e}",
        "–" if fit.r_squared is None else f"{fit.r_squared:.3f}",
        "–" if fit.durbin_watson is None else f"{fit.durbin_watson:.2f}",
    )


def _range_text(result: ConditionColor, step: str) -> str:
    low_h, high_h = result.kinetic.range_h.get(step, (None, None))
    if low_h is None:
        return ""
    unit_h = 10 ** (math.floor(math.log10(low_h)) - 1)  # rounded outward, so that it holds the rounded life
    high = wording.hours(high_h and math.ceil(high_h / unit_h) * unit_h, never="never")
    return f"; if this model holds, 90 % range {wording.hours(low_h // unit_h * unit_h)} to {high}"


def method_table(result: ConditionColor) -> Table:
    """CS4 and CS7 by each method, and what each rests on."""
    rows = [
        (
            METHOD_NAMES[method],
            *(
                life_text(result, fit, step) + (_range_text(result, step) if method == "kinetic" else "")
                for step in STEPS
            ),
            fit.note,
        )
        for method, fit in result.fits.items()
    ]
    return Table("Color life by each published method", ("Method", *STEPS, "What it rests on"), rows)


def lives_table(result: ConditionColor) -> Table:
    """The recommended forecast's CS4 and CS7, with the published methods' beside them."""
    rows = [(color_forecast.FORECAST, *(color_forecast.life_text(result.forecast, step) for step in STEPS))]
    rows += [
        (METHOD_NAMES[name], *(life_text(result, fit, step) for step in STEPS)) for name, fit in result.fits.items()
    ]
    return Table("Hours until Δu′v′ reaches 0.004 and 0.007 (* beyond the evidence)", ("Method", *STEPS), rows)


def statistics_table(result: ConditionColor) -> Table:
    """How well each method fits."""
    rows = [(METHOD_NAMES[method], *statistics(fit.goodness)) for method, fit in result.fits.items()]
    return Table("Fit statistics", ("Method", "SSE", "R²", "Durbin-Watson"), rows)


def terms_table(result: ConditionColor) -> Table:
    """The kinetic fit's coefficients."""
    sizes = ("A in Δu′", "A in Δv′") if result.readings.direction_known else ("A in Δu′v′",)
    rows = [
        (
            "Bounded exponential, A(1 - exp(-kt))" if term.kind == "bounded" else "Logistic, A / (1 + C exp(-kt))",
            *(f"{size:+.4f}" for size in (term.du, term.dv)[: len(sizes)]),
            f"{term.k_per_h:.2e}",
            "–" if term.kind == "bounded" else f"{wording.significant(term.C, 3):,g}",
        )
        for term in result.kinetic.terms
    ]
    return Table("Terms of the kinetic fit, each less its value at 0 h", ("Term", *sizes, "k (1/h)", "C"), rows)


def law_text(analysis: ColorAnalysis) -> str:
    """The regression of the rate on temperature and current."""
    return " ".join(f"{name}: {_law_text(law)}" for name, law in analysis.laws.items()) or _law_text(analysis.law)


def _law_text(law: RateLaw | None) -> str:
    if law is None:
        return (
            "The rate of the shift cannot be tied to temperature or current. That needs the same shift to emerge in two "
            "or more tests that differ in one of them, or in three that differ in both."
        )
    slopes = ((law.k_per_c, "case temperature in °C"), (law.k_per_ma, "current in mA"))
    terms = [f"{'+' if k > 0 else '-'} {abs(k):.2e} × {name}" for k, name in slopes if k]
    equation = " ".join([f"{law.k0:.2e}", *terms])
    check = f"R² {statistics(law.goodness)[1]}" if law.goodness else "too few to check it"
    return f"The logistic's rate per hour is k = {equation}, from {law.conditions} tests ({check})."


def overview(analysis: ColorAnalysis, step: str) -> Table:
    """CS4 or CS7 for every condition."""
    rows = [
        (
            result.condition.label,
            f"{result.readings.length[-1]:.4f} at {result.readings.test_h:,.0f} h",
            mode_text(result),
            *(life_text(result, fit, step) for fit in result.fits.values()),
            _BASES[result.kinetic.basis],
        )
        for result in analysis.conditions
    ]
    columns = ("Condition", "Δu′v′ so far", "Mode", "Kinetic fit", "DCA", "Line", "Kinetic fit rests on")
    return Table(f"{step} in every test, by the published methods", columns, rows)


def most_shifted(analysis: ColorAnalysis) -> ConditionColor:
    """The condition whose color moved most."""
    return max(analysis.conditions, key=lambda result: result.readings.length.max())


def summary(analysis: ColorAnalysis, at_h: float | None = None) -> list[Block]:
    """The whole report, led by the condition that shifted most. `at_h` is an age to forecast."""
    worst = most_shifted(analysis)
    fits = [(result.condition.label, *row) for result in analysis.conditions for row in statistics_table(result).rows]
    return [
        Answer(headline(worst)),
        "" if at_h is None else color_forecast.shift_sentence(worst, at_h),
        f"{color_forecast.basis_sentence(worst)} {color_forecast.TRACK_RECORD}" if worst.forecast else "",
        color_forecast.forecast_table(analysis, at_h),
        color_forecast.backtest_table(*analysis.conditions),
        color_forecast.backtest_sentence(*analysis.conditions),
        *(overview(analysis, step) for step in reversed(STEPS)),
        TERMS,
        Bullets("Shift modes", [f"{result.condition.label}: {result.mode.summary}" for result in analysis.conditions]),
        Table("Fit statistics", ("Condition", *statistics_table(worst).columns), fits),
        STATISTICS,
        law_text(analysis),
    ]
