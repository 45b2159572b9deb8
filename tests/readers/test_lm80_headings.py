"""Settings, times and products that only the text around an LM-80 table gives. All readings are simulated."""

import math

import pytest

from dst.readers.lm80 import Corrections, Fix, read_lm80
from dst.readers.table import Choices, Refusal
from tests.readers import writers

HOURS = range(0, 7000, 1000)
HEADER = "Sample;" + ";".join(f"{hours} h" for hours in HOURS)
TEST = "Ts = 85 °C, If = 350 mA"


def units(alpha=7e-6, first=1):
    return [
        f"{unit};" + ";".join(f"{100 * math.exp(-alpha * (1 + unit % 3 / 50) * hours):.2f}" for hours in HOURS)
        for unit in range(first, first + 10)
    ]


def read(*lines, encoding="utf-8", **corrections):
    return read_lm80([("report.csv", "\n".join(lines).encode(encoding))], Corrections(**corrections))


def summary(data):
    return [(each.case_c, each.current_ma, each.units, each.hours[-1]) for each in data.conditions], data.warnings


CLEAN = [(85, 350, 10, 6000)], ()


@pytest.mark.parametrize(
    "heading",
    [
        f"{TEST}\nMessbedingungen: 25 °C, 65 mA",
        f"{TEST}\n測定条件 Ta=25℃ IF=65mA",
        f"{TEST}\nCorriente nominal: 150 mA",
        f"{TEST}\nApplication drive current, mA;300",
        f"{TEST}\nDesign point: 70 °C, 300 mA",
        f"{TEST}\nFixture temperature: 81 °C",
        "Umgebungs-/Gehäusetemperatur: 80/85 °C\nStrom: 350 mA",
        "Ambient / case temperature (°C);80 / 85\nCurrent (mA);350",
        "If: 350 mA\nTs (Ta): 85 °C (80 °C)",
        "If: 350 mA\nTa (Ts): 80 °C (85 °C)",
        "If: 350 mA\nTs (Ta);85 (80)",
        "If: 350 mA\nAmbient (case) temperature: 80 (85) °C",
        "If: 350 mA\nNominal (actual) case temperature: 85 °C (84.1 °C)",
        "If: 350 mA\nTa, Ts = 80 °C, 85 °C",
        "Ts/If: 85/350 mA",
        "If: 350 mA, Ts: 85 °C (358 K)",
        "If: 350 mA, Ts: 85 °C (84.2 °C measured)",
        "White, If: 350 mA, 10 units, Ts: 85 °C",
    ],
)
def test_the_settings_of_the_aging_are_told_from_others(heading):
    assert summary(read(heading, HEADER, *units())) == CLEAN


def test_lines_that_disagree_are_asked_about_and_the_answer_counts():
    lines = (TEST, "Fixture current: 300 mA", HEADER, *units())
    (warning,) = read(*lines).warnings
    assert TEST in warning
    assert "--tested-ma" in warning
    assert summary(read(*lines, missing=Fix(current_ma=350))) == CLEAN


@pytest.mark.parametrize("last", ["6000 h (Note 2)", "6000小时(注1)", "6000 h a)", "6000時間*1"])
def test_a_footnote_does_not_lose_the_last_time(last):
    assert summary(read(TEST, HEADER.replace("6000 h", last), *units())) == CLEAN


@pytest.mark.parametrize("time", ["Tiempo (miles de horas)", "Ore (migliaia)", "Zeit in 1000 Std.", "Hours (000s)"])
def test_thousands_of_hours(time):
    data = read(TEST, f"{time};Flux (%)", *(f"{step};{100 - step}" for step in range(7)))
    assert data.conditions[0].hours.tolist() == list(HOURS)


@pytest.mark.parametrize(
    "header", ["Probe / Tage;0;42;84;126;168;210;252", "Sample;" + ";".join(f"Week {6 * step}" for step in range(7))]
)
def test_days_or_weeks_along_the_header(header):
    assert read(TEST, header, *units()).conditions[0].hours[-1] == 6048


def test_a_column_at_room_temperature_is_no_rival_of_the_case():
    rows = (f"{hours};24;85;{100 - hours / 1000}" for hours in HOURS)
    data = read("Наработка, ч;Температура 2;Температура корпуса;Световой поток, %", *rows, encoding="cp1251")
    assert data.conditions[0].case_c == 85
    assert not data.layouts[0].questions


def test_sections_that_age_differently_keep_their_names():
    data = read(TEST, HEADER, "Acme 757", *units(), "Brite 301", *units(2e-5, 11))
    assert [(each.name, each.units) for each in data.conditions] == [("Acme 757", 10), ("Brite 301", 10)]
    assert summary(read(TEST, HEADER, "Left", *units(), "Right", *units(first=11))) == ([(85, 350, 20, 6000)], ())


def test_two_products_that_nothing_names_are_pointed_out():
    (warning,) = read(TEST, HEADER, *units(), *units(2e-5, 11)).warnings
    assert "units 1 to 10 end at 95.8 % and units 11 to 20 at 88.5 %" in warning


def test_naming_one_column_as_a_product_keeps_the_other():
    rows = (f"{hours};{100 - hours / 1000};{100 - hours / 400}" for hours in HOURS)
    data = read(TEST, "Hours;Acme (%);Brite (%)", *rows, choices=Choices(roles={"Acme (%)": "product_flux"}))
    assert data.groups == ("Acme (%)", "Brite (%)")


@pytest.mark.parametrize("name", ["N.", "N"])
def test_numbers_under_n_name_the_units(name):
    assert summary(read(TEST, HEADER.replace("Sample", name), *units()))[0] == CLEAN[0]


def test_a_scaled_color_shift_is_read_or_asked_about():
    rows = [f"{hours};{100 - hours / 1000};{hours / 3000}" for hours in HOURS]
    assert read(TEST, "Hours;Flux (%);Δu'v' (in 1/1000)", *rows).conditions[0].duv[0, -1] == pytest.approx(0.002)
    lines = (TEST, "Hours;Flux (%);Δu'v' (points)", *rows)
    assert "too large for a color shift" in read(*lines).warnings[0]
    choices = Choices(roles={"#3": "duv"}, units={"#3": "0.001"})
    assert read(*lines, choices=choices).conditions[0].duv[0, -1] == pytest.approx(0.002)


@pytest.mark.parametrize(
    "line",
    ["Case temperature (°C);n/a", "Ambient temperature (°C);80", "CCT (K);3000", "Lumen maintenance (%)\nVf (V);3.1"],
)
def test_a_key_and_its_value_are_no_part_of_the_header_below(line):
    (condition,) = read(line, HEADER, *units(first=31)).conditions
    assert (condition.case_c, condition.units, condition.unit_ids[0]) == (None, 10, "31")


def test_two_temperatures_in_one_column():
    rows = (f"80 (85);{hours};{100 - hours / 1000}" for hours in HOURS)
    assert read("Ta (Ts);Hours;Flux (%)", *rows).conditions[0].case_c == 85


def test_microamperes():
    assert read("Ts = 85 °C, If = 500 µA", HEADER, *units()).conditions[0].current_ma == 0.5


@pytest.mark.parametrize(
    "lines",
    [
        ["hours,flux", "0.000,1.000", "500.000,0.990", "1000.000,0.980", "2000.000,0.970"],
        ["unit,0.000,500.000,1000.000,2000.000", "1,1,0.99,0.98,0.97", "2,1,0.98,0.97,0.96"],
        ["Stunden;Lichtstrom", "0,000;100", "500,000;99", "1000,000;98", "2000,000;97"],
        ["Stunden;Lichtstrom", "0;100", "500;99", "1.000;98", "2.000;97"],
        ["Hour(s);Flux", "0;100", "500;99", "1000;98", "2000;97"],
    ],
)
def test_hours_that_look_like_something_else(lines):
    assert read(*lines).conditions[0].hours.tolist() == [0, 500, 1000, 2000]


def test_cycles_are_not_hours():
    lines = ("Time (cycles);Flux (%)", *(f"{hours};{100 - hours / 1000}" for hours in HOURS))
    with pytest.raises(Refusal, match="is in cycles"):
        read(*lines)
    assert read(*lines, choices=Choices(units={"Time (cycles)": "h"})).conditions[0].hours[-1] == 6000


def test_a_small_loss_may_be_a_fraction_or_a_percentage():
    rows = [[hours, hours / 120_000] for hours in HOURS]
    book = [("loss.xlsx", writers.workbook({"Data": [["Hours", "Lumen depreciation (%)"], *rows]}))]
    with pytest.raises(Refusal, match=r"could mean 0\.05 % or 5 %"):  # a workbook stores 5 % as 0.05
        read_lm80(book)
    assert read_lm80(book, Corrections(scale="loss_fraction")).conditions[0].flux[0, -1] == pytest.approx(0.95)
    lines = [f"{hours};{-loss:.4f}" for hours, loss in rows]
    for header, scale, last in (("(%)", None, 0.9995), ("", "change", 0.9995), ("", "change_fraction", 0.95)):
        data = read(f"Hours;Flux change {header}", *lines, scale=scale)
        assert data.conditions[0].flux[0, -1] == pytest.approx(last)


@pytest.mark.parametrize("word", ["ausgefallen", "défectueux", "失效", "Open circuit", "removed"])
def test_a_word_in_place_of_a_reading_is_a_unit_that_dropped_out(word):
    (condition,) = read(TEST, HEADER, *units(), f"11;100;99;98;{word}").conditions
    assert (condition.units, condition.failures) == (11, 1)
