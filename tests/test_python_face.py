"""The library as an engineer meets it: `import dst`, its docstrings, reprs, frames and errors."""

import doctest
import inspect
import pickle
import shutil
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dst
from dst.arguments import checked
from dst.report import design_charts

ROOT = Path(__file__).resolve().parent.parent
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "dst").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
TROFFER = dst.example_designs()["troffer"]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_in_docstrings(module, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testmod(import_module(module), optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert tried > failed == 0


def test_every_public_name_is_listed_documented_and_has_an_example():
    manual = (ROOT / "docs" / "scripting.md").read_text(encoding="utf-8")
    assert dir(dst) == sorted(dst.__all__)
    assert [name for name in dst.__all__ if f"`{name}`" not in manual] == []
    things = {name: getattr(dst, name) for name in dst.__all__}
    assert [name for name, thing in things.items() if callable(thing) and ">>> " not in (thing.__doc__ or "")] == []


def test_reprs_are_short():
    result = dst.project(TROFFER)
    points = dst.sweep(TROFFER, {"led.current_ma": np.arange(50, 150)})
    things = (TROFFER, result, result.at(1000), result.at([0, 1]), result.band([0, 1]), result.estimate("L70"), points)
    assert str(TROFFER) == repr(TROFFER)
    assert max(len(repr(thing)) for thing in (*things, dst.sensitivity(TROFFER))) < 200


def test_frames_in_and_out():
    grid = pd.DataFrame({"led.current_ma": [60, 100, 140], "thermal.ambient_c": [20, 25, 30]})
    frame = dst.sweep(TROFFER, grid).to_frame()
    result = dst.project(TROFFER)
    assert frame[list(grid)].equals(grid.astype(float))
    assert frame["system_life_h"][1] == pytest.approx(result.life_h["system_B50"])
    crossed = dst.sweep(TROFFER, {"led.current_ma": [[60], [100]], "thermal.ambient_c": [20, 25, 30]}).to_frame()
    assert (len(crossed), crossed["thermal.ambient_c"].tolist()) == (6, [20, 25, 30] * 2)
    assert result.at([0, 50_000]).to_frame()["lumen_maintenance"].tolist() == [1, result.at(50_000).lumen_maintenance]
    assert result.to_frame().loc["L70B50", "basis"] == "generic"


def test_charts_show_in_a_notebook():
    result = dst.project(TROFFER)
    for chart in (result.charts()["lumen"], design_charts.main_figures(result)[0]):
        assert "vega" in str(chart._repr_mimebundle_())


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dst.Design(led={"package": "cob", "current_ma": -1}), "led.current_ma must be at least 0.1"),
        (lambda: dst.Design(), "led is missing"),
        (lambda: dst.design.Led(package="cbo", current_ma=100), 'Did you mean "cob"'),
        (
            lambda: dst.project("troffer.toml"),
            "project takes a Design as design, not 'troffer.toml'. Get one from dst.load_design",
        ),
        (lambda: dst.run_tm21("report.csv"), r"takes a DataSet as data, not 'report.csv'. Get one from dst.load_lm80"),
        (lambda: dst.design_report(TROFFER), r"not a Design. Get one from dst.project\(design\)"),
        (lambda: dst.compare(["a.toml", "b.toml"]), "not a list that starts with 'a.toml'"),
        (lambda: dst.warranty(TROFFER, "five"), "a whole number as years, not 'five'"),
        (lambda: dst.DataSet("Test", [[0, 1000]]), "a list of conditions"),
        (lambda: dst.project(TROFFER).derated(float("nan"), 0), "standard deviations"),
        (lambda: dst.project(TROFFER).at("soon"), "The hours must be a number"),
        (lambda: dst.project(TROFFER).life("L100B10"), "below 100"),
        (lambda: dst.project(TROFFER).estimate("forever"), "not a life"),
        (lambda: dst.sweep(TROFFER, {"led.current_ma": ["a lot"]}), "led.current_ma must be a number"),
        (lambda: dst.sweep(TROFFER, [60, 100]), "arrays by key"),
        (lambda: dst.sweep(TROFFER, {"profile.warmer_k": [500]}), "between -60 and 200"),
        (lambda: TROFFER.get("led.curent_ma"), "not a key"),
        (lambda: TROFFER.changed({"led.count.more": 1}), "Give the whole of count"),
    ],
)
def test_bad_input_raises_input_error(call, words):
    with pytest.raises(dst.InputError, match=words):
        call()


@pytest.mark.parametrize("name", [name for name in dst.__all__ if inspect.isfunction(getattr(dst, name))])
def test_every_function_explains_an_argument_of_the_wrong_kind(name):
    function = getattr(dst, name)
    needed = [p for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    for wrong in (None, 3.5, [1, 2]) if needed else ():
        with pytest.raises(dst.InputError):
            function(*[wrong] * len(needed))
    assert pickle.loads(pickle.dumps(function)) is function  # so that it can be sent to other processes


def test_a_fault_of_ours_is_not_blamed_on_the_arguments():
    @checked
    def faulty(count: int, names: list[str] | None = None):
        raise TypeError("ours")

    with pytest.raises(TypeError, match="ours"):
        faulty(np.int64(3), ("a", "b"))
