"""The user's word on a sheet, in place of what was read. Whatever is left alone keeps its page and its words."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from dst.errors import InputError
from dst.readers.claims.stated import ENTERED, Claim, DriverRating, Sheet, Stated
from dst.readers.claims.text import MAX_CLAIM_CHARS, check_count, read_claims

_VALUES = ("flux_lm", "power_w", "warranty_years", "constant_light")
_DRIVER = ("hours", "failed_pct", "case_c", "failure_pct_per_kh")


def editable(sheet: Sheet) -> dict[str, Any]:
    """The sheet as the plain values that `corrected` takes."""
    values = {name: stated.value if (stated := getattr(sheet, name)) else None for name in _VALUES}
    driver = {f"driver_{name}": getattr(sheet.driver, name, None) for name in _DRIVER}
    return {"claims": "\n".join(claim.label for claim in sheet.claims), "use_tables": True, **values, **driver}


def corrected(sheet: Sheet, changes: Mapping[str, Any]) -> Sheet:
    """The sheet with `changes`, whose keys are those of `editable`. `claims` is text, with a claim to a line.

    >>> corrected(Sheet("offer.txt"), {"claims": "L80B10 50,000 h", "power_w": 40}).power_w
    Stated(value=40, text='', where='entered by the user')
    """
    before = editable(sheet)
    changed = {name: changes[name] for name in before if name in changes and changes[name] != before[name]}
    new: dict[str, Any] = {
        name: None if changed[name] is None else Stated(changed[name], where=ENTERED)
        for name in _VALUES
        if name in changed
    }
    if "claims" in changed:
        claims = list(dict.fromkeys(_claims(sheet, changed["claims"] or "")))
        check_count(claims)
        new |= {"claims": tuple(claims), "kind": "luminaire" if claims else sheet.kind}
        new["notes"] = tuple(note for note in sheet.notes if note not in sheet.questions)  # they are answered
    if any(name.startswith("driver_") for name in changed):
        figures = {name: (before | changed)[f"driver_{name}"] for name in _DRIVER}
        stated = figures["hours"] is not None or figures["failure_pct_per_kh"] is not None
        ambient_c = sheet.driver.ambient_c if sheet.driver else None  # it has no box, and still holds
        new["driver"] = DriverRating(**figures, ambient_c=ambient_c, where=ENTERED) if stated else None
    if "flux_lm" in changed:
        new["several_outputs"] = False
    if "use_tables" in changed:
        new |= {"factors": None, "dirt": None}
    return replace(sheet, **new)


def _claims(sheet: Sheet, text: str) -> Iterator[Claim]:
    as_read = {claim.label: claim for claim in sheet.claims}
    for line in filter(None, map(str.strip, text[:MAX_CLAIM_CHARS].splitlines())):
        if line in as_read:
            yield as_read[line]
            continue
        try:
            yield from (replace(claim, where=ENTERED) for claim in read_claims(line).claims)
        except InputError as error:
            raise InputError(f'The line "{line[:60]}" cannot be used. {error}') from None
