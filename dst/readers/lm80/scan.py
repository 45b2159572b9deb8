"""Walks down a table, finding each block of readings and the condition that it belongs to."""

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby

from dst.errors import InputError
from dst.readers.lm80 import rescue, side_panel
from dst.readers.lm80.facts import Facts, Row, stated
from dst.readers.lm80.find_tall import take_tall
from dst.readers.lm80.find_wide import WideFinder
from dst.readers.lm80.groups import named, setting
from dst.readers.lm80.labels import product_line
from dst.readers.lm80.series import Account, Series
from dst.readers.lm80.walk import Walk
from dst.readers.table.columns import row_text
from dst.readers.table.grid import Table

_CAPTION = re.compile(r"tab(?:le|elle|\.) ?[A-Z]?\d", re.IGNORECASE)
_CAPTION_REACH = 10  #: rows above a table's first reading


def scan(table: Table, account: Account) -> list[Series]:
    """Every series of flux or color in the table, in the table's order."""
    table, panel = side_panel.without_panel(rescue.with_given_hours(table, account.choices))
    walk = _best_walk(table, panel, account)
    account.take(walk.account)
    for _, stretch in groupby(enumerate(walk.unread), lambda item: item[1] - item[0]):
        if _breaks_off(walk, rows := [at for _, at in stretch]):
            account.warn(
                f"{table.place(rows[0])}: {len(rows)} rows of numbers were left out, but may belong to the table "
                "above them. Compare the number of units with the report."
            )
        elif len(rows) >= 6:
            account.skip(f"{table.place(rows[0])}: {len(rows)} rows of numbers with no header of hours.")
    return _with_headed_products(sorted(walk.found, key=lambda series: series.row), walk)


def _with_headed_products(found: list[Series], walk: Walk) -> list[Series]:
    """Lines such as "Manufacturer: Acme" name the series below them, where two products share a test condition.

    Other names change nothing: one report may test several members of a family, each at conditions of its own.
    """
    lines = [(at, line) for at, row in enumerate(walk.rows) if (line := product_line(row))]
    varying = {key for key, count in Counter(key for key, _ in {line for _, line in lines}).items() if count > 1}
    if not varying:
        return found
    names = [
        ", ".join({key: name for at, (key, name) in lines if at < series.row and key in varying}.values())
        for series in found
    ]
    tests = [(series.quantity, setting(series.facts)) for series in found]
    if not all(names) or len(set(zip(tests, names, strict=True))) == len(set(tests)):
        return found
    facts = named([series.facts for series in found], names)
    return [replace(series, facts=own) for series, own in zip(found, facts, strict=True)]


def _best_walk(table: Table, panel: Facts, account: Account) -> Walk:
    """The first way of reading the table that finds readings: as the user says, as it is headed, or by its shape."""

    def walked(table: Table, time_header: rescue.TimeHeader | None = None, guess: bool = False) -> Walk:
        return _walk(Walk(table, account.trial(), panel, time_header), account, guess)

    plain = walked(table)
    named = rescue.named_time(table, account.choices)
    if named and not any({"hours", "date"} & set(ledger.chosen.values()) for ledger in plain.account.ledgers):
        return walked(table, named)
    if captions := _captions_below(plain):
        account.note("Each table's condition was taken from the caption below it.")
        return walked(_moved_up(table, captions, min(series.row for series in plain.found)))
    if plain.found or table.is_pdf:
        return plain
    guessed = walked(table, guess=True)
    if guessed.found or plain.account.passed_over:
        return guessed
    if dated := rescue.dated_time(table):
        return walked(table, dated)
    restated = rescue.with_dates_as_hours(table, account)
    return walked(restated) if restated else guessed


def _breaks_off(walk: Walk, rows: list[int]) -> bool:
    """Whether unread rows closely follow a table of readings and have the same columns."""
    ends = [end for end in walk.after_tables if 0 <= rows[0] - end <= 1]
    return len(rows) >= 3 and any(walk.numbers(walk.rows[end - 1]) == walk.numbers(walk.rows[rows[1]]) for end in ends)


def _walk(walk: Walk, account: Account, guess: bool) -> Walk:
    try:
        _walk_down(walk, guess)
    except InputError:
        account.ledgers += walk.account.ledgers  # for the user to mend
        raise
    return walk


def _walk_down(walk: Walk, guess: bool) -> None:
    wide = WideFinder(walk)
    at = 0
    while at < len(walk.rows):
        if after := take_tall(walk, at, guess):
            wide.close()
        elif not walk.time_header:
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
