"""Units of time, temperature and current: how headers and cells name them, and what they come to."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from dst.models.acceleration import ZERO_C_K
from dst.readers.quantities.cells import Cell, clean, split_unit, to_number
from dst.readers.quantities.headers import BRACKETS
from dst.readers.quantities.vocabulary import UNSPACED, plain_words, says

#: The hours on the clock in each unit of time. Whether a product ran for all of them is the reader's to ask.
HOURS_PER = {"h": 1.0, "kh": 1e3, "s": 1 / 3600, "min": 1 / 60, "days": 24.0, "weeks": 168.0, "months": 730.0, "years": 8760.0}  # fmt: skip
MILLIAMPERES_PER = {"mA": 1.0, "A": 1e3}
TEMPERATURE_UNITS = ("°C", "°F", "K")

_ALSO_A_WORD = {"時間", plain_words("시간")}  # "hours", and also "time" in any unit
_POWER_OF_TEN = re.compile(r"(?:10(\^?-\^?)|\b1?e(-)0?|10\^)([1-6])(?!\d)")
_PLURAL = re.compile(r"([^\W\d_]{2,}) ?\([sS]\)")  # "Hour(s)" is not in seconds
#: Round numbers that say something else: "every 1000 h", "1000 h intervals" and "100 %".
_NO_MULTIPLIER = re.compile(
    r"(?:\b(?:every|each|per|alle|toutes les|cada|ogni) |每隔?)1[,. ]?0+ ?(?=h|std|ore|小)"
    r"|(?<![x×*\d])(?<![x×*] )1[,. ]?0+(?= ?%| ?h\w*[ -](?:interval|step))"
)
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
#: A factor after "x", "unit:", "in" or an opening bracket, as in "(x1000)", "unit: 0.0001" and "in 1000 h".
_TIMES = re.compile(
    r"(?:(?<![a-z])[x×*]|\b(?:units?|einheit|unité|unidad|unità)(?: of|:| ?=)?|\bin|[单單単]位:?|:(?= ?0[.,]0)|\() ?(0[.,]0*1|1[,. ]?0{3}|10{2,6})(?![\d.,])"
)
_ONE_OVER = re.compile(r"(?<![\d.,/])1/(10{3,4})(?![\d.,/]| ?h)")
_THOUSANDS = re.compile(r"(?<![\d,.])(?<!at )(?<!after )1[,. ]?000s? ?h")


@cache
def spellings(kind: str) -> dict[str, str]:
    """Each way to write a unit of "time", "temperature" or "current", as `plain_words` gives it, with that unit."""
    return {plain_words(word): unit for unit, words in _units()[kind].items() for word in words}


@cache
def _units() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads(Path(__file__).with_name("units.toml").read_text(encoding="utf-8"))


def unit_named(text: Cell, kind: str) -> str | None:
    """The unit that `text` spells and nothing more, as a cell in a column of units does.

    >>> unit_named("Tage", "time"), unit_named("°F", "temperature")
    ('days', '°F')
    """
    return spellings(kind).get(plain_words(text)) if isinstance(text, str) else None


@lru_cache(maxsize=4096)
def unit_in(header: Cell, kind: str) -> str | None:
    """The unit of "time", "temperature" or "current" that a header names, in brackets or else among its words.

    >>> unit_in("Laufzeit [Std.]", "time"), unit_in("temp_k", "temperature"), unit_in("Time to F or S", "time")
    ('h', 'K', None)
    """
    if not isinstance(header, str):
        return None
    known = spellings(kind)
    header = _PLURAL.sub(lambda match: match[1] if unit_named(match[1], "time") else match[0], clean(header))
    for part in BRACKETS.findall(header):
        words = re.sub(r"^x? ?(?:[1 ]*000s\b|[\d ]+)", "", plain_words(part)).split()
        if unit := known.get(" ".join(words)) or (known.get(words[-1]) if words else None):
            return unit
    words = plain_words(BRACKETS.sub(" ", header)).split()
    for at, word in enumerate(words):
        is_last = at == len(words) - 1 and words[at - 1] != "or"
        if unit := known.get(" ".join(words[at : at + 2])) if at + 1 < len(words) else None:
            return unit
        if word in known and word not in _ALSO_A_WORD and (len(word) > 1 or word == "h" or is_last):
            return known[word]
    endings = _compound_endings(kind)
    if not words or not words[-1].endswith(endings):
        return None
    return next(known[ending] for ending in endings if words[-1].endswith(ending))


@cache
def _compound_endings(kind: str) -> tuple[str, ...]:
    """The spellings that are long enough to be known at the end of a word, as in "Betriebsstunden" and "使用天数"."""
    words = (word for word in spellings(kind) if word not in _ALSO_A_WORD)
    return tuple(word for word in words if len(word) >= (2 if UNSPACED.search(word) else 5))


def multiplier(header: str) -> float:
    """The power of ten that a header says its numbers are in; else 1.

    >>> multiplier("Time (x1000 h)"), multiplier("Δu′v′ (unit: 0.0001)"), multiplier("Δu′v′ (×10⁻³)")
    (1000.0, 0.0001, 0.001)
    """
    text = _NO_MULTIPLIER.sub(" ", clean(header).lower().replace("_", " ").replace("−", "-"))
    if power := _POWER_OF_TEN.search(text):
        return 10.0 ** (-int(power[3]) if power[1] or power[2] else int(power[3]))
    if times := _TIMES.search(text):
        return float(times[1].replace(",", ".") if times[1].startswith("0") else re.sub(r"\D", "", times[1]))
    if part := _ONE_OVER.search(text):
        return 1 / int(part[1])
    if "‰" in text or says(text, "thousandths"):
        return 0.001
    is_kilo = "(k)" in text and (says(text, "time") or "hour" in text)
    return 1000.0 if is_kilo or _THOUSANDS.search(text) or says(text, "thousands") else 1.0


def hours_per(header: str) -> float | None:
    """The hours in one of a column's numbers; None if its header names neither a unit of time nor a multiplier.

    >>> hours_per("Time (x1000 h)"), hours_per("Durée (jours)"), hours_per("Age")
    (1000.0, 24.0, None)
    """
    unit, times = unit_in(header, "time"), multiplier(header)
    return None if unit is None and times == 1 else HOURS_PER[unit or "h"] * times


def duration_h(cell: Cell, decimal: str = ".") -> float | None:
    """The hours in a cell that carries its own unit of time, or is written as hours and minutes; else None.

    >>> duration_h("1000 Std"), duration_h("3 Tage"), duration_h("500:30"), duration_h("500")
    (1000.0, 72.0, 500.5, None)
    """
    if isinstance(cell, str) and (clock := _CLOCK.fullmatch(cell)):
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    number, spelled = split_unit(cell)
    value, unit = to_number(number, decimal), unit_named(spelled, "time")
    return None if value is None or unit is None else value * HOURS_PER[unit]


def unit_pattern(kind: str, *units: str) -> str:
    """A regular expression for the spellings of these units, as they are written in lower case, the longest first.

    >>> bool(re.fullmatch(unit_pattern("time", "h"), "stunden"))
    True
    """
    words = sorted((word for unit in units for word in _units()[kind][unit]), key=len, reverse=True)
    return f"(?:{'|'.join(map(re.escape, words))})"


def to_celsius(value: float, unit: str | None) -> float:
    """A temperature in °C, from one in "°C", "°F" or "K". `value` may be an array.

    >>> to_celsius(185, "°F")
    85.0
    """
    if unit == "°F":
        return (value - 32) / 1.8
    return value - ZERO_C_K if unit == "K" else value
