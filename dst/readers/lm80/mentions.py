"""The temperatures, currents and counts in one line of text, each ranked by how surely it is the test's own."""

import re
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from dst.measurements.lm80 import is_possible
from dst.readers.lm80.labels import role
from dst.readers.lm80.paired_keys import written_out
from dst.readers.quantities import Cell, as_text, is_only, says, to_celsius, to_number, unit_in
from dst.readers.quantities.vocabulary import MARKUP

STRESSES = ("case_c", "current_ma")
#: The ranks: a value to use only for want of another, a measured one, and the one that was set.
FALLBACK, MEASURED, NOMINAL = range(3)


class Mention(NamedTuple):
    """A value that a line gives."""

    kind: str  #: a field of `Facts`
    value: float | str
    rank: int
    column: int
    label: str = ""  #: the words before it


_NUMBER = re.compile(
    r"""
    (?: (?<![a-z0-9.,]) | (?<=[^\d ],) | (?<=\bt) | (?<=\bt[sc]) | (?<=\bif) )    # on its own, or as in Ts85
    ( (?:(?<![\w°])-)? \d+ (?:[.,]\d+ | [ ]\d{3}(?=[ ]?ma\b))? ) (?!\d) [ ]?
    (?:
        ( °(?:[ ]?[cf])? | deg(?:rees?)?\.?[ ]?[cf](?:elsius)? | oc | celsius | [mμu]a | amps? | [cak] | pcs
        | (?:units|samples|leds|duts|pieces|lamps|devices|failures?)
          (?![ ]?[:=] | [ ](?:tested|observed|failed)\b[ ]?:?[ ]?\d)              # unless that word is the next key
        ) (?![a-z0-9])
      | (?![a-z%] | [.,]\d | [ ](?:%|h|hrs?|hours|v|w|lm)\b)                      # or no unit, and no other quantity's
    )
    """,
    re.VERBOSE,
)
_TOLERANCE = re.compile(r"(?:±|\+/?-) ?\d+(?:[.,]\d+)?")
_LIGHT_MEASURED = re.compile(r"sphere|\bt ?q\b")
_NOT_TESTED = re.compile(
    r"\bmax|\bmin\b|minimum|\brated|storage|in.?situ|interpolat|toleran|uncertain|[<>≤≥] ?=? ?$|density|"
    r"reflow|soldered|\bbak(?:ed?|ing)\b|precondition|\bstored"
)
_FOR_MEASURING = re.compile(
    r"measur(?:ement|ing) (?:\w+ )?(?:current|temp)|measured at|photometr|pulse|binning|nominal current|typical"
)
_SENTENCE = re.compile(r"\b(?:is|are|was|were|be|been)\b")
_OF_THE_TEST = re.compile(r"\b(?:aged|age?ing|operat|test|stress|driv|r[ua]n\b|held|maintained)")
_PER_DIE = r"(?:\b(?:per|each)\b|/) ?(?:led )?(?:die|chip|string|emitter)"
_LETTERED = re.compile(r"\b(?i:data ?set|condition):? ([A-H]|[IVX]{1,4})(?![\w=]| =)")  # "Data Set B"
#: "80 °C ambient" and "80 °C (Ta)", where those words do not open the next statement.
_NOT_CASE_AFTER = re.compile(
    r" ?\(?(?:(?:ambient|air|junction)\b(?! ?(?:temp\w*)? ?[:=(\[\d])|t ?(?:j|a|air|amb)(?:[),;/]|$))"
)
_LAST_WORD_AFTER = re.compile(r" ?\(?([^\W\d]+)(?:\)|$)")  # as in "84.2 °C measured)"
_END = r"(?: ?[(\[][^()\[\]]{0,12}[)\]]){0,2}[ :=,]*$"  # up to two brackets, then the end of the label
#: The last words of English sentences, which are too long to be looked up as a header is.
_LABELS = {
    "failures": r"\bfail(?:ures?|ed)(?: (?:observed|units|samples|leds|count))?",
    "units": r"(?:(?:number|no\.?|#) of (?:\w+ )?(?:units|samples|leds|duts|lamps|devices|packages)(?: tested| measured)?"
    r"(?: (?:per|at each|for each) [a-z ]{1,20})?|"
    r"sample (?:size|count|quantity)|\b(?:units|samples)(?: tested| on test)?|quantity|\bqty|\bn(?= ?=)|^n)",
    "case_c": r"(?:temp(?:eratur[ea]?)?\.?|\bt ?(?:s|c|sp|case)|\bcase)(?:,? (?:in )?°? ?[ckf])?",
    "current_ma": r"(?:current|\bi ?f|\bi(?= ?=))(?:,? (?:in )?m?a)?",
    "group": r"\b(?:data ?set|condition|test group|group)(?: no\.?| ?#)?",
}
_LABEL_PATTERNS = {kind: re.compile(label + _END) for kind, label in _LABELS.items()}
_CONTENTS = re.compile(r"(?:\. ?){5}")  # the dots in a table of contents
_LONGEST_ROW = 4_000
_LONGEST_KEY = 5  #: words before a value; more make a sentence
_LARGEST_AMPERES = 5  #: a current without a unit, below this, is in A
_ROOM_C = (23, 27)  #: in which the light is measured


def celsius(value: float, unit: str) -> float:
    """A temperature in °C, given the text that names its unit."""
    named = unit_in(unit.rstrip(" :=,"), "temperature")
    return round(to_celsius(value, named), 2) if named in ("°F", "K") else value


def is_case(label: str) -> bool:
    """Whether the words put a temperature at the LED's case."""
    return says(label, "case") or "board temp" in label


def is_measured(label: str) -> bool:
    """Whether the words say that a value was measured, rather than set."""
    return says(label, "actual", "mean")


@lru_cache(maxsize=1024)
def mentions_in(row: tuple[Cell, ...]) -> tuple[Mention, ...]:
    """The values in the row that could be part of the test's condition, from the left."""
    cells = written_out([(at, _plain(cell)) for at, cell in enumerate(row) if cell != ""])
    text = " ".join(text for _, text in cells)[:_LONGEST_ROW]
    if _CONTENTS.search(text):
        return ()
    text = _TOLERANCE.sub(lambda match: " " * len(match[0]), text)
    ends = list(accumulate(len(text) + 1 for _, text in cells))
    found: list[Mention] = []
    label, last_end, cell = "", 0, 0
    for match in _NUMBER.finditer(text):
        between, last_cell = text[last_end : match.start()], cell
        while ends[cell] <= match.start():
            cell += 1
        listed = not re.search(r"[^\W\d]", between.replace("and", "")) and (cell > last_cell or bool(between.strip()))
        label, last_end = label if listed else " ".join(between[-60:].split()), match.end()
        unit = match[2] or _unit_after_tolerance(text, match.end())
        labeled = _labeled(label, is_key=cell > last_cell or label.endswith((":", "=")))
        read = _kind_and_value(match[1], unit, label, labeled, any(mention.kind == "case_c" for mention in found))
        if read and (rank := _rank(*read, label, after=text[match.end() : match.end() + 60])) is not None:
            if read[0] in STRESSES and _opens_with_another_use(text) and not says(label, "aging", "testing", "case"):
                rank = FALLBACK
            found.append(Mention(kind=read[0], value=read[1], rank=rank, column=cells[cell][0], label=label))
    lettered = ((at, name) for at, _ in cells for name in _LETTERED.findall(as_text(row[at])))
    return (*found, *(Mention(kind="group", value=name, rank=NOMINAL, column=at) for at, name in lettered))


def _plain(cell: Cell) -> str:
    """In lower case, without markup, and with the Cyrillic look-alikes of "mA" and "°C" in Latin letters."""
    text = MARKUP.sub("", as_text(cell)).lower()
    return text.replace("_", " ").replace("ма", "ma").replace("°с", "°c")


def _unit_after_tolerance(text: str, end: int) -> str:
    match = re.match(r" {2,}(°[cf]|ma)\b", text[end : end + 20])
    return match[1] if match else ""


def _labeled(label: str, is_key: bool) -> str:
    """The kind of setting that the words just before a number name. `is_key`: they are a cell, or end in a colon."""
    if kind := next((kind for kind, pattern in _LABEL_PATTERNS.items() if pattern.search(label)), ""):
        return kind
    key = re.split(r"[;,] ", label.strip(" :=,;"))[-1]
    if not is_key or len(key.split()) > _LONGEST_KEY:
        return ""
    kind, bare = role(key), re.sub(r"[(\[].*", "", key)
    if kind == "case_c" and (says(key, "temperature") or is_only(bare, "case")):
        return kind
    if kind == "current_ma" and bare.strip() != "drive":  # which alone may be anything
        return kind
    return kind if kind == "units" or (kind == "failures" and is_only(bare, "failure", "count")) else ""


def _kind_and_value(
    number: str, unit: str, label: str, labeled: str, beside_temperature: bool
) -> tuple[str, float | str] | None:
    value = to_number(number, "," if "," in number else ".")
    if value is None:
        return None
    if unit in ("ma", "μa", "ua", "a", "amp", "amps") or (labeled == "current_ma" and not unit):
        if unit.startswith("a") and number.isdigit() and labeled != "current_ma" and not beside_temperature:
            return None  # such as "Figure 2 a"
        return "current_ma", _milliamperes(number, value, unit, label)
    if unit.startswith(("°", "deg", "o", "cel")) or (unit == "c" and (value >= 20 or labeled == "case_c")):
        return "case_c", celsius(value, unit)
    if labeled == "case_c" and unit in ("", "k"):
        return "case_c", celsius(value, unit or label)
    if unit in ("c", "k") or not number.isdigit():
        return None
    if unit:
        return "failures" if unit.startswith("fail") else "units", value
    return (labeled, number if labeled == "group" else value) if labeled else None


def _milliamperes(number: str, value: float, unit: str, label: str) -> float:
    """`value` takes the number's mark as a decimal mark, which 1,050 A needs and 1,050 mA does not."""
    whole = to_number(number, "." if "," in number else ",") or value
    if unit in ("μa", "ua"):
        return whole / 1000
    if unit:
        in_amperes = unit != "ma"
    else:
        is_small = not unit_in(label, "current") and value < _LARGEST_AMPERES
        in_amperes = is_small or unit_in(label.rstrip(" :="), "current") == "A"
    return round(value * 1000, 6) if in_amperes else whole


def _rank(kind: str, value: float | str, label: str, after: str) -> int | None:
    """How far to trust a value, given the words before and after it; None if it is not the test's."""
    if isinstance(value, str):
        return NOMINAL
    if not is_possible(kind, value):
        return None
    if kind not in STRESSES:
        return FALLBACK if kind == "units" and "measured" in label else NOMINAL  # those that were left at the end
    if _NOT_TESTED.search(label) or _FOR_MEASURING.search(label) or _is_foreign_aside(label):
        return None
    highest = _highest_case_rank(value, label, after) if kind == "case_c" else _highest_current_rank(label, after)
    if highest is None:
        return None
    if _is_aside(label, kind):
        return FALLBACK
    word_after = _LAST_WORD_AFTER.match(after)
    was_measured = is_measured(label) or (word_after and is_measured(word_after[1]))
    return min(highest, MEASURED if was_measured else NOMINAL)


def _highest_current_rank(label: str, after: str) -> int | None:
    if re.match(r" ?/ ?[mc]m", after):  # a current density
        return None
    return FALLBACK if re.search(_PER_DIE, label) or re.match(f" ?{_PER_DIE}", after) else NOMINAL


def _highest_case_rank(value: float, label: str, after: str) -> int | None:
    if _NOT_CASE_AFTER.match(after):
        return None
    if is_case(label):
        return NOMINAL
    if abs(value) <= 5 or _is_elsewhere(label):  # a few degrees are a tolerance
        return None
    if _ROOM_C[0] <= value <= _ROOM_C[1]:
        return FALLBACK if len(label.split()) <= _LONGEST_KEY else None
    return NOMINAL


def _is_elsewhere(label: str) -> bool:
    """Whether the words before a temperature put it somewhere other than the case."""
    key = " ".join(label.split()[-3:])
    elsewhere = says(label, "ambient", "junction", "color_temperature") or says(key, "room", "heat_sink")
    return elsewhere or bool(_LIGHT_MEASURED.search(label))


def _is_aside(label: str, kind: str) -> bool:
    """Whether the words leave it open that the value is not that of the aging."""
    if _is_of_another_use(label, kind):
        return True
    if is_case(label):
        return False
    is_prose = bool(_SENTENCE.search(label)) and not _OF_THE_TEST.search(label)
    is_unsure = says(label, "aging_or_photometry") or (kind == "case_c" and says(label, "chamber"))
    return is_prose or (is_unsure and not says(label, "aging"))


def _is_foreign_aside(label: str) -> bool:
    """Whether a short key in another language marks a rating, or a setting of the photometry. English has sentences."""
    key = label.strip(" :=,;")
    if len(key.split()) > _LONGEST_KEY or re.search(r"measur|photom|sphere|pulse|binning|limit|rise|rating", key):
        return False
    return says(key, "photometry", "rating") and not says(key, "aging", "case") and role(key) in STRESSES


def _is_of_another_use(label: str, kind: str = "") -> bool:
    """Whether a short key gives the value to the photometry, to the data sheet or to the product in use."""
    if len(label.split()) > _LONGEST_KEY or (says(label, "aging", "testing") and not says(label, "in_situ")):
        return False
    if kind == "current_ma" and re.search("nominal|标称", label):
        return True
    return says(label, "in_situ") or (says(label, "photometry") and not is_case(label))


def _opens_with_another_use(text: str) -> bool:
    """Whether the line's first words, as in "Photometry: 25 °C, 65 mA", put all its values aside."""
    opening = re.split(r"[\d:=]", text, maxsplit=1)[0]
    is_one_key = role(opening) in (*STRESSES, "ambient_c") and not says(opening, "data_set")
    return not is_one_key and _is_of_another_use(opening)
