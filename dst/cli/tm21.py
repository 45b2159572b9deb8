"""`dst tm21`."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from dst.cli import lm80_input
from dst.cli.common import Result, add_output, number, positive
from dst.errors import InputError
from dst.fitting.tm21 import Method, in_situ, run_tm21
from dst.measurements.lm80 import DataSet
from dst.report import tm21
from dst.report.blocks import Bullets

if TYPE_CHECKING:
    from dst.report.export import Report

_EDITIONS: dict[str, Method] = {"2011": "tm21-2011", "2021": "tm21-2021"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    standard = parser.add_mutually_exclusive_group()
    standard.add_argument("--edition", choices=_EDITIONS, help="the edition of TM-21 (2021)")
    standard.add_argument("--tm28", action="store_true", help="the data is of whole lamps or luminaires (LM-84)")
    parser.add_argument("--case-c", type=number, metavar="T", help="the in-situ case temperature, in °C")
    parser.add_argument("--current-ma", type=positive, metavar="I", help="the in-situ drive current, in mA")
    parser.add_argument("--package-w", type=positive, metavar="P", help="the power of one LED package, in W")
    parser.add_argument("--at", type=number, metavar="HOURS", help="the age at which to give the flux (the cap)")
    add_output(parser)
    lm80_input.add_arguments(parser)


def run(args: argparse.Namespace) -> Result:
    if args.at is not None and args.at < 0:
        raise InputError(f"--at must be 0 or more, not {args.at:g}.")
    data = _load(args)
    result = run_tm21(data, "tm28" if args.tm28 else _EDITIONS[args.edition or "2021"], args.units)
    case_c = data.in_situ_c if args.case_c is None else args.case_c
    current_ma = data.in_situ_ma if args.current_ma is None else args.current_ma
    point, warnings = None, list(data.warnings)
    if case_c is not None or current_ma is not None:
        try:
            point = in_situ(result, case_c, current_ma, args.package_w)
        except InputError as refusal:
            if args.case_c is not None or args.current_ma is not None:
                raise
            warnings.append(f"There is no result for the file's own in-situ point. {refusal}")
    if point and (case_c, current_ma) != (args.case_c, args.current_ma):
        data = replace(data, notes=(*data.notes, "The in-situ point is the file's own, except for what you gave."))
    found = tm21.to_dict(result, point, args.at)
    found["warnings"] += warnings
    found |= {"notes": list(data.notes), "tables": [layout.to_json() for layout in data.layouts]}
    blocks = [*tm21.summary(result, point, args.at), Bullets("Check the data", warnings)]

    def report() -> "Report":
        from dst.report.data_documents import tm21_report  # it loads the engine, which a plain run does without

        return tm21_report(data, result, point)

    return Result(found, [*blocks, *lm80_input.reading_blocks(data)], report=report)


def _load(args: argparse.Namespace) -> DataSet:
    """The data. --units sets the cap, so it stands even where the file states another count."""
    data = lm80_input.load(args)
    if args.units is None or all(condition.units == args.units for condition in data.conditions):
        return data
    data = lm80_input.load(argparse.Namespace(**vars(args) | {"units": None}))
    return replace(data, warnings=(*data.warnings, f"--units {args.units} replaces the file's own number of units."))
