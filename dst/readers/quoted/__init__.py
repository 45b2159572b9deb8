"""TM-21 results as data sheets quote them: in sentences, or in a table by rows or by columns."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby

from dst.errors import InputError
from dst.readers.quoted.tables import Line, statements
from dst.readers.quoted.tokens import NAMES, Token, tokenize

EXAMPLE = "L90 > 54,000 h at 105 °C, 150 mA"
_MOST_CHARACTERS = 20_000
_SHORTEST_LIFE_H = 1000
_ASIDE = re.compile(r"\(calculated[^()]*\)", re.IGNORECASE)
_CONDITIONS = ("temperature", "current")
_NEEDED = {"temperature": 'case temperature. Add it, as in "at 85 °C".', "current": 'current. Add it, as in "150 mA".'}


@dataclass(frozen=True)
class QuotedResult:
    """One result, with the keys of a design's `[[led.quoted]]`."""

    case_c: float
    current_ma: float
    lumen_pct: float
    hours: float
    more_than: bool  #: the sheet says ">", so the life is at least `hours`
    test_h: float | None  #: the length of the LM-80 test, where it is given


@dataclass
class _Group:
    """Lives that share their conditions."""

    line: Line
    tokens: list[Token] = field(default_factory=list)

    def of(self, kind: str) -> list[Token]:
        return [token for token in self.tokens if token.kind == kind]


def read_quoted(text: str) -> list[QuotedResult]:
    """The TM-21 results in text from a data sheet, in °C, mA per package and hours.

    A condition on a line of its own holds for the results below it, or else for those above it. Where a report gives
    both a calculated and a reported life, the reported one is taken. Whatever is missing or could be read in two ways
    raises `InputError`, which names the line.

    >>> read_quoted("L90(9k) > 54,000 h at 105 °C, 150 mA")
    [QuotedResult(case_c=105.0, current_ma=150.0, lumen_pct=90.0, hours=54000.0, more_than=True, test_h=9000.0)]
    """
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"The text has more than {_MOST_CHARACTERS:,} characters. Paste only the TM-21 results.")
    lines = [Line(number, line, tokenize(_ASIDE.sub("", line))) for number, line in enumerate(text.splitlines(), 1)]
    if "reported" in text.lower():
        lines = [line for line in lines if not _only_calculated(line.text.lower())]
    groups = [group for line in statements(_joined(lines)) for group in _groups(line)]
    results = [result for index, group in enumerate(groups) for result in _results(groups, index)]
    if not results:
        raise InputError(f'No TM-21 result was found. Write each as in "{EXAMPLE}".')
    return list(dict.fromkeys(results))


def _only_calculated(line: str) -> bool:
    return "calculated" in line and "reported" not in line


def _joined(lines: list[Line]) -> list[Line]:
    """Text copied from a PDF often has a name on one line and its figure on the next."""
    joined: list[Line] = []
    for line in (line for line in lines if line.tokens):
        before = joined[-1] if joined else None
        if before and not before.values() and len(set(before.tokens)) == 1 and line.tokens == line.values():
            joined[-1] = replace(before, text=f"{before.text} {line.text}", tokens=before.tokens + line.tokens)
        else:
            joined.append(line)
    return joined


def _resolved(line: Line) -> list[Token]:
    """The line's levels and figures, each figure known by its unit or by the name beside it."""
    tokens: list[Token] = []
    name = ""
    bare_lives = _levels(line) > sum(token.kind == "hours" for token in line.tokens) or any(
        token.kind in ("test_name", "test_after") for token in line.tokens
    )
    for token in line.tokens:
        if token.kind in NAMES:
            name = name if name == "not_case" and token.kind == "temperature_name" else NAMES[token.kind]
        elif token.kind == "test_after":
            if tokens and tokens[-1].kind == "hours" and sum(t.kind == "hours" for t in tokens) > _levels(line):
                tokens[-1] = tokens[-1].named("test")
        elif name == "not_case" and token.kind in ("temperature", "number"):
            tokens.append(Token("not_case"))
            name = ""
        else:
            token = token.named(name) if name and name != "not_case" else token
            tokens.append(token.named("hours") if bare_lives and token.value >= _SHORTEST_LIFE_H else token)
            name = ""
    return [token for token in tokens if token.kind != "number"]


def _levels(line: Line) -> int:
    return sum(token.kind == "level" for token in line.tokens)


def _groups(line: Line) -> list[_Group]:
    """A line is cut wherever it starts over, with lives and then conditions, or the other way round."""
    tokens = _resolved(line)
    if all(sum(token.kind == kind for token in tokens) <= 1 for kind in _CONDITIONS):
        return [_Group(line, tokens)]
    runs = [list(run) for _, run in groupby(tokens, lambda token: token.kind in ("level", "hours"))]
    if len(runs) % 2:  # a condition at one end holds for the whole line, as in "150 mA: L70 ... 85 °C, L70 ... 105 °C"
        repeated = {kind for kind in _CONDITIONS if sum(token.kind == kind for token in tokens) > 1}
        shared = runs.pop(-1 if any(token.kind in repeated for token in runs[0]) else 0)
        if any(token.kind in (*repeated, "level", "hours") for token in shared):
            raise line.error("does not show which life belongs to which condition. Put each on a line of its own.")
    else:
        shared = []
    groups = [_Group(line, first + second + shared) for first, second in zip(runs[::2], runs[1::2], strict=True)]
    for group in groups:  # what the line gives only once holds for all of it
        for kind in ("level", "test", *_CONDITIONS):
            given = [token for token in tokens if token.kind == kind]
            group.tokens += given if len(given) == 1 and not group.of(kind) else []
    return groups


def _condition(groups: list[_Group], index: int, kind: str) -> list[float]:
    """The group's own values, else those of the heading above it, else those of the note below it."""
    if own := groups[index].of(kind):
        return [token.value for token in own]
    notes = [place for place, group in enumerate(groups) if group.of(kind) and not group.of("level")]
    first_need = next(place for place, group in enumerate(groups) if group.of("level") and not group.of(kind))
    if notes and notes[0] < first_need:
        return [token.value for token in groups[max(place for place in notes if place < index)].of(kind)]
    below = next((place for place in notes if place > index), None)
    return [] if below is None else [token.value for token in groups[below].of(kind)]


def _lives(group: _Group) -> list[tuple[Token, Token]]:
    levels, hours, line = group.of("level"), group.of("hours"), group.line
    if len(hours) == 1 and hours[0].bound == ">":  # "L70/L80 > 60,000 h"
        hours = hours * len(levels)
    if len(hours) != len(levels):
        raise line.error(f'needs one life in hours for each level, as in "{EXAMPLE}".')
    if any(life.bound == "<" for life in hours):
        raise line.error('gives a life as "less than", which is no TM-21 result. Give the figure itself.')
    lives = [(level, life) for level, life in zip(levels, hours, strict=True) if level.failed_pct == 50]
    if not lives:
        raise line.error(
            f"gives a B{levels[0].failed_pct:g} life, but TM-21 projects the average LED. Give the plain Lx or B50 life."
        )
    return lives


def _results(groups: list[_Group], index: int) -> list[QuotedResult]:
    group = groups[index]
    if not group.of("level") or (not group.of("hours") and not any(map(group.of, _CONDITIONS))):
        return []
    lives = _lives(group)
    cases_c, currents_ma, tests_h = (_condition(groups, index, kind) for kind in (*_CONDITIONS, "test"))
    if not cases_c and any(other.of("not_case") for other in groups):
        raise group.line.error(
            "is quoted at an ambient or junction temperature. TM-21 results hold at the LED's case temperature "
            "(Ts or Tsp): give that one."
        )
    for kind, values in zip(_CONDITIONS, (cases_c, currents_ma), strict=True):
        if not values:
            raise group.line.error(f"gives no {_NEEDED[kind]}")
    if len(set(cases_c)) > 1 and len(set(currents_ma)) > 1:
        raise group.line.error("has several temperatures and several currents. Put each result on a line of its own.")
    return [
        QuotedResult(
            case_c=case_c,
            current_ma=current_ma,
            lumen_pct=level.value,
            hours=life.value,
            more_than=life.bound == ">",
            test_h=level.test_h or min(tests_h, default=None),
        )
        for case_c in cases_c
        for current_ma in currents_ma
        for level, life in lives
    ]
