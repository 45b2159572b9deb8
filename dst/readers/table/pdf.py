"""A text PDF as one grid, so that a table can run on over pages."""

import re
from itertools import takewhile
from typing import NamedTuple

from dst.errors import InputError
from dst.readers.limits import MAX_CELLS, MAX_PDF_PAGES
from dst.readers.quantities.cells import clean
from dst.readers.table.grid import Table
from dst.readers.table.isolated import extract
from dst.readers.table.merged import unmerged
from dst.readers.table.positions import Line, Word, into_cells, into_rows

_EDGE_LINES = 4  #: at the top and the bottom of a page, where running headers and footers are
_PAGE_NUMBER = re.compile(
    r"\b(?:page|seite|p\.) ?:? ?\d+(?: ?(?:of|/|von) ?\d+)?|^\W*\d+(?: ?(?:of|/) ?\d+)?\W*$", re.I
)
_UNKNOWN_LETTER = re.compile(r"\(cid:\d+\)")
_NO_TEXT = "Ask for the original PDF or a spreadsheet, or type or paste the table."


class PdfLine(NamedTuple):
    """The words on one baseline, from the left. Places are in points."""

    baseline: float  #: rises down the page; only differences mean anything
    size: float  #: of the line's first letter
    words: list[Word]


def read_words(data: bytes, name: str) -> list[list[PdfLine]]:
    """For each page of a text PDF, its lines from the top. Raises InputError for a scan or a damaged file."""
    pages = extract("raw_pdf.py", data, name, MAX_PDF_PAGES, MAX_CELLS, 1)
    texts = [word[0] for page in pages for _, _, words in page for word in words]
    if not texts:
        raise InputError(f"{name} has no text: it is a scan or a picture. {_NO_TEXT}")
    if sum("(cid:" in text for text in texts) > len(texts) / 2:
        raise InputError(f"{name} has no text that can be read: its fonts hide which letters they draw. {_NO_TEXT}")
    return [
        [PdfLine(baseline, size, words) for baseline, size, raw in page if (words := _words(raw))] for page in pages
    ]


def read_pdf(data: bytes, name: str) -> Table:
    """Every line of the PDF, with the lines of each table set in columns by where their words stand."""
    lines = [[cells for line in page if (cells := into_cells(line.words))] for page in read_words(data, name)]
    lines, headers = _without_running_lines(lines)
    numbered = [(number, line) for number, page in enumerate(unmerged(lines), 1) for line in page]
    if not numbered:
        raise InputError(f"{name} has no text but its page numbers: it is a scan or a picture. {_NO_TEXT}")
    rows = into_rows(numbered, name)
    textless = tuple(number for number, page in enumerate(lines, 1) if not page)
    return Table(
        file=name,
        rows=tuple(rows),
        lines=tuple(number for number, _ in numbered),
        line_word="page",
        textless_pages=textless,
        page_headers=headers,
    )


def _words(raw: list[tuple[str, float, float, float]]) -> list[Word]:
    words = (Word(clean(_UNKNOWN_LETTER.sub("\ufffd", text)), left, right, gap) for text, left, right, gap in raw)
    return [word for word in words if word.text]


def _without_running_lines(pages: list[list[Line]]) -> tuple[list[list[Line]], tuple[str, ...]]:
    """The pages without their numbers, their footers and the repeats of their headers; and those headers."""
    later = [page for page in pages[1:] if page]
    tops, bottoms = (
        set.intersection(*(set(_edge_texts(page[::step])) for page in later)) if later else set() for step in (1, -1)
    )
    first_top = set(_edge_texts(pages[0]))
    first_bottom = set(_edge_texts(pages[0][::-1]))
    if len(later) == 1:
        tops, bottoms = tops & first_top, bottoms & first_bottom
    kept: list[list[Line]] = []
    seen = {""}
    for page in pages:
        start = len(list(takewhile(seen.__contains__, _edge_texts(page))))
        end = len(list(takewhile(lambda text: not text or text in bottoms, _edge_texts(page[start:][::-1]))))
        kept.append(page[start : len(page) - end])
        seen |= tops.intersection(_edge_texts(page))
    return kept, tuple(sorted(tops - {""}))


def _edge_texts(lines: list[Line]) -> list[str]:
    """The first lines, as far as they are only text, without any page number."""
    plain = takewhile(lambda line: len(line) <= 3 and sum(cell.is_number for cell in line) < 2, lines[:_EDGE_LINES])
    return [_PAGE_NUMBER.sub("", " ".join(cell.text for cell in line)).strip() for line in plain]
