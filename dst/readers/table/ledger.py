"""Accounts for every column of a table: it has a role, it is harmless, or the user is asked about it.

A reader gives columns their roles with `take`, and `close` then looks at the rest. The user's `Choices` come first and
are never questioned. For a table with one header row, `dst.readers.table.open_ledger` does the first step too.
"""

from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import NoReturn

from dst.errors import InputError, suggest
from dst.measurements.layout import IGNORE, Choices, ColumnUse, Layout, Question, Refusal, Role
from dst.readers.quantities import (
    DATE_ORDERS,
    Cell,
    as_text,
    clean,
    date_orders,
    plain_words,
    to_date,
    to_number,
    unit_named,
)
from dst.readers.table import contents
from dst.wording import listing

_SAMPLE_ROWS = 6
_MOST_STATUS_WORDS = 30


def same_name(one: str, other: str) -> bool:
    """Whether two names of a column differ only in case, spacing or typography."""
    return clean(one).casefold().replace(" ", "") == clean(other).casefold().replace(" ", "")


def find_role(word: str, roles: Sequence[Role]) -> str:
    """The key of the role that the user means by `word`, which may be any of its names."""
    plain = plain_words(word)
    if plain in (IGNORE, "none", "skip", "unused"):
        return IGNORE
    for spellings in (lambda role: (role.key,), lambda role: (role.label, *role.names)):
        for role in roles:
            if plain in map(plain_words, spellings(role)):
                return role.key
    keys = [*(role.key for role in roles), IGNORE]
    raise InputError(f'"{word[:40]}" is not a role that a column can have here. Choose from: {", ".join(keys)}.')


def is_named(name: str, header: str, at: int) -> bool:
    """Whether the user's `name` is the column's header, or its place from 1, as "#3"."""
    return name == f"#{at + 1}" or (bool(header) and same_name(name, header))


def position_named(name: str, headers: Sequence[str]) -> int | None:
    """The column that the user's `name` stands for. Its unit, or an upper line, may be left off where that leaves no doubt."""
    exact = [at for at, header in enumerate(headers) if is_named(name, header, at)]
    loose = [at for at, header in enumerate(headers) if same_name(name, header.replace("[", "(").split("(")[0])]
    loose = loose or [at for at, header in enumerate(headers) if header.casefold().endswith(f" {name.casefold()}")]
    return exact[0] if exact else loose[0] if len(loose) == 1 and name.strip() else None


def check_names(choices: Choices, headers: Sequence[str], source: str, known: Sequence[str] = ()) -> None:
    """Refuse a choice about a column that is not there. `known` are the names that another table has taken."""
    for name in (*choices.roles, *choices.units):
        if name not in known and position_named(name, headers) is None:
            raise InputError(f'{source} has no column "{name[:60]}". {suggest(name, filter(None, headers))}')


class Ledger:
    """The columns of one table, each by its position from 0, and what has become of them so far."""

    def __init__(
        self,
        source: str,
        headers: Sequence[str],
        cells: Callable[[int], Sequence[Cell]],
        roles: Sequence[Role],
        choices: Choices | None = None,
    ) -> None:
        self.source, self.headers, self.cells = source, tuple(headers), cells
        self.roles = {role.key: role for role in roles}
        self.choices = choices or Choices()
        self.chosen = {at: find_role(word, roles) for at, word in self._by_position(self.choices.roles).items()}
        self.questions: list[Question] = []
        self._taken = dict(self.chosen)
        self._asked: set[int] = set()
        self._units: dict[int, str] = {}
        self._meanings: dict[int, dict[str, str]] = {}
        self._repeats = Counter(self.headers)

    def _by_position(self, said: Mapping[str, str]) -> dict[int, str]:
        named = ((position_named(name, self.headers), word) for name, word in said.items())
        return {at: word for at, word in named if at is not None}

    def name(self, at: int) -> str:
        """What the user calls the column: its header, or "#3" where that is empty or repeated."""
        header = self.headers[at]
        return header if header and self._repeats[header] == 1 else f"#{at + 1}"

    def role(self, at: int) -> str | None:
        """The column's role, "ignore" included; None while it is unaccounted for."""
        return self._taken.get(at)

    def having(self, role: str) -> list[int]:
        """The columns that have this role."""
        return sorted(at for at, taken in self._taken.items() if taken == role)

    @property
    def free(self) -> list[int]:
        """The columns that are unaccounted for."""
        return [at for at in range(len(self.headers)) if at not in self._taken]

    def take(self, at: int, role: str) -> None:
        """Give the column a role, or "ignore" to say that it is harmless. The user's choice stands, if there is one."""
        if at not in self.chosen:
            self._taken[at] = role

    def ask(self, at: int, text: str, *roles: str, flags: Sequence[str] = ()) -> None:
        """Raise a doubt that giving the column one of `roles`, or one of `flags`, would settle. The reading goes on."""
        answers = (*(self.flag(at, role) for role in roles), *flags)
        self._asked.add(at)
        self.questions.append(Question(column=self.name(at), text=text, flags=answers))

    def refuse(self, at: int, text: str, *roles: str, flags: Sequence[str] = ()) -> NoReturn:
        """`ask`, where any guess would mislead."""
        self.ask(at, text, *roles, flags=flags)
        raise Refusal(f"{self.source}: {self.questions[-1].warning}", (self.layout(),))

    def flag(self, at: int, role: str) -> str:
        """The words that give the column this role on the command line."""
        return f'--column {role}="{self.name(at)}"'

    def settle(
        self,
        role: str,
        candidates: Sequence[int],
        sure: bool = False,
        likely: bool = False,
        among: Container[int] | None = None,
    ) -> int | None:
        """Give the role to the first of `candidates`, unless the user has given it to another, and return that column.

        Where a rival holds other values, refuse; or only ask if the first is `likely` right; or neither, if `sure`.
        `among` limits the user's choices to some columns, where several tests stand side by side.
        """
        theirs = [at for at, chosen in self.chosen.items() if chosen == role and (among is None or at in among)]
        if len(theirs) > 1 and not self.roles[role].several:
            names = listing([f'"{self.name(at)}"' for at in theirs])
            self.refuse(theirs[1], f"{names} cannot both be the {self.roles[role].label}.", IGNORE)
        candidates = [*theirs, *(at for at in candidates if at not in self.chosen)]
        if not candidates:
            return None
        first, *rivals = candidates
        differing = [at for at in rivals if list(self.cells(at)) != list(self.cells(first))]
        if differing and not theirs and not sure:
            doubt = f'"{self.name(first)}" and "{self.name(differing[0])}" could both be the {self.roles[role].label}.'
            flags = [self.flag(at, role) for at in (first, *differing[:2])]
            if not likely:
                self.refuse(differing[0], f"{doubt} Say which is.", flags=flags)
            self.ask(differing[0], f'{doubt} "{self.name(first)}" was used.', flags=flags)
        for at in rivals:
            self.take(at, IGNORE)
        self.take(first, role)
        return first

    def unit(self, at: int, read: str | None = None) -> str | None:
        """The unit that the user chose for the column, or else the one that was `read`, which the editor then shows."""
        chosen = self._by_position(self.choices.units).get(at)
        if chosen is not None:
            role = self.roles.get(self._taken.get(at, ""))
            offered = role.units if role else ()
            if role and role.number and (to_number(chosen) or 0) >= 0 and to_number(chosen) is not None:
                offered = (chosen,)
            spelled = (chosen, *(unit_named(chosen, kind) for kind in ("time", "temperature", "current")))
            read = next((unit for unit in spelled if unit in offered), None)
            if read is None and role:
                cure = f"Choose from: {', '.join(offered)}." if offered else f"Give {role.number or 'none'}."
                raise InputError(f'{self.source}: "{chosen[:40]}" is not a unit for "{self.name(at)}". {cure}')
        self._units[at] = read or ""
        return read

    def meanings(self, at: int, known: Callable[[str], str | None]) -> list[str]:
        """The meaning of each cell of a status column: the user's, or else what `known` makes of its text.

        A word that has neither is refused. An empty cell is the word "".
        """
        offered = self.roles[self._taken[at]].meanings
        for meaning in set(self.choices.meanings.values()) - set(offered):
            raise InputError(f'"{meaning[:40]}" is not something that a status can mean. {suggest(meaning, offered)}')
        said = {clean(word).casefold(): meaning for word, meaning in self.choices.meanings.items()}
        texts = [as_text(cell) for cell in self.cells(at)]
        found = {word: said.get(word.casefold()) or known(word) or "" for word in dict.fromkeys(texts)}
        self._meanings[at] = dict(sorted(found.items(), key=lambda item: bool(item[1]))[:_MOST_STATUS_WORDS])
        if unknown := [word for word, meaning in found.items() if not meaning]:
            words = listing([f'"{word[:30]}"' if word else "an empty cell" for word in unknown[:5]])
            text = f'It is not clear whether {words} under "{self.name(at)}" means {" or ".join(offered)}.'
            self.refuse(at, text, flags=[f'--means "{unknown[0][:30]}"={meaning}' for meaning in offered])
        return [found[word] for word in texts]

    def dates(self, at: int) -> list[datetime | None]:
        """Each cell of the column as a date, Excel's numbers included, or None where it is none.

        Whether the day or the month comes first is settled by all the table's columns of dates together, or else by
        the user, as the column's unit. Give such a role `units=DATE_ORDERS`.
        """
        dated = [
            other for other, role in self._taken.items() if role in self.roles and self.roles[role].units == DATE_ORDERS
        ]
        chosen = next(filter(None, (self.unit(other) for other in (at, *dated))), None)
        orders = (chosen,) if chosen else date_orders(cell for other in {at, *dated} for cell in self.cells(other))
        if len(orders) != 1:
            doubt = (
                "could have the day or the month first"
                if orders
                else "have the day first in some rows and the month in others"
            )
            flags = [f'--column-unit "{self.name(at)}={order}"' for order in orders]
            self.refuse(
                at, f'The dates under "{self.name(at)}" {doubt}. Dates like 2024-03-31 leave no doubt.', flags=flags
            )
        return [to_date(cell, orders[0], excel_numbers=True) for cell in self.cells(at)]

    def close(
        self,
        within: Sequence[Hashable] | None = None,
        units: Sequence[Hashable] | None = None,
        among: Container[int] | None = None,
    ) -> Layout:
        """Ask about each column without a role that could change the result, and give the finished layout.

        within: for each row, the test that it is already known to belong to, such as its temperature. A column that
            only repeats that division is harmless.
        units: for each row, its unit, where a unit has several rows. A column that divides the units is constant
            within each.
        among: the columns to look at, if not all.
        """
        for at in (at for at in self.free if among is None or at in among):
            if at not in self._asked and (doubt := contents.doubt(self.headers[at], self.cells(at), within, units)):
                kind, finding = doubt
                roles = [role.key for role in self.roles.values() if kind in (role.key, *role.says)]
                if roles or kind != contents.COUNT:
                    self.ask(at, f'The column "{self.name(at)}" {finding}', *roles[:2], IGNORE)
        return self.layout()

    def layout(self) -> Layout:
        """The columns as they stand."""
        columns = tuple(
            ColumnUse(
                name=self.name(at),
                role=self._taken.get(at, IGNORE),
                unit=self._units.get(at, ""),
                meanings=self._meanings.get(at, {}),
                sample=tuple(as_text(cell)[:40] for cell in cells[:_SAMPLE_ROWS]),
            )
            for at, cells in enumerate(map(self.cells, range(len(self.headers))))
            if any(cell != "" for cell in cells)
        )
        rows = len(self.cells(0)) if self.headers else 0
        return Layout(self.source, columns, tuple(self.roles.values()), tuple(self.questions), rows)

    @contextmanager
    def rescuing(self) -> Iterator[None]:
        """Make any InputError raised inside carry the table, so that the app can offer the role editor."""
        try:
            yield
        except Refusal:
            raise
        except InputError as problem:
            raise Refusal(str(problem), (self.layout(),)) from None
