"""The words on each page of a PDF, with their positions. Runs apart from the app: see `dst.readers.table.isolated`."""

import ctypes
import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

import pypdfium2_raw as raw  # type: ignore[import-untyped]  # it loads in half the time of its wrappers

_Letter = tuple[float, float, float, float, str]  # baseline from the top, left, right, size, text
_Word = tuple[str, float, float, float]  # text, left, right, and the gap before it in units of the text's size

_SAME_LINE = 0.4  #: of the text's size
_SAME_WORD = 0.17
_FEWEST_HEADS = 4
_TAKES_MARK = re.compile(r"(?:\d|%|°C|mA|h|hrs?|hours)$(?<!^10)(?<![^\d.,]10)")
_SPACE = 0.3  #: a gap that a space character fills counts as no wider than this, as in a typewriter font
#: The Symbol font's signs come out as the Latin ones with the same codes, or in Unicode's private range.
_SYMBOL_FONT = dict(zip("DFas‡³£¢–´", "ΔΦασ≥≥≤′±×", strict=True)) | {"(cid:176)": "°", "°": "°", "±": "±", "-": "-"}


_DAMAGED = "is damaged or incomplete and cannot be opened. Save or download it again."
_LINE_END_HYPHENS = (0x2, 0xFFFE)  #: what PDFium makes of a hyphen that ends a line


def _by_address(function: Any, result: Any, *outputs: Any) -> Any:
    """A function of a text page and a letter's index that takes plain addresses, which ctypes passes much faster."""
    return ctypes.cast(function, ctypes.CFUNCTYPE(result, ctypes.c_void_p, ctypes.c_int, *outputs))


_unicode = _by_address(raw.FPDFText_GetUnicode, ctypes.c_uint)
_is_generated = _by_address(raw.FPDFText_IsGenerated, ctypes.c_int)
_text_object = _by_address(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_matrix = _by_address(raw.FPDFText_GetMatrix, ctypes.c_int, ctypes.c_void_p)
_font_size = _by_address(raw.FPDFText_GetFontSize, ctypes.c_double)
_font = ctypes.cast(raw.FPDFTextObj_GetFont, ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p))
_origin = _by_address(raw.FPDFText_GetCharOrigin, ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)


class _Style(NamedTuple):
    """What the letters of one text object share."""

    font: Any
    turn: int | None  #: quarter turns from upright on the page as it is stored; None for slanted text
    size: float
    stretch: float  #: the width in points of a letter that is one em wide
    is_symbol: bool
    letters: dict[int, tuple[str, float]]  #: of the font: each letter's text, and its width in ems


def extract(data: bytes, max_pages: int, max_words: int, with_baselines: int = 0) -> list[list[Any]] | str:
    """For each page, its lines from the top, each a list of words or (baseline, size, words); or what is wrong."""
    raw.FPDF_InitLibrary()
    pdf = raw.FPDF_LoadMemDocument64(data, len(data), None)
    if not pdf and raw.FPDF_GetLastError() in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
        return "is protected by a password. Open it in a PDF viewer and save or print a copy without one."
    if not pdf:
        return _DAMAGED
    try:
        return _pages(pdf, max_pages, max_words, bool(with_baselines))
    finally:
        raw.FPDF_CloseDocument(pdf)


def _pages(pdf: Any, max_pages: int, max_words: int, with_baselines: bool) -> list[list[Any]] | str:
    count = raw.FPDF_GetPageCount(pdf)
    if count > max_pages:
        return f"has more than the limit of {max_pages} pages. Save only the pages with the tables as a new PDF."
    if count < 1:
        return "is damaged: it has no pages. Download it again."
    result, words = [], 0
    for number in range(count):
        if not (handle := raw.FPDF_LoadPage(pdf, number)):
            return _DAMAGED
        page = _Page(handle)
        lines = page_lines(page.letters())
        raw.FPDFText_ClosePage(page.handle)
        raw.FPDF_ClosePage(handle)
        result.append(lines if with_baselines else [line[2] for line in lines])
        words += sum(len(line[2]) for line in lines)
        if words > max_words:
            return f"has more than the limit of {max_words:,} cells. Keep only the pages with the tables."
    return result


class _Page:
    """Reads the letters of one page. A report has some 100,000, so each costs as few calls into PDFium as it can."""

    def __init__(self, page: Any) -> None:
        self.rotation = raw.FPDFPage_GetRotation(page)
        raw.FPDFPage_SetRotation(page, 0)
        edges = [ctypes.c_float() for _ in range(4)]
        raw.FPDFPage_GetMediaBox(page, *edges)
        self.box = [edge.value for edge in edges]
        self.handle = raw.FPDFText_LoadPage(page)
        self.address = ctypes.cast(self.handle, ctypes.c_void_p).value
        self.matrix = (ctypes.c_float * 6)()
        self.styles: dict[tuple[float, ...], _Style] = {}
        self.fonts: dict[bytes, tuple[bool, dict[int, tuple[str, float]]]] = {}

    def letters(self) -> list[tuple[int, _Letter]]:
        """Each letter that is not slanted, turned upright, with the quarter turns that it has as the page is shown."""
        address, x, y = self.address, ctypes.c_double(), ctypes.c_double()
        x_address, y_address = ctypes.addressof(x), ctypes.addressof(y)
        found: list[tuple[int, _Letter]] = []
        styles: dict[int, _Style] = {}
        offsets, last_place, last_object = self._offsets(), None, None
        for index in range(raw.FPDFText_CountChars(self.handle)):
            text_object = _text_object(address, index)
            code = _unicode(address, index)
            if not text_object or (code <= 0x20 and _is_generated(address, index)):  # PDFium's own spaces and line ends
                continue
            if text_object != last_object:
                style = styles.get(text_object) or styles.setdefault(text_object, self._style(index, text_object))
                last_object, (_, turn, size, stretch, _, known) = text_object, style
            if turn is None:
                continue
            _origin(address, index, x_address, y_address)
            place = _upright(turn, x.value, y.value) if turn else (-y.value, x.value)
            text, width = known.get(code) or known.setdefault(code, self._letter(index, code, style, place[1]))
            left = place[1] + offsets[turn][1]
            letter = (place[0] + offsets[turn][0], left, left + width * stretch, size, text)
            if place == last_place and found[-1][1][4] != " ":
                letter = self._ligature(found, letter, index, style, place[1])
            found.append(((turn - self.rotation) % 4, letter))
            last_place = place
        return found

    def _offsets(self) -> list[tuple[float, float]]:
        """For each turn, what to add so that places count from the lower left corner of the page as it is shown."""
        left, bottom, right, top = self.box
        x, y = ((left, bottom), (right, bottom), (right, top), (left, top))[self.rotation]
        return [_upright(turn, -x, -y) for turn in range(4)]

    def _style(self, index: int, text_object: int) -> _Style:
        """Most tables have a text object for each cell, and few different styles."""
        _matrix(self.address, index, self.matrix)
        key = (_font(text_object), _font_size(self.address, index), *self.matrix[:4])
        return self.styles.get(key) or self.styles.setdefault(key, self._new_style(index, *key[1:]))

    def _new_style(self, index: int, em: float, a: float, b: float, c: float, d: float) -> _Style:
        """The style of text that is `em` points in size, and is scaled and turned by the matrix a, b, c, d."""
        if em < 0:
            a, b = -a, -b
        if min(abs(a), abs(b)) > 0.1 * max(abs(a), abs(b)):
            turn = None
        else:
            turn = (0 if a > 0 else 2) if abs(a) >= abs(b) else (1 if b > 0 else 3)
        size = abs(em * (c if turn in (1, 3) else d))
        font = raw.FPDFTextObj_GetFont(raw.FPDFText_GetTextObject(self.handle, index))
        if (key := bytes(font)) not in self.fonts:
            name = ctypes.create_string_buffer(256)
            raw.FPDFFont_GetBaseFontName(font, name, len(name))
            self.fonts[key] = b"Symbol" in name.value, {}
        return _Style(font, turn, size if size > 1 else 8.0, abs(em) * math.hypot(a, b), *self.fonts[key])

    def _letter(self, index: int, code: int, style: _Style, left: float) -> tuple[str, float]:
        """A letter's text and its width in ems, at its first appearance in a font."""
        if code in _LINE_END_HYPHENS and raw.FPDFText_IsHyphen(self.handle, index):
            code = ord("-")
        text = chr(code).replace("∆", "Δ")
        if raw.FPDFText_HasUnicodeMapError(self.handle, index) or not code or 0xD800 <= code < 0xE000:
            text = f"(cid:{code})"
        text = symbol(text, style.is_symbol)
        # PDFium's box takes in any ink that overhangs. The font's own width is exact, where the font finds the letter.
        boxed, listed = self._boxed_width(index, style, left), ctypes.c_float()
        raw.FPDFFont_GetGlyphWidth(style.font, code, 1.0, listed)
        return text, listed.value if 0.5 * boxed < listed.value <= boxed and self._overhangs(index, style) else boxed

    def _box(self, index: int, loose: bool = False) -> tuple[float, float, float, float]:
        """The left, bottom, right and top of a letter's ink or, if `loose`, of its whole width and its ink."""
        if loose:
            raw.FPDFText_GetLooseCharBox(self.handle, index, box := raw.FS_RECTF())
            return box.left, box.bottom, box.right, box.top
        left, right, bottom, top = (ctypes.c_double() for _ in range(4))
        raw.FPDFText_GetCharBox(self.handle, index, left, right, bottom, top)
        return left.value, bottom.value, right.value, top.value

    def _boxed_width(self, index: int, style: _Style, left: float) -> float:
        box = self._box(index, loose=True)
        return (_far_edge(style, box) - left) / (style.stretch or 1.0)

    def _overhangs(self, index: int, style: _Style) -> bool:
        loose, ink = (_far_edge(style, self._box(index, loose)) for loose in (True, False))
        return loose - ink < 1e-3

    def _ligature(
        self, found: list[tuple[int, _Letter]], letter: _Letter, index: int, style: _Style, left: float
    ) -> _Letter:
        """PDFium spells out "fi" as two letters in one place. They become one, of the whole sign's width."""
        if self._box(index) != self._box(index - 1):
            return letter
        first = found.pop()[1]
        for text in (first[4], letter[4]):  # what was learned of their widths here does not hold elsewhere
            style.letters.pop(ord(text[-1]), None)
        right = first[1] + self._boxed_width(index, style, left) * style.stretch
        return first[0], first[1], right, first[3], first[4] + letter[4]


def symbol(text: str, in_symbol_font: bool) -> str:
    """The sign that a letter stands for, where it is one of the Symbol font's."""
    if in_symbol_font or "\uf000" < text < "\uf100":
        return _SYMBOL_FONT.get(chr(ord(text) % 0xF000) if len(text) == 1 else text, text)
    return text


def _upright(turn: int, x: float, y: float) -> tuple[float, float]:
    """A point as text with this turn sees it: how far down, and how far along."""
    if turn == 0:
        return -y, x
    return ((x, y), (y, -x), (-x, -y))[turn - 1]


def _far_edge(style: _Style, box: tuple[float, float, float, float]) -> float:
    left, bottom, right, top = box
    return (right, top, -left, -bottom)[style.turn or 0]


def page_lines(letters: Iterable[tuple[int, _Letter]]) -> list[tuple[float, float, list[_Word]]]:
    """The baseline, the size and the words of each line that a page's letters make."""
    return [line for group in _by_direction(letters) for line in _lines(group)]


def _by_direction(turned: Iterable[tuple[int, _Letter]]) -> list[list[_Letter]]:
    """The letters of each direction that holds a fair share of them: a table may lie on its side.

    The titles of plots' axes drop out.
    """
    letters: dict[int, list[_Letter]] = {}
    for turn, letter in turned:
        letters.setdefault(turn, []).append(letter)
    letters = {turn: _without_watermark(found) for turn, found in letters.items()}
    counts = Counter({turn: len(found) for turn, found in letters.items()})
    kept = {turn: letters[turn] for turn in sorted(letters) if counts[turn] >= 0.2 * counts.total()}
    for turn in {1, 3} & letters.keys() - kept.keys() if 0 in kept else ():
        kept[0] += _column_heads(letters[turn], turn)
    return list(kept.values())


def _without_watermark(letters: list[_Letter]) -> list[_Letter]:
    """Without very large letters that are printed over lines of small ones."""
    sizes = sorted(map(itemgetter(3), letters))
    largest = 2.5 * (sizes[len(sizes) // 2] + sizes[(len(sizes) - 1) // 2]) / 2  # times the median
    if sizes[-1] < largest:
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
        if lines and letter[0] == lines[-1][0][0]:  # as most letters are
            lines[-1].append(letter)
            continue
        # A line takes in its superscripts and its subscripts, but does not creep down to the next.
        reach = _SAME_LINE * min(max(letter[3], lines[-1][-1][3]), 12) if lines else 0
        near = lines and letter[0] - lines[-1][-1][0] <= reach
        if near and (letter[0] - lines[-1][0][0] <= 1.7 * reach or _is_second_subscript(letter, lines[-1])):
            lines[-1].append(letter)
        else:
            lines.append([letter])
    return [sorted(line, key=itemgetter(1)) for line in lines]


def _is_second_subscript(letter: _Letter, line: list[_Letter]) -> bool:
    """Whether a small letter is level with the line's last, and follows hard on one of its large ones."""
    baseline, left, _, size, _ = letter
    return baseline == line[-1][0] and any(
        size < 0.85 * large and abs(left - right) < 0.1 for _, _, right, large, _ in line
    )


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
            if size != last[3] and _is_footnote_mark(letter, last, words[-1][0]):
                last = (*last[:2], right, *last[3:])
                continue
            words[-1] = (words[-1][0] + text, words[-1][1], right, words[-1][3])
        else:
            filled = space_width and gap * size <= 1.1 * space_width
            words.append((text, left, right, min(gap, _SPACE) if filled else gap))
        last, space_width = letter, 0.0
    return words
