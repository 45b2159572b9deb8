"""A pasted table of TM-21 results, with a test condition in each row or in each column, as one statement a condition."""

import csv
import re
from dataclasses import dataclass, replace

from dst.errors import InputError
from dst.readers.quantities.cells import clean, is_missing
from dst.readers.quoted.tokens import NAMES, VALUES, Token, from_fahrenheit, tokenize

_SEPARATORS = (r"\t", r"\|", ";", r" {2,}")
_AMPERES = re.compile(r"[(\[/] ?A\b")
_FAHRENHEIT = re.compile(r"° ?F\b")


@dataclass(frozen=True)
class Line:
    """A line of the text, or what a table's row or column says."""

    number: int
    text: str
    tokens: list[Token]

    def error(self, problem: str) -> InputError:
        """An error that names this line."""
        return InputError(f'Line {self.number} ("{clean(self.text)[:60]}") {problem}')

    def values(self) -> list[Token]:
        """Its figures, without its names and levels."""
        return [token for token in self.tokens if token.kind in VALUES]


def statements(lines: list[Line]) -> list[Line]:
    """The lines, with any table among them turned into a statement for each test condition."""
    header = next((line for line in lines if _is_header(line)), None)
    if header is None:
        return _by_columns(lines) or lines
    rows = [_row(header, line) if line.number > header.number else line for line in lines if not _is_header(line)]
    return [row for row in rows if row.tokens]


def _heading(tokens: list[Token]) -> Token | None:
    """What a column or a row holds: a level, or a named condition."""
    return next((token for kinds in (("level",), NAMES) for token in tokens if token.kind in kinds), None)


def _is_header(line: Line) -> bool:
    kinds = [token.kind for token in line.tokens if token.kind in NAMES or token.kind == "level"]
    return len(kinds) > 1 and not line.values() and ("level" in kinds or len(set(kinds)) > 1)


def _under(heading: Token, label: str, value: Token) -> list[Token]:
    """A figure together with what its heading says of it, in the words of a statement."""
    if heading.kind == "level":
        return [heading, value.named("hours")]
    if heading.kind == "not_case":
        return []
    if value.kind == "number" and _AMPERES.search(label):
        is_whole = value.value >= 1000  # 1.050 A, which was read as 1,050
        value = value if is_whole else replace(value, value=round(value.value * 1000, 3))
    elif value.kind == "number" and _FAHRENHEIT.search(label):
        value = replace(value, value=from_fahrenheit(value.value))
    return [value.named(NAMES[heading.kind])]


def _cells(text: str, separator: str | None) -> list[str]:
    if separator is None:
        return next(csv.reader([text], skipinitialspace=True))
    return re.split(separator, text if separator == r"\t" else text.strip())


def _row(header: Line, line: Line) -> Line:
    if not line.values() or any(token.kind in NAMES for token in line.tokens):
        return line  # a note below the table
    for separator in (*_SEPARATORS, None):
        labels, cells = _cells(header.text, separator), _cells(line.text, separator)
        if len(labels) == len(cells) > 1:
            tokens = [token for label, cell in zip(labels, cells, strict=True) for token in _cell(label, cell)]
            return replace(line, tokens=tokens)
    headings: list[Token] = []
    for token in header.tokens:  # "Current (mA)" names one column twice
        if token.kind == "level" or (token.kind in NAMES and token not in headings):
            headings.append(token)
    if len(headings) != len(line.values()):
        raise line.error(
            f"has {len(line.values())} figures under {len(headings)} headings that are understood. "
            "Keep only the case temperature, the current, the test length and the lives, or paste from a spreadsheet."
        )
    pairs = zip(headings, line.values(), strict=True)
    return replace(line, tokens=[token for heading, value in pairs for token in _under(heading, "", value)])


def _cell(label: str, cell: str) -> list[Token]:
    heading, tokens = _heading(tokenize(label)), tokenize(cell)
    if is_missing(cell.strip()) or "calculated" in label.lower():
        return []
    if heading is None or any(token.kind == "level" for token in tokens):
        return [token for token in tokens if token.kind != "number"]
    return [said for token in tokens if token.kind in VALUES for said in _under(heading, label, token)]


def _by_columns(lines: list[Line]) -> list[Line]:
    """The layout of a TM-21 report: each line names a quantity, and gives it for every condition."""
    rows = [(line, heading) for line in lines if line.values() and (heading := _heading(line.tokens))]
    lives = [line for line, heading in rows if heading.kind == "level"]
    simple = all(
        sum(token.kind == "level" for token in line.tokens) == 1
        and all(token.kind in ("number", "hours") for token in line.values())
        for line in lives
    )
    count = max((len(line.values()) for line in lives), default=0)
    if not simple or count < 2 or not any(len(line.values()) > 1 for line in lines if line not in lives):
        return []
    columns: list[list[Token]] = [[] for _ in range(count)]
    for line in lines:
        heading, values = _heading(line.tokens), line.values()
        if heading is None:
            values = [token for token in values if token.kind in ("temperature", "current")]
        if len(values) == 1 and line not in lives:
            values = values * count
        if values and len(values) != count:
            raise line.error(f"has {len(values)} figures where other lines have {count}. Give one for each condition.")
        for column, value in zip(columns, values, strict=False):
            column += _under(heading, line.text, value) if heading else [value]
    return [replace(lives[0], tokens=tokens) for tokens in columns]
