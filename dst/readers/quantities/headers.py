"""Reading a header as a name and a unit, and matching it to the names that a column may have."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from dst.readers.quantities.cells import Cell, as_text, clean, is_missing, to_number

Aliases: TypeAlias = Mapping[str, Sequence[str]]
#: For each key, a pattern to search for in a header's words, which are in lower case and parted by single spaces.
Hints: TypeAlias = Mapping[str, re.Pattern[str]]

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_UNIT = re.compile(
    r"(?:deg|degrees? ?)?[ckf]|celsius|kelvin|fahrenheit|k?h|k?hrs?|k?hours?|min|minutes|s|days?|weeks?|years?|"
    r"ma|a|m?v|m?w|k?lm|nm|um|μm|mm|cm|m|in|pct|percent|%|fraction|au|a u|rh|% rh"
)
_LONGEST_HEADER = 120
_MOST_HINTED_WORDS = 8  # more make a sentence


def header_words(header: Cell) -> list[str]:
    """The words of a header in lower case, without accents or punctuation; "%" and "#" count as words."""
    text = unicodedata.normalize("NFKD", clean(as_text(header)[:_LONGEST_HEADER])).casefold()
    return re.findall(r"[^\W_]+|[%#]", "".join(letter for letter in text if not unicodedata.combining(letter)))


def _readings(header: Cell) -> list[tuple[str, str]]:
    """The ways to read a header as (name, unit), the most literal first."""
    text = as_text(header)[:_LONGEST_HEADER].removeprefix("# ")
    bracketed = " ".join(header_words(" ".join(_BRACKETS.findall(text))))
    words = header_words(_BRACKETS.sub(" ", text))
    last = words[-1] if words and _UNIT.fullmatch(words[-1]) else ""
    found = [("".join(header_words(text)), bracketed or last), ("".join(words), bracketed or last)]
    for cut in (1, 2, 3):
        unit = " ".join(words[-cut:]).removeprefix("in ")
        names_one = len(unit) == 1 and _UNIT.fullmatch(bracketed) and unit not in (bracketed[0], bracketed[-1])
        if len(words) > cut and _UNIT.fullmatch(unit) and not names_one:  # the A of "Driver A (W)" is no unit
            found.append(("".join(words[:-cut]), bracketed or unit))
    return found


def match_headers(row: Sequence[Cell], aliases: Aliases) -> dict[str, list[int]]:
    """For each key found in `row`, the positions that match it best. The key itself and earlier aliases win."""
    return match_row(row, alias_lookup(aliases))


def alias_lookup(aliases: Aliases) -> dict[str, tuple[str, int]]:
    """The key and the rank of each name."""
    lookup: dict[str, tuple[str, int]] = {}
    for key, names in aliases.items():
        for rank, name in enumerate([key, *names]):
            lookup.setdefault("".join(header_words(name)), (key, rank))
    lookup.pop("", None)
    return lookup


def match_row(row: Sequence[Cell], lookup: Mapping[str, tuple[str, int]]) -> dict[str, list[int]]:
    """`match_headers` with a ready lookup, for trying many rows."""
    ranked: dict[str, dict[tuple[int, int], list[int]]] = {}
    for position, cell in enumerate(row):
        if isinstance(cell, str) and cell and to_number(cell) is None:
            for looseness, (name, _) in enumerate(_readings(cell)):
                if name in lookup:
                    key, rank = lookup[name]
                    ranked.setdefault(key, {}).setdefault((rank, looseness), []).append(position)
                    break
    return {key: positions[min(positions)] for key, positions in ranked.items()}


def hinted(row: Sequence[Cell], lookup: Mapping[str, tuple[str, int]], hints: Hints) -> dict[str, list[int]]:
    """The positions that each hint finds, among the headers that are no alias. The first hint to find one takes it."""
    found: dict[str, list[int]] = {}
    for position, cell in enumerate(row):
        words = header_words(cell)
        key = next((key for key, hint in hints.items() if hint.search(" ".join(words))), None)
        if key and len(words) <= _MOST_HINTED_WORDS and not match_row([cell], lookup):
            found.setdefault(key, []).append(position)
    return found


def is_unit_row(row: Sequence[Cell]) -> bool:
    """Whether the row holds only the units of the headers above it."""
    units = [" ".join(header_words(cell)) for cell in row if not is_missing(cell)]
    bracketed = all(is_missing(cell) or _BRACKETS.fullmatch(as_text(cell)) for cell in row)
    return bool(units) and (bracketed or all(_UNIT.fullmatch(unit) or not unit for unit in units))


def header_unit(header: Cell) -> str:
    """The unit in a header, in lower case without "°"; else ""."""
    return re.sub(r"^deg(?:rees?)? ?(?=[ckf]$)", "", _readings(header)[-1][1])
