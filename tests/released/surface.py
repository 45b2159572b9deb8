"""What a release promises to programs: names, arguments, flags, JSON keys and page addresses.

`python -m tests.released.surface FILE` freezes the surface of the tree that it runs in.
"""

import ast
import contextlib
import dataclasses
import inspect
import io
import json
import sys
from importlib import import_module
from pathlib import Path

from dst import assets
from dst.cli import main as cli

ROOT = Path(__file__).resolve().parents[2]
INTERNAL = ("dst.engine", "dst.ui", "dst.readers.lm80_layouts", "dst.__main__", *(f"dst.cli.{c}" for c in cli.COMMANDS))
DESIGN, LM80 = "tests/fixtures/format-1/design-plain.toml", "examples/data/tm21_example_55c_85c.csv"
MEASURED = "tests/fixtures/format-1/design-measured.toml"
RUNS = [
    ["project", DESIGN],
    ["project", MEASURED],
    ["compare", DESIGN, MEASURED],
    ["claim", "L80B10 50,000 h"],
    ["claim", "L70 50,000 h", "--lm80", LM80, "--case-c", "70", "--design", DESIGN],
    ["claim", "L70 50,000 h", "--package", "high-power", "--case-c", "70", "--current-ma", "700"],
    ["tm21", LM80, "--case-c", "70"],
    ["forecast", LM80, "--at", "20000"],
    ["color", "examples/data/simulated_color_lm80.csv"],
    ["life", "examples/data/simulated_driver_accelerated.csv"],
    ["life", "examples/data/simulated_driver_no_failures.csv"],
    ["cavity", "--box", "24", "48", "3"],
    ["validate"],
]


def arguments(function):
    """Each argument as `name`, with `*` before a keyword-only one and `=` after an optional one."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    return [f"{'*' if p.kind is p.KEYWORD_ONLY else ''}{p.name}{'' if p.default is p.empty else '='}" for p in named]


def members(cls):
    """The public fields, properties and methods that our own code gives a class."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("dst")]
    names = {name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    names |= {field.name for field in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    found = {name: getattr(cls, name, None) for name in sorted(names) if not name.startswith("_")}
    return {name: arguments(member) if inspect.isroutine(member) else None for name, member in found.items()}


def describe(thing):
    if inspect.isclass(thing) and hasattr(thing, "model_rebuild"):
        thing.model_rebuild()  # a pydantic model has no signature until its first use
    if inspect.isclass(thing) and thing.__module__.startswith("dst"):
        return {"arguments": arguments(thing), "members": members(thing)}
    return {"arguments": arguments(thing) if inspect.isroutine(inspect.unwrap(thing)) else None}


def _defined_in(path):
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                yield from (name.id for name in ast.walk(target) if isinstance(name, ast.Name))


def names():
    found = {}
    for path in sorted((ROOT / "dst").rglob("*.py")):
        dotted = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if not dotted.startswith(INTERNAL):
            module = import_module(dotted)
            public = {name for name in (*_defined_in(path), *getattr(module, "__all__", ())) if name[0] != "_"}
            found[dotted] = {name: describe(getattr(module, name)) for name in sorted(public)}
    return found


def flags(command):
    """The options in a command's help; the empty command is the launcher."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        cli.main([*command.split(), "--help"])
    listed = (line.split("  ")[1] for line in printed.getvalue().splitlines() if line.startswith("  -"))
    return sorted({word.rstrip(",") for line in listed for word in line.split() if word.startswith("-")})


def _paths(data, prefix=""):
    if isinstance(data, dict):
        for key, item in data.items():
            yield f"{prefix}{key}"
            yield from _paths(item, f"{prefix}{key}.")
    elif isinstance(data, list):
        for item in data:
            yield from _paths(item, prefix)


def json_keys(words):
    """The dotted paths of all the keys that a command prints."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.chdir(ROOT):
        assert cli.main([*words, "--json"]) == 0
    return sorted(set(_paths(json.loads(printed.getvalue()))))


if __name__ == "__main__":
    surface = {
        "names": names(),
        "flags": {command: flags(command) for command in ("", *cli.COMMANDS)},
        "json": [{"run": words, "keys": json_keys(words)} for words in RUNS],
        "addresses": sorted(path.stem for path in assets.PAGES.glob("*.py")),
    }
    lines = [f'"{part}": {json.dumps(content, ensure_ascii=False)}' for part, content in surface.items()]
    text = "{\n" + ",\n".join(lines).replace('}, "dst.', '},\n"dst.').replace('{"run"', '\n{"run"') + "\n}\n"
    Path(sys.argv[1]).write_text(text, encoding="utf-8")
