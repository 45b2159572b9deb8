"""What a data sheet states beside its lives: maker, model, lumens, watts, warranty and constant light output.

Each function takes the sheet's passages, each with its place, and returns None where the words leave doubt.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dst.readers.claims import words
from dst.readers.claims.stated import Stated
from dst.readers.quantities import spellings

_LONGEST_NAME = 60
_EFFICACY_LM_PER_W = (20, 260)
#: A number that is neither part of a code nor the upper end of a range.
_NUMBER = r"(?<![\w.,/~-])(?<!to )(?<!bis )(?<!or )(?<!\d - )(?P<number>\d{1,3}(?:[., ']\d{3})+(?![\d])|\d{1,6}(?:[.,]\d{1,2})?(?![\d]|[.,]\d))"
_NOT_A_RANGE = r"(?! ?(?:[-/x×~]|\.\.|to|bis) ?\d)"
_BETWEEN = r"[^\d;•]{0,22}?"
_WRITTEN_YEARS = {
    word: years
    for years, word in enumerate(("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"), 1)
}
_YEAR_WORDS = [word for word, unit in spellings("time").items() if unit == "years"]
_YEARS = "|".join(["y|ano|anos|año|años|anni|ans|år|lat", *_YEAR_WORDS])
_COMPANY = r"(?:Co\.?,? ?Ltd|GmbH|Inc|LLC|Ltd|Limited|Corp(?:oration)?|S\.?p\.?A|S\.?r\.?l|B\.V|AG|AB|Oy|A/S)\b\.?"
_NAME = r"(?:[A-Z][\w&'-]*\.?,? (?:& )?){0,3}[A-Z][\w&'-]+"


class Text(NamedTuple):
    """A passage of a sheet."""

    words: str
    where: str


def _pattern(source: str) -> re.Pattern[str]:
    return re.compile(source, re.IGNORECASE)


_MAKER = _pattern(
    r"^(?:manufacturer|maker|brand|hersteller|marke|fabricant|fabricante|marca|produttore|mfr)\b\.?[ :]+(.+)"
)
_MODEL = _pattern(
    r"^(?:(?:(?:full |order )?product (?:name|no\.)|produktname|model (?:name|no\.?|number))[ :]+"
    r"|(?:model|modell|modelo|modèle|modello|product|produkt|luminaire|name) ?: ?)(.+)"
)
_COPYRIGHT = re.compile(rf"(?:©|\(c\)|Copyright)(?: ?©)? ?(?:\d{{4}}(?:-\d{{4}})?,? )?({_NAME})")
_COMPANY_NAME = re.compile(rf"({_NAME}),? {_COMPANY}")
_NOT_A_NAME = _pattern(
    r"data ?sheet|specifi[ck]|datenblatt|fiche|ficha|scheda|catalog|catálog|technical|report|features|description|"
    r"all rights|规\s?格|公司|^page|^project|^type$|^notes?$|^led$"
)
_FLUX_LABEL = (
    r"(?:delivered |luminaire |initial |total |rated |nominal ){0,3}(?:lumens|lumen output|luminous flux|light output|"
    r"total flux|lm di sistema|(?:leuchten)?lichtstrom|flux lumineux|flujo luminoso|flusso luminoso|lichtstroom|ljusflöde|光通量)"
)
_POWER_LABEL = (
    r"(?:input watts|(?:input|system|rated|nominal|total|luminaire) (?:power|wattage)|power consumption|wattage|"
    r"connected load|^power|^watts|leistung|puissance|potencia|potenza|vermogen|^功率)"
)
_NOT_THE_LUMINAIRES = _pattern(
    r"emergency|batter|standby|stand-by|replac|equivalent|up to|max|module|chip|per (?:foot|ft|m)|factor|output power"
)
#: For lumens and for watts: the patterns with a label, and last the one for a bare figure with its unit.
_FLUX = (
    _pattern(rf"{_FLUX_LABEL}(?: ?[(\[]lm[)\]])?[ :=*]{{1,4}}{_NUMBER}{_NOT_A_RANGE}(?! ?(?:%|k\b|h|w\b|lm ?/|[x×]))"),
    _pattern(rf"{_NUMBER} ?(?:lm|lumens?|lúmenes|лм)(?![\w/]| ?(?:/|per|-?\d\d\b))"),
)
_POWER = (
    _pattern(rf"{_POWER_LABEL}{_BETWEEN}{_NUMBER}{_NOT_A_RANGE} ?(?:w|watts?)\b(?!/)"),
    _pattern(rf"(?:{_POWER_LABEL} ?[(\[]w[)\]]|\bw di sistema)[ :=]{{1,3}}{_NUMBER}{_NOT_A_RANGE}"),
    _pattern(rf"{_NUMBER} ?(?:w|watts?|вт)(?![\w/-])"),
)
_SPAN = rf"(?<![\w.,])(?P<years>\d{{1,2}}|{'|'.join(_WRITTEN_YEARS)})(?: ?\(\d+\))?[ -]?(?:{_YEARS})(?![a-z])"
_WARRANTY = (
    _pattern(rf"{_SPAN}'?[^\d.;,]{{0,25}}?(?:{words.WARRANTY.pattern})"),
    _pattern(rf"(?:{words.WARRANTY.pattern})[^\d.;,]{{0,30}}?{_SPAN}"),
    _pattern(r"(?:质保|保修|保固|保証):? ?(?P<years>\d{1,2}) ?年"),
)
_CONSTANT_LIGHT = _pattern(r"constant (?:light|lumen) output|konstantlichtstrom|\bCLO\b")
_NOT_FITTED = _pattern(r"option|available|request|possible|can be|programmable|without|\b(?:no|not|nein|non|or)\b|=")


def _matches(texts: Sequence[Text], pattern: re.Pattern[str]) -> Iterator[tuple[re.Match[str], Text]]:
    return ((match, text) for text in texts for match in pattern.finditer(text.words))


def _quoted(match: re.Match[str]) -> str:
    whole = match.string
    return whole if len(whole) <= 100 else whole[max(0, match.start() - 20) : match.end() + 20].strip()


def is_name(text: str) -> bool:
    """Whether the words could name a maker or a product."""
    has_word = re.search(r"[^\W\d_]{2}", text)
    return bool(has_word) and len(text) <= _LONGEST_NAME and not text.endswith(":") and not _NOT_A_NAME.search(text)


def maker(texts: Sequence[Text]) -> Stated[str] | None:
    """From its label, or else from the copyright line or a company's name."""
    for pattern in (_MAKER, _COPYRIGHT, _COMPANY_NAME):
        for match, text in _matches(texts, pattern):
            name = re.split(r"[;,]|\.? All [Rr]ights| All$|(?<=\w{3})\. (?!Ltd|Co\b)", match[1])[0].strip(" .")
            if is_name(name) and not name[0].islower():
                return Stated(name, _quoted(match), text.where)
    return None


def model(texts: Sequence[Text]) -> Stated[str] | None:
    """From its label."""
    found = ((match[1].split(";")[0].strip(), match, text) for match, text in _matches(texts, _MODEL))
    return next((Stated(name, _quoted(match), text.where) for name, match, text in found if is_name(name)), None)


def _amounts(texts: Sequence[Text], pattern: re.Pattern[str], low: float, high: float) -> list[Stated[float]]:
    found = []
    for match, text in _matches(texts, pattern):
        digits = re.sub(r"[., '](?=\d{3}(?!\d))", "", match["number"]).replace(",", ".")
        clause = re.split(r"[;,] |\n", text.words[max(0, match.start() - 30) : match.end()])[-1]
        if low <= float(digits) <= high and not _NOT_THE_LUMINAIRES.search(clause):
            found.append(Stated(float(digits), _quoted(match), text.where))
    return found


def _rating(
    texts: Sequence[Text], patterns: Sequence[re.Pattern[str]], low: float, high: float
) -> tuple[Stated[float] | None, bool]:
    """The first labeled value, or else the sheet's only one; and whether the sheet has others."""
    *labeled, bare = (_amounts(texts, pattern, low, high) for pattern in patterns)
    candidates = [stated for found in labeled for stated in found] or bare
    several = len({stated.value for stated in candidates}) > 1
    return (candidates[0] if candidates and (any(labeled) or not several) else None), several


def output(texts: Sequence[Text], notes: list[str]) -> tuple[Stated[float] | None, Stated[float] | None, bool]:
    """The luminaire's initial lumens and input watts, and whether the sheet lists others."""
    (flux, fluxes), (power, powers) = _rating(texts, _FLUX, 50, 500_000), _rating(texts, _POWER, 1, 5000)
    if power and not flux and not any(pattern.search(power.text) for pattern in _POWER[:-1]):
        power = None  # bare watts, on a sheet with no lumens, could be anything's
    if flux and power and not _EFFICACY_LM_PER_W[0] <= flux.value / power.value <= _EFFICACY_LM_PER_W[1]:
        notes.append(f"{flux.value:,g} lm and {power.value:g} W cannot be one luminaire's. Enter its lumens and watts.")
        return None, None, False
    if fluxes or powers:
        notes.append("The sheet lists several outputs. Check the lumens and watts against the version that is offered.")
    return flux, power, fluxes or powers


def warranty_years(texts: Sequence[Text]) -> Stated[float] | None:
    """The shortest term that is named, since longer ones are usually options."""
    found = [
        Stated(float(_WRITTEN_YEARS.get(match["years"].lower(), match["years"])), _quoted(match), text.where)
        for pattern in _WARRANTY
        for match, text in _matches([text for text in texts if words.WARRANTY.search(text.words)], pattern)
        if not re.search(r"(?i)batter|akku|finish|paint|emergency", _quoted(match))
    ]
    return min((stated for stated in found if 1 <= stated.value <= 30), key=lambda s: s.value, default=None)


def constant_light(texts: Sequence[Text], notes: list[str]) -> Stated[bool] | None:
    """Only where the sheet says that it is fitted. Most offer it as an option."""
    mentions = list(_matches(texts, _CONSTANT_LIGHT))
    for match, text in mentions:
        is_fitted = re.search(r"(?i)\b(?:yes|ja|oui|with|mit|standard|enabled|fitted|included)\b", _quoted(match))
        if is_fitted and not _NOT_FITTED.search(_quoted(match)):
            return Stated(True, _quoted(match), text.where)
    if any(not re.search(r"(?i)\b(?:no|nein|non)$", text.words) for _, text in mentions):
        notes.append(
            "Constant light output is mentioned, perhaps as an option. It is not counted unless you turn it on."
        )
    return None
