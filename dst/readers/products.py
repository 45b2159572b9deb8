"""A table of products: a row for each, with its design features and its life."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from dst.arrays import Array
from dst.errors import InputError
from dst.readers.quantities import (
    Cell,
    header_words,
    hours_per,
    is_missing,
    is_only,
    says,
    split_unit,
    to_number,
    unit_named,
)
from dst.readers.quantities.headers import match_headers
from dst.readers.table import IGNORE, Choices, Columns, Layout, Role, Table, contents, read_file
from dst.readers.table.columns import columns_under
from dst.readers.table.ledger import check_names
from dst.readers.table.sheet import Sheet, is_numeric, named_files, tables_in

ROLES = (
    Role("product", "product name", ("name", "product name", "model", "lamp", "luminaire", "sample", "id", "product id", "sku", "no", "#")),
    Role("life", "life"),
    Role("feature", "design feature", several=True),
)  # fmt: skip
_LIFE_FIGURES = ("l70", "l80", "l90", "l70b50", "b10", "b50", "mttf")
_MOST_KINDS = 6  # a text column with more values than this is not a design choice
_OTHER_UNIT = 30  #: times larger or smaller than the rest of its column, as amperes are among milliamperes
_MOST_COLUMNS = 60
_MOST_PRODUCTS = 5000


@dataclass(frozen=True, eq=False, repr=False)
class ProductTable:
    """The products and their columns of numbers. A column of kinds, such as the package, becomes columns of 0 and 1."""

    name: str
    products: tuple[str, ...]
    columns: Mapping[str, Array]  #: NaN where a cell is empty
    life: str | None  #: the column that looks like the life
    notes: tuple[str, ...] = ()
    other_lives: tuple[str, ...] = ()  #: columns that look like a life too, and so are no design features
    warnings: tuple[str, ...] = ()  #: doubts about the file, each with the way to settle it
    layouts: tuple[Layout, ...] = ()  #: the roles of the file's columns

    def __repr__(self) -> str:
        return f"<ProductTable {self.name!r}: {len(self.products)} products, {len(self.columns)} columns>"


def load_products(path: str | Path, choices: Choices | None = None) -> ProductTable:
    """The table in a file: a row for each product, with its life and its design features in any units.

    >>> load_products("examples/data/simulated_products.csv").life
    'Life (h)'
    """
    return read_products([read_file(path)], choices)


def read_products(files: Sequence[tuple[str, bytes]], choices: Choices | None = None) -> ProductTable:
    """The table in the first of files given as (name, contents), where the contents may also be a pandas DataFrame."""
    name, data = named_files(files)[0]
    return products_in(tables_in(data, name), name, choices)


def products_in(tables: Sequence[Table], name: str, choices: Choices | None = None) -> ProductTable:
    """`read_products` for tables that are already open."""
    table = max(tables, key=lambda table: sum(map(len, table.rows)))
    columns = _without_totals(columns_under(table, _header_row(table), {}))
    if len(columns) > _MOST_PRODUCTS or len(columns.others) > _MOST_COLUMNS:
        raise InputError(f"{name} has more than {_MOST_PRODUCTS:,} products or {_MOST_COLUMNS} columns. Cut it down.")
    sheet = Sheet.over(columns, ROLES, choices, list(columns.skipped))
    with sheet.ledger.rescuing():
        check_names(sheet.ledger.choices, columns.headers, table.source)
        other_lives = _take_name_and_life(sheet)
        found = _read_columns(sheet, other_lives)
        if len(found) < 3:
            raise InputError(
                f"{name} needs a column of lives and at least two columns of design features, with headers."
            )
        layout = sheet.ledger.close()
    labels = columns.texts(sheet["product"]) if "product" in sheet else [""] * len(columns)
    return ProductTable(
        name=Path(name).stem,
        products=tuple(label[:60] or f"Product {row}" for row, label in enumerate(labels, 1)),
        columns=found,
        life=_title(sheet, sheet["life"]) if "life" in sheet else None,
        notes=tuple(sheet.notes),
        other_lives=tuple(_title(sheet, at) for at in other_lives),
        warnings=layout.warnings,
        layouts=(layout,),
    )


def _title(sheet: Sheet, at: int) -> str:
    return sheet.columns.header(at)[:60] or sheet.ledger.name(at)


def _life_rank(header: str) -> int | None:
    """Lower for a header that more surely names the life; None for one that does not."""
    words = header_words(header)
    signs = [says(header, "lifetime"), *(figure in words for figure in _LIFE_FIGURES), "hours" in words]
    return signs.index(True) if any(signs) else None


def _take_name_and_life(sheet: Sheet) -> list[int]:
    """Give those two roles, and return the columns that lost the role of life to another."""
    columns, ledger = sheet.columns, sheet.ledger
    texts = [at for at in columns.others if not is_numeric(columns.cells(at))]
    distinct = [at for at in texts if len(set(columns.texts(at))) > len(columns) / 2]
    names = [*match_headers(columns.headers, {"product": ROLES[0].names}).get("product", []), *distinct]
    ledger.settle(
        "product", [at for at in names if at in ledger.free and not contents.holds_dates("", columns.cells(at))][:1]
    )
    ranks = {at: _life_rank(columns.header(at)) for at in ledger.free if at in columns.others and at not in texts}
    lives = sorted((at for at, rank in ranks.items() if rank is not None), key=lambda at: ranks[at] or 0)
    life = ledger.settle("life", lives, likely=True)
    return [at for at in lives if at != life]


def _read_columns(sheet: Sheet, other_lives: Sequence[int]) -> dict[str, Array]:
    columns, ledger = sheet.columns, sheet.ledger
    found: dict[str, Array] = {}
    for at in columns.others:
        if ledger.role(at) in ("product", IGNORE) and at not in other_lives:
            continue
        header = _title(sheet, at)
        holds_numbers = is_numeric(columns.cells(at)) or ledger.role(at) == "life"
        new = {header: _numbers(columns, at, header)} if holds_numbers else _kinds(columns, at, header)
        if not new or not (columns.header(at) or ledger.role(at)):
            sheet.notes.append(
                f'Column {at + 1}, "{columns.header(at)[:60]}", is not used: it needs a header, and numbers or a few kinds.'
            )
            continue
        if found.keys() & new.keys():
            raise InputError(f'{columns.table.source} has two columns headed "{header}". Rename or delete one of them.')
        found |= new
        if ledger.role(at) is None:
            ledger.take(at, "feature")
            if says(header, "status", "failure", "suspension"):
                text = f'"{header}" was taken as a design feature. If it says which products still run, their lives are too short here.'
                ledger.ask(at, text, "feature", IGNORE)
    return found


def _without_totals(columns: Columns) -> Columns:
    rows = columns.table.rows
    totals = [row for row in columns.row_numbers if _is_summary(rows[row][0])]
    notes = (f"{columns.table.place(row)}: a summary row, left out." for row in totals)
    kept = tuple(row for row in columns.row_numbers if row not in totals)
    return replace(columns, row_numbers=kept, skipped=(*columns.skipped, *notes))


def _is_number(cell: Cell) -> bool:
    return to_number(split_unit(cell)[0]) is not None


def _is_summary(cell: Cell) -> bool:
    return is_only(cell, "totals", "mean") or str(cell).lower().strip(":") in ("median", "min", "max", "std dev")


def _is_unit(cell: Cell) -> bool:
    return len(str(cell)) <= 3 or str(cell)[0] in "(["


def _header_row(table: Table) -> int:
    """The row above the first that is mostly numbers."""
    for at, row in enumerate(table.rows[1:], 1):
        above = table.rows[at - 1]
        if sum(map(_is_number, row)) >= 2 and len(above) > 2 and sum(map(_is_number, above)) < 2:
            units = at > 1 and len(table.rows[at - 2]) >= len(above) and all(map(_is_unit, above))
            return at - 2 if units else at - 1
    raise InputError(f"{table.source} needs a row of headers, and under it a row of numbers for each product.")


def _numbers(columns: Columns, at: int, header: str) -> Array:
    """The column, whose cells may all have one unit. A life of "50k" or "50 kh" is 50,000."""
    written = [split_unit(cell)[1].lower().strip("° ") for cell in columns.cells(at)]
    is_life = _life_rank(header) is not None
    in_thousands = {unit for unit in written if is_life and (unit == "k" or unit_named(unit, "time") == "kh")}
    factors = dict.fromkeys(sorted(set(written) - in_thousands - {""})[:1], 1.0)
    if columns.unit(at) not in in_thousands and hours_per(header) != 1000:
        factors |= dict.fromkeys(in_thousands, 1000.0)
    values = columns.numbers(at, allow_empty=True, thousands=is_life, units=dict.fromkeys(in_thousands, 1.0) | factors)
    has_unit = np.array(written) != ""
    with_unit, bare = (np.abs(values[rows & np.isfinite(values) & (values != 0)]) for rows in (has_unit, ~has_unit))
    if with_unit.size and bare.size and not 1 / _OTHER_UNIT < np.median(with_unit) / np.median(bare) < _OTHER_UNIT:
        columns.require(at, ~has_unit, "seems to be in another unit than the bare numbers. Use one unit in the column.")
    return values


def _kinds(columns: Columns, at: int, header: str) -> dict[str, Array]:
    cells = np.array(
        ["" if is_missing(text) and text.lower() != "none" else text.casefold() for text in columns.texts(at)]
    )
    kinds = sorted(set(cells.tolist()) - {""})
    if not 2 <= len(kinds) <= min(_MOST_KINDS, len(cells) / 2):
        return {}
    shown = kinds[1:] if len(kinds) == 2 else kinds  # of two kinds, one says all
    return {f"{header}: {kind[:30]}": np.where(cells == "", np.nan, cells == kind) for kind in shown}
