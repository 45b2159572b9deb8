"""The temperature that a sheet gives once for all its lives: in a Tq row, or in a sentence about the figures.

A temperature that is warmer than the true one flatters a claim. So it is taken only from words that leave no doubt,
and otherwise the user is asked.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dst.readers.claims import context, words
from dst.readers.claims.facts import Text
from dst.readers.claims.pairing import SENTENCE_END
from dst.readers.claims.stated import Claim
from dst.readers.claims.tokens import Token, tokenize

_LONGEST_SENTENCE, _QUOTED_CHARS = 300, 110
_LONGEST_TEST_H = 30_000
#: IEC 62722-2-1's ambient for the rated performance, life included. Ta is only the highest that is safe.
_TQ = re.compile(r"\bt[ _]?q(?![a-z])|performance ambient|ambient performance", re.IGNORECASE)
_UNIT_BEFORE_FIGURE = re.compile(r"[(\[](° ?[CF])[)\]][ :=]*([-+]?\d{1,3})\b")  # Tq (°C) 25
_LIFE_FIGURES = re.compile(
    rf"{words.LIFE.pattern}|lumen (?:maint|deprec)|tm[- ]?21|extrapolat|\bL[7-9]\d|\bLxBy", re.IGNORECASE
)
#: What makes a sentence one about the sheet's figures, rather than praise of the product.
_REFERS = re.compile(
    r"\b(?:values?|data|figures|ratings?|projections?|based|refers?|references|stated|specified|quoted|given|"
    r"determined|calculated|valid|appl(?:y|ies)|assumes?|bezieh\w+|gelten|gilt|basier\w+|valeurs|données?|"
    r"valores|valori)\b|angaben?\b|temperature for\b",
    re.IGNORECASE,
)
#: What makes its temperature a limit, a step, or that of a test.
_NOT_THE_CONDITION = re.compile(
    r"\b(?:above|over|below|under|up to|max\w*|min|every|each|than|not|exceed\w*|reduc\w+|shorte\w+|derat\w+|"
    r"über|bis|range|test(?:ed|ing)? at|initial|suitable|operat\w+|withstands?|environments?)\b",
    re.IGNORECASE,
)
_OTHER_SUBJECTS = (words.DRIVER, words.UNRELATED, words.OTHER_PART, words.LIMIT)


@dataclass(frozen=True)
class _Mention:
    place: str  #: ambient, case or junction
    degrees: float
    sentence: Text
    is_sure: bool


def with_sheet_temperature(claims: Sequence[Claim], texts: Sequence[Text], notes: list[str]) -> list[Claim]:
    """Give the claims that name no temperature the one that the sheet states for all, and say so in `notes`."""
    if all(claim.has_temperature for claim in claims):
        return list(claims)
    lives_h = {claim.hours for claim in claims}
    mentions = [mention for sentence in _sentences(texts) for mention in _mentions(sentence, lives_h)]
    return [claim if claim.has_temperature else _at_mentioned(claim, mentions, notes) for claim in claims]


def _at_mentioned(claim: Claim, mentions: Sequence[_Mention], notes: list[str]) -> Claim:
    sure = [mention for mention in mentions if mention.is_sure]
    sure = [mention for mention in sure if mention.sentence.where == claim.where] or sure  # its own page comes first
    sure = [mention for mention in sure if mention.place == "ambient"] or sure
    if len({(mention.place, mention.degrees) for mention in sure}) == 1:
        taken = sure[0]
        notes.append(f"A life that names no temperature is read at {taken.degrees:g} °C, from {_quoted(taken)}.")
        return claim.at_temperature(taken.place, taken.degrees)
    if doubtful := sure or mentions:
        sources = " and ".join(list(dict.fromkeys(map(_quoted, doubtful)))[:2])
        notes.append(f"At what temperature does the life hold? None was taken from {sources}. Add it if it applies.")
    return claim


def _quoted(mention: _Mention) -> str:
    text, where = mention.sentence
    text = text if len(text) <= _QUOTED_CHARS else f"{text[:_QUOTED_CHARS]}..."
    return f'"{text}" ({where})' if where else f'"{text}"'


def _sentences(texts: Sequence[Text]) -> Iterator[Text]:
    for text in texts:
        if "°" in text.words or _TQ.search(text.words):
            parts = (part.strip(" .•*") for part in SENTENCE_END.split(text.words))
            yield from (Text(part, text.where) for part in parts if len(part) <= _LONGEST_SENTENCE)


def _mentions(sentence: Text, lives_h: set[float | None]) -> Iterator[_Mention]:
    """The temperatures of a sentence that is about the lives and states none itself."""
    text = _UNIT_BEFORE_FIGURE.sub(r"\2 \1", sentence.words)
    is_tq, is_about_life = _TQ.search(text), _LIFE_FIGURES.search(words.RATED.sub("", text))
    if not (is_tq or is_about_life) or any(subject.search(text) for subject in _OTHER_SUBJECTS):
        return
    tokens = tokenize(text)
    if any(_is_a_life(token, text, lives_h) for token in tokens):
        return
    temperatures = [token for token in tokens if token.kind == "temperature"]
    if is_tq:  # in "Ta 45 °C, Tq 25 °C", only the second
        temperatures = [token for token in temperatures if _TQ.match(text, token.start)] or temperatures
    is_one = len({round(token.value) for token in temperatures}) == 1 and not re.search(r"\d ?(?:°C)? ?/ ?\d\d\b", text)
    is_sure = is_one and bool(is_tq or _REFERS.search(text)) and not _NOT_THE_CONDITION.search(text)
    for token in temperatures[:1]:
        place = "ambient" if is_tq else context.place_of(token.value, token.label, text)
        yield _Mention(place=place, degrees=token.value, sentence=sentence, is_sure=is_sure)


def _is_a_life(token: Token, text: str, lives_h: set[float | None]) -> bool:
    is_test_length = token.value <= _LONGEST_TEST_H and words.TEST.search(text)
    return token.kind in ("hours", "number") and (
        token.value in lives_h or (token.kind == "hours" and not is_test_length)
    )
