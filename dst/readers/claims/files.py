"""A bidder's file of any kind. The kind is told from the contents, never from the name."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from dst.arguments import checked
from dst.errors import InputError
from dst.readers.claims.data_sheet import read_pdf_sheet, read_text_sheet
from dst.readers.claims.gldf import read_gldf
from dst.readers.claims.gldf_archive import product_xml
from dst.readers.claims.stated import Sheet
from dst.readers.claims.ulc import read_ulc
from dst.readers.limits import MAX_FILE_BYTES
from dst.readers.table import read_file
from dst.readers.table.decoding import decode

#: Extensions for a file chooser to offer.
SHEET_TYPES = ("pdf", "gldf", "ulc", "json", "xml", "txt")
_GUESSED = "The file is not saved as UTF-8, so the special letters in its name were guessed. Check the name."


def read_sheet(data: bytes, name: str) -> Sheet:
    """What a data-sheet PDF, a GLDF file, a ULC record or a text of up to 25 MB states about its product.

    A file with no claim gives a sheet with none. One that is damaged, a scan, or past a limit raises InputError.

    >>> sheet = read_sheet(b"Model: Aisle 40\\n5,200 lm, 40 W, L80B10 50,000 h, driver life 75,000 h", "offer.txt")
    >>> sheet, sheet.driver, sheet.flux_lm.value
    (<Sheet Aisle 40: L80B10 at 50,000 h>, <DriverRating 75,000 h>, 5200.0)
    """
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB. Keep only this product's pages."
        )
    if data.startswith(b"PK\x03\x04"):
        return read_gldf(product_xml(data, name), name)
    if b"%PDF-" in data[:1024]:
        return read_pdf_sheet(data, name)
    try:
        text = decode(data, name).strip()
    except InputError:
        text = ""
    if not text:
        raise InputError(
            f"{name} is empty, damaged or a picture. Give a PDF with text, a GLDF or ULC file, or paste the words."
        )
    if text.startswith(("<?xml", "<Root", "<!DOCTYPE Root")):
        return read_gldf(data, name)
    if text.startswith("{") or name.lower().endswith((".ulc", ".json")):
        sheet = read_ulc(text, name)
        return sheet if _is_unicode(data) or sheet.name.isascii() else replace(sheet, notes=(_GUESSED, *sheet.notes))
    if name.lower().endswith((".pdf", ".gldf")):
        raise InputError(
            f"{name} is not what its name says: perhaps a web page was saved in its place. Download it again."
        )
    return read_text_sheet(text, name)


def _is_unicode(data: bytes) -> bool:
    """Whether the bytes are UTF-8, or else UTF-16 or UTF-32, in which JSON's own signs have zero bytes."""
    return b"\0" in data or data.decode(errors="ignore").encode() == data


def read_sheets(files: Sequence[tuple[str, bytes]]) -> Iterator[Sheet | InputError]:
    """Each file's sheet in turn, or why it has none. Two are read at once, since a PDF is unpacked by another process."""

    def attempt(file: tuple[str, bytes]) -> Sheet | InputError:
        try:
            return read_sheet(file[1], file[0])
        except InputError as error:
            return error

    with ThreadPoolExecutor(max_workers=2) as pool:
        yield from pool.map(attempt, files)


@checked
def load_sheet(path: str | Path) -> Sheet:
    """`read_sheet` for a file on disk.

    >>> load_sheet("examples/data/simulated_sheet_a.pdf").claims[0]
    <Claim L80B10 at 60,000 h (25 °C ambient)>
    """
    name, data = read_file(path)
    return read_sheet(data, name)
