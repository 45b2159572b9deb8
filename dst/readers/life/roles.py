"""What each column of a life table is, going by its header and by its cells."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from dst.readers.life import status
from dst.readers.life.periods import compact_date, month_start
from dst.readers.quantities import (
    DATE_ORDERS,
    TEMPERATURE_UNITS,
    Cell,
    as_text,
    is_date,
    is_missing,
    is_only,
    says,
    to_number,
    unit_in,
    unit_named,
    without,
)
from dst.readers.quantities.labels import row_conditions
from dst.readers.table import IGNORE, Role, contents
from dst.readers.table.ages import AGE_NAMES, SCHEDULES, TIME_UNITS, clock_h
from dst.readers.table.sheet import Sheet, is_numeric

_MEANINGS = (status.FAILED, status.RUNNING)
ROLES = (
    Role("hours_per_day", "hours a day", says=SCHEDULES),
    Role("start_date", "start date", ("ship date", "install date"), ("date",), ("returned", *status.FAILURE), units=DATE_ORDERS),
    Role("end_date", "failure date", ("return date", "failure date"), ("date",), units=DATE_ORDERS),
    Role("as_of_date", "as-of date", ("as of",), units=DATE_ORDERS),
    Role("humidity", "humidity", ("rh", "% rh"), ("humidity",)),
    Role("temperature", "temperature", ("temp", "case", "case c", "tc", "tcase", "ambient", "oven", "chamber", "ta", "t"), ("temperature",), ("color_temperature",), units=TEMPERATURE_UNITS),
    Role("hours", "age or hours", (*AGE_NAMES, "time to f or s"), ("time", "age"), units=TIME_UNITS),
    Role("failure_h", "age at failure", ("time to failure", "ttf", "life", "lifetime", "failed at"), units=TIME_UNITS),
    Role("running_h", "age if running", ("suspension time",), units=TIME_UNITS),
    Role("start_h", "interval start", ("start", "from", "lower", "left", "lower bound", "last inspected", "last ok", "last good", "interval start", "start time", "start hours"), units=TIME_UNITS),
    Role("end_h", "interval end", ("end", "to", "upper", "right", "upper bound", "found failed", "interval end", "end time", "end hours", "state end time"), units=TIME_UNITS),
    Role("count", "number of units", ("quantity", "qty", "n", "units", "number in state", "sample size"), ("count", "things"), (*status.FAILURE, "returned", "suspension", "working")),
    Role("failed", "status", ("status", "f/s", "f or s", "state f or s", "observed", "pass/fail", "p/f"), ("status", *status.FAILURE, "returned"), ("suspension",), meanings=_MEANINGS),
    Role("failures", "number failed"),
    Role("censored", "still running", ("removed",), ("suspension", "working"), meanings=_MEANINGS),
    Role("time_unit", "unit of the age"),
    Role("temperature_unit", "unit of the temperature"),
    Role("condition", "test condition"),
    Role("group", "maker or lot", ("maker", "lot"), says=("product", "lot", "cohort", "group")),
    Role("id", "serial number", ("unit", "sample", "dut", "driver", "luminaire", "device"), ("serial",)),
)  # fmt: skip
AGE_ROLES = ("hours", "failure_h", "running_h", "start_h", "end_h")
DATE_ROLES = ("start_date", "end_date", "as_of_date")

#: The concepts that a plain header of each optional role is made of. Any other word makes the role doubtful.
_PLAIN = {
    "count": ("count", "things", "how_many", "population", "shipped", "installed", "filler"),
    "temperature": ("temperature", "case", "ambient", "aging", "chamber", "scale_mark", "filler"),
    "humidity": ("humidity", "ambient", "chamber", "scale_mark", "filler"),
}
_PREFERRED = {
    "hours": ("in_operation",),
    "temperature": ("case",),
    "start_date": ("installed",),
    "end_date": status.FAILURE,
    "count": ("installed",),
    "group": ("product",),
}
_HOTTEST_K = 600
_STRESSES = ("temperature", "humidity")
_EXCEL_DAYS = (36_526, 51_136)  # 2000 to 2039


def assign(sheet: Sheet, suggested: Mapping[int, str]) -> None:
    """Give each column the role that its header and its cells agree on, and ask where two could have the same."""
    found = {at: _role(sheet, at, suggested.get(at)) for at in sheet.ledger.free}
    _guess_dates(sheet, found)
    for at in (at for at, role in found.items() if role == IGNORE):
        sheet.ledger.take(at, IGNORE)
    for role in ROLES:
        ranks = {at: _rank(sheet, at, role.key) for at, key in found.items() if key == role.key}
        candidates = sorted(ranks, key=ranks.__getitem__)
        if role.key in ("group", "id"):  # a second one is no rival, and is asked about if it matters
            _take_label(sheet, role.key, candidates)
        else:
            likely = len(candidates) < 2 or ranks[candidates[0]] < ranks[candidates[1]]
            sheet.ledger.settle(role.key, candidates, likely=likely)
    _doubt_wordy_headers(sheet)


def _take_label(sheet: Sheet, role: str, candidates: Sequence[int]) -> None:
    sheet.ledger.settle(role, candidates[:1])
    for at in candidates[1:]:
        if role == "id":
            sheet.ledger.take(at, IGNORE)
        elif "id" not in sheet and len(set(sheet.columns.cells(at))) == len(sheet):
            sheet.ledger.take(at, "id")


def _rank(sheet: Sheet, at: int, role: str) -> tuple[int, ...]:
    """Lower for the likelier of two columns that could have one role."""
    header, cells = sheet.columns.header(at), sheet.columns.cells(at)
    return (
        sheet.columns.words(at) != role.replace("_", " "),
        sum(map(is_missing, cells)) if role in DATE_ROLES else 0,
        role == "failed" and not status.is_understood(cells),
        role == "hours" and unit_in(header, "time") not in ("h", "kh"),
        not says(header, *_PREFERRED.get(role, ())),
        role in _PLAIN and not is_only(header, *_PLAIN[role]),
    )


def _role(sheet: Sheet, at: int, suggested: str | None) -> str | None:
    """The role that the column could have; "ignore" if it is harmless, and None if that is not known."""
    header, cells = sheet.columns.header(at), sheet.columns.cells(at)
    given = [cell for cell in cells if not is_missing(cell)]
    suggested = _refined(header, given, suggested)
    if not given:
        return _empty_role(header, suggested)
    if _holds_dates(header, given):
        return _date_role(header)
    if contents.holds_units(given) and not unit_named(given[0], "current"):
        return "time_unit" if unit_named(given[0], "time") else "temperature_unit"
    if suggested not in _STRESSES and row_conditions(sheet.columns, at):
        return "condition"
    if _holds_ages(header, given, suggested):
        return _age_role(header, suggested)
    if is_numeric(given) and (role := _number_role(header, given, suggested)):
        return role
    if suggested in ("failed", "censored"):
        return _status_role(header, given, suggested)
    return "failed" if status.speaks_for_itself(given) else _label_role(header, cells, suggested)


def _refined(header: str, given: Sequence[Cell], suggested: str | None) -> str | None:
    """The role that the header suggests, with what its single words leave open."""
    if suggested == "failures":  # whether it counts failures or flags them follows from the other columns
        return "failed"
    if suggested == "censored" and says(header, "deployed") and says(header, "things", "count", "how_many"):
        return "censored" if says(header, "still") else "count"
    if header.lower() == "t" and any((to_number(cell) or 0) > _HOTTEST_K for cell in given):
        return "hours"
    if suggested is None and re.search(r"°|\bdeg", header.lower()) and unit_in(header, "temperature"):
        return "temperature"
    return suggested


def _empty_role(header: str, suggested: str | None) -> str:
    """An empty column matters only where it says that no unit failed."""
    if suggested == "failed":
        return suggested
    if suggested == "end_date" or says(header, "returned"):
        return "end_date"
    return suggested if suggested in ("end_h", "failure_h") else IGNORE


def _holds_dates(header: str, given: Sequence[Cell]) -> bool:
    dated = {cell for cell in set(given) if not status.stands_for_no_date(cell)}
    given = [cell for cell in given if cell in dated] or given
    sample = given[:50]
    dates = sum(bool(is_date(cell) or month_start(cell)) for cell in sample)
    if says(header, "date"):
        dates += len(sample) * any(is_date(cell) or compact_date(cell) for cell in given)
    if 2 * dates > len(sample):
        return True
    numbers = [to_number(cell) for cell in given]
    could_be = all(number is not None and _EXCEL_DAYS[0] <= number <= _EXCEL_DAYS[1] for number in numbers)
    if not could_be or says(header, "date"):
        return could_be or contents.holds_dates(header, given)
    is_measure = unit_in(header, "time") or says(header, "count", "things", "last_passed", "age")
    are_round = all(number is not None and number % 50 == 0 for number in numbers)  # as inspections and lots are
    return not is_measure and not are_round and _date_role(header) is not None


def _date_role(header: str) -> str | None:
    if says(header, "as_of", "last_passed"):
        return "as_of_date"
    if says(header, "not_an_age"):  # such as the end of the warranty
        return "start_date" if says(header, "beginning") else "end_date" if says(header, "returned") else None
    if says(header, *status.FAILURE, "returned", "removal", "ending") or without(header, "date") == "to":
        return "end_date"
    return "start_date" if says(header, "shipped", "installed", "beginning") else None


def _guess_dates(sheet: Sheet, found: dict[int, str | None]) -> None:
    """In a table without ages, a full column of dates can only be the start, and one with gaps the end."""
    if any(role in sheet or role in found.values() for role in AGE_ROLES):
        return
    for at in [at for at, role in found.items() if role is None]:
        cells = sheet.columns.cells(at)
        given = [cell for cell in cells if not is_missing(cell)]
        is_full = len(given) == len(cells) and not any(map(status.stands_for_no_date, set(given)))
        role = "start_date" if is_full else "end_date"
        if _holds_dates(sheet.columns.header(at), given) and role not in sheet and role not in found.values():
            found[at] = role
            label = sheet.ledger.roles[role].label
            sheet.ledger.ask(at, f'The column "{sheet.ledger.name(at)}" was taken as the {label}.', role)


def _holds_ages(header: str, given: Sequence[Cell], suggested: str | None) -> bool:
    if suggested in AGE_ROLES and suggested != "hours":
        return True
    if not (is_numeric(given) or any(clock_h(cell) is not None or status.marked_running(cell) for cell in given[:50])):
        names_hours = unit_in(header, "time") == "h" and as_text(given[0])[0].isdigit()
        return names_hours or (suggested == "hours" and is_only(header, "time", "age", "in_operation"))
    if suggested in ("hours", "hours_per_day") or says(header, "lifetime"):
        return True
    unit = unit_in(header, "time")
    if unit == "years" and all(1990 <= (to_number(cell) or 0) <= 2100 for cell in given):  # a model year
        return False
    is_letter = unit in ("s", "days") and len(without(header).split()[-1]) == 1 and "(" not in header  # as in "Lot D"
    return unit is not None and not is_letter and suggested not in _STRESSES


def _age_role(header: str, suggested: str | None) -> str:
    if says(header, *SCHEDULES):
        return "hours_per_day" if unit_in(header, "time") or says(header, "time") else IGNORE
    if suggested in AGE_ROLES and suggested != "hours":
        return suggested
    if says(header, "not_an_age", "rating") and not says(header, "returned", "per_day"):
        return IGNORE
    fails = says(header, *status.FAILURE, "returned", "lifetime") and not says(header, "negation")
    survives = says(header, "suspension")
    if fails != survives:
        return "failure_h" if fails else "running_h"
    if says(header, "last_passed", "beginning") and not says(header, "installed", "shipped"):
        return "start_h"
    return "end_h" if says(header, "ending") else "hours"


def _number_role(header: str, given: Sequence[Cell], suggested: str | None) -> str | None:
    if suggested in _STRESSES:
        return IGNORE if says(header, "rating", "change") else suggested
    return _count_role(header, given, suggested)


def _count_role(header: str, given: Sequence[Cell], suggested: str | None) -> str | None:
    """The role of a column of numbers, if they count units."""
    if says(header, "share"):
        return IGNORE
    if says(header, "cumulative", "at_risk") or suggested in ("failed", "censored"):
        return None
    if is_only(header, "how_many", "identifier") and suggested != "count":  # "Number" counts units, or numbers them
        if len(set(given)) == len(given) > 1 and _is_numbering(given):
            return "id"
        return "count" if looks_grouped(given) else None
    if is_only(header, *_PLAIN["count"]) and says(
        header, "count", "things", "how_many", "population", "shipped", "installed"
    ):
        names_one = says(header, "lot", "group", "specimen") and not says(header, "count", "things", "population")
        is_label = names_one or (is_only(header, "filler", "specimen", "how_many") and suggested != "count")
        return None if is_label else "count"
    return "count" if (suggested == "count" or says(header, "repeats")) and looks_grouped(given) else None


def _is_numbering(cells: Sequence[Cell]) -> bool:
    numbers = np.array([to_number(cell) for cell in cells], dtype=float)
    return bool(np.ptp(numbers) < 2 * len(numbers))


def looks_grouped(cells: Sequence[Cell]) -> bool:
    """Whether the cells are like the counts of a life table: many single failures, and a few larger groups."""
    numbers = np.array([to_number(cell) for cell in cells], dtype=float)
    whole = np.all((numbers >= 1) & (numbers == np.round(numbers)))
    if not whole or numbers.min() > 1:
        return False
    many_single = np.mean(numbers == 1) >= 0.3 and np.sum(numbers == 1) >= 2 and numbers.max() >= 5
    return bool(many_single or (np.median(numbers) <= 5 and numbers.max() >= 20 * np.median(numbers)))


def _status_role(header: str, given: Sequence[Cell], suggested: str) -> str | None:
    if says(header, "cumulative", "at_risk"):
        return None
    if says(header, "failure_mode", "remark") and not says(header, "status", "suspension"):
        return "failed" if status.speaks_for_itself(given) else IGNORE
    if says(header, "identifier") and len(set(given)) == len(given) and not is_numeric(given):  # such as "RMA no."
        return IGNORE
    return suggested


def _label_role(header: str, cells: Sequence[Cell], suggested: str | None) -> str | None:
    if len(set(cells)) == 1 and (suggested == "group" or says(header, "current")):
        return IGNORE
    if suggested == "group":
        return "group"
    if suggested == "id" or is_only(header, "specimen", "identifier"):
        return "id"
    return IGNORE if says(header, "remark") else None


def _doubt_wordy_headers(sheet: Sheet) -> None:
    """Ask about a column that changes the result, where its header says more than the role or too little."""
    asked = {question.column for question in sheet.ledger.questions}
    for role, concepts in _PLAIN.items():
        if role not in sheet or sheet.is_certain(role) or sheet.ledger.name(sheet[role]) in asked:
            continue
        header = sheet.header(role)
        is_bare = role == "temperature" and not says(header, "temperature") and not unit_in(header, "temperature")
        if is_bare or not (is_only(header, *concepts) or without(header, *concepts) in ("t", "weight", "frequency")):
            text = f"The column {sheet.name(role)} was taken as the {sheet.ledger.roles[role].label} in each row."
            sheet.ledger.ask(sheet[role], text, role, IGNORE)
