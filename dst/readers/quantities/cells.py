"""One cell's text as a number, in any of the ways that people write numbers."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

#: Text, or a number where a workbook stored one. An empty cell is "".
Cell: TypeAlias = str | float

_PLAIN = str.maketrans(
    dict.fromkeys("−‐‑‒–—―", "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’‘´`ʹ", "'")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\x1a")
    | {"∆": "Δ", "△": "Δ", "⊿": "Δ"}
    | {raised: f"^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}  # or 10³ would become 103
)
_EXPONENT = r"(?:[eE][-+]?[0-9]{1,3})?"
_SPACED = r"[1-9][0-9]{0,2}(?:[ '][0-9]{3})+"
#: A number with each decimal mark. Its whole part may be grouped: 12 345, 12'345, 12,345 or, as in India, 1,23,456.
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|{_SPACED}|[1-9][0-9]{{0,2}}(?:[{other}][0-9]{{2}})*(?:[{other}][0-9]{{3}})+)"
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}"
    )
    for mark, other in (".,", ",.")
}
_TO_FLOAT = {".": str.maketrans("", "", " ',"), ",": str.maketrans(",", ".", " '.")}
_SIMPLE = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")  # as most cells are
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_THREE_DECIMALS = re.compile(r"(?:^|\t)[0-9]{4,5}([.,])[0-9]{3}(?![0-9.,])")
_WITH_UNIT = re.compile(r"([-+]?[.,]?[0-9](?:[0-9.,' ]*[0-9])?(?:[eE][-+]?[0-9]+)?) ?([^0-9.,' ][^0-9]{0,11})")
_MISSING = {"", "/", "\\", ".", "...", "?", "*", "na", "n/a", "n.a.", "n.a", "#n/a", "nan", "null", "none", "nd", "n.d."}  # fmt: skip
_LONGEST_NUMBER = 60


def clean(text: str) -> str:
    """`text` trimmed, with plain spaces, dashes, primes and digits in place of their typographic forms."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("⁰C", "°C").translate(_PLAIN))
    return " ".join(text.split())


def as_text(cell: Cell) -> str:
    """The cell as a user would see it: a workbook's 3.0 is "3"."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_missing(cell: Cell) -> bool:
    """Whether the cell is empty or says that there is no value, as "-" and "n/a" do."""
    return isinstance(cell, str) and cell.strip("-_ ").lower() in _MISSING


def is_ambiguous(cell: Cell) -> bool:
    """Whether the cell, like 1,234 or 1.234, is one number with a decimal point and another with a decimal comma."""
    return isinstance(cell, str) and _EITHER.fullmatch(cell) is not None


def to_number(cell: Cell, decimal: str = ".") -> float | None:
    """The finite number in the cell, or None. `decimal` settles only the cells that could be read both ways."""
    if not isinstance(cell, str):
        return cell
    return _parsed(cell, decimal) if len(cell) <= _LONGEST_NUMBER else None


@lru_cache(maxsize=8192)
def _parsed(text: str, decimal: str) -> float | None:
    if _SIMPLE.fullmatch(text) and (decimal == "." or "." not in text):
        return float(text)
    for mark in ".," if decimal == "." else ",.":
        if _FORMS[mark].fullmatch(text):
            value = float(text.translate(_TO_FLOAT[mark]))
            return value if math.isfinite(value) else None
    return None


def split_unit(cell: Cell) -> tuple[Cell, str]:
    """("85", "°C") from "85 °C". A cell that is not a number followed by a unit comes back whole, with ""."""
    if isinstance(cell, str) and not cell[-1:].isdigit() and len(cell) <= _LONGEST_NUMBER:
        match = _WITH_UNIT.fullmatch(cell)
        if match:
            return match[1], match[2]
    return cell, ""


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark, "." or ",", that the cells prove; None when they prove neither or contradict each other."""
    votes = {".": 0, ",": 0}
    for cell, count in Counter(cells).items():
        if isinstance(cell, str) and ("." in cell or "," in cell) and len(cell) <= _LONGEST_NUMBER:
            text = cell.rstrip("% ")
            point, comma = _FORMS["."].fullmatch(text), _FORMS[","].fullmatch(text)
            if bool(point) != bool(comma) and text[-1].isdigit():
                votes["." if point else ","] += count
    mark = max(votes, key=votes.__getitem__)
    # A stray section number such as 2.1 does not outvote a table of decimal commas.
    return mark if votes[mark] > 0.9 * sum(votes.values()) else None


def unambiguous(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Times, in which 500.000 is 500 and not 500,000 if another is written like 1000.000.

    >>> unambiguous(["500.000 h", "1000.000 h"]), unambiguous(["500 h", "1.000 h"])
    (['500.0000 h', '1000.0000 h'], ['500 h', '1.000 h'])
    """
    proof = _THREE_DECIMALS.search("\t".join([cell for cell in cells if isinstance(cell, str)]))
    if not proof:
        return cells
    decimals = re.compile(rf"[{proof[1]}][0-9]{{3}}(?![0-9.,])")
    return [decimals.sub(r"\g<0>0", cell) if isinstance(cell, str) else cell for cell in cells]
