"""Columns that divide the units of one test into products, or into groups of some other kind."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import TYPE_CHECKING

from dst.readers.lm80.facts import Facts
from dst.readers.lm80.labels import quantities
from dst.readers.quantities import as_text, is_missing, says, to_number
from dst.readers.table import IGNORE
from dst.readers.table.contents import groups_in
from dst.wording import listing

if TYPE_CHECKING:
    from dst.readers.lm80.roles import BlockColumns

#: The variance between groups over that within them. Chance exceeds it once in 200 tests of ten units in two groups.
_UNLIKE = 15.0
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
    return [
        ""
        if is_missing(cell)
        else as_text(cell)[:60]
        if to_number(cell) is None
        else f"{header} {as_text(cell)}".strip()
        for cell in cells
    ]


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
