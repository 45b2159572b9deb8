"""Every column has a role, is harmless, or raises a question."""

import argparse

import pandas as pd
import pytest

from dst.cli.common import add_columns, choices
from dst.errors import InputError
from dst.readers.table import Choices, Refusal, Role, frame_table, open_ledger, read_tables

ROLES = (
    Role("status", "status", names=("state",), meanings=("failed", "running")),
    Role("hours", "age", names=("time",), says=("time",), units=("h", "days")),
    Role("count", "number of units", says=("count",)),
    Role("temperature", "temperature", says=("temperature",), prefer=("case",)),
    Role("group", "group", says=("group",)),
)


def opened(text, **said):
    return open_ledger(read_tables(text.encode(), "t.csv"), ROLES, Choices(**said), required=["hours"])


def with_column(header, cells):
    return f"hours,{header}\n" + "".join(f"{100 * at},{cell}\n" for at, cell in enumerate(cells, 1))


@pytest.mark.parametrize(
    ("cells", "finding"),
    [
        ([1, 1, 2, 990], "may count units"),
        (["A", "A", "B", "B"], "2 groups (A, B)"),
        (["2024-01-05", "", "2024-03-01", ""], "dates"),
        (["Tage"] * 4, "units"),
    ],
)
def test_an_unused_column_that_could_change_the_result_is_asked_about(cells, finding):
    (warning,) = opened(with_column("xyz", cells))[1].close().warnings
    assert finding in warning
    assert '--column ignore="xyz"' in warning
    assert opened(with_column("xyz", cells), roles={"XYZ": "ignore"})[1].close().questions == ()


@pytest.mark.parametrize("cells", [[1, 2, 3, 4], ["a1", "b7", "c3", "d9"], ["x"] * 4, ["", "burnt", "", ""], [""] * 4])
def test_a_harmless_column_asks_nothing(cells):
    assert opened(with_column("xyz", cells))[1].close().questions == ()


def test_a_column_that_repeats_a_known_division_is_harmless():
    assert opened(with_column("oven", "AABB"))[1].close(within=[55, 55, 85, 85]).questions == ()


def test_of_two_candidates_the_preferred_is_taken_the_likelier_is_asked_about_and_equals_are_refused():
    columns, ledger = opened("hours,Room temp,Gehäusetemperatur\n1,25,85\n")
    assert (columns.index["temperature"], ledger.close().questions) == (2, ())
    columns, ledger = opened("Laufzeit,hours\n1,2\n")
    assert columns.index["hours"] == 1
    assert "could both be the age" in ledger.close().warnings[0]
    with pytest.raises(Refusal, match='--column temperature="temp 2"') as refusal:
        opened("hours,temp 1,temp 2\n1,25,85\n")
    assert [column.sample for column in refusal.value.layouts[0].columns] == [("1",), ("25",), ("85",)]
    assert opened("hours,temp 1,temp 2\n1,25,85\n", roles={"#3": "temperature"})[0].index["temperature"] == 2


@pytest.mark.parametrize(("text", "name"), [("Title\nqq,ww\n5,6\n7,8\n", "ww"), ("5,6\n7,8\n", "#2")])
def test_a_table_with_no_known_header_can_be_rescued(text, name):
    with pytest.raises(Refusal, match="--column hours=") as refusal:
        opened(text)
    assert refusal.value.layouts[0].columns[1].name == name
    columns, ledger = opened(text, roles={name: "time"}, units={name: "Tage"})
    assert (columns.numbers("hours").tolist(), ledger.unit(1, "h")) == ([6, 8], "days")


def test_an_unknown_status_word_is_refused_until_it_is_explained():
    text, known = with_column("state", ["ok", "2", "ok"]), {"ok": "running"}.get
    with pytest.raises(Refusal, match='--means "2"=failed') as refusal:
        opened(text)[1].meanings(1, known)
    assert refusal.value.layouts[0].columns[1].meanings == {"2": "", "ok": "running"}
    assert opened(text, meanings={"2": "failed"})[1].meanings(1, known) == ["running", "failed", "running"]


@pytest.mark.parametrize(
    ("said", "message"),
    [({"roles": {"huors": "hours"}}, 'Did you mean "hours"'), ({"roles": {"hours": "color"}}, "Choose from: status")],
)
def test_a_mistyped_choice_is_refused(said, message):
    with pytest.raises(InputError, match=message):
        opened("hours\n1\n", **said)


def test_the_flags_give_choices_that_survive_json():
    parser = argparse.ArgumentParser()
    add_columns(parser, ROLES)
    said = choices(parser.parse_args(["--column", "hours=t=0", "--column-unit", "t=0=days", "--means", "2=failed"]))
    assert said == Choices({"t=0": "hours"}, {"t=0": "days"}, {"2": "failed"}) == Choices.from_json(said.to_json())
    with pytest.raises(InputError, match="damaged"):
        Choices.from_json({"roles": {"a": 1}})


def test_a_data_frame_is_a_table():
    frame = pd.DataFrame({"age": pd.to_timedelta([2, 3], "D"), "n": [1, None]}, pd.Index(["a", "b"], name="id"))
    assert frame_table(frame).rows == (("id", "age", "n"), ("a", "48 h", 1.0), ("b", "72 h"))
