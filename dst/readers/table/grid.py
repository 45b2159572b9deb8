"""The grid of cells that every kind of file is read into."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from dst.readers.quantities.cells import Cell, decimal_mark, is_ambiguous


@dataclass(frozen=True, eq=False)
class Table:
    """The cells of one text file, one sheet or one PDF, titles and all.

    Empty rows are left out and trailing empty cells are cut, so rows differ in length. Text is trimmed and is not yet
    parsed: use `dst.readers.table.columns`, or `dst.readers.quantities.cells.to_number` with `decimal`.
    """

    file: str
    rows: tuple[tuple[Cell, ...], ...]
    lines: tuple[int, ...]  #: for each row, its line, row or page number in the file, from 1
    sheet: str = ""
    line_word: str = "line"  #: what `lines` counts: "line", "row" or "page"
    separator: str = ""  #: of a text file; " " where only spaces part the cells, so that an empty cell leaves no trace
    textless_pages: tuple[int, ...] = ()  #: of a PDF: blank or scanned
    page_headers: tuple[str, ...] = ()  #: of a PDF: lines at the top of every page, which are in `rows` only once

    @property
    def source(self) -> str:
        """The file and sheet, for messages."""
        return f'{self.file}, sheet "{self.sheet}"' if self.sheet else self.file

    @property
    def is_pdf(self) -> bool:
        return self.line_word == "page"

    def place(self, row: int) -> str:
        """Where `rows[row]` is, such as 'data.csv, line 12'."""
        return f"{self.source}, {self.line_word} {self.lines[row]}"

    @cached_property
    def decimal(self) -> str | None:
        """The decimal mark that the table's numbers prove, if they prove one."""
        return decimal_mark(chain.from_iterable(self.rows))

    @cached_property
    def likely_decimal(self) -> str:
        """`decimal` or, for a table that proves nothing, the likelier mark: 99,600 is a percentage, not a flux."""
        if self.decimal or self.separator == ",":
            return self.decimal or "."
        cells = [cell for cell in chain.from_iterable(self.rows) if is_ambiguous(cell)]
        return "," if 2 * sum("," in str(cell) and str(cell).index(",") > 1 for cell in cells) > len(cells) else "."


def filled(row: Sequence[Cell]) -> list[Cell]:
    """The row's cells that are not empty."""
    return [cell for cell in row if cell != ""]


def trimmed(cells: list[Cell]) -> tuple[Cell, ...]:
    """The row without its trailing empty cells."""
    end = len(cells)
    while end and cells[end - 1] == "":
        end -= 1
    return tuple(cells[:end])
