"""The `dst` command: starts the app, or runs one of `COMMANDS`."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from dst.cli import console
from dst.cli.common import Result
from dst.errors import InputError
from dst.files import shown_name
from dst.report.blocks import as_text
from dst.version import __version__

#: Each has a module of its name here, with `add_arguments(parser)` and `run(args) -> Result`, loaded only when asked for.
COMMANDS = {
    "project": "project a design's lumen maintenance, color and survival",
    "compare": "project several designs side by side",
    "solve": "find the highest current or temperature at which a design meets a life",
    "warranty": "give the share of luminaires gone dark by year, and the reserve for it",
    "climate": "turn an EPW weather file into a profile of ambient temperatures",
    "claim": "check a data sheet's lifetime claim",
    "tender": "judge several bidders' data sheets against one requirement",
    "gldf": "write a design's useful life and maintenance factors into a GLDF file",
    "tm21": "run TM-21 on an LM-80 report",
    "forecast": "forecast flux from an LM-80 report, with a 90 percent interval",
    "color": "fit and project the color shift in an LM-80 report",
    "life": "fit a Weibull life to failure data",
    "cavity": "ray-trace a cavity for its lens and reflector exponents",
    "report": "write a PDF, HTML, xlsx or CSV report",
    "validate": "recompute the published values that the models are checked against",
}


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="dst", description="Luminaire DST. With no command, it starts the app.")
    parser.add_argument("--version", action="version", version=f"Luminaire DST {__version__}")
    if chosen is None:
        import_module("dst.cli.launch").add_arguments(parser)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")
        if name == chosen:
            import_module(f"dst.cli.{name}").add_arguments(command)
            command.add_argument("--json", action="store_true", help="print one JSON object instead of tables")
    return parser


def _with_report(result: Result, path: str) -> Result:
    """Write the result's report, and add its name to what is printed."""
    from dst.report.export import save_report

    assert result.report
    save_report(result.report(), path)
    return replace(result, data=result.data | {"output": shown_name(path)}, blocks=[*result.blocks, f"Wrote {path}"])


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code: 0, 1 for a failed check, or 2 for bad input."""
    console.prepare_streams()
    words = console.expanded(sys.argv[1:] if argv is None else argv)
    chosen = words[0] if words and words[0] in COMMANDS else None
    parser = _parser(chosen)
    args = parser.parse_args(words)
    if args.command != chosen:
        parser.error(f"put the command first: dst {args.command} ...")
    try:
        if chosen is None:
            return import_module("dst.cli.launch").run(args)
        result = import_module(f"dst.cli.{chosen}").run(args)
        if getattr(args, "output", None) is not None:
            result = _with_report(result, args.output)
        text = json.dumps(result.data, indent=2, allow_nan=False) if args.json else as_text(result.blocks)
        print(shown_name(text), flush=True)
    except InputError as error:
        print(shown_name(f"dst: {error}"), file=sys.stderr)
        return 2
    except BrokenPipeError:  # as in `dst validate | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return result.exit_code
