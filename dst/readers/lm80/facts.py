"""The test condition as headings, key-value lines and sheet names state it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from dst.readers.lm80.labels import role
from dst.readers.lm80.mentions import MEASURED, NOMINAL, STRESSES, Mention, is_case, is_measured, mentions_in
from dst.readers.quantities import Cell, as_text, plain_words, says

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


SAME_LEVEL_C = 5.0  #: a measured temperature this near a nominal one is the same test
LEAD_ROWS = 80  #: above a table, in which to look for its condition
_SAME_VALUE_C = 0.5  #: one temperature in two units, each rounded
_LONGEST_LIST = 8  #: settings for each condition
_RIVAL_ROWS = 20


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
            kind = "actual " if is_measured(as_text(filled[0]).split()[0]) else ""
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
    best: dict[str, Mention] = {}
    last_values: dict[str, Mention] = {}
    last_shape = ""
    for row in _paired(rows[-LEAD_ROWS:]):
        values = _one_of_each(mentions_in(row), columns)
        shape = re.sub(r"[\d.,\s]+", "", "".join(map(as_text, row)))
        is_like_last = shape == last_shape and values.keys() == last_values.keys()
        in_list = is_like_last and any(last_values[kind].value != values[kind].value for kind in values)
        for kind, mention in values.items():
            if in_list:
                best.pop(kind, None)
            elif kind not in best or _replaces(mention, best[kind]):
                best[kind] = mention
        last_shape, last_values = shape, values
    return _as_facts(best)


def rivals(rows: Sequence[Row], used: Facts) -> Iterator[tuple[str, float, str]]:
    """Each setting in `used` that a nearby line contradicts under other words: its kind, its value, and that line."""
    lines = [(row, _one_of_each(mentions_in(row), None)) for row in _paired(rows[-_RIVAL_ROWS:])]
    for kind in STRESSES:
        given = [(row, own[kind]) for row, own in lines if kind in own and "group" not in own]
        if not given or (last := given[-1][1]).value != getattr(used, kind):
            continue
        for row, other in given[:-1]:
            is_alike = plain_words(other.label) == plain_words(last.label)
            if other.rank >= last.rank and not is_alike and not _is_near(last, other):
                yield kind, float(last.value), " ".join(as_text(cell) for cell in row if cell != "")


def listed(rows: Sequence[Row]) -> dict[str, Facts]:
    """The conditions that the rows give a name, as a report's table of its data sets does, by that name."""
    found = (_as_facts(_one_of_each(mentions_in(row), None)) for row in (*_paired(rows), *_by_column(rows)))
    return {facts.group: facts for facts in found if facts.group and facts.case_c is not None}


def _by_column(rows: Sequence[Row]) -> Iterator[tuple[Cell, ...]]:
    """A list of conditions that has a column for each, rewritten with a row for each."""
    lines = [[as_text(cell) for cell in row if cell != ""] for row in rows]
    for at, names in enumerate(lines):
        if len(names) > 2 and role(names[0]) == "group":
            below = [line for line in lines[at : at + _LONGEST_LIST] if len(line) == len(names)]
            for column in range(1, len(names)):
                yield tuple(f"{line[0].rstrip(':')}: {line[column]};" for line in below)


def _as_facts(mentions: dict[str, Mention]) -> Facts:
    known: dict[str, Any] = {
        kind: int(mention.value) if kind in ("units", "failures") else mention.value
        for kind, mention in mentions.items()
    }
    return Facts(**known)


def _replaces(new: Mention, old: Mention) -> bool:
    if new.kind == "case_c" and is_case(old.label) and says(new.label, "temperature") and not is_case(new.label):
        return new.rank >= min(MEASURED, old.rank) and not _is_near(new, old)  # a plate or an oven is close to the case
    return not _is_near(new, old) if (new.rank, old.rank) == (MEASURED, NOMINAL) else new.rank >= old.rank


def _is_near(new: Mention, old: Mention) -> bool:
    near = SAME_LEVEL_C if new.kind == "case_c" else 0.05 * float(old.value)
    return abs(float(new.value) - float(old.value)) <= near


def _is_same(one: Mention, other: Mention) -> bool:
    """Whether they give one value, as "85 °C (358 K)" does."""
    if one.kind == "case_c":
        return abs(float(one.value) - float(other.value)) < _SAME_VALUE_C
    return one.value == other.value


def _one_of_each(mentions: Sequence[Mention], columns: range | None) -> dict[str, Mention]:
    chosen = {}
    for kind in dict.fromkeys(mention.kind for mention in mentions):
        top = max(mention.rank for mention in mentions if mention.kind == kind)
        rivals = [mention for mention in mentions if mention.kind == kind and mention.rank == top]
        if columns is not None and len({mention.column for mention in rivals}) > 1:
            left = [mention for mention in rivals if mention.column < columns.start]
            rivals = [mention for mention in rivals if mention.column in columns] or left[-1:]
        if rivals and all(_is_same(mention, rivals[0]) for mention in rivals):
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
