"""A user's bytes to grids of cells. The kind of file is told from its contents, never from its name."""

import math
from datetime import timedelta
from numbers import Real
from pathlib import Path
from typing import Any

from dst.errors import InputError
from dst.files import read_bytes, shown_name
from dst.readers.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_UNPACKED_BYTES, check_cells
from dst.readers.quantities.cells import Cell, clean
from dst.readers.table.grid import Table, trimmed
from dst.readers.table.isolated import extract

#: Extensions for a file chooser to offer.
FILE_TYPES = ("csv", "tsv", "txt", "dat", "xlsx", "xlsm", "xls", "ods", "pdf")

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*")


def read_file(path: str | Path) -> tuple[str, bytes]:
    """The name and the contents of a file, which may be up to 25 MB."""
    return shown_name(Path(path).name), read_bytes(path, MAX_FILE_BYTES)


def read_tables(data: bytes, name: str) -> list[Table]:
    """The tables in a file: one for text or a PDF, and one for each sheet of a workbook that is not empty.

    `data` is CSV, TSV or other text in any encoding (for pasted text, `text.encode()`), xlsx, xls, ods or a text PDF.
    `name` is used in messages only. The list is never empty: an empty, damaged or oversized file raises InputError.
    """
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. Keep only the tables in it."
        )
    if data.startswith(_PICTURES):
        raise InputError(f"{name} is a picture, and has no text to read. Type or paste the table instead.")
    if data.startswith(_WORKBOOKS):
        tables = _sheets(data, name)
    elif b"%PDF-" in data[:1024]:
        from dst.readers.table.pdf import read_pdf

        tables = [read_pdf(data, name)]
    else:
        from dst.readers.table.decoding import decode
        from dst.readers.table.delimited import split_text

        tables = [split_text(decode(data, name), name)]
    tables = [table for table in tables if table.rows]
    if not tables:
        raise InputError(f"{name} is empty. Choose a file that holds a table.")
    return tables


def _sheets(data: bytes, name: str) -> list[Table]:
    sheets = extract("raw_workbook.py", data, name, MAX_CELLS, MAX_UNPACKED_BYTES)
    tables = []
    for sheet, _hidden, first_row, cells in sorted(sheets, key=lambda sheet: sheet[1]):
        rows = {
            number: row
            for number, raw in enumerate(cells, first_row)
            if (row := trimmed([clean(cell) if isinstance(cell, str) else cell for cell in raw]))
        }
        tables.append(Table(name, tuple(rows.values()), tuple(rows), sheet=clean(sheet), line_word="row"))
    return tables


def is_frame(data: object) -> bool:
    """Whether `data` is a pandas DataFrame, which can be told without the cost of importing pandas."""
    return hasattr(data, "columns") and hasattr(data, "itertuples")


def frame_table(frame: Any, name: str = "DataFrame") -> Table:
    """A pandas DataFrame as a table. An index that has a name, or is not whole numbers, becomes the first column."""
    check_cells(frame.size, name)
    if frame.empty:
        raise InputError(f"{name} is empty. Give a table with a row for each reading or unit.")
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(names=[level or "" for level in frame.index.names], allow_duplicates=True)
    headers = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    values = frame.astype(object).where(frame.notna(), "").itertuples(index=False, name=None)
    rows = {
        number: trimmed([*map(_frame_cell, row)]) for number, row in enumerate([*headers, *values], 1 - len(headers))
    }
    rows = {number: row for number, row in rows.items() if row}
    return Table(name, tuple(rows.values()), tuple(rows), line_word="row")


def _frame_cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Real) and math.isfinite(value):
        return float(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds() / 3600:.15g} h"
    return clean(str(value))
