"""What a reader of a TM-21 result should be told: non-conformance, and the pitfalls that Swenson (2018) shows."""

from collections.abc import Iterable, Iterator, Sequence

from dst import catalog, wording
from dst.fitting.tm21.condition import ConditionResult
from dst.fitting.tm21.life import Curve

_MOST_NAMED = 3


def cautions(results: Sequence[ConditionResult]) -> Iterator[str]:
    """Reasons to doubt the results, most serious first."""
    for problem in dict.fromkeys(problem for result in results for problem in result.problems):
        yield f"Not reportable{_where([r for r in results if problem in r.problems], results)}: {problem}."

    if pairs := list(_inversions(results)):
        hot, cool = pairs[0]
        others = f", and {len(pairs) - 1} more like it" if len(pairs) > 1 else ""
        yield (
            f"A hotter test decays more slowly than a cooler one ({hot.label} against {cool.label}{others}). "
            "That usually shows measurement noise or a decay that has yet to settle; do not credit heat with a longer life."
        )

    least = catalog.value("tm21.flag.poor_r_squared")
    if poor := [r for r in results if r.fit.r_squared is not None and r.fit.r_squared < least]:
        yield (
            f"The fit is poor{_where(poor, results)}: R² is below {least:g}. The readings scatter widely against "
            "their trend, so one more reading could change the fitted decay rate a great deal."
        )

    times = catalog.value("tm21.flag.far_past_cap")
    if far := [r for r in results if r.cap_h and (r.life(70).calculated_h or 0) > times * r.cap_h]:
        yield (
            f"The calculated L70 is more than {times:g} times the cap{_where(far, results)}. Such a figure is "
            "arithmetic, not evidence: do not quote it or rank LEDs by it."
        )


def remarks(results: Sequence[ConditionResult]) -> Iterator[str]:
    """Where a rule changed the plain fit."""
    if floored := [r for r in results if r.floored]:
        yield (
            f"The fitted decay is slower than TM-21-21 allows{_where(floored, results)}, so its floor of "
            f"{wording.decay_rate(floored[0].alpha_per_h)} is used, from the last reading on."
        )
    if flat := [r for r in results if r.alpha_per_h <= 0]:
        yield f"The flux is flat or rising{_where(flat, results)}, so no life can be calculated from the fit."
    if lost := [r for r in results if r.series.lost]:
        yield (
            f"Units that failed or dropped out ({sum(r.series.lost for r in lost)}{_where(lost, results)}) are left "
            "out of the mean at every reading, and out of the unit count. The result describes only the others."
        )
    if short := [r for r in results if r.series.unit_ids and (r.units or 0) > len(r.series.unit_ids)]:
        yield f"The stated number of units sets the cap, but the data holds fewer{_where(short, results)}."


def named(labels: Iterable[str]) -> str:
    """The first few of `labels`, and a count of the rest."""
    names = list(dict.fromkeys(labels))
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"]
    return wording.listing([name.replace(", ", " / ") for name in names])


def _where(some: Sequence[Curve], results: Sequence[Curve]) -> str:
    if len(some) == len(results):
        return " at every condition" if len(results) > 1 else ""
    return f" at {named(result.label for result in some)}"


def _inversions(results: Sequence[ConditionResult]) -> Iterator[tuple[ConditionResult, ConditionResult]]:
    """Each condition that decays more slowly than a cooler one at the same current, with that one; fastest first."""
    tolerance_k = catalog.value("led.level_tolerance_k")
    ranked = sorted(results, key=lambda result: -result.fit.alpha_per_h)
    for place, hot in enumerate(ranked):
        for cool in ranked[:place]:
            if hot.case_c is None or cool.case_c is None or (cool.current_ma, cool.name) != (hot.current_ma, hot.name):
                continue
            if hot.case_c > cool.case_c + tolerance_k and cool.fit.alpha_per_h > max(hot.fit.alpha_per_h, 0):
                yield hot, cool
                break
