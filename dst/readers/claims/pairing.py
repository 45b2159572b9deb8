"""Which hours belong to which level.

A data sheet may put the level first or last, and may list several of each. Every way of cutting the sequence into
groups has a cost, from the punctuation and the words that a group would have to reach across; the cheapest wins.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise

from dst.readers.claims import words
from dst.readers.claims.tokens import Token

Pair = tuple[Token | None, Token | None]  #: a level and its hours

TIGHT = 1.5  #: the most that a gap costs when it holds only spaces, signs, a slash or filler words
CLAUSE = 4.0  #: the least that a gap costs when it leaves the clause
_ALONE = 7.0
_SHARED = 2.0  # for each further claim that reuses a level or the hours
_NO_UNIT = 1.0
_LARGEST_GROUP = 20
_LIKELY_LIFE_H = 10_000  # fewer hours than this are not taken for a second life at the same level
_FAR_CHARS = 300
SENTENCE_END = re.compile(r"[\n。!?]|(?<!\bca)(?<!\bmin)(?<!\bmax)(?<!approx)(?<!\bStd)(?<!\bhrs)\. (?=[^\d(a-z])")


def gap_cost(text: str, left: Token, right: Token) -> float:
    """How loosely two tokens are tied, from 0 for neighbors."""
    if right.start - left.end > _FAR_CHARS:
        return 3 * _ALONE
    gap = text[left.end : right.start]
    if SENTENCE_END.search(gap):
        cost = CLAUSE + (0.0 if gap.startswith((":", " :")) else 1.0)
    elif re.search(r"[;|•·]", gap):
        cost = CLAUSE
    elif words.AND.search(gap):
        cost = 2.0
    else:
        cost = 1.0 if "/" in gap else 0.5 * (")" in gap) + 0.25 * ("-" in gap)
    other_words = re.findall(r"[^\W\d_]{2,}", words.FILLER.sub(" ", words.LIFE.sub(" ", gap)))
    return cost + min(0.6 * len(other_words), 5.0) + len(gap) / 200


def pair_up(text: str, tokens: Sequence[Token]) -> Iterator[Pair]:
    """Levels and hours in pairs, in the order of the text. One that has no partner comes with None."""
    gaps = [gap_cost(text, left, right) for left, right in pairwise(tokens)]
    best = [(0.0, 0)]  # for each length of the sequence: its lowest cost, and where its last group starts
    for end in range(1, len(tokens) + 1):
        options = [(best[end - 1][0] + (0.0 if tokens[end - 1].kind == "number" else _ALONE), end - 1)]
        turn = None
        for start in range(end - 2, max(end - _LARGEST_GROUP, 0) - 1, -1):
            if (tokens[start].kind == "level") != (tokens[start + 1].kind == "level"):
                if turn is not None:
                    break
                turn = start + 1
            if turn is not None:
                cost = _group_cost(tokens[start:end], gaps[start : end - 1], turn - start)
                options.append((best[start][0] + cost, start))
        best.append(min(options))
    groups, end = [], len(tokens)
    while end:
        groups.append(tokens[best[end][1] : end])
        end = best[end][1]
    for group in reversed(groups):
        yield from _pairs(group)


def _group_cost(group: Sequence[Token], gaps: Sequence[float], turn: int) -> float:
    """The cost of a run of levels next to a run of hours, the second of which begins at `turn`."""
    levels = sum(token.kind == "level" for token in group)
    hours = len(group) - levels
    unitless = sum(token.kind == "number" for token in group)
    cost = gaps[turn - 1] + _NO_UNIT * unitless + (0.0 if group[0].kind == "level" else 0.1)
    within = sum(gaps) - gaps[turn - 1]
    if levels > 1 and hours % levels == 0:  # two lists in step, or a table with a row per temperature
        return cost + within / 2
    stray = hours > 1 and any(t.kind != "level" and t.value < _LIKELY_LIFE_H and not t.extras for t in group)
    if 1 in (levels, hours) and not stray:
        return cost + within + _SHARED * (len(group) - 2)
    return float("inf")


def _pairs(group: Sequence[Token]) -> Iterator[Pair]:
    levels: list[Token | None] = [token for token in group if token.kind == "level"]
    hours: list[Token | None] = [token for token in group if token.kind != "level"]
    levels, hours = levels or [None], hours or [None]
    yield from zip(levels, cycle(hours)) if len(levels) > len(hours) else zip(cycle(levels), hours)
