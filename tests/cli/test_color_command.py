import json

import numpy as np
import pytest

from dst import assets
from dst.cli.main import main
from tests.color_cases import HOURS, REAL_2835, mode_path, true_life_h

PATH = mode_path("CSM-3", 3.8e-4)


def run(capsys, *words):
    assert main(["color", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def columns(layout):
    u, v = (PATH(HOURS) + np.array([0.25, 0.52])).T
    return {
        "u',v'": (u, v),
        "x,y": np.array([9 * u, 4 * v]) / (6 * u - 16 * v + 12),
        "du',dv'": PATH(HOURS).T,
        "Δu'v'": (np.linalg.norm(PATH(HOURS), axis=1),),
    }[layout]


@pytest.mark.parametrize("layout", ["u',v'", "x,y", "du',dv'", "Δu'v'"])
def test_each_way_of_giving_color(layout, tmp_path, capsys):
    rows = np.column_stack([HOURS, *columns(layout)])
    np.savetxt(tmp_path / "color.csv", rows, "%.5f", ",", header=f"hours,{layout}", comments="", encoding="utf-8")
    (result,) = run(capsys, tmp_path / "color.csv")["conditions"]
    assert result["mode"] == (None if layout == "Δu'v'" else "CSM-3")
    # This path turns, which its length alone hides.
    assert result["kinetic"]["CS7"] == pytest.approx(true_life_h(PATH), rel=0.05 if result["mode"] else 0.4)
    assert 10_000 < result["dca"]["CS7"] < 20_000


def test_the_example_report(capsys):
    example = assets.EXAMPLE_DATA / "simulated_color_lm80.csv"
    result = run(capsys, example)
    assert [each["mode"] for each in result["conditions"]] == [None, *["CSM-1"] * 4]
    assert all({"CS4", "CS7"} <= each[method].keys() for each in result["conditions"] for method in ("dca", "kinetic"))
    assert result["warnings"]
    assert main(["color", str(example)]) == 0
    assert "Durbin-Watson" in capsys.readouterr().out


def test_a_report_without_color_exits_2(capsys):
    assert main(["color", str(assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv")]) == 2
    assert "no color readings" in capsys.readouterr().err


def test_hidden_readings_of_a_real_test_are_forecast(tmp_path, capsys):
    path = tmp_path / "2835.csv"
    path.write_text("hours,du'v'\n" + "".join(f"{1000 * n},{shift:.5f}\n" for n, shift in enumerate(REAL_2835)))
    (result,) = run(capsys, path, "--at", 10_000, "--until", 6000)["conditions"]
    forecast = result["forecast"]
    assert forecast["low"] < REAL_2835[-1] < forecast["shift"] < forecast["high"] < 2 * REAL_2835[-1]
    assert (result["test_h"], forecast["hidden_inside"], forecast["hidden_readings"]) == (6000, 4, 4)
    assert main(["color", str(path), "--at", "10000", "--until", "6000"]) == 0
    assert "holds 4 of the 4 hidden readings" in capsys.readouterr().out
    for flags, cure in ((["--at", "-1"], "from 0 to"), (["--until", "500"], "Hide fewer")):
        assert main(["color", str(path), *flags]) == 2
        assert cure in capsys.readouterr().err
