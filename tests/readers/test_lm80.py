import argparse

import numpy as np
import pytest

from dst import assets
from dst.cli import lm80_input
from dst.errors import InputError
from dst.readers.lm80 import Corrections, Fix, load_lm80, read_lm80
from dst.readers.lm80.facts import stated
from dst.readers.quantities.cells import clean
from tests.readers import writers

PASTED = assets.EXAMPLE_DATA / "lm80_table_as_pasted.tsv"


def read(*texts, **corrections):
    files = [(f"file{at}.csv", text.replace(" / ", "\n").encode()) for at, text in enumerate(texts, 1)]
    return read_lm80(files, Corrections(**corrections))


def test_tuttles_example():
    cool, hot = load_lm80(assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv").conditions
    assert (cool.case_c, hot.case_c, cool.current_ma, cool.units, cool.flux.shape) == (55, 85, None, 20, (20, 8))
    assert list(cool.flux[0, :3]) == [1, 0.970, 0.957]


@pytest.mark.parametrize("separator", ["\t", " "])
def test_van_driels_table_has_the_means_that_it_prints(separator):
    lines = [separator.join(line.split("\t")) for line in PASTED.read_text("utf-8").splitlines()]
    text = "\n".join(line if separator == "\t" else " ".join(line.split()) for line in lines)
    (condition,) = read_lm80([("pasted", text.encode())]).conditions
    assert (condition.case_c, condition.current_ma, condition.units, condition.failures) == (55, 200, 24, 0)
    assert list(condition.hours) == [0, 168, 500, *range(1000, 9001, 1000)]
    printed = [100, 100.0, 100.1, 99.6, 99.6, 99.9, 99.9, 99.8, 99.3, 99.2, 99.0, 98.1]
    np.testing.assert_allclose(100 * condition.mean()[1], printed, atol=0.06)


@pytest.mark.parametrize("product", ["E21", "FA", "FB", "FF", "FP"])
def test_the_side_by_side_workbooks_match_their_cells(third_party, product):
    import openpyxl

    path = third_party(f"lm80_means_{product}.xlsx")
    columns = list(openpyxl.load_workbook(path, data_only=True).active.iter_cols(values_only=True))
    pairs = [(hours, flux) for hours, flux in zip(columns[::2], columns[1::2], strict=False) if hours[1] is not None]
    for condition, (hours, flux) in zip(load_lm80(path).conditions, pairs, strict=True):
        assert (condition.case_c, condition.current_ma, condition.units, condition.failures) == hours[1:5]
        times = sorted({time for time in hours[6:] if time is not None})
        means = [
            np.mean([value for at, value in zip(hours[6:], flux[6:], strict=True) if at == time]) for time in times
        ]
        assert list(condition.hours) == times
        np.testing.assert_allclose(condition.flux[0], means, atol=1e-6)


def test_per_unit_data_with_no_zero_hour_reading(third_party):
    path = third_party("luminosity_per_unit.csv")
    conditions = load_lm80(path).conditions
    assert [(c.case_c, c.units, c.flux.shape) for c in conditions] == [(t, 25, (25, 30)) for t in (25, 65, 105)]
    for hours, case_c, unit, flux in np.loadtxt(path, delimiter=",", skiprows=1):
        (condition,) = (c for c in conditions if c.case_c == case_c)
        assert condition.flux[condition.unit_ids.index(f"{unit:g}"), list(condition.hours).index(hours)] == flux


def test_the_simulated_report_and_the_template():
    data = load_lm80(assets.EXAMPLE_DATA / "simulated_lm80_report.pdf")
    assert [c.label for c in data.conditions] == [f"{t} °C, {i} mA" for i in (350, 700) for t in (55, 85, 105)]
    assert {(c.flux.shape, c.duv.shape) for c in data.conditions} == {((20, 11), (20, 11))}
    assert sum("forward voltage" in line for line in data.skipped) == 6
    assert not data.warnings
    assert not load_lm80(assets.EXAMPLE_DATA / "lm80_template.csv").warnings


@pytest.mark.parametrize(
    "text",
    [
        "hours,flux / 0,500 / 1000,490 / 2000,475",
        "hours,flux / 1000,98% / 2000,95%",
        "0,1 / 1000,0.98 / 2000,0.95",
        "Time (kh),LM (%) / 0,100 / 1,98 / 2,95",
        "Zeit [h];Lichtstrom [lm] / 0;1.000,0 / 1.000;980,0 / 2.000;950,0",
        "Hours,0,1000,2000 / Vf (V),100,101,102 / Flux,100,98,95",
        "unit,flux_0h,flux_1000h,flux_2000h,vf_1000h,vf_2000h / 1,500,490,475,3,3 / 2,200,196,190,3,3",
        "ID,Initial flux (lm),1000 h,2000 h / A,500,490,475 / B,200,196,190",
        "Lumen depreciation (%) / No,0,1000,2000 / 1,0,2,5 / 2,0,2,5",
        "Sample,1,2 / Vf (V),3.0,3.1 / 0h,100,100 / 1000h,98,98 / 2000h,95,95",
        "hours,quantity,value / 0,flux,1 / 0,vf,3 / 1000,flux,.98 / 1000,vf,3 / 2000,flux,.95 / 2000,vf,3",
        "unit,hours,flux / 1,998,0.98 / 2,1002,0.98 / 1,1990,0.95 / 2,2010,0.95",
        "case_c,unit,hours,flux / 85.2,1,1000,98 / 84.9,1,2000,95 / 85.1,2,1000,98 / 84.8,2,2000,95",
        "| Unit | 0 h | 1k | 2,000 hrs | / |---|---|---|---| / | 1 | 100 | 98 | 95 |",
        "Planned hours,0,1000,2500 / Actual hours,0,1000,2000 / Case temp,85,85,85 / 1,100,98,95 / 2,100,98,95",
        "Sample,0,1e3,2.0E+03 / 1,100,98,95 / 2,100,98,95 / Anzahl,2,2,2",
        "Sample,Hours / ,2000,1000,0 / 1,95,98,100 / 2,95,98,100",
    ],
)
def test_more_ways_to_write_the_same_readings(text):
    (condition,) = read(text).conditions
    np.testing.assert_allclose(condition.mean(), [[0, 1000, 2000], [1, 0.98, 0.95]])


@pytest.mark.parametrize(
    "text",
    [
        "Hours,55°C 350mA,85°C 700mA / 0,1,1 / 1000,.99,.98",
        "Case temperature (°C),55,85 / Current (A),0.35,0.7 / Hours,Flux,Flux / 0,1,1 / 1000,.99,.98",
        "Condition,0,1000 / 55°C 350mA,1,.99 / 85°C 700mA,1,.98",
        "temp_k,current_a,hours,flux / 328.15,0.35,0,1 / ,,1000,.99 / 358.15,0.7,0,1 / ,,1000,.98",
        "55 °C 350 mA / No,0,1000 / 1,1,.99 / 85 °C 700 mA / 1,1,.98",
        "No,0,1000 / 1,1,.99 / Table 1: 55 °C 350 mA / No,0,1000 / 1,1,.98 / Table 2: 85 °C 700 mA",
        "Data set,Case temp,Current / 1,55 °C,350 mA / 2,85 °C,700 mA / Data set 1 / No,0,1000 / 1,1,.99 / Data set 2 / "
        "Flux measured at 25 °C / No,0,1000 / 1,1,.98",
        "55 °C 350 mA,,,,85 °C 700 mA / No,0h,1000h,,No,0h,1000h / 1,1,.99,,1,1,.98",
    ],
)
def test_more_ways_to_give_the_conditions(text):
    found = [(c.case_c, c.current_ma, c.flux[0, -1]) for c in read(text).conditions]
    assert found == [(55, 350, 0.99), (85, 700, 0.98)]


@pytest.mark.parametrize(
    ("heading", "case_c", "current_ma"),
    [
        ("Ts=105℃, IF=1,050mA", 105, 1050),
        ("TEST CONDITION 1: 55 °C 0.200 A", 55, 200),
        ("Ta = 80°C, Tc = 85 ± 2 °C, 1 A", 85, 1000),
        ("Case temperature 185 °F", 85, None),
        ("Photometric test ambient temperature: 25 ± 2 °C", None, None),
        ("Tested at 55 °C, 85 °C and 105 °C", None, None),
        ("Table 3A, page 1 of 9, board A8000089457031C, 3000K", None, None),
        ("3.1 Data Set 1, 55°C, 100mA .......... 5", None, None),
    ],
)
def test_the_condition_in_a_heading(heading, case_c, current_ma):
    facts = stated([[clean(heading)]])
    assert (facts.case_c, facts.current_ma) == (case_c, current_ma)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Forward voltage (%) / No,0,1000,2000 / 1,100,99,98 / 2,100,99,98", "No table of flux.*forward voltage"),
        ("unit,hours,CCT / 1,0,3000 / 1,1000,2990", "No table of flux.*color temperature"),
        ("No,0,1000,2000 / 1,3.01,3.02,3.03 / 2,3.01,3.02,3.04", "do not fall as flux does"),
        ("hours,flux / 0,1 / 1000,98 / 2000,0.95", "reads .* at .*one scale"),
        ("hours,flux / 0,100 / 1000,98 / 2000,0.95", "reads 0.95 at 2,000 h.*another scale"),
        ("hours,flux / 0,1 / 1000,-0.98 / 2000,0.95", "cannot be right"),
        ("hours,flux / 0,1 / -1000,0.98 / 2000,0.95", 'line 3: "-1000" is not a time'),
        ("No,0,1000,2000 / 1,100,9B,95 / 2,100,98,95", 'line 2: "9B" is not a number'),
        ("unit,hours,flux / 1,0,1 / 1,1000,0.98 / 1,1000,0.97", "line 4: unit 1 already has a different reading"),
        ("hours,flux / 0,1,000 / 1000,0,98 / 2000,0,95", "decimal comma"),
        ("No,0,1000,2000 / 1,100,0,98,5,97,5 / 2,100,0,98,5,97,5", "decimal comma"),
        ("case_c,hours,flux / 850,0,1 / 850,1000,0.98", "not a number from -60 to 250 °C"),
    ],
)
def test_what_is_not_flux_or_cannot_be_right_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_lumens_near_100_are_told_from_percentages_by_how_they_follow_the_start():
    starts = [96.0, 103.5, 99.2, 101.8, 97.4, 104.1]
    for later in (lambda start: 98, lambda start: 0.98 * start):
        text = "Flux / No,0h,1000h / " + " / ".join(
            f"{at},{start},{later(start)}" for at, start in enumerate(starts, 1)
        )
        np.testing.assert_allclose(read(text).conditions[0].flux[:, 1], 0.98)


def test_files_of_flux_and_of_color_join_by_condition():
    flux = "case_c,unit,hours,flux / 55,1,1000,99 / 55,1,2000,98 / 85,1,1000,97 / 85,1,2000,95"
    color = "Ts,unit,hours,u',v' / 85.4,1,0,.25,.52 / 85.4,1,3000,.247,.516"
    cool, hot = read(flux, color).conditions
    assert cool.duv is None
    np.testing.assert_allclose(hot.mean("duv"), [[0, 3000], [0, 0.005]])
    np.testing.assert_allclose(hot.mean(), [[0, 1000, 2000], [1, 0.97, 0.95]])
    assert read(color).conditions[0].flux is None


def test_u_and_v_under_each_time_and_shifts_in_thousandths():
    both = read("Unit,0h,,1000h / ,u',v',u',v' / 1,.25,.52,.247,.516").conditions[0]
    np.testing.assert_allclose([both.du[0, 1], both.dv[0, 1]], [-0.003, -0.004])
    assert read("hours,Δu′v′ (×10⁻³) / 0,0 / 1000,2").conditions[0].duv[0, 1] == 0.002


def test_the_distance_from_the_black_body_is_not_a_color_shift():
    assert read("hours,flux,Duv / 0,1,0.0021 / 1000,0.98,0.0023").conditions[0].duv is None


def test_units_that_go_out_or_drop_out_count_as_failed():
    data = read("No,0,1000,2000 / 1,100,99,98 / 2,100,99,0 / 3,100,failed,- / 4,100,,97")
    assert (data.conditions[0].units, data.conditions[0].failures) == (4, 2)
    assert data.conditions[0].mean()[1][-1] == pytest.approx(0.975)
    assert any("2 of 4 units (2, 3) stop" in warning for warning in data.warnings)


def test_a_column_of_readings_with_no_time_is_pointed_out():
    warnings = read("No,,2000,3000 / 1,99.5,99.1,98.7 / 2,99.4,99.0,98.8").warnings
    assert any("column 2 looks like readings" in warning for warning in warnings)


def test_a_summary_sheet_is_skipped():
    units = [["85 °C, 700 mA"], ["Unit", 0, 1000, 2000], [1, 100, 99, 98], [2, 100, 97, 96]]
    summary = [["Case temp", "Current (mA)", 1000, 2000], [85, 700, 98, 97]]
    data = read_lm80([("book.xlsx", writers.workbook({"Summary": summary, "Data": units}))])
    assert [c.unit_ids for c in data.conditions] == [("1", "2")]
    assert any("summary of other tables" in line for line in data.skipped)


def test_corrections_fill_in_override_and_leave_out():
    text = "case_c,hours,flux / 55,1000,99 / 55,2000,98 / 85,1000,97 / 85,2000,95"
    assert len(read(text).warnings) == 2
    fixes = {0: Fix(leave_out=True), 1: Fix(case_c=86.5, failures=1)}
    data = read(text, missing=Fix(current_ma=700, units=20), conditions=fixes)
    assert [(c.label, c.units, c.failures) for c in data.conditions] == [("86.5 °C, 700 mA", 20, 1)]
    assert not data.warnings
    assert read(text, scale="lumens").conditions[0].flux[0, -1] == 98 / 99
    with pytest.raises(InputError, match="21 failures is more than its 20 units"):
        read(text, missing=Fix(units=20, failures=21))
    with pytest.raises(InputError, match="Every condition is left out"):
        read(text, conditions=dict.fromkeys((0, 1), Fix(leave_out=True)))


def test_the_command_line_fills_in_what_a_file_lacks(tmp_path):
    (tmp_path / "means.csv").write_text("hours,flux\n0,1\n1000,0.98\n")
    lm80_input.add_arguments(parser := argparse.ArgumentParser())
    args = parser.parse_args([str(tmp_path / "means.csv"), "--units", "25", "--tested-c", "85", "--tested-ma", "700"])
    assert [(c.label, c.units) for c in lm80_input.load(args).conditions] == [("85 °C, 700 mA", 25)]
