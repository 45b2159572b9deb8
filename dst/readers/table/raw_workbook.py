"""The cells of an xlsx, xls or ods workbook. Runs apart from the app: see `dst.readers.table.isolated`."""

import io
import math
import re
import zipfile
from datetime import timedelta
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})([0-9]{1,7})"[^<>/]*>(?!</)')


def extract(data: bytes, max_cells: int, max_unpacked_bytes: int) -> list[tuple[str, bool, int, list[Any]]] | str:
    """Each sheet's name, whether it is hidden, its first row's number and its rows; or what is wrong."""
    if data.startswith(b"PK") and (problem := _check_archive(data, max_cells, max_unpacked_bytes)):
        return problem
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except Exception as error:
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in data:
            return "is protected by a password. Save a copy without the password."
        return (
            f"is damaged, is not an Excel or OpenDocument workbook, or is far past the limit of {max_cells:,} cells. "
            "Save the table again as xlsx or CSV."
        )
    sheets, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        cells += sheet.height * sheet.width
        if cells > max_cells:
            return _too_many(max_cells)
        if sheet.start is not None:
            rows = [[_plain(cell) for cell in row] for row in sheet.to_python()]
            sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, sheet.start[0] + 1, rows))
    return sheets


def _too_many(max_cells: int) -> str:
    return (
        f"spans more than the limit of {max_cells:,} cells. Keep only the table that you need, "
        "and delete any stray cell far below it or to its right."
    )


def _check_archive(data: bytes, max_cells: int, max_unpacked_bytes: int) -> str | None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > max_unpacked_bytes:
            return f"unpacks to more than the limit of {max_unpacked_bytes // 2**20} MB. Keep only the sheets you need."
        for member in archive.infolist():
            if "worksheets/" in member.filename and _spans_more(archive.read(member), max_cells):
                return _too_many(max_cells)
    return None


def _spans_more(sheet_xml: bytes, max_cells: int) -> bool:
    """The library fills the whole rectangle that the cells span, so measure it first."""
    letters, rows = set(), set()
    for count, cell in enumerate(_FILLED_CELL.finditer(sheet_xml)):
        if count > max_cells:
            return True
        letters.add(cell[1])
        rows.add(int(cell[2]))
    columns = [sum((letter - 64) * 26**power for power, letter in enumerate(name[::-1])) for name in letters]
    return bool(rows) and (max(rows) - min(rows) + 1) * (max(columns) - min(columns) + 1) > max_cells


def _plain(cell: object) -> str | float:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float) and math.isfinite(cell):
        return float(cell)
    if isinstance(cell, timedelta):  # a cell in the format [h]:mm
        return f"{cell.total_seconds() / 3600:.15g} h"
    return str(cell)
