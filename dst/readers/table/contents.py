"""What the cells of a column without a role suggest that it is, whatever its header says."""

from collections.abc import Hashable, Sequence

from dst.readers.quantities import Cell, as_text, is_date, is_missing, says, to_date, to_number, unit_named

#: The kinds of doubt. A role with that key, or with that concept in `says`, is offered as the answer.
DATE, UNIT_OF_MEASURE, COUNT, GROUP = "date", "unit_of_measure", "count", "group"

_MEASURED = ("voltage", "power", "color_temperature", "efficacy", "color_rendering", "wavelength", "flux")
_MOST_GROUPS = 12
_SAMPLE = 50


def doubt(
    header: str, cells: Sequence[Cell], within: Sequence[Hashable] | None, units: Sequence[Hashable] | None
) -> tuple[str, str] | None:
    """The kind of doubt that an unused column raises, and the rest of a sentence about it; None if it is harmless."""
    given = [cell for cell in cells if not is_missing(cell)]
    if not given:
        return None
    if holds_dates(header, given):
        return DATE, "holds dates, and was not used."
    if holds_units(given):
        return UNIT_OF_MEASURE, f'holds units such as "{as_text(given[0])}", and was not used.'
    if units is None and holds_counts(header, given):
        return COUNT, "holds whole numbers that may count units, and was not used."
    if names := groups_in(cells, within, units):
        shown = ", ".join(name[:20] for name in names[:4]) + (", ..." if len(names) > 4 else "")
        return GROUP, f"divides the units into {len(names)} groups ({shown}), which were taken together."
    return None


def holds_dates(header: str, given: Sequence[Cell]) -> bool:
    """Whether the cells are dates, or Excel's numbers for them under a header that says so."""
    sample = given[:_SAMPLE]
    if says(header, "date") and all(to_date(cell, excel_numbers=True) for cell in sample):
        return True
    return 2 * sum(map(is_date, sample)) > len(sample)


def holds_units(given: Sequence[Cell]) -> bool:
    """Whether every cell names a unit of time, of temperature or of current. "A", "C" and "F" alone are just letters."""
    words = set(given)
    if all(len(as_text(word)) == 1 for word in words) and not words <= {"h", "d"}:
        return False
    return any(all(unit_named(word, kind) for word in words) for kind in ("time", "temperature", "current"))


def holds_counts(header: str, given: Sequence[Cell]) -> bool:
    """Whether the cells are whole numbers, and neither a numbering of the rows nor a known measurement."""
    numbers = [to_number(cell) for cell in given]
    whole = [number for number in numbers if number is not None and number >= 0 and number.is_integer()]
    if len(whole) < len(numbers) or set(whole) == {1} or says(header, *_MEASURED):
        return False
    if says(header, "count"):
        return True
    distinct = len(set(whole)) == len(whole)
    numbering = distinct and (max(whole) - min(whole) < 2 * len(whole) or says(header, "specimen"))
    return not numbering


def groups_in(
    cells: Sequence[Cell], within: Sequence[Hashable] | None = None, units: Sequence[Hashable] | None = None
) -> list[str]:
    """The few values by which a column divides the units of one test; none if it does not. See `Ledger.close`."""
    texts = [as_text(cell) for cell in cells]
    names = [name for name in dict.fromkeys(texts) if not is_missing(name)]
    if not 2 <= len(names) <= _MOST_GROUPS or 2 * sum(map(is_missing, texts)) > len(texts):
        return []
    tests = within if within is not None else [None] * len(texts)
    members = list(zip(tests, units if units is not None else range(len(texts)), strict=True))
    labeled = {(member, text) for member, text in zip(members, texts, strict=True) if not is_missing(text)}
    parts = {(test, text) for (test, _), text in labeled}
    divides = len({test for test, _ in parts}) < len(parts) <= len(labeled) / 2
    return names if divides and len(labeled) == len({member for member, _ in labeled}) else []
