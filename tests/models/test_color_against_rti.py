"""RTI 2017, Tables 4B-2, 4C-2 and 4D-6, and Swenson 2018's high-power readings."""

import numpy as np
import pytest

from dst import catalog, project
from dst.models import color, kinetics, timeline
from tests.designs import bare

SWENSON = np.array(  # case °C, mA, Δu′v′ at 10,000 h; rows 2-9 of his Test Summary
    [
        (55, 1500, 18),
        (85, 700, 14),
        (85, 1200, 18),
        (85, 1500, 21),
        (105, 700, 19),
        (105, 1200, 25),
        (105, 1500, 30),
        (130, 1200, 41),
    ]
) * [1, 1, 1e-4]


def reaches_0007(offset, *logistic):
    return timeline.first_crossing(lambda t: offset + kinetics.logistic(t, *logistic) - 0.007).item()


def slopes(package):
    return [catalog.value(f"color_kinetics.{package}.{name}") for name in ("k0", "k_per_c", "k_per_ma")]


def test_the_105_c_200_ma_row_reaches_0007_at_12450_h():
    assert reaches_0007(0.00172, 0.01, 114.95, 6.708e-4, 5210) == pytest.approx(12_450, abs=5)


def test_a_mid_power_design_at_that_point_comes_within_one_percent():
    assert project(bare("mid-power-gen2", 200, case_c=105)).life_h["CS7"] == pytest.approx(12_450, rel=0.01)


def test_k_at_55_c_and_100_ma():
    assert color.emergent_rate(55, 100, *slopes("mid-power")) == pytest.approx(1.027e-4, rel=2e-3)


def test_table_4d_6_reaches_0007_at_5002_h():
    assert reaches_0007(0.001, 0.0306, 29.6, 5.34e-4, 1300) == pytest.approx(5002, abs=2)


def test_the_high_power_constants_follow_from_swensons_table():
    burn_in, rate, amplitude, c = (
        catalog.value(f"color_kinetics.high-power.{n}") for n in ("burn_in", "burn_in_per_h", "amplitude", "c")
    )
    share = (SWENSON[:, 2] - kinetics.bounded_exponential(1e4, burn_in, rate)) / amplitude + 1 / (1 + c)
    k_per_h = -np.log((1 / share - 1) / c) / 1e4
    fitted = np.linalg.lstsq(np.column_stack([np.ones(8), SWENSON[:, :2]]), k_per_h, rcond=None)[0]
    assert slopes("high-power") == pytest.approx(fitted, rel=1e-3)
    for case_c, current_ma, shift in SWENSON:
        assert project(bare(current_ma=current_ma, case_c=case_c)).at(1e4).color_shift == pytest.approx(shift, abs=5e-4)


@pytest.mark.parametrize(
    ("mode", "signs"),
    [("CSM-1", (-1, -1)), ("CSM-2", (-1, 1)), ("CSM-3", (1, 1)), ("CSM-4", (-1, -1)), ("CSM-5", (1, 1))],
)
def test_each_mode_ends_in_its_direction_at_the_published_length(mode, signs):
    result = project(bare("mid-power-gen2", 200, case_c=105, color_mode=mode))
    end = result.at(60_000)
    assert (np.sign(end.du), np.sign(end.dv)) == signs
    assert (abs(end.du) > abs(end.dv)) == (mode in ("CSM-2", "CSM-5"))
    assert end.color_shift == pytest.approx(0.01172, abs=1e-5)
    assert result.at(0).color_shift == 0


def test_csm_4_goes_blue_then_yellow_then_blue():
    dv = project(bare("mid-power-gen1", 150, case_c=85)).at(np.linspace(0, 5e4, 200)).dv
    steps = np.sign(np.diff(dv)[np.abs(np.diff(dv)) > 1e-7])
    assert steps[np.append(True, np.diff(steps) != 0)].tolist() == [-1, 1, -1]


def test_yellowing_optics_offset_a_blue_shift_in_the_path_but_lengthen_no_life():
    alone = bare("mid-power-gen2", 100, case_c=85)
    behind = project(alone.changed({"optics": {"lens": "polycarbonate", "geometry": "troffer-2x4-3in"}}))
    assert behind.at(26_000).color_shift < 0.8 * project(alone).at(26_000).color_shift
    assert behind.life_h["CS7"] == pytest.approx(project(alone).life_h["CS7"])
    assert any("offsets" in warning for warning in behind.warnings)


def test_yellowing_optics_add_to_a_yellow_shift():
    design = bare(junction_c=100).changed({"optics": {"lens": "polycarbonate", "geometry": "troffer-2x4-3in"}})
    result = project(design)
    assert result.life_h["CS7"] < 0.8 * project(bare()).life_h["CS7"]
    assert result.at(result.life_h["CS7"]).color_shift == pytest.approx(0.007)


def test_the_first_crossing_is_found_when_a_curve_comes_back():
    hump = timeline.first_crossing(lambda t: np.exp(-(((t - 20_000) / 5000) ** 2)) - np.exp(-1), scan=True)
    assert hump.item() == pytest.approx(15_000, abs=1)
