"""Lives on a data sheet that are not the product's claim: examples, requirements, test readings and other lamps'."""

import re

from dst.readers.claims import words
from dst.readers.claims.pairing import SENTENCE_END
from dst.readers.claims.tokens import Token

_REACH = 160  # characters
_LONGEST_READING_H, _LONGEST_LAMP_LIFE_H = 20_000, 40_000
_EXAMPLE = re.compile(r"\b(?:for (?:example|instance)|zum beispiel|par exemple)\b", re.IGNORECASE)
_EXPLAINED = re.compile(r"\W{0,3}(?:rating )?(?:would )?(?:means?|bedeutet|signifie)\b", re.IGNORECASE)
_REQUIRED = re.compile(
    r"\b(?:must (?:achieve|have|reach|maintain|be|meet)|to qualify|"
    r"(?:dlc|energy star|title 24|ja8|standards?|programs?|regulations?)\W? (?:\w+ ){0,2}(?:requires?|calls? for))\b",
    re.IGNORECASE,
)
_MET = re.compile(r"\b(?:meets|exceeds|complies|surpasses|achieves|delivers|this|our)\b", re.IGNORECASE)
_MEASURED = re.compile(r"lm[- ]?8[04]|\bmeasured|\btested for|gemessen", re.IGNORECASE)
#: What makes the words after a conventional lamp a description of it.
_DESCRIBED = re.compile(r"s?(?: (?:lamps?|tubes?|versions?|systems?))?(?: ?\([^)]*$|:|,? (?:which|whose)\b)")
_OWN_SOURCE = re.compile(rf"(?-i:LED)|{words.LUMINAIRE.pattern}", re.IGNORECASE)


def is_not_a_claim(text: str, level: Token | None, hours: Token | None) -> bool:
    """Whether the sentence around a life shows that the maker does not claim it for this product."""
    tokens = [token for token in (level, hours) if token]
    start, end = min(token.start for token in tokens), max(token.end for token in tokens)
    lead = re.split(rf"[;•]|{SENTENCE_END.pattern}", text[max(0, start - _REACH) : start + 1])[-1]
    if _EXAMPLE.search(lead) or _EXPLAINED.match(text, end):
        return True
    if (required := _REQUIRED.search(lead)) and not _MET.search(lead[required.end() :]):
        return True
    if hours is None:
        return False
    if level is None and _is_about_something_else(lead):
        return True
    if level and level.label == "prose" and hours.value <= _LONGEST_READING_H and _MEASURED.search(lead):
        return True
    return hours.value <= _LONGEST_LAMP_LIFE_H and _describes_another_lamp(lead)


def _is_about_something_else(lead: str) -> bool:
    """Whether hours with no level follow another part's name, or a share of something that is not light."""
    is_anothers = words.OTHER_PART.match(lead.strip()) and not _OWN_SOURCE.search(lead)
    return bool(is_anothers or (words.NOT_FLUX.search(lead) and not words.LIFE.search(lead)))


def _describes_another_lamp(lead: str) -> bool:
    return any(
        _DESCRIBED.match(lead, lamp.end()) and not _OWN_SOURCE.search(lead, lamp.end())
        for lamp in words.OTHER_LAMP.finditer(lead)
    )
