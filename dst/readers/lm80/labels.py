"""What a header or a heading says a column holds."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeGuard

from dst.readers.quantities import (
    HOURS_PER,
    Cell,
    as_text,
    is_only,
    plain_words,
    says,
    to_number,
    unit_in,
    unit_named,
    without,
)
from dst.readers.quantities.headers import BRACKETS, folded
from dst.readers.quantities.vocabulary import MARKUP, find_words

FLUX = "flux"
SHIFTS = ("du", "dv", "duv")
COORDINATES = ("u", "v", "x", "y")
USED = (FLUX, *SHIFTS, *COORDINATES)
#: How to name each quantity to the user. The rest are recognized only so as not to be taken for these.
NAMES = {FLUX: "flux", "du": "Δu′", "dv": "Δv′", "duv": "Δu′v′", "u": "u′", "v": "v′", "x": "x", "y": "y"}

_DELTA = r"(?:δ|\bdelta ?|\bd ?)\(?"
_PRIME = r"(?: ?'| ?prime| ?p\b)"
_QUANTITIES = {  # each one's symbols, in the order in which they claim their part of a label
    "duv": rf"{_DELTA}u{_PRIME}? ?,? ?v\b{_PRIME}?|{_DELTA}u{_PRIME}? ?v ?prime|\bu'? ?v'? (?:shift|change|distance)"
    r"|\bu'v'",
    "du": rf"(?!du (?!prime|shift|change|p\b)[a-z]){_DELTA}u(?:{_PRIME}|\b)|\bu'? (?:shift|change)",  # not French
    "dv": rf"{_DELTA}v{_PRIME}|{_DELTA}v\b(?! ?f\b| ?[(\[] ?m?v)|\bv' (?:shift|change)",
    "Δx or Δy": rf"{_DELTA}c?[xy]\b",
    "color temperature": "",
    "forward voltage": r"[(\[]m?v[)\]]",
    "color rendering": "",
    "wavelength": "",
    "efficacy": r"luminous effic\w+|lm ?/ ?w",
    "electrical power": "",
    "u": rf"\bu{_PRIME}|^(?:cie ?)?u$",
    "v": rf"\bv{_PRIME}|^(?:cie ?)?v$",
    "x": r"\b(?:cc|c|cie ?(?:1931 )?|chromaticity |coordinate |chrom )x\b|^x$|\bx coord\w*|\(x\)",
    "y": r"\b(?:cc|c|cie ?(?:1931 )?|chromaticity |coordinate |chrom )y\b|^y$|\by coord\w*|\(y\)",
    "shift": r"(?:chromaticity|colou?r)(?: point)? ?(?:shift|maintenance|change|stability|drift|difference)\w*",
    FLUX: r"\blm\b(?![ -]?[78]\d)|^(?:rel\w* |norm\w* )?(?:output|light|lop)\b",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in _QUANTITIES.items() if pattern}
#: The concepts of the vocabulary that name a quantity in words.
_CONCEPTS = {
    "color temperature": ("color_temperature",),
    "forward voltage": ("voltage",),
    "color rendering": ("color_rendering",),
    "wavelength": ("wavelength",),
    "efficacy": ("efficacy",),
    "electrical power": ("power",),
    "shift": ("color_shift",),
    FLUX: ("flux", "maintenance"),
}
_NOT_ELECTRICAL = re.compile(r"(?:radiant|optical|radiometric|mid|high)[ -]power|power led")
#: A value right after a quantity's name, as in "CCT: 3000", "CCT 3000 K" and "CRI 80".
_STATED_VALUE = re.compile(r"\s*(?:[(\[][^()\[\]]*[)\]])?\s*(?:[:=>≥]\s*\d|[\d.,]+\s*(?:[kvw]|nm|lm)\b|\d\d\b(?! ?°))")

#: A number, perhaps after "t =", and the word that follows it.
_NUMBER_OF_TIME = re.compile(r"(?<![a-z0-9.,'-])(?:t ?= ?|[th])?(\d(?:[\d.,']|(?<=\d) (?=\d{3}))*) ?-?([^\W\d]*)")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,6}(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?")  # but not 1.000
#: A closing mark such as "*", "^1", "(Note 2)" or " a)".
_FOOTNOTE = re.compile(r"(?<=\w) ?(?:[*†‡※#]+\d?|\^\d\)?|[(\[](?:[^\W\d]{0,8} ?[1-9]|[a-e])[)\]]| [1-9a-e]\))$")
#: "Time (x1000 h)" and "Zeit in 1000 Std." head a column of times, and are no time themselves.
_IN_THOUSANDS = re.compile(
    r"[^\W\d],? ?[(\[][x×*]? ?(?:1[,. ]?000|'?000s|(?<=[x×*])100)\D*[)\]]| (?:in|en|x) ?1[,. ]?000\D*$"
)
_UNIT_FIRST = re.compile(r"([^\W\d]{3,}) (\d{1,4})")  # as in "Week 6"
_A_VALUE = re.compile(r"\d\d|\d ?(?:[cfk]|m?a|h)\b")  # as in "85 °C", but not in "Temp 1"
_BESIDE_HOURS = {"at", "after", "t", "in", "value", "nach", "apres", "后", "後"}
_NOT_A_SETTING = re.compile(r"\b(?:alpha|α|l[789]0|r ?2)\b")
_AROUND_THE_CASE = ("ambient", "chamber", "room", "heat_sink")
_LONGEST_LABEL = 300
_LONGEST_TIME_HEADER = 50


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = MARKUP.sub("", text[:_LONGEST_LABEL])
    text = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).replace("_", " ").strip())
    return re.sub(r"\bn\.?°", "no ", text) if "°" in text else text


def _mentions(name: str, text: str) -> list[re.Match[str]]:
    found = list(_PATTERNS[name].finditer(text)) if name in _PATTERNS else []
    found += [match for concept in _CONCEPTS.get(name, ()) for match in find_words(text, concept)]
    if name == "electrical power" and found:
        others = [range(*match.span()) for match in _NOT_ELECTRICAL.finditer(text)]
        return [match for match in found if not any(match.start() in other for other in others)]
    return found


@lru_cache(maxsize=4096)
def _find(label: str) -> tuple[tuple[str, ...], str]:
    """The quantities named, in reading order, and the text without their names."""
    text, found = _plain(label), []
    if not any(map(str.isalpha, text)):
        return (), text
    if says(text, "loss") and is_only(text, "loss", "relative"):
        return (FLUX,), ""
    for name in _QUANTITIES:
        matches = _mentions(name, text)
        for match in matches:
            if name in (*USED, "shift") or not _STATED_VALUE.match(text, match.end()):  # "CCT: 3000 K" heads no table
                found.append((match.start(), name, match[0]))
        for match in matches:
            text = text[: match.start()] + " " * len(match[0]) + text[match.end() :]
    names = {name for _, name, _ in found}
    if names - {FLUX}:  # "Voltage maintenance" is not flux
        found = [item for item in found if not is_only(item[2], "maintenance")]
    if names & set(SHIFTS):  # in "Color shift (Δu′)" the symbol is the more exact
        found = [item for item in found if item[1] != "shift"]
    return tuple(dict.fromkeys("duv" if name == "shift" else name for _, name, _ in sorted(found))), text


def has_letters(cell: Cell) -> TypeGuard[str]:
    """Whether the cell is text, and more than a number. Most cells are numbers, which this keeps out of the caches."""
    return isinstance(cell, str) and bool(cell.strip("0123456789.,-% "))


def quantities(label: Cell) -> tuple[str, ...]:
    """The quantities that the text names, in reading order: members of `USED`, or words such as "forward voltage"."""
    return _find(label)[0] if has_letters(label) else ()


def role(label: Cell) -> str:
    """What the header says that its column holds, or "" if it does not say.

    The kinds are "value" for a measured quantity, "hours", "unit", "board", "group", "units", "failures", "case_c",
    "ambient_c" for any temperature around the case, "current_ma", and "other" for what is known and of no use here.
    """
    return _role(label) if has_letters(label) else ""


@lru_cache(maxsize=4096)
def _role(label: str) -> str:
    if not any(map(str.isalpha, label.replace("#", "n"))):
        return ""
    text = _plain(label)
    if quantities(label) and not re.search(r"\b(?:drive|forward) current", text):
        return "value"
    words = plain_words(text)
    numbered = bool(re.search(r"\d", words))
    is_value = bool(_A_VALUE.search(re.sub(r"(?<=\d) ?[(\[]", " of ", text).replace("°", "")))
    if says(text, "case") and not is_value and not says(text, "time"):
        return "case_c"
    if text == "n." or _names_units(re.split(r"[\\/(]", text)[0]):  # as in "Sample \ Hours"
        return "unit"
    if not numbered and (kind := _counting_role(text, words)):
        return kind
    if not is_value and _is_around_the_case(text):
        return "ambient_c"
    if says(text, "junction", "date", "humidity", "remark") or _NOT_A_SETTING.search(words):
        return "other"
    if not is_value and (_names_temperature(text) or words == "c"):
        return "case_c"
    if not is_value and (says(text, "current") or words in ("i", "i a")):
        return "current_ma"
    is_a_time = numbered and hours_in(label) and not _IN_THOUSANDS.search(text)  # as "Time 1000 h" is
    return "hours" if _names_time(text, words) and not is_a_time else ""


def heads_times(cell: Cell) -> bool:
    """Whether the cell is the header of a column of times, and not a sentence about them."""
    return has_letters(cell) and len(cell) < _LONGEST_TIME_HEADER and _role(cell) == "hours"


def _names_units(text: str) -> bool:
    return says(text, "specimen", "identifier") and is_only(text, "specimen", "identifier", "testing", "linking")


def _counting_role(text: str, words: str) -> str:
    """The role of a column that counts units or sorts them."""
    if says(text, "failure"):
        return "failures"
    rest = without(BRACKETS.sub("", text), "specimens", "testing", "linking")
    if words == "n" or (says(text, "specimens") and (not rest or is_only(rest.split()[0], "how_many"))):
        return "units"
    if says(text, "count") and is_only(BRACKETS.sub("", text), "count", "specimen", "specimens", "testing", "linking"):
        return "units"
    if says(text, "board", "lot") and not _names_temperature(text):
        return "board"
    sorts = says(text, "group", "product", "testing") or words.split()[:1] == ["set"]
    rest = without(text, "group", "product", "testing", "identifier", "specimen", "linking") if sorts else words
    return "group" if sorts and rest in ("", "set") else ""


def _names_temperature(text: str) -> bool:
    return says(text, "temperature") or bool(re.search(r"° ?[cf]\b|^t\w* ?[(\[][cf][)\]]", text))


def _is_around_the_case(text: str) -> bool:
    if says(text, "humidity") or not says(text, *_AROUND_THE_CASE):
        return False
    return says(text, "ambient", "chamber") or _names_temperature(text) or bool(unit_in(text, "temperature"))


def _names_time(text: str, words: str) -> bool:
    if words[:1].isdigit():
        return False
    if words == "t" or says(text, "time"):
        return True
    unit = unit_in(text, "time")
    spelled_out = any(
        unit_named(word, "time") and (len(word) > 3 or word == "day" or not word.isascii()) for word in words.split()
    )
    spelled_out |= not words[-1:].isascii()  # as at the end of "经过天数"
    return unit in ("h", "kh") or (unit in ("days", "weeks") and (spelled_out or words.startswith("t ")))


@lru_cache(maxsize=16384)
def hours_in(cell: Cell) -> tuple[float, bool] | None:
    """The time in a header such as 1000, "1,000 hrs", "6k" or "0hr(Initial)", and whether it is marked as a time."""
    if not isinstance(cell, str):
        return (cell, False) if 0 <= cell < 1e7 else None
    if len(cell) > 60:
        return None
    if _PLAIN_NUMBER.fullmatch(cell):  # as most cells are
        return float(cell), False
    if re.fullmatch(r"[\d.,]+[eE][-+]?\d+", cell) and (number_h := to_number(cell)) is not None:
        return hours_in(number_h)
    text = _FOOTNOTE.sub("", _find(cell)[1] if not cell[:1].isdigit() or " " in cell or "_" in cell else _plain(cell))
    if (counted := _UNIT_FIRST.fullmatch(text)) and unit_named(counted[1], "time") in ("days", "weeks"):
        text = f"{counted[2]} {counted[1]}"
    matches = list(_NUMBER_OF_TIME.finditer(text))
    if len(matches) != 1:
        return (0.0, True) if not matches and says(text, "initial") and _says_no_more(text) else None
    return _time_at(matches[0], text)


def _time_at(match: re.Match[str], text: str) -> tuple[float, bool] | None:
    """`hours_in` for a text with one number, which `match` has found."""
    number, word = match[1].rstrip(".,"), match[2]
    unit = "kh" if word == "k" else unit_named(word.removesuffix("后").removesuffix("後"), "time")
    is_name = word == "d" and " " not in match[0]  # such as "3D"
    if is_name or unit not in ("h", "kh", "days", "weeks"):
        unit = None
    if not _says_no_more(f"{text[: match.start()]} {'' if unit else word} {text[match.end() :]}"):
        return None
    mark, other = (",", ".") if "," in number else (".", ",")
    value = to_number(number, mark if unit == "kh" else other)  # 1,000 and 1.000 are both a thousand hours
    if value is None or value >= 1e7:
        return None
    in_hours = any(unit_named(each, "time") == "h" for each in text[match.end() :].split())
    if word == "k" and not in_hours and not re.fullmatch(r"(?:0|[1-9]\d?)(?:[.,]\d)?", number):  # 3000K is a color
        return None
    return value * HOURS_PER[unit or "h"], bool(unit) or bool(re.match(r"h(?:ou)?rs?\b|t ?=?\d", text))


def _says_no_more(text: str) -> bool:
    """Whether the words beside a time only say that it is one."""
    if not re.search(r"\w", text):
        return True
    words = without(BRACKETS.sub("", text).replace("%", ""), "initial", "time", "relative").split()
    return all(word in _BESIDE_HOURS or word == "#" or unit_named(word, "time") in ("h", "kh") for word in words)


def is_initial(label: str) -> bool:
    """Whether the label says that its column was read at 0 h."""
    return says(label, "initial") or bool(re.search(r"(?<![\d.,])0 ?h|t ?= ?0\b", _plain(label)))


def unit_in_heading(heading: str) -> str:
    """The 3 of a heading such as "Sample 3" or "LED No. 3", else ""."""
    match = re.fullmatch(r"(\D+?)[ .:#]*(?:(?<=[ .:#])([\w-]*\d[\w-]*)|(\d+)):?", heading[:60])
    return (match[2] or match[3]) if match and says(match[1], "specimen") and _names_units(match[1]) else ""


@lru_cache(maxsize=4096)
def statistic(label: Cell) -> str:
    """ "mean" for a row or column of averages, "other" for medians, deviations and the like, else ""."""
    text = _plain(as_text(label))
    return "other" if says(text, "statistic") or plain_words(text) == "n" else "mean" if says(text, "mean") else ""


def product_line(row: Sequence[Cell]) -> tuple[str, str] | None:
    """The key and the name in a line such as "Manufacturer: Acme"."""
    cells = [as_text(cell) for cell in row if cell != ""]
    parts = cells[0].split(":", 1) if len(cells) == 1 else cells
    if len(parts) != 2 or not parts[1].strip() or role(parts[1]) == "value":
        return None
    is_product = says(parts[0], "product") and is_only(parts[0], "product", "identifier", "specimen")
    return (plain_words(parts[0]), parts[1].strip()[:60]) if is_product else None
