"""Numbers as the file gives them, gathered by quantity and condition, with an account of the reading."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import fmean, median

from dst.errors import InputError
from dst.readers.lm80.facts import SAME_LEVEL_C, Facts
from dst.readers.quantities import Cell, as_text, is_missing, says, split_unit, to_number
from dst.readers.table import Choices, Ledger, Table

MEAN = ""  #: the name of the one row of a series of means
ONE_ROUND_H = 100  #: the units of one test may be measured a few days apart
_MOST_REMARKS = 200


@dataclass
class Account:
    """What the user has said, and what to tell the user. Each remark is kept once."""

    choices: Choices = field(default_factory=Choices)
    assume_flux: bool = False  #: whether numbers that nothing names are flux, since the user has given its scale
    ledgers: list[Ledger] = field(default_factory=list)  #: of the tables that hold readings, or were refused
    passed_over: list[Ledger] = field(default_factory=list)  #: of the tables of times that hold no flux or color
    notes: dict[str, None] = field(default_factory=dict)
    skipped: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)
    #: Settings, as ("case_c", 85.0), that another line of the heading contradicts, with that line.
    doubted: dict[tuple[str, float], str] = field(default_factory=dict)

    def note(self, text: str) -> None:
        _add(self.notes, text)

    def skip(self, text: str) -> None:
        _add(self.skipped, text)

    def warn(self, text: str) -> None:
        _add(self.warnings, text)

    def trial(self) -> "Account":
        """An empty account for a reading that may be thrown away. `take` keeps it."""
        return Account(choices=self.choices, assume_flux=self.assume_flux)

    def take(self, other: "Account") -> None:
        self.ledgers += other.ledgers
        self.passed_over += other.passed_over
        self.doubted |= other.doubted
        for own, theirs in ((self.notes, other.notes), (self.skipped, other.skipped), (self.warnings, other.warnings)):
            for text in theirs:
                _add(own, text)


def _add(remarks: dict[str, None], text: str) -> None:
    remarks[text if len(remarks) < _MOST_REMARKS or text in remarks else "There are more, not listed here."] = None


@dataclass
class Series:
    """One quantity under one condition: for each unit, its readings by hour."""

    quantity: str
    facts: Facts
    table: Table
    row: int  #: where it starts
    label: str = ""  #: the words that named the quantity, which may give its unit; "" when it was inferred
    summary: bool = False  #: whether it is a row of a table that summarizes other tables
    scale: str | None = None  #: the unit that the user chose for its column
    readings: dict[str, dict[float, float]] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return self.table.place(self.row)

    @property
    def is_mean(self) -> bool:
        return MEAN in self.readings

    def typical(self) -> float:
        """The median size of the readings after 0 h."""
        sizes = [abs(value) for unit in self.readings.values() for hours, value in unit.items() if hours]
        return median(sizes) if sizes else 0.0

    def agrees_with(self, other: "Series", tolerance: float = 0.0) -> bool:
        """Whether the two differ by no more than `tolerance` wherever both have a reading."""
        return self.is_mean == other.is_mean and all(
            abs(value - theirs[hours]) <= tolerance
            for unit, readings in other.readings.items()
            if (theirs := self.readings.get(unit))
            for hours, value in readings.items()
            if hours in theirs
        )

    def absorb(self, other: "Series") -> None:
        """Take in the readings that this series lacks."""
        for unit, readings in other.readings.items():
            self.readings[unit] = readings | self.readings.get(unit, {})
        self.facts = self.facts.over(other.facts)


@lru_cache(maxsize=16384)
def reading(cell: Cell, decimal: str) -> float | None:
    """The number in a cell of readings, whatever its unit or footnote mark."""
    value = to_number(cell, decimal)
    if value is None:
        number, unit = split_unit(cell)
        if unit.lower().strip("*†‡ ") in ("", "%", "lm", "v", "k", "mw", "w"):
            value = to_number(number, decimal)
    return value if value is None or abs(value) < 1e12 else None


def is_gap(cell: Cell) -> bool:
    """Whether the cell says that there is no reading."""
    if is_missing(cell) or cell in ("x", "X", "f", "F", "nm", "NM"):
        return True
    if not isinstance(cell, str) or not cell[0].isalpha():
        return False
    opening = cell.split()[0]
    return says(opening, "failure", "fault", "removal", "no_reading") and not says(opening, "several_failed")


def complain(table: Table, account: Account, message: str, cure: str) -> None:
    """Refuse a fault that the user can mend. A PDF cannot be edited, so there leave the part out and warn."""
    if not table.is_pdf:
        raise InputError(f"{message} {cure}")
    account.warn(f"{message} It was left out.")


def unreadable(table: Table, row: int, cell: Cell, account: Account) -> None:
    """Complain of a cell that should hold a reading."""
    message = f'{table.place(row)}: "{as_text(cell)[:40]}" is not a number.'
    complain(table, account, message, "Correct it, or leave the cell empty if there is no reading.")


def pool_measured_levels(found: Iterable[Series], account: Account) -> list[Series]:
    """Join series whose temperature and current differ only as repeated measurements of one setting do."""
    pools: list[list[Series]] = []
    open_pools: dict[object, list[list[Series]]] = {}
    for series in found:
        facts = series.facts
        rivals = open_pools.setdefault(
            (series.quantity, facts.group, facts.name, facts.case_c is None, not facts.current_ma), []
        )
        for pool in rivals[-50:]:
            first = pool[0].facts
            near_c = abs((facts.case_c or 0) - (first.case_c or 0)) <= SAME_LEVEL_C / 2
            near_ma = abs((facts.current_ma or 0) - (first.current_ma or 0)) <= 0.02 * (first.current_ma or 0)
            if near_c and near_ma and not _overlap(pool[0], series):
                pool[0].absorb(series)
                pool.append(series)
                break
        else:
            pools.append([series])
            rivals.append(pools[-1])
    for first_series, *rest in pools:
        if rest:
            account.note("Temperatures or currents that vary a little within one test were averaged.")
            pooled = [series.facts for series in (first_series, *rest)]
            case_c, current_ma = _mean([own.case_c for own in pooled]), _mean([own.current_ma for own in pooled])
            first_series.facts = replace(first_series.facts, case_c=case_c, current_ma=current_ma)
    return [pool[0] for pool in pools]


def _mean(settings: list[float | None]) -> float | None:
    known = [value for value in settings if value is not None]
    return round(fmean(known), 1) if known else None


def _overlap(one: Series, other: Series) -> bool:
    return any(hours in one.readings.get(unit, ()) for unit, readings in other.readings.items() for hours in readings)
