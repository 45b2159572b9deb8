"""`dst solve`."""

import argparse

from dst.cli.common import Result, add_output, positive
from dst.cli.design_input import company_catalog
from dst.decisions.solve import QUANTITIES, solve
from dst.design import load_design
from dst.report.solve import solve_report, summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("design", metavar="DESIGN", help="a design file (.toml)")
    parser.add_argument(
        "--life", default="L80B10", help="any life, such as L80B10, CS7, driver_B10 or system_B10 (%(default)s)"
    )
    parser.add_argument("--hours", type=positive, required=True, metavar="H", help="the hours that it must reach")
    parser.add_argument(
        "--for", dest="quantity", choices=QUANTITIES, default="current", help="what to solve for (%(default)s)"
    )
    parser.add_argument("--catalog", metavar="FILE", help="a company catalog whose entries the design names")
    add_output(parser)


def run(args: argparse.Namespace) -> Result:
    solution = solve(load_design(args.design, company_catalog(args)), args.life, args.hours, args.quantity)
    return Result(solution.to_dict(), summary(solution), report=lambda: solve_report(solution))
