"""`dst climate`."""

import argparse

from dst.cli.common import Result
from dst.cli.design_input import company_catalog
from dst.decisions.climate import climate
from dst.design import dumps_design, load_design
from dst.errors import InputError
from dst.files import write_bytes
from dst.readers.table import read_file
from dst.readers.weather import read_epw
from dst.report.climate import summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("weather", metavar="FILE", help="an EnergyPlus weather file (.epw)")
    parser.add_argument("--dark", action="store_true", help="take only the hours from dusk to dawn")
    parser.add_argument("--design", metavar="DESIGN", help="a design to move to this site, keeping its dimming")
    parser.add_argument("--save", metavar="FILE", help="where to write that design (.toml)")
    parser.add_argument("--catalog", metavar="FILE", help="a company catalog whose entries the design names")


def run(args: argparse.Namespace) -> Result:
    if (args.design is None) != (args.save is None):
        raise InputError("Give --design and --save together: the design to start from, and the file to write.")
    name, data = read_file(args.weather)
    site = climate(read_epw(data, name), args.dark)
    if args.design is None:
        return Result(site.to_dict(), summary(site))
    moved = site.apply_to(load_design(args.design, company_catalog(args)))
    write_bytes(args.save, dumps_design(moved).encode())
    return Result(site.to_dict() | {"saved": args.save}, [*summary(site), f"Wrote {args.save}"])
