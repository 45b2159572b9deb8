"""Positioned words to rows and columns, for PDFs and for text that is lined up with spaces.

Ruling lines play no part. The numbers of neighboring lines stand in vertical bands; those are the columns, and the
words above and among them are placed in the nearest.
"""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from dst.readers.limits import check_cells
from dst.readers.quantities import Cell, is_missing, to_number, unit_pattern
from dst.readers.table.grid import trimmed

_TIGHT = 0.5  #: words closer than this many times their size are one phrase
_TIME_UNIT = rf"(?:k|{unit_pattern('time', 'h', 'kh')}\.?)"
_TRAILER = re.compile(rf"(?:%|{_TIME_UNIT}|\(initial\)|\({_TIME_UNIT}\)|{_TIME_UNIT}\(initial\))\**", re.IGNORECASE)
_NUMBER = re.compile(r"([-+]?[\d.,' ]*\d(?:e[-+]?\d+)?) ?(.*)", re.IGNORECASE)
_WHOLE = re.compile(r"(?:\d+|[1-9]\d?[., ]\d{3})(?: ?[h(]\D*)?", re.IGNORECASE)
_LEFT, _RIGHT = itemgetter(0), itemgetter(1)
HEADER_LINES = 3
_MOST_COLUMNS = 2_000


class Word(NamedTuple):
    text: str
    left: float
    right: float
    gap: float = 0.0  #: before it, in units of the text's size
    is_number: bool = False

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


Line: TypeAlias = list[Word]


@lru_cache(maxsize=8192)
def _is_number(text: str) -> bool:
    match = _NUMBER.fullmatch(text) if len(text) < 40 else None
    rest = match[2].replace(" ", "").strip("*") if match else ""
    return bool(match and to_number(match[1]) is not None and (not rest or _TRAILER.fullmatch(rest)))


def into_cells(words: Sequence[Word]) -> Line:
    """Join a line's words into phrases, and numbers to their units; two numbers always stay apart."""
    spread = any(word.gap >= _TIGHT for word in words[1:])
    tokens: Line = []
    for word in words:
        last = tokens[-1] if tokens and word.gap < _TIGHT and tokens[-1].is_number else None
        thousands = (
            last
            and (spread or word.text.startswith("0"))
            and re.fullmatch(rf"[1-9]\d?\d? \d{{3}}(?:,\d+|{_TIME_UNIT})?", f"{last.text} {word.text}".lower())
        )
        if last and (thousands or _TRAILER.fullmatch(word.text)):
            tokens[-1] = last._replace(text=f"{last.text} {word.text}", right=word.right)
        else:
            tokens.append(word._replace(is_number=_is_number(word.text)))
    many = sum(token.is_number or is_missing(token.text) for token in tokens) >= max(4, len(tokens) / 2)
    cells: Line = []
    for before, token in zip([None, *tokens], tokens, strict=False):
        apart = before is None or token.gap >= _TIGHT
        if before and (before.is_number or is_missing(before.text)):
            apart |= token.is_number or (many and is_missing(token.text))
        elif many and token.is_number:
            apart |= not spread or bool(re.fullmatch(r"\d+[.,]\d+%?", token.text))
        if apart:
            cells.append(token)
        else:
            cells[-1] = cells[-1]._replace(text=f"{cells[-1].text} {token.text}", right=token.right, is_number=False)
    return cells


def is_numeric(line: Line) -> bool:
    """Whether the line looks like a row of a table's body."""
    numbers = sum(cell.is_number for cell in line)
    values = numbers + sum(is_missing(cell.text) for cell in line if not cell.is_number)
    return numbers >= 1 and values >= 2 and (2 * values >= len(line) or numbers >= 4)


@dataclass
class _Bands:
    """Columns from left to right, each the stretch that its cells cover."""

    spans: list[list[float]] = field(default_factory=list)

    def under(self, left: float, right: float) -> range:
        first = bisect_left(self.spans, left, key=_RIGHT)
        return range(first, max(first, bisect_left(self.spans, right, key=_LEFT)))

    def admits(self, stretches: Sequence[Sequence[float]]) -> bool:
        """Whether most of the stretches fall in a band, each in only one and no two in the same."""
        hits = [self.under(*stretch) for stretch in stretches]
        taken = [hit[0] for hit in hits if hit]
        are_apart = all(len(hit) <= 1 for hit in hits) and len(set(taken)) == len(taken)
        return are_apart and len(taken) >= 0.6 * min(len(hits), len(self.spans))

    def add(self, left: float, right: float, *, widen: bool = True) -> list[float]:
        hit = self.under(left, right)
        if not hit:
            self.spans.insert(hit.start, [left, right])
        elif widen and len(hit) == 1:
            span = self.spans[hit.start]
            span[:] = min(span[0], left), max(span[1], right)
        return self.spans[hit.start]

    def nearest(self, cell: Word) -> int:
        if cell.left <= self.spans[0][0] or (
            not cell.is_number and len(self.under(cell.left, cell.right)) > 1 and cell.left < self.spans[0][1]
        ):
            return 0
        at = bisect_left(self.spans, cell.middle, key=_RIGHT)
        if at < len(self.spans) and self.spans[at][0] <= cell.middle:
            return at
        return min(
            (index for index in (at - 1, at) if 0 <= index < len(self.spans)),
            key=lambda index: max(self.spans[index][0] - cell.middle, cell.middle - self.spans[index][1]),
        )


@dataclass
class _Block:
    """Neighboring lines of numbers that share their columns."""

    lines: list[int]
    bands: _Bands = field(default_factory=_Bands)
    column_of: list[int] = field(default_factory=list)  #: for each band, its column in the grid


def into_rows(numbered: Sequence[tuple[int, Line]], name: str) -> list[tuple[Cell, ...]]:
    """A row for each (page, line)."""
    lines = [line for _, line in numbered]
    blocks, headed = _blocks(numbered), {}
    for body in blocks:
        _add_empty_column(lines[max(0, body.lines[0] - HEADER_LINES) : body.lines[0]], body.bands)
    for header, body in pairwise(blocks):
        at, first = header.lines[0], body.lines[0]
        just_above = len(header.lines) == 1 and first - at <= HEADER_LINES
        if just_above and _heads(lines[at], lines[first]) and _attach(lines[at], body.bands):
            body.lines.insert(0, header.lines.pop())
            headed[at] = _in_order(lines[at], body.bands)
    blocks = [block for block in blocks if block.lines]
    _share_columns(blocks, set(headed))
    rows, cells, upcoming = [], 0, iter(blocks)
    block = next(upcoming, None)
    for at, line in enumerate(lines):
        while block and block.lines[-1] < at:
            block = next(upcoming, None)
        columns: Sequence[int] = range(len(line))
        if block and (above := block.lines[0] - at) <= HEADER_LINES:
            bands = headed.get(at) or _place(line, block, is_body=above <= 0)
            if above <= 1 or len(set(bands)) == len(bands):
                columns = [block.column_of[band] for band in bands]
        rows.append(_row(line, columns))
        cells += len(rows[-1])
        check_cells(cells, name)
    return rows


def is_times(line: Line) -> bool:
    """Whether the line's numbers look like a header of times: marked as such, or whole and rising."""
    return _are_times(tuple([cell.text for cell in line if cell.is_number]))


@lru_cache(maxsize=1024)
def _are_times(numbers: tuple[str, ...]) -> bool:
    if sum(text[-1].isalpha() for text in numbers) >= max(2, len(numbers) - 3):
        return True
    whole = [int(re.sub(r"\D", "", text)) for text in numbers if _WHOLE.fullmatch(text)]
    rises = sum(later >= earlier + 20 for earlier, later in pairwise(whole))
    return len(whole) == len(numbers) and rises >= max(2, 0.7 * (len(whole) - 1))


def _heads(line: Line, below: Line) -> bool:
    return is_times(line) and not is_times(below)


def _blocks(numbered: Sequence[tuple[int, Line]]) -> list[_Block]:
    """A header of times is a block of its own, since it need not be aligned as its columns are."""
    blocks: list[_Block] = []
    is_open = False
    for at, (page, line) in enumerate(numbered):
        if not is_numeric(line):
            is_open = False
            continue
        numbers = [(cell.left, cell.right) for cell in line if cell.is_number]
        heads = at + 1 < len(numbered) and _heads(line, numbered[at + 1][1])
        heads &= not (is_open and is_times(numbered[at - 1][1]))
        is_open &= numbered[at - 1][0] == page
        if heads or not (is_open and len(blocks[-1].bands.spans) < _MOST_COLUMNS and blocks[-1].bands.admits(numbers)):
            blocks.append(_Block([]))
        blocks[-1].lines.append(at)
        for left, right in numbers:
            blocks[-1].bands.add(left, right)
        is_open = not heads
    for block in blocks:
        for cell in (cell for at in block.lines for cell in numbered[at][1] if not cell.is_number):
            if not is_missing(cell.text) or not _beside_band(cell, block.bands):
                block.bands.add(cell.left, cell.right, widen=False)
    return blocks


def _add_empty_column(above: list[Line], bands: _Bands) -> None:
    """A first column may be empty on this page, and its header must not be taken for the next column's."""
    for first, second, *_ in (line for line in above if len(line) > 2):
        if first.right < bands.spans[0][0] and not second.is_number and bands.under(*second[1:3]) == range(1):
            bands.add(first.left, first.right)


def _beside_band(cell: Word, bands: _Bands) -> bool:
    """A centered dash may just miss the right-aligned numbers above it."""
    left, right = bands.spans[bands.nearest(cell)]
    return max(left - cell.right, cell.left - right) < 0.6 * (right - left)


def _attach(header: Line, bands: _Bands) -> bool:
    """Whether the line heads these bands though it is aligned differently. Adds bands for columns that are empty."""
    numbers = [cell for cell in header if cell.is_number]
    middles = [sum(span) / 2 for span in bands.spans]
    if len(middles) < 2 or len(numbers) > 2 * len(middles):
        return False
    pitch = (middles[-1] - middles[0]) / (len(middles) - 1)
    if _shift(header, bands) is None:
        for cell in numbers:
            if min(abs(middle - cell.middle) for middle in middles) > 0.7 * pitch:
                bands.add(cell.middle, cell.middle)
    return True


def _shift(header: Line, bands: _Bands) -> int | None:
    """How many bands lie before the header's cells, if these pair off with the last bands."""
    start = next(at for at, cell in enumerate(header) if cell.is_number)
    cells, spans = header[start:], bands.spans
    if len(cells) > len(spans):
        return None
    first = len(spans) - len(cells)
    for at, cell in list(enumerate(cells, first))[1:]:
        if cell.middle < spans[at - 1][1] or (at + 1 < len(spans) and cell.middle > spans[at + 1][0]):
            return None
    return first - start if len(spans) == 1 or cells[-1].middle < 2 * spans[-1][1] - spans[-2][1] else None


def _in_order(header: Line, bands: _Bands) -> list[int]:
    shift = _shift(header, bands)
    if shift is None:
        return [bands.nearest(cell) for cell in header]
    start = next(at for at, cell in enumerate(header) if cell.is_number)
    if shift == 0 or (len(header) == len(bands.spans)):
        return list(range(len(header)))
    front = [min(bands.nearest(cell), max(0, start + shift - 1)) for cell in header[:start]]
    return front + [at + shift for at in range(start, len(header))]


def _share_columns(blocks: list[_Block], headers: set[int]) -> None:
    """Give blocks that stand in the same bands the same columns: they are one table, broken by text or a page."""
    groups: list[tuple[_Bands, list[tuple[_Block, list[list[float]]]]]] = []
    for block in blocks:
        goes_on = bool(groups) and block.lines[0] not in headers
        fits = goes_on and groups[-1][0].admits(block.bands.spans)
        if goes_on and not fits and len(groups[-1][1][-1][1]) == len(block.bands.spans):  # the same, set differently
            groups[-1][1].append((block, groups[-1][1][-1][1]))
            continue
        if not fits:
            groups.append((_Bands(), []))
        shared, members = groups[-1]
        members.append((block, [shared.add(*span, widen=False) for span in block.bands.spans]))
    for shared, members in groups:
        column = {id(span): at for at, span in enumerate(shared.spans)}
        for block, spans in members:
            block.column_of = [column[id(span)] for span in spans]


def _place(line: Line, block: _Block, is_body: bool) -> list[int]:
    nearest = [block.bands.nearest(cell) for cell in line]
    if (
        not is_body
        and len(line) == len(block.bands.spans)
        and all(abs(band - at) <= 1 for at, band in enumerate(nearest))
    ):
        return list(range(len(line)))
    return nearest


def _row(line: Line, columns: Sequence[int]) -> tuple[Cell, ...]:
    row: list[Cell] = [""] * (max(columns) + 1)
    for cell, column in zip(line, columns, strict=True):
        row[column] = f"{row[column]} {cell.text}".strip()
    return trimmed(row)
