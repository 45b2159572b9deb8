"""How many units each row of a life table holds, with the checks that none is counted twice or left out."""

from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.measurements.life import MOST_UNITS
from dst.readers.life.roles import looks_grouped
from dst.readers.life.status import FAILURE
from dst.readers.quantities import is_missing, is_only, says, to_number
from dst.readers.table import IGNORE, contents
from dst.readers.table.sheet import Sheet, is_numeric

_NOT_A_COUNT = "is not a number of units. Use a whole number, 0 or more."
_GIVE_TALLIES = (
    'Give "hours", with the units that failed then under "failures" and those that left the test unfailed then under '
    '"suspensions". For failures found at inspections, give "start_h", "end_h" and "count".'
)


def whole_numbers(sheet: Sheet, at: int, allow_empty: bool = True) -> Array:
    """A column of numbers of units, in which an empty cell is 0."""
    units = dict.fromkeys(("pcs", "pc", "units", "stk", "x"), 1.0)
    values = np.nan_to_num(sheet.columns.numbers(at, allow_empty=allow_empty, thousands=True, units=units))
    sheet.columns.require(at, (values >= 0) & (values <= MOST_UNITS) & (values == np.round(values)), _NOT_A_COUNT)
    return values


def read_count(sheet: Sheet) -> Array:
    """The units in each row."""
    if "count" not in sheet:
        return np.ones(len(sheet))
    count = whole_numbers(sheet, sheet["count"], allow_empty=False)
    if len(count) > 4 and np.all(np.diff(count) == 1) and not sheet.is_certain("count"):
        text = f"The column {sheet.name('count')} seems to number the units, not to count them."
        sheet.ledger.refuse(sheet["count"], text, "id", "count")
    return count


def doubt_vague_count(sheet: Sheet, count: Array, failed: NDArray[np.bool_]) -> None:
    """A column headed only "N" or "Number" is plainly a count when its large numbers are those of running units."""
    if "count" not in sheet or sheet.is_chosen("count"):
        return
    if not is_only(sheet.header("count"), "how_many", "identifier", "repeats"):
        return
    numbers_rows = len(count) > 2 and np.all(np.diff(count) == 1)
    could_be_mass = "weight" in sheet.header("count").lower()
    if count[failed].max(initial=0) >= 5 or count.min() == 0 or numbers_rows or could_be_mass:
        text = f"The column {sheet.name('count')} was taken as the number of units in each row."
        sheet.ledger.ask(sheet["count"], text, "count", IGNORE)


def rows_by_test(test: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    """The rows of each test, from a number for each row's test."""
    order = np.argsort(test, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(test[order])) + 1)


def refuse_unread_counts(sheet: Sheet) -> None:
    """Refuse where an unused column so clearly counts units that any life without it would mislead."""
    ledger = sheet.ledger
    for at in (at for at in ledger.free if is_numeric(sheet.columns.cells(at))):
        name, cells = ledger.name(at), sheet.columns.cells(at)
        if "count" not in sheet and looks_grouped(cells):
            ledger.refuse(at, f'The column "{name}" seems to count the units in each row.', "count", IGNORE)
        is_complete = "start_h" in sheet or "censored" in sheet or ("failed" in sheet and not _is_tally(sheet))
        if says(name, "cumulative", "at_risk") and not is_complete:
            text = f'The column "{name}" seems to count the same units again in each row. {_GIVE_TALLIES}'
            ledger.refuse(at, text, IGNORE)
    if not any(role in sheet for role in ("count", "failed", "failures", "censored", "failure_h", "end_date")):
        _refuse_unread_lots(sheet)


def _refuse_unread_lots(sheet: Sheet) -> None:
    """Two unused columns of whole numbers, one always the smaller, are lots and their returns."""
    ledger, cells = sheet.ledger, sheet.columns.cells
    whole = [at for at in ledger.free if is_numeric(cells(at)) and contents.holds_counts(ledger.headers[at], cells(at))]
    numbers = {at: np.array([to_number(cell) for cell in cells(at)], dtype=float) for at in whole}
    for size, failed in permutations(whole, 2):
        if np.all(numbers[failed] <= numbers[size]) and len(set(numbers[failed])) > 1:
            text = (
                f'"{ledger.name(size)}" and "{ledger.name(failed)}" may be the units in each lot and how many failed.'
            )
            as_lots = f"{ledger.flag(size, 'count')} {ledger.flag(failed, 'failures')}"
            ledger.refuse(failed, text, flags=[as_lots, ledger.flag(failed, IGNORE)])


def _is_tally(sheet: Sheet) -> bool:
    return all(to_number(cell) is not None or is_missing(cell) for cell in sheet.columns.cells(sheet["failed"]))


def numbers_failed(sheet: Sheet, count: Array, test: NDArray[np.intp]) -> Array | None:
    """How many units of each row failed, where the table counts them; None where it gives each row a status."""
    if "failures" in sheet:
        sheet.drop("failed", f"{sheet.name('failures')} gives the numbers failed")
        return whole_numbers(sheet, sheet["failures"])
    if "failed" not in sheet and "censored" in sheet and "count" in sheet:
        numbers = [to_number(cell) for cell in sheet.columns.cells(sheet["censored"])]
        if None not in numbers and max(filter(None, numbers), default=0) > 2:  # the survivors of each lot
            running = whole_numbers(sheet, sheet["censored"])
            sheet.columns.require(sheet["censored"], running <= count, "is more than the units in its row. Correct it.")
            return count - running
    if "failed" not in sheet or not _is_tally(sheet) or sheet.ledger.choices.meanings:
        return None
    at, header = sheet["failed"], sheet.header("failed")
    if says(header, "status") and not says(header, *FAILURE, "returned", "count"):
        return None
    failed = whole_numbers(sheet, at)
    if "count" in sheet:
        counts_units = _counts_of_sample(sheet, failed, count, test)
    else:
        counts_units = "censored" in sheet and is_numeric(sheet.columns.cells(sheet["censored"]))
        are_codes = sheet.is_chosen("failed") and len(set(failed)) <= 3
        if failed.max() > 1 and not counts_units and not are_codes:
            text = (
                f"The column {sheet.name('failed')} holds numbers above 1, but no column gives the count of units in "
                "each row, or of those still running. Say which does, or whether these are numbers failed or status codes."
            )
            sheet.ledger.refuse(at, text, "failures", "failed", flags=['--column count="HEADER"'])
    if not counts_units:
        return None
    sheet.ledger.take(at, "failures")
    return failed


def _counts_of_sample(sheet: Sheet, failed: Array, count: Array, test: NDArray[np.intp]) -> bool:
    """Whether numbers beside a count say how many of the row's units failed, rather than that all of them did."""
    if not np.any((failed > 0) & (failed != count)):  # both readings agree
        return False
    if "censored" in sheet and np.array_equal(failed + whole_numbers(sheet, sheet["censored"]), count):
        return True
    if failed.max() > 1:
        return not (sheet.is_chosen("failed") and np.any(failed > count))
    if np.any((failed == 1) & (count == 1)):  # a row for a single failure is no lot
        return False
    if sheet.is_chosen("failed") or (sheet.is_certain("count") and sheet.is_certain("failed")):
        return False
    alone = len(set(test)) == len(test)
    if says(sheet.header("failed"), "several_failed", "returned", "how_many", "count", "things") or _is_population(
        sheet
    ):
        return alone or bool(failed.all()) or not sheet.is_certain("count")
    if alone and not sheet.is_certain("count"):
        text = f"A 1 under {sheet.name('failed')} could mean that all the row's units failed, or one."
        sheet.ledger.refuse(sheet["failed"], text, "failed", "failures")
    return False


def _is_population(sheet: Sheet) -> bool:
    return says(sheet.header("count"), "population", "shipped", "installed")


def check_lots(sheet: Sheet, hours: Array, failed: Array, count: Array, test: NDArray[np.intp]) -> None:
    """Rows of one test with so many failed of so many units may be lots, or the same units at each inspection."""
    if "failures" in sheet:
        sheet.columns.require(sheet["failures"], failed <= count, "is more than the units in its row. Correct it.")
    if sheet.is_chosen("count") or sheet.is_chosen("failures") or from_field(sheet):
        return
    if "id" in sheet and len(set(sheet.columns.cells(sheet["id"]))) == len(sheet):
        return
    for rows in (rows for rows in rows_by_test(test) if len(set(hours[rows])) > 1):
        rows = rows[np.argsort(hours[rows], kind="stable")]
        drops = -np.diff(count[rows])
        if not drops.any() or np.array_equal(drops, failed[rows][:-1]):
            text = f"The column {sheet.name('count')} could count the same units again in each row. {_GIVE_TALLIES}"
            sheet.ledger.refuse(sheet["count"], f"{text} If each row is a lot of its own, confirm the column.", "count")
        if np.all(drops >= 0):
            text = f"Each row was read as a lot of its own, with the number of units under {sheet.name('count')}."
            sheet.ledger.ask(sheet["count"], text, "count")
            return


def from_field(sheet: Sheet) -> bool:
    """Whether the headers speak of shipments, installations or returns."""
    used = (
        sheet.columns.header(at)
        for at in range(len(sheet.ledger.headers))
        if sheet.ledger.role(at) not in (None, IGNORE)
    )
    return any(says(header, "shipped", "installed", "returned") for header in used)


def numbers_running(sheet: Sheet, hours: Array, failed: Array, test: NDArray[np.intp]) -> Array:
    """How many units left the test unfailed in each row."""
    if "censored" not in sheet:
        return np.zeros(len(sheet))
    running = whole_numbers(sheet, sheet["censored"])
    are_left = not says(sheet.header("censored"), "removal") and "suspen" not in sheet.header("censored").lower()
    for rows in () if sheet.is_chosen("censored") else rows_by_test(test):
        rows = rows[np.argsort(hours[rows], kind="stable")]
        drops, new = -np.diff(running[rows]), failed[rows]
        adds_up = drops.any() and (np.array_equal(drops, new[1:]) or np.array_equal(drops, np.diff(new)))
        dwindles = len(rows) > 2 and np.all(drops >= new[1:]) and are_left
        if running[rows][:-1].min(initial=np.inf) > 1 and (adds_up or dwindles):
            text = (
                f"The column {sheet.name('censored')} seems to give the units left at each time, which would count them "
                f"again in each row. {_GIVE_TALLIES} If they are different units, confirm the column."
            )
            sheet.ledger.refuse(sheet["censored"], text, "censored")
    return running


def refuse_repeated_units(
    sheet: Sheet, hours: Array, failed: NDArray[np.bool_], count: Array, test: NDArray[np.intp]
) -> None:
    """A log lists the same units at each inspection, and to count them each time would overstate their life."""
    if "count" in sheet and not sheet.is_certain("count") and "start_date" not in sheet:
        for here in rows_by_test(test):
            if len(set(hours[here][~failed[here]])) > 1 and len(set(count[here])) == 1 and count[here][0] > 1:
                text = (
                    f"The column {sheet.name('count')} could count the same units again in each row. Keep their last "
                    "row or, if they are different units, confirm the column."
                )
                sheet.ledger.refuse(sheet["count"], text, "count")
    if "id" not in sheet:
        return
    units = list(zip(test.tolist(), sheet.columns.texts(sheet["id"]), strict=True))
    last_h = {units[row]: hours[row] for row in np.argsort(hours)}
    earlier = hours < np.array([last_h[unit] for unit in units])
    if not all(name for _, name in units) or len(last_h) == len(units):
        return
    if earlier.sum() >= len(last_h) and not (failed & earlier).any():
        text = (
            f'The column {sheet.name("id")} lists each unit at several times. Give one row for each: "start_h", the '
            'last inspection that it passed, and "end_h", the one that found it failed.'
        )
        sheet.ledger.refuse(sheet["id"], text, IGNORE)
    if len({name for _, name in units}) > 1:
        text = (
            f"Some names under {sheet.name('id')} come more than once, and each row was counted as a unit of its own."
        )
        sheet.ledger.ask(sheet["id"], text, "group", IGNORE)
