"""Writing declared lives and maintenance factors into a maker's own GLDF file, and leaving the rest as it was."""

import copy
import io
import re
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from dst.decisions.declared import Declared
from dst.errors import InputError, suggest
from dst.readers.claims import Claim, DirtRow
from dst.readers.claims.gldf import ROOM_NAMES
from dst.readers.claims.gldf_archive import open_archive, parse, product_xml, unpacked
from dst.report.blocks import Answer, Block, Bullets, Table
from dst.report.design_words import BEYOND, estimate_text

#: For each element that may be added, those that the schema puts after it.
_BEFORE = {
    "LightSourceMaintenance": ("ZhagaStandard", "EmergencyBallastLumenFactor"),
    "LuminaireMaintenance": ("DescriptiveAttributes",),
    "CieLuminaireMaintenanceFactors": ("IesLuminaireLightLossFactors", "JiegMaintenanceFactors"),
    "OperationsAndMaintenance": ("CustomProperties",),
}
_LIFE_LISTS = ("UsefulLifeTimes", "MedianUsefulLifeTimes")
_PROLOG = re.compile(rb"(?:\xef\xbb\xbf)?(?:<\?xml [^>]*\?>)?\s*")


@dataclass(frozen=True)
class Written:
    """The new file, and an account of what changed in it."""

    data: bytes = field(repr=False)
    replaced: tuple[str, ...]  #: the lives that the file stated before
    notes: tuple[str, ...]


def life_text(claim: Claim) -> str:
    """As the schema's example has it: 'L80B50 50000h 25°C'."""
    ambient = "" if claim.ambient_c is None else f" {claim.ambient_c:.0f}°C"
    return f"{claim.notation} {claim.hours:.0f}h{ambient}"


def light_sources(data: bytes, name: str) -> dict[str, str]:
    """The file's LED light sources, as id to a label."""
    return {key: _label(source) for key, source in _sources(parse(product_xml(data, name), name)).items()}


def _sources(root: Any) -> dict[str, Any]:
    found = root.findall("{*}GeneralDefinitions/{*}LightSources/{*}*")
    return {source.get("id", ""): source for source in found if _tag(source) != "ChangeableLightSource"}


def _label(source: Any) -> str:
    return f"{source.get('id', '')} ({(source.findtext('{*}RatedInputPower') or '?').strip()} W)"[:80]


def write_gldf(
    data: bytes, name: str, declared: Declared, dirt: Sequence[DirtRow] = (), only: Sequence[str] = ()
) -> Written:
    """The GLDF file `data` with the declared figures in it. Every other file in the zip is copied unchanged.

    dirt: the maker's own dirt factors, for whole years. They replace the file's for the same room and years.
    only: the ids of the light sources that the design describes; all of them when empty.
    """
    archive, member = open_archive(data, name)
    xml = product_xml(data, name)
    root = parse(xml, name)
    serialize, sources = _serializer(root, xml), _sources(root)
    product = root.find("{*}ProductDefinitions/{*}ProductMetaData")
    if product is None or not sources:
        raise InputError(f"{name} has no product with a built-in LED light source, so there is nothing to write to.")
    for key in only:
        if key not in sources:
            raise InputError(f'{name} has no light source "{key[:60]}". {suggest(key, sources)}')
    chosen, notes = set(only or sources), []
    for key in chosen:
        _write_factors(sources[key], declared)
    owners = _owners(root, product, chosen, set(sources))
    replaced = [text for owner in owners for text in _write_lives(owner, declared)]
    _write_dirt(product, dirt)
    if len(chosen) > 1:
        notes.append(f"The factors went to {len(chosen)} light sources. Name the design's own, if they differ.")
    if not owners:
        notes.append("No variant has only these light sources, so no useful life was written.")
    if any("meta-information" in other.filename.lower() for other in archive.infolist()):
        notes.append(
            "The file carries a checksum of its contents, which no longer holds. Sign it again in your GLDF tool."
        )
    return Written(_repacked(archive, member, serialize(), name), tuple(dict.fromkeys(replaced)), tuple(notes))


def _repacked(archive: zipfile.ZipFile, changed: zipfile.ZipInfo, xml: bytes, name: str) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as new:
        new.comment = archive.comment
        for member in archive.infolist():
            new.writestr(copy.copy(member), xml if member is changed else unpacked(archive, member, name))
    return file.getvalue()


def _serializer(root: Any, xml: bytes) -> Callable[[], bytes]:
    """What writes the tree back in the file's own style, so that a comparison shows only the figures."""
    from lxml import etree

    tree = root.getroottree()
    if tree.docinfo.encoding.lower() != "utf-8" or b"\0" in xml[:8]:
        return lambda: etree.tostring(tree, encoding="utf-8", xml_declaration=True)
    opening = _PROLOG.match(xml)
    prolog, ending = opening[0] if opening else b"", xml[len(xml.rstrip()) :]
    spaced = xml.count(b" />") == xml.count(b"/>") and not re.search(rb"<!\[CDATA\[|<!--", xml)

    def serialize() -> bytes:
        body = etree.tostring(tree, encoding="utf-8", xml_declaration=False)
        body = body.replace(b"/>", b" />") if spaced else body
        return prolog + (body.replace(b"\n", b"\r\n") if b"\r\n" in xml else body) + ending

    return serialize


def _tag(element: Any) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def _indent(element: Any) -> str:
    """The white space before the element."""
    previous, parent = element.getprevious(), element.getparent()
    space = "\n" if parent is None else (parent.text if previous is None else previous.tail) or ""
    return "" if space.strip() else space


def _add(parent: Any, tag: str, text: str | None = None, at: int | None = None, **attributes: str) -> Any:
    """A new child in the schema's place for it, indented as its neighbors are."""
    if at is None:
        at = next((index for index, child in enumerate(parent) if _tag(child) in _BEFORE.get(tag, ())), len(parent))
    element = parent.makeelement(parent.tag.removesuffix(_tag(parent)) + tag, attributes)
    outer = _indent(parent)
    step = outer.removeprefix(_indent(parent.getparent())) if outer else ""
    inner = _indent(parent[0]) if len(parent) else outer + step
    element.text, element.tail = text, inner
    if not len(parent):
        parent.text, element.tail = inner, outer
    elif at == len(parent):
        parent[-1].tail, element.tail = inner, parent[-1].tail
    parent.insert(at, element)
    return element


def _child(parent: Any, tag: str, at: int | None = None) -> Any:
    found = parent.find(f"{{*}}{tag}")
    return _add(parent, tag, at=at) if found is None else found


def _emptied(element: Any) -> Any:
    element[:], element.text = [], None
    return element


def _write_factors(source: Any, declared: Declared) -> None:
    table = _add(_emptied(_child(source, "LightSourceMaintenance")), "CieLampMaintenanceFactors")
    for row in declared.factors:
        factor = _add(table, "CieLampMaintenanceFactor", burningTime=f"{row.hours:.0f}")
        _add(factor, "LampLumenMaintenanceFactor", f"{row.llmf:g}")
        _add(factor, "LampSurvivalFactor", f"{row.lsf:g}")


def _owners(root: Any, product: Any, chosen: set[str], every: set[str]) -> list[Any]:
    """Where the lives go: the product and any variant that overrules it, or only the variants of the chosen sources."""
    variants = root.findall("{*}ProductDefinitions/{*}Variants/{*}Variant")
    if chosen == every:
        return [product, *(v for v in variants if any(v.find(f".//{{*}}{tag}") is not None for tag in _LIFE_LISTS))]
    lit_by = {
        emitter.get("id"): {
            value for link in emitter.iterfind(".//{*}LightSourceReference") for value in link.attrib.values()
        }
        for emitter in root.findall("{*}GeneralDefinitions/{*}Emitters/{*}Emitter")
    }

    def used(variant: Any) -> set[str]:
        return {
            key for element in variant.iterfind(".//{*}*") for key in lit_by.get(element.get("emitterId"), ())
        } & every

    return [variant for variant in variants if used(variant) and used(variant) <= chosen]


def _write_lives(owner: Any, declared: Declared) -> list[str]:
    """Returns the lives that stood there before."""
    section = _child(_child(owner, "DescriptiveAttributes"), "OperationsAndMaintenance")
    before = [(life.text or "").strip()[:80] for tag in _LIFE_LISTS for life in section.iterfind(f"{{*}}{tag}/{{*}}*")]
    at = 0
    for tag, claims in zip(_LIFE_LISTS, (declared.useful, declared.median), strict=True):
        if claims:
            lives = _emptied(_child(section, tag, at))
            at = section.index(lives) + 1
            for claim in claims:
                _add(lives, tag.removesuffix("Times"), life_text(claim))
        elif (stale := section.find(f"{{*}}{tag}")) is not None:
            section.remove(stale)
    return before


def _write_dirt(product: Any, dirt: Sequence[DirtRow]) -> None:
    rooms = {room: name for name, room in ROOM_NAMES.items()}
    for row in dirt:
        if row.years % 1:
            raise InputError(
                f"GLDF takes dirt factors for whole years only, not {row.years:g}. Change the cleaning interval."
            )
        table = _child(_child(product, "LuminaireMaintenance"), "CieLuminaireMaintenanceFactors")
        key = {"years": f"{row.years:.0f}", "roomCondition": rooms[row.room]}
        same = [element for element in table.iterfind("{*}*") if dict(element.attrib) == key]
        (same[0] if same else _add(table, "LuminaireMaintenanceFactor", None, None, **key)).text = f"{row.lmf:g}"


def declared_blocks(declared: Declared, dirt: Sequence[DirtRow] = ()) -> list[Block]:
    """The figures that go into the file."""
    lives = [("UsefulLife", life_text(c)) for c in declared.useful] + [
        ("MedianUsefulLife", life_text(c)) for c in declared.median
    ]
    lives += [
        ("LuminaireMaintenanceFactor", f"{r.lmf:g} after {r.years:g} years, {r.room.replace('-', ' ')}") for r in dirt
    ]
    projected = [(key, estimate_text(estimate)) for key, estimate in declared.estimates.items()]
    factors = [(f"{row.hours:,.0f}", f"{row.llmf:.2f}", f"{row.lsf:.2f}") for row in declared.factors]
    return [
        Table("Useful life", ("Element", "Value"), lives),
        Table(f"The projection behind it ({BEYOND})", ("Life", "Hours, 90 % range and basis"), projected),
        Table("Maintenance factors of the light source", ("Hours", "LLMF", "LSF"), factors),
    ]


def remarks(declared: Declared, written: Written) -> list[str]:
    """What the maker should know of the new file."""
    replaced = [f"These lives were replaced: {'; '.join(written.replaced)}."] if written.replaced else []
    return [*declared.notes, *replaced, *written.notes]


def summary(declared: Declared, written: Written, dirt: Sequence[DirtRow], path: str) -> list[Block]:
    """The whole result, for the terminal."""
    answer = Answer(f"Wrote the useful life and maintenance factors of {declared.name} into {path}.")
    return [answer, *declared_blocks(declared, dirt), Bullets("Notes", remarks(declared, written))]
