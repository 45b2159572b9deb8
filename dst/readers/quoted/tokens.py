"""A line of a quoted TM-21 result as levels, hours, temperatures and currents."""

import re
from dataclasses import dataclass, replace

from dst.readers.quantities import clean, to_celsius, to_number

_NUMBER = r"\d(?:\.\d+)?e\+?\d\d?|0[.,]\d+|\d{1,3}(?:[.,']\d{3})+(?!\d)|\d{1,3} \d00(?![\d.,]| ?(?:m?a\b|°))|\d{1,9}(?:[.,]\d{1,2}(?!\d))?"
_PATTERNS = {
    # Names and figures that hold digits but are no result: LM-80-15, TM-21, 3000K, 1.2e-6, 25 units, 3 V, #DIV/0!.
    "other": r"(?:ies ?)?(?:lm|tm)[- ]?(?:80|84|21|28)(?:-\d\d)?|\d{4} ?k\b|\d[.,]?\d*e-\d+|#[a-z/]+0?!"
    r"|\d[\d.,]* ?(?:%|(?:[vw]|lm|pcs|units?|samples?|days|weeks|months|years)\b)",
    # L70, L90B50, L70(10k), L70 (9,000 h)
    "level": r"l ?\(?(?P<pct>[5-9]\d)(?!\d)\)?(?: ?/? ?b ?(?P<share>\d\d?)(?!\d))?"
    r"(?: ?\( ?(?P<tested>\d[\d.,]*) ?(?P<tested_k>k)? ?(?:h[a-z]*)? ?\))?(?:,? ?b ?(?P<late_share>\d\d?)(?!\d))?",
    # 85 °C, 85C, 185 °F, 55/85/105 °C
    "temperature": r"(?P<minus>(?:(?<=at )|(?<=[=@:] )|(?<=[=@]))-)?(?P<degrees>(?:\d{2,3}(?:/|, | and |, and ))*\d{2,3}(?:[.,]\d\d?)?) ?"
    r"(?:(?:°|deg(?:rees?)?\.?|o) ?(?P<scale>[cf])?|c)(?![a-z])",
    "current": r"(?P<amperes>\d{1,2}(?:[.,]\d{1,3})?) ?a\b|(?P<milliamperes>\d{1,2}[, ]\d{3}|\d{1,5}(?:[.,]\d+)?) ?ma\b",
    # > 54,000 h, 54k hrs, 54 000+
    "number": r"(?P<above>(?:>=?|≥|(?:more|greater|longer) than|over|exceeds?|at least) ?)?(?P<below>[<≤] ?)?"
    rf"(?P<digits>{_NUMBER})(?P<thousand> ?k(?=h|\b))?(?P<plus>\+)? ?(?P<unit>(?:hours?|hrs?|h|std|stunden|heures)\b|小时)?",
    "not_case": r"(?:t_?[aj]|t_?amb|ambient|junction)(?: temp[a-z]*)?\b",
    "temperature_name": r"(?:t_?(?:s|sp|c|case)|tmp|temp[a-z]*)\b|°c",
    "current_name": r"(?:i_?f|current|ma)\b",
    "test_name": r"(?:duration|test(?:ed|ing)? (?:time|length|hours|period|for)|hours tested)\b",
    "test_after": r"(?:of )?(?:lm-?80 )?(?:test(?:ed|ing)?|data)\b",
    "word": r"[a-z][a-z\d]*",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.IGNORECASE)
NAMES = {"temperature_name": "temperature", "current_name": "current", "test_name": "test", "not_case": "not_case"}
VALUES = ("temperature", "current", "test", "hours", "number")


@dataclass(frozen=True)
class Token:
    """One thing read. `kind` is level, one of `VALUES`, a key of `NAMES`, or test_after."""

    kind: str
    value: float = 0.0
    bound: str = ""  #: ">" or "<"
    test_h: float | None = None  #: of a level such as L70(9k)
    failed_pct: float = 50.0  #: of a level such as L70B10

    def named(self, kind: str) -> "Token":
        """A bare number or a time, as the kind that its name or its column gives it."""
        fits = self.kind == "number" or (self.kind == "hours" and kind == "test")
        return replace(self, kind=kind) if fits else self


def tokenize(line: str) -> list[Token]:
    """The tokens of one line or cell, in order."""
    return [token for match in _TOKEN.finditer(clean(line)) for token in _tokens(match)]


def _number(text: str) -> float:
    """Times and milliamperes are whole, so a mark before three digits separates thousands."""
    if not text.startswith("0") and "e" not in text.lower():
        text = re.sub(r"[.,' ](?=\d{3}(?!\d))", "", text)
    return to_number(text.rstrip(".,").replace(",", ".")) or 0.0


def _test_h(text: str, in_thousands: bool) -> float:
    """The test's length in L70(6k), L70(6.048k) or L70(6,048 h). In L70(6) the "k" has been left off."""
    if in_thousands:
        return round(1000 * (to_number(text.rstrip(".,").replace(",", ".")) or 0.0), 3)
    return 1000 * _number(text) if _number(text) < 100 else _number(text)


def from_fahrenheit(degrees: float) -> float:
    """The temperature in °C, to a tenth of a degree."""
    return round(to_celsius(degrees, "°F"), 1)


def _tokens(match: re.Match[str]) -> list[Token]:
    kind = str(match.lastgroup)
    if kind == "level":
        test_h = _test_h(match["tested"], in_thousands=bool(match["tested_k"])) if match["tested"] else None
        failed_pct = float(match["share"] or match["late_share"] or 50)
        return [Token(kind, float(match["pct"]), test_h=test_h, failed_pct=failed_pct)]
    if kind == "temperature":
        degrees = [_number(text) for text in re.findall(r"\d+(?:[.,]\d+)?", match["degrees"])]
        if match["minus"]:
            degrees[0] = -degrees[0]
        fahrenheit = (match["scale"] or "").lower() == "f"
        return [Token(kind, from_fahrenheit(value) if fahrenheit else value) for value in degrees]
    if kind == "current":
        amperes = match["amperes"]
        milliamperes = 1000 * float(amperes.replace(",", ".")) if amperes else _number(match["milliamperes"])
        return [Token(kind, round(milliamperes, 3))]
    if kind == "number":
        bound = ">" if match["above"] or match["plus"] else "<" if match["below"] else ""
        value = _number(match["digits"]) * (1000 if match["thousand"] else 1)
        return [Token("hours" if match["unit"] else kind, value, bound)]
    return [] if kind in ("other", "word") else [Token(kind)]
