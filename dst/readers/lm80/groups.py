"""Columns that divide the units of one test into products, or into groups of some other kind."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np

from dst.measurements.lm80 import Condition
from dst.readers.lm80.facts import Facts
from dst.readers.lm80.labels import quantities
from dst.readers.quantities import as_text, is_missing, says, to_number
from dst.readers.table import IGNORE
from dst.readers.table.contents import groups_in
from dst.readers.table.grid import filled
from dst.wording import listing

if TYPE_CHECKING:
    from dst.readers.lm80.roles import BlockColumns

#: The variance between groups over that within them. Chance exceeds it once in 200 tests of ten units in two groups.
_UNLIKE = 15.0
_FEWEST_OF_A_KIND = 4
_APART = 6.0  #: standard deviations between two runs of units that are plainly not one product
_LEAST_GAP = 0.01  #: of the initial flux
_NO_NAME = "no name"


def outcome(readings: Mapping[float, float]) -> float | None:
    """A unit's last reading over its first."""
    return readings[max(readings)] / readings[min(readings)] if len(readings) > 1 and readings[min(readings)] else None


def differ(units: Sequence[tuple[Hashable, Hashable, float | None]]) -> bool:
    """Whether the groups age differently, by an analysis of variance of each unit's (test, group, outcome)."""
    parts: dict[tuple[Hashable, Hashable], list[float]] = {}
    tests: dict[Hashable, list[float]] = {}
    for test, group, value in units:
        if value is not None:
            parts.setdefault((test, group), []).append(value)
            tests.setdefault(test, []).append(value)
    means = {key: fmean(values) for key, values in parts.items()}
    overall = {test: fmean(values) for test, values in tests.items()}
    between = sum(len(values) * (means[key] - overall[key[0]]) ** 2 for key, values in parts.items())
    within = sum((value - means[key]) ** 2 for key, values in parts.items() for value in values)
    spare = sum(map(len, parts.values())) - len(parts)
    return len(parts) > len(tests) and between * spare > _UNLIKE * (within + 1e-12) * (len(parts) - len(tests))


def two_kinds_of_unit(condition: Condition) -> str | None:
    """A warning if the first units of a test and the rest age so differently that they may be two products."""
    if condition.flux is None or len(condition.unit_ids) < 2 * _FEWEST_OF_A_KIND:
        return None
    finished = np.isfinite(condition.flux[:, -1])
    last, ids = condition.flux[finished, -1], np.array(condition.unit_ids)[finished]
    if len(last) < 2 * _FEWEST_OF_A_KIND:
        return None
    cut = int(np.argmax(np.abs(np.cumsum(last - last.mean())))) + 1
    first, rest = last[:cut], last[cut:]
    if min(len(first), len(rest)) < _FEWEST_OF_A_KIND:
        return None
    if abs(first.mean() - rest.mean()) < max(_LEAST_GAP, _APART * np.sqrt((first.var() + rest.var()) / 2)):
        return None
    return (
        f"{condition.label}: units {ids[0]} to {ids[cut - 1]} end at {100 * first.mean():.1f} % and units {ids[cut]} to "
        f"{ids[-1]} at {100 * rest.mean():.1f} %, but they were taken together. If they are different products or "
        'tests, name them in a column, and give it the role "group" in the app or with --column group="HEADER".'
    )


def with_section_names(
    columns: "BlockColumns", facts: Sequence[Facts], outcomes: Sequence[float | None]
) -> list[Facts]:
    """The rows' facts, parted by the lines of text that stand among the rows, if those sections age differently."""
    table, names, name = columns.table, [], ""
    for index, _ in columns.rows:
        above = filled(table.rows[index - 1]) if index else []
        name = as_text(above[0])[:60] if len(above) == 1 and to_number(above[0]) is None else name
        names.append(name)
    if table.is_pdf or not differ(list(zip(map(setting, facts), names, outcomes, strict=True))):
        return list(facts)
    shown = listing([f'"{name or _NO_NAME}"' for name in dict.fromkeys(names)][:4])
    columns.account.warn(f"The units under {shown} age differently, so they were read as separate tests.")
    return named(facts, names)


def setting(facts: Facts) -> tuple[object, ...]:
    """What tells one test from another."""
    return facts.case_c, facts.current_ma, facts.group, facts.name


def named(facts: Sequence[Facts], names: Sequence[str]) -> list[Facts]:
    """Each row's facts with its name added to any that it has."""
    pairs = list(zip(facts, names, strict=True))
    known = {
        (own, name): replace(own, name=", ".join(filter(None, (own.name, name or _NO_NAME))))
        for own, name in set(pairs)
    }
    return [known[pair] for pair in pairs]


def names_under(columns: "BlockColumns", at: int, cells: Sequence[str | float]) -> list[str]:
    """The cells as names. A bare number is no name without its header."""
    header = columns.ledger.headers[at][:20]

    def name(cell: str | float) -> str:
        if is_missing(cell):
            return ""
        return as_text(cell)[:60] if to_number(cell) is None else f"{header} {as_text(cell)}".strip()

    return [name(cell) for cell in cells]


def split_by(
    columns: "BlockColumns", at: int, facts: Sequence[Facts], names: Sequence[str], reason: str
) -> list[Facts]:
    """Read each of the column's groups as a test of its own, and tell the user, unless the user asked for that."""
    columns.ledger.take(at, "group")
    if at not in columns.ledger.chosen:
        different = [name or _NO_NAME for name in dict.fromkeys(names)]
        shown = listing(different if len(different) <= 4 else [*different[:3], f"{len(different) - 3} more"])
        numeric = all(to_number(cell) is not None for cell in columns.cells(at))
        settings = [kind for kind in ("case_c", "current_ma") if numeric and getattr(facts[0], kind) is None]
        text = f"The column {columns.quoted(at)} {reason}, so {shown} were read as separate tests."
        columns.ledger.ask(at, text, "group", *settings, IGNORE)
    return named(facts, names)


def _could_sort(columns: "BlockColumns", at: int) -> bool:
    """Of the measured quantities, only a nominal color temperature sorts units into products."""
    named = quantities(columns.labels[at])
    if not named:
        return True
    return named == ("color temperature",) and all((to_number(cell) or 0) % 100 == 0 for cell in columns.cells(at))


def with_hidden_groups(
    columns: "BlockColumns", facts: Sequence[Facts], units: Sequence[Hashable], outcomes: Sequence[float | None]
) -> list[Facts]:
    """The rows' facts, parted by any column without a role whose groups age differently.

    LM-80 pools the boards and the production lots of a product, so those are only pointed out.
    """
    facts = list(facts)
    for at, label in columns.labels.items():
        if (
            at in columns.ledger.chosen
            or columns.ledger.role(at) not in (None, "board", IGNORE)
            or (columns.table.is_pdf and not label)
        ):
            continue
        cells, tests = columns.cells(at), [setting(own) for own in facts]
        if not _could_sort(columns, at) or not groups_in(cells, tests, units):
            continue
        each = {
            (test, unit): (test, cell, value)
            for test, unit, cell, value in zip(tests, units, cells, outcomes, strict=True)
        }
        unlike = differ(list(each.values()))
        if columns.ledger.role(at) != "board":
            if unlike:
                reason = "divides the units into groups that age differently"
                facts = split_by(columns, at, facts, names_under(columns, at, cells), reason)
        elif unlike and says(columns.labels[at], "lot"):
            text = f"The lots under {columns.quoted(at)} age differently, and were taken together."
            columns.ledger.ask(at, text, "group", "board")
    return facts
