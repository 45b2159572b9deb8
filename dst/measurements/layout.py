"""How the columns of a table were understood, what is in doubt, and what the user has said about it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from dst.errors import InputError

IGNORE = "ignore"  #: the role of a column that is not used, in every reader


@dataclass(frozen=True)
class Role:
    """Something that a column can be to a reader. `says`, `unless` and `prefer` are concepts of the vocabulary."""

    key: str  #: as in `--column KEY=HEADER`
    label: str  #: for the user, such as "case temperature"
    names: tuple[str, ...] = ()  #: whole headers that mean it, the best first; `--column` takes them for the key too
    says: tuple[str, ...] = ()  #: a header with a word for one of these is a candidate
    unless: tuple[str, ...] = ()  #: but not if it has a word for one of these
    prefer: tuple[str, ...] = ()  #: of several candidates, the only one with such a word is taken without asking
    units: tuple[str, ...] = ()  #: that the user may choose from
    meanings: tuple[str, ...] = ()  #: that the words in its cells may have, such as "failed" and "running"
    several: bool = False  #: whether more than one column may have it
    number: str = ""  #: what the user gives as a number in place of a unit, such as "its hours"


@dataclass(frozen=True)
class Choices:
    """The user's word on a table. A column is named by its header, or by its place, as "#3".

    >>> choices = Choices(roles={"Tb": "case_c", "Lot": "ignore"}, units={"Tb": "°F"})
    >>> Choices.from_json(choices.to_json()) == choices
    True
    """

    roles: Mapping[str, str] = field(default_factory=dict)  #: column -> the key of a `Role`, or "ignore"
    units: Mapping[str, str] = field(default_factory=dict)  #: column -> one of its role's units
    meanings: Mapping[str, str] = field(default_factory=dict)  #: a status word -> one of its role's meanings
    settings: Mapping[str, str] = field(default_factory=dict)  #: a reader's other answers, such as "date_order"

    def __bool__(self) -> bool:
        return bool(self.roles or self.units or self.meanings or self.settings)

    def to_json(self) -> dict[str, dict[str, str]]:
        """As plain dictionaries, for a project file."""
        return {part.name: dict(getattr(self, part.name)) for part in fields(self)}

    @classmethod
    def from_json(cls, saved: Any) -> "Choices":
        """The reverse of `to_json`. None gives no choices."""
        saved = saved or {}
        if not isinstance(saved, dict) or not all(map(_is_texts, saved.values())):
            raise InputError("The saved roles of the columns are damaged. Set them again.")
        return cls(**{part.name: saved.get(part.name, {}) for part in fields(cls)})


def _is_texts(part: Any) -> bool:
    return isinstance(part, dict) and all(isinstance(text, str) for item in part.items() for text in item)


@dataclass(frozen=True)
class Question:
    """A doubt about one column, which a choice would settle."""

    column: str
    text: str  #: whole sentences that name the column and say what was done with it
    flags: tuple[str, ...] = ()  #: the answers on the command line, such as '--column count="number"'

    @property
    def warning(self) -> str:
        """The question, with the ways to answer it."""
        flags = f", or with {' or '.join(self.flags)}" if self.flags else ""
        return f"{self.text} Answer under the table's column roles in the app{flags}."


@dataclass(frozen=True)
class ColumnUse:
    """One column, and what was made of it."""

    name: str  #: its header, or "#3" where that is empty or repeated
    role: str  #: the key of a `Role`, or "ignore"
    unit: str = ""
    meanings: Mapping[str, str] = field(default_factory=dict)  #: of each status word in it; "" where it is unknown
    sample: tuple[str, ...] = ()  #: its first cells


@dataclass(frozen=True, repr=False)
class Layout:
    """A table's columns as a reader understood them: what the role editor shows."""

    source: str
    columns: tuple[ColumnUse, ...]
    roles: tuple[Role, ...]  #: that the reader knows
    questions: tuple[Question, ...] = ()
    rows: int = 0

    def __repr__(self) -> str:
        used = ", ".join(f"{column.name}: {column.role}" for column in self.columns[:8])
        return f"Layout({self.source}; {used}{', ...' if len(self.columns) > 8 else ''})"

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each question, with the ways to answer it."""
        return tuple(question.warning for question in self.questions)

    def to_json(self) -> dict[str, Any]:
        """Each column's role and unit, and the questions, for a command's JSON."""
        columns = [{"name": each.name, "role": each.role, "unit": each.unit or None} for each in self.columns]
        return {"source": self.source, "columns": columns, "questions": [asdict(each) for each in self.questions]}


class Refusal(InputError):
    """A table that cannot be read as it stands. It carries the columns, so that the user can set their roles."""

    def __init__(self, message: str, layouts: tuple[Layout, ...] = ()) -> None:
        super().__init__(message)
        self.layouts = layouts
