"""Gives the columns of an ordinary table, with one header row, their roles.

columns, ledger = open_ledger(read_tables(data, name), ROLES, choices, required=["hours"])
with ledger.rescuing():
    at = columns.index["hours"]
    hours = columns.numbers(at) * HOURS_PER[ledger.unit(at, unit_in(columns.header(at), "time") or "h")]
    layout = ledger.close()
"""

from collections.abc import Sequence
from dataclasses import replace

from dst.errors import InputError
from dst.measurements.layout import IGNORE, Choices, Refusal, Role
from dst.readers.quantities import Cell, as_text, says, to_number
from dst.readers.quantities.headers import alias_lookup, match_row
from dst.readers.table.columns import HEADER_SEARCH_ROWS, Columns, columns_under, has_number, is_comment
from dst.readers.table.grid import Table, filled
from dst.readers.table.ledger import Ledger, check_names, position_named

_LONGEST_HEADER_WORDS = 8  #: more make a sentence
_BY_CONCEPT = 1000  #: the rank of a header that is none of a role's names


class _Matcher:
    """Finds the role that a header suggests."""

    def __init__(self, roles: Sequence[Role]) -> None:
        self.roles = roles
        self.lookup = alias_lookup({role.key: role.names for role in roles})

    def match(self, header: Cell) -> tuple[str, int] | None:
        """The role, and a rank that is lower for a better match. The first role whose concepts fit is taken."""
        if not isinstance(header, str) or not header or to_number(header) is not None:
            return None
        for key in match_row([header], self.lookup):
            return key, 0
        if len(header.split()) <= _LONGEST_HEADER_WORDS:
            for role in self.roles:
                if says(header, *role.says) and not says(header, *role.unless):
                    return role.key, _BY_CONCEPT
        return None


def open_ledger(
    tables: Table | Sequence[Table], roles: Sequence[Role], choices: Choices | None = None, required: Sequence[str] = ()
) -> tuple[Columns, Ledger]:
    """The columns under the row that is most like a header, and the account of their roles.

    `columns.index` has the first column of each role. Two candidates for one role raise a question, or a `Refusal` if
    neither is the likelier; so does a `required` role that no column has. A table in which no header is known still
    opens, under its first full row, so that the user can set the roles.
    """
    choices, matcher = choices or Choices(), _Matcher(roles)
    table, at = _header_row([tables] if isinstance(tables, Table) else tables, matcher, choices)
    columns = columns_under(table, at, {}) if at >= 0 else _unheaded(table)
    ledger = Ledger(table.source, columns.headers, columns.cells, roles, choices)
    with ledger.rescuing():
        check_names(choices, columns.headers, table.source)
        _assign(ledger, matcher)
    for key in required:
        if not ledger.having(key):
            seen = ", ".join(f'"{ledger.name(at)[:30]}"' for at in range(min(10, len(columns.headers))))
            raise Refusal(
                f"{table.source}: none of the columns ({seen}) is known to hold the {ledger.roles[key].label}. Say "
                f'which does, under the column roles in the app or with --column {key}="HEADER".',
                (ledger.layout(),),
            )
    return with_roles(columns, ledger), ledger


def with_roles(columns: Columns, ledger: Ledger) -> Columns:
    """The columns, indexed by the roles that they have in the ledger at present."""
    return replace(columns, index={key: found[0] for key in ledger.roles if (found := ledger.having(key))})


def _assign(ledger: Ledger, matcher: _Matcher) -> None:
    matches = {at: match for at in ledger.free if (match := matcher.match(ledger.headers[at]))}
    for key, role in ledger.roles.items():
        ranks = {
            at: (not says(ledger.headers[at], *role.prefer), rank, not filled(ledger.cells(at)))
            for at, (matched, rank) in matches.items()
            if matched == key
        }
        candidates = sorted(ranks, key=ranks.__getitem__)
        if role.several:
            for at in candidates:
                ledger.take(at, key)
            continue
        for at in [at for at in candidates[1:] if ranks[at][2]]:  # an empty column is no rival
            ledger.take(at, IGNORE)
            candidates.remove(at)
        first, second = ([ranks[at] for at in candidates] + [(True, 0, True)] * 2)[:2]
        ledger.settle(key, candidates, sure=first[0] < second[0], likely=first < second)


def _header_row(tables: Sequence[Table], matcher: _Matcher, choices: Choices) -> tuple[Table, int]:
    """The table and the row of its header, which is -1 where it begins with numbers."""
    names = [name for name in choices.roles if not name.startswith("#")]
    best: tuple[tuple[int, int, bool, bool], Table, int] | None = None
    for table in tables:
        for at, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
            below = table.rows[at + 1] if at + 1 < len(table.rows) else ()
            over_data = has_number(below) and not has_number(row) and (len(row) > 1 or len(below) == 1)
            could_head = (over_data or len(filled(row)) > 1) and not has_number(row) and not is_comment(row)
            matches = [match for cell in row if (match := matcher.match(cell)) and (could_head or not match[1])]
            chosen = sum(position_named(name, [as_text(cell) for cell in row]) is not None for name in names)
            score = (chosen, len({key for key, _ in matches}), over_data, len(row) > 1)
            if (chosen or matches) and (best is None or score > best[0]):
                best = (score, table, at)
    return best[1:] if best else (tables[0], likely_header(tables[0]))


def likely_header(table: Table) -> int:
    """The row that heads the table, going by its shape alone; -1 if there is none above the first full row."""
    rows = table.rows[:HEADER_SEARCH_ROWS]
    widths = sorted(len(filled(row)) for row in rows)
    usual = widths[len(widths) // 2]
    first = next((at for at, row in enumerate(rows) if len(filled(row)) >= usual and not is_comment(row)), 0)
    cells = filled(rows[first])
    if 2 * sum(to_number(cell) is not None for cell in cells) < len(cells):
        return first
    if first and len(filled(rows[first - 1])) > 1:
        return first - 1
    return -1 if to_number(cells[0]) is not None else first


def _unheaded(table: Table) -> Columns:
    rows = tuple(at for at, row in enumerate(table.rows) if has_number(row) and not is_comment(row))
    if not rows:
        raise InputError(f"{table.source} has no rows of data. Choose a file that holds a table.")
    return Columns(table, ("",) * max(len(table.rows[at]) for at in rows), {}, rows)
