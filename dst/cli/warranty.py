"""`dst warranty`."""

import argparse

from dst.cli.common import Result, add_output, number
from dst.cli.design_input import company_catalog
from dst.cli.prices import add_price_options, given_prices
from dst.decisions.warranty import DEFAULT_BUDGET_PCT, DEFAULT_YEARS, warranty
from dst.design import load_design
from dst.report.warranty import summary, warranty_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("design", metavar="DESIGN", help="a design file (.toml)")
    parser.add_argument("--years", type=number, default=DEFAULT_YEARS, metavar="N", help="the term (%(default)s)")
    parser.add_argument(
        "--budget",
        type=number,
        default=DEFAULT_BUDGET_PCT,
        metavar="PERCENT",
        help="the share that may go dark within the longest warranty (%(default)g)",
    )
    parser.add_argument("--hours-per-year", type=number, metavar="H", help="in place of the design's own")
    add_price_options(parser)
    parser.add_argument("--catalog", metavar="FILE", help="a company catalog whose entries the design names")
    add_output(parser)


def run(args: argparse.Namespace) -> Result:
    design = load_design(args.design, company_catalog(args))
    if args.hours_per_year is not None:
        design = design.changed({"site.hours_per_year": args.hours_per_year})
    result = warranty(design, args.years, given_prices(args), args.budget)
    return Result(result.to_dict(), summary(result), report=lambda: warranty_report(result))
