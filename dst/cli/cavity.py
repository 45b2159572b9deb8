"""`dst cavity`."""

import argparse
from dataclasses import asdict, fields, replace

from dst.cli.common import Result, add_columns, choices, number
from dst.errors import InputError
from dst.fitting.cavity import TraceSettings, box, cylinder, fit_exponents, trace_cavity
from dst.readers.ray_table import ROLES, load_ray_table
from dst.report import cavity as words
from dst.report.blocks import Bullets


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shape = parser.add_mutually_exclusive_group(required=True)
    shape.add_argument("--box", nargs=3, type=number, metavar=("WIDTH", "LENGTH", "DEPTH"), help="in inches")
    shape.add_argument("--cylinder", nargs=2, type=number, metavar=("DIAMETER", "DEPTH"), help="in inches")
    shape.add_argument("--table", metavar="FILE", help="fit your own ray-tracing table instead")
    shape.add_argument("--published", action="store_true", help="compare the trace with RTI's Table 4A-10")
    parser.add_argument("--floor", type=number, metavar="WIDTH", help="the floor's width or diameter, for a taper")
    default, group = TraceSettings(), parser.add_argument_group("settings of the trace; shares are fractions")
    for name, purpose in (
        ("reflectance", "of the new floor and walls"),
        ("lens_return", "share of light that the lens sends back"),
        ("emitter_span", "share of each floor dimension under LEDs"),
        ("lens_passes", "2 counts the lens's loss at each surface, as RTI does; 1 counts it once"),
        ("rays", "how many to trace"),
        ("seed", "of the random sample"),
    ):
        value = getattr(default, name)
        kind = int if name in ("rays", "seed") else number
        group.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar="X", help=f"{purpose} ({value:g})")
    add_columns(parser, ROLES)


def run(args: argparse.Namespace) -> Result:
    given = {f.name: value for f in fields(TraceSettings) if (value := getattr(args, f.name, None)) is not None}
    if choices(args) and not args.table:
        raise InputError("--column and --column-unit go with --table. Leave them out here.")
    if args.box or args.cylinder:
        settings = TraceSettings(**given)
        sizes = [*(args.box or args.cylinder), args.floor]
        result = trace_cavity(box(*sizes) if args.box else cylinder(*sizes), settings)
        blocks = [*words.trace_summary(result, settings), Bullets("Warnings", result.warnings)]
        return Result(result.to_dict() | {"settings": asdict(settings)}, blocks)
    if given or args.floor is not None:
        raise InputError("--floor and the settings of the trace go with --box or --cylinder. Leave them out here.")
    if args.published:
        table = words.published_table()
        return Result({"columns": table.columns, "rows": table.rows, "warnings": []}, [table])
    runs = load_ray_table(args.table, choices(args))
    result = fit_exponents(runs.lens, runs.reflector, runs.output, runs.name)
    result = replace(result, warnings=(*runs.warnings, *result.warnings))
    return Result(result.to_dict(), [*words.table_summary(result, runs), Bullets("Warnings", result.warnings)])
