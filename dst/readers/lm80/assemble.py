"""Decides which series are parts of one table, which repeat another, and which belong to one test."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from statistics import median

from dst.readers.lm80.facts import SAME_LEVEL_C, Facts
from dst.readers.lm80.groups import differ, outcome
from dst.readers.lm80.labels import FLUX, NAMES
from dst.readers.lm80.series import Account, Series
from dst.readers.quantities import says

_ROUNDING = {FLUX: 0.0061}  #: the same readings, printed to fewer figures, differ by no more than this
_COLOR_ROUNDING = 0.00011
_RIVALS = 20
_SHORTEST_TEST_H = 100


@dataclass
class Test:
    """The series of one test condition, by quantity."""

    facts: Facts
    series: dict[str, Series] = field(default_factory=dict)


def _key(series: Series) -> tuple[object, ...]:
    facts = series.facts
    source = series.table.source if facts.case_c is None else ""
    return series.quantity, facts.case_c, facts.current_ma, facts.group, facts.name, series.summary, source


def prefer_luminous(found: Sequence[Series], account: Account) -> list[Series]:
    """Leave out photon and radiant flux where the same test also gives luminous flux."""
    other = [series.quantity == FLUX and says(series.label, "not_luminous") for series in found]
    luminous = {_key(series) for series, is_other in zip(found, other, strict=True) if series.label and not is_other}
    kept = []
    for series, is_other in zip(found, other, strict=True):
        if is_other and _key(series) in luminous:
            account.skip(f"{series.place}: photon or radiant flux. The test's luminous flux is used.")
        else:
            kept.append(series)
    return kept


def join_parts(found: Sequence[Series], account: Account) -> list[Series]:
    """Join the parts of a table that is split by units or by hours, before anything is normalized."""
    joined: list[Series] = []
    latest: dict[tuple[object, ...], list[tuple[Series, float]]] = {}
    for series in found:
        rivals, size = latest.setdefault(_key(series), []), series.typical()
        for rival, rival_size in rivals[: -_RIVALS - 1 : -1]:
            alike = series.quantity != FLUX or not size * rival_size or 0.5 < size / rival_size < 2
            if alike and bool(rival.label) == bool(series.label) and rival.agrees_with(series):
                _warn_if_unlike(rival, series, account)
                rival.absorb(series)
                break
        else:
            rivals.append((series, size))
            joined.append(series)
    return joined


def _warn_if_unlike(first: Series, more: Series, account: Account) -> None:
    """Other units under the same condition, on another sheet or in another file, may be another product."""
    if (
        first.quantity != FLUX
        or first.table.source == more.table.source
        or first.readings.keys() & more.readings.keys()
    ):
        return
    units = [(part is first, own) for part in (first, more) for own in part.readings.values() if len(own) > 1]
    if len({max(own) for _, own in units}) == 1 and differ([(None, part, outcome(own)) for part, own in units]):
        account.warn(
            f"{first.table.source} and {more.table.source} were read as one test, but their units age differently. "
            "If they are different products, read them one at a time."
        )


def drop_guesses(found: Sequence[Series], account: Account) -> list[Series]:
    """Unlabeled numbers count only in a file that has no labeled table of their quantity, or on a relative scale."""
    labeled = {(series.table.file, series.quantity) for series in found if series.label}
    tests = {_key(series) for series in found if series.label}
    kept = []
    for series in found:
        size = series.typical()
        relative = series.quantity == FLUX and (0.6 < size < 1.15 or 60 < size < 115)
        last_h = max((max(readings, default=0) for readings in series.readings.values()), default=0)
        is_too_short = 0 < last_h < _SHORTEST_TEST_H  # such as a UGR table's 2H to 12H
        if is_too_short and series.table.is_pdf and not account.choices:
            account.skip(f"{series.place}: its times end at {last_h:g} h, too soon for a test.")
        elif series.label:
            kept.append(series)
        elif (series.table.file, series.quantity) in labeled and (not relative or _key(series) in tests):
            account.skip(f"{series.place}: numbers with no label to say that they are flux or color.")
        elif series.quantity == FLUX and not relative and not _falls(series):
            account.skip(
                f"{series.place}: numbers with no label, which do not fall as flux does. If they are flux or its loss, say how it is given, in the app or with --scale."
            )
        else:
            say = account.note if relative else account.warn
            say(f"{series.table.source} does not name its readings; by their size they are {NAMES[series.quantity]}.")
            kept.append(series)
    return kept


def _falls(series: Series) -> bool:
    """Voltage and color temperature tend to rise."""
    changes = [readings[max(readings)] - readings[min(readings)] for readings in series.readings.values() if readings]
    return bool(changes) and median(changes) < 0


def into_tests(found: Sequence[Series], account: Account) -> list[Test]:
    """Group normalized series by test condition, leaving out repeats, and means where the units are given."""
    tests: list[Test] = []
    by_level: dict[int | None, list[Test]] = {}
    order = {id(series): at for at, series in enumerate(found)}
    detailed = {series.quantity for series in found if not series.summary}
    groups = {(series.quantity, series.facts.group) for series in found if not series.summary and series.facts.group}
    per_unit = {(series.table, series.quantity) for series in found if not series.is_mean}
    for series in sorted(found, key=lambda series: (series.summary, series.is_mean, series.quantity != FLUX)):
        near = [test for test in _candidates(series.facts, tests, by_level) if _may_be(series.facts, test.facts)]
        near.sort(key=lambda test: _distance(series.facts, test.facts))
        holders = [test for test in near if series.quantity in test.series]
        nameless = series.is_mean and series.facts.case_c is None and (series.table, series.quantity) in per_unit
        covered = series.quantity in detailed and (holders or series.facts.case_c is None)
        if nameless or (series.summary and (covered or (series.quantity, series.facts.group) in groups)):
            account.skip(f"{series.place}: a summary of other tables.")
        elif any(_repeats(series, test.series[series.quantity], account) for test in holders):
            continue
        elif home := _home(series, near, account):
            home.series[series.quantity] = series
            home.facts = home.facts.over(series.facts)
        else:
            tests.append(Test(series.facts, {series.quantity: series}))
            by_level.setdefault(_level(series.facts), []).append(tests[-1])
    return sorted(tests, key=lambda test: min(order[id(series)] for series in test.series.values()))


def named_by_source(tests: list[Test]) -> list[Test]:
    """Where each sheet or file holds the same conditions, they are so many products, and take its name."""
    sources: dict[str, list[Test]] = {}
    one_file = len({series.table.file for test in tests for series in test.series.values()}) == 1
    for test in tests:
        table = next(iter(test.series.values())).table
        sources.setdefault(table.sheet if one_file else PurePath(table.file).stem, []).append(test)
    held = {frozenset((test.facts.case_c, test.facts.current_ma) for test in own) for own in sources.values()}
    if (
        len(sources) > 1
        and len(held) == 1
        and all(test.facts.case_c is not None and not test.facts.name for test in tests)
    ):
        for name, own in sources.items():
            for test in own:
                test.facts = replace(test.facts, name=name)
    return tests


def _level(facts: Facts) -> int | None:
    return None if facts.case_c is None else int(facts.case_c // SAME_LEVEL_C)


def _candidates(facts: Facts, tests: list[Test], by_level: dict[int | None, list[Test]]) -> list[Test]:
    level = _level(facts)
    return tests if level is None else [t for at in (None, level - 1, level, level + 1) for t in by_level.get(at, [])]


def _may_be(one: Facts, other: Facts) -> bool:
    if one.name and other.name and one.name != other.name:
        return False
    if one.case_c is not None and other.case_c is not None and abs(one.case_c - other.case_c) >= SAME_LEVEL_C:
        return False
    return not (one.current_ma and other.current_ma) or abs(one.current_ma / other.current_ma - 1) <= 0.02


def _distance(one: Facts, other: Facts) -> tuple[float, ...]:
    apart_c = SAME_LEVEL_C if one.case_c is None or other.case_c is None else abs(one.case_c - other.case_c)
    other_group = one.group is None or one.group != other.group
    return other_group, 0 if one.case_c == other.case_c else apart_c, one.current_ma != other.current_ma


def _repeats(series: Series, held: Series, account: Account) -> bool:
    """Whether `series` adds nothing to `held` but readings of the same test, which are then taken in."""
    same_level = (series.facts.case_c is None) == (held.facts.case_c is None)
    same_test = same_level and (series.facts.case_c is not None or series.table.source == held.table.source)
    same_test &= series.facts.group is None or held.facts.group in (None, series.facts.group)
    if same_test and series.is_mean and not held.is_mean:
        account.skip(f"{series.place}: means of units whose own readings are used.")
        return True
    exact = (series.facts.case_c, series.facts.current_ma) == (held.facts.case_c, held.facts.current_ma)
    if same_test and exact and held.agrees_with(series, _ROUNDING.get(series.quantity, _COLOR_ROUNDING)):
        held.absorb(series)
        account.note(f"{series.place} repeats or continues {held.place}; the two were joined.")
        return True
    return False


def _home(series: Series, near: list[Test], account: Account) -> Test | None:
    """The test that still lacks this quantity, where it is clear which that is."""
    free = [test for test in near if series.quantity not in test.series]
    if series.facts.group is not None and series.facts.case_c is None:
        free = [test for test in free if test.facts.group in (None, series.facts.group)]
    if len(free) < 2:
        return free[0] if free else None
    best = [test for test in free if _distance(series.facts, test.facts) == _distance(series.facts, free[0].facts)]
    named = [
        test for test in best if any(held.readings.keys() == series.readings.keys() for held in test.series.values())
    ]
    if len(named) == 1:
        return named[0]
    if len({(test.facts.case_c, test.facts.current_ma) for test in best}) == 1:
        return best[0]  # alike in all but their order
    account.warn(f"{series.place} does not say which test its {NAMES[series.quantity]} belongs to, so it stands alone.")
    return None
