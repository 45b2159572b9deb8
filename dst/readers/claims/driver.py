"""What a passage says of the driver: its life, the share failed by then, and its failure rate."""

import re
from dataclasses import replace

from dst.readers.claims import context, words
from dst.readers.claims.stated import DriverRating
from dst.readers.claims.tokens import Token

_SHORTEST_LIFE_H, _LONGEST_LIFE_H = 10_000, 500_000
_REACH = 130  # characters
_PER = re.compile(r" ?(?:failures? )?(?:/|per|pro|par|por|je|every|ogni) ?", re.IGNORECASE)
_PER_THOUSAND = re.compile(rf"{_PER.pattern}(?:k ?|1 ?k ?){words.HOUR_UNIT}", re.IGNORECASE)
_SENTENCE_BREAK = re.compile(r"[\n;•|]")


def driver_rating(text: str, tokens: list[Token], aside: list[Token]) -> DriverRating | None:
    """The rating in `text`, where `aside` are the hours that are no claim about light. Of several lives, the first."""
    rate = _rate(text, tokens) or _from_mtbf(text, aside)
    lives = (token for token in aside if token.label.startswith("driver") and token.kind == "hours")
    life = next((token for token in lives if _is_life(text, token)), None)
    if life is None:
        return rate
    start, end = _sentence(text, life)
    near = [token for token in tokens if start <= token.start < end]
    rating = DriverRating(
        hours=life.value,
        failed_pct=_failed_pct(text, life, near),
        case_c=life.extras.get("case_c"),
        ambient_c=life.extras.get("ambient_c"),
        text=text[start:end].strip(),
    )
    return merged(rating, rate)


def merged(first: DriverRating | None, second: DriverRating | None) -> DriverRating | None:
    """One rating from two mentions. The fuller life wins, and a failure rate is added to it."""
    if first is None or second is None:
        return first or second

    def detail(rating: DriverRating) -> tuple[bool, bool, bool]:
        return rating.hours is not None, rating.failed_pct is not None, (rating.case_c or rating.ambient_c) is not None

    best, other = (second, first) if detail(second) > detail(first) else (first, second)
    if best.failure_pct_per_kh is not None or other.failure_pct_per_kh is None:
        return best
    text = best.text if other.text in best.text else f"{best.text}; {other.text}"
    return replace(best, failure_pct_per_kh=other.failure_pct_per_kh, text=text)


def _is_life(text: str, hours: Token) -> bool:
    lead = context.before(text, hours)
    is_interval = _PER.fullmatch(lead[-5:].rsplit("%", 1)[-1])
    return _SHORTEST_LIFE_H <= hours.value <= _LONGEST_LIFE_H and not is_interval and not words.MTBF.search(lead)


def _sentence(text: str, token: Token) -> tuple[int, int]:
    start = token.start - len(context.before(text, token))
    return start, token.end + len(_SENTENCE_BREAK.split(text[token.end : token.end + _REACH])[0])


def _failed_pct(text: str, life: Token, near: list[Token]) -> float | None:
    for token in near:
        if token.kind != "percent" or not 0 < token.value < 100 or _PER.match(text, token.end):
            continue
        around = f"{context.before(text, token)} {context.after(text, token)[:25]}"
        if words.SURVIVAL.search(around) and token.value >= 50:
            return round(100 - token.value, 3)
        joints = ("/", "(", "") if words.FAILURE.search(context.before(text, life)) else ("/", "(")
        is_appended = token.start > life.end and text[life.end : token.start].strip() in joints
        if (words.FAILURE.search(around) or is_appended) and token.value <= 50:
            return token.value
    return next((share for key in ("c_pct", "b_pct", "f_pct") if 0 < (share := life.extras.get(key, 0)) < 100), None)


def _rate(text: str, tokens: list[Token]) -> DriverRating | None:
    """As in 'failure rate 0.2 % per 1,000 h' and 'driver failure rate at 5,000 h: 0.5 %'."""
    for at, token in enumerate(tokens):
        if token.kind != "percent" or not 0 < token.value <= 20:
            continue
        start, end = _sentence(text, token)
        if not words.FAILURE.search(text[start:end]):
            continue
        following, previous = tokens[at + 1 : at + 2], tokens[max(0, at - 1) : at]
        if _PER_THOUSAND.match(text, token.end):
            per_h = 1000.0
        elif following and following[0].kind == "hours" and _PER.fullmatch(text[token.end : following[0].start]):
            per_h = following[0].value
        else:
            beside = (t.value for t in (*previous, *following) if t.kind == "hours" and start <= t.start < end)
            per_h = next((hours for hours in beside if hours < _SHORTEST_LIFE_H), 0.0)
            per_h = per_h if words.DRIVER.search(text[start:end]) else 0.0
        if per_h >= 1000:
            return DriverRating(failure_pct_per_kh=round(1000 * token.value / per_h, 6), text=text[start:end].strip())
    return None


def _from_mtbf(text: str, aside: list[Token]) -> DriverRating | None:
    for token in aside:
        lead = context.before(text, token)
        if token.kind == "hours" and token.value >= _SHORTEST_LIFE_H and words.MTBF.search(lead):
            return DriverRating(
                failure_pct_per_kh=1e5 / token.value, text=(lead + text[token.start : token.end]).strip()
            )
    return None
