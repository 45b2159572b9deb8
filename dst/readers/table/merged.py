"""A PDF's cells that are merged down several rows, whose text is printed once, halfway down the rows it covers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from dst.readers.table.positions import HEADER_LINES, Line, Word, is_numeric, is_times

_FEWEST_ROWS = 4
_MOST_LABEL_LINES = 3
_OFF_CENTER = 1.0  #: rows by which a label may miss the middle of its group


@dataclass
class _Label:
    """Text to the left of a table's first full column."""

    word: Word
    places: list[float]  #: the row of each of its lines; 4.5 is between rows 4 and 5

    @property
    def middle(self) -> float:
        return (self.places[0] + self.places[-1]) / 2


class _Body(NamedTuple):
    """The rows of a table on one page."""

    page: int
    at: slice
    lines: list[Line]
    above: list[Line]


def unmerged(pages: list[list[Line]]) -> list[list[Line]]:
    """The pages, with each such text repeated in every row that it covers.

    Where those rows cannot be told, the text goes into the one row that it stands beside.
    """
    result = [list(page) for page in pages]
    for parts in reversed(_tables(pages)):
        whole = _filled([line for part in parts for line in part.lines], parts[0].above) if parts[1:] else None
        for part in reversed(parts):
            if whole:
                count = sum(map(_is_row, part.lines))
                whole, rows = whole[:-count], whole[-count:]
            else:
                rows = _filled(part.lines, part.above, or_beside=True) or part.lines
            result[part.page][part.at] = rows
    return result


def _tables(pages: list[list[Line]]) -> list[list[_Body]]:
    """The parts of each table: one goes on from the foot of a page if the next has no header, or the same one."""
    tables: list[list[_Body]] = []
    for number, page in enumerate(pages):
        for at in _bodies(page):
            body = _Body(number, at, page[at], page[max(0, at.start - HEADER_LINES) : at.start])
            last = tables[-1][-1] if tables else None
            at_foot = last and last.page == number - 1 and last.at.stop == len(pages[last.page])
            if at_foot and _texts(page[: at.start]) <= _texts(tables[-1][0].above):
                tables[-1].append(body)
            else:
                tables.append([body])
    return tables


def _texts(lines: list[Line]) -> set[str]:
    return {" ".join(cell.text for cell in line) for line in lines}


def _is_row(line: Line) -> bool:
    return is_numeric(line) and not is_times(line)


def _bodies(lines: list[Line]) -> Iterator[slice]:
    """Stretches of rows of numbers, with any lines between them that stand wholly to their left."""
    rows: list[int] = []
    for at, line in enumerate([*lines, []]):
        if _is_row(line):
            rows.append(at)
            continue
        if rows and line and line[-1].right <= max(lines[row][0].left for row in rows[-3:]):
            continue
        if len(rows) >= _FEWEST_ROWS:
            yield slice(rows[0], rows[-1] + 1)
        rows = []


def _filled(lines: list[Line], above: list[Line], or_beside: bool = False) -> list[Line] | None:
    """The rows with their labels; None where there is nothing to do, or no telling what."""
    edge = median(line[0].left for line in lines if _is_row(line))
    rows: list[Line] = []
    margin: list[tuple[float, Word]] = []
    for line in lines:
        is_row = _is_row(line)
        outside = [cell for cell in line if cell.right <= edge and (not is_row or re.search(r"\d", cell.text))]
        margin += [(len(rows) if is_row else len(rows) - 0.5, cell) for cell in outside]
        if is_row:
            rows.append([cell for cell in line if cell not in outside])
    if not margin or not all(rows):
        return None
    heads = [cell for line in above if len(line) > 1 for cell in line if cell.right <= edge]
    added: list[Line] = [[] for _ in rows]
    for labels in _columns(margin):
        sure = any(_overlap(head, labels[0].word) for head in heads)
        if any(len(label.places) > _MOST_LABEL_LINES for label in labels):
            return None
        groups = _groups(labels, rows, sure)
        if not groups and not (sure and or_beside):  # such as headings between the rows
            return None
        for at, label in enumerate(labels):
            for row in groups[at] if groups else [int(label.middle + 0.5)]:
                added[row].append(label.word)
    return [sorted(own + row, key=lambda cell: cell.left) for own, row in zip(added, rows, strict=True)]


def _overlap(one: Word, other: Word) -> bool:
    return one.left < other.right and other.left < one.right


def _columns(margin: list[tuple[float, Word]]) -> list[list[_Label]]:
    """The labels of each column, with the lines of one label joined."""
    columns: list[list[_Label]] = []
    for place, word in margin:
        labels = next((labels for labels in columns if _overlap(labels[0].word, word)), None)
        if labels is None:
            columns.append([_Label(word, [place])])
        elif place - labels[-1].places[-1] <= 1 and _shape(word) != _shape(labels[-1].word):
            last = labels[-1]
            last.word = last.word._replace(text=f"{last.word.text} {word.text}", is_number=False)
            last.places.append(place)
        else:
            labels.append(_Label(word, [place]))
    return columns


def _shape(word: Word) -> str:
    return re.sub(r"[\d.,]+", "0", word.text)


def _groups(labels: list[_Label], rows: list[Line], sure: bool) -> list[range]:
    """The rows of each label; none if that is not clear. `sure` says that the labels' column has a header."""
    if labels[0].places[0] == 0:  # each at the top of its rows, where a spreadsheet has it too
        return [range(top := int(label.places[0] + 0.5), top + 1) for label in labels]
    count = len(labels)
    marked = _between(_restarts(rows), len(rows))
    if len(marked) == count > 1 and all(
        own.start <= label.middle <= own.stop - 1 for label, own in zip(labels, marked, strict=True)
    ):
        return marked
    if not sure or len(rows) < 2 * count:
        return []
    units = 1 + max((at for at, row in enumerate(rows) if re.search(r"\d", row[0].text)), default=0)
    mirrored = [0]
    for label in labels[:-1]:
        mirrored.append(round(2 * label.middle) - mirrored[-1] + 1)
    even = [list(range(0, end, end // count)) for end in (len(rows), units) if end % count == 0]
    for starts in (*even, mirrored):
        for end in (len(rows), units):
            groups = _between(starts, end)
            off = [
                abs((own.start + own.stop - 1) / 2 - label.middle) for label, own in zip(labels, groups, strict=True)
            ]
            if all(groups) and max(off) <= (_OFF_CENTER if starts is not mirrored or count == 1 else 0):
                return _between(starts, len(rows))
    return []


def _between(starts: list[int], end: int) -> list[range]:
    return [range(start, stop) for start, stop in pairwise([*starts, end])]


def _restarts(rows: list[Line]) -> list[int]:
    """The rows at which the first column starts counting again, or goes on after words such as "Average"."""
    numbers = [tuple(map(int, re.findall(r"\d{1,9}", re.sub(r"[., ]", "", row[0].text)))) for row in rows]
    return [0] + [at for at, (last, own) in enumerate(pairwise(numbers), 1) if own and (not last or own < last)]
