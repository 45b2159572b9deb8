"""The roles that a column of an LM-80 table can have, and the account of one block's columns."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from dst.errors import InputError
from dst.readers.lm80.facts import Row
from dst.readers.lm80.labels import FLUX, USED, quantities, role
from dst.readers.lm80.scales import SCALES
from dst.readers.lm80.series import Account
from dst.readers.quantities import DATE_ORDERS, MILLIAMPERES_PER, TEMPERATURE_UNITS, Cell
from dst.readers.table import IGNORE, Ledger, Role, Table

PRODUCT_FLUX = "product_flux"
_SHIFT_UNITS = ("1", "0.001", "0.0001")
ROLES = (
    Role("hours", "time on test", names=("time", "age"), units=("h", "kh", "days", "weeks", "months", "min", "s")),
    Role(FLUX, "flux", names=("lumens", "lumen maintenance", "maintenance"), units=tuple(SCALES), several=True),
    Role("unit", "unit number", names=("id", "sample", "serial")),
    Role("case_c", "case temperature", names=("temperature", "temp", "case", "ts", "tc"), units=TEMPERATURE_UNITS),
    Role("current_ma", "drive current", names=("current", "if"), units=tuple(MILLIAMPERES_PER)),
    Role("group", "product or group", names=("product", "maker", "name"), several=True),
    Role("date", "date of reading", units=DATE_ORDERS),
    Role("time_unit", "unit of the time", says=("unit_of_measure",)),
    Role("units", "number of units", names=("count",)),
    Role("failures", "number failed", names=("failed",)),
    Role("board", "board"),
    Role("reading", "readings at one time", several=True, number="its hours"),
    Role(PRODUCT_FLUX, "a product's mean flux", units=tuple(SCALES), several=True),
    Role("duv", "color shift Δu′v′", names=("color shift",), units=_SHIFT_UNITS, several=True),
    Role("du", "Δu′", units=_SHIFT_UNITS, several=True),
    Role("dv", "Δv′", units=_SHIFT_UNITS, several=True),
    *(Role(key, label, several=True) for key, label in (("u", "u′"), ("v", "v′"), ("x", "CIE x"), ("y", "CIE y"))),
)
#: A header that plainly means each role. A column that the user has given the role is read as if it had that header.
_PLAIN_HEADER = {
    "case_c": "case temperature", "current_ma": "drive current", "time_unit": "notes", "reading": "notes",
    PRODUCT_FLUX: FLUX, IGNORE: "notes", "du": "du'", "dv": "dv'", "duv": "du'v'", "u": "u'", "v": "v'",
}  # fmt: skip


def cell_at(row: Sequence[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


@dataclass(frozen=True)
class BlockColumns:
    """Some columns and rows of a block, with the ledger of all its columns."""

    table: Table
    labels: dict[int, str]  #: as they are to be read; the ledger has them as they are written
    rows: Sequence[tuple[int, Row]]  #: each with its index in the table
    ledger: Ledger
    account: Account

    def cells(self, at: int) -> list[Cell]:
        return [row[at] if at < len(row) else "" for _, row in self.rows]

    def headed(self, *kinds: str) -> list[int]:
        """The columns whose labels are of these kinds (see `labels.role`), and that have no other role yet."""
        return [
            at for at, label in self.labels.items()
            if role(label) in kinds and (self.ledger.role(at) is None or self.ledger.role(at) in kinds or at in self.ledger.chosen)
        ]  # fmt: skip

    @property
    def free(self) -> list[int]:
        """The columns that have no role yet."""
        return [at for at in self.labels if self.ledger.role(at) is None]

    def narrowed(
        self, labels: dict[int, str] | None = None, rows: Sequence[tuple[int, Row]] | None = None
    ) -> "BlockColumns":
        """Fewer of the columns, or of the rows. The ledger looks at those rows from here on."""
        part = replace(self, labels=self.labels if labels is None else labels, rows=self.rows if rows is None else rows)
        self.ledger.cells = part.cells
        return part

    def quoted(self, at: int) -> str:
        return f'"{self.ledger.name(at)[:40]}"'


@contextmanager
def accounted(
    table: Table, headers: dict[int, str], rows: Sequence[tuple[int, Row]], account: Account
) -> Iterator[BlockColumns]:
    """The columns of a block. Its ledger is kept for the user to see, whether or not the block can be read."""
    written = [headers.get(at, "") for at in range(max(headers, default=-1) + 1)]
    ledger = Ledger(
        table.place(rows[0][0]), written, lambda at: [cell_at(row, at) for _, row in rows], ROLES, account.choices
    )
    labels = {at: _as_chosen(label, ledger.chosen.get(at)) for at, label in headers.items()}
    try:
        yield BlockColumns(table, labels, rows, ledger, account)
    except InputError:
        account.ledgers.append(ledger)
        raise
    has_readings = any(ledger.having(key) for key in (*USED, PRODUCT_FLUX, "reading"))
    (account.ledgers if has_readings else account.passed_over).append(ledger)


def _as_chosen(label: str, chosen: str | None) -> str:
    if chosen is None or quantities(label) == (chosen,):  # the header may also give the scale
        return label
    return _PLAIN_HEADER.get(chosen, chosen)
