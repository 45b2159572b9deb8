"""Text to a grid: finds the separator and splits the lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain

from dst.errors import InputError
from dst.readers.limits import MAX_CELLS, check_cells
from dst.readers.quantities import Cell, clean, to_number, unit_pattern
from dst.readers.table.grid import Table, trimmed
from dst.readers.table.positions import Word, into_cells, into_rows, is_numeric

_SEPARATORS = "\t;|,"
#: A cell where single spaces part the cells: a word, with the words that plainly belong to it.
_WORD = re.compile(
    r"""
    "[^"]*"
    | (?:(?:case|drive|forward|test|elapsed|operating|ambient|lumen|luminous|relative|normali[sz]ed|light|colou?r
           |chromaticity|cie|delta|data|load|st|std\.?)[ ](?=[^\W\d]))*
      (?:(?:unit|led|sample|dut|condition)[ ][1-9]\d?(?![^ ]) | [^ ]+)
      (?:(?<=\d)[ ](?:%|°C|mA|HOURS)(?![^ ]) | (?<=[^\W\d])[ ](?:id|no\.|\#|number)(?![^ ]))?
      (?:[ ][(\[][^()\[\]]{1,12}[)\]])?
    """.replace("HOURS", unit_pattern("time", "h")),
    re.IGNORECASE | re.VERBOSE,
)
_SAMPLE_LINES = 200
_LONGEST_SAMPLE_LINE = 2_000


def split_text(text: str, name: str) -> Table:
    """The table in `text`, parted by tabs, semicolons, bars, commas or spaces."""
    check_cells(text.count("\n"), name)
    declared = re.match(r'"?sep=(.)"?[;,\t]*(?=\n)', text, re.IGNORECASE)
    if declared and declared[1] in _SEPARATORS:
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text)
    if separator == " ":
        return _split_on_spaces(text, name)
    check_cells(text.count(separator) + text.rstrip().count("\n") + 1, name)
    cell = lru_cache(maxsize=4096)(_cell)  # most cells repeat, and can then share one string
    try:
        try:
            return _table(name, separator, ((line, [*map(cell, cells)]) for line, cells in _records(text, separator)))
        except csv.Error:  # a quote that is never closed must not swallow the lines below it
            lines = enumerate(text.split("\n"), 1)
            return _table(name, separator, ((at, [*map(cell, _split(line, separator))]) for at, line in lines))
    except csv.Error:
        raise InputError(f"{name} has a cell too long to belong to a table. Check that it is the right file.") from None


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    for cells in reader:
        yield line, cells
        line = reader.line_num + 1


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _cell(text: str) -> Cell:
    """Without the ="..." or the leading apostrophe with which spreadsheets mark text."""
    text = clean(text)
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text.strip("'") if text.startswith("'") else text


def _table(name: str, separator: str, records: Iterable[tuple[int, list[Cell]]]) -> Table:
    kept = [(line, row) for line, cells in records if (row := trimmed(cells)) and not _is_rule(row)]
    return Table(name, tuple(row for _, row in kept), tuple(line for line, _ in kept), separator=separator)


def _is_rule(row: tuple[Cell, ...]) -> bool:
    return not "".join(map(str, row)).strip("-=_+|:* ") and any(len(str(cell)) > 2 for cell in row)


def _separator(text: str) -> str:
    lines = [line for line in text.split("\n") if line.strip()]
    step = max(1, len(lines) // _SAMPLE_LINES)
    sample = [line[:_LONGEST_SAMPLE_LINE] for line in lines[:20] + lines[20::step]]
    sample = [line for line in sample if not line.startswith("# ")] or sample
    scores = {}
    for separator in _SEPARATORS:
        parted = (_split(line.strip(" "), separator) for line in sample if separator in line)
        rows = [cells for cells in parted if len(cells) > 1]
        repeats = Counter(chain.from_iterable(rows))
        numbers = sum(count for cell, count in repeats.items() if to_number(clean(cell).rstrip("% ")) is not None)
        if rows and (len(rows) >= 0.3 * len(sample) or numbers >= len(sample)):
            scores[separator] = (numbers, len(rows))
    if "," in scores and any(lines > scores[","][1] for _, lines in scores.values()):
        del scores[","]  # another mark parts more of the lines, so the commas are within cells
    best = max(scores, key=scores.__getitem__, default=" ")
    return " " if best == "," and _commas_are_in_numbers(sample, scores[best][0]) else best


def _commas_are_in_numbers(sample: list[str], numbers_between_commas: int) -> bool:
    """Whether the commas are decimal or thousands marks, in a single column or in columns parted by spaces."""
    counts = {line.count(",") for line in sample}
    if len(counts) == 1 and min(counts) > 1 and not re.search(r"\d|, ", sample[0]):  # the header has as many
        return False
    words = ([word for word in clean(line).split() if not word.endswith(",")] for line in sample)
    are_numbers = [[to_number(word) is not None for word in line] for line in words]
    if sum(map(sum, are_numbers)) > numbers_between_commas:
        numeric = [line for line in are_numbers if 2 * sum(line) >= len(line) > 1]
        if len(numeric) >= 0.3 * len(sample):
            return True
    text_lines = [line for line in sample if to_number(clean(line)) is None]
    return 0 < len(text_lines) < len(sample) and not any("," in line for line in text_lines)


def _split_on_spaces(text: str, name: str) -> Table:
    check_cells(len(text.split(maxsplit=MAX_CELLS)), name)
    lines = [(number, line.expandtabs()) for number, line in enumerate(text.split("\n"), 1) if not _is_rule((line,))]
    lines = [(number, line) for number, line in lines if line.strip()]
    if len(lines) > 2 and all(len(line.split()) == 1 and re.search(r"\d", line) for _, line in lines[1:]):
        return _table(name, "", [(number, [_cell(line.strip().strip('"'))]) for number, line in lines])  # one column
    if rows := _lined_up([line for _, line in lines], name):
        return _table(name, "", [(number, list(row)) for (number, _), row in zip(lines, rows, strict=True)])
    records = [(number, [_cell(word.strip('"')) for word in _WORD.findall(line)]) for number, line in lines]
    return _table(name, " ", records)


def _lined_up(lines: list[str], name: str) -> list[tuple[Cell, ...]] | None:
    """The rows of text that is padded into columns, where the place of a number shows which cells are empty."""
    padded = [line for line in lines if "  " in line.strip()]
    if 2 * len(padded) < len(lines):
        return None
    cells = [into_cells(list(_positioned(line))) for line in lines]
    body = [line for line in cells if is_numeric(line)]
    # Numbers that only happen to have two spaces between them share neither a left nor a right edge.
    edges = [({cell.left for cell in line}, {cell.right for cell in line}) for line in body]
    shared = sum(
        all(cell.left in lefts or cell.right in rights for cell in line[-2:])
        for line, (lefts, rights) in zip(body[1:], edges, strict=False)
    )
    if not body or not all(cells) or shared < 0.7 * (len(body) - 1):
        return None
    return into_rows([(1, line) for line in cells], name)


def _positioned(line: str) -> Iterator[Word]:
    end = -99
    for word in re.finditer(r"[^ ]+", line):
        if text := clean(word[0]):
            yield Word(text, word.start(), word.end() - 0.1, 0.3 if word.start() - end == 1 else 2.0)
        end = word.end()
