"""The test condition as headings, key-value lines and sheet names state it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from dst.readers.lm80.labels import role
from dst.readers.quantities import Cell, as_text, is_only, plain_words, says, to_celsius, to_number, unit_in

Row = Sequence[Cell]


@dataclass(frozen=True)
class Facts:
    """What is known of a test condition; None where nothing is."""

    case_c: float | None = None
    current_ma: float | None = None
    units: int | None = None
    failures: int | None = None
    group: str | None = None  #: the report's own name for the condition, such as the 2 of "Data Set 2"
    name: str | None = None  #: of the product, where the file holds several

    def over(self, older: "Facts") -> "Facts":
        """These facts, with the gaps filled from `older`."""
        known = {kind: value for kind, value in vars(self).items() if value is not None}
        return Facts(**vars(older) | known) if known else older

    @property
    def names_condition(self) -> bool:
        return (self.case_c, self.current_ma, self.group) != (None, None, None)


class _Mention(NamedTuple):
    kind: str
    value: float | str
    rank: int  #: 2 for the nominal value, 1 for a measured one, 0 for one to use only for want of another
    column: int
    label: str = ""  #: the words before it


CASE_RANGE_C = (-60.0, 250.0)
CURRENT_RANGE_MA = (0.01, 100_000.0)
MAX_UNITS = 100_000
SAME_LEVEL_C = 5.0  #: a measured temperature this near a nominal one is the same test

_NUMBER = re.compile(
    r"(?:(?<![a-z0-9.,])|(?<=[^\d ],)|(?<=\bt)|(?<=\bt[sc])|(?<=\bif))((?:(?<![\w°])-)?\d+(?:[.,]\d+| \d{3}(?= ?ma\b))?)(?!\d)"
    r" ?(?:(°(?: ?[cf])?|deg(?:rees?)?\.? ?[cf](?:elsius)?|oc|celsius|ma|amps?|[cak]|pcs|"
    r"(?:units|samples|leds|duts|pieces|lamps|devices|failures?)(?! ?[:=]| (?:tested|observed|failed)\b ?:? ?\d))"
    r"(?![a-z0-9])|(?![a-z%]|[.,]\d| (?:%|h|hrs?|hours|v|w|lm)\b))"
)
_TOLERANCE = re.compile(r"(?:±|\+/?-) ?\d+(?:[.,]\d+)?")
_SLASHED = re.compile(
    r"((?:temp\w*\.? )?[^\W\d]+(?:-? ?/ ?(?:temp\w*\.? )?[^\W\d]+)+)((?: temp\w*\.?)?(?: ?[(\[][^()\[\]]{1,8}[)\]])?)"
    r"[ :=]+(\d[\d.]*(?: ?(?:°?c|ma))?(?: ?/ ?\d[\d.]*(?: ?(?:°?c|ma))?)+)"
)
_LIGHT_MEASURED = re.compile(r"photometr|sphere|\bt ?q\b")
_NOT_TESTED = re.compile(
    r"\bmax|\bmin\b|minimum|\brated|storage|in.?situ|interpolat|toleran|uncertain|[<>≤≥] ?=? ?$|density|"
    r"reflow|soldered|\bbak(?:ed?|ing)\b|precondition|\bstored"
)
_SENTENCE = re.compile(r"\b(?:is|are|was|were|be|been)\b")
_OF_THE_TEST = re.compile(r"\b(?:aged|age?ing|operat|test|stress|driv|r[ua]n\b|held|maintained)")
_PER_DIE = r"(?:\b(?:per|each)\b|/) ?(?:led )?(?:die|chip|string|emitter)"
_LETTERED = re.compile(r"\b(?i:data ?set|condition):? ([A-H]|[IVX]{1,4})(?![\w=]| =)")
_NOT_CASE_AFTER = re.compile(
    r" ?\(?(?:(?:ambient|air|junction)\b(?! ?(?:temp\w*)? ?[:=(\[\d])|t ?(?:j|a|air|amb)(?:[),;/]|$))"
)
_MEASURED = re.compile(r"actual|measured|average|\bavg|\bmean")
_FOR_MEASURING = re.compile(
    r"measur(?:ement|ing) (?:\w+ )?(?:current|temp)|measured at|photometr|pulse|binning|nominal current|typical"
)
_END = r"(?: ?[(\[][^()\[\]]{0,12}[)\]]){0,2}[ :=,]*$"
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
_SETTINGS = ("case_c", "current_ma")
_CONTENTS = re.compile(r"(?:\. ?){5}")
_LONGEST_ROW = 4_000
_LONGEST_LIST = 8  #: settings for each condition
_LONGEST_KEY = 5  #: words before a value; more make a sentence
_RIVAL_ROWS = 20
LEAD_ROWS = 80  #: above a table, in which to look for its condition


def celsius(value: float, unit: str) -> float:
    """A temperature in °C, given the text that names its unit."""
    named = unit_in(unit.rstrip(" :=,"), "temperature")
    return round(to_celsius(value, named), 2) if named in ("°F", "K") else value


def _is_case(label: str) -> bool:
    return says(label, "case") or "board temp" in label


def _is_elsewhere(label: str) -> bool:
    """Whether the words before a temperature put it somewhere other than the case."""
    key = " ".join(label.split()[-3:])
    elsewhere = says(label, "ambient", "junction", "color_temperature") or says(key, "room", "heat_sink")
    return elsewhere or bool(_LIGHT_MEASURED.search(label))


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
    if unit == "ma" or (labeled == "current_ma" and not unit and unit_in(label.rstrip(" :="), "current") != "A"):
        if not unit and not unit_in(label, "current") and value < 5:
            return "current_ma", round(value * 1000, 6)
        return "current_ma", to_number(number, "." if "," in number else ",") or value
    if unit in ("a", "amp", "amps") or (labeled == "current_ma" and not unit):
        sure = labeled == "current_ma" or not number.isdigit() or beside_temperature
        return ("current_ma", round(value * 1000, 6)) if sure else None
    if unit.startswith(("°", "deg", "o", "cel")) or (unit == "c" and (value >= 20 or labeled == "case_c")):
        return "case_c", celsius(value, unit)
    if labeled == "case_c" and unit in ("", "k"):
        return "case_c", celsius(value, unit or label)
    if unit in ("c", "k") or not number.isdigit():
        return None
    if unit:
        return "failures" if unit.startswith("fail") else "units", value
    return (labeled, number if labeled == "group" else value) if labeled else None


def _is_foreign_aside(label: str) -> bool:
    """Whether a short key in another language marks a rating, or a setting of the photometry. English has sentences."""
    key = label.strip(" :=,;")
    if len(key.split()) > _LONGEST_KEY or re.search(r"measur|photom|sphere|pulse|binning|limit|rise|rating", key):
        return False
    return (
        says(key, "photometry", "rating") and not says(key, "aging", "case") and role(key) in ("case_c", "current_ma")
    )


def _is_of_another_use(label: str, kind: str) -> bool:
    """Whether a short key gives the value to the photometry, to the data sheet or to the product in use."""
    if len(label.split()) > _LONGEST_KEY or (says(label, "aging", "testing") and not says(label, "in_situ")):
        return False
    if kind == "current_ma" and re.search("nominal|标称", label):
        return True
    return says(label, "in_situ") or (says(label, "photometry") and not _is_case(label))


def _rank(kind: str, value: float | str, label: str, after: str) -> int | None:
    """How far to trust a value, given the words before and after it; None if it is not the test's."""
    if isinstance(value, str):
        return 2
    if kind in ("units", "failures"):
        rank = 0 if kind == "units" and "measured" in label else 2  # those that were left at the end
        return rank if (kind == "units") <= value <= MAX_UNITS else None
    if _NOT_TESTED.search(label) or _FOR_MEASURING.search(label) or _is_foreign_aside(label):
        return None
    aside = _SENTENCE.search(label) and not _OF_THE_TEST.search(label) and not _is_case(label)
    unsure = says(label, "aging_or_photometry") or (kind == "case_c" and says(label, "chamber"))
    aside = aside or (unsure and not _is_case(label) and not says(label, "aging")) or _is_of_another_use(label, kind)
    if kind == "current_ma":
        if not CURRENT_RANGE_MA[0] <= value <= CURRENT_RANGE_MA[1] or re.match(r" ?/ ?[mc]m", after):
            return None
        if aside or re.search(_PER_DIE, label) or re.match(f" ?{_PER_DIE}", after):
            return 0
        return 1 if _MEASURED.search(label) else 2
    if not CASE_RANGE_C[0] <= value <= CASE_RANGE_C[1] or (abs(value) <= 5 and not _is_case(label)):
        return None
    if (_is_elsewhere(label) and not _is_case(label)) or _NOT_CASE_AFTER.match(after):
        return None
    if 23 <= value <= 27 and not _is_case(label):  # the room in which the light is measured
        return 0 if len(label.split()) <= _LONGEST_KEY else None
    return 0 if aside else 1 if _MEASURED.search(label) else 2


@lru_cache(maxsize=1024)
def _mentions(row: tuple[Cell, ...]) -> tuple[_Mention, ...]:
    cells = [(at, re.sub(r"</?su[bp]>", "", as_text(cell)).lower().replace("_", " ")) for at, cell in enumerate(row)]
    cells = _unslashed([(at, text.replace("ма", "ma").replace("°с", "°c")) for at, text in cells if text])
    text = " ".join(text for _, text in cells)[:_LONGEST_ROW]
    if _CONTENTS.search(text):
        return ()
    text = _TOLERANCE.sub(lambda match: " " * len(match[0]), text)
    ends = list(accumulate(len(text) + 1 for _, text in cells))
    found: list[_Mention] = []
    label, last_end, cell = "", 0, 0
    opening = re.split(r"[\d:=]", text, maxsplit=1)[0]  # "Photometry: 25 °C, 65 mA" speaks for its whole line
    if role(opening) in (*_SETTINGS, "ambient_c") and not says(opening, "data_set"):
        opening = ""
    for match in _NUMBER.finditer(text):
        between, last_cell = text[last_end : match.start()], cell
        while ends[cell] <= match.start():
            cell += 1
        listed = not re.search(r"[^\W\d]", between.replace("and", "")) and (cell > last_cell or bool(between.strip()))
        label, last_end = label if listed else " ".join(between[-60:].split()), match.end()
        unit = match[2] or _unit_after_tolerance(text, match.end())
        labeled = _labeled(label, cell > last_cell or label.endswith((":", "=")))
        read = _kind_and_value(match[1], unit, label, labeled, any(mention.kind == "case_c" for mention in found))
        if read and (rank := _rank(*read, label, text[match.end() : match.end() + 60])) is not None:
            is_aside = read[0] in _SETTINGS and _is_of_another_use(opening, "") and not says(label, "aging", "testing")
            found.append(_Mention(*read, 0 if is_aside and not says(label, "case") else rank, cells[cell][0], label))
    found += [_Mention("group", name, 2, at) for at, _ in cells for name in _LETTERED.findall(as_text(row[at]))]
    return tuple(found)


def _unslashed(cells: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The cells, with "ta/ts | 80/85 °c" written out as "ta: 80 °c; ts: 85 °c"."""
    for at, (column, text) in enumerate(cells):
        pair = " ".join(text for _, text in cells[at : at + 2]) if "/" in text else ""
        match = _SLASHED.search(pair)
        if match and match.start() < len(text) and match[1].count("/") == match[3].count("/"):
            values = [value.strip() for value in match[3].split("/")]
            shared = values[-1].lstrip("0123456789.")
            values = [value + shared if value[-1].isdigit() else value for value in values]
            spelled = "; ".join(
                f"{key.strip(' -')}{match[2]}: {value}" for key, value in zip(match[1].split("/"), values, strict=True)
            )
            return [*cells[:at], (column, pair[: match.start()] + spelled + pair[match.end() :]), *cells[at + 2 :]]
    return cells


def _unit_after_tolerance(text: str, end: int) -> str:
    match = re.match(r" {2,}(°[cf]|ma)\b", text[end : end + 20])
    return match[1] if match else ""


def _paired(rows: Sequence[Row]) -> list[tuple[Cell, ...]]:
    """The rows, with each row of values that stands under a row of labels rewritten as label, value, label, value."""
    result: list[tuple[Cell, ...]] = []
    labels: Row = ()
    for row in rows:
        filled = [cell for cell in row if cell != ""]
        if len(filled) > 1 and not any(re.search(r"\d", as_text(cell)) for cell in filled):
            labels = row if any(role(cell) in ("case_c", "current_ma", "units") for cell in row) else ()
        elif labels and len(filled) > 1 and 2 * sum(as_text(cell)[0].isdigit() for cell in filled) >= len(filled):
            names = [cell for cell in labels if cell != ""]
            pairs = zip(names, filled, strict=True) if len(names) == len(filled) else zip(labels, row, strict=False)
            kind = "actual " if _MEASURED.match(as_text(filled[0]).lower()) else ""
            row = [f"{kind}{as_text(name)}: {as_text(value)};" for name, value in pairs]
        else:
            labels = ()
        result.append(tuple(row))
    return result


def stated(rows: Sequence[Row], columns: range | None = None) -> Facts:
    """The condition that the rows above a table state, the nearest row first.

    A row that names several temperatures or currents counts only where `columns` picks one of them: that in those
    columns or else, as under a merged cell, the nearest to their left. A list of conditions counts for nothing.
    """
    best: dict[str, _Mention] = {}
    last_values: dict[str, _Mention] = {}
    last_shape = ""
    for row in _paired(rows[-LEAD_ROWS:]):
        values = _one_of_each(_mentions(row), columns)
        shape = re.sub(r"[\d.,\s]+", "", "".join(map(as_text, row)))
        in_list = shape == last_shape and values.keys() == last_values.keys()
        in_list &= any(last_values[kind].value != values[kind].value for kind in values if in_list)
        for kind, mention in values.items():
            if in_list:
                best.pop(kind, None)
            elif kind not in best or _replaces(mention, best[kind]):
                best[kind] = mention
        last_shape, last_values = shape, values
    return _as_facts(best)


def rivals(rows: Sequence[Row], used: Facts) -> Iterator[tuple[str, float, str]]:
    """Each setting in `used` that a nearby line contradicts under other words: its kind, its value, and that line."""
    lines = [(row, _one_of_each(_mentions(row), None)) for row in _paired(rows[-_RIVAL_ROWS:])]
    for kind in _SETTINGS:
        given = [(row, own[kind]) for row, own in lines if kind in own and "group" not in own]
        if not given or (last := given[-1][1]).value != getattr(used, kind):
            continue
        for row, other in given[:-1]:
            is_alike = plain_words(other.label) == plain_words(last.label)
            if other.rank >= last.rank and not is_alike and not _is_near(last, other):
                yield kind, float(last.value), " ".join(as_text(cell) for cell in row if cell != "")


def listed(rows: Sequence[Row]) -> dict[str, Facts]:
    """The conditions that the rows give a name, as a report's table of its data sets does, by that name."""
    found = (_as_facts(_one_of_each(_mentions(row), None)) for row in (*_paired(rows), *_by_column(rows)))
    return {facts.group: facts for facts in found if facts.group and facts.case_c is not None}


def _by_column(rows: Sequence[Row]) -> Iterator[tuple[Cell, ...]]:
    """A list of conditions that has a column for each, rewritten with a row for each."""
    lines = [[as_text(cell) for cell in row if cell != ""] for row in rows]
    for at, names in enumerate(lines):
        if len(names) > 2 and role(names[0]) == "group":
            below = [line for line in lines[at : at + _LONGEST_LIST] if len(line) == len(names)]
            for column in range(1, len(names)):
                yield tuple(f"{line[0].rstrip(':')}: {line[column]};" for line in below)


def _as_facts(mentions: dict[str, _Mention]) -> Facts:
    known: dict[str, Any] = {
        kind: int(mention.value) if kind in ("units", "failures") else mention.value
        for kind, mention in mentions.items()
    }
    return Facts(**known)


def _replaces(new: _Mention, old: _Mention) -> bool:
    if new.kind == "case_c" and _is_case(old.label) and says(new.label, "temperature") and not _is_case(new.label):
        return new.rank >= min(1, old.rank) and not _is_near(new, old)  # a plate or an oven is close to the case
    return not _is_near(new, old) if (new.rank, old.rank) == (1, 2) else new.rank >= old.rank


def _is_near(new: _Mention, old: _Mention) -> bool:
    near = SAME_LEVEL_C if new.kind == "case_c" else 0.05 * float(old.value)
    return abs(float(new.value) - float(old.value)) <= near


def _one_of_each(mentions: Sequence[_Mention], columns: range | None) -> dict[str, _Mention]:
    chosen = {}
    for kind in dict.fromkeys(mention.kind for mention in mentions):
        top = max(mention.rank for mention in mentions if mention.kind == kind)
        rivals = [mention for mention in mentions if mention.kind == kind and mention.rank == top]
        if columns is not None and len({mention.column for mention in rivals}) > 1:
            left = [mention for mention in rivals if mention.column < columns.start]
            rivals = [mention for mention in rivals if mention.column in columns] or left[-1:]
        if len({mention.value for mention in rivals}) == 1:
            chosen[kind] = rivals[0]
    return chosen


def carried(new: Facts, old: Facts) -> Facts:
    """The condition of a table whose own headings state `new`, after a table of condition `old`."""
    if new.case_c is not None and old.case_c is not None and abs(new.case_c - old.case_c) <= SAME_LEVEL_C / 2:
        new = replace(new, case_c=old.case_c if new.group in (None, old.group) else new.case_c)
    if any(getattr(new, kind) not in (None, getattr(old, kind)) for kind in ("case_c", "current_ma", "group")):
        old = replace(old, failures=None, group=None, name=None)
        if new.case_c is None and new.current_ma is None:  # "Data Set 3" alone says nothing of its condition
            old = replace(old, case_c=None, current_ma=None)
    return new.over(old)
