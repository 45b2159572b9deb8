"""Walks down a table, finding each block of readings and the condition that it belongs to."""

import re
from dataclasses import replace
from itertools import groupby

from dst.readers.lm80.facts import Row, stated
from dst.readers.lm80.find_tall import take_tall
from dst.readers.lm80.find_wide import WideFinder
from dst.readers.lm80.series import Account, Series
from dst.readers.lm80.walk import Walk
from dst.readers.table.columns import row_text
from dst.readers.table.grid import Table

_CAPTION = re.compile(r"tab(?:le|elle|\.) ?[A-Z]?\d", re.IGNORECASE)
_CAPTION_REACH = 10  #: rows above a table's first reading


def scan(table: Table, account: Account) -> list[Series]:
    """Every series of flux or color in the table, in the table's order."""
    trial = _walk(table, Account(), guess=False)
    if captions := _captions_below(trial):
        account.note("Each table's condition was taken from the caption below it.")
        walk = _walk(_moved_up(table, captions, min(series.row for series in trial.found)), account, guess=False)
    elif not trial.found and not trial.is_pdf:
        walk = _walk(table, account, guess=True)
    else:
        walk = trial
        account.take(trial.account)
    for _, stretch in groupby(enumerate(walk.unread), lambda item: item[1] - item[0]):
        if _breaks_off(walk, rows := [at for _, at in stretch]):
            account.warn(
                f"{table.place(rows[0])}: {len(rows)} rows of numbers were left out, but may belong to the table "
                "above them. Compare the number of units with the report."
            )
        elif len(rows) >= 6:
            account.skip(f"{table.place(rows[0])}: {len(rows)} rows of numbers with no header of hours.")
    return sorted(walk.found, key=lambda series: series.row)


def _breaks_off(walk: Walk, rows: list[int]) -> bool:
    """Whether unread rows closely follow a table of readings and have the same columns."""
    ends = [end for end in walk.after_tables if 0 <= rows[0] - end <= 1]
    return len(rows) >= 3 and any(walk.numbers(walk.rows[end - 1]) == walk.numbers(walk.rows[rows[1]]) for end in ends)


def _walk(table: Table, account: Account, guess: bool) -> Walk:
    walk = Walk(table, account)
    wide = WideFinder(walk)
    at = 0
    while at < len(walk.rows):
        if after := take_tall(walk, at, guess):
            wide.close()
        else:
            after = wide.take(at)
        if after:
            walk.lead = []
        else:
            if at and not walk.lead:
                walk.after_tables.append(at)
            walk.lead.append(walk.rows[at])
            if walk.numbers(walk.rows[at]) >= 4:
                walk.unread.append(at)
        at = after or at + 1
    wide.close()
    return walk


def _captions_below(walk: Walk) -> list[int]:
    """The captions, if the first table has none above it and the last has one below it."""
    if not walk.found or not walk.lead:
        return []
    rows, first = walk.table.rows, min(walk.found, key=lambda series: series.row)
    above = rows[max(0, first.row - _CAPTION_REACH) : first.row]
    below = [rows[at] for at in walk.after_tables]
    if all(map(_is_caption, below)) and not any(map(_is_caption, above)):
        stating = any(stated([row]).names_condition for row in below)
        if not (stating and stated(above[-3:]).names_condition):
            return walk.after_tables
    if first.facts.case_c is not None:
        return []
    captions = [at for at in walk.after_tables if stated([rows[at]]).case_c is not None]
    return captions if captions and captions[-1] == walk.after_tables[-1] else []


def _is_caption(row: Row) -> bool:
    return bool(_CAPTION.match(row_text(row)))


def _moved_up(table: Table, captions: list[int], first: int) -> Table:
    """The table with each caption in the place of the one before it, and the first above row `first`."""
    cover = [at for at in range(min(first, captions[0])) if stated([table.rows[at]]).names_condition]
    places = dict(zip(captions, [max(cover, default=-1) + 0.5, *captions], strict=False))
    order = sorted(range(len(table.rows)), key=lambda at: places.get(at, at))
    return replace(table, rows=tuple(table.rows[at] for at in order), lines=tuple(table.lines[at] for at in order))
