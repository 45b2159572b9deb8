"""Subscripts and footnote marks, which a PDF sets on baselines of their own."""

import re
from collections.abc import Sequence
from statistics import median_high
from typing import NamedTuple

from dst.readers.table.pdf import PdfLine
from dst.readers.table.positions import Word

_SHIFT, _TOUCH, _SPACE = 0.75, 0.2, 0.6  # in units of the text's size
_LINES_SEARCHED = 3
_SUBSCRIPT = re.compile(r"[5-9]\d|[125]0|[acjpqs]|amb|case", re.IGNORECASE)
_TAKES_SUBSCRIPT = re.compile(r"(?<![a-zA-Z])[LBCFQTt]$")
_MARK = re.compile(r"\d\)?|\d(?:,\d)+")


class Marked(NamedTuple):
    """A page's lines with each subscript in its word and no raised marks, and where those marks stood."""

    lines: list[PdfLine]
    marks: dict[tuple[int, float], str]  #: by the line and left edge of the word that the mark follows
    notes: dict[tuple[int, float], str]  #: likewise, of the word that opens the mark's footnote


def with_scripts(lines: Sequence[PdfLine]) -> Marked:
    """Join L and a lowered 70 into L70, and take raised footnote numbers out of the text."""
    page = Marked([line._replace(words=list(line.words)) for line in lines], {}, {})
    usual = median_high([line.size for line in lines] or [0.0])  # a line that opens with a mark has the mark's size
    for number, line in enumerate(page.lines):
        near = range(max(0, number - _LINES_SEARCHED), min(len(lines), number + _LINES_SEARCHED + 1))
        hosts = [at for at in near if 0 < abs(lines[at].baseline - line.baseline) < _SHIFT * max(lines[at].size, usual)]
        for word in [word for word in line.words if _SUBSCRIPT.fullmatch(word.text) or _MARK.fullmatch(word.text)]:
            if any(_attach(page, word, at, is_raised=at > number) for at in hosts):
                line.words.remove(word)
    return page


def _attach(page: Marked, script: Word, number: int, is_raised: bool) -> bool:
    """Give the script to the word of line `number` that it touches, if there is one."""
    _, size, words = page.lines[number]
    is_mark = is_raised and _MARK.fullmatch(script.text)
    for at, host in enumerate(words):
        if abs(script.left - host.right) < _TOUCH * size:
            if is_mark:
                page.marks[number, host.left] = script.text.rstrip(")")
            elif not (_TAKES_SUBSCRIPT.search(host.text) and _SUBSCRIPT.fullmatch(script.text)):
                return False
            words[at] = host._replace(text=host.text if is_mark else host.text + script.text, right=script.right)
            if at + 1 < len(words):
                words[at + 1] = words[at + 1]._replace(gap=(words[at + 1].left - script.right) / size)
            return True
        if is_mark and -_TOUCH < (host.left - script.right) / size < _SPACE:
            page.notes[number, host.left] = script.text.rstrip(")")
            return True
    return False
