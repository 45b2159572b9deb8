"""What the commands share."""

import argparse
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from dst.files import shown_name
from dst.measurements.layout import IGNORE, Choices, Role
from dst.report.blocks import Block

if TYPE_CHECKING:
    from dst.report.export import Report


@dataclass(frozen=True)
class Result:
    """What a command prints: `data` with --json, which includes `warnings`, and `blocks` otherwise."""

    data: dict[str, Any]
    blocks: Sequence[Block]
    exit_code: int = 0
    report: "Callable[[], Report] | None" = None  #: what -o writes, for a command that calls `add_output`


def add_output(parser: argparse.ArgumentParser, required: bool = False) -> None:
    """Add -o, which writes the command's report."""
    parser.add_argument(
        "-o", "--output", required=required, metavar="FILE", help="write a report: .pdf, .html, .xlsx or .csv"
    )


def add_columns(parser: argparse.ArgumentParser, roles: Sequence[Role]) -> None:
    """Add the flags that answer a reader's questions about a table's columns. Read them with `choices`."""
    group = parser.add_argument_group("what the columns are, where the file leaves doubt")
    keys = ", ".join([*(role.key for role in roles), IGNORE])
    repeated: dict[str, Any] = {"type": _pair, "action": "append", "default": []}
    group.add_argument(
        "--column",
        metavar="ROLE=HEADER",
        help=f'the column with this header, or "#3" for the third, has this role: {keys}',
        **repeated,
    )
    group.add_argument(
        "--column-unit", metavar="HEADER=UNIT", help="the unit of that column, such as days, °F or A", **repeated
    )
    if meanings := dict.fromkeys(meaning for role in roles for meaning in role.meanings):
        group.add_argument(
            "--means", metavar="WORD=MEANING", help=f"what a status word means: {', '.join(meanings)}", **repeated
        )


def _pair(text: str) -> str:
    if "=" not in text:
        raise argparse.ArgumentTypeError(f'{text!r} needs an "=" between its two parts')
    return shown_name(text)


def choices(args: argparse.Namespace) -> Choices:
    """The answers given with the flags of `add_columns`. A header may itself hold an "="."""
    roles = (text.split("=", 1) for text in args.column)
    units, meanings = (
        [text.rsplit("=", 1) for text in texts] for texts in (args.column_unit, getattr(args, "means", ()))
    )
    return Choices(
        roles={header.strip(): role.strip() for role, header in roles},
        units={header.strip(): unit.strip() for header, unit in units},
        meanings={word.strip(): meaning.strip().lower() for word, meaning in meanings},
    )


def number(text: str) -> float:
    """An argparse type: any ordinary number."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number; write it like 50000 or 85.5")
    return value


def positive(text: str) -> float:
    """An argparse type: a number above 0."""
    if number(text) <= 0:
        raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
    return number(text)
