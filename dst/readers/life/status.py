"""Which rows of a life table are failures."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.readers.quantities import Cell, as_text, is_missing, is_only, says, to_number, without
from dst.readers.table import IGNORE
from dst.readers.table.sheet import Sheet, is_numeric
from dst.wording import listing

FAILED, RUNNING = "failed", "running"
FAILURE = ("failure", "fault")  #: the concepts
_REMOVED, _YES, _NO = "removed", "yes", "no"
_OPPOSITE = {FAILED: RUNNING, RUNNING: FAILED}
_MARKED = re.compile(r"[>≥] ?(\d.*)|(\d.*?) ?\+")  # as in >4500 and 4500+
_CLAUSE = re.compile(r" - |[(:;,]")
#: What databases and spreadsheets write for no date.
_NO_DATE = re.compile(r"0+$|00:00:00$|0000-|(1899|1900|9999)-|\d\d?[./]\d\d?[./](0000|1899|1900|9999)")
_MOST_WORDS = 50


def marked_running(cell: Cell) -> str | None:
    """The time in a cell such as ">4500" or "4500+", which marks a unit that still ran; else None."""
    mark = _MARKED.fullmatch(cell) if isinstance(cell, str) else None
    return mark[1] or mark[2] if mark else None


def sense(word: Cell) -> str | None:
    """What a word says on its own: "failed", "running", "removed", "yes" or "no"; None if it is not known."""
    if (number := to_number(word)) is not None:
        return {0.0: _NO, 1.0: _YES}.get(number)
    for concept, meaning in (("yes", _YES), ("no", _NO), ("failure_code", FAILED), ("running_code", RUNNING)):
        if is_only(word, concept):
            return meaning
    text = as_text(word)
    first, *rest = _CLAUSE.split(text)
    fails, negated = says(first, *FAILURE, "returned"), says(first, "negation")
    if fails and not negated and not says(without(first, *FAILURE), "working", "suspension"):
        # "Failed - capacitor" is a failure, but "Returned - no fault found" is for the user to say.
        return None if any(says(part, "negation") and says(part, *FAILURE) for part in rest) else FAILED
    if is_only(text, *FAILURE, "returned", "negation", "status_filler") and fails:
        return RUNNING
    if is_only(text, "working", "suspension", "negation", "status_filler") and says(text, "working", "suspension"):
        if negated and says(text, "deployed"):  # a unit that is "not in use" may well be sound
            return None
        return FAILED if negated else RUNNING
    return _REMOVED if says(first, "removal") and not negated else None


def stands_for_no_date(cell: Cell) -> bool:
    """Whether a cell among dates says that there is none, as "00000000", "9999-12-31" and "in service" do."""
    text = as_text(cell)
    return bool(_NO_DATE.match(text)) or (not any(map(str.isdigit, text)) and sense(cell) == RUNNING)


def _senses(cells: Sequence[Cell]) -> dict[str, str | None]:
    words = list(dict.fromkeys(as_text(cell) for cell in cells if not is_missing(cell)))
    return {word: sense(word) for word in words[:_MOST_WORDS]}


def is_understood(cells: Sequence[Cell]) -> bool:
    """Whether every cell is a known status."""
    return all(_senses(cells).values())


def speaks_for_itself(cells: Sequence[Cell]) -> bool:
    """Whether the cells say "failed" and "running" so plainly that the column needs no header."""
    senses = _senses(cells)
    plain = set(senses.values()) in ({FAILED, RUNNING}, {FAILED, RUNNING, _REMOVED}, {RUNNING, _REMOVED})
    return plain and (max(map(len, senses)) > 1 or {word.lower() for word in senses} == {"f", "s"})


def status_role(sheet: Sheet) -> str | None:
    """The role of the column that says which units failed, if one does."""
    return next((role for role in ("failed", "censored") if role in sheet), None)


def read_failed(sheet: Sheet) -> NDArray[np.bool_]:
    """Which rows are failures. A table that does not say so has only failures."""
    if (role := status_role(sheet)) is None:
        refuse_unread_status(sheet)
        sheet.notes.append('There is no "failed" column, so every row counts as a failure.')
        return np.ones(len(sheet), dtype=bool)
    failed = _read(sheet, role)
    if role == "failed" and "censored" in sheet:
        other = sheet.columns.cells(sheet["censored"])
        if [sense(cell) in (_YES, RUNNING) for cell in other] != (~failed).tolist():
            sheet.drop("censored", f"{sheet.name('failed')} says which units failed")
    return failed


def _read(sheet: Sheet, role: str) -> NDArray[np.bool_]:
    at, ledger = sheet[role], sheet.ledger
    words = list(dict.fromkeys(sheet.columns.texts(at)))
    said = {word.casefold(): meaning for word, meaning in ledger.choices.meanings.items()}
    known = _known(words, role, says(sheet.header(role), "failure_mode", "identifier") and sheet.is_chosen(role))
    if says(sheet.header(role), "negation") and not sheet.is_chosen(role):  # a yes under "No failure" may mean either
        known = {word: None if sense(word) in (_YES, _NO) else meaning for word, meaning in known.items()}
    answered = [word for word in words if word.casefold() in said]
    if len(words) == 2 and len(answered) == 1:
        (other,) = set(words) - set(answered)
        if known[other] is None or sense(other) in (_YES, _NO):  # of two codes, one says all
            known[other] = _OPPOSITE.get(said[answered[0].casefold()])
    failed = np.array(ledger.meanings(at, known.get)) == FAILED
    for word in (word for word in words if sense(word) == _REMOVED and word not in answered):
        meaning = "a failure" if known[word] == FAILED else "a unit that was taken out while it still worked"
        flags = [f'--means "{word}"={each}' for each in _OPPOSITE]
        ledger.ask(at, f'"{word}" under {sheet.name(role)} was read as {meaning}.', flags=flags)
    if not answered and not sheet.is_certain("failed") and set(words) <= {"0", "1", ""}:
        reading = f"In {sheet.name(role)}, 1 was read as {'a failure' if role == 'failed' else 'still running'}."
        if role == "failed" and _could_be_reversed(sheet.header(role), failed):
            ledger.ask(at, reading, flags=[f"--means 1={each}" for each in _OPPOSITE])
        else:
            sheet.notes.append(reading)
    return failed


def _could_be_reversed(header: str, failed: NDArray[np.bool_]) -> bool:
    """Under "Pass/fail", or under "Status" where most rows have it, 1 may as well be the code for working."""
    names_failure = says(header, *FAILURE, "returned") or is_only(header, "failure_code")
    return says(header, "working") or (not names_failure and bool(failed.mean() > 0.5))


def _known(words: Sequence[str], role: str, names_faults: bool) -> dict[str, str | None]:
    """What each word means beside the others in its column."""
    senses = {word: sense(word) for word in words if not is_missing(word)}
    letters = {word.lower() for word in senses}
    if letters in ({"t", "f"}, {"v", "f"}, {"s", "n"}, {"o", "n"}):  # true and false, or yes and no
        senses = {word: _NO if word.lower() in ("f", "n") else _YES for word in senses}
    if any(meaning is None and to_number(word) is not None for word, meaning in senses.items()):
        senses = {word: None if to_number(word) is not None else meaning for word, meaning in senses.items()}
    yes = FAILED if role == "failed" else RUNNING
    known = {word: {_YES: yes, _NO: _OPPOSITE[yes]}.get(meaning or "", meaning) for word, meaning in senses.items()}
    if names_faults:
        known = {word: RUNNING if meaning == RUNNING else FAILED for word, meaning in known.items()}
    present = set(known.values())
    removal = RUNNING if FAILED in present else FAILED if RUNNING in present else None
    known = {word: removal if meaning == _REMOVED else meaning for word, meaning in known.items()}
    # An empty cell is the opposite of what the others say, if they all say the same.
    blank = _OPPOSITE.get(next(iter(present), yes) or "") if len(present) <= 1 else None
    return known | {word: blank for word in words if is_missing(word)}


def refuse_unread_status(sheet: Sheet) -> None:
    """A life fitted without the units that still run is far too short, so a column about them is never passed over."""
    ledger = sheet.ledger
    for at in range(len(ledger.headers)):
        if at in ledger.chosen or ledger.role(at) not in (None, IGNORE):
            continue
        cells = sheet.columns.cells(at)
        senses = set(_senses(cells).values())
        names_faults = says(ledger.headers[at], *FAILURE, "returned")
        has_gaps = any(map(is_missing, cells)) and not is_numeric(cells)
        if senses and (None not in senses or RUNNING in senses or names_faults or has_gaps):
            ledger.refuse(
                at, f'The column "{ledger.name(at)}" seems to say which units failed.', "failed", "censored", IGNORE
            )
        doubt = f'No column is known to say which units failed, and "{ledger.name(at)}" might'
        if ledger.role(at) is None and 2 <= len(set(cells)) <= min(3, len(cells) - 1):
            words = listing([f'"{as_text(cell)[:20]}"' for cell in dict.fromkeys(cells)])
            ledger.refuse(at, f"{doubt}, with {words}.", "failed", "group", IGNORE)
        if ledger.role(at) is None and "count" in sheet and senses and is_numeric(cells):
            ledger.refuse(at, f"{doubt} count them.", "failures", IGNORE)


def refuse_swapped_codes(sheet: Sheet, hours: Array, failed: NDArray[np.bool_], count: Array) -> None:
    """A test ends with its survivors, so failures that all fall at its end, after scattered others, are miscoded."""
    role = status_role(sheet)
    if role is None or sheet.is_certain("failed") or sheet.ledger.choices.meanings:
        return
    cells = sheet.columns.cells(sheet[role])
    if FAILED in _senses(cells).values() or count[failed].sum() < 3 or len(set(hours[~failed])) < 2:
        return
    if hours[failed].min() == hours.max() > hours[~failed].max():
        text = (
            f"As read, {sheet.name(role)} has every failure at the very end, and every earlier unit still running, so "
            "its codes seem to be the other way around."
        )
        code = as_text(cells[int(np.argmax(failed))])
        sheet.ledger.refuse(sheet[role], text, flags=[f'--means "{code}"={each}' for each in (RUNNING, FAILED)])
