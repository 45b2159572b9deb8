"""Data sheets' small tables of flux against hours, rewritten as a claim to a line.

In running text a level goes with the nearest hours. In a table it goes with those above it.
"""

import re
from itertools import pairwise

from dst.readers.claims import words
from dst.readers.claims.doubts import doubt_in_label, question_about
from dst.readers.claims.headed import unfold_headed
from dst.readers.claims.tokens import Token, tokenize

_SHORTEST_H = 500
_FACTORS, _PERCENTAGES = (0.5, 1.2), (50, 120)  # flux may rise at first
_OTHER_ROW = re.compile(r"\b(?:l?sf|clo)\b|^(?:input |relative )?power\D*\d+ ?%|power consumption", re.IGNORECASE)
_TEMPERATURE_LIST = re.compile(  # at Ta 25/35/45 °C
    r"(?:(?:at|bei|@) ?)?(?P<label>\bT[aqcsj][ =]*)?(?<![\d.,+-])(?P<degrees>(?:\d{1,3} ?(?:°C)? ?/ ?){1,9}\d{1,3}) ?°C",
    re.IGNORECASE,
)


def unfold_tables(text: str, notes: list[str]) -> str:
    """Normalized `text`, with each table of maintenance factors replaced by the claims that it makes."""
    lines, result, at = _with_shares_joined([_with_temperatures_in_step(line) for line in text.split("\n")]), [], 0
    while at < len(lines):
        columns, end = _columns(lines[at]), at + 1
        while columns and end < len(lines) and _is_row(_cells(lines[end]), columns):
            end += 1
        about_flux = words.MAINTAINED.search(" ".join(lines[max(0, at - 2) : end]))
        if end > at + 1 and (about_flux or any(column.kind == "level" for column in columns)):
            result += [claim for row in lines[at + 1 : end] for claim in _claims(row, columns, notes)]
        else:
            result += lines[at:end]
        at = end
    return "\n".join(unfold_headed(result))


def _with_temperatures_in_step(line: str) -> str:
    """'L80 at 25/45 °C: 90,000/50,000 h' as 'L80 : 90,000 h at 25 °C / 50,000 h at 45 °C'. Other lines stay."""
    listed = _TEMPERATURE_LIST.search(line) if "/" in line else None
    if listed is None:
        return line
    degrees, rest = re.findall(r"\d+", listed["degrees"]), line[: listed.start()] + line[listed.end() :]
    tokens = tokenize(rest)
    lives = [token for token in tokens if token.kind in ("hours", "number") and token.value >= _SHORTEST_H]
    is_list = all(rest[left.end : right.start].strip(" >≥") == "/" for left, right in pairwise(lives))
    if len(lives) != len(degrees) or not is_list or not words.HOURS_WORD.search(rest):
        return line
    each = (f"{life.value:,.0f} h at {listed['label'] or ''}{at} °C" for life, at in zip(lives, degrees, strict=True))
    return rest[: lives[0].start] + " / ".join(each) + rest[lives[-1].end :]


def _with_shares_joined(lines: list[str]) -> list[str]:
    """A header of two lines, 'L70 L80' over 'B10 B50 B10 B50', as one."""
    joined: list[str] = []
    for line in lines:
        shares = re.findall(r"\bB\d\d\b", line)
        above = tokenize(joined[-1]) if shares and joined else []
        only_levels = len(above) > 1 and all(token.kind == "level" for token in above)
        if only_levels and len(shares) % len(above) == 0 and len(tokenize(line)) == len(shares):
            each = len(shares) // len(above)
            joined[-1] = " ".join(f"L{above[at // each].value:g}{share}" for at, share in enumerate(shares))
        else:
            joined.append(line)
    return joined


def _columns(line: str) -> list[Token]:
    """The hours and levels that head the columns; none if the line is not such a header."""
    tokens = [token for token in tokenize(line) if token.kind != "temperature"]
    if not words.HOURS_WORD.search(line) or any(token.kind not in ("level", "hours", "number") for token in tokens):
        return []
    columns = [token for token in tokens if token.kind == "level" or not 0 < token.value < _SHORTEST_H]
    if len(columns) < 2 or all(token.kind == "level" for token in columns):
        return []
    if re.search(r"\binitial\b", line[: columns[0].start], re.IGNORECASE) and columns[0].value:
        columns.insert(0, Token("hours", 0, 0, 0.0, "optional"))
    return columns


def _cells(line: str) -> list[Token]:
    return [token for token in tokenize(line) if token.kind != "temperature"]


def _percent(cell: Token) -> float | None:
    if cell.kind in ("percent", "fraction"):
        return cell.value
    if cell.kind == "number" and _FACTORS[0] <= cell.value <= _FACTORS[1]:
        return 100 * cell.value
    return cell.value if cell.kind == "number" and _PERCENTAGES[0] <= cell.value <= _PERCENTAGES[1] else None


def _is_row(cells: list[Token], columns: list[Token]) -> bool:
    """Whether the cells are factors, with bare hours among them only under a header that names a level."""
    others = [cell for cell in cells if _percent(cell) is None]
    levels = sum(column.kind == "level" for column in columns)
    return len(cells) >= 2 and len(others) == levels < len(cells) and all(cell.kind == "number" for cell in others)


def _claims(row: str, columns: list[Token], notes: list[str]) -> list[str]:
    if words.NOT_FLUX.search(row) or _OTHER_ROW.search(row):
        return []
    cells = _cells(row)
    if doubt := doubt_in_label(row[: cells[0].start].strip()):
        notes.append(question_about(row, doubt))
        return []
    if columns[0].label == "optional" and len(cells) < len(columns):
        columns = columns[1:]
    if [_percent(cell) is None for cell in cells] != [column.kind == "level" for column in columns]:
        notes.append(
            f'Left out "{row[:80]}": its figures do not match the columns above it. Write each with its hours.'
        )
        return []
    where = "".join(f" {row[token.start : token.end]}" for token in tokenize(row) if token.kind == "temperature")
    pairs = [
        (column.value, cell.value) if column.kind == "level" else (_percent(cell) or 0, column.value)
        for column, cell in zip(columns, cells, strict=True)
    ]
    shown = [(level, hours) for level, hours in pairs if hours and level < 100]
    return [f"Lumen maintenance L{round(level, 1):g} {hours:,.0f} h{where}" for level, hours in shown]
