"""A ULC record: a luminaire's data sheet as JSON (schema 0.8)."""

import json
import re
from collections.abc import Iterator
from typing import Any

from dst.errors import InputError
from dst.readers.claims.gldf import factors_as_claim, stated_rows
from dst.readers.claims.stated import Claim, DirtRow, FactorRow, Sheet, Stated
from dst.readers.claims.text import MAX_CLAIMS
from dst.readers.quantities import clean, to_number

MAX_ULC_BYTES = 5 * 2**20
_ROOMS = {"pure": "very-clean", "clean": "clean", "normal": "normal", "dirty": "dirty"}
_LUMINAIRE = "lumen_maintenance_luminaire"
_TABLE = f"{_LUMINAIRE}.cie_97_lmf_table"
_LEVEL = re.compile(r"([LQ])(\d\d)(?:_?B(\d\d?))?", re.IGNORECASE)


def _at(record: Any, path: str) -> Any:
    for key in path.split("."):
        record = record.get(key) if isinstance(record, dict) else None
    return record


def _number(record: Any, path: str, low: float = 0.0, high: float = 1e7) -> float | None:
    """A number, bare or with its provenance. 0 stands for "not published"."""
    value = _at(record, path)
    value = value.get("value") if isinstance(value, dict) else value
    value = to_number(value) if isinstance(value, str) else value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    return float(value) if low < value <= high else None


def _rows(record: Any, path: str) -> list[Any]:
    rows = _at(record, path)
    return rows[:200] if isinstance(rows, list) else []


def _stated_number(record: Any, path: str, unit: str, high: float) -> Stated[float] | None:
    value = _number(record, path, high / 1e7, high)
    return None if value is None else Stated(value, f"{value:g} {unit}", path)


def _stated_text(record: Any, *paths: str) -> Stated[str] | None:
    """The words at the first of `paths` that has any."""
    for path in paths:
        if isinstance(value := _at(record, path), str):
            printable = "".join(letter if letter.isprintable() else " " for letter in value[:200])
            if text := clean(printable)[:80]:
                return Stated(text, text, path)
    return None


def read_ulc(text: str, name: str) -> Sheet:
    """The product in a ULC record."""
    if len(text) > MAX_ULC_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_ULC_BYTES // 2**20} MB for a ULC record. Give one product."
        )
    try:
        record = json.loads(text)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", 1)
        raise InputError(
            f"{name} is damaged: its JSON breaks off at line {line}. Ask the maker for it again."
        ) from None
    if not isinstance(record, dict) or not {"ulc_version", "product_family", _LUMINAIRE} & record.keys():
        raise InputError(
            f"{name} is JSON, but not a ULC record: it has no ulc_version. Give a ULC, GLDF, PDF or text file."
        )
    notes: list[str] = []
    by_hours = [
        (hours, llmf, _number(row, "lsf"))
        for row in _rows(record, f"{_TABLE}.llmf_by_hours")
        if (hours := _number(row, "hours")) and (llmf := _number(row, "llmf"))
    ]
    dirt = [
        (
            _ROOMS.get(clean(str(_at(row, "ambient_cleanliness"))).lower().rstrip("."), ""),
            _number(row, "cleaning_interval_years") or 0,
            _number(row, "lmf") or 0,
        )
        for row in _rows(record, f"{_TABLE}.lmf_by_cleanliness_and_interval")
    ]
    factors = stated_rows(FactorRow, by_hours, "llmf_by_hours", notes)
    rated, packages = list(_rated_claim(record, notes)), list(_package_claims(record))
    if rated and packages:
        notes.append(
            f"Its LED package is listed with a TM-21 result of {'; '.join(claim.text for claim in packages[:3])}."
        )
    return Sheet(
        file=name,
        maker=_stated_text(record, "product_family.manufacturer.display_name"),
        model=_stated_text(record, "product_family.catalog_model", "product_family.family_display_name", "record_id"),
        claims=tuple(rated or packages or (factors_as_claim(factors) if factors else ()))[:MAX_CLAIMS],
        warranty_years=_stated_number(record, "product_family.shared_warranty.term_years", "years", 100),
        flux_lm=_stated_number(record, "photometry.total_luminous_flux_lm", "lm", 1e7),
        power_w=_stated_number(record, "electrical.input_power_w", "W", 1e5),
        factors=factors,
        dirt=stated_rows(DirtRow, dirt, "lmf_by_cleanliness_and_interval", notes),
        notes=tuple(dict.fromkeys(notes))[:20],
    )


def _claim(level: Any, hours: float, **given: Any) -> Claim:
    match = _LEVEL.fullmatch(clean(level)) if isinstance(level, str) else None
    if match is None or not int(match[2]):
        return Claim(hours=hours, text=f"{hours:,.0f} h", **given)
    b_pct = float(match[3] or 0) or None
    return Claim(float(match[2]), b_pct, hours, text=f"{level} {hours:,.0f} h", photon=match[1] in "Qq", **given)


def _rated_claim(record: Any, notes: list[str]) -> Iterator[Claim]:
    rated = _at(record, f"{_LUMINAIRE}.manufacturer_rated_claim")
    if hours := _number(rated, "claimed_hours", low=1):
        c_pct = _number(rated, "failure_percent", high=99)
        yield _claim(_at(rated, "claim_type"), hours, c_pct=c_pct, scope="luminaire", where="manufacturer_rated_claim")
    elif rated:
        notes.append("The record gives no hours for its life: 0 h means that none are published.")


def _package_claims(record: Any) -> Iterator[Claim]:
    for package in _rows(record, "lumen_maintenance_package"):
        if hours := _number(package, "tm_21_projection_hours", low=1):
            yield _claim(
                _at(package, "flux_maintenance_threshold"),
                hours,
                test_h=_number(package, "test_hours", low=1),
                case_c=_number(package, "test_temperature_c", high=250),
                calculated=_at(package, "projection_reliability") in ("extrapolated", "calculated"),
                scope="led",
                where="lumen_maintenance_package",
            )
