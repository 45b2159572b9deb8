"""A second opinion on a PDF's letters, from pdfminer, to compare the words and their places with."""

import io
from difflib import SequenceMatcher
from typing import NamedTuple

from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar, LTContainer
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage

from dst.readers.quantities import clean
from dst.readers.table import raw_pdf


class Comparison(NamedTuple):
    words: int
    changed: int
    moved: int  #: by more than a point


def _pages(data):
    resources = PDFResourceManager()
    device = PDFPageAggregator(resources)
    for page in PDFPage.get_pages(io.BytesIO(data)):
        PDFPageInterpreter(resources, device).process_page(page)
        yield device.get_result()


def _characters(container):
    for item in container:
        if isinstance(item, LTChar):
            yield item
        elif isinstance(item, LTContainer):
            yield from _characters(item)


def _letters(page):
    for char in _characters(page):
        a, b, _, _, x, y = char.matrix
        if min(abs(a), abs(b)) <= 0.1 * max(abs(a), abs(b)):
            if abs(a) >= abs(b):
                turn, box = (0, (-y, char.x0, char.x1)) if a > 0 else (2, (y, -char.x1, -char.x0))
            else:
                turn, box = (1, (x, char.y0, char.y1)) if b > 0 else (3, (-x, -char.y1, -char.y0))
            size = char.width if turn % 2 else char.height
            text = raw_pdf.symbol(char.get_text(), "Symbol" in str(char.fontname))
            yield turn, (*box, size if size > 1 else 8.0, text)


def compare(data):
    """How many of the words that pdfminer's letters make are spelled or placed differently by the reader."""
    words = changed = moved = 0
    for page, lines in zip(_pages(data), raw_pdf.extract(data, 300, 10**6), strict=True):
        theirs = [word for _, _, line in raw_pdf.page_lines(_letters(page)) for word in line]
        ours = [word for line in lines for word in line]
        matcher = SequenceMatcher(None, *([clean(word[0]) for word in each] for each in (theirs, ours)), autojunk=False)
        pairs = [(theirs[i + n], ours[j + n]) for i, j, size in matcher.get_matching_blocks() for n in range(size)]
        words += len(theirs)
        changed += max(len(theirs), len(ours)) - len(pairs)
        moved += sum(max(abs(old[1] - new[1]), abs(old[2] - new[2])) > 1 for old, new in pairs)
    return Comparison(words, changed, moved)
