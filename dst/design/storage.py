"""Saving and loading a design: as a TOML file, and as the token in a share link."""

import base64
import json
import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Annotated

import tomli_w
from pydantic import Field

from dst import assets, files
from dst.arguments import checked
from dst.design.base import Part, Whole
from dst.design.company import CompanyCatalog, with_entries
from dst.design.decoding import MAX_SAVED_BYTES, load_saved, parse_toml
from dst.design.schema import FORMAT, Design
from dst.design.validation import validate
from dst.errors import InputError

MAX_DESIGNS = 8


class _DesignSet(Part):
    format: Whole = FORMAT
    designs: Annotated[tuple[Design, ...], Field(min_length=1, max_length=MAX_DESIGNS)]


def loads_design(data: bytes | str, catalog: CompanyCatalog | None = None) -> Design:
    """The design in the contents of a design file, which may name entries of a company `catalog`."""
    document = parse_toml(data, "design file")
    if "designs" in document:
        raise InputError("This is a set of designs. Open it on the Compare page, or with dst compare.")
    return Design.from_dict(with_entries(document, catalog))


@checked
def load_design(path: str | Path, catalog: CompanyCatalog | None = None) -> Design:
    """The design in the file at `path`. Raises `InputError`, which names the file and the field.

    The file may name entries of a company `catalog`. Its keys are in docs/saving-and-hosting.md.

    >>> load_design("examples/designs/troffer.toml").led.current_ma
    100.0
    """
    return load_saved(path, lambda data: loads_design(data, catalog))


def loads_designs(data: bytes | str, catalog: CompanyCatalog | None = None) -> tuple[Design, ...]:
    """The designs in the contents of a saved set, or the one in a design file."""
    document = parse_toml(data, "design file")
    if "designs" not in document:
        return (Design.from_dict(with_entries(document, catalog)),)
    return validate(_DesignSet, document, "set of designs", FORMAT).designs


def load_designs(path: str | Path, catalog: CompanyCatalog | None = None) -> tuple[Design, ...]:
    """The designs in the set, or the one design, at `path`."""
    return load_saved(path, lambda data: loads_designs(data, catalog))


def dumps_designs(designs: Sequence[Design]) -> str:
    """The text of a file that holds a whole comparison."""
    tables = [{key: item for key, item in design.to_dict().items() if key != "format"} for design in designs]
    return tomli_w.dumps({"format": FORMAT, "designs": tables})


def dumps_design(design: Design) -> str:
    """The text of the design file."""
    return tomli_w.dumps(design.to_dict())


@checked
def save_design(design: Design, path: str | Path) -> None:
    """Write the design file.

    >>> save_design(example_designs()["troffer"].changed({"led.count": 80}), "fewer.toml")
    >>> load_design("fewer.toml").led.count
    80
    """
    files.write_bytes(path, dumps_design(design).encode())


def to_token(design: Design) -> str:
    """The whole design as text that is safe in a web address: JSON, deflated, in URL-safe Base64."""
    packed = zlib.compress(json.dumps(design.to_dict(), separators=(",", ":")).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def from_token(token: str) -> Design:
    """The design in a share link's token."""
    try:
        inflater = zlib.decompressobj()
        text = inflater.decompress(base64.urlsafe_b64decode(token[:MAX_SAVED_BYTES] + "==="), MAX_SAVED_BYTES)
        if not inflater.eof:
            raise ValueError("cut short or too large")
        data = json.loads(text)
    except (ValueError, zlib.error, RecursionError):
        raise InputError(
            "The design in this link (the part after design=) is damaged or cut short. Copy the whole link again, "
            "or ask for the design file."
        ) from None
    return Design.from_dict(data)


@cache
def example_designs() -> dict[str, Design]:
    """The designs that ship with the product, by file name without its ending. Treat the result as read-only.

    >>> list(example_designs())
    ['cob-spot', 'downlight', 'garage', 'high-bay', 'street-light', 'troffer']
    """
    return {path.stem: load_design(path) for path in sorted(assets.EXAMPLE_DESIGNS.glob("*.toml"))}
