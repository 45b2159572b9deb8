"""Pasted tables whose headers name their columns, such as Test Interval, Test Duration and Reported L70.

Copying loses the ruling, and often breaks a header over lines. What survives is the order of the headers and the
order of the figures, so the two are matched by kind.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

from dst.readers.claims import context, words
from dst.readers.claims.tokens import Token, tokenize

_MOST_HEADER_LINES = 12
_SHORTEST_H = 500
_OTHER_HOURS = re.compile(
    rf"(?P<interval>interval)|(?P<test>{words.TEST_LENGTH.pattern})|(?P<driver>(?:driver|control gear) life)",
    re.IGNORECASE,
)
_UNITS = re.compile(rf"{words.HOUR_UNIT}|m?a\b|pcs|up to", re.IGNORECASE)


@dataclass(frozen=True)
class _Column:
    start: int
    kind: str  #: level, whose cell is a life; hours, whose cell is a percentage; test; interval; or driver
    words: str = ""  #: what its claim says beside the cell


def is_figures(line: str) -> bool:
    """Whether the line holds figures with their units, and no words or levels."""
    tokens = tokenize(line)
    if not tokens or line.startswith("(") or any(token.kind in ("level", "share") for token in tokens):
        return False
    rest = "".join(line[a.end : b.start] + " " for a, b in pairwise(tokens))
    rest = f"{line[: tokens[0].start]} {rest} {line[tokens[-1].end :]}"
    return not re.search(r"[^\W\d_]", _UNITS.sub("", re.sub(r"\d", " ", rest)))


def unfold_headed(lines: list[str]) -> list[str]:
    """`lines`, with each such table replaced by a claim to a line."""
    lines = [part for line in lines if not re.fullmatch(r"[-|:+ ]+", line) for part in _parted(line)]
    result: list[str] = []
    at = floor = 0
    while at < len(lines):
        end = at
        while end < len(lines) and is_figures(lines[end]):
            end += 1
        if end == at:
            result.append(lines[at])
            at += 1
            continue
        count, claims = _table(result[max(floor, len(result) - _MOST_HEADER_LINES) :], lines[at:end])
        result[len(result) - count :] = claims or lines[at:end]
        at, floor = end, len(result)
    return result


def _parted(line: str) -> list[str]:
    """A table that was pasted as one line, as its header and its figures."""
    if _OTHER_HOURS.search(line):
        first = next((token for token in tokenize(line) if token.kind == "hours"), None)
        if first and is_figures(line[first.start :]) and _table([line[: first.start]], [line[first.start :]])[1]:
            return [line[: first.start], line[first.start :]]
    return [line]


def _table(above: list[str], rows: list[str]) -> tuple[int, list[str]]:
    """How many of the lines above are the header, and the claims of the rows; (0, []) if they are no such table."""
    for count in range(1, len(above) + 1):
        columns = _columns(" ".join(above[-count:]))
        kinds = {column.kind for column in columns}
        if "level" not in kinds or kinds == {"level"}:
            continue
        for candidate in (rows, [" ".join(rows)]):  # a row to a line, or a cell to a line
            claims = [_claims(row, columns) for row in candidate]
            if all(claims):
                return count, [claim for row in claims for claim in row]
    return 0, []


def _columns(header: str) -> list[_Column]:
    columns = [_Column(match.start(), match.lastgroup or "") for match in _OTHER_HOURS.finditer(header)]
    floor = 0
    for token in context.join_notation(header, tokenize(header)):
        lead = header[max(floor, token.start - 40) : token.start]
        if token.kind == "level":
            calculated = "calculated " if words.CALCULATED.search(lead) else ""
            columns.append(_Column(token.start, "level", calculated + header[token.start : token.end]))
        elif token.kind == "hours" and words.MAINTAINED.search(header):
            columns.append(_Column(token.start, "hours", f"{token.value:,.0f} h"))
        floor = token.end
    return sorted(columns, key=lambda column: column.start)


def _is_share(cell: Token) -> bool:
    return cell.kind in ("percent", "fraction")


def _claims(row: str, columns: list[_Column]) -> list[str]:
    tokens = tokenize(row)
    cells = [t for t in tokens if _is_share(t) or (t.kind in ("hours", "number") and t.value >= _SHORTEST_H)]
    if [_is_share(cell) for cell in cells] != [column.kind == "hours" for column in columns]:
        return []
    filled = list(zip(columns, cells, strict=True))
    tail = "".join(f" {row[token.start : token.end]}" for token in tokens if token.kind == "temperature")
    tail += "".join(f", LM-80 test of {cell.value:,.0f} h" for column, cell in filled if column.kind == "test")
    claims = []
    for column, cell in filled:
        if column.kind == "level":
            claims.append(f"{column.words} {cell.value:,.0f} h{tail}")
        elif column.kind == "hours" and cell.value < 100:
            claims.append(f"L{cell.value:g} {column.words}{tail}")
        elif column.kind == "driver":
            claims.append(f"Driver life {cell.value:,.0f} h")
    return claims
