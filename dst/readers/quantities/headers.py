"""Reading a header as a name and a unit, and matching it to the names that a column may have."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TypeAlias

from dst.readers.quantities.cells import Cell, as_text, clean, is_missing, to_number

Aliases: TypeAlias = Mapping[str, Sequence[str]]

BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_WORD = re.compile(r"[^\W_]+|[%#]")
_UNIT = re.compile(
    r"(?:deg|degrees? ?)?[ckf]|celsius|kelvin|fahrenheit|k?h|k?hrs?|k?hours?|min|minutes|s|days?|weeks?|years?|"
    r"ma|a|m?v|m?w|k?lm|nm|um|μm|mm|cm|m|in|pct|percent|%|fraction|au|a u|rh|% rh"
)
_LONGEST_HEADER = 120


def folded(text: str) -> str:
    """The text in lower case and without accents, but with its punctuation."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def header_words(header: Cell) -> list[str]:
    """The words of a header in lower case, without accents or punctuation; "%" and "#" count as words."""
    return _WORD.findall(folded(clean(as_text(header)[:_LONGEST_HEADER])))


@lru_cache(maxsize=4096)
def _readings(header: Cell) -> tuple[tuple[str, str], ...]:
    """The ways to read a header as (name, unit), the most literal first."""
    text = as_text(header)[:_LONGEST_HEADER].removeprefix("# ")
    bracketed = " ".join(header_words(" ".join(BRACKETS.findall(text))))
    words = header_words(BRACKETS.sub(" ", text))
    last = words[-1] if words and _UNIT.fullmatch(words[-1]) else ""
    found = [("".join(header_words(text)), bracketed or last), ("".join(words), bracketed or last)]
    for cut in (1, 2, 3):
        unit = " ".join(words[-cut:]).removeprefix("in ")
        names_one = len(unit) == 1 and _UNIT.fullmatch(bracketed) and unit not in (bracketed[0], bracketed[-1])
        if len(words) > cut and _UNIT.fullmatch(unit) and not names_one:  # the A of "Driver A (W)" is no unit
            found.append(("".join(words[:-cut]), bracketed or unit))
    return tuple(found)


def match_headers(row: Sequence[Cell], aliases: Aliases) -> dict[str, list[int]]:
    """For each key found in `row`, the positions that match it best. The key itself and earlier aliases win."""
    return match_row(row, alias_lookup(aliases))


def alias_lookup(aliases: Aliases) -> dict[str, tuple[str, int]]:
    """The key and the rank of each name."""
    return dict(_lookup(tuple((key, tuple(names)) for key, names in aliases.items())))


@lru_cache(maxsize=64)
def _lookup(aliases: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, tuple[str, int]]:
    lookup: dict[str, tuple[str, int]] = {}
    for key, names in aliases:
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


def is_unit_row(row: Sequence[Cell]) -> bool:
    """Whether the row holds only the units of the headers above it."""
    units = [" ".join(header_words(cell)) for cell in row if not is_missing(cell)]
    bracketed = all(is_missing(cell) or BRACKETS.fullmatch(as_text(cell)) for cell in row)
    return bool(units) and (bracketed or all(_UNIT.fullmatch(unit) or not unit for unit in units))


def header_unit(header: Cell) -> str:
    """The unit in a header, in lower case without "°"; else ""."""
    return re.sub(r"^deg(?:rees?)? ?(?=[ckf]$)", "", _readings(header)[-1][1])
