"""Reading life data and power readings."""

import io
import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dst.errors import InputError
from dst.readers.life import read_life
from dst.readers.power import read_power
from dst.readers.ray_table import read_ray_table

TWO_FAILED_THREE_RUNNING = [(100, 100, 1), (1500, 1500, 1), (2000, math.inf, 3)]


def life(text):
    return read_life(text.encode(), "life.csv")


def rows(data):
    return sorted(zip(data.start_h, data.end_h, data.count, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "hours,failed,count\n100,1,1\n1500,1,1\n2000,0,3\n500,1,0",
        "hours,failed,count\n100,True,1\n1500,yes,1\n2000,FALSE,3",
        "Driver test 7\nTime (h);Status;Qty\n100;F;1\n1.500;Failed;1\n2.000;Suspended;3",
        "hours,censored,n\n100,0,1\n1500,0,1\n2000,1,3",
        "hours,failures,suspensions\n100,1,0\n1500,1,\n2000,0,3",
        "time (kh)\tevent\tcount\n0.1\t1\t1\n1.5\t1\t1\n2\t0\t3",
        "start_h,end_h,count\n100,100,1\n1500,1500,1\n2000,,3",
        "Hours on test,Fail flag,No. of drivers\n100,1,1\n1500,1,1\n2000,0,3",
        "Time (1000 h),State,Qty\n0.1,Returned,1\n1.5,Returned,1\n2,In service,3",
        "Failed at (h),Total test time (h),Qty\n100,2000,1\n1500,2000,1\n,2000,3",
        "Hours,TTF (h),Status,Qty\n2000,100,F,1\n2000,1500,F,1\n2000,,S,3",
        "start_h,end_h,count\n100,100,1\n1500,1500,1\n2000,inf,3",
    ],
)
def test_layouts(text):
    assert rows(life(text)) == TWO_FAILED_THREE_RUNNING


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Days,Hours per day,failed\n300,12,1", [(3600, 3600, 1)]),
        ("Hours,Failed,Stück\n100,1,1\n200,1,1\n500,0,40", [(100, 100, 1), (200, 200, 1), (500, math.inf, 40)]),
        ("Hours,Failed,Installed\n100,0,400\n200,1,300", [(0, 200, 1), (100, math.inf, 400), (200, math.inf, 299)]),
    ],
)
def test_a_schedule_and_counts_under_other_names_are_used(text, expected):
    assert rows(life(text)) == expected


def test_intervals_may_start_at_zero_and_every_unit_may_be_running():
    assert rows(life("start_h,end_h\n0,500\n500,1000")) == [(0, 500, 1), (500, 1000, 1)]
    assert life("start_h,end_h\n5000,\n6000,").failures == 0


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("temp_c,rh_pct", "85,85"),
        ("temp_k,rh_fraction", "358.15,0.85"),
        ("temperature,humidity", "358.15,85%"),
        ("Temperature (°F),RH (%)", "185,0.85"),
        ("kelvin,rh", "358.15,85"),
        ("temperature,rh", "85 °C,85"),
    ],
)
def test_stress_units(header, cells):
    data = life(f"hours,{header}\n100,{cells}\n200,{cells}")
    assert (data.temperature_c[0], data.humidity_pct[0]) == approx((85, 85))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hours,failed\n100,1\n-5,0", r'line 3, column "hours": "-5" is negative'),
        ("start_h,end_h\n-1,5", "line 2.*negative"),
        ("start_h,end_h\n500,100", "before the start"),
        ("hours,failed\n0,1\n5,1", "failure at 0 h"),
        ("hours,failed\n100,maybe", '"maybe" under "failed" means failed or running'),
        ("hours,failed\n100,3", "count"),
        ("hours,count\n100,1.5", "whole number"),
        ("hours,rikki\n100,1\n200,0", "seems to say which units failed"),
        ("age (years),failed\n3,1", "operating hours"),
        ("hours,temp\n100,85\n200,358", "kelvin among"),
        ("hours,temp_k\n100,85", "header's unit"),
        ("hours,rh\n100,85\n200,0.85", "percent in every row"),
        ("failed,count\n1,1", "hours"),
        ("Time (yrs),failed\n3,1", "operating hours"),
        ("Time (shifts),failed\n3,1", "no known unit"),
        ("Hours/day,failed\n12,1", "daily schedule"),
        ("Unit,Failure time\nA,100\nB,", "how long it ran"),
        ("Interval (h),count\n0-500,2", "is an interval"),
        ("Hours,Lifetime\n1200,50000", "later than"),
        ("Time in oven,Time powered,failed\n5,4,1", "could both be"),
        ("Start,End,Status\n0,1200,F\n0,2100,F\n0,5000,S", "switched on"),
        ("Hours,Status\n1200,0\n2100,0\n5000,1\n5000,1\n5000,1", "other way around"),
        ("Hours,Failures,Survivors\n500,1,39\n1000,2,37", "units left at each time"),
        ("Hours,Failures,Survivors\n500,1,39\n1000,3,37", "units left at each time"),
        ("Hours,Units,Failures\n500,30,0\n1000,30,0", "same units again"),
        ("Hours,Units,Failures\n500,30,0\n1000,30,1", "same units again"),
        ("Unit,Hours,Status\nA,500,OK\nB,500,OK\nA,1000,OK\nB,1000,Fail", "each unit at several times"),
        ("Units,Hours,Failed\n30,6000,1", "or one"),
        ("Hours,Failed,Kos\n100,1,1\n200,1,1\n500,0,40", "seems to count"),
        ("Hours,Failed,At risk\n100,0,400\n200,1,300", "same units again"),
        ("N,Hours,Failed\n1,10,1\n2,20,1\n3,30,1\n4,50,0\n5,50,0", "number the units"),
        ("Hours,Temp\n100,85\n200,\n300,85", "is empty"),
    ],
)
def test_refusals_name_the_place_and_the_cure(text, message):
    with pytest.raises(InputError, match=message):
        life(text)


@pytest.mark.parametrize(
    "text", ["unit,hours,power_w\nA,0,10\nA,500,11\nB,500,52\nB,0,50", "Time (h);A;B\n0;10,0;50,0\n500;11,0;52,0"]
)
def test_each_units_power_is_relative_to_its_own_start(text):
    readings = read_power(text.encode(), "power.csv")
    assert (list(readings.hours), list(readings.relative), readings.units) == ([0, 500], approx([1, 1.07]), 2)


@pytest.mark.parametrize(
    "text",
    [
        "Hours,#1,#2,Average,Std dev\n0,10,50,30,28\n500,11,52,31.5,29",
        "Hours,Driver A (W),Driver B (W),Ambient (°C)\n0,10,50,25\n500,11,52,25",
        "Reading,Hours,Power A,Power B\n1,0,10,50\n2,500,11,52",
        "Unit,Initial,250 h,500 h\nA,10,,11\nB,50,,52\nMean,30,,31.5",
        "Tag,Hours on test,Real power (W),Vin\na,0,10,120\nb,0,50,120\na,500,11,120\nb,500,52,120",
    ],
)
def test_only_the_units_input_power_is_read(text):
    readings = read_power(text.encode(), "power.csv")
    assert (list(readings.hours), list(readings.relative), readings.units) == ([0, 500], approx([1, 1.07]), 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hours,Efficiency (%)\n0,90\n500,88", "no readings of input power"),
        ("Hours,Change (%)\n0,0\n500,2", "a change"),
    ],
)
def test_another_quantity_is_not_power(text, message):
    with pytest.raises(InputError, match=message):
        read_power(text.encode(), "power.csv")


def test_a_dead_unit_is_not_drift():
    with pytest.raises(InputError, match="line 3"):
        read_power(b"hours,power\n0,30\n500,0.4", "power.csv")


HEADERS = st.sampled_from(["hours", "failed", "censored", "start_h", "end_h", "count", "temp", "rh", "power", "unit"])
CELLS = st.sampled_from(["", "0", "1", "2", "85", "0.5", "-1", "1e99", "1e-300", "inf", "F", "x", "5 days"])


@given(st.lists(HEADERS, min_size=1, max_size=4, unique=True), st.lists(st.lists(CELLS, max_size=4), max_size=4))
def test_any_table_gives_data_or_a_message(header, table):
    data = "\n".join(",".join(row) for row in [header, *table]).encode()
    with suppress(InputError):
        assert read_life(data, "t.csv").last_h.min() > 0
    with suppress(InputError):
        assert read_power(data, "t.csv").relative.min() >= 0.5


def workbook(sheets):
    from openpyxl import Workbook

    book, saved = Workbook(), io.BytesIO()
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.split("\n"):
            sheet.append(line.split(","))
    book.save(saved)
    return read_life(saved.getvalue(), "life.xlsx")


def stresses(data):
    return list(zip(data.start_h, data.temperature_c, data.humidity_pct, strict=True))


TWO_STRESSES = [(100, 85, 85), (200, 85, 85), (50, 105, 60)]


@pytest.mark.parametrize(
    "text",
    [
        "Condition,Hours\n85C/85%RH,100\n85C/85%RH,200\n105C/60%RH,50",
        "Test,Hours\n85/85,100\n,200\n105/60,50",
        "Tcase [°F],Rel. humidity [%],Hours\n185,85,100\n185,85,200\n221,60,50",
        "Oven (°C),%RH,Hours\n85,85,100\n,,200\n105,60,50",
        "Test at 85 °C and 85 % RH\nHours,Failed\n100,1\n200,1\nTest at 105 °C and 60 % RH\nHours,Failed\n50,1",
        "# 85/85\nHours,Failed\n100,1\n200,1\n# 105 °C 60 % RH\n50,1",
    ],
)
def test_a_stress_is_found_wherever_it_is_written(text):
    assert stresses(life(text)) == TWO_STRESSES


def test_sheets_are_joined_only_when_each_has_its_own_stress():
    first, second = "Hours,Failed\n100,1\n200,0", "Hours,Failed\n50,1"
    data = workbook({"Log": "Time,Temp,RH\n1,85,85", "85C 85RH": first, "105C 60RH": second})
    assert stresses(data) == TWO_STRESSES
    assert 'Sheet "Log" was not used.' in data.notes
    with pytest.raises(InputError, match="both hold life data"):
        workbook({"Lot 1": first, "Lot 2": second})
    with pytest.raises(InputError, match="part of the test"):
        workbook({"Failures": "Failure time\n100", "Suspensions": "Hours\n900"})


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Driver 85/85 test\nChamber: 85 °C", 85),
        ("Tested at 85 °C, measured at 25 °C", 85),
        ("Rated Tc 90 °C", None),
        ("Returns of lot 45C", None),
    ],
)
def test_a_title_gives_only_the_stress_of_the_test(title, expected):
    assert next(iter(life(f"{title}\nHours,Failed\n100,1").levels())).temperature_c == expected


@pytest.mark.parametrize("text", ["Units,Hours,Failures\n30,6000,1", "Units,Hours,Failed,Survived\n30,6000,1,29"])
def test_one_failure_in_thirty_is_not_thirty_failures(text):
    assert rows(life(text)) == [(0, 6000, 1), (6000, math.inf, 29)]


def test_failures_found_at_an_inspection_came_since_the_one_before():
    data = life("Inspection (h),Failures,Removed\n500,1,0\n1000,2,17")
    assert rows(data) == [(0, 500, 1), (500, 1000, 2), (1000, math.inf, 17)]


def test_products_fitted_as_one_are_pointed_out():
    assert 'differ in "Vendor"' in life("Hours,Vendor\n1,A\n2,A\n3,B\n4,B").warnings[0]


def test_a_ray_table_takes_the_luminaires_flux():
    text = b"Lens %T,Wall %R,LED lumens,Luminaire lumens\n90,96,1000,800\n45,96,1000,200"
    runs = read_ray_table([("runs.csv", text)])
    assert (list(runs.lens), list(runs.output)) == ([1, 0.5], [800, 200])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"Lens absorption (%),Reflector,LOR\n8,96,0.8\n12,96,0.7", "what is lost"),
        (b"Lens,Depth,LOR\n100,2,90\n90,2,80\n100,3,85", "something else changed"),
    ],
)
def test_ray_tables_that_would_give_wrong_exponents(text, message):
    with pytest.raises(InputError, match=message):
        read_ray_table([("runs.csv", text)])
