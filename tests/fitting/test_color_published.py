"""RTI 2017 prints fitted coefficients but no readings, so these tests fit points taken from its curves."""

import numpy as np
import pytest

from dst.fitting.color.rates import fit_rate_law
from dst.models.kinetics import bounded_exponential, logistic
from tests.color_cases import HOURS, one

# Case °C, mA, C, k, A, time offset, shift offset. RTI's header swaps A and C.
TABLE_4B_2 = [
    (105, 100, 120.00, 3.342e-4, 0.01200, 6000.0, 0.00155),
    (55, 150, 131.00, 3.342e-4, 0.01100, 8000.0, 0.00145),
    (85, 150, 131.14, 3.366e-4, 0.01084, 5000.0, 0.0016),
    (105, 150, 121.44, 4.992e-4, 0.01121, 5123.3, 0.0018),
    (55, 200, 115.00, 4.042e-4, 0.01200, 7000.0, 0.00158),
    (85, 200, 116.34, 6.581e-4, 0.01267, 5500.0, 0.0017),
    (105, 200, 114.95, 6.708e-4, 0.01000, 5210.0, 0.00172),
]
# A, C, k, time offset.
TABLE_4D_5 = {
    "u 8585": (-0.018, 25.1, 1.68e-3, 0),
    "u 7575": (-0.018, 25.2, 4.06e-4, 751),
    "v 8585": (0.0020, 29.0, 3.41e-3, 0),
    "v 7575": (0.0027, 29.0, 9.79e-4, 0),
}
TABLE_4D_6 = {"uv": (0.0306, 29.6, 5.34e-4, 1300), "u": (0.0250, 27.2, 4.28e-4, 0), "v": (0.0196, 21.8, 4.85e-4, 1050)}
# A, k.
TABLE_4D_7 = {
    "u 7575": (-0.0056, 2.92e-3),
    "v 7575": (-0.0112, 1.86e-3),
    "uv 7575": (0.0114, 1.93e-3),
    "u 6590": (-0.0052, 4.42e-4),
    "v 6590": (-0.0052, 7.46e-4),
    "uv 6590": (0.0073, 5.71e-4),
}
WET_TEST_H = np.arange(0, 7001, 250.0)


def test_the_rate_regression_against_rti_table_4b_2():
    case_c, current_ma, _, k_per_h, *_ = zip(*TABLE_4B_2, strict=True)
    law = fit_rate_law(case_c, current_ma, k_per_h)
    assert (law.k_per_c, law.k_per_ma, law.k0) == pytest.approx((4.41e-6, 3.54e-6, -4.94e-4), rel=2e-3)
    assert law.goodness.r_squared == pytest.approx(0.88, abs=0.005)
    assert law.goodness.sse == pytest.approx(1.64e-8, rel=0.01)
    assert law.k_per_h(55, 100) == pytest.approx(1.027e-4, rel=2e-3)


def test_stresses_that_rise_together_give_no_rate_law():
    assert fit_rate_law([55, 85, 115], [100, 150, 200], [1e-4, 2e-4, 3e-4]) is None
    assert fit_rate_law([55, 85], [100, 100], [1e-4, 4e-4]).k_per_c == pytest.approx(1e-5)


@pytest.mark.parametrize("row", TABLE_4B_2)
def test_the_logistics_of_rti_table_4b_2_are_recovered(row):
    c, k_per_h, size, start_h, offset = row[2:]
    hours = np.arange(0, 30_001, 1000.0)
    shift = bounded_exponential(hours, offset, 5.35e-4) + logistic(hours, size, c, k_per_h, start_h)
    last = one(shift, hours).kinetic.terms[-1]
    assert (last.du, last.k_per_h) == pytest.approx((size, k_per_h), rel=0.01)
    assert np.log(last.C) == pytest.approx(np.log(c) + k_per_h * start_h, rel=0.01)


def test_cs7_of_12450_h_is_projected_from_10000_h_as_in_rti_section_4a4():
    shift = bounded_exponential(HOURS, 0.00172, 5.35e-4) + logistic(HOURS, 0.01, 114.95, 6.708e-4, 5210)
    kinetic = one(shift).kinetic
    assert kinetic.life_h["CS7"] == pytest.approx(12_450, rel=0.02)
    assert kinetic.basis == "assumed"


@pytest.mark.parametrize("row", [*TABLE_4D_5.values(), *TABLE_4D_6.values()])
def test_the_logistics_of_rti_tables_4d_5_and_4d_6_are_recovered(row):
    (term,) = one(logistic(WET_TEST_H, *row), WET_TEST_H).kinetic.terms
    assert (term.du, term.k_per_h) == pytest.approx((abs(row[0]), row[2]), rel=0.02)


def test_the_lamp_of_rti_table_4d_5_shifts_green_four_times_faster_at_85_85():
    rates = []
    for test in ("8585", "7575"):
        result = one(
            np.column_stack([logistic(WET_TEST_H, *TABLE_4D_5[f"{axis} {test}"]) for axis in "uv"]), WET_TEST_H
        )
        assert result.mode.mode == "CSM-2"
        rates.append(min(result.kinetic.terms, key=lambda term: term.du).k_per_h)
    assert rates[0] / rates[1] == pytest.approx(4.1, rel=0.05)


def test_the_downlight_of_rti_table_4d_6_reaches_cs7_at_5002_h():
    shift = (logistic(WET_TEST_H, *TABLE_4D_6["uv"]) + 0.0010) * (WET_TEST_H > 0)
    assert one(shift, WET_TEST_H).kinetic.life_h["CS7"] == pytest.approx(5002, abs=3)
    early = WET_TEST_H <= 4000
    assert one(shift[early], WET_TEST_H[early]).kinetic.life_h["CS7"] == pytest.approx(5002, rel=0.02)


def test_the_downlight_of_rti_table_4d_6_lies_between_red_and_yellow():
    """RTI calls it red, from its spectra. Its u′ and v′ rise almost equally, which Table 4C-2 would call yellow."""
    mode = one(np.column_stack([logistic(WET_TEST_H, *TABLE_4D_6[axis]) for axis in "uv"]), WET_TEST_H).mode
    assert {mode.mode, mode.also} == {"CSM-5", "CSM-3"}


@pytest.mark.parametrize("row", TABLE_4D_7.values())
def test_the_bounded_exponentials_of_rti_table_4d_7_are_recovered(row):
    (term,) = one(bounded_exponential(WET_TEST_H, *row), WET_TEST_H).kinetic.terms
    assert term.kind == "bounded"
    assert (term.du, term.k_per_h) == pytest.approx((abs(row[0]), row[1]), rel=1e-3)


@pytest.mark.parametrize("test", ["7575", "6590"])
def test_the_downlight_of_rti_table_4d_7_shifts_blue(test):
    shift = np.column_stack([bounded_exponential(WET_TEST_H, *TABLE_4D_7[f"{axis} {test}"]) for axis in "uv"])
    assert one(shift, WET_TEST_H).mode.mode == "CSM-1"
