"""`dst tender`."""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

from dst.cli.common import Result, add_output, number, positive
from dst.cli.prices import given_prices
from dst.decisions.claims import Evidence
from dst.decisions.claims.programs import PROGRAMS
from dst.decisions.maintenance import MaintenancePlan
from dst.decisions.tender import MAX_OFFERS, Offer, Requirement, judge_tender
from dst.errors import InputError
from dst.readers.claims import load_sheet, read_sheets
from dst.readers.claims.report_identity import read_report
from dst.readers.table import read_file
from dst.report import tender_document


def _count(text: str) -> float:
    """A whole number as an int. `Evidence` refuses any other, with its own message."""
    value = positive(text)
    return int(value) if value % 1 == 0 else value


#: What may be given for one product, as N=VALUE.
_OWN: dict[str, tuple[Callable[[str], Any], str, str]] = {
    "lm80": (str, "FILE", "its LED's LM-80 report; repeat for a report in several files"),
    "case_c": (number, "T", "its LED's case temperature in the luminaire"),
    "current_ma": (positive, "I", "its LED's drive current"),
    "test_hours": (positive, "H", "the length of its LED's test, without the report"),
    "units": (_count, "COUNT", "the units in that test"),
    "package": (str, "TYPE", "its LED's package type, which says only what is ordinary for the type"),
    "driver_sheet": (str, "FILE", "its driver's data sheet"),
    "price": (number, "PRICE", "its price, installed"),
    "name": (str, "NAME", "its name, in place of the one that was read"),
}


def _numbered(parse: Callable[[str], Any]) -> Callable[[str], tuple[int, Any]]:
    def read(text: str) -> tuple[int, Any]:
        position, equals, value = text.partition("=")
        if not (equals and position.isascii() and position.isdigit() and len(position) < 5):
            raise argparse.ArgumentTypeError(
                f"{text!r} must start with the product's place among the files, as in 1={text}"
            )
        return int(position), parse(value)

    return read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    usual = MaintenancePlan()
    parser.add_argument("files", nargs="+", metavar="FILE", help="a product each: a data-sheet PDF, GLDF, ULC or text")
    add_output(parser)
    group = parser.add_argument_group("the requirement")
    group.add_argument("--hours", type=positive, required=True, metavar="H", help="the project's operating hours")
    group.add_argument("--require", default="", metavar="TEXT", help='the life to meet, such as "L80B10 50,000 h"')
    group.add_argument("--ambient-c", type=number, metavar="T", help="the project's ambient temperature")
    group.add_argument(
        "--driver-life", type=positive, metavar="H", help="the driver life to meet, with 10 percent failed"
    )
    group.add_argument("--program", choices=PROGRAMS, help="a program whose life thresholds must be met")
    group.add_argument("--project", default="", metavar="NAME", help="the project's name, for the record")
    group = parser.add_argument_group("the installation")
    group.add_argument("--hours-per-year", type=positive, default=4380.0, metavar="H", help="default 4380")
    group.add_argument("--environment", default=usual.environment, metavar="ID", help=f"default {usual.environment}")
    group.add_argument("--cleaning-years", type=positive, default=usual.cleaning_years, metavar="N", help="default 2")
    group.add_argument("--replacement", choices=("spot", "group"), default=usual.replacement, help="of dark luminaires")
    group.add_argument("--room-factor", type=positive, metavar="F", help="the room surface maintenance factor")
    group.add_argument(
        "--luminaires", type=int, default=usual.luminaires, metavar="N", help="in the scheme; default 100"
    )
    group.add_argument("--maintained-lm", type=positive, metavar="LM", help="that the scheme needs from each of them")
    group.add_argument("--energy-price", type=number, metavar="PRICE", help="of one kWh; gives each product a cost")
    group.add_argument("--replacement-cost", type=number, metavar="PRICE", help="of replacing one dark luminaire")
    group.add_argument(
        "--discount", type=number, default=0.0, metavar="PCT", help="the discount rate, in percent a year"
    )
    group = parser.add_argument_group("for one product, where N is its place among the files, from 1")
    for name, (parse, value, meaning) in _OWN.items():
        flag = f"--{name.replace('_', '-')}"
        group.add_argument(flag, type=_numbered(parse), action="append", default=[], metavar=f"N={value}", help=meaning)


def _offers(args: argparse.Namespace) -> list[Offer]:
    if len(args.files) > MAX_OFFERS:
        raise InputError(f"Give up to {MAX_OFFERS} files for one tender, not {len(args.files)}.")
    for name in _OWN:
        for position, _ in getattr(args, name):
            if not 1 <= position <= len(args.files):
                raise InputError(
                    f"--{name.replace('_', '-')} names product {position}, but they count from 1 to {len(args.files)}."
                )
    offers = []
    for position, sheet in enumerate(read_sheets([read_file(path) for path in args.files]), 1):
        if isinstance(sheet, InputError):
            raise sheet
        own = {name: dict(getattr(args, name)).get(position) for name in _OWN}
        files = [read_file(path) for at, path in args.lm80 if at == position]
        lm80, identity = read_report(files) if files else (None, None)
        evidence = Evidence(
            test_h=own["test_hours"],
            units=own["units"],
            lm80=lm80,
            package=own["package"],
            case_c=own["case_c"],
            current_ma=own["current_ma"],
        )
        offer = Offer(sheet, name=own["name"] or "", evidence=evidence, report=identity, price=own["price"])
        offers.append(offer.with_driver(load_sheet(own["driver_sheet"])) if own["driver_sheet"] else offer)
    return offers


def run(args: argparse.Namespace) -> Result:
    plan = MaintenancePlan(
        environment=args.environment,
        cleaning_years=args.cleaning_years,
        replacement=args.replacement,
        luminaires=args.luminaires,
        room_factor=args.room_factor,
    )
    requirement = Requirement.from_text(
        args.hours,
        args.require,
        ambient_c=args.ambient_c,
        driver_life_h=args.driver_life,
        program=args.program,
        hours_per_year=args.hours_per_year,
        plan=plan,
        maintained_lm=args.maintained_lm,
        project=args.project,
    )
    prices = None
    if args.price or args.energy_price is not None or args.replacement_cost is not None:
        prices = given_prices(
            argparse.Namespace(
                luminaire=0,
                energy_per_kwh=args.energy_price or 0,
                replacement=args.replacement_cost or 0,
                discount_pct=args.discount,
            )
        )
    tender = judge_tender(_offers(args), requirement, prices)
    return Result(
        tender_document.to_dict(tender),
        tender_document.summary(tender, figures=False),
        report=partial(tender_document.tender_report, tender),
    )
