"""A whole data sheet, as a PDF or as text. A sheet is full of numbers, so only those beyond doubt are taken."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

from dst.errors import InputError
from dst.readers.claims import facts, words
from dst.readers.claims.conditions import with_sheet_temperature
from dst.readers.claims.driver import merged
from dst.readers.claims.factor_tables import dirt_factors, light_factors
from dst.readers.claims.facts import Text
from dst.readers.claims.headings import (
    claim_under,
    continues_calculated,
    driver_under,
    heading_over,
    is_driver_life_row,
)
from dst.readers.claims.page import Page, Phrase
from dst.readers.claims.page_tables import read_tables
from dst.readers.claims.stated import Claim, DriverRating, Sheet, Stated
from dst.readers.claims.text import MAX_CLAIM_CHARS, MAX_CLAIMS, SHORT_CHARS, read_passage, with_test
from dst.readers.claims.tokens import normalize, tokenize
from dst.readers.table.pdf import PdfLine, read_words

MAX_SHEET_CHARS = 400_000
MAX_LIFE_CHARS = 100_000  #: of those, in the passages that speak of life
_BLOCK_GAP = 3  #: in a text, lines about life that are further apart than this are read apart
_SHORTEST_LIFE_H = 5000
_MOST_AS_LARGE = 8
_HEADER_LINES = 8
_ELECTRICAL_OUTPUT = re.compile(r"output (?:current|voltage)|ausgangs(?:strom|spannung)|输出电[流压]", re.IGNORECASE)
_END_OF_LIFE = re.compile(r"(?:at|am|à la|al) (?:the )?(?:end|ende|fin)\D{0,45}(\d\d ?%|0[.,]\d\d?)$", re.IGNORECASE)
_OUR_RECORD = re.compile(r"Tender record.*Luminaire DST \d")
_TEST_REPORT = re.compile(r"LM[- ]?8[04]\b[^.]{0,60}\breport|\breport\b[^.]{0,60}LM[- ]?8[04]\b", re.IGNORECASE)
_FAILURE_ROW = re.compile(r"(?:abrupt |luminaire |total )?(?:failure|ausfall)", re.IGNORECASE)
#: A line, or as many sentences of a very long one as make a paragraph.
_PIECE = re.compile(r".{1,1500}(?:$|[.;] )|.{1,1500}")
_NAMED_POINT = r"\bT ?c(?:ase)?[ _,-]?\(?(max|life)\b\)?"


@dataclass
class _Found:
    """What a sheet's passages and tables have given so far."""

    name: str
    texts: list[Text] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    drivers: list[DriverRating] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    test_h: float = 0.0
    chars: int = 0

    def read(self, text: str, where: str, strict: bool = True) -> None:
        self.chars += len(text)
        if self.chars > MAX_LIFE_CHARS or len(self.claims) > 10 * MAX_CLAIMS:
            raise InputError(
                f"{self.name} says more about life than the limit of {MAX_LIFE_CHARS:,} characters or "
                f"{10 * MAX_CLAIMS} claims. Keep only this product's pages."
            )
        passage = read_passage(text[:MAX_CLAIM_CHARS], strict, as_offered=True)
        self.claims += [replace(claim, where=where) for claim in passage.claims]
        self.drivers += [replace(passage.driver, where=where)] if passage.driver else []
        self.notes += [*passage.notes, *(f"Left out {refusal}" for refusal in passage.refusals)]
        self.test_h = max(self.test_h, passage.test_h or 0)

    def read_on_page(self, page: Page, first: Phrase, text: str, where: str) -> None:
        """`read`, with what the lines above the passage's `first` phrase add to its lives."""
        claims, drivers = len(self.claims), len(self.drivers)
        self.read(text, where)
        heading = heading_over(page, first)
        self.claims[claims:] = [claim_under(heading, claim) for claim in self.claims[claims:]]
        self.drivers[drivers:] = [driver_under(heading, driver) for driver in self.drivers[drivers:]]
        if continues_calculated(page, first):
            self.claims[claims:] = [replace(claim, calculated=True) for claim in self.claims[claims:]]


def _is_about_life(text: str) -> bool:
    return bool(re.search(r"\d", text) and words.ABOUT_LIFE.search(text))


def _check_length(chars: int, name: str) -> None:
    if chars > MAX_SHEET_CHARS:
        raise InputError(
            f"{name} holds more than the limit of {MAX_SHEET_CHARS:,} characters. Keep only this product's pages."
        )


def read_pdf_sheet(data: bytes, name: str) -> Sheet:
    """The product that a text PDF describes."""
    return read_lines(read_words(data, name), name)


def read_lines(lines: Sequence[Sequence[PdfLine]], name: str) -> Sheet:
    """`read_pdf_sheet` for the lines of each page."""
    _check_length(sum(len(word.text) for page in lines for line in page for word in line.words), name)
    pages, found = [Page(page) for page in lines], _Found(name)
    if _OUR_RECORD.search(" ".join(phrase.text for line in pages[0].lines for phrase in line)):
        raise InputError(f"{name} is a tender record from this tool, not a bidder's file. Give each bidder's own.")
    is_report = bool(_TEST_REPORT.search(" ".join(phrase.text for line in pages[0].lines[:10] for phrase in line)))
    if is_report:  # whose tables hold readings, not claims
        found.notes.append("This looks like an LED's test report. Add it as evidence to the product that uses the LED.")
    for number, page in enumerate(pages, 1):
        where = f"page {number}"
        passages = list(page.passages(set()))
        found.texts += [Text(passage, where) for _, passage in passages]
        if not any(words.ABOUT_LIFE.search(passage) for _, passage in passages):
            continue
        tables = read_tables(page, lives_only=is_report or len(found.claims) > MAX_CLAIMS)
        for first, passage in page.passages(tables.used) if tables.used else passages:
            if _is_about_life(passage) or is_driver_life_row(page, first, passage):
                found.read_on_page(page, first, passage, where)
        found.notes += tables.questions
        found.claims += [replace(claim, where=where) for claim in tables.claims]
        found.drivers += [replace(driver, where=where) for driver in tables.drivers]
    return _sheet(name, found, _title(pages[0]))


def read_text_sheet(text: str, name: str) -> Sheet:
    """The product that a pasted text describes. A short one is taken to be about life, as a typed claim is."""
    _check_length(len(text), name)
    lines = enumerate(map(normalize, text.splitlines()), 1)
    numbered = [(number, part) for number, line in lines for part in _PIECE.findall(line)]
    found = _Found(name, [Text(words, f"line {number}") for number, words in numbered])
    for block in [found.texts] if len(text) <= SHORT_CHARS else _blocks(found.texts):
        known = len(found.claims), len(found.drivers)
        found.read("\n".join(line.words for line in block), "", strict=len(text) > SHORT_CHARS)
        found.claims[known[0] :] = [replace(c, where=_line_of(c.text, block)) for c in found.claims[known[0] :]]
        found.drivers[known[1] :] = [replace(d, where=_line_of(d.text, block)) for d in found.drivers[known[1] :]]
    found.claims = [claim for claim in found.claims if claim.lumen_pct or (claim.hours or 0) >= _SHORTEST_LIFE_H]
    return _sheet(name, found, None)


def _blocks(lines: Sequence[Text]) -> Iterator[Sequence[Text]]:
    """The runs of lines about life, with the lines around them."""
    hits = [at for at, line in enumerate(lines) if words.ABOUT_LIFE.search(line.words)]
    start = 0
    for index, at in enumerate(hits):
        first = max(0, hits[start] - _BLOCK_GAP)
        is_last = index + 1 == len(hits) or hits[index + 1] - at > _HEADER_LINES + _BLOCK_GAP
        if is_last or sum(len(line.words) for line in lines[first : at + 1]) > MAX_CLAIM_CHARS / 4:
            yield lines[first : at + _HEADER_LINES]
            start = index + 1


def _line_of(quoted: str, block: Sequence[Text]) -> str:
    spanned = block[0].where if len(block) == 1 else f"{block[0].where} to {block[-1].where.split()[-1]}"
    return next((line.where for line in block if quoted[:25] in line.words), spanned)


def _title(page: Page) -> Stated[str] | None:
    """The largest words of the first page, if they stand out."""
    phrases = list(page)
    sizes = sorted(phrase.size for phrase in phrases)
    names = [
        phrase for phrase in phrases if facts.is_name(phrase.text) and re.fullmatch(r"[ -\u2bff]{4,}", phrase.text)
    ]
    largest = max(names, key=lambda phrase: round(phrase.size), default=None)
    if largest is None or largest.size < 1.25 * sizes[len(sizes) // 2]:
        return None
    if sum(size > 0.9 * largest.size for size in sizes) > _MOST_AS_LARGE:  # one label of a form
        return None
    return Stated(largest.text, largest.text, "page 1")


def _sheet(name: str, found: _Found, title: Stated[str] | None) -> Sheet:
    texts, notes = found.texts, found.notes
    claims = _with_failures(_without_repeats(_completed(found.claims, texts)), texts)
    is_driver = _is_driver_sheet(texts, claims, title)
    if is_driver:
        by_hours = sorted(found.claims, key=lambda claim: claim.hours or 0)  # the rated life is the hottest point's
        found.drivers += [_as_driver(claim, texts) for claim in by_hours if claim.hours]
        claims = []
    claims = with_sheet_temperature(claims, texts, notes)
    notes += _questions(claims[:MAX_CLAIMS], found.claims)
    if len(claims) > MAX_CLAIMS:
        notes.append(f"Of {len(claims)} claims, the first {MAX_CLAIMS} are kept. Give only this product's pages.")
    flux_lm, power_w, several = (None, None, False) if is_driver else facts.output(texts, notes)
    return Sheet(
        file=name,
        kind="driver" if is_driver else "luminaire",
        maker=facts.maker(texts),
        model=facts.model(texts) or title,
        claims=with_test(claims[:MAX_CLAIMS], found.test_h),
        driver=_with_named_point(reduce(merged, found.drivers, None), texts),
        warranty_years=facts.warranty_years(texts),
        flux_lm=flux_lm,
        power_w=power_w,
        constant_light=None if is_driver else facts.constant_light(texts, notes),
        factors=light_factors(texts),
        dirt=dirt_factors(texts),
        several_outputs=several,
        notes=tuple(dict.fromkeys(notes))[:20],
    )


def _questions(kept: Sequence[Claim], read: Sequence[Claim]) -> Iterator[str]:
    """About lives that disagree, which is how an unfamiliar layout usually shows, and about a life with no level."""
    whole = [claim for claim in kept if claim.whole]
    if pair := next(((one, other) for one in whole for other in whole if one.disagrees_with(other)), None):
        yield (
            f"Which life holds for the product on offer? The sheet gives both {pair[0].label} and {pair[1].label}. "
            "Delete those of other versions, and any that was misread."
        )
    longest_h = max((claim.hours or 0 for claim in whole), default=0)
    for life in read if whole else ():
        is_the_luminaires = life.scope == "luminaire" and all(life.hours != claim.hours for claim in whole)
        if life.lumen_pct is None and life.hours and (life.hours > longest_h or is_the_luminaires):
            yield f"What lumen maintenance does the life of {life.hours:,.0f} h stand for? It names none, so it was left out."


def _as_driver(life: Claim, texts: Sequence[Text]) -> DriverRating:
    """A life on a driver's own sheet, with whatever its sentence adds."""
    sentence = _passage_of(life, texts)
    rating = read_passage(f"Driver life {sentence}", strict=True).driver
    if rating is None or rating.hours != life.hours:
        rating = DriverRating(hours=life.hours)
    degrees = {"case_c": rating.case_c or life.case_c, "ambient_c": rating.ambient_c or life.ambient_c}
    return replace(rating, text=sentence, where=life.where, **degrees)


def _with_failures(claims: list[Claim], texts: Sequence[Text]) -> list[Claim]:
    """A row such as 'Failure rate at 50,000 h: 10 %' is the C figure of the claim for those hours."""
    shares: dict[float, float] = {}
    for text in texts:
        if _FAILURE_ROW.match(text.words):
            tokens = tokenize(text.words)
            hours, percents = ([t.value for t in tokens if t.kind == kind] for kind in ("hours", "percent"))
            shares |= {hours[0]: percents[0]} if len(hours) == len(percents) == 1 and percents[0] <= 50 else {}
    return [
        replace(c, c_pct=shares[c.hours]) if c.whole and c.c_pct is None and c.hours in shares else c for c in claims
    ]


def _passage_of(claim: Claim, texts: Sequence[Text]) -> str:
    passage = next((text.words for text in texts if text.where == claim.where and claim.text in text.words), claim.text)
    return passage[max(0, passage.find(claim.text)) :]


def _is_driver_sheet(texts: Sequence[Text], claims: Sequence[Claim], title: Stated[str] | None) -> bool:
    """A driver's sheet names no lumens, and says what it is in its title or by an output current or voltage."""
    whole = "\n".join(text.words for text in texts)
    has_light = any(claim.lumen_pct for claim in claims) or re.search(r"(?i)\d ?lm\b|lm/w|lumens|\bCRI\b", whole)
    is_titled = (
        title and words.DRIVER.search(title.value) and not re.search(r"(?i)\b(?:with|mit|avec|con)\b", title.value)
    )
    return not has_light and bool(is_titled or (_ELECTRICAL_OUTPUT.search(whole) and words.DRIVER.search(whole)))


def _completed(claims: list[Claim], texts: Sequence[Text]) -> list[Claim]:
    """A sheet may give its one life on one row and its one level on another."""
    lives = {claim.hours: claim for claim in claims if claim.lumen_pct is None}
    levels = {claim.notation: claim for claim in claims if claim.hours is None}
    for text in texts:
        if words.MAINTAINED.search(text.words) and (end := _END_OF_LIFE.search(text.words)):
            share = float(end[1].strip("% ").replace(",", "."))
            if 50 <= (pct := round(share if share > 1 else 100 * share, 1)) < 100:
                levels[text.words] = Claim(pct, text=text.words, where=text.where)
    if any(claim.whole for claim in claims) or len(lives) != 1 or len(levels) != 1:
        return claims
    (life,), (level,) = lives.values(), levels.values()
    places = {key: value for key in ("ambient_c", "case_c", "junction_c") if (value := getattr(life, key)) is not None}
    b_pct = life.b_pct if life.b_pct and level.b_pct == 50 else level.b_pct
    return [replace(level, hours=life.hours, b_pct=b_pct, text=f"{life.text}; {level.text}", **places)]


def _without_repeats(claims: list[Claim]) -> list[Claim]:
    """Each claim once, in its fullest form. Half claims go when there is a whole one."""
    if any(claim.whole for claim in claims):
        claims = [claim for claim in claims if claim.whole]
    kept: dict[tuple, list[Claim]] = {}
    for claim in claims:
        same = kept.setdefault((claim.photon, claim.lumen_pct, claim.b_pct, claim.hours), [])
        bare = replace(claim, ambient_c=None, case_c=None, junction_c=None)
        twin = next((other for other in same if other in (claim, bare) or claim == bare), None)
        if twin is None:
            same.append(claim)
        else:
            fuller = twin if claim in (bare, twin) else claim
            same[same.index(twin)] = replace(
                fuller,
                calculated=twin.calculated or claim.calculated,
                scope=twin.scope or claim.scope,
                text=twin.text if twin.where == claim.where else fuller.text,
            )
    return [claim for same in kept.values() for claim in same]


def _with_named_point(driver: DriverRating | None, texts: Sequence[Text]) -> DriverRating | None:
    """A life "at Tcase-max" gets the temperature that another row gives that name."""
    named = driver and driver.case_c is None and re.search(_NAMED_POINT, driver.text, re.IGNORECASE)
    if not driver or not named:
        return driver
    for text in texts:
        row = re.match(_NAMED_POINT, text.words, re.IGNORECASE)
        if row and row[1].lower() == named[1].lower():
            degrees = [token.value for token in tokenize(text.words[row.end() :]) if token.kind == "temperature"]
            if degrees:
                return replace(driver, case_c=degrees[0], text=f"{driver.text} ({text.words[:40]}, {text.where})")
    return driver
