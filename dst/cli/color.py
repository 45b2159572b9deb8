"""`dst color`."""

import argparse

from dst.cli import lm80_input
from dst.cli.common import Result, number, positive
from dst.fitting.color import analyze_color
from dst.report.blocks import Bullets
from dst.report.color import summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--at", type=number, metavar="HOURS", help="the age to forecast")
    parser.add_argument("--until", type=positive, metavar="HOURS", help="hide the readings after this time")
    lm80_input.add_arguments(parser)


def run(args: argparse.Namespace) -> Result:
    data = lm80_input.load(args)
    analysis = analyze_color(data, until_h=args.until)
    warnings = [*data.warnings, *analysis.warnings]
    blocks = [*summary(analysis, args.at), Bullets("Warnings", warnings), *lm80_input.reading_blocks(data)]
    return Result(analysis.to_dict(args.at) | {"warnings": warnings}, blocks)
