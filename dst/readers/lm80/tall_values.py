"""Which columns of a tall table hold flux or color, and whose readings each holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dst.readers.lm80.facts import Facts, Row, stated
from dst.readers.lm80.headings import headings, last_resort, page_labels
from dst.readers.lm80.identify import identify
from dst.readers.lm80.labels import FLUX, NAMES, SHIFTS, USED, is_initial, quantities, role, statistic
from dst.readers.lm80.roles import PRODUCT_FLUX, BlockColumns
from dst.readers.lm80.series import MEAN, reading
from dst.readers.lm80.wide_rows import numbered, strangers
from dst.readers.quantities import as_text, says
from dst.readers.table import IGNORE
from dst.wording import listing

_MOST_PRODUCTS = 4  #: more columns without a number in their headers are units with letters for names
_SAME_READINGS = 0.002


@dataclass(frozen=True, eq=False)
class ValueColumn:
    """A column of flux or color."""

    at: int
    quantity: str
    label: str  #: the words that named the quantity; "" when it was inferred
    facts: Facts
    values: list[float | None]
    unit: str = MEAN  #: that it stands for, where each has a column


def value_columns(
    columns: BlockColumns,
    lead: list[Row],
    facts: Facts,
    hours: list[float],
    is_long: bool,
    courses: Sequence[Sequence[int]],
) -> list[ValueColumn]:
    """The columns to read. is_long: whether the rows, and not the columns, tell the units and the tests apart."""
    rivals: dict[tuple[str, Facts], list[ValueColumn]] = {}
    for column in _identified(columns, lead, facts, hours):
        rivals.setdefault((column.quantity, column.facts), []).append(column)
    used = []
    for members in rivals.values():
        kept = _kept(columns, members, is_long, courses)
        for column in members:
            columns.ledger.take(column.at, column.quantity if column in kept else IGNORE)
            if column not in kept:
                columns.account.skip(
                    f"{columns.table.source}, column {columns.quoted(column.at)}: another column gives these readings."
                )
        names = numbered([columns.ledger.headers[column.at] or str(count) for count, column in enumerate(kept, 1)])
        used += [replace(column, unit=name) for column, name in zip(kept, names, strict=True)] if kept[1:] else kept
    return used


def _identified(columns: BlockColumns, lead: list[Row], facts: Facts, hours: list[float]) -> list[ValueColumn]:
    table, ledger = columns.table, columns.ledger
    numbers = {
        at: [reading(cell, table.likely_decimal) for cell in columns.cells(at)] for at in columns.headed("", "value")
    }
    numbers = {at: values for at, values in numbers.items() if any(value is not None for value in values)}
    above = [*headings(lead), table.sheet, *page_labels(table), *last_resort(columns.account)]
    products = [at for at in numbers if ledger.chosen.get(at) == PRODUCT_FLUX]
    labeled = [at for at in numbers if role(columns.labels[at]) == "value" and at not in products]
    holders = [at for at in labeled if set(quantities(columns.labels[at])) & set(USED)]
    spread = [row for row in lead[-3:] if sum(bool(quantities(cell)) for cell in row) > 1]
    found = []
    for at, values in numbers.items():
        label, chosen = columns.labels[at], ledger.chosen.get(at)
        later = [value for value, time in zip(values, hours, strict=True) if value is not None and time]
        over = [next((as_text(cell) for cell in row[at::-1] if cell != ""), "") for row in spread[::-1]]
        if chosen:
            quantity, named = quantities(label)[0], label
        elif at in labeled:
            quantity, named = identify([label], later) if later else (quantities(label)[0], label)
            quantity = quantity if named else ""
        elif later and (len(numbers) > 3 * len(labeled) or (not holders and bool(headings(lead))) or not labeled):
            quantity, named = identify([*over, *above], later)
        else:
            quantity, named = "", ""
        if quantity not in USED:
            columns.account.skip(
                f"{table.source}, column {columns.quoted(at)}: {quantity or 'not recognized as flux or color'}."
            )
            if at in labeled:
                ledger.take(at, IGNORE)
            if not quantity and (shift := next((name for name in quantities(label) if name in SHIFTS), None)):
                text = f"The numbers under {columns.quoted(at)} are too large for a color shift, and were left out."
                scaled = f'{ledger.flag(at, shift)} --column-unit "{ledger.name(at)}=0.001"'
                ledger.ask(at, text, IGNORE, flags=[scaled])
            continue
        header = ledger.headers[at]
        several = len(numbers) > 1 and len(columns.labels) == len(ledger.headers)
        own = stated([*lead[-6:], [*[""] * at, header]], range(at, at + 1)) if several else stated([[header]])
        if at in products or (products and quantity == FLUX and not chosen):  # those beside a product are products
            own = replace(own, name=ledger.name(at))
        found.append(ValueColumn(at=at, quantity=quantity, label=named, facts=own.over(facts), values=values))
    return found


def _kept(
    columns: BlockColumns, members: list[ValueColumn], is_long: bool, courses: Sequence[Sequence[int]]
) -> list[ValueColumn]:
    """Of the columns of one quantity in one test: all that are units, or else the one to use."""
    ledger, labels = columns.ledger, columns.labels
    chosen = [column for column in members if column.at in ledger.chosen]
    others = [column for column in members if column not in chosen]
    plain = [column for column in others if not statistic(labels[column.at])]
    plain = plain or [column for column in others if statistic(labels[column.at]) == "mean"][:1]
    each_a_unit = all(re.search(r"\d", labels[column.at]) or role(labels[column.at]) != "value" for column in plain)
    each_a_unit |= len({labels[column.at] for column in plain}) == 1
    if is_long and len(chosen) > 1:
        ledger.refuse(
            chosen[1].at,
            f"{columns.quoted(chosen[0].at)} and {columns.quoted(chosen[1].at)} cannot both be each unit's {NAMES[chosen[0].quantity]}.",
            IGNORE,
        )
    if chosen and (is_long or not each_a_unit or len(plain) < 3):
        return chosen
    if len(plain) > 1 and (is_long or not each_a_unit):
        return [_best(columns, plain, courses)]
    return sorted([*chosen, *_units_among(columns, plain)], key=lambda column: column.at)


def _best(columns: BlockColumns, rivals: list[ValueColumn], courses: Sequence[Sequence[int]]) -> ValueColumn:
    """Lumens beside their own percentages need no question, and neither does a copy of the initial flux."""

    def rank(column: ValueColumn) -> tuple[bool, ...]:
        label = columns.labels[column.at]
        return role(label) != "value", is_initial(label), says(label, "not_luminous")

    first, *others = sorted(rivals, key=lambda column: (rank(column), _leaps(column, courses)))
    for other in others:
        if (
            any(rank(other)[1:])
            or _same_course(first, other, courses)
            or (rank(first) < rank(other) and len(others) < 3)
        ):
            continue
        text = f"{columns.quoted(first.at)} and {columns.quoted(other.at)} could both be the {NAMES[first.quantity]}."
        flags = [columns.ledger.flag(column.at, first.quantity) for column in (first, other)]
        if columns.labels[first.at] == columns.labels[other.at]:
            columns.ledger.refuse(
                other.at, f'Two columns are headed "{columns.labels[first.at][:40]}". {text} Say which is.', flags=flags
            )
        columns.ledger.ask(other.at, f"{text} {columns.quoted(first.at)} was used.", flags=flags)
        break
    return first


def _leaps(column: ValueColumn, courses: Sequence[Sequence[int]]) -> bool:
    """Whether it changes by more than a fifth from one reading to the next, as flux hardly ever does."""
    steps = (pair for course in courses for pair in pairwise(column.values[row] for row in course))
    return column.quantity == FLUX and any(a and b and abs(b / a - 1) > 0.2 for a, b in steps)


def _same_course(one: ValueColumn, other: ValueColumn, courses: Sequence[Sequence[int]]) -> bool:
    """Whether the two keep one ratio through each unit's test."""
    for course in courses:
        ratios = [a / b for row in course if (a := one.values[row]) and (b := other.values[row])]
        if ratios and max(ratios) - min(ratios) > _SAME_READINGS * abs(ratios[0]):
            return False
    return bool(courses)


def _units_among(columns: BlockColumns, members: list[ValueColumn]) -> list[ValueColumn]:
    """The columns that are units: one that is not named like the rest is left out, and asked about."""
    names = [columns.labels[column.at] for column in members]
    odd = [members[at] for at in strangers(names, [column.values for column in members], by_shape=True)]
    for column in odd:
        text = f"The column {columns.quoted(column.at)} was left out, since it is not named like the units."
        columns.ledger.ask(column.at, text, column.quantity, IGNORE)
    unnumbered = 1 < len(members) <= _MOST_PRODUCTS and all(names) and not all(re.search(r"\d", name) for name in names)
    if (
        members
        and members[0].quantity == FLUX
        and (unnumbered or (members[1:] and all(says(name, "product") for name in names)))
    ):
        text = f"{listing([columns.quoted(column.at) for column in members[:_MOST_PRODUCTS]])} were read as units of one test, though they may be products."
        columns.ledger.ask(members[0].at, text, FLUX, PRODUCT_FLUX)
    return [column for column in members if column not in odd]
