"""`dst compare`."""

import argparse

from dst.cli.common import Result, number
from dst.cli.design_input import add_design_options, company_catalog
from dst.cli.prices import add_price_options, given_prices
from dst.decisions.compare import DEFAULT_YEARS, compare
from dst.decisions.cost import Prices
from dst.design import load_designs
from dst.errors import InputError
from dst.report.compare import summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("designs", nargs="+", metavar="DESIGN", help="design files, or a saved set of designs")
    parser.add_argument(
        "--life", default="system_B50", help="the life to rank them on, such as L85B20 or driver_B10 (%(default)s)"
    )
    parser.add_argument("--by", choices=("life", "cost"), default="life", help="what to rank them by (%(default)s)")
    parser.add_argument(
        "--years", type=number, default=DEFAULT_YEARS, metavar="N", help="the period of the cost (%(default)s)"
    )
    add_price_options(parser)
    parser.add_argument("--prices", type=number, nargs="+", metavar="N", help="each design's own price, in their order")
    parser.add_argument(
        "--replace-faded", action="store_true", help="also replace luminaires that pass their lumen or color limit"
    )
    add_design_options(parser)


def run(args: argparse.Namespace) -> Result:
    catalog, shared = company_catalog(args), given_prices(args)
    if args.by != "cost" and (args.prices or shared != Prices()):
        raise InputError("Prices count only in a ranking by cost. Add --by cost.")
    designs = [design for path in args.designs for design in load_designs(path, catalog)]
    each = [Prices.from_dict(shared.model_dump() | {"luminaire": price}) for price in args.prices or ()]
    comparison = compare(
        designs, args.life, (each or shared) if args.by == "cost" else None, args.years, args.replace_faded
    )
    return Result(comparison.to_dict(args.at), summary(comparison, args.at))
