"""Field returns as companies keep them. The expected fits were made apart from this code.

The files in fixtures/life are simulated, except nevada.csv, which has the figures of ReliaSoft's warranty example.
"""

import io
import json
import math
from datetime import date, datetime, timedelta
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from dst import assets
from dst.cli.main import main
from dst.errors import InputError
from dst.fitting.life import fit_life
from dst.readers.life import load_life, read_life
from dst.readers.table import Choices, Refusal
from dst.report.life import headline

CASES = Path(__file__).parents[1] / "fixtures" / "life"
INF = math.inf
IN_SERVICE = ("--as-of", "2025-06-30", "--hours-per-day", "24")
SAME_400 = (400, 51, 1.328, 22_604)


def command(capsys, name, *flags):
    assert main(["life", str(CASES / name), *flags, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def life(text, **answers):
    return read_life(text.encode(), "returns.csv", **answers)


def rows(data):
    return sorted(zip(data.start_h, data.end_h, data.count, strict=True))


@pytest.mark.parametrize(
    ("name", "flags", "expected", "asks"),
    [
        ("count_named_number.csv", (), (1005, 5, 1.152, 83_753), False),
        ("lots.csv", (), (3900, 83, 1.533, 48_005), False),
        ("dates_and_hours.csv", (), SAME_400, False),
        ("removed.csv", (), SAME_400, True),
        ("removed.csv", ("--means", "Removed=failed"), SAME_400, False),
        ("unit_column.csv", (), SAME_400, True),
        ("unit_column.csv", IN_SERVICE[2:], SAME_400, False),
        ("dates_only.csv", IN_SERVICE, SAME_400, False),
        ("excel_date_numbers.csv", IN_SERVICE, SAME_400, False),
        ("status_1_2.csv", ("--means", "2=failed"), SAME_400, False),
    ],
)
def test_cases(capsys, name, flags, expected, asks):
    found = command(capsys, name, *flags)
    assert (found["units"], found["failures"]) == expected[:2]
    assert (found["shape"], found["B10_h"]) == (approx(expected[2], abs=5e-4), approx(expected[3], abs=1))
    assert any("--" in warning for warning in found["warnings"]) == asks


def test_early_failures_get_their_own_shape_and_an_unused_shape_is_said(capsys):
    found = command(capsys, "infant.csv", "--assumed-shape", "2")
    assert (found["shape"], found["lower_bound"], found["early_failures"]) == (approx(0.171, abs=5e-4), False, True)
    assert "--assumed-shape was not used" in found["warnings"][0]


def test_a_nevada_chart_against_reliasoft(capsys):
    found = command(capsys, "nevada.csv")
    assert (found["shape"], found["scale_h"] / 730) == approx((2.493, 6.695), abs=5e-4)
    assert [group["name"] for group in found["groups"]] == ["Jun", "Jul", "Aug"]
    assert command(capsys, "nevada.csv", "--hours-per-day", "12")["scale_h"] == approx(found["scale_h"] / 2)


def test_durations_in_a_workbook():
    assert load_life(CASES / "elapsed.xlsx").last_h == approx([500, 900, 1300, 1800, 2000, 2000])


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("dates_only.csv", "--as-of.*--hours-per-day"),
        ("excel_date_numbers.csv", "--as-of.*--hours-per-day"),
        ("status_1_2.csv", '"1" and "2" under "Status".*--means'),
    ],
)
def test_what_no_file_can_say_is_asked_for(name, message):
    with pytest.raises(Refusal, match=message):
        load_life(CASES / name)


@pytest.mark.parametrize(
    "text",
    [
        "Serial,Installed,Returned\nA,2023-01-20,2023-03-01\nB,2023-02-13,",
        "Seriennummer;Inbetriebnahme;Ausfalldatum\nA;20.01.2023;01.03.2023\nB;13.02.2023;",
        "N° de série;Date de mise en service;Date de retour\nA;20/01/2023;01/03/2023\nB;13/02/2023;-",
        "Serie,Fecha de instalación,Fecha de fallo\nA,20 ene 2023,1 mar 2023\nB,13 feb 2023,",
        "序列号,安装日期,故障日期\nA,2023年1月20日,2023年3月1日\nB,2023年2月13日,",
        "Unit,Date shipped,RMA date,Failure mode\nA,1/20/2023,3/1/2023,Surge\nB,2/13/2023,,",
        "Install date,End date,Status\n2023-01-20,2023-03-01,Failed\n2023-02-13,2023-06-30,Running",
        "Ship date,Return date\n20230120,20230301\n20230213,0",
        "Ship date,Return date\n2023-01-20,2023-03-01\n2023-02-13,not returned",
        "Ship date,Return date\n2023-01-20,2023-03-01\n2023-02-13,9999-12-31",
        "Start date,Failure date,Qty\n44946,44986,1\n44970,,1",
    ],
)
def test_dates_under_other_headers(text):
    data = life(text, as_of="2023-06-30", hours_per_day=10)
    assert (rows(data), data.warnings) == ([(400, 400, 1), (1370, INF, 1)], ())


def test_day_and_month_are_never_swapped_in_silence():
    text = "Install date,Return date\n01/02/2023,03/04/2023\n05/06/2023,"
    with pytest.raises(Refusal, match="day or the month first"):
        life(text, as_of="2024-01-01", hours_per_day=1)
    for order, days in (("day first", 61), ("month first", 61)):
        data = life(text, choices=Choices(units={"Install date": order}), as_of="2024-01-01", hours_per_day=1)
        assert rows(data) == [(days, days, 1), (210 if order == "day first" else 240, INF, 1)]
    with pytest.raises(InputError, match="day or the month first"):
        life(text, as_of="03/04/2024", hours_per_day=1)


def test_an_earlier_as_of_date_gives_the_returns_as_they_stood_then():
    text = "Install date,Return date\n2023-01-01,2023-01-01\n2023-01-01,2023-09-01\n2023-08-01,"
    data = life(text, as_of=date(2023, 1, 31), hours_per_day=10)
    assert rows(data) == [(0, 10, 1), (300, INF, 1)]
    assert "after the as-of date" in data.warnings[0]


def test_a_return_before_its_installation_names_the_line():
    with pytest.raises(InputError, match=r'line 3.*is before .* "Install date"'):
        life("Install date,Return date\n2023-01-01,\n2023-05-01,2023-02-01", as_of="2024-01-01", hours_per_day=12)


def test_the_as_of_date_and_the_schedule_may_stand_in_the_file():
    data = load_life(assets.EXAMPLE_DATA / "simulated_returns_by_date.csv")
    assert (data.units, set(data.groups())) == (400, {"Maker A", "Maker B"})
    assert data.last_h.max() <= 2200 * 12


def test_answers_that_the_file_makes_needless_are_said():
    warnings = life("hours,failed\n100,1\n200,0", as_of="2024-01-01", hours_per_day=12).warnings
    assert ["--as-of" in warnings[0], "--hours-per-day" in warnings[1]] == [True, True]


TWO_LOTS = [(0, 1000, 3), (0, 2000, 9), (1000, INF, 497), (2000, INF, 391)]


@pytest.mark.parametrize(
    "text",
    [
        "Batch,Units shipped,Operating hours,Number returned\nA,500,1000,3\nB,400,2000,9\nTotal,900,,12",
        "Charge;Stückzahl;Betriebsstunden;Ausfälle\nA;500;1.000;3\nB;400;2.000;9",
        "Lot;Quantité livrée;Heures;Retours\nA;500;1000;3\nB;400;2000;9",
        "Lote,Cantidad,Horas,Devoluciones\nA,500,1000,3\nB,400,2000,9",
        "批次,数量,运行时间(小时),故障数\nA,500,1000,3\nB,400,2000,9",
        "Lot,Quantity,Hours,Survivors\nA,500,1000,497\nB,400,2000,391",
        "Shipped,Days in service,RMAs\n500,100,3\n400,200,9",
        "Ship date,Qty,Returns,Return rate\n2023-09-23,500,3,0.6%\n2023-06-15,400,9,2.3%",
    ],
)
def test_lots_under_other_headers(text):
    data = life(text, as_of="2024-01-01", hours_per_day=10)
    assert (rows(data), data.layouts[0].questions) == (TWO_LOTS, ())


@pytest.mark.parametrize(
    ("header", "failed", "running"),
    [
        ("Betriebsstunden;Zustand;Anzahl", "ausgefallen", "in Betrieb"),
        ("Laufzeit [Std.];Ausfall;Stück", "ja", "nein"),
        ("Heures;État;Nombre", "en panne", "en service"),
        ("Horas;Estado;Unidades", "Fallado", "Funcionando"),
        ("Ore;Stato;Quantità", "Guasto", "Funzionante"),
        ("Horas;Falha;Quantidade", "S", "N"),
        ("时间(h);状态;数量", "失效", "未失效"),
        ("稼働時間;状態;台数", "故障", "正常"),
        ("Наработка, ч;Статус;Количество", "отказ", "работает"),
        ("Burning hours;Xyz;No", "Not working", "No fault found"),
        ("Hours;Status;Units in field", "Failed (no light)", "still running"),
        ("Hours;Failed;Group size", "1", "0"),
        ("Hours;Failed;N", "x", ""),
        ("Hours;Still OK?;Frequency", "F", "T"),
    ],
)
def test_a_status_in_other_words(header, failed, running):
    data = life(f"{header}\n100;{failed};1\n200;{failed};1\n500;{running};40")
    assert (rows(data), data.warnings) == ([(100, 100, 1), (200, 200, 1), (500, INF, 40)], ())


@pytest.mark.parametrize(
    "text",
    [
        "Hours,Status\n100,Stopped working\n200,Running",
        "Hours,Status\n100,Returned - no fault found\n200,Failed",
        "Hours,No failure\n100,0\n200,1",
        "Hours,Comment\n100,capacitor dried out\n200,\n300,",
        "Lot,Quantity,Hours,Xyz\nA,1000,26000,41\nB,1400,17500,30",
        "Lot,Quantity,Hours,Failure rate %\nA,1000,26000,4.1\nB,1400,17500,2",
    ],
)
def test_a_status_that_could_go_either_way_is_refused(text):
    with pytest.raises(Refusal, match=r"--means|--column"):
        life(text)


def test_an_age_with_no_unit_is_asked_about():
    assert "--column-unit" in life("Age,Failed\n300,1\n900,0").warnings[0]
    data = life("Age,Failed\n300,1\n900,0", choices=Choices(units={"Age": "days"}), hours_per_day=10)
    assert (list(data.last_h), data.warnings) == ([3000, 9000], ())


def test_removed_beside_a_word_for_failure_is_a_suspension_and_is_asked_about():
    data = life("Hours,Status\n100,Failed\n200,Removed\n500,Running")
    assert (data.failures, '"Removed"' in data.warnings[0]) == (1, True)


@pytest.mark.parametrize(
    "cell", ["500:00", "500:00:00", "20 days 20:00:00", '"20 days, 20:00:00"', "500 Std", "0.5 kh"]
)
def test_durations_as_text(cell):
    assert life(f"Elapsed,failed\n{cell},1").end_h == approx([500])


def test_calendar_ages_take_the_hours_a_day():
    assert life("Age (months),failed\n12,1", hours_per_day=12).end_h == approx([4380])
    assert life("Alter,Einheit,Ausfall\n2,Jahre,1\n10,Tage,1\n7,h,1", hours_per_day=12).end_h == approx([8760, 120, 7])
    assert life("Days,Hours per year,failed\n365,4000,1").end_h == approx([4000])
    assert life("Days,Temp (°C),failed\n10,85,1").warnings == ()  # a stress test runs around the clock


NEVADA = [(730, 730, 2), (730, 730, 3), (730, INF, 150), (1460, 1460, 1), (1460, 1460, 4), (1460, INF, 134), (2190, 2190, 5), (2190, INF, 91)]  # fmt: skip


@pytest.mark.parametrize(
    "text",
    [
        "Month,Shipped,Dec,Jan,Feb\nNov,100,3,1,5\nDec,140,,2,4\nJan,150,,,0",
        "Warranty returns\nMonth,Sold,2023-12,2024-01,2024-02,Total\n2023-11,100,3,1,5,9\n2023-12,140,,2,4,6\n2024-01,150,,,,0\nTotal,390,3,3,9,15",
        "Monat;Geliefert;Dez 23;Jan 24;Feb 24\nNov 23;100;3;1;5\nDez 23;140;-;2;4\nJan 24;150;-;-;0",
        "Qty,Built,01/12/2023,01/01/2024,01/02/2024\n100,01/11/2023,3,1,5\n140,01/12/2023,0,2,4\n150,01/01/2024,0,0,0",
        "月份,出货数量,2023年12月,2024年1月,2024年2月\n2023年11月,100,3,1,5\n2023年12月,140,,2,4\n2024年1月,150,,,0",
        "Month,Shipped,Month 1,Month 2,Month 3\n2023-11,100,3,1,5\n2023-12,140,2,4,\n2024-01,150,,,",
        "Month,Shipped,7,8,9\n6,100,3,1,5\n7,140,,2,4\n8,150,,,0",
        "Feb,Jan,Dec,Shipped,Month\n0,,,150,Jan\n4,2,,140,Dec\n5,1,3,100,Nov",
        "Cumulative returns\nMonth,Shipped,Dec,Jan,Feb\nNov,100,3,4,9\nDec,140,,2,6\nJan,150,,,0",
        "Month,Nov,Dec,Jan\nShipped,100,140,150\nDec,3,,\nJan,1,2,\nFeb,5,4,0",
        "Warranty returns\nShip month,2023-11,2023-12,2024-01,Total\n2023-12,3,,,3\n2024-01,1,2,,3\n2024-02,5,4,,9\nUnits sold,100,140,150,390",
        "Monat;Nov 23;Dez 23;Jan 24\nGeliefert;100;140;150\nDez 23;3;-;-\nJan 24;1;2;-\nFeb 24;5;4;0\nSumme;9;6;0",
        ",2023-11,2023-12,2024-01\nQty,100,140,150\nMonth 1,3,2,\nMonth 2,1,4,\nMonth 3,5,,",
        "Qty,100,140,150\nShip month,Nov,Dec,Jan\nDec,3,,\nJan,1,2,\nFeb,5,4,0",
    ],
)
def test_nevada_charts_in_other_forms(text):
    data = life(text, hours_per_day=24)
    assert (rows(data), data.warnings) == (NEVADA, ())


def test_a_nevada_chart_in_a_workbook_with_dates():
    from openpyxl import Workbook

    book, saved = Workbook(), io.BytesIO()
    months = [datetime(2023, 11, 1), datetime(2023, 12, 1), datetime(2024, 1, 1), datetime(2024, 2, 1)]
    book.active.append(["Ship month", "Quantity", *months[1:]])
    for month, numbers in zip(months, ([100, 3, 1, 5], [140, None, 2, 4], [150]), strict=False):
        book.active.append([month, *numbers])
    book.save(saved)
    assert rows(read_life(saved.getvalue(), "chart.xlsx")) == NEVADA


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Month,Shipped,Jul,Aug\nJun,100,3,3\nAug,140,2,4", "from before the row's units were shipped"),
        ("Month,Shipped,Jul,Aug\nJun,5,3,3", "fewer than the row's returns"),
        ("Month,Shipped,Aug,Jul,Sep\nJun,100,3,3,5", "no year, and are not in order"),
        ("Month,Shipped,Jul,Aug\nMay,9,,\nJun,9,1,1\nJux,9,,1", "line 4.*is not a month"),
        ("Month,Jul,Aug\nJun,3,3\nJul,,2", "no column of the units shipped"),
    ],
)
def test_impossible_nevada_charts(text, message):
    with pytest.raises(InputError, match=message):
        life(text)


def test_any_table_is_rescued_by_setting_roles():
    text = "Aaa,Bbb,Ccc\n10,kaputt?,1\n20,hmm,9"
    with pytest.raises(Refusal) as refused:
        life(text)
    assert [column.name for column in refused.value.layouts[0].columns] == ["Aaa", "Bbb", "Ccc"]
    said = Choices({"Aaa": "hours", "Bbb": "status", "#3": "count"}, {"Aaa": "kh"}, {"hmm": "running"})
    data = life(text, choices=said)
    assert (rows(data), data.warnings) == ([(10_000, 10_000, 1), (20_000, INF, 9)], ())


def test_groups_keep_their_names_and_one_can_be_chosen(capsys):
    path = assets.EXAMPLE_DATA / "simulated_returns_by_date.csv"
    whole, one = command(capsys, path), command(capsys, path, "--group", "Maker A")
    lives = {group["name"]: group["B10_h"] for group in whole["groups"]}
    assert lives["Maker B"] < whole["B10_h"] < lives["Maker A"] == approx(one["B10_h"])
    assert any("fail at different rates" in warning for warning in whole["warnings"])
    assert main(["life", str(path)]) == 0
    assert "for Maker B" in capsys.readouterr().out


def test_a_dataframe_with_its_own_types():
    frame = pd.DataFrame(
        {"elapsed": [timedelta(hours=100), timedelta(days=30)], "failed": [True, False], "count": [1, 9]}
    )
    data = read_life(frame)
    assert rows(data) == rows(read_life(data.to_frame())) == [(100, 100, 1), (720, INF, 9)]
    dated = pd.DataFrame(
        {"installed": pd.to_datetime(["2023-01-01"] * 2), "returned": pd.to_datetime(["2023-01-11", None])}
    )
    assert rows(read_life(dated, as_of=pd.Timestamp("2023-01-21"), hours_per_day=5)) == [(50, 50, 1), (100, INF, 1)]
    with pytest.raises(InputError, match="bytes or a pandas DataFrame"):
        read_life("returns.csv")


def test_a_bad_lot_is_named_and_the_fit_of_all_lots_stands():
    fit = fit_life(life("Lot,Shipped,Hours,Returns\nA,1000,30000,40\nB,1000,20000,90\nC,1000,18000,20\nD,1000,9000,6"))
    assert (fit.groups_differ, "B had 90 failures" in fit.warnings[0]) == (True, True)
    assert headline(fit).startswith("In service, 1 in 10 has failed by")
