"""A fit's name and warnings, as a design stores them."""

from collections.abc import Iterable, Sequence

from dst.measurements.layout import Layout

_MOST_CAVEATS, _LONGEST, _LONGEST_NAME = 20, 600, 120


def as_name(name: str) -> str:
    """The name, cut to the length that a design holds."""
    return name[:_LONGEST_NAME]


def as_caveats(warnings: Iterable[str], layouts: Sequence[Layout] = (), prefix: str = "") -> list[str]:
    """The warnings within a design's limits. A doubt about a column stays, without the ways to answer it."""
    doubts = {question.warning: question.text for layout in layouts for question in layout.questions}
    return [f"{prefix}{doubts.get(warning, warning)}"[:_LONGEST] for warning in warnings][:_MOST_CAVEATS]
