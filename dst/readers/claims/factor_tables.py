"""A data sheet's maintenance-factor tables in CIE 97's terms: LLMF and LSF by hours, and LMF by room and years."""

import re
from collections.abc import Sequence
from contextlib import suppress

from dst.errors import InputError
from dst.readers.claims.facts import Text
from dst.readers.claims.stated import ROOMS, DirtRow, FactorRow, Stated
from dst.readers.claims.tokens import tokenize

_LINES_BACK = 10
_FACTOR = re.compile(r"(?<![\d.,])(?:0?[.,]\d{1,3}|1(?:[.,]0{1,3})?)(?![\d.,]| ?%)")
_LLMF = re.compile(r"\bLLMF\b|lamp lumen maintenance", re.IGNORECASE)
_LSF = re.compile(r"\bLSF\b|survival factor", re.IGNORECASE)
_LMF = re.compile(r"\b(?:LMF|LDD)\b|luminaire maintenance factor|dirt", re.IGNORECASE)
_YEARS = re.compile(r"clean|reinigung|years?\b|jahre?\b", re.IGNORECASE)
_ROOM = re.compile(
    r"\b(?:((?i:very clean|pure|sehr sauber)|VC|P)|((?i:clean|sauber)|C)|((?i:normal)|N)|((?i:dirty|schmutzig)|D))\b"
)


def _factors(text: str) -> list[float]:
    return [float(match.replace(",", ".")) for match in _FACTOR.findall(text)]


def _rooms(text: str) -> list[str]:
    return [ROOMS[(match.lastindex or 1) - 1] for match in _ROOM.finditer(text)]


def _before(texts: Sequence[Text], at: int) -> list[str]:
    return [text.words for text in reversed(texts[max(0, at - _LINES_BACK) : at])]


def light_factors(texts: Sequence[Text]) -> Stated[tuple[FactorRow, ...]] | None:
    """Rows of LLMF and LSF under a row of hours."""
    for at, text in enumerate(texts):
        if not _LLMF.search(text.words) or len(llmf := _factors(text.words)) < 2:
            continue
        survivals = (_factors(other.words) for other in texts[at + 1 : at + _LINES_BACK] if _LSF.search(other.words))
        lsf = next((row for row in survivals if len(row) == len(llmf)), [None] * len(llmf))
        for header in _before(texts, at):
            hours = [token.value for token in tokenize(header) if token.kind in ("hours", "number")]
            if len(hours) == len(llmf) and hours == sorted(set(hours)) and hours[-1] >= 5000:
                with suppress(InputError):
                    rows = tuple(FactorRow(*row) for row in zip(hours, llmf, lsf, strict=True) if row[0])
                    return Stated(rows, f"{header} / {text.words}", text.where)
    return None


def dirt_factors(texts: Sequence[Text]) -> Stated[tuple[DirtRow, ...]] | None:
    """One row of LMF under the years and the rooms, or a row for each room under the years."""
    rows: list[DirtRow] = []
    read: list[Text] = []
    for at, text in enumerate(texts):
        if not (_LMF.search(text.words) or _ROOM.match(text.words)) or not (values := _factors(text.words)):
            continue
        above = _before(texts, at)
        years = next((found for header in above if (found := _years(header))), [])
        if _LMF.search(text.words):
            rooms = next((named for named in map(_rooms, above) if len(named) == len(values)), [])
        else:
            rooms = _rooms(text.words)[:1] * len(values) if any(_LMF.search(header) for header in above) else []
        if not rooms or not years or len(values) != len(years) * len(set(rooms)):
            continue
        by_year = (
            [year for year in years for _ in set(rooms)]
            if rooms[0] != rooms[1 % len(rooms)]
            else years * len(set(rooms))
        )
        with suppress(InputError):
            new = [DirtRow(*row) for row in zip(rooms, by_year, values, strict=True)]
            if not {row.room for row in new} & {row.room for row in rows}:  # a second table is the room's own, RSMF
                rows, read = rows + new, [*read, text]
    return Stated(tuple(sorted(rows)), " / ".join(text.words for text in read), read[0].where) if rows else None


def _years(header: str) -> list[float]:
    numbers = [float(number.replace(",", ".")) for number in re.findall(r"\d+(?:[.,]\d+)?", header)]
    is_years = _YEARS.search(header) and numbers == sorted(set(numbers)) and not _ROOM.match(header)
    return numbers if is_years and all(0.5 <= number <= 10 for number in numbers) else []
