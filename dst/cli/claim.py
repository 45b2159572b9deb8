"""`dst claim`."""

import argparse
from dataclasses import asdict
from functools import partial

from dst.cli.common import Result, add_output, number, positive
from dst.decisions.claims import Evidence, check_claims
from dst.design import load_design
from dst.readers.claims import load_sheet
from dst.readers.lm80 import load_lm80
from dst.report.claim_document import claim_report
from dst.report.claims import summary
from dst.report.sheets import sheet_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("text", nargs="?", metavar="TEXT", help='a line of a data sheet, such as "L80B10 50,000 h"')
    source.add_argument("--file", metavar="PATH", help="or a whole file: a data-sheet PDF, GLDF, ULC or text")
    add_output(parser)
    given = parser.add_argument_group("evidence")
    given.add_argument("--test-hours", type=positive, metavar="H", help="length of the LM-80 test")
    given.add_argument("--units", type=int, metavar="N", help="units in that test")
    given.add_argument(
        "--lm80", action="append", metavar="FILE", help="the LED's LM-80 report; repeat for several files"
    )
    given.add_argument("--design", metavar="FILE", help="a design of the luminaire (.toml)")
    given.add_argument("--led-only", action="store_true", help="judge the design's LED without its optics and driver")
    given.add_argument("--package", metavar="TYPE", help="high-power, mid-power-gen1, mid-power-gen2 or cob")
    given.add_argument("--case-c", type=number, metavar="T", help="the LED's case temperature in the luminaire")
    given.add_argument("--junction-c", type=number, metavar="T", help="or its junction temperature")
    given.add_argument("--current-ma", type=positive, metavar="I", help="its drive current")


def run(args: argparse.Namespace) -> Result:
    evidence = Evidence(
        test_h=args.test_hours,
        units=args.units,
        lm80=load_lm80(*args.lm80) if args.lm80 else None,
        design=load_design(args.design) if args.design else None,
        package=args.package,
        case_c=args.case_c,
        junction_c=args.junction_c,
        current_ma=args.current_ma,
        led_only=args.led_only,
    )
    if args.file is None:
        check = check_claims(args.text, evidence)
        return Result(check.to_dict(), summary(check, figures=False), report=partial(claim_report, check))
    sheet = load_sheet(args.file)
    check = check_claims(sheet, evidence)
    answer, *rest = summary(check, figures=False)
    stated = {name: asdict(value) for name, value in sheet.values().items()}
    return Result(
        {"name": sheet.name, "kind": sheet.kind, "stated": stated} | check.to_dict(),
        [answer, sheet_table(sheet), *rest],
        report=partial(claim_report, check, sheet.name),
    )
