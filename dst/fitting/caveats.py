"""A fit's warnings, as a design stores them."""

from collections.abc import Iterable, Sequence

from dst.measurements.layout import Layout

_MOST_CAVEATS, _LONGEST = 20, 600


def as_caveats(warnings: Iterable[str], layouts: Sequence[Layout] = (), prefix: str = "") -> list[str]:
    """The warnings within a design's limits. A doubt about a column stays, without the ways to answer it."""
    doubts = {question.warning: question.text for layout in layouts for question in layout.questions}
    return [f"{prefix}{doubts.get(warning, warning)}"[:_LONGEST] for warning in warnings][:_MOST_CAVEATS]
