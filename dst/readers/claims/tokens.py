"""A data sheet's text as a list of levels, hours, percentages and temperatures.

One pass, with every pattern of bounded length, so the time grows in step with the text.
"""

import html
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from dst.readers.claims import words
from dst.readers.quantities import clean, to_celsius

_LONGEST_H = 5e6  # a larger "number" with spaces in it is two numbers side by side
_LONGEST_REMEMBERED = 400  # characters
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_HAN_DIGITS = {han: value for value, han in enumerate("零一二三四五六七八九")} | {"两": 2, "兩": 2}
_HAN_POWERS = {"十": 10, "百": 100, "千": 1000, "천": 1000}

#: The 10 of B10 or the 0.1 of C0.1, but not the start of 50,000.
_SHARE = r"\d{1,3}(?:\.\d{1,2}(?!\d))?(?!\d|[.,']\d{3}(?!\d))"
#: L80 mm and L80 x W60 are dimensions.
_NOT_A_SIZE = r"(?! ?(?:[mc]m(?![a-z])|[x×*] ?[whdb] ?\d|[x×] ?\d{1,3}(?![\d.,]| \d{3})))"
#: In L70/80 the 80 is a level, and in L70/80,000 h it is not.
_NOT_THOUSANDS = r"(?!\d|[.,']\d{3}(?!\d)| \d{3}(?![\dk]|[ .,']\d{3})| ?k)"
#: 50,000, 50.000, 50 000, India's 1,00,000 or plain digits, each with up to two decimals.
_NUMBER = r"\d{1,3}(?:(?:,\d\d)?(?:[.,'_]\d{3}|[.,] 000){1,2}|(?: \d{3}){1,3})(?!\d)(?:[.,]\d\d?(?!\d))?|\d{1,12}(?:[.,]\d\d?(?!\d))?"
#: LM88 is a level, and LM80 a standard unless it is followed by more hours than any test lasts.
_LM = r"lm(?=70|(?!79|8[0245])[6-9]\d ?(?:at|[@>=≥])|8\d (?:at|@) ?(?:[3-9]\d|\d{3})[,. ]?\d{3})"
_DEGREES = r"(?:° ?[cfс]?|deg(?:rees?)?\.? ?[cf]?|度)"
_TEMPERATURE_LABEL = r"t ?[_.]?(?:ambient|amb|a|q|case|c|sp|s|p|j)"
_TOKEN = re.compile(
    "|".join(
        (
            # -20 to +45 °C, which gives no token
            rf"(?P<range>[-+]?\d{{1,3}} ?(?:{_DEGREES})? ?(?:\.\.\.?|~|to|bis|à|-(?! )|/(?= ?\+)) ?\+?\d{{1,3}} ?{_DEGREES})",
            # 25 °C, Ta = 25; only a label lets the unit be left out
            rf"(?P<temperature>(?:(?P<label>{_TEMPERATURE_LABEL})[ =:≤<(]{{0,4}})?(?P<degrees>[-+]?\d{{1,3}}(?:[.,]\d)?) ?"
            rf"(?P<scale>{_DEGREES}|c(?![a-z])|(?(label)(?![\d.,]\d|\d)|(?!))))",
            # L80, L(80), Q90, M70F10, L70/80/90
            rf"(?P<level>(?:{_LM}|l[ _(-]?|q(?=[7-9]\d(?![a-z]{{2}}))|m(?=\d\d ?f\d))(?P<x>\d{{2,3}}(?:\.\d(?!\d))?)(?!\d|[.,']\d{{3}}(?!\d)){_NOT_A_SIZE}"
            rf"(?:(?<=\(\d\d)\))?(?: ?%)?(?P<more>(?: ?/ ?[5-9]\d{_NOT_THOUSANDS}){{0,5}}))",
            rf"(?P<share>(?P<letter>[bcf])[ _]?(?P<y>{_SHARE}){_NOT_A_SIZE})",
            r"(?P<percent>(?P<pct>\d{1,3}(?:[.,]\d{1,3})?) ?(?:%|percent|per cent|prozent))",
            r"(?:0,|\d{0,12}\.)\d{4,12}(?! ?h)",  # a measured value, whose decimals are not a number of their own
            r"(?P<fraction>0[.,]\d{2,3}(?!\d))",
            # 5 x 10^4, 5e4, 5万, 50,000 or 50k, and then perhaps a word for hours
            r"(?P<amount>(?:(?P<power>(?:\d(?:[.,]\d{1,2})? ?[x×*·] ?)?10\^\d|\d(?:\.\d{1,2})?e\+?0?\d(?!\d))"
            r"|(?P<han>(?:\d{1,3}(?:\.\d{1,2})?|[一二两兩三四五六七八九十百]{1,4}) ?[万萬만]"
            r"(?:[\d一二两三四五六七八九] ?[千천]|\d,?\d{3})?|[\d一二两三四五六七八九][千천])"
            rf"|(?P<number>{_NUMBER})(?P<thousand> ?{words.THOUSAND})?)"
            rf"(?P<unit>\+?\*{{0,3}}[ -]?\(?{words.HOUR_UNIT})?)",
            rf"[{words.LETTER}]{{1,40}}(?:-?\d{{1,12}})?",  # any other word, with its digits: IP65, LM-80
        )
    ),
    re.IGNORECASE,
)


@dataclass
class Token:
    """One thing read from the text, from `start` to `end`."""

    kind: str  #: level, share, percent, fraction, hours, number or temperature
    start: int
    end: int
    value: float
    label: str = ""  #: a share's letter, or what a temperature is of
    extras: dict[str, Any] = field(default_factory=dict)  #: what later steps attach, by the name of a Claim's field


def normalize(text: str) -> str:
    """`text` with plain digits, spaces and dashes, and without markup or footnote marks. Line breaks stay."""
    text = html.unescape(re.sub(r"(?i)</?(?:sub|b|i|strong|em|span)>|\*\*|[${}]", "", text))
    text = re.sub(r"(?<=[LB])[⁰¹²³⁴-⁹]{2}", lambda raised: raised[0].translate(_RAISED), text)
    text = re.sub(r"(?<!\D10)(?<!^10)[⁰¹²³⁴-⁹]+", " ", text)
    lines = (clean(line) for line in text.splitlines())
    text = "\n".join(line for line in lines if line)
    return re.sub(r"(?![0-9])\d", lambda digit: str(unicodedata.digit(digit[0])), text).replace("٬", ",")


def tokenize(text: str) -> list[Token]:
    """The tokens of normalized `text`, in order."""
    if len(text) > _LONGEST_REMEMBERED:
        return _scan(text)
    return [Token(t.kind, t.start, t.end, t.value, t.label) for t in _scan_once(text)]  # later steps change them


def _scan(text: str) -> list[Token]:
    return [token for match in _TOKEN.finditer(text) if match.lastgroup for token in _tokens(match, text)]


#: Each way of reading a table asks about the same lines and cells.
_scan_once = lru_cache(maxsize=2048)(_scan)


def _tokens(match: re.Match[str], text: str) -> Iterator[Token]:
    start, end = match.span()
    if match["temperature"]:
        yield from _temperature(match)
    elif match["level"]:
        for level in (match["x"], *re.findall(r"\d+", match["more"])):
            yield Token("level", start, end, float(level), "photon" if match["level"][0] in "qQ" else "")
            start = end
    elif match["share"]:
        yield Token("share", start, end, float(match["y"]), match["letter"].lower())
    elif match["percent"]:
        yield Token("percent", start, end, float(match["pct"].replace(",", ".")))
    elif match["fraction"]:
        yield Token("fraction", start, end, round(100 * float(match["fraction"].replace(",", ".")), 1))
    elif match["amount"]:
        if match["unit"]:
            yield Token("hours", start, end, _amount(match))
        elif not words.OTHER_UNIT.match(text, end) and not (match["thousand"] and _amount(match) >= 1e6):  # not 4000K
            yield Token("number", start, end, _amount(match))


def _temperature(match: re.Match[str]) -> Iterator[Token]:
    degrees, scale = float(match["degrees"].replace(",", ".")), match["scale"].lower()
    label = re.sub(r"[ _.]", "", match["label"] or "").lower()[1:2]
    if scale.strip() == "°" and not label:  # a beam angle
        return
    celsius = round(to_celsius(degrees, "°F" if scale.endswith("f") else "°C"), 1)
    if -40 <= celsius <= 200:
        of = {"a": "ambient", "q": "ambient", "j": "junction", "": ""}.get(label, "case")
        yield Token("temperature", *match.span(), celsius, of)


def _amount(match: re.Match[str]) -> float:
    if power := match["power"]:
        return float(re.sub(r" ?[x×*·] ?10\^", "e", power.lower()).replace("10^", "1e").replace(",", "."))
    if han := match["han"]:
        *myriads, rest = re.split("[万萬만]", han.replace(" ", "").replace(",", ""))
        return round(sum(10_000 * _han(part) for part in myriads) + _han(rest), 3)
    whole, *decimals = re.split(r"[.,](?=\d\d?$)", match["number"])
    while " " in whole and float(re.sub(r"\D", "", whole)) > _LONGEST_H:
        whole = whole.split(" ", 1)[1]
    value = float(".".join([re.sub(r"\D", "", whole), *decimals]))
    return round(value * 1000, 3) if match["thousand"] else value


def _han(text: str) -> float:
    """A number below 10,000 in Chinese, Japanese or Korean notation, such as 十二 or 5千."""
    total, digit = 0.0, 0.0
    for part in re.findall(r"[\d.]+|.", text):
        if part in _HAN_POWERS:
            total, digit = total + (digit or 1) * _HAN_POWERS[part], 0.0
        else:
            digit = _HAN_DIGITS[part] if part in _HAN_DIGITS else float(part)
    return total + digit
