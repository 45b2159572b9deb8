"""Which rows of a life table are failures."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array
from dst.readers.quantities import Cell, as_text, is_missing, is_only, says, to_number, without
from dst.readers.table import IGNORE
from dst.readers.table.sheet import Sheet
from dst.wording import listing

FAILED, RUNNING = "failed", "running"
FAILURE = ("failure", "fault")  #: the concepts
_REMOVED, _YES, _NO = "removed", "yes", "no"
_OPPOSITE = {FAILED: RUNNING, RUNNING: FAILED}
_MARKED = re.compile(r"[>≥] ?(\d.*)|(\d.*?) ?\+")  # as in >4500 and 4500+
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
    fails = says(word, *FAILURE, "returned")
    runs = says(without(as_text(word), *FAILURE), "working", "suspension")
    if fails != runs:
        meaning = FAILED if fails else RUNNING
        return _OPPOSITE[meaning] if says(word, "negation") else meaning
    return _REMOVED if says(word, "removal") and not says(word, "negation") else None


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
        if role == "failed" and failed.mean() > 0.5 and not _says_failure(sheet.header(role)):
            ledger.ask(at, reading, flags=[f"--means 1={each}" for each in _OPPOSITE])
        else:
            sheet.notes.append(reading)
    return failed


def _says_failure(header: str) -> bool:
    return (says(header, *FAILURE, "returned") or is_only(header, "failure_code")) and not says(header, "working")


def _known(words: Sequence[str], role: str, names_faults: bool) -> dict[str, str | None]:
    """What each word means beside the others in its column."""
    senses = {word: sense(word) for word in words if not is_missing(word)}
    letters = {word.lower() for word in senses}
    if letters in ({"t", "f"}, {"v", "f"}, {"s", "n"}, {"o", "n"}):  # true and false, or yes and no
        senses = {word: _NO if word.lower() in "fn" else _YES for word in senses}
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
        some_lack_a_fault = says(ledger.headers[at], *FAILURE, "returned") and any(map(is_missing, cells))
        if senses and (None not in senses or RUNNING in senses or some_lack_a_fault):
            text = f'The column "{ledger.name(at)}" seems to say which units failed.'
            ledger.refuse(at, text, "failed", "censored", IGNORE)
        if 2 <= len(set(cells)) <= 3 and len(cells) >= 6 and ledger.role(at) is None:
            words = listing([f'"{as_text(cell)[:20]}"' for cell in dict.fromkeys(cells)])
            text = f'No column is known to say which units failed, and "{ledger.name(at)}" might, with {words}.'
            ledger.refuse(at, text, "failed", "group", IGNORE)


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
