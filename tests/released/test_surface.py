"""A program written against a release keeps working. The frozen file is never edited."""

import json
from importlib import import_module
from pathlib import Path

import pytest

from tests.released import surface

FROZEN = json.loads(Path(__file__).with_name("94a6b29.json").read_text(encoding="utf-8"))


def broken_calls(then, now):
    """Why a call that fitted the arguments `then` might not fit the arguments `now`."""
    if then is None or now is None:
        return ["no longer callable"] if then else []
    today = {argument.strip("*="): argument for argument in now}
    known = [argument.strip("*=") for argument in then]
    positional = [argument.strip("=") for argument in then if argument[0] != "*"]
    reasons = [f"{name} is gone" for name in known if name not in today]
    reasons += [
        f"{old} is now required" for old in then if old[-1] == "=" and today.get(old.strip("*="), "=")[-1] != "="
    ]
    reasons += [f"{name} is new and required" for name, new in today.items() if name not in known and new[-1] != "="]
    if [argument.strip("=") for argument in now[: len(positional)]] != positional:
        reasons.append("the order changed")
    return reasons


@pytest.mark.parametrize("dotted", FROZEN["names"])
def test_names_and_arguments(dotted):
    module, problems = import_module(dotted), []
    for name, then in FROZEN["names"][dotted].items():
        if not hasattr(module, name):
            problems.append(f"{name} is gone")
            continue
        now = surface.describe(getattr(module, name))
        problems += [f"{name}: {reason}" for reason in broken_calls(then["arguments"], now["arguments"])]
        for member, arguments in then.get("members", {}).items():
            kept = now.get("members", {})
            reasons = broken_calls(arguments, kept[member]) if member in kept else ["is gone"]
            problems += [f"{name}.{member}: {reason}" for reason in reasons]
    assert problems == []


@pytest.mark.parametrize("command", FROZEN["flags"])
def test_flags(command):
    assert set(FROZEN["flags"][command]) - set(surface.flags(command)) == set()


@pytest.mark.parametrize("frozen", FROZEN["json"], ids=lambda frozen: frozen["run"][0])
def test_json_keys(frozen):
    assert set(frozen["keys"]) - set(surface.json_keys(frozen["run"])) == set()


@pytest.mark.parametrize(
    ("now", "breaks"),
    [(["a", "b=", "c="], False), (["a", "c="], True), (["b=", "a"], True), (["a", "b"], True), (["a", "*b="], True)],
)
def test_the_check_tells_an_addition_from_a_break(now, breaks):
    assert bool(broken_calls(["a", "b="], now)) is breaks
