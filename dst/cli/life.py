"""`dst life`."""

import argparse
from dataclasses import replace

from dst.cli.common import Result, add_columns, choices, number, positive
from dst.fitting.life import MODELS, Stress, fit_life
from dst.readers.life import ALL_ROLES, load_life
from dst.report.life import summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a life test or field returns: ages, dates, lots or a Nevada chart"
    )
    parser.add_argument("--as-of", metavar="DATE", help="for dates: the day up to which the returns are complete")
    parser.add_argument(
        "--hours-per-day", type=positive, metavar="N", help="for dates, days and months: operating hours a day"
    )
    parser.add_argument("--group", metavar="NAME", help="fit only this maker, model or lot")
    parser.add_argument("--model", choices=list(MODELS), default=next(iter(MODELS)), help="how life follows stress")
    parser.add_argument("--case-c", type=number, metavar="T", help="temperature in use (the mildest tested)")
    parser.add_argument("--humidity-pct", type=number, metavar="RH", help="humidity in use (that of the mildest test)")
    parser.add_argument("--tested-c", type=number, metavar="T", help="temperature of the test, if the file has none")
    parser.add_argument("--tested-humidity-pct", type=number, metavar="RH", help="likewise its humidity")
    parser.add_argument("--confidence-pct", type=positive, default=90.0, metavar="PCT", help="of the bounds (90)")
    parser.add_argument("--assumed-shape", type=positive, metavar="BETA", help="for data with too few failures to fit")
    add_columns(parser, ALL_ROLES)


def run(args: argparse.Namespace) -> Result:
    data = load_life(args.file, choices(args), as_of=args.as_of, hours_per_day=args.hours_per_day)
    if args.group is not None:
        data = data.of_group(args.group)
    data = data.tested_at(Stress(args.tested_c, args.tested_humidity_pct))
    fit = fit_life(data, args.model, args.confidence_pct / 100, args.assumed_shape)
    ignored = [
        f"{flag} was not used, because the file states the test's {word}."
        for flag, word, given, stated in (
            ("--tested-c", "temperature", args.tested_c, data.temperature_c),
            ("--tested-humidity-pct", "humidity", args.tested_humidity_pct, data.humidity_pct),
        )
        if given is not None and stated is not None and (stated != given).any()
    ]
    if fit.unused_shape is not None:
        ignored.append(f"--assumed-shape was not used, because the failures show their own shape, {fit.shape:.3g}.")
    fit = replace(fit, warnings=(*ignored, *fit.warnings), unused_shape=None)
    use = Stress(args.case_c, args.humidity_pct)
    return Result(fit.to_dict(use) | {"tables": [layout.to_json() for layout in data.layouts]}, summary(fit, use))
