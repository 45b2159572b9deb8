"""The arguments that name an LM-80 data set, shared by `dst tm21`, `dst forecast` and `dst color`."""

import argparse

from dst.cli.common import add_columns, choices, number, positive
from dst.measurements.lm80 import DataSet
from dst.readers.lm80 import ROLES, SCALES, Corrections, Fix, load_lm80
from dst.report.blocks import Block, Bullets


def _count(text: str) -> int:
    if not text.isascii() or not text.isdigit() or len(text) > 9:
        raise argparse.ArgumentTypeError(f"must be a whole number, not {text!r}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """FILE..., and the flags that fill in what the files lack."""
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="an LM-80 report: PDF, xlsx, xls, ods, CSV or text; several make one set",
    )
    group = parser.add_argument_group("what the file does not state")
    group.add_argument("--units", type=_count, metavar="N", help="units on test in each condition")
    group.add_argument("--failures", type=_count, metavar="N", help="units that failed in each condition")
    group.add_argument("--tested-c", type=number, metavar="T", help="case temperature of the test, in °C")
    group.add_argument("--tested-ma", type=positive, metavar="I", help="drive current of the test, in mA")
    group.add_argument("--scale", choices=SCALES, help="how flux is given, if it is misjudged")
    group.add_argument(
        "--leave-out", type=_count, action="append", default=[], metavar="N", help="leave out condition N, from 1"
    )
    group.add_argument("--group", metavar="NAME", help="use only this product or group, where the file holds several")
    add_columns(parser, ROLES)


def load(args: argparse.Namespace) -> DataSet:
    """The data set that the arguments name."""
    missing = Fix(case_c=args.tested_c, current_ma=args.tested_ma, units=args.units, failures=args.failures)
    left_out = {number - 1: Fix(leave_out=True) for number in args.leave_out}
    corrections = Corrections(missing=missing, conditions=left_out, scale=args.scale, choices=choices(args))
    data = load_lm80(*args.files, corrections=corrections)
    return data if args.group is None else data.only(args.group)


def reading_blocks(data: DataSet) -> list[Block]:
    """How the files were understood, to print below a command's result. The warnings are the caller's to show."""
    return [Bullets("How the data was read", data.notes), Bullets("Left out", data.skipped)]
