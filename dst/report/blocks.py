"""The pieces of a result, which the app, the terminal and the exported files each draw in their own way.

All text in them is plain: each renderer escapes it.
"""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

_WIDTH = 100


@dataclass(frozen=True)
class Answer:
    """The conclusion, in a sentence or two."""

    text: str


@dataclass(frozen=True)
class Bullets:
    """A titled list of sentences."""

    title: str
    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    """Rows of cells that are already worded and rounded."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True, repr=False)
class Figure:
    """An Altair chart, or a Vega-Lite specification from `dst.report.charts.with_data`."""

    title: str
    chart: Any
    caption: str = ""
    beside: bool = False  #: in a PDF, it shares a row with the next figures that are so marked

    def __repr__(self) -> str:
        return f"<Figure {self.title!r}>"

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        """What a notebook shows."""
        from dst.report.charts import as_altair

        return as_altair(self.chart)._repr_mimebundle_(include, exclude)


#: A plain string is a paragraph.
Block: TypeAlias = Answer | Bullets | Table | Figure | str


def as_text(blocks: Iterable[Block]) -> str:
    """The blocks for a terminal, without the figures."""
    return "\n\n".join(filter(None, map(_block_text, blocks)))


def _block_text(block: Block) -> str:
    if isinstance(block, Table) and block.rows:
        widths = [max(map(len, column)) for column in zip(block.columns, *block.rows, strict=True)]
        rows = [block.columns, ["-" * width for width in widths], *block.rows]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join(filter(None, [block.title, *lines]))
    if isinstance(block, Bullets) and block.items:
        items = (textwrap.fill(item, _WIDTH, initial_indent="- ", subsequent_indent="  ") for item in block.items)
        return "\n".join(filter(None, [block.title, *items]))
    if isinstance(block, Answer | str):
        return textwrap.fill(block if isinstance(block, str) else block.text, _WIDTH)
    return ""
