"""What a heading says of the lives under it: their temperature, or that they are calculated."""

import re
from dataclasses import replace

from dst.readers.claims import context, words
from dst.readers.claims.page import Page, Phrase
from dst.readers.claims.stated import Claim, DriverRating

_MOST_LINES, _MOST_WORDS = 12, 7
_SHORTEST_LIFE_H = 10_000
_CALCULATED_LABEL = re.compile(rf"(?:{words.CALCULATED.pattern})\w{{0,3}}(?: (?:values?|li[fv]es?))?:?", re.IGNORECASE)
_DRIVER_ROW = re.compile(
    rf"(?:{words.DRIVER_HEADING.pattern}):? [>≥]? ?\d[\d., ]{{3,8}}{words.HOUR_UNIT}\.?", re.IGNORECASE
)


def heading_over(page: Page, phrase: Phrase, header_line: int | None = None) -> Phrase | None:
    """The first short line above a run of lives, or above a table whose header is on `header_line`."""
    above: Phrase | None = phrase
    for _ in range(_MOST_LINES):
        if (above := above and page.next_to(above, -1)) is None:
            return None
        in_table = header_line is not None and above.line >= header_line
        if not in_table and not any(map(_states_a_life, [above, *page.right_of(above)[:1]])):
            return above if above.word_count <= _MOST_WORDS and not page.has_value(above) else None
        if not in_table and any(token.kind == "temperature" for token in above.tokens):
            return None  # the lives differ in temperature
    return None


def _states_a_life(phrase: Phrase) -> bool:
    return any(token.kind == "hours" and token.value >= _SHORTEST_LIFE_H for token in phrase.tokens)


def claim_under(heading: Phrase | None, claim: Claim) -> Claim:
    """`claim` with what its heading adds. A temperature of its own stays."""
    if heading and _CALCULATED_LABEL.fullmatch(heading.text):
        return replace(claim, calculated=True)
    temperature = _temperature_of(heading)
    return claim.at_temperature(*temperature) if temperature and not claim.has_temperature else claim


def driver_under(heading: Phrase | None, driver: DriverRating) -> DriverRating:
    """`driver` at its heading's ambient temperature, unless it has its own. Any other temperature is the LED's."""
    temperature = _temperature_of(heading)
    if temperature and temperature[0] == "ambient" and driver.ambient_c is None and driver.case_c is None:
        return replace(driver, ambient_c=temperature[1])
    return driver


def _temperature_of(heading: Phrase | None) -> tuple[str, float] | None:
    """The place and the degrees in a heading such as 'Life at 40 °C'."""
    degrees = [token for token in heading.tokens if token.kind == "temperature"] if heading else []
    if heading is None or len(degrees) != 1 or not _is_about_life(heading.text):
        return None
    return context.place_of(degrees[0].value, degrees[0].label, heading.text), degrees[0].value


def _is_about_life(heading: str) -> bool:
    text = words.RATED.sub("", heading)
    is_anothers = any(other.search(text) for other in (words.UNRELATED, words.DRIVER, words.OTHER_PART, words.LIMIT))
    return bool(words.LIFE.search(text) or words.MAINTAINED.search(text)) and not is_anothers


def continues_calculated(page: Page, phrase: Phrase) -> bool:
    """Whether a life with no label stands right under one that is labeled 'Calculated:'."""
    above = page.next_to(phrase, -1)
    if above is None or not _states_a_life(above) or abs(above.left - phrase.left) > phrase.size:
        return False
    label = next(iter(page.left_of(above)), None)
    if label is None or not _CALCULATED_LABEL.fullmatch(label.text):
        return False
    return all(other.right < label.left for other in page.left_of(phrase))


def is_driver_life_row(page: Page, phrase: Phrase, passage: str) -> bool:
    """Whether the passage is a bare 'Control gear 100,000 h' among lives, and not among warranties or MTBFs."""
    if not _DRIVER_ROW.fullmatch(passage):
        return False
    heading = heading_over(page, phrase)
    if heading and any(other.search(heading.text) for other in (words.UNRELATED, words.FAILURE, words.TEST)):
        return False
    above = page.next_to(phrase, -1)
    return any(_is_about_life(other.text) for other in (heading, above) if other) or _follows_a_claim(page, above)


def _follows_a_claim(page: Page, above: Phrase | None) -> bool:
    row = [above, *page.right_of(above)[:1]] if above else []
    return any(map(_states_a_life, row)) and any(token.kind == "level" for phrase in row for token in phrase.tokens)
