"""`dst gldf`."""

import argparse
from dataclasses import asdict
from pathlib import Path

from dst import files
from dst.cli.common import Result
from dst.decisions.declared import declare
from dst.design import load_design
from dst.errors import InputError
from dst.readers.claims import DirtRow
from dst.readers.claims.stated import ROOMS
from dst.readers.table import read_file
from dst.report import gldf


def _dirt_row(text: str) -> DirtRow:
    try:
        room, years, factor = text.replace("=", ":").split(":")
        return DirtRow(room, float(years), float(factor))
    except ValueError:
        raise argparse.ArgumentTypeError(f"write it like clean:2=0.91, with a room from {', '.join(ROOMS)}") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "design", metavar="DESIGN", help="a design (.toml) whose LED has a test or quoted TM-21 results"
    )
    parser.add_argument("file", metavar="FILE", help="the product's own GLDF file, which is not changed")
    parser.add_argument("-o", "--output", dest="target", required=True, metavar="FILE", help="the new GLDF file")
    parser.add_argument(
        "--light-source",
        action="append",
        default=[],
        metavar="ID",
        help="write only to this one of the file's light sources",
    )
    parser.add_argument(
        "--dirt",
        type=_dirt_row,
        action="append",
        default=[],
        metavar="ROOM:YEARS=LMF",
        help="a dirt factor of your own",
    )


def run(args: argparse.Namespace) -> Result:
    name, data = read_file(args.file)
    if Path(args.target).resolve() in (Path(args.file).resolve(), Path(args.design).resolve()):
        raise InputError(f"{args.target} is one of the inputs. Give the new file a name of its own.")
    declared = declare(load_design(args.design))
    written = gldf.write_gldf(data, name, declared, args.dirt, args.light_source)
    files.write_bytes(args.target, written.data)
    figures = {
        "output": args.target,
        "useful_life": [gldf.life_text(claim) for claim in declared.useful],
        "median_useful_life": [gldf.life_text(claim) for claim in declared.median],
        "factors": [asdict(row) for row in declared.factors],
        "evidence_h": declared.evidence_h,
        "replaced": list(written.replaced),
        "warnings": gldf.remarks(declared, written),
    }
    return Result(figures, gldf.summary(declared, written, args.dirt, args.target))
