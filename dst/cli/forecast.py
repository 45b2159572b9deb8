"""`dst forecast`."""

import argparse

from dst.cli import lm80_input
from dst.cli.common import Result, number, positive
from dst.fitting.forecast.study import fit_flux
from dst.report import forecast
from dst.report.blocks import Bullets


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--at", type=number, required=True, metavar="HOURS", help="the age to forecast")
    parser.add_argument("--until", type=positive, metavar="HOURS", help="hide the readings after this time")
    lm80_input.add_arguments(parser)


def run(args: argparse.Namespace) -> Result:
    data = lm80_input.load(args)
    study = fit_flux(data, args.until)
    found = forecast.to_dict(study, args.at)
    found["warnings"] += data.warnings
    blocks = [*forecast.summary(study, args.at), Bullets("Check the data", data.warnings)]
    return Result(found, [*blocks, *lm80_input.reading_blocks(data)])
