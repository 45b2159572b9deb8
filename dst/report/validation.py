"""The validation in words, tables and charts."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from dst import wording
from dst.report import charts
from dst.report.blocks import Answer, Block, Figure, Table
from dst.report.charts import BLUE, GRAY, ORANGE, RED
from dst.validation import MISPRINTS, Case, FieldResult
from dst.validation.field import FLUX, RATE, SHIFT

_OUTCOMES = ("hit", "too pessimistic", "too optimistic")
_MARKS = (
    "Measured, inside the model's range",
    "Measured better: model too pessimistic",
    "Measured worse: model too optimistic",
)
FIELD_METHOD = (
    "A hit lies inside the 90 % range that the Design page gives for a generic LED. The sources give few operating "
    "conditions, so we assumed those shown. The color ranges were widened to hold the 2835 LED, so its color readings "
    "are listed but not scored."
)
_CHARTS = {
    FLUX: ("Lumen maintenance", ".0%", 1),
    RATE: ("Decay rate (% per 1,000 h)", ".1f", 1e5),
    SHIFT: ("Color shift Δu′v′", ".3f", 1),
}


def headline(cases: Sequence[Case], field: Sequence[FieldResult]) -> str:
    """Both results in one breath, counting only what is independent of our settings."""
    checks, scored = [case for case in cases if case.independent], [result for result in field if result.independent]
    counts = Counter(result.outcome for result in scored)
    return (
        f"{sum(case.ok for case in checks)} of {len(checks)} independent published values are reproduced. The generic "
        f"90 % ranges hold {counts['hit']} of {len(scored)} real results; they are too optimistic in "
        f"{counts['too optimistic']} and too pessimistic in {counts['too pessimistic']}."
    )


def coverage_table(field: Sequence[FieldResult]) -> Table:
    """How often the ranges hold the real result, against the 90 % that they promise."""
    scored = [result for result in field if result.independent]
    rows = []
    for name, results in (
        ("LEDs and luminaires in dry air", [result for result in scored if result.in_scope]),
        ("Damp heat, switched lamps, contamination, OLED", [result for result in scored if not result.in_scope]),
        ("All", scored),
    ):
        hits = sum(result.outcome == "hit" for result in results)
        rows.append((name, f"{hits} of {len(results)}", wording.percent(hits / max(len(results), 1))))
    return Table("How often the 90 % ranges hold", ("Results", "Inside the range", "Share"), rows)


def _number(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def case_table(cases: Sequence[Case]) -> Table:
    """Each printed value beside ours."""
    rows = [
        (
            c.name,
            c.source,
            _number(c.expected),
            _number(c.got),
            f"± {_number(c.tolerance)}",
            "yes" if c.ok else "NO",
            c.note,
        )
        for c in cases
    ]
    return Table("Published values", ("Value", "Source", "Published", "Ours", "Tolerance", "Agrees", "Note"), rows)


def group_table(field: Sequence[FieldResult]) -> Table:
    """Hits and misses by kind of test."""
    counts = Counter((result.group, result.outcome) for result in field if result.independent)
    rows = [
        (group, *(str(counts[group, outcome]) for outcome in _OUTCOMES))
        for group in dict.fromkeys(r.group for r in field)
    ]
    return Table("The generic models against real results", ("Test", "Hit", "Too pessimistic", "Too optimistic"), rows)


def field_table(field: Sequence[FieldResult]) -> Table:
    """Each real result beside the model's, with the conditions that we assumed."""

    def text(result: FieldResult, value: float) -> str:
        if result.quantity == RATE:
            return wording.decay_rate(value)
        return wording.percent(value, 1) if result.quantity == FLUX else f"{value:.4f}"

    rows = [
        (
            r.name,
            text(r, r.measured),
            text(r, r.model),
            f"{text(r, r.low)} to {text(r, r.high)}",
            r.outcome,
            r.conditions,
            r.source,
        )
        for r in field
    ]
    return Table(
        "Each real result",
        ("Product", "Measured", "Model", "90 % range", "Outcome", "Assumed conditions", "Source"),
        rows,
    )


def misprint_table() -> Table:
    """The sources' misprints."""
    return Table("Misprints in the sources", ("Where", "Printed", "How we read it"), MISPRINTS)


@charts.template
def _template(title: str, number_format: str, rows: int) -> Any:
    import altair as alt

    def x(field: str) -> alt.X:
        return alt.X(
            f"{field}:Q", title=title, axis=alt.Axis(format=number_format, tickCount=6), scale=alt.Scale(zero=False)
        )

    y = alt.Y("name:N", sort=None, title=None, axis=alt.Axis(labelLimit=330, labelOverlap=False, labelFlush=False))
    source = charts.named("results")
    shape = alt.Shape(
        "series:N", title=None, scale=alt.Scale(domain=list(_MARKS), range=["circle", "square", "triangle-up"])
    )
    color = charts.series_color(_MARKS, (BLUE, ORANGE, RED), columns=1)
    return alt.layer(
        source.mark_rule(color=GRAY, strokeWidth=8, opacity=0.4).encode(x("low"), y, x2="high:Q"),
        source.mark_tick(color=GRAY, thickness=2, opacity=1).encode(x("model"), y),
        source.mark_point(filled=True, size=70, opacity=1).encode(
            x("measured"), y, color, shape, tooltip=["name:N", "conditions:N"]
        ),
    ).properties(height=140 + 22 * rows)


def field_figures(field: Sequence[FieldResult]) -> list[Figure]:
    """Each quantity: the model as a gray bar, the measurement as a point."""
    figures = []
    for quantity in dict.fromkeys(result.quantity for result in field):
        results = [result for result in field if result.quantity == quantity]
        title, number_format, scale = _CHARTS[quantity]
        columns: dict[str, Any] = {
            name: [scale * getattr(r, name) for r in results] for name in ("measured", "model", "low", "high")
        }
        columns |= {name: [getattr(r, name) for r in results] for name in ("name", "conditions")}
        columns["series"] = [_MARKS[_OUTCOMES.index(result.outcome)] for result in results]
        chart = charts.with_data(_template(title, number_format, len(results)), results=columns)
        figures.append(
            Figure(title, chart, "The gray bar is the generic model's 90 % range, with a tick at its estimate.")
        )
    return figures


def summary(cases: Sequence[Case], field: Sequence[FieldResult]) -> list[Block]:
    """Everything but the charts."""
    return [
        Answer(headline(cases, field)),
        case_table(cases),
        coverage_table(field),
        group_table(field),
        FIELD_METHOD,
        field_table(field),
        misprint_table(),
    ]
