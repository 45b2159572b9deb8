"""One design's result in words and tables."""

import math
from collections.abc import Callable
from functools import partial

from dst import catalog, moved, wording
from dst.design import Design
from dst.models.timeline import is_beyond
from dst.projection import DEFAULT_AT_H, Estimate, Projection
from dst.report.blocks import Answer, Block, Bullets, Table
from dst.report.design_inputs import (
    DERATING_NAMES,
    assumption_table,
    differences,
    driver_name,
    geometry_name,
    input_table,
    inputs_of,
    life_text,
    part_name,
    range_text,
    with_unit,
)

__all__ = [
    "BASIS_NAMES",
    "BEYOND",
    "CAUSE_NAMES",
    "CAUSE_PHRASES",
    "DERATING_NAMES",
    "LIFE_MEANINGS",
    "LIFE_NAMES",
    "age_table",
    "assumption_table",
    "basis_table",
    "cause_table",
    "claim_sentence",
    "differences",
    "driver_name",
    "estimate_text",
    "footing",
    "geometry_name",
    "headline",
    "input_table",
    "inputs_of",
    "interval_text",
    "life_of",
    "life_table",
    "life_text",
    "limit_sentence",
    "next_step",
    "part_name",
    "range_text",
    "summary",
    "temperatures",
    "with_unit",
]

CAUSE_NAMES = {"lumen": "Lumen depreciation", "color": "Color shift", "driver": "Driver"}
CAUSE_PHRASES = {"lumen": "lumen depreciation", "color": "color shift", "driver": "the driver"}
BASIS_NAMES = {"measured": "measured", "quoted": "as quoted", "generic": "generic LED", "assumed": "assumed"}
_LIVES = {
    "system_B50": ("Median life (B50)", "half have failed, of any counted cause"),
    "system_B10": ("B10 life", "1 in 10 has failed, of any counted cause"),
    **{
        f"L{level}B{failed}": (f"L{level}B{failed}", f"{share} below {level} % of the initial lumens")
        for level in (70, 80, 90)
        for failed, share in ((50, "half are"), (10, "1 in 10 is"))
    },
    "CS4": ("CS4", "the color has shifted by 0.004"),
    "CS7": ("CS7", "the color has shifted by 0.007"),
    "driver_B10": ("Driver B10", "1 in 10 drivers has failed"),
}
_CONSTANT_LIGHT = {"constant_light": ("Constant light ends", "the driver can raise the current no further")}
LIFE_NAMES = {key: name for key, (name, _) in _LIVES.items()}
LIFE_MEANINGS = {key: meaning for key, (_, meaning) in _LIVES.items()}
BEYOND = "* beyond the evidence"
_LIFE_COLUMNS = ("Hours", "90 % range", "Basis", "Evidence ends")
_SHORTEST_CLAIM_H = 1000.0


def interval_text(low_h: float | None, high_h: float | None) -> str:
    """A range of lives."""
    if low_h is None:
        return "not reached"
    if wording.hours(low_h) == wording.hours(high_h):
        return f"about {wording.hours(low_h)}"
    if high_h is None:
        return f"{wording.hours(low_h)} or more"
    return f"{wording.hours(low_h).removesuffix(' h')} to {wording.hours(high_h)}"


def _figure(estimate: Estimate) -> str:
    bound = "at least " if estimate.at_least and estimate.hours is not None else ""
    return bound + life_text(estimate.hours, estimate.evidence_h)


def estimate_text(estimate: Estimate) -> str:
    """A life with its range and basis, such as '90,000 h* (45,000 to 180,000 h, generic LED)'."""
    basis = BASIS_NAMES[estimate.basis]
    if estimate.low_h is None:
        return f"not reached ({basis})"
    return f"{_figure(estimate)} ({interval_text(estimate.low_h, estimate.high_h)}, {basis})"


def life_of(projection: Projection, key: str) -> str:
    """Any life in words, starred when it lies beyond its own evidence."""
    if key.startswith("driver") and projection.design.driver is None:
        return "no driver"
    return _figure(projection.estimate(key))


def _shift_text(shift: float, decimals: int = 3) -> str:
    """Δu′v′. Past the largest shift that anyone has published, a figure would mean nothing."""
    largest = catalog.value("color_fit.forecast.largest_final_size")
    return f"over {largest:g}" if shift > largest else f"{shift:.{decimals}f}"


def _state_at(projection: Projection, at_h: float) -> list[str]:
    """Lumen maintenance, the share gone dark and the color shift, each as a clause."""
    aged, band = projection.at(at_h), projection.band(at_h)
    clauses = []
    for key, name, words, text in (
        ("L70B50", "lumen_maintenance", "lumen maintenance is {}", wording.percent),
        ("driver_B10", "abrupt_failures", "{} have gone dark", wording.share),
        ("CS7", "counted_shift", "color has shifted {}", _shift_text),
    ):
        value, low, high = (text(getattr(curves, name).item()) for curves in (aged, band.low, band.high))
        basis, evidence_h = projection.support(key, at_h)
        if (key == "driver_B10" and projection.design.driver is None) or evidence_h == 0:
            continue  # the design says nothing of it
        star = "*" if is_beyond(at_h, evidence_h) else ""
        span = "" if low == high else f"{low.removesuffix(' %').replace('under 0.1', '0')} to {high}, "
        clauses.append(f"{words.format(value + star)} ({span}{BASIS_NAMES[basis]})")
    return clauses


def limit_sentence(projection: Projection) -> str:
    """What gives out first: one cause when it does in most draws, else the two likeliest."""
    if projection.life_h["system_B50"] is None:
        return "The model finds no end of life."
    first, *other = (CAUSE_PHRASES[cause] for cause in projection.likely_limits)
    if other:
        return f"Either {first} or {other[0]} may limit their life."
    return f"{first[0].upper()}{first[1:]} most likely limits their life."


def headline(projection: Projection, at_h: float = DEFAULT_AT_H) -> str:
    """The answer as the trade gives it: the state at one age, each part with its 90 % range and its basis."""
    if projection.impossible:
        return f"This design cannot work as given, so no life is stated. {projection.impossible[0]}"
    return f"At {at_h:,.0f} h, {wording.listing(_state_at(projection, at_h))}. {limit_sentence(projection)}"


def next_step(projection: Projection) -> str:
    """The one measurement that would narrow the answer most; empty when nothing is in doubt."""
    measurement = projection.next_measurement
    return f"To narrow the answer most, add {measurement.label}." if measurement else ""


def _rounded_down(hours: float) -> str:
    return f"{math.floor(hours / 1000 + 1e-3) * 1000:,} h"


def claim_sentence(projection: Projection, key: str | None = None) -> str:
    """The lumen life that may be claimed, cut back to its evidence and rounded down. By default, the design's LxB10."""
    if projection.impossible:
        return "No claim can be made for this design."
    design = projection.design
    key = key or f"L{design.limits.lumen_pct:g}B10"
    life = projection.estimate(key)
    supported_h = min(math.inf if life.hours is None else life.hours, life.evidence_h)
    if supported_h < _SHORTEST_CLAIM_H:
        return f"No claim can be made: {key} is supported for under {_SHORTEST_CLAIM_H:,.0f} h."
    is_forecast = design.get("led.measured.method") == "forecast"
    can_sign = life.basis in ("measured", "quoted") and projection.in_range and not is_forecast
    why = "That is where its evidence ends" if life.beyond_evidence else "It lies within its evidence"
    sentences = [
        f"{_standing(design, can_sign, is_forecast)}: {key} {_rounded_down(supported_h)}{_conditions(design)}.",
        f"{why}; the projection is {estimate_text(life)}.",
    ]
    if can_sign and life.low_h is not None and _SHORTEST_CLAIM_H <= life.low_h < supported_h - _SHORTEST_CLAIM_H:
        sentences.append(f"To be 95 % sure of it, state {_rounded_down(life.low_h)}, the range's low end rounded down.")
    optics_h = projection.model.optics.first_evidence_end_h(default=math.inf)
    if is_beyond(supported_h, optics_h):
        sentences.append(
            f"A minor share of the loss, from the optics, is extrapolated after {wording.hours(optics_h)}."
        )
    if design.driver:
        sentences.append(f"State the driver apart: its B10 life is {estimate_text(projection.estimate('driver_B10'))}.")
    return " ".join(sentences)


def _standing(design: Design, can_sign: bool, is_forecast: bool) -> str:
    if can_sign:
        return "Claim that can be made"
    if is_forecast:
        return "No claim can be signed on a forecast; use the TM-21 fit for that. Indicative only"
    has_led_data = design.led.measured or design.led.quoted
    needs = "tests that cover these optics and this operating point" if has_led_data else "the LED's own LM-80 data"
    return f"No claim can be signed yet, since that needs {needs}. Indicative only"


def _conditions(design: Design) -> str:
    """What a claim holds for. Steps that have their own air stand in for the one ambient."""
    ambient_c = design.get("thermal.ambient_c")
    has_one_air = ambient_c is not None and all(step.ambient_c is None for step in design.profile)
    air = f" at {ambient_c:g} °C ambient" if has_one_air else ""
    return f"{air} under its operating profile" if design.profile else air


def temperatures(projection: Projection) -> str:
    """Each part's temperature, such as 'junction 62 °C, LED case 58 °C, driver 55 °C'."""
    parts = {"junction": projection.junction_c, "LED case": projection.case_c} if projection.new else {}
    others = {"driver": projection.driver_case_c, "optics": projection.optics_c}
    parts |= {part: part_c for part, part_c in others.items() if part_c is not None}
    return ", ".join(f"{part} {part_c:.0f} °C" for part, part_c in parts.items())


def footing(projection: Projection) -> str:
    """What the headline figures rest on, in one line."""
    design = projection.design
    led = "an LED as quoted" if design.led.quoted else "a generic LED"
    if design.led.measured:
        led = f"the measured {design.led.measured.name}"
    heat = temperatures(projection)
    if heat:
        heat = f": {'at their hottest, ' if len(design.profile) > 1 else ''}{heat}"
    return f"{design.name}, with {led}{heat}. Brackets give the 90 % range and the basis; * is beyond the evidence."


def basis_table(projection: Projection) -> Table:
    """The main lives, each with its range, what it rests on and where its evidence ends."""
    limits = projection.design.limits
    color_key = f"CS{1000 * limits.color_shift:g}"
    names = {
        f"L{limits.lumen_pct:g}B{failed}": f"Lumen maintenance, L{limits.lumen_pct:g}B{failed}" for failed in (50, 10)
    }
    names[color_key] = f"Color, {color_key}" + ("" if limits.count_color else " (no failure)")
    if projection.design.driver:
        names["driver_B10"] = "Driver, B10"
    rows = [(name, *_life_cells(projection.estimate(key))) for key, name in names.items()]
    return Table("What it rests on", ("Life", *_LIFE_COLUMNS), rows)


def _life_cells(life: Estimate) -> tuple[str, ...]:
    return (
        _figure(life),
        interval_text(life.low_h, life.high_h),
        BASIS_NAMES[life.basis],
        wording.hours(life.evidence_h, 3),
    )


def life_table(projection: Projection) -> Table:
    """Every life, with its range, its basis, the end of its evidence and what it means."""
    rows: list[tuple[str, ...]] = []
    for key, (name, meaning) in (_LIVES | _CONSTANT_LIGHT).items():
        if key == "driver_B10" and projection.design.driver is None:
            rows.append((name, life_of(projection, key), "-", "-", "-", meaning))
        elif life := projection.estimates.get(key):
            rows.append((name, *_life_cells(life), meaning))
    return Table(f"Lives ({BEYOND})", ("Life", *_LIFE_COLUMNS, "Reached when"), rows)


def age_table(projection: Projection, at_h: float) -> Table:
    """The luminaire when new and after `at_h`."""
    curves, band = projection.at([0.0, at_h]), projection.band(at_h)

    def row(label: str, name: str, text: Callable[[float], str]) -> tuple[str, ...]:
        low, high = (text(getattr(end, name).item()) for end in (band.low, band.high))
        return label, *map(text, getattr(curves, name)), "" if low == high else f"{low.removesuffix(' %')} to {high}"

    rows: list[tuple[str, ...]] = []
    if outputs := [output for output in (projection.new, projection.output_at(at_h)) if output]:
        for label, name, unit in (
            ("Lumens", "flux_lm", "lm"),
            ("Power", "power_w", "W"),
            ("Efficacy", "efficacy_lm_per_w", "lm/W"),
        ):
            rows.append((label, *(wording.amount(getattr(output, name), unit, 3) for output in outputs), ""))
    if "constant_light" in projection.life_h:
        strings = projection.design.strings
        rows.append(row("Drive current", "current_ma", lambda ma: wording.amount(ma * strings, "mA", 3)))
    rows += [
        row("Lumen maintenance", "lumen_maintenance", wording.percent),
        row("Of the LED alone", "led", wording.percent),
        row("Of the lens alone", "lens", wording.percent),
        row("Of the reflector alone", "reflector", wording.percent),
        row("Color shift Δu′v′", "color_shift", partial(_shift_text, decimals=4)),
    ]
    counted = row("Color shift that counts for a life", "counted_shift", partial(_shift_text, decimals=4))
    if counted[2] != rows[-1][2]:  # the headline gives this one
        rows.append(counted)
    rows += [
        row("Surviving, all counted causes", "survival", wording.percent),
        row("Gone dark (abrupt failures)", "abrupt_failures", wording.share),
    ]
    star = "*" if is_beyond(at_h, projection.support("L70B50", at_h)[1]) else ""
    return Table("New and aged", ("Figure", "New", f"At {at_h:,.0f} h{star}", "90 % range"), rows)


def cause_table(projection: Projection) -> Table:
    """What took the first half of the luminaires, and how often each cause is the limit over the draws."""
    rows = [
        (CAUSE_NAMES[cause], wording.percent(share), wording.percent(projection.limit_odds[cause]))
        for cause, share in projection.failure_shares.items()
        if cause != "color" or projection.design.limits.count_color
    ]
    columns = ("Cause", "Share of failures", "Chance that it is the limit")
    return Table("Causes of failure, up to the median life", columns, rows)


def summary(projection: Projection, at_h: float) -> list[Block]:
    """The answer, the main tables and the warnings."""
    point = (
        f"{footing(projection)} At {projection.design.package_ma:,.4g} mA the LED loses "
        f"{wording.decay_rate(projection.alpha_per_h)}. The result rests on {len(projection.assumptions)} assumed "
        f"constants. {next_step(projection)}"
    )
    return [
        Answer(headline(projection, at_h)),
        point.strip(),
        life_table(projection),
        age_table(projection, at_h),
        cause_table(projection),
        Bullets("Warnings", projection.warnings),
    ]


__getattr__ = moved.names_of(__name__)
