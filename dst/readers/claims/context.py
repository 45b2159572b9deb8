"""What the words around a number make of it: a level, a life, the length of a test, or nothing of interest."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from dst.readers.claims import words
from dst.readers.claims.pairing import CLAUSE, SENTENCE_END, TIGHT, gap_cost
from dst.readers.claims.tokens import Token
from dst.readers.quantities import says

_REACH = 70  # characters
_LONGEST_TEST_H = 30_000
_SHORTEST_LIFE_H = 100
_HIGHEST_CCT_K = 6500  # a number up to this with no unit could be a color temperature or a year
_HOTTEST_AMBIENT_C = 55
_LAMP_CAPS = (15, 22)  # B15 and B22
_OWN_LIFE = re.compile(
    r"\w{0,2}:? (?:(?:lamps?|tubes?|bulbs?|service|design) )?(?:life|last|rated)|\w{0,2}[- ]?lebensdauer", re.IGNORECASE
)
_DECLINES = re.compile(
    r"\b(?:fall|drop|los[et]|retain|keep|maintain|depreciate|decline|ha[sv]|give|reach)", re.IGNORECASE
)
_DRIVER_IN_BRACKETS = re.compile(rf" ?\((?:{words.DRIVER_HEADING.pattern})\)", re.IGNORECASE)
_LED_ITSELF = re.compile(r"LED(?![ -]?(?i:dr|tr))")  # and not "LED driver" or "LED-Treiber"
_PASS_MARK = re.compile(r"criteri|kriteri|critère|judge?ment|判定", re.IGNORECASE)
_CLAUSE_END = re.compile(rf"[,;|•·、]| / |(?<!:)(?:{SENTENCE_END.pattern})")


def before(text: str, token: Token, floor: int = 0) -> str:
    """The words that lead up to the token within its clause, and after position `floor`."""
    return _CLAUSE_END.split(text[max(floor, token.start - _REACH) : token.start])[-1]


def after(text: str, token: Token, ceiling: int | None = None) -> str:
    """The words that follow the token within its clause, and before position `ceiling`."""
    return _CLAUSE_END.split(text[token.end : min(token.end + _REACH, ceiling or len(text))])[0]


def _with_neighbors(tokens: Sequence[Token]) -> Iterator[tuple[Token | None, Token, Token | None]]:
    return zip([None, *tokens], tokens, [*tokens[1:], None], strict=False)


def join_notation(text: str, tokens: list[Token]) -> list[Token]:
    """Fold B, C, F and TM-21's (9k) into the level that they are written with. L80 B10/B50 becomes two levels."""
    joined: list[Token] = []
    for _, token, following in _with_neighbors(tokens):
        last = joined[-1] if joined else None
        gap = text[last.end : token.start] if last else ""
        close = last is not None and re.fullmatch(r"[ ,/:()_-]{0,4}", gap)
        if last and close and last.kind == "level" and token.kind == "share" and not _leads(text, token, following):
            key = f"{token.label}_pct"
            if key in last.extras:
                joined.append(last := replace(last, start=token.start, extras=dict(last.extras)))
            last.extras[key], last.end = token.value, token.end
        elif (
            last and last.kind == "share" and last.label == "b" and token.kind == "level" and gap in ("", " ", "/", "-")
        ):
            joined[-1] = replace(token, start=last.start, extras={"b_pct": last.value})
        elif last and last.kind == "level" and gap.strip() in ("(", "[") and _is_test_length(text, token, following):
            last.extras["test_h"], last.end = token.value, token.end + 1
        else:
            joined.append(token)
    return joined


def _leads(text: str, share: Token, following: Token | None) -> bool:
    """Whether the share opens the next notation, as the second does in 'B50L70, B10L70'."""
    spaced = text[share.start - 1] in " ,/"
    return spaced and following is not None and following.kind == "level" and following.start == share.end


def _is_test_length(text: str, token: Token, following: Token | None) -> bool:
    if token.kind not in ("hours", "number") or not 1000 <= token.value <= _LONGEST_TEST_H:
        return False
    if text[token.end : token.end + 1] not in (")", "]"):
        return False
    if text[token.end - 1] in "kK":
        return True
    if following is None or not re.fullmatch(r"[)\]][ :=>≥]{0,5}", text[token.end : following.start]):
        return False
    return following.value > 1.5 * token.value


def levels_in_prose(text: str, tokens: list[Token]) -> list[Token]:
    """Turn '90 % of initial lumens' into a level, unless a written level nearby says the same; drop other percentages."""
    kept: list[Token] = []
    for at, (previous, token, following) in enumerate(_with_neighbors(tokens)):
        if token.kind not in ("percent", "fraction"):
            kept.append(token)
            continue
        near = before(text, token, previous.end if previous else 0)[-30:]
        near += " " + words.TURN.split(after(text, token, following.start if following else None))[0][:45]
        wide = text[max(0, token.start - 2 * _REACH) : token.start] + after(text, token)
        if words.NOT_FLUX.search(near) or _in_a_row_of_factors(text, tokens[max(0, at - 2) : at + 3], token):
            continue
        if _is_anothers_share(before(text, token)) or _names_another_quantity(text, token):
            continue
        if token.kind == "percent" and token.value <= 50 and words.LOST.search(before(text, token) + near):
            level = round(100 - token.value, 2)
        elif token.value >= 50 and (words.MAINTAINED.search(wide) or _at_life(text, previous, token, following)):
            level = token.value
        else:
            continue
        around = tokens[max(0, at - 3) : at + 4]
        hours = [other for other in around if other.kind in ("hours", "number") and other.value >= 1000]
        if hours and level < 100 and not any(other.kind == "level" and other.value == level for other in around):
            kept.append(replace(token, kind="level", value=level, label="prose"))
    return kept


def _is_anothers_share(lead: str) -> bool:
    """Whether these words lead up to a test's pass mark, or to what a battery or a conventional lamp retains."""
    subject = words.OTHER_PART.search(lead)
    rest = lead[subject.end() :] if subject else ""
    is_subject = subject and not (words.AND.search(rest) or "LED" in rest or words.LUMINAIRE.search(rest))
    return bool((is_subject and _DECLINES.search(rest)) or _PASS_MARK.search(lead))


def _names_another_quantity(text: str, percent: Token) -> bool:
    """As in 'Survival at 100,000 h: 95 %', where the hours stand between the name and its percentage."""
    without_thousands = re.sub(r"(?<=\d),(?=\d{3})", "", text[max(0, percent.start - _REACH) : percent.start])
    lead = _CLAUSE_END.split(without_thousands)[-1]
    return bool(words.NOT_FLUX.search(lead)) and not words.ABOUT_LIGHT.search(lead)


def _in_a_row_of_factors(text: str, around: list[Token], token: Token) -> bool:
    """Three factors side by side belong to a table, and only its header says what they are."""
    runs = (around[start : start + 3] for start in range(len(around) - 2))
    return any(
        token in run
        and all(t.kind == "fraction" for t in run)
        and re.fullmatch(r"[\d., ]+", text[run[0].start : run[2].end])
        for run in runs
    )


def _at_life(text: str, previous: Token | None, percent: Token, following: Token | None) -> bool:
    """As in 'Lifetime 50,000 h (70 %)' and '90 % at 25,000 h'."""
    if percent.kind != "percent":
        return False
    if following and following.kind == "hours" and text[percent.end : following.start].strip().lower() in words.AT:
        return True
    if previous is None or previous.kind != "hours":
        return False
    return gap_cost(text, previous, percent) < 0.5 and bool(words.LIFE.search(before(text, previous)))


def lives_and_levels(text: str, tokens: list[Token], notes: list[str]) -> list[Token]:
    """The levels and the hours. Hours that seem not to be a life are labeled test, driver or unrelated."""
    main = [t for t in tokens if t.kind == "level" or (t.kind in ("hours", "number") and t.value >= _SHORTEST_LIFE_H)]
    _share_unit(text, main)
    kept: list[Token] = []
    for previous, token, following in _with_neighbors(main):
        lead = before(text, token, previous.end if previous else 0)
        if token.kind == "number":
            if words.HOURS_LABEL.search(lead) and (previous is None or previous.kind != "hours"):
                token.kind = "hours"
            elif not _may_be_hours(text, token):
                continue
        if token.kind != "level":
            if words.PER_YEAR.match(text, token.end):
                continue
            if kept and kept[-1] is previous and _is_range(text, previous, token):
                notes.append(f"Of the range {previous.value:,.0f} to {token.value:,.0f} h, the lower end is checked.")
                previous.end = token.end
                continue
            if re.search(r"LM-?80[-\d]{0,5}, $", text[max(0, token.start - 14) : token.start]):
                lead = "LM-80" if following is None or following.kind != "level" else ""
            token.label = _role(token, lead, after(text, token, following.start if following else None))
        kept.append(token)
    return kept


def _share_unit(text: str, main: list[Token]) -> None:
    """One unit may serve a whole list, as in 100,000/60,000 h."""
    for left, right in reversed(list(pairwise(main))):
        gap = text[left.end : right.start].strip()
        listed = re.fullmatch(r"(?:[/,;~-]|to|bis|à|and|or)? ?[>≥]?", gap) and gap and left.value >= 1000
        if left.kind == "number" and right.kind == "hours" and listed and _may_be_hours(text, left):
            left.kind = "hours"


def _may_be_hours(text: str, number: Token) -> bool:
    in_a_code = text[max(0, number.start - 1) : number.start] == "0" or text[number.start] == "0"
    in_a_code = in_a_code or bool(re.match(r"[a-z]{2,}\d", text[number.end : number.end + 8], re.IGNORECASE))
    return _HIGHEST_CCT_K < number.value <= 1e6 and not (
        in_a_code or words.NOT_HOURS_LABEL.search(before(text, number))
    )


def _is_range(text: str, low: Token, high: Token) -> bool:
    joined = text[low.end : high.start].strip() in ("-", "~", "to", "bis", "à", "...")
    return joined and low.kind == "hours" and low.value < high.value and text[low.end - 1] in "0123456789kK"


def _role(token: Token, lead: str, tail: str) -> str:
    """'life' where a word says so, '' where none does, or what else the hours are. A '?' marks a weak guess."""
    if _DRIVER_IN_BRACKETS.match(tail):
        return "driver"
    tail = " ".join(words.TURN.split(tail)[0].split()[:4])
    if words.LIFE.match(tail) and words.AND.search(lead[-6:]):  # "a warranty and 50,000 h life"
        return "life"
    could_be_test = token.value <= _LONGEST_TEST_H
    return _role_by_lead(lead, could_be_test) or _role_by_tail(tail, could_be_test)


def _last(pattern: re.Pattern[str], text: str) -> int:
    """Where the last match ends; -1 for none."""
    return max((match.end() for match in pattern.finditer(text)), default=-1)


def _role_by_lead(lead: str, could_be_test: bool) -> str:
    """Of the words before the hours, the nearest count most."""
    life, driver = _last(words.LIFE, lead), _last(words.DRIVER, lead)
    if _last(words.UNRELATED, lead) > life or _is_anothers(lead) or _is_anothers_share(lead):
        return "unrelated"
    if (failure := _last(words.FAILURE, lead)) >= 0 and not words.MAINTAINED.search(lead[failure:]):
        return "driver" if driver >= 0 else "unrelated"
    if driver >= 0 and life - driver < 25 and not _LED_ITSELF.search(lead[driver:]):
        return "driver"
    if could_be_test and (test := _last(words.TEST, lead)) > life and not words.MAINTAINED.search(lead[test:]):
        return "test"
    return "life" if life >= 0 else ""


def _role_by_tail(tail: str, could_be_test: bool) -> str:
    """Words after the hours may open the next statement, so they give only a weak guess."""
    for role, pattern in (("unrelated", words.UNRELATED), ("driver", words.DRIVER), ("test", words.TEST)):
        if pattern.search(tail) and not tail.endswith(":") and (role != "test" or could_be_test):
            return f"{role}?"
    return "life" if words.LIFE.search(tail) else ""


def _is_anothers(lead: str) -> bool:
    """Whether these words lead up to the life of a fan, or of the lamp that the product replaces."""
    other = words.OTHER_PART.search(lead)
    if other is None or "LED" in lead[other.end() :]:
        return False
    return bool(
        re.search(r"(?i)(?:life|lifespan|lifetime) of (?:\w+ ){0,2}$", lead[: other.start()])
        or _OWN_LIFE.match(lead, other.end())
    )


def reclaim(text: str, main: list[Token]) -> None:
    """Give hours that were set aside back to a level right beside them that has no others."""
    for at, token in enumerate(main):
        if token.kind == "level" or token.label in ("", "life", "test"):
            continue
        for step in (-1, 1):
            if not 0 <= at + step < len(main) or (level := main[at + step]).kind != "level":
                continue
            beyond = main[at + 2 * step] if 0 <= at + 2 * step < len(main) else None
            taken = (
                beyond
                and beyond.kind != "level"
                and beyond.label in ("", "life")
                and _cost(text, level, beyond) < CLAUSE
            )
            named_between = step == -1 and not token.label.endswith("?")
            if not taken and not named_between and _cost(text, level, token) <= TIGHT:
                token.label = "life"


def attach_qualifiers(text: str, tokens: list[Token], main: list[Token]) -> None:
    """Give each temperature, and each B, C or F that stands apart, to the nearer level or hours of its clause."""
    wanted = {id(token) for token in main}
    row = [token for token in tokens if id(token) in wanted or token.kind in ("temperature", "share")]
    for previous, token, following in _with_neighbors(row):
        if id(token) in wanted or (token.kind == "share" and (token.value >= 100 or token.value in _LAMP_CAPS)):
            continue
        if token.kind == "temperature" and words.LIMIT.search(_beside(text, token)):
            continue
        key = f"{token.label}_pct" if token.kind == "share" else f"{_place(text, token)}_c"
        taken = previous is not None and key in previous.extras
        sides = [side for side in (None if taken else previous, following) if side and id(side) in wanted]
        if sides:
            nearest = min(sides, key=lambda side: _cost(text, side, token))
            if _cost(text, nearest, token) < (CLAUSE + 1 if token.kind == "temperature" and token.label else 2.6):
                nearest.extras.setdefault(key, token.value)


def _beside(text: str, temperature: Token) -> str:
    return f"{before(text, temperature)[-25:]} {after(text, temperature)[:15]}"


def _place(text: str, temperature: Token) -> str:
    return place_of(temperature.value, temperature.label, _beside(text, temperature))


def place_of(degrees: float, label: str, around: str) -> str:
    """What a temperature is of: ambient, case or junction. Where no word says, its size does."""
    named = next((place for place in ("ambient", "junction", "case") if says(around, place)), "")
    named = named or ("case" if re.search(r"(?i)\bt[cps]\b", around) else "")
    return label or named or ("ambient" if degrees < _HOTTEST_AMBIENT_C else "case")


def _cost(text: str, one: Token, other: Token) -> float:
    return gap_cost(text, *sorted((one, other), key=lambda token: token.start))
