"""The words on each page of a PDF, with their positions. Runs apart from the app: see `dst.readers.table.isolated`."""

import io
import logging
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from statistics import median
from typing import Any

import pdfplumber
from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar, LTContainer
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfinterp import PDFPageInterpreter
from pdfminer.pdfpage import PDFPage

_Letter = tuple[float, float, float, float, str]  # baseline from the top, left, right, size, text
_Word = tuple[str, float, float, float]  # text, left, right, and the gap before it in units of the text's size

_SAME_LINE = 0.4  #: of the text's size
_SAME_WORD = 0.17
_FEWEST_HEADS = 4
_TAKES_MARK = re.compile(r"(?:\d|%|°C|mA|h|hrs?|hours)$(?<!^10)(?<![^\d.,]10)")
_SPACE = 0.3  #: a gap that a space character fills counts as no wider than this, as in a typewriter font
#: The Symbol font's signs come out as the Latin ones with the same codes, or in Unicode's private range.
_SYMBOL_FONT = dict(zip("DFas‡³£¢–´", "ΔΦασ≥≥≤′±×", strict=True)) | {"(cid:176)": "°", "°": "°", "±": "±", "-": "-"}


class _TextOnly(PDFPageAggregator):
    def paint_path(self, *_: Any) -> None:
        """Rules and plots are not needed, and on many pages they are most of the work."""


def extract(data: bytes, max_pages: int, max_words: int, with_baselines: int = 0) -> list[list[Any]] | str:
    """For each page, its lines from the top, each a list of words or (baseline, size, words); or what is wrong."""
    logging.disable(logging.CRITICAL)
    try:
        pdf = pdfplumber.open(io.BytesIO(data))
    except Exception as error:
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args)):
            return "is protected by a password. Open it in a PDF viewer and save or print a copy without one."
        raise
    pages = list(islice(PDFPage.create_pages(pdf.doc), max_pages + 1))
    if len(pages) > max_pages:
        return f"has more than the limit of {max_pages} pages. Save only the pages with the tables as a new PDF."
    if not pages:
        return "is damaged: it has no pages. Download it again."
    device = _TextOnly(pdf.rsrcmgr)
    interpreter, result, words = PDFPageInterpreter(pdf.rsrcmgr, device), [], 0
    for page in pages:
        interpreter.process_page(page)
        lines = [line for letters in _by_direction(device.get_result()) for line in _lines(letters)]
        result.append(lines if with_baselines else [line[2] for line in lines])
        words += sum(len(line[2]) for line in lines)
        if words > max_words:
            return f"has more than the limit of {max_words:,} cells. Keep only the pages with the tables."
    return result


def _characters(container: Any) -> Iterator[LTChar]:
    for item in container:
        if isinstance(item, LTChar):
            yield item
        elif isinstance(item, LTContainer):
            yield from _characters(item)


def _by_direction(page: Any) -> list[list[_Letter]]:
    """The letters turned upright, for each direction that holds a fair share of them: a table may lie on its side.

    Slanted watermarks and the titles of plots' axes drop out.
    """
    letters: dict[int, list[_Letter]] = {}
    for char in _characters(page):
        a, b, _, _, x, y = char.matrix
        if min(abs(a), abs(b)) > 0.1 * max(abs(a), abs(b)):
            continue
        if abs(a) >= abs(b):
            turn, box = (0, (-y, char.x0, char.x1)) if a > 0 else (2, (y, -char.x1, -char.x0))
        else:
            turn, box = (1, (x, char.y0, char.y1)) if b > 0 else (3, (-x, -char.y1, -char.y0))
        size = char.width if turn % 2 else char.height
        text = char.get_text()
        if "Symbol" in str(char.fontname) or "\uf000" < text < "\uf100":
            text = _SYMBOL_FONT.get(chr(ord(text) % 0xF000) if len(text) == 1 else text, text)
        letters.setdefault(turn, []).append((*box, size if size > 1 else 8.0, text))
    letters = {turn: _without_watermark(found) for turn, found in letters.items()}
    counts = Counter({turn: len(found) for turn, found in letters.items()})
    kept = {turn: letters[turn] for turn in sorted(letters) if counts[turn] >= 0.2 * counts.total()}
    for turn in {1, 3} & letters.keys() - kept.keys() if 0 in kept else ():
        kept[0] += _column_heads(letters[turn], turn)
    return list(kept.values())


def _without_watermark(letters: list[_Letter]) -> list[_Letter]:
    """Without very large letters that are printed over lines of small ones."""
    largest = 2.5 * median(letter[3] for letter in letters)
    if all(letter[3] < largest for letter in letters):
        return letters
    small = sorted({letter[0] for letter in letters if letter[3] < largest})

    def covers(baseline: float, size: float) -> bool:
        return bisect_left(small, baseline + 0.2 * size) - bisect_left(small, baseline - 0.8 * size) > 1

    return [letter for letter in letters if letter[3] < largest or not covers(letter[0], letter[3])]


def _column_heads(letters: list[_Letter], turn: int) -> list[_Letter]:
    """Phrases that stand on end side by side, as over narrow columns, each as one upright letter."""
    phrases: list[tuple[float, float, float, float, str]] = []  # top, bottom, middle from the left, size, text
    sign = 1 if turn == 1 else -1
    for line in _baselines(letters):
        size, words = line[0][3], _words(line)
        starts = [at for at, word in enumerate(words) if word[3] > 1]
        for start, stop in pairwise([*starts, len(words)]):
            top, bottom = sorted((-sign * words[start][1], -sign * words[stop - 1][2]))
            text = " ".join(word[0] for word in words[start:stop])
            phrases.append((top, bottom, sign * (line[0][0] - 0.3 * size), size, text))
    rows: list[list[tuple[float, float, float, float, str]]] = []
    for phrase in sorted(phrases):
        if rows and phrase[0] < rows[-1][0][1]:
            rows[-1].append(phrase)
        else:
            rows.append([phrase])
    return [
        ((row[0][0] + row[0][1]) / 2, middle - size / 2, middle + size / 2, size, text)
        for row in rows
        if len(row) >= _FEWEST_HEADS
        for _, _, middle, size, text in row
    ]


def _lines(letters: list[_Letter]) -> list[tuple[float, float, list[_Word]]]:
    return [(line[0][0], line[0][3], words) for line in _baselines(letters) if (words := _words(line))]


def _baselines(letters: list[_Letter]) -> list[list[_Letter]]:
    lines: list[list[_Letter]] = []
    for letter in sorted(letters):
        # A line takes in its superscripts and its subscripts, but does not creep down to the next.
        reach = _SAME_LINE * min(max(letter[3], lines[-1][-1][3]), 12) if lines else 0
        if lines and letter[0] - lines[-1][-1][0] <= reach and letter[0] - lines[-1][0][0] <= 1.7 * reach:
            lines[-1].append(letter)
        else:
            lines.append([letter])
    return [sorted(line, key=lambda letter: letter[1]) for line in lines]


def _is_footnote_mark(letter: _Letter, before: _Letter, word: str) -> bool:
    """A small 1 must not make 60001 of 6000 h. A small 0 is a degree sign, and 10 may have an exponent."""
    return letter[3] < 0.85 * before[3] and letter[4] in "123456789)" and bool(_TAKES_MARK.search(word))


def _words(line: list[_Letter]) -> list[_Word]:
    words: list[_Word] = []
    last: _Letter | None = None
    space_width = 0.0
    for letter in line:
        _, left, right, size, text = letter
        if not text.strip():
            space_width = space_width or (right - left if last and left > last[2] - 0.1 * size else 0.0)
            continue
        if last and text == last[4] and abs(left - last[1]) < 0.3 * (right - left):
            continue  # printed twice, to look bold
        gap = (left - last[2]) / max(size, last[3]) if last else 99.0
        if last and gap < (0.05 if space_width else _SAME_WORD):
            if _is_footnote_mark(letter, last, words[-1][0]):
                last = (*last[:2], right, *last[3:])
                continue
            words[-1] = (words[-1][0] + text, words[-1][1], right, words[-1][3])
        else:
            filled = space_width and gap * size <= 1.1 * space_width
            words.append((text, left, right, min(gap, _SPACE) if filled else gap))
        last, space_width = letter, 0.0
    return words
