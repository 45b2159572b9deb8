"""The claims in a PDF page's tables: each cell is read with the header above it and the label at its left."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from dst.errors import InputError
from dst.readers.claims import context, words
from dst.readers.claims.doubts import doubt_in_label, question_about
from dst.readers.claims.headings import claim_under, heading_over
from dst.readers.claims.page import Page, Phrase
from dst.readers.claims.stated import Claim, DriverRating
from dst.readers.claims.tokens import Token, tokenize
from dst.readers.quantities import to_celsius, to_number, unit_in

_SHORTEST_H, _SHORTEST_LIFE_H, _LONGEST_H, _LONGEST_TEST_H = 1000, 10_000, 1e6, 30_000
_MOST_ROWS, _MOST_HEADER_LINES, _MOST_COLUMNS, _MOST_CELLS = 40, 4, 20, 1500
_HEADER_GAP, _TITLE_REACH = 2.4, 9.0  # in units of the text's size
_USUAL_B = {10, 20, 50}
_CURRENT = re.compile(r"(?:up to |[<≤] ?)?[\d.,]+ ?m?A")
_PAST_THE_CAP = re.compile(rf"estimated|{words.CALCULATED.pattern}", re.IGNORECASE)
_RUNS_ON = re.compile(r"\b(?:of|at|life|van|bij|von|bei|de|di|à)\*?$")
_COMPARISON = re.compile(r"compar(?:ed|ison)|vergleich", re.IGNORECASE)
_NEITHER_LIFE_NOR_SHARE = re.compile(r"[2-9]\d\d|[1-9]\d{3}")  # most cells of a photometric table
_MOST_COMPARED_ROWS = 12
_REPLACES = re.compile(r"replac|equiv|ersetzt", re.IGNORECASE)
_EMPTY = re.compile(r"[-*/]+|n/?a", re.IGNORECASE)


@dataclass
class TableReading:
    """What a page's tables hold, and the phrases that this accounts for."""

    claims: list[Claim] = field(default_factory=list)
    drivers: list[DriverRating] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)  #: about lives that were left out
    used: set[Phrase] = field(default_factory=set)


@dataclass(frozen=True)
class _Cell:
    """A figure with the words that head its column and its row."""

    phrase: Phrase
    token: Token
    heads: list[Phrase]  #: from the top
    label: Phrase | None
    row: list[Phrase]  #: the other figures of its row

    @property
    def head(self) -> str:
        return " ".join(phrase.text for phrase in self.heads)

    @property
    def label_text(self) -> str:
        return self.label.text if self.label else ""

    @property
    def stands_alone(self) -> bool:
        """Whether it is the only figure of hours in its row."""
        return not any(_hours(other) for other in self.row)

    @property
    def quoted(self) -> str:
        label = self.label_text if words.TOPIC.search(self.label_text) else ""
        return f"{', '.join(filter(None, [label, self.head]))}: {self.phrase.text}"


def read_tables(page: Page, lives_only: bool = False) -> TableReading:
    """Every cell that is a life under a level, or a lumen maintenance under some hours."""
    found = TableReading()
    with_shares = not lives_only and words.MAINTAINED.search(" ".join(p.text for p in page if not p.is_number))
    candidates = (p for p in page if not _NEITHER_LIFE_NOR_SHARE.fullmatch(p.text))
    figures = (
        p for p in candidates if (_hours(p) or 0) >= _SHORTEST_LIFE_H or (with_shares and _share_pct(p, bare=True))
    )
    for phrase in islice(figures, _MOST_CELLS):
        cell = _cell(page, phrase)
        if _is_another_lamps(page, cell):
            found.used.add(phrase)
            continue
        try:
            reading = _life(page, cell) if _hours(phrase) else _maintained(page, cell)
        except InputError:
            continue
        if isinstance(reading, Claim) and (doubt := doubt_in_label(cell.label_text) or doubt_in_label(cell.head)):
            found.questions.append(question_about(f"{cell.label_text} {cell.phrase.text}".strip(), doubt))
        elif isinstance(reading, Claim):
            found.claims.append(_with_notes(page, cell, reading))
        elif reading is not None:
            found.drivers.append(reading)
        if reading is not None:
            found.used |= {phrase, *_heads(page, phrase)}
    for phrase, claim in _levels_under_hours(page):
        found.claims.append(claim)
        found.used.add(phrase)
    return found


def _levels_under_hours(page: Page) -> Iterator[tuple[Phrase, Claim]]:
    for phrase, level in islice(((p, level) for p in page if (level := _lone_level(p))), _MOST_CELLS):
        with suppress(InputError):
            if claim := _level_under_hours(page, phrase, level):
                yield phrase, claim


def _with_notes(page: Page, cell: _Cell, claim: Claim) -> Claim:
    """The claim with what the table's heading adds, and the footnote to its cell or its column."""
    if any(page.is_noted_calculated(phrase) for phrase in [cell.phrase, *cell.heads[-2:]]):
        claim = replace(claim, calculated=True)
    row = [cell.phrase, *cell.row, *([cell.label] if cell.label else [])]
    if not cell.heads or any(token.kind == "temperature" for phrase in row for token in phrase.tokens):
        return claim
    first = min(row, key=lambda phrase: phrase.left)
    return claim_under(heading_over(page, first, cell.heads[-1].line), claim)


def _is_another_lamps(page: Page, cell: _Cell) -> bool:
    """Whether the cell stands in the column of a conventional lamp, with which the product is compared."""
    if not any(_kind(other) == _kind(cell.phrase) for other in cell.row):
        return False
    above: Phrase | None = cell.phrase
    for _ in range(_MOST_COMPARED_ROWS):
        if (above := above and page.next_to(above, -1)) is None or above.word_count > 4:
            return False
        if words.OTHER_LAMP.search(above.text):
            is_header = len(page.lines[above.line]) > 1 and "LED" not in above.text
            return is_header and not any(_REPLACES.search(other.text) for other in [above, *page.left_of(above)])
    return False


def _only_token(phrase: Phrase) -> Token | None:
    return phrase.tokens[0] if phrase.is_figure and len(phrase.tokens) == 1 else None


def _share_pct(phrase: Phrase, bare: bool = False) -> float | None:
    """A percentage or a factor; with `bare`, a whole number too. Flux may rise at first."""
    token = _only_token(phrase)
    if token is None or token.kind in ("hours", "temperature"):
        return None
    pct = 100 * token.value if token.kind == "number" and token.value <= 1.2 else token.value
    is_whole_number = token.kind == "number" and pct == token.value and "." not in phrase.text
    return pct if 50 <= pct <= 120 and (bare or not is_whole_number) else None


def _hours(phrase: Phrase) -> float | None:
    token = _only_token(phrase)
    is_amount = token is not None and token.kind in ("hours", "number") and _SHORTEST_H <= token.value <= _LONGEST_H
    return token.value if token and is_amount else None


def _cell(page: Page, phrase: Phrase) -> _Cell:
    left = page.left_of(phrase)[:_MOST_COLUMNS]
    count = next((at for at, other in enumerate(left) if not _is_entry(other)), len(left))
    right = page.right_of(phrase)[:_MOST_COLUMNS]
    right = right[: next((at for at, other in enumerate(right) if not _is_entry(other)), len(right))]
    label = left[count] if count < len(left) else None
    has_key = count > 0 and _kind(left[count - 1]) != _kind(phrase)  # such as a temperature
    is_sentence = count > 0 and label is not None and (label.word_count > 8 or label.text.endswith("."))
    if label and (has_key or is_sentence) and not (words.ABOUT_LIFE.search(label.text) and label.word_count <= 4):
        label = None  # it is a line of the next column
    row = [*left[:count], *right]
    heads = [_own_part(head, phrase, row) for head in _heads(page, phrase)]
    return _Cell(phrase=phrase, token=phrase.tokens[0], heads=heads, label=label, row=row)


def _own_part(head: Phrase, cell: Phrase, row: list[Phrase]) -> Phrase:
    """Headers of narrow columns run together. Of several levels, a cell has the words that are nearest to it."""
    if sum(token.kind == "level" for token in head.tokens) < 2:
        return head

    def nearest(middle: float) -> Phrase:
        return min([cell, *row], key=lambda other: abs((other.left + other.right) / 2 - middle))

    return replace(head, text=" ".join(word.text for word in head.words if nearest(word.middle) is cell))


def _kind(phrase: Phrase) -> tuple[bool, bool]:
    return bool(_share_pct(phrase)), bool(_hours(phrase))


def _is_entry(phrase: Phrase) -> bool:
    return phrase.is_figure or bool(_EMPTY.fullmatch(phrase.text) or _CURRENT.fullmatch(phrase.text))


def _heads(page: Page, phrase: Phrase) -> list[Phrase]:
    """The lines of the column's header: what stands above the cells of its own kind."""
    above = page.next_to(phrase, -1)
    for _ in range(_MOST_ROWS):
        if above is None or not (_EMPTY.fullmatch(above.text) or (above.is_figure and _kind(above) == _kind(phrase))):
            break
        above = page.next_to(above, -1)
    heads: list[Phrase] = []
    while above is not None and len(heads) < _MOST_HEADER_LINES and above.word_count <= 8:
        heads.insert(0, above)
        above = page.next_to(above, -1, _HEADER_GAP)
    return heads


def _head(page: Page, phrase: Phrase) -> str:
    return " ".join(head.text for head in _heads(page, phrase))


def _title(page: Page, cell: _Cell) -> str:
    """The words just above the table, and in its header's other columns."""
    top = cell.heads[-1] if cell.heads else cell.phrase
    row = [cell.phrase, *cell.row, *([cell.label] if cell.label else [])]
    left, right = min(phrase.left for phrase in row), max(phrase.right for phrase in row)
    lines = [page.lines[top.line], *page.lines_from(top, -1, _TITLE_REACH)]
    return " ".join(p.text for line in lines for p in line if p.right > left - 4 * p.size and p.left < right)


def _maintained(page: Page, cell: _Cell) -> Claim | None:
    own = f"{cell.label_text} {cell.head}"
    if not (_amounts(cell.head) or any(_hours(other) for other in cell.row)):
        return None
    title = _title(page, cell)
    if words.NOT_FLUX.search(own) or words.SURVIVAL.search(own) or words.NOT_LLMF.search(own):
        return None
    pct, in_hours = _share_pct(cell.phrase, bare="%" in own) or 100.0, words.HOURS_WORD.search(f"{own} {title}")
    is_projection = words.LED_TEST.search(title) and _levels(title) and cell.token.kind == "fraction"
    if not (words.MAINTAINED.search(f"{own} {title}") or is_projection) or not in_hours or pct >= 100:
        return None
    if _amounts(cell.label_text):  # "Lumen maintenance at 50,000 h": a sentence, not a table
        return None
    headed = _amounts(cell.heads[-1].text) or _amounts(cell.head) if cell.heads else []
    keys = cell.row if not headed and words.MAINTAINED.search(cell.head) else []
    down = [p for p in keys if _hours(p) and p.left < cell.phrase.left]
    down = [p for p in down if p.tokens[0].kind == "hours" or words.HOURS_WORD.search(_head(page, p))]
    hours = headed or [p.tokens[0].value for p in down]
    if len(hours) != 1 or (cell.label and not cell.row and not _is_one_column_table(page, cell)):
        return None
    calculated = any(_PAST_THE_CAP.search(head.text) for head in cell.heads[-2:] if head.word_count <= 4)
    claim = Claim(round(pct, 2), hours=hours[0], text=cell.quoted, calculated=calculated, **_temperature(page, cell))
    return replace(claim, scope="led") if words.LED_TEST.search(own) else claim


def _is_one_column_table(page: Page, cell: _Cell) -> bool:
    """Whether a lone factor stands right under its hours, rather than in a list of labels and values."""
    header = " ".join(phrase.text for phrase in page.left_of(cell.heads[-1])[:1])
    is_maintenance = words.MAINTAINED.search(f"{cell.label_text} {cell.head}")
    return bool(is_maintenance and _amounts(cell.heads[-1].text) and not words.LIFE.search(header))


def _amounts(text: str) -> list[float]:
    """The hours that a header names. Without their unit they must be round."""
    tokens = (t for t in tokenize(text) if t.kind == "hours" or (t.kind == "number" and t.value % 500 == 0))
    return [token.value for token in tokens if _SHORTEST_H <= token.value <= _LONGEST_H]


def _levels(text: str) -> list[Token]:
    tokens = context.join_notation(text, tokenize(text))
    return [token for token in tokens if token.kind == "level" and 50 <= token.value < 100]


def _shares(text: str) -> dict[str, Any]:
    """A B that heads a row or a column on its own."""
    found = {token.value for token in tokenize(text) if token.kind == "share" and token.label == "b"}
    return {"b_pct": found.pop()} if len(found) == 1 and found <= _USUAL_B else {}


def _lone_level(phrase: Phrase) -> Token | None:
    is_lone = not phrase.is_number and len(phrase.text) < 12 and phrase.word_count == 0 and len(phrase.tokens) == 1
    return next(iter(_levels(phrase.text)), None) if is_lone else None


def _level_under_hours(page: Page, phrase: Phrase, level: Token) -> Claim | None:
    """A cell such as L96, in a row of them, under a header such as 25,000 h."""
    beside = [*page.left_of(phrase)[:1], *page.right_of(phrase)[:1]]
    head = page.next_to(phrase, -1)
    for _ in range(_MOST_ROWS):
        head = page.next_to(head, -1) if head and _lone_level(head) else head
    if (
        head is None
        or not any(map(_lone_level, beside))
        or not (hours := _hours(head))
        or head.tokens[0].kind != "hours"
    ):
        return None
    row = [other for other in page.left_of(phrase)[:_MOST_COLUMNS] if _is_entry(other)]
    temperature = _temperature(page, _Cell(phrase=phrase, token=level, heads=[head], label=None, row=row))
    text, photon = f"{head.text}: {phrase.text}", level.label == "photon"
    return Claim(level.value, hours=hours, text=text, photon=photon, **(level.extras | temperature))


def _life(page: Page, cell: _Cell) -> Claim | DriverRating | None:
    """A cell of hours as a claim under its level, or else as a life that names none."""
    own = f"{cell.label_text} {cell.head}"
    in_hours = cell.token.kind == "hours" or words.HOURS_WORD.search(own)
    if not _is_in_a_table_of_lives(page, cell) or not (in_hours or _must_be_hours(page, cell)):
        return None
    levels = _levels_of(page, cell)
    if not levels:
        return _bare_life(page, cell) if in_hours else None
    if len(levels) > 1 or words.DRIVER.search(cell.label_text) or _is_test(cell.heads[-1].text):
        return None
    other_heads = " ".join(_head(page, other) for other in cell.row if _hours(other))
    return Claim(
        lumen_pct=levels[0].value,
        hours=cell.token.value,
        text=cell.quoted,
        photon=levels[0].label == "photon",
        calculated=words.says_calculated(own, other_heads),
        scope="led" if words.LED_TEST.search(own) else "",
        **(_test(page, cell) | _shares(own) | levels[0].extras | _temperature(page, cell)),
    )


def _is_in_a_table_of_lives(page: Page, cell: _Cell) -> bool:
    head, label = cell.head, cell.label_text
    if not cell.heads or (
        cell.stands_alone and words.TOPIC.search(label) and not words.LIFE.search(cell.heads[-1].text)
    ):
        return False  # a label with its value, which is read as a sentence
    if cell.stands_alone and _RUNS_ON.search(cell.heads[-1].text) and words.FAILURE.search(head):
        return False  # the last line of a wrapped label
    if cell.label and "LED" not in label and _COMPARISON.search(_title(page, cell)):
        return False
    return not (words.UNRELATED.search(f"{label} {head}") or words.NOT_HOURS_LABEL.search(label))


def _levels_of(page: Page, cell: _Cell) -> list[Token]:
    """From the cell's header, or else its label, or else the cell to its right."""
    levels = _levels(cell.heads[-1].text) or _levels(cell.head) or _levels(cell.label_text)
    if levels or not words.LIFE.search(cell.head):
        return levels
    return [level for other in page.right_of(cell.phrase)[:1] if other.word_count == 0 for level in _levels(other.text)]


def _bare_life(page: Page, cell: _Cell) -> Claim | DriverRating | None:
    hours, head, label = cell.token.value, cell.head, cell.label_text
    naming = f"{'' if cell.stands_alone else label} {cell.heads[-1].text if len(cell.heads) > 2 else head}"
    if not words.LIFE.search(naming) or words.OTHER_PART.search(f"{label} {head}"):
        return None
    if words.TEST.search(head) or (cell.label and not words.TOPIC.search(label) and _is_listed(page, cell)):
        return None
    temperature = _temperature(page, cell)
    if words.DRIVER.search(f"{label} {head}"):
        case_c, ambient_c = temperature.get("case_c"), temperature.get("ambient_c")
        return DriverRating(hours=hours, case_c=case_c, ambient_c=ambient_c, text=cell.quoted)
    return Claim(hours=hours, text=cell.quoted, **temperature)


def _must_be_hours(page: Page, cell: _Cell) -> bool:
    """A figure without a unit: round, in a table whose title speaks of life, and under no other quantity's name."""
    title = _title(page, cell)
    about_life = words.LIFE.search(title) or words.MAINTAINED.search(title)
    other_name = words.NOT_HOURS_LABEL.search(cell.head) or (
        cell.label and cell.label.word_count and not _levels(cell.label_text)
    )
    return cell.token.value % 100 == 0 and bool(about_life) and not other_name


def _is_listed(page: Page, cell: _Cell) -> bool:
    """Whether what looks like the header is itself a value, in a list of labels and values."""
    return (
        cell.heads[-1].word_count > 0
        and bool(re.search(r"\d", cell.heads[-1].text))
        and bool(page.left_of(cell.heads[-1]))
    )


def _is_test(head: str) -> bool:
    return bool(words.TEST_LENGTH.search(head))


def _test(page: Page, cell: _Cell) -> dict[str, Any]:
    """The length of the test, from its own column of the row."""
    for other in cell.row:
        hours = _hours(other)
        if hours and hours <= _LONGEST_TEST_H and _is_test(_head(page, other)):
            return {"test_h": hours}
    return {}


def _temperature(page: Page, cell: _Cell) -> dict[str, Any]:
    """The temperature of the cell's row or column, by the name of a claim's field."""
    for other in (other for other in cell.row if other.left < cell.phrase.left and not any(_kind(other))):
        head = " ".join(phrase.text for phrase in _column_head(page, other))
        degrees = [token for token in other.tokens if token.kind == "temperature"]
        is_range = len(degrees) == 2 and other.text[degrees[0].end : degrees[1].start].strip() in ("-", "to")
        token = degrees[1] if is_range else next(iter(degrees), None)  # a life holds up to the warm end of a range
        number, unit = to_number(other.text), unit_in(head, "temperature")
        if token:
            return _placed(token.value, token.label, head)
        if number is not None and unit in ("°C", "°F") and -40 <= number <= 250:
            return _placed(round(to_celsius(number, unit), 1), "", head)
    for text in (cell.label_text, *(head.text for head in cell.heads[::-1])):
        if token := next((token for token in tokenize(text) if token.kind == "temperature"), None):
            return _placed(token.value, token.label, text)
    return {}


def _column_head(page: Page, phrase: Phrase) -> list[Phrase]:
    above = phrase
    for _ in range(_MOST_ROWS):
        if (higher := page.next_to(above, -1)) is None or not higher.is_figure:
            break
        above = higher
    return _heads(page, above)


def _placed(degrees: float, place: str, head: str) -> dict[str, float]:
    return {f"{context.place_of(degrees, place, head)}_c": degrees}
