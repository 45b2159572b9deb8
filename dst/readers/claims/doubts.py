"""Lives on a data sheet that are not the product's claim: examples, requirements, test readings and other lamps'."""

import re

from dst.readers.claims import context, words
from dst.readers.claims.pairing import SENTENCE_END
from dst.readers.claims.tokens import Token

_REACH = 160  # characters
_LONGEST_READING_H, _LONGEST_LAMP_LIFE_H = 20_000, 40_000
_EXAMPLE = re.compile(r"\b(?:for (?:example|instance)|zum beispiel|par exemple)\b", re.IGNORECASE)
_EXPLAINED = re.compile(r"\W{0,3}(?:rating )?(?:would )?(?:means?|bedeutet|signifie)\b", re.IGNORECASE)
_REQUIRED = re.compile(
    r"\b(?:must (?:achieve|have|reach|maintain|be|meet)|to qualify|"
    r"(?:dlc|energy star|title 24|ja8|standards?|programs?|regulations?|specification|tender)\W? (?:\w+ ){0,2}(?:requires?|calls? for))\b",
    re.IGNORECASE,
)
_MET = re.compile(r"\b(?:meets|exceeds|complies|surpasses|achieves|delivers|this|our)\b", re.IGNORECASE)
_MEASURED = re.compile(r"lm[- ]?8[04]|\bmeasured|\btested for|gemessen", re.IGNORECASE)
#: What makes the words after a conventional lamp a description of it.
_DESCRIBED = re.compile(r"s?(?: (?:lamps?|tubes?|versions?|systems?))?(?: ?\([^)]*$|:|,? (?:which|whose)\b)")
_OWN_SOURCE = re.compile(rf"(?-i:LED)|{words.LUMINAIRE.pattern}", re.IGNORECASE)
#: What the label of a life, or of its row or column, may show it to be.
_LABELS = {
    "that of an option": re.compile(r"\boption(?:al|nel)?\b|on request|auf anfrage|sur demande", re.IGNORECASE),
    "for dimmed operation": re.compile(
        r"(?<!un)(?<!not )(?<!non-)dimmed|(?<!un)gedimmt|(?:night|eco) mode", re.IGNORECASE
    ),
    "another product's": re.compile(
        rf"^\W*(?:typical |average )?(?:previous|predecessor|competit|conventional|vorgänger|wettbewerb)\w*(?: \w+){{0,2}}\W*$"
        rf"|^(?:{words.OTHER_LAMP.pattern})(?: lamps?)?$",
        re.IGNORECASE,
    ),
    "a requirement": re.compile(r"^\W*(?:required|requirement|gefordert|exigé)\W*$", re.IGNORECASE),
}
#: The same, straight after a life and with nothing else in its clause.
_AFTERTHOUGHT = re.compile(
    r"[ (]*(?:(?:available|as an|when|if|at \d\d ?%) )?"
    r"(?:option(?:al)?|on request|auf anfrage|sur demande|dimmed(?: to \d\d ?%)?)[ .)]*",
    re.IGNORECASE,
)


def doubt_in_label(label: str) -> str:
    """What a label makes of its life other than the offered product's, such as 'that of an option'. Usually empty."""
    return next((doubt for doubt, pattern in _LABELS.items() if pattern.search(label)), "")


def doubt_beside(text: str, start: int, end: int, floor: int) -> str:
    """`doubt_in_label` for the words around the life from `start` to `end`. The life before it ends at `floor`."""
    life = Token("level", start, end, 0.0)
    lead, tail = context.before(text, life, min(floor, start)), context.after(text, life)
    if floor and (closing := _AFTERTHOUGHT.match(text, floor)) and not text[closing.end() :][:1].islower():
        lead = context.before(text, life, min(closing.end(), start))  # those words belong to the life before
    own_lead = re.split(r"(?i)\b(?:and|with|und|mit|et|avec)\b|\. ", lead)[-1]
    return doubt_in_label(own_lead) or (doubt_in_label(tail) if _AFTERTHOUGHT.fullmatch(tail) else "")


def question_about(quoted: str, doubt: str) -> str:
    """The note that stands in for a life which was left out."""
    return f'Does "{quoted[:80]}" hold for the product on offer? It seems to be {doubt}, so it was left out.'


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
