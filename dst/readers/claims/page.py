"""A PDF page as phrases with their places, so that its columns of prose and its tables can be told apart."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from dst.readers.claims import context, words
from dst.readers.claims.headed import is_figures
from dst.readers.claims.scripts import with_scripts
from dst.readers.claims.tokens import Token, normalize, tokenize
from dst.readers.table.pdf import PdfLine
from dst.readers.table.positions import Word

_PHRASE_GAP = 0.9  #: in units of the text's size, as are the other distances
_LINE_GAP, _ROW_GAP, _INDENT = 2.0, 3.4, 1.6
_LETTER_WIDTH = 0.5
_LINES_SEARCHED = 12
_LIKELY_LIFE_H = 10_000
_MOST_JOINED = 40
_BULLET = re.compile(r"[•·▪■●◦►‣*✓\ue000-\uf8ff]|- ")
_QUALIFIER = re.compile(r"(?:up to|more than|over|min|max|ca|approx|bis zu)\b")
_NUMBER = re.compile(r"\d{1,4}(?:[.,]\d{1,3})?")
_STARS = re.compile(r"[*†‡]+")
_NOTE_MARK = re.compile(r"\d[.)] ")
_CALCULATED_FIGURE = re.compile(
    rf"(?:{words.CALCULATED.pattern})\w*\b(?! (?:per|in acc|acc|using|with|from|by|based|nach|gemäß|selon)\b)"
    r"(?! (?:in )?accord)|(?:beyond|exceeds?) (?:the )?(?:tm-21 limit|6 ?x|six times)",
    re.IGNORECASE,
)
_AT_TEMPERATURE = re.compile(
    r"\b(?:at|bei|à|bij) (?:an? )?(?:T[aqc] ?=? ?)?\d{1,3} ?°[CF](?: ambient| case)?", re.IGNORECASE
)
_ENDS = re.compile(r"[.!?;:。]$")


@dataclass(eq=False)
class Phrase:
    """Words that stand together on one line. Places are in points, and `baseline` rises down the page."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    line: int
    place: int  #: in its line, from the left
    words: Sequence[Word] = ()

    @cached_property
    def tokens(self) -> list[Token]:
        """Its levels, hours, percentages and temperatures."""
        return context.join_notation(self.text, tokenize(self.text))

    @cached_property
    def is_figure(self) -> bool:
        """Whether it is figures and units alone, as a table's cell is."""
        return self.is_number or (len(self.text) < 80 and is_figures(self.text))

    @cached_property
    def is_number(self) -> bool:
        """Whether it is one number and nothing else, as most cells of a photometric table are."""
        return bool(_NUMBER.fullmatch(self.text))

    @cached_property
    def word_count(self) -> int:
        """The words of two letters or more."""
        return len(re.findall(r"[^\W\d_]{2,}", self.text))


class Page:
    """The phrases of one page, and who stands beside or above whom."""

    def __init__(self, lines: Sequence[PdfLine]) -> None:
        lines, self._marks, self._notes = with_scripts(lines)
        self.lines = [list(_phrases(line, number)) for number, line in enumerate(lines)]
        self.next_to = cache(self._next_to)  # a table's cells all walk up the same column

    def __iter__(self) -> Iterator[Phrase]:
        return (phrase for line in self.lines for phrase in line)

    def left_of(self, phrase: Phrase) -> list[Phrase]:
        """The phrases before it on its line, nearest first."""
        return self.lines[phrase.line][: phrase.place][::-1]

    def right_of(self, phrase: Phrase) -> list[Phrase]:
        """The phrases after it on its line, nearest first."""
        return self.lines[phrase.line][phrase.place + 1 :]

    def _next_to(self, phrase: Phrase, step: int, reach: float = _ROW_GAP) -> Phrase | None:
        """The nearest phrase above (`step` -1) or below (1) that shares some of its width."""
        for line in self.lines_from(phrase, step, reach):
            overlaps = {other: min(other.right, phrase.right) - max(other.left, phrase.left) for other in line}
            if overlaps and overlaps[widest := max(overlaps, key=overlaps.__getitem__)] > 0:
                return widest
        return None

    def lines_from(self, phrase: Phrase, step: int, reach: float) -> Iterator[list[Phrase]]:
        """The lines above or below it, nearest first, as far as `reach` times its size."""
        for number in range(phrase.line + step, phrase.line + step * _LINES_SEARCHED, step):
            if not 0 <= number < len(self.lines):
                return
            line = self.lines[number]
            if line and not 0 < step * (line[0].baseline - phrase.baseline) <= reach * phrase.size:
                return
            yield line

    def passages(self, used: set[Phrase]) -> Iterator[tuple[Phrase, str]]:
        """The rest of the page as sentences, each after its first phrase: labels with their values, and paragraphs."""
        used = set(used)
        for phrase in self:
            if phrase not in used and not phrase.is_number:
                used.add(phrase)
                text = self._row(phrase, used) or self._paragraph(phrase, used)
                is_drivers = self._under_driver_heading(phrase, text)
                yield phrase, f"Driver section: {text.lstrip('•·-* ')}" if is_drivers else text

    def _row(self, label: Phrase, used: set[Phrase]) -> str:
        """A label with the values to its right, and any condition after them. Empty if it is no label."""
        beside = self.right_of(label)
        if label.is_figure or not beside or not _labels(label, beside[0]) or beside[0] in used:
            return ""
        values = [beside[0]]
        for other in beside[1:_MOST_JOINED]:
            if other in used or _BULLET.match(other.text):
                break
            if not (_is_value(other) or words.HOURS_LABEL.fullmatch(other.text.strip("([ ")) or len(other.text) < 4):
                opens_a_row = _is_label(other) or (words.TOPIC.search(other.text) and self._has_figure(other))
                values += [other] if words.CONDITION.search(other.text) and not opens_a_row else []
                break
            values.append(other)
        used.update(values)
        rest = self.next_to(label, 1, _LINE_GAP)
        wraps = rest and rest not in used and rest.text[0].islower() and not self.has_value(rest)
        head = f"{label.text} {rest.text}" if rest and wraps else label.text
        used.update([rest] if rest and wraps else [])
        return " ".join([head, *(value.text for value in values[:-1]), self._paragraph(values[-1], used)])

    def has_value(self, phrase: Phrase) -> bool:
        """Whether it is the label of the phrase to its right."""
        return any(_labels(phrase, other) for other in self.right_of(phrase)[:1])

    def _has_figure(self, phrase: Phrase) -> bool:
        return any(other.is_figure and _labels(phrase, other) for other in self.right_of(phrase)[:1])

    def _has_label(self, phrase: Phrase) -> bool:
        """Whether it is a value of its own row, or that value's unit."""
        is_unit = phrase.word_count <= 1
        return any(
            _labels(other, phrase)
            or (other.is_figure and is_unit)
            or (_names_a_level(other) and phrase.word_count <= 2)
            for other in self.left_of(phrase)[:1]
        )

    def _paragraph(self, first: Phrase, used: set[Phrase]) -> str:
        text, last = self._with_footnote(first), first
        for _ in range(_MOST_JOINED):
            below = self.next_to(last, 1, _LINE_GAP)
            if below is None or below in used or not _is_aligned(last, below):
                break
            if not (joint := _joint(last, below)) or self.has_value(below) or self._has_label(below):
                break
            used.add(below)
            text, last = text + joint + self._with_footnote(below), below
        if last is not first and (value := self._centered_value(text, first, last)) and value not in used:
            used.add(value)
            return f"{text} {value.text}"
        return text

    def _centered_value(self, label: str, first: Phrase, last: Phrase) -> Phrase | None:
        """The level or percentage that stands at mid-height beside a label of several lines."""
        if not (words.MAINTAINED.search(label) or words.FAILURE.search(label)) or _has_level(label) or "%" in label:
            return None
        edge = max(first.right, last.right)
        beside = (other for line in self.lines[first.line : last.line + 1] for other in line if other.left > edge)
        value = min(beside, key=lambda other: other.left, default=None)
        is_lone = value and value.word_count == 0 and [token.kind for token in value.tokens] in (["level"], ["percent"])
        return value if is_lone else None

    @cached_property
    def _footnotes(self) -> dict[str, Phrase]:
        """The first line of each footnote, by its mark. A mark that opens several is left out."""
        found: dict[str, list[Phrase]] = {}
        for phrase in self:
            opening = _STARS.match(phrase.words[0].text) or _NOTE_MARK.match(phrase.text)
            if mark := opening[0].strip(".) ") if opening else self._notes.get((phrase.line, phrase.left)):
                found.setdefault(mark, []).append(phrase)
        return {mark: notes[0] for mark, notes in found.items() if len(notes) == 1}

    def _footnote_to(self, phrase: Phrase) -> Phrase | None:
        """The footnote that the mark after its last word points to."""
        last = phrase.words[-1]
        starred = _STARS.search(last.text)
        mark = starred[0] if starred else self._marks.get((phrase.line, last.left))
        note = self._footnotes.get(mark) if mark else None
        return None if note is phrase else note

    def is_noted_calculated(self, phrase: Phrase) -> bool:
        """Whether its footnote calls it a calculated figure. "Calculated per TM-21" is said of reported ones too."""
        note = self._footnote_to(phrase)
        return note is not None and bool(_CALCULATED_FIGURE.search(note.text)) and "reported" not in note.text.lower()

    def _with_footnote(self, phrase: Phrase) -> str:
        """Its text, followed by what the footnote to its hours says: that they are calculated, or their temperature."""
        note = self._footnote_to(phrase)
        if note is None or not any(token.kind == "hours" for token in phrase.tokens):
            return phrase.text
        text = f"{phrase.text.rstrip('*†‡')} (calculated)" if self.is_noted_calculated(phrase) else phrase.text
        condition = [token.kind for token in note.tokens] == ["temperature"] and _AT_TEMPERATURE.search(note.text)
        has_own = any(token.kind == "temperature" for token in phrase.tokens)
        return f"{text} {condition[0]}" if condition and not has_own else text

    def _under_driver_heading(self, phrase: Phrase, text: str) -> bool:
        """Whether a life with no level stands in a section about the driver."""
        if not words.LIFE.search(text) or words.LUMINAIRE.search(text) or "LED" in text or _has_level(text):
            return False
        above: Phrase | None = phrase
        for _ in range(8):
            if (above := above and self.next_to(above, -1)) is None:
                return False
            if above.word_count <= 3 and not _BULLET.match(above.text) and not self.has_value(above):
                is_heading = above.text[0].isupper() and not re.search(r"[\d.:]", above.text)
                if is_heading:
                    return bool(words.DRIVER_HEADING.fullmatch(above.text))
        return False


def _phrases(line: PdfLine, number: int) -> Iterator[Phrase]:
    groups: list[list] = []
    for word in line.words:
        after_bullet = bool(groups) and len(groups[-1]) == 1 and _BULLET.fullmatch(groups[-1][0].text)
        if groups and (word.gap < _PHRASE_GAP or (after_bullet and word.gap < 3)):
            groups[-1].append(word)
        else:
            groups.append([word])
    texts = [(normalize(" ".join(word.text for word in group)), group) for group in groups]
    for place, (text, group) in enumerate((text, group) for text, group in texts if text):
        left, right = group[0].left, group[-1].right
        # The line's size is that of its first letter, which may belong to a heading in another column.
        by_width = (right - left) / len(text) / _LETTER_WIDTH
        size = line.size if 0.7 < line.size / max(by_width, 1e-6) < 1.45 or len(text) < 4 else by_width
        yield Phrase(
            text=text, left=left, right=right, baseline=line.baseline, size=size, line=number, place=place, words=group
        )


def _has_level(text: str) -> bool:
    return any(token.kind == "level" for token in tokenize(text))


def _names_a_level(phrase: Phrase) -> bool:
    """Whether it is a row's label such as 'Lifetime L80'."""
    return phrase.word_count <= 2 and [token.kind for token in phrase.tokens] == ["level"]


def _is_value(phrase: Phrase) -> bool:
    starts_so = re.match(r"[>≥<≤~=]? ?\d|[LQ] ?\d\d|T[aqc] ?[=:]? ?\d", phrase.text)
    return phrase.is_figure or (bool(starts_so) and phrase.word_count <= 2)


def _is_label(phrase: Phrase) -> bool:
    return phrase.word_count <= 5 and not re.search(r"\d", phrase.text) and bool(words.TOPIC.search(phrase.text))


def _is_prose(phrase: Phrase) -> bool:
    """Whether it is a line of a bulleted or wrapped sentence."""
    if _BULLET.match(phrase.text):
        return phrase.word_count > 3 or bool(phrase.tokens)
    starts_within = re.match(r"[a-z]{2}|\d[\d.,]* \w+ [a-z]", phrase.text)
    return bool(starts_within) and len(phrase.text.split()) > 3 and not _starts_with_life(phrase)


def _starts_with_life(phrase: Phrase) -> bool:
    return phrase.text[0].isdigit() and bool(phrase.tokens) and phrase.tokens[0].value >= _LIKELY_LIFE_H


def _labels(label: Phrase, value: Phrase) -> bool:
    """Whether `value` is what `label` names, rather than a line of the next column."""
    if _BULLET.match(value.text) or not re.search(r"[^\W\d_]", label.text):
        return False
    if _is_prose(label):
        return False
    if label.text.endswith(":"):
        return not re.match(r"[^\d:]{1,30}:", value.text) or _is_label(label)
    if _is_value(value):
        is_complete = any(token.kind == "level" for token in label.tokens) and any(
            token.kind == "hours" for token in label.tokens
        )
        return label.word_count <= 12 and not is_complete and not label.text.endswith(".")
    return _is_label(label) and not _is_label(value) and (not _is_prose(value) or bool(_QUALIFIER.match(value.text)))


def _is_aligned(last: Phrase, below: Phrase) -> bool:
    """Whether two lines could be one paragraph's: flush left, or centered with the second in mid-sentence."""
    centered = abs(below.left + below.right - last.left - last.right) < last.size / 2 and below.text[0].islower()
    return centered or abs(below.left - last.left) <= _INDENT * last.size


def _joint(last: Phrase, below: Phrase) -> str:
    """What joins two lines: a space within a sentence, a line break within a list of figures, or nothing."""
    if _BULLET.match(below.text):
        return ""
    if len(last.tokens) > 1 and len(below.tokens) > 1 and (below.is_figure or words.MAINTAINED.match(below.text)):
        return "\n"
    if last.text.endswith(":"):
        return " " if ":" not in below.text else ""
    is_prose = last.word_count >= 4 and not _ENDS.search(last.text)
    runs_on = below.text[0].islower() or below.text[0] == "(" or re.search(r"(?:\b[a-z]+|[,>(])$", last.text)
    ends_in_unit = re.search(rf"\d ?{words.HOUR_UNIT}$", last.text) and not below.text[0].islower()
    if is_prose and not ends_in_unit and (runs_on or not below.text[0].isalpha()):
        return " "
    return " " if last.text.endswith(",") or (below.text[0].islower() and not _ENDS.search(last.text)) else ""
