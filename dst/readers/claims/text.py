"""Lifetime claims, read from a line or a paragraph of a data sheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from dst.arguments import checked
from dst.errors import InputError
from dst.readers.claims import context, words
from dst.readers.claims.conditions import with_sheet_temperature
from dst.readers.claims.doubts import doubt_beside, is_not_a_claim, question_about
from dst.readers.claims.driver import driver_rating
from dst.readers.claims.facts import Text
from dst.readers.claims.pairing import CLAUSE, TIGHT, Pair, gap_cost, pair_up
from dst.readers.claims.stated import EXAMPLE_CLAIM, Claim, DriverRating, Scope
from dst.readers.claims.tables import unfold_tables
from dst.readers.claims.tokens import Token, normalize, tokenize

MAX_CLAIM_CHARS = 20_000
MAX_CLAIMS = 50
#: A longer text is a piece of a data sheet, most of whose numbers are not lives, and is read strictly.
SHORT_CHARS = 500
_QUOTED_CHARS = 200
_SHORTEST_H, _SHORTEST_UNNAMED_H, _LONGEST_H = 1000, 10_000, 1e6
_LOWEST_LEVEL, _HIGHEST_B = 50, 50
_PLACES = ("ambient_c", "case_c", "junction_c")


@dataclass(frozen=True)
class ClaimText:
    """The claims in a text, in its order, what it says of the driver, and remarks on what was left out."""

    claims: tuple[Claim, ...]
    notes: tuple[str, ...] = ()
    driver: DriverRating | None = None


@dataclass(frozen=True)
class Passage:
    """What one passage holds, before it is weighed against the rest of its sheet."""

    claims: list[Claim]
    refusals: list[str]
    notes: list[str]
    driver: DriverRating | None
    test_h: float | None


@checked
def read_claims(text: str) -> ClaimText:
    """Find every lumen-maintenance claim in `text`, which may be up to 20,000 characters long.

    Raises InputError when there is none, or when the only ones are impossible, like L00B00.

    >>> read_claims("Lebensdauer 50.000 Std. (L80/B10) bei Tq 25 °C, 4000 K").claims
    (<Claim L80B10 at 50,000 h (25 °C ambient)>,)
    """
    if len(text) > MAX_CLAIM_CHARS:
        raise InputError(
            f"The text is longer than the limit of {MAX_CLAIM_CHARS:,} characters. Paste only the lines about life."
        )
    found = read_passage(text, strict=len(text) > SHORT_CHARS)
    if not found.claims:
        raise InputError(found.refusals[0] if found.refusals else no_claim_message(found.notes))
    check_count(found.claims)
    notes = [*found.notes, *(f"Left out {refusal}" for refusal in found.refusals)]
    claims = with_sheet_temperature(found.claims, [Text(normalize(text), "")], notes)
    return ClaimText(with_test(claims, found.test_h), tuple(dict.fromkeys(notes)), found.driver)


def no_claim_message(notes: list[str] | tuple[str, ...]) -> str:
    """The refusal of a text without a claim."""
    return " ".join([f"No lifetime claim was found. Paste a line {EXAMPLE_CLAIM}.", *notes[:3]])


def check_count(claims: list[Claim]) -> None:
    """Refuse more claims than can be shown."""
    if len(claims) > MAX_CLAIMS:
        raise InputError(f"The text holds more than the limit of {MAX_CLAIMS} claims. Paste fewer lines at a time.")


def with_test(claims: list[Claim], test_h: float | None) -> tuple[Claim, ...]:
    """Where a text names several tests, the longest gives each claim without one the benefit of the doubt."""
    longest_h = max([test_h or 0, *(claim.test_h or 0 for claim in claims)]) or None
    return tuple(claim if claim.test_h else replace(claim, test_h=longest_h) for claim in claims)


def read_passage(text: str, strict: bool, as_offered: bool = False) -> Passage:
    """The claims in `text`. When `strict`, a number is a life only where its words leave no doubt.

    With `as_offered`, the life of an option, of another product or of dimmed operation gives a question instead.
    """
    notes: list[str] = []
    text = unfold_tables(normalize(text), notes)
    raw = context.join_notation(text, tokenize(text))
    tokens = context.levels_in_prose(text, raw)
    main = context.lives_and_levels(text, tokens, notes)
    context.reclaim(text, main)
    aside = [token for token in main if token.kind != "level" and token.label not in ("", "life")]
    context.attach_qualifiers(text, tokens, [token for token in main if not token.label.startswith("test")])
    main = [token for token in main if token.kind == "level" or token.label in ("", "life")]
    pairs = list(pair_up(text, main))
    for level, hours in pairs:
        if hours and not level and hours.label == "life" and _is_drivers(text, hours):
            hours.label = "driver"
            aside.append(hours)
    driver = driver_rating(text, raw, aside)
    pairs = [(level, hours) for level, hours in pairs if level or (hours and hours.label != "driver")]
    pairs = _worth_keeping(pairs, aside)
    pairs = [pair for pair in pairs if not strict or (_beyond_doubt(text, *pair) and not is_not_a_claim(text, *pair))]
    _share_temperature(text, pairs, tokens)
    if as_offered:
        pairs = list(_offered(text, pairs, notes))
    claims, refusals = _claims(text, pairs, tokens)
    notes += [] if strict else [_left_out(token) for token in aside if token.kind == "hours"]
    test_h = max((token.value for token in aside if _is_test(text, token, strict)), default=None)
    return Passage(claims=claims, refusals=refusals, notes=notes, driver=driver, test_h=test_h)


def _offered(text: str, pairs: list[Pair], notes: list[str]) -> Iterator[Pair]:
    floor, doubt = 0, ""
    for pair in pairs:
        start, end = _span(pair)
        if start >= floor:  # otherwise it shares its level or its hours with the life before, and so its doubt
            doubt = doubt_beside(text, start, end, floor)
        if not doubt:
            yield pair
        elif pair[1]:  # a level alone is not worth a question
            notes.append(question_about(text[start:end], doubt))
        floor = end


def _is_drivers(text: str, hours: Token) -> bool:
    """As in 'The drivers have a power factor over 0.9, and an expected life of 100,000 hours'."""
    sentence = re.split(r"[•;]|\. [A-Z]", text[max(0, hours.start - 250) : hours.start])[-1]
    subject = words.DRIVER_SUBJECT.search(sentence)
    rest = sentence[subject.end() :] if subject else ""
    return bool(subject) and rest.count("\n") < 3 and "LED" not in rest and not words.LUMINAIRE.search(rest)


def _is_test(text: str, token: Token, strict: bool) -> bool:
    """A sheet names many tests, of salt spray and damp heat too, so there it must be the LEDs' own."""
    if not token.label.startswith("test") or (token.kind != "hours" and token.value % 500):
        return False
    around = text[max(0, token.start - 120) : token.end + 120]
    return not strict or (token.value >= 3000 and bool(words.LED_TEST.search(around)))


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


def _beyond_doubt(text: str, level: Token | None, hours: Token | None) -> bool:
    """Order codes and sizes look like levels, and any number may stand beside one."""
    if level and not _LOWEST_LEVEL <= level.value <= 100:
        return False
    if hours is None:
        assert level
        return (level.extras.get("b_pct", 100) <= _HIGHEST_B and not level.label) or _is_named(text, level)
    if not _SHORTEST_H <= hours.value <= _LONGEST_H:
        return False
    if level is None:
        return hours.value >= _SHORTEST_UNNAMED_H and hours.kind == "hours" and _is_named(text, hours)
    first, second = sorted((level, hours), key=lambda token: token.start)
    named = "b_pct" in level.extras or _is_named(text, first) or _is_named(text, second)
    cost = gap_cost(text, first, second)
    if hours.kind != "hours":
        is_round = hours.value >= _SHORTEST_UNNAMED_H and hours.value % 100 == 0
        return named and is_round and cost <= (CLAUSE + TIGHT if _is_named(text, first) else TIGHT)
    if hours.value < _SHORTEST_UNNAMED_H:
        return (named or level.label == "prose") and cost < CLAUSE
    return cost < CLAUSE or (named and cost < 2 * CLAUSE)


def _is_named(text: str, token: Token) -> bool:
    """Whether the words beside the token speak of a life. "Rated" alone is said of anything."""
    lead = context.before(text, token) or text[max(0, token.start - 30) : token.start]
    around = re.sub(r"(?i)\brated\b(?! (?:for|at|to)\b)", "", f"{lead} {context.after(text, token)[:30]}")
    return bool(words.LIFE.search(around) or words.MAINTAINED.search(around))


def _span(pair: Pair) -> tuple[int, int]:
    return min(token.start for token in pair if token), max(token.end for token in pair if token)


def _extras(pair: Pair) -> dict[str, Any]:
    return {key: value for token in pair if token for key, value in token.extras.items()}


def _share_temperature(text: str, pairs: list[Pair], tokens: list[Token]) -> None:
    """A line's only temperature, written before or after a list of lives, holds for all of them."""
    lines: dict[int, list[Pair]] = {}
    for pair in pairs:
        if all(pair):
            lines.setdefault(text.rfind("\n", 0, _span(pair)[0]), []).append(pair)
    for listed in lines.values():
        given = [(pair, key) for pair in listed for key in _PLACES if key in _extras(pair)]
        if len(given) != 1 or not _one_curve(listed):
            continue
        ((owner, key),) = given
        degrees, start, end = _extras(owner)[key], _span(listed[0])[0], _span(listed[-1])[1]
        between = (token for token in tokens if token.kind == "temperature" and start < token.start < end)
        if next(between, None) is None:
            for level, _ in listed:
                assert level
                level.extras[key] = degrees


def _one_curve(pairs: list[Pair]) -> bool:
    """Whether the lives could be those of one temperature: at one B, a higher level never lasts longer."""
    lives = [(level.extras.get("b_pct"), level.value, hours.value) for level, hours in pairs if level and hours]
    return not any(b == b2 and x >= x2 and h > h2 for b, x, h in lives for b2, x2, h2 in lives)


def _claims(text: str, pairs: list[Pair], tokens: list[Token]) -> tuple[list[Claim], list[str]]:
    claims, refusals = [], []
    for (level, hours), (lead, quoted, tail) in zip(pairs, _words_around(text, pairs), strict=True):
        try:
            claim = Claim(
                lumen_pct=level.value if level else None,
                hours=hours.value if hours else None,
                text=_with_temperature(text, (level, hours), tokens) or quoted,
                photon=level is not None and level.label == "photon",
                calculated=words.says_calculated(f"{lead[-40:]} {quoted}", text)
                or bool(words.CALCULATED_NOTE.match(tail)),
                scope=_scope(f"{lead} {quoted}"),
                **_extras((level, hours)),
            )
        except InputError as error:
            refusals.append(f'"{quoted}": {error}')
        else:
            claims.append(claim)
    return list(dict.fromkeys(claims)), refusals


def _with_temperature(text: str, pair: Pair, tokens: list[Token]) -> str:
    """The pair's words, stretched to take in its temperature so that the user can check it. Empty if it has none."""
    given = [degrees for key, degrees in _extras(pair).items() if key in _PLACES]
    start, end = _span(pair)
    stated = [token for token in tokens if token.kind == "temperature" and token.value in given] if given else []
    nearest = min(stated, key=lambda token: max(token.start - end, start - token.end), default=None)
    if nearest is None:
        return ""
    quoted = text[min(start, nearest.start) : max(end, nearest.end)].replace("\n", " ")
    return _closed(quoted) if len(quoted) <= _QUOTED_CHARS else ""


def _closed(quoted: str) -> str:
    return f"{quoted})" if quoted.count("(") > quoted.count(")") else quoted


def _words_around(text: str, pairs: list[Pair]) -> Iterator[tuple[str, str, str]]:
    """For each pair: the words of its clause since the pair before, its own words, and the words that follow."""
    floor = 0
    for pair in pairs:
        start, end = _span(pair)
        lead = context.before(text, Token("level", start, end, 0.0), min(floor, start))
        lead = words.CALCULATED_NOTE.sub("", lead, count=1) if floor and words.CALCULATED_NOTE.match(lead) else lead
        quoted = text[start : min(end, start + _QUOTED_CHARS)].replace("\n", " ")
        yield lead, _closed(quoted), text[end : end + 40]
        floor = end


def _scope(around: str) -> Scope:
    if words.LUMINAIRE.search(around):
        return "luminaire"
    return "led" if words.LED_ALONE.search(around) or words.LED_TEST.search(around) else ""


def _left_out(hours: Token) -> str:
    reading = {"test": "the length of a test", "driver": "the driver's life, which is not a claim about light"}
    return f"{hours.value:,.0f} h was read as {reading.get(hours.label.rstrip('?'), 'something other than a life')}."
