"""Lifetime claims, read from a line or a paragraph of a data sheet."""

import math
from dataclasses import dataclass, field, replace

from dst.errors import InputError
from dst.models.timeline import HORIZON_H
from dst.readers.claims import context
from dst.readers.claims.pairing import Pair, pair_up
from dst.readers.claims.tables import unfold_tables
from dst.readers.claims.tokens import Token, normalize, tokenize

MAX_CLAIM_CHARS = 20_000
MAX_CLAIMS = 50
_MEDIAN_PCT = 50.0
_EXAMPLE = 'such as "L80B10 50,000 h"'


@dataclass(frozen=True)
class Claim:
    """After `hours`, at most `b_pct` % of units give less than `lumen_pct` % of their first light.

    What the text did not state is None, except that a level with no B means B50. Impossible values raise InputError.
    """

    lumen_pct: float | None = None
    b_pct: float | None = None
    hours: float | None = None
    c_pct: float | None = None  #: the share that fails abruptly
    f_pct: float | None = None  #: the share that fails either way
    test_h: float | None = None  #: the length of the test behind it, where the text gives one
    ambient_c: float | None = None
    case_c: float | None = None
    junction_c: float | None = None
    text: str = field(default="", compare=False)  #: the words that it was read from

    def __post_init__(self) -> None:
        if self.lumen_pct is not None and not 0 < self.lumen_pct < 100:
            raise InputError(
                f"L{self.lumen_pct:02g} is not a level that can be checked: the number after L is the share of light "
                f"left, above 0 and below 100. Ask the maker for a claim {_EXAMPLE}."
            )
        for letter, share in (("B", self.b_pct), ("F", self.f_pct), ("C", self.c_pct)):
            if share is not None and not (0 < share < 100 or (share == 0 and letter == "C")):
                raise InputError(
                    f"{letter}{share:g} cannot be checked: the number after {letter} is the share of units that "
                    f"fail, above 0 and below 100. Ask the maker for a claim {_EXAMPLE}."
                )
        for name, hours in (("A life", self.hours), ("A test", self.test_h)):
            if hours is not None and not 1 <= hours <= 10 * HORIZON_H:
                raise InputError(
                    f"{name} must be from 1 to {10 * HORIZON_H:,.0f} h, not {hours:,g} h. Check the figure."
                )
        if any(t is not None and not math.isfinite(t) for t in (self.ambient_c, self.case_c, self.junction_c)):
            raise InputError("The claim's temperature must be an ordinary number.")
        if self.lumen_pct is not None and self.b_pct is None:  # F counts dim units too, so it bounds B
            object.__setattr__(self, "b_pct", self.f_pct or _MEDIAN_PCT)

    @property
    def notation(self) -> str:
        """Such as 'L80B10C1', with 'L?' for a missing level."""
        shares = (("B", self.b_pct), ("C", self.c_pct), ("F", self.f_pct))
        level = "L?" if self.lumen_pct is None else f"L{self.lumen_pct:g}"
        return level + "".join(f"{letter}{share:g}" for letter, share in shares if share is not None)

    @property
    def label(self) -> str:
        """Such as 'L80B10 at 50,000 h (25 °C ambient)'."""
        places = (("ambient", self.ambient_c), ("case", self.case_c), ("junction", self.junction_c))
        where = ", ".join(f"{degrees:g} °C {place}" for place, degrees in places if degrees is not None)
        hours = "?" if self.hours is None else f"{self.hours:,.0f}"
        return f"{self.notation} at {hours} h" + (f" ({where})" if where else "")


@dataclass(frozen=True)
class ClaimText:
    """The claims in a text, in its order, and remarks on what was left out."""

    claims: tuple[Claim, ...]
    notes: tuple[str, ...] = ()


def read_claims(text: str) -> ClaimText:
    """Find every lumen-maintenance claim in `text`, which may be up to 20,000 characters long.

    Raises InputError when there is none, or when the only ones are impossible, like L00B00.
    """
    if len(text) > MAX_CLAIM_CHARS:
        raise InputError(
            f"The text is longer than the limit of {MAX_CLAIM_CHARS:,} characters. Paste only the lines about life."
        )
    notes: list[str] = []
    text = unfold_tables(normalize(text), notes)
    tokens = context.levels_in_prose(text, context.join_notation(text, tokenize(text)))
    main = context.lives_and_levels(text, tokens, notes)
    context.reclaim(text, main)
    aside = [token for token in main if token.kind != "level" and token.label not in ("", "life")]
    context.attach_qualifiers(text, tokens, [token for token in main if not token.label.startswith("test")])
    main = [token for token in main if token.kind == "level" or token.label in ("", "life")]
    claims = _claims(text, _worth_keeping(list(pair_up(text, main)), aside), notes)

    notes += [_left_out(token) for token in aside if token.kind == "hours"]
    if not claims:
        raise InputError(" ".join([f"No lifetime claim was found. Paste a line {_EXAMPLE}.", *notes[:3]]))
    if len(claims) > MAX_CLAIMS:
        raise InputError(f"The text holds more than the limit of {MAX_CLAIMS} claims. Paste fewer lines at a time.")
    # Where a text names several tests, the longest gives the claim the benefit of the doubt.
    tests_h = [token.value for token in aside if token.label.startswith("test")]
    if test_h := max([*tests_h, *(claim.test_h or 0 for claim in claims)]):
        claims = [claim if claim.test_h else replace(claim, test_h=test_h) for claim in claims]
    return ClaimText(tuple(claims), tuple(dict.fromkeys(notes)))


def _worth_keeping(pairs: list[Pair], aside: list[Token]) -> list[Pair]:
    """Leave out half claims that repeat a whole one, and stray hours that nothing calls a life."""
    whole = [(level, hours) for level, hours in pairs if level and hours]
    levels, lives = {level.value for level, _ in whole}, {hours.value for _, hours in whole}
    anything_named = any(level or (hours and hours.label == "life") for level, hours in pairs)
    kept: list[Pair] = []
    for level, hours in pairs:
        if level and not hours:
            if level.label != "prose" and (level.extras or level.value not in levels):
                kept.append((level, None))
        elif hours and not level:
            if hours.value in lives:
                continue
            if hours.label == "life" or "b_pct" in hours.extras or (hours.kind == "hours" and not anything_named):
                kept.append((None, hours))
            else:
                aside.append(hours)
        else:
            kept.append((level, hours))
    return kept


def _claims(text: str, pairs: list[Pair], notes: list[str]) -> list[Claim]:
    claims, refusals = [], []
    for level, hours in pairs:
        parts = [token for token in (level, hours) if token]
        start, end = min(token.start for token in parts), max(token.end for token in parts)
        quoted = text[start : min(end, start + 200)].replace("\n", " ")
        quoted += ")" * (quoted.count("(") > quoted.count(")"))
        extras = {key: value for token in parts for key, value in token.extras.items()}
        try:
            claims.append(
                Claim(level.value if level else None, hours=hours.value if hours else None, text=quoted, **extras)
            )
        except InputError as error:
            refusals.append(f'"{quoted}": {error}')
    if refusals and not claims:
        raise InputError(refusals[0])
    notes += [f"Left out {refusal}" for refusal in refusals]
    return list(dict.fromkeys(claims))


def _left_out(hours: Token) -> str:
    reading = {"test": "the length of a test", "driver": "the driver's life, which is not a claim about light"}
    return f"{hours.value:,.0f} h was read as {reading.get(hours.label.rstrip('?'), 'something other than a life')}."
