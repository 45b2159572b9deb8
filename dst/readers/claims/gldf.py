"""A GLDF file, the product format of DIALux and Relux (schema 1.0.0-rc.1 to rc.3)."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dst.errors import InputError
from dst.readers.claims import facts
from dst.readers.claims.gldf_archive import parse
from dst.readers.claims.stated import Claim, DirtRow, DriverRating, FactorRow, Sheet, Stated
from dst.readers.claims.text import MAX_CLAIM_CHARS, MAX_CLAIMS, read_passage
from dst.readers.quantities import clean

#: CIE 97's rooms, and the nearest of the IES's, by our names.
ROOM_NAMES = {"Very Clean": "very-clean", "Clean": "clean", "Normal": "normal", "Dirty": "dirty"}
_IES_ROOMS = ROOM_NAMES | {"Moderate": "normal"}
_PLACEHOLDER = re.compile(r"_.*_\w{0,3}|")
_MOST_ROWS = 200


def _all(parent: Any, path: str) -> list[Any]:
    """The elements at `path`, in any namespace."""
    return [] if parent is None else parent.findall(re.sub(r"(\w+)", r"{*}\1", path))


def _first(parent: Any, path: str) -> Any:
    return next(iter(_all(parent, path)[:1]), None)


def _text(element: Any) -> str:
    """An element's words, in English where it has several languages."""
    locales = sorted(_all(element, "Locale"), key=lambda locale: not locale.get("language", "").startswith("en"))
    chosen = locales[0] if locales else element
    text = "" if chosen is None else (chosen.text or "")[:MAX_CLAIM_CHARS].strip()
    return "" if _PLACEHOLDER.fullmatch(text) else text


def _number(text: str | None) -> float:
    """NaN for what is no number, which every check of a range refuses."""
    try:
        return float((text or "").replace(",", "."))
    except ValueError:
        return math.nan


def _named(element: Any, where: str) -> Stated[str] | None:
    text = clean(_text(element))[:80]
    return Stated(text, text, where) if text else None


def read_gldf(xml: bytes, name: str) -> Sheet:
    """The product in a `product.xml`. Of several variants, the first is read."""
    root, notes = parse(xml, name), list[str]()
    product, variants = (
        _first(root, "ProductDefinitions/ProductMetaData"),
        _all(root, "ProductDefinitions/Variants/Variant"),
    )
    owners = [*variants[:1], product]  # a variant's own attributes overrule the product's
    if len(variants) > 1:
        first = clean(_text(_first(variants[0], "Name")))[:60] or "unnamed"
        notes.append(
            f"The file has {len(variants)} variants, and the first ({first}) was read. Check the lumens and watts."
        )
    emitters = list(_emitters(root, variants[0])) if variants else []
    source = next(
        (source for _, source, _ in emitters if source is not None), _first(root, "GeneralDefinitions/LightSources/*")
    )
    maintenance = _first(source, "LightSourceMaintenance")
    prose = [
        facts.Text(text, tag)
        for owner in owners
        for tag in ("TenderText", "Description")
        if (text := _text(_first(owner, tag)))
    ]
    claims, driver = _claims(owners, prose, notes)
    factors = _factors(maintenance, notes)
    claims += _led_factor(maintenance, notes)
    flux_lm, power_w = _output(emitters)
    return Sheet(
        file=name,
        maker=_named(_first(root, "Header/Manufacturer"), "Manufacturer"),
        model=_named(_first(product, "Name"), "Name") or _named(_first(product, "ProductNumber"), "ProductNumber"),
        claims=tuple(dict.fromkeys(claims or _bare_life(maintenance, factors)))[:MAX_CLAIMS],
        driver=driver,
        warranty_years=facts.warranty_years(prose),
        flux_lm=flux_lm,
        power_w=power_w,
        constant_light=_constant_light(owners),
        factors=factors,
        dirt=_dirt(product, notes),
        several_outputs=len(variants) > 1,
        notes=tuple(dict.fromkeys(notes))[:20],
    )


def _emitters(root: Any, variant: Any) -> Iterator[tuple[float, Any, float]]:
    """The lumens, the light source and the watts of each of the variant's emitters that is lit in normal use."""
    by_id = {element.get("id"): element for element in _all(root, "GeneralDefinitions/*/*")}
    for reference in _all(variant, "Geometry//*")[:_MOST_ROWS]:
        emitter = by_id.get(reference.get("emitterId")) if reference.get("emitterId") else None
        lit = (e for e in _all(emitter, "*") if e.get("emergencyBehaviour") != "EmergencyOnly")
        fixed = next((e for e in lit if e.tag.endswith("FixedLightEmitter")), None)
        link = _first(fixed, "LightSourceReference")
        if link is not None:
            source = by_id.get(link.get("fixedLightSourceId"))
            lights = max(1, len(_all(reference, "EmitterObjectExternalName")))
            flux_lm, power_w = _text(_first(fixed, "RatedLuminousFlux")), _text(_first(source, "RatedInputPower"))
            yield lights * _number(flux_lm), source, lights * _number(power_w)


def _output(emitters: list[tuple[float, Any, float]]) -> tuple[Stated[float] | None, Stated[float] | None]:
    def total(values: list[float], unit: str, where: str, most: float) -> Stated[float] | None:
        text = " + ".join(f"{value:g}" for value in values[:12]) + f" {unit}"
        return Stated(sum(values), text, where) if 1 <= sum(values) <= most else None

    return (
        total([flux_lm for flux_lm, _, _ in emitters], "lm", "RatedLuminousFlux", 1e7),
        total([power_w for _, _, power_w in emitters], "W", "RatedInputPower", 1e5),
    )


def _claims(owners: list[Any], prose: list[facts.Text], notes: list[str]) -> tuple[list[Claim], DriverRating | None]:
    """From the elements made for them, or else from the tender text."""
    claims: list[Claim] = []
    for owner in owners:
        for element in _all(owner, "DescriptiveAttributes/OperationsAndMaintenance/*/*")[:MAX_CLAIMS]:
            tag = element.tag.rpartition("}")[2]
            if tag in ("UsefulLife", "MedianUsefulLife"):
                text = clean(_text(element))[:200]
                passage = read_passage(f"Life {text}", strict=False)
                claims += [replace(claim, text=text, where=tag, scope="luminaire") for claim in passage.claims]
                notes += [f"Left out {refusal}" for refusal in passage.refusals]
        if claims:
            break
    passages = [(read_passage(text.words, strict=True, as_offered=True), text.where) for text in prose]
    if not claims:
        notes += [note for passage, _ in passages for note in passage.notes]
    told = [replace(claim, where=where) for passage, where in passages for claim in passage.claims]
    drivers = (replace(passage.driver, where=where) for passage, where in passages if passage.driver)
    return claims or [claim for claim in told if claim.whole] or told, next(drivers, None)


def _led_factor(maintenance: Any, notes: list[str]) -> list[Claim]:
    element = _first(maintenance, "LedMaintenanceFactor")
    if element is None:
        return []
    factor, hours = _number(element.text), _number(element.get("hours"))
    text = f"{clean(_text(element))[:20]} at {element.get('hours', '?')[:20]} h"
    pct = factor if factor > 1 else 100 * factor  # some makers write a percentage
    if not (50 <= pct < 100 and 1000 <= hours <= 1e6):
        notes.append(f'Left out the LedMaintenanceFactor "{text}", which states no loss of light that can be checked.')
        return []
    return [Claim(round(pct, 2), hours=hours, text=text, where="LedMaintenanceFactor", scope="led")]


def _bare_life(maintenance: Any, factors: Stated[tuple[FactorRow, ...]] | None) -> list[Claim]:
    """The only claim of a file that states no useful life: its table's last row, or its light source's lifetime."""
    if factors:
        return factors_as_claim(factors)
    hours = _number(None if maintenance is None else maintenance.get("lifetime"))
    is_life = 1000 <= hours <= 1e6
    return [Claim(hours=hours, text=f'lifetime="{hours:.0f}"', where="LightSourceMaintenance")] if is_life else []


def factors_as_claim(factors: Stated[tuple[FactorRow, ...]]) -> list[Claim]:
    """The last row of a maker's table, as the life that it amounts to."""
    last = factors.value[-1]
    text = f"LLMF {last.llmf:g} at {last.hours:,.0f} h"
    return [Claim(round(100 * last.llmf, 2), hours=last.hours, text=text, where=factors.where)] if last.llmf < 1 else []


def stated_rows(kind: Any, values: list[tuple], where: str, notes: list[str]) -> Any:
    """A table of `FactorRow` or `DirtRow`, in order and without the rows that cannot be right. None if it is empty."""
    rows = set()
    for row in values[:_MOST_ROWS]:
        try:
            rows.add(kind(*row))
        except InputError as error:
            notes.append(f"Left out a row of {where}. {error}")
    ordered = sorted(rows, key=lambda row: row.hours) if kind is FactorRow else sorted(rows)
    return (
        Stated(tuple(ordered), f"a table of {len(rows)} {'row' if len(rows) == 1 else 'rows'}", where) if rows else None
    )


def _factors(maintenance: Any, notes: list[str]) -> Stated[tuple[FactorRow, ...]] | None:
    rows = [
        (
            _number(row.get("burningTime")),
            _number(_text(_first(row, "LampLumenMaintenanceFactor"))),
            _number(survival) if (survival := _text(_first(row, "LampSurvivalFactor"))) else None,
        )
        for row in _all(maintenance, "CieLampMaintenanceFactors/CieLampMaintenanceFactor")[:_MOST_ROWS]
    ]
    return stated_rows(FactorRow, [row for row in rows if row[0] != 0], "CieLampMaintenanceFactors", notes)


def _dirt(product: Any, notes: list[str]) -> Stated[tuple[DirtRow, ...]] | None:
    for table in ("CieLuminaireMaintenanceFactors", "IesLuminaireLightLossFactors"):
        rows = [
            (_IES_ROOMS[row.get("roomCondition")], _number(row.get("years")), _number(row.text))
            for row in _all(product, f"LuminaireMaintenance/{table}/*")[:_MOST_ROWS]
            if row.get("roomCondition") in _IES_ROOMS and row.get("years") != "0"
        ]
        if found := stated_rows(DirtRow, rows, table, notes):
            return found
    return None


def _constant_light(owners: list[Any]) -> Stated[bool] | None:
    texts = (_text(_first(owner, "DescriptiveAttributes/Electrical/ConstantLightOutput")) for owner in owners)
    text = next(filter(None, texts), "")[:10]
    return Stated(text.lower() in ("true", "1"), text, "ConstantLightOutput") if text else None
