"""The columns of LM-80 tables: which is which, in any language; the questions; and rescue by the user. All simulated."""

import json
import math
import string
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from dst import assets
from dst.cli.main import main
from dst.errors import InputError
from dst.fitting.tm21 import in_situ, run_tm21
from dst.measurements.lm80 import Condition
from dst.readers.lm80 import ROLES, Corrections, load_lm80, read_lm80
from dst.readers.table import Choices, Refusal
from tests.readers.writers import workbook

CASES = Path(__file__).parents[1] / "fixtures" / "lm80"
HOURS = list(range(0, 6001, 1000))


def percent(case_c, hours, unit=0):
    return round(100 * math.exp(-case_c * hours * (1 + 0.03 * math.sin(7 * unit)) / 1e7), 3)


def read(rows, scale=None, **choices):
    text = "\n".join(";".join(map(str, row)) for row in rows)
    return read_lm80([("test.csv", text.encode())], Corrections(scale=scale, choices=Choices(**choices)))


def asked(data):
    return [question.column for layout in data.layouts for question in layout.questions]


def summary(data):
    return [
        (c.case_c, c.current_ma, c.units, c.failures, c.hours.tolist(), c.mean()[1].round(6).tolist())
        for c in data.conditions
    ]


def tm21(capsys, name, *flags):
    assert main(["tm21", str(CASES / name), "--json", *flags]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("name", "cases_c"),
    [
        ("room_and_case.csv", [85]),
        ("sink_and_solder.csv", [55, 85, 105]),
        ("ambient_and_case_zh.csv", [55, 85, 105]),
        ("two_currents_zh.csv", [55, 85, 105]),
        ("flux_before_hours.csv", [55, 85, 105]),
        ("energystar_inputs.xlsx", [55, 85, 105]),
        ("duv_unit_0001.csv", [85]),
        ("footnote_header.csv", [85]),
        ("time_x1000h.csv", [85]),
        ("ta_slash_ts.csv", [85]),
    ],
)
def test_the_conditions_and_the_hours_are_found_without_asking(name, cases_c):
    data = load_lm80(CASES / name)
    assert [(c.case_c, c.current_ma, c.hours.tolist()) for c in data.conditions] == [(c, 350, HOURS) for c in cases_c]
    assert asked(data) == []


def test_flux_before_its_hours_keeps_its_own_label():
    assert [c.flux[0, -1] for c in load_lm80(CASES / "flux_before_hours.csv").conditions] == approx(
        [0.9646, 0.9305, 0.8659]
    )


def test_a_color_shift_in_ten_thousandths():
    assert load_lm80(CASES / "duv_unit_0001.csv").conditions[0].mean("duv")[1][-1] == approx(0.00193, abs=5e-6)


def test_a_calculators_input_sheet_gives_the_units_and_the_in_situ_point(capsys):
    found = tm21(capsys, "energystar_inputs.xlsx")
    assert [c["units"] for c in found["conditions"]] == [10, 10, 10]
    assert (found["in_situ"]["case_c"], found["in_situ"]["current_ma"]) == (70, 300)
    assert tm21(capsys, "energystar_inputs.xlsx", "--case-c", "60")["in_situ"]["case_c"] == 60


def test_dates_become_hours_and_the_assumption_is_said():
    data = load_lm80(CASES / "dates.csv")
    assert data.conditions[0].hours.tolist() == list(range(0, 6049, 1008))
    assert any("without a break" in warning for warning in data.warnings)


def test_an_unlabeled_loss_is_refused_until_its_scale_is_given():
    with pytest.raises(InputError, match="--scale"):
        load_lm80(CASES / "loss_unlabelled.csv")
    (condition,) = load_lm80(CASES / "loss_unlabelled.csv", corrections=Corrections(scale="loss")).conditions
    assert (condition.units, condition.mean()[1][-1]) == (10, approx(0.834, abs=5e-4))


def test_two_makers_keep_their_names_and_are_never_interpolated_together(capsys):
    found = tm21(capsys, "two_makers.csv")
    assert [(c["name"], c["units"]) for c in found["conditions"]] == [("A", 20), ("B", 10)]
    assert [c["fitted_alpha_per_h"] for c in found["conditions"]] == approx([1e-6, 6e-6], rel=0.15)
    assert any('--column ignore="company"' in warning for warning in found["warnings"])
    assert [c["units"] for c in tm21(capsys, "two_makers.csv", "--column", "ignore=company")["conditions"]] == [30]
    assert (
        tm21(capsys, "two_makers.csv", "--group", "B", "--tested-c", "85", "--case-c", "80")["in_situ"]["name"] == "B"
    )
    with pytest.raises(InputError, match=r"several products or groups \(A and B\)"):
        in_situ(run_tm21(load_lm80(CASES / "two_makers.csv")), 85)


@pytest.mark.parametrize(
    ("header", "names"), [("厂家", "AB"), ("Phosphor", "AB"), ("Package", "AB"), ("CCT", (3000, 4000))]
)
@pytest.mark.parametrize("wide", [False, True])
def test_any_column_whose_groups_age_differently_parts_them(header, names, wide):
    units = [(names[u >= 10], u, [percent(60 if u >= 10 else 10, h, u) for h in HOURS]) for u in range(20)]
    if wide:
        rows = [[header, "Sample", *HOURS], *([name, u, *flux] for name, u, flux in units)]
    else:
        rows = [
            [header, "Sample", "Hours", "Flux"],
            *([name, u, *pair] for name, u, flux in units for pair in zip(HOURS, flux, strict=True)),
        ]
    assert ([c.units for c in read(rows).conditions], asked(read(rows))) == ([10, 10], [header])


@pytest.mark.parametrize(("second_rate", "questions"), [(10, []), (60, ["Lot"])])
def test_lots_are_pooled_and_only_unlike_ones_are_asked_about(second_rate, questions):
    rows = [
        ["Lot", "Sample", *HOURS],
        *([41 + u // 10, u, *(percent(second_rate if u >= 10 else 10, h, u) for h in HOURS)] for u in range(20)),
    ]
    assert ([(c.case_c, c.units) for c in read(rows).conditions], asked(read(rows))) == ([(None, 20)], questions)


@pytest.mark.parametrize("layout", ["headings", "side by side"])
def test_products_named_above_their_tables(layout):
    rows = [["Acme", "", "Bolt"], ["Hours", "Flux"] * 2, *([h, percent(10, h), h, percent(60, h)] for h in HOURS)]
    if layout == "headings":
        tables = [
            [[f"Manufacturer: {name}"], ["Hours", "Flux"], *([h, percent(rate, h)] for h in HOURS)]
            for name, rate in (("Acme", 10), ("Bolt", 60))
        ]
        rows = [*tables[0], *tables[1]]
    assert [c.label for c in read([["85 °C"], *rows]).conditions] == ["Acme, 85 °C", "Bolt, 85 °C"]


def test_a_color_shift_on_an_unstated_scale_is_not_dropped_in_silence():
    rows = [
        ["Flux"],
        ["Unit", *HOURS],
        [1, *(percent(85, h) for h in HOURS)],
        ["Color shift"],
        ["Unit", *HOURS],
        [1, *range(0, 21, 3)],
    ]
    assert any("too large for a color shift" in warning for warning in read(rows).warnings)


def test_a_sheet_for_each_product_gives_its_name():
    rows = {
        name: [["85 °C"], ["Hours", "Flux"], *([h, percent(rate, h)] for h in HOURS)]
        for name, rate in (("Acme", 50), ("Bolt", 90))
    }
    assert read_lm80([("book.xlsx", workbook(rows))]).groups == ("Acme", "Bolt")


def test_unlike_units_on_two_sheets_are_not_pooled_in_silence():
    sheets = {
        name: [["85 °C"], ["Unit", *HOURS], *([f"{name}{u}", *(percent(rate, h, u) for h in HOURS)] for u in range(6))]
        for name, rate in (("P", 50), ("Q", 90))
    }
    assert any("age differently" in warning for warning in read_lm80([("book.xlsx", workbook(sheets))]).warnings)


LANGUAGES = [
    "Umgebungstemperatur (°C)|Gehäusetemperatur (°C)|Messstrom (mA)|Betriebsstrom (mA)|Probe Nr.|Betriebsdauer (Std.)|Lichtstromerhalt (%)",
    "Température ambiante|Température du boîtier|Courant de mesure (mA)|Courant (mA)|N° échantillon|Temps (heures)|Maintien du flux (%)",
    "Temperatura ambiente|Temperatura de la carcasa|Corriente de medición|Corriente (mA)|Muestra|Tiempo (horas)|Flujo luminoso (%)",
    "Temperatura ambiente|Temperatura involucro|Corrente di misura|Corrente (mA)|Campione|Tempo (ore)|Flusso (%)",
    "Omgevingstemperatuur|Temperatuur behuizing|Meetstroom|Stroom (mA)|Monster|Tijd (uur)|Lichtstroom (%)",
    "Temperatura otoczenia|Temperatura obudowy|Prąd pomiarowy|Prąd (mA)|Nr próbki|Czas (godz.)|Strumień świetlny (%)",
    "Температура среды|Температура корпуса|Ток измерения (мА)|Ток (мА)|Образец|Время (ч)|Световой поток (%)",
    "周囲温度(℃)|ケース温度(℃)|測定電流(mA)|駆動電流(mA)|試料番号|点灯時間(h)|光束維持率(%)",
    "주위 온도|케이스 온도|측정 전류(mA)|구동 전류(mA)|시료 번호|시간(h)|광속 유지율(%)",
    "環境溫度|焊點溫度|測試電流(mA)|老化電流(mA)|樣品編號|老化時間(小時)|光通維持率(%)",
    "Oven temp|T_case|Photometry current|Stress current|DUT|Elapsed|LM (%)",
]  # fmt: skip


@pytest.mark.parametrize("headers", LANGUAGES, ids=lambda headers: ascii(headers[:12]))
@pytest.mark.parametrize("layout", ["long", "keys over a wide table"])
def test_other_languages(headers, layout):
    headers, settings = headers.split("|"), (80, 85, 65, 350)
    if layout == "long":
        rows = [headers, *([*settings, unit, h, percent(85, h)] for unit in range(1, 11) for h in HOURS)]
    else:
        rows = [
            [headers[6]],
            *(pair for pair in list(zip(headers, settings, strict=False))[::-1]),
            [headers[4], *HOURS],
        ]
        rows += [[unit, *(percent(85, h) for h in HOURS)] for unit in range(1, 11)]
    data = read(rows)
    assert summary(data) == [(85, 350, 10, 0, HOURS, approx([percent(85, h) / 100 for h in HOURS]))]
    assert data.warnings == ()


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Time (10³ h)", "{k:g}"), ("Zeit [kh]", "{k:g}"), ("Zeit (1000 Std.)", "{k:g}"), ("时间(×1000h)", "{k:g}"), ("Hours (k)", "{k:g}"),
        ("Hours x1000", "{k:g}"), ("Time (1000 h)", "{k:g}"),
        ("时间(千小时)", "{k:g}"), ("Zeit", "{h} Std"), ("Time", "{h}:00"), ("Durée (jours)", "{d:.8f}"), ("Age", "{d:.8f} days"),
    ],
)  # fmt: skip
def test_ways_to_write_the_time(header, cell):
    rows = [[header, "Flux"], *([cell.format(h=h, k=h / 1000, d=h / 24), percent(85, h)] for h in HOURS)]
    assert read(rows).conditions[0].hours == approx(HOURS)


@pytest.mark.parametrize(
    "last", ["6000*", "6000 h*", "6000 h (1)", "6000h¹", "6000", "6000 Std.", "6000小时", "250 days"]
)
def test_ways_to_mark_the_last_time(last):
    rows = [["Unit", *(f"{h} h" for h in HOURS[:-1]), last], *([u, *(percent(85, h) for h in HOURS)] for u in (1, 2))]
    assert read(rows).conditions[0].hours.tolist() == HOURS


@pytest.mark.parametrize(
    ("cells", "case_c"), [(["Ts / Ta = 85 °C / 80 °C"], 85), (["Ta/Ts (°C)", "80/85"], 85), (["Ts/If: 85°C/350mA"], 85)]
)
def test_settings_parted_by_slashes(cells, case_c):
    assert read([cells, ["Hours", "Flux"], *([h, percent(85, h)] for h in HOURS)]).conditions[0].case_c == case_c


def long_table(headers=("Ts (°C)", "If (mA)", "Unit", "Hours", "Flux (%)")):
    return [list(headers), *([c, 350, u, h, percent(c, h, u)] for c in (55, 85) for u in range(1, 11) for h in HOURS)]


def test_two_equal_candidates_are_refused_and_the_answer_is_taken():
    rows = [["Top temp", "Bottom temp", "Hours", "Flux"], *([70, 85, h, percent(85, h)] for h in HOURS)]
    with pytest.raises(Refusal, match='--column case_c="Bottom temp"'):
        read(rows)
    data = read(rows, roles={"bottom temp": "temperature"})
    assert (data.conditions[0].case_c, asked(data)) == (85, [])


def test_the_room_never_replaces_the_heading_or_stands_in():
    rows = [["Room temp", "Hours", "Flux"], *([25, h, percent(85, h)] for h in HOURS)]
    assert (read([["Ts = 85 °C"], *rows]).conditions[0].case_c, asked(read([["Ts = 85 °C"], *rows]))) == (85, [])
    assert (read(rows).conditions[0].case_c, asked(read(rows))) == (None, ["Room temp"])


def test_an_unknown_column_of_temperatures_parts_the_tests_and_is_asked_about():
    rows = long_table(("Hiti", "If (mA)", "Unit", "Hours", "Flux (%)"))
    assert read(rows).groups == ("Hiti 55", "Hiti 85")
    assert '--column case_c="Hiti"' in read(rows).warnings[0]
    assert summary(read(rows, roles={"Hiti": "case_c"})) == summary(read(long_table()))


def test_a_column_of_units_of_time_is_applied_and_dates_that_agree_ask_nothing():
    days = [(0, "2024-01-01"), (30, "2024-01-31"), (60, "2024-03-01")]
    data = read([["Time", "Unit", "Date", "Flux"], *([d, "days", date, 100 - d / 30] for d, date in days)])
    assert (data.conditions[0].hours.tolist(), asked(data)) == ([0, 720, 1440], [])
    assert asked(read([["Time", "Date", "Flux"], *([d, date, 100 - d / 30] for d, date in days)])) == ["Date"]


def test_day_and_month_are_never_swapped_in_silence():
    rows = [["Datum", "Flux"], ["01/02/2024", 100], ["01/03/2024", 99], ["01/04/2024", 98]]
    with pytest.raises(Refusal, match="day or the month first"):
        read(rows)
    assert read(rows, units={"Datum": "day first"}).conditions[0].hours.tolist() == [0, 29 * 24, 60 * 24]


def test_a_header_of_dates():
    rows = [["Unit", "2024-01-01", "2024-02-12", "2024-03-25"], [1, 100, 99, 98], [2, 100, 99, 97]]
    assert read(rows).conditions[0].hours.tolist() == [0, 1008, 2016]


@pytest.mark.parametrize("headed", [True, False])
def test_a_table_in_an_unknown_language_is_rescued_by_roles_and_units(headed):
    names = ["Hiti", "Straumur", "Sýni", "Tími", "Ljós"] if headed else [f"#{at}" for at in range(1, 6)]
    rows = [[c * 1.8 + 32, 0.35, u, h / 1000, flux] for c, _, u, h, flux in long_table()[1:]]
    rows = [["Prófun"], names, *rows] if headed else rows
    with pytest.raises(Refusal, match="--column hours=") as refusal:
        read(rows)
    assert [column.name for column in refusal.value.layouts[0].columns] == names
    roles = dict(zip(names, ("case_c", "current_ma", "unit", "hours", "flux"), strict=True))
    data = read(rows, roles=roles, units={names[0]: "°F", names[1]: "A", names[3]: "kh"})
    assert (summary(data), data.warnings) == (summary(read(long_table())), ())


def test_a_wide_table_without_times_is_rescued_by_giving_them():
    rows = [["Unit", "A", "B", "C"], [1, 100, 99, 98], [2, 100, 99, 97]]
    data = read(rows, roles=dict.fromkeys("ABC", "reading"), units={"A": "0", "B": "1000", "C": "2500"})
    assert data.conditions[0].hours.tolist() == [0, 1000, 2500]
    assert [(column.name, column.unit) for column in data.layouts[0].columns][1:] == [
        ("A", "0"),
        ("B", "1000"),
        ("C", "2500"),
    ]


def test_a_time_can_be_left_out_of_a_wide_table():
    rows = [["Unit", *HOURS], *([u, *(percent(85, h) for h in HOURS)] for u in (1, 2))]
    assert read(rows, roles={"6000": "ignore"}).conditions[0].hours.tolist() == HOURS[:-1]


def test_columns_that_may_be_products_are_asked_about():
    rows = [["Lumen maintenance"], ["Hours", "Acme", "Bolt"], *([h, percent(50, h), percent(90, h)] for h in HOURS)]
    assert asked(read(rows)) == ["Acme"]
    assert read(rows, roles={"Acme": "product_flux", "Bolt": "product_flux"}).groups == ("Acme", "Bolt")


def test_a_choice_about_no_column_is_refused():
    with pytest.raises(InputError, match='no column "Tss"'):
        read(long_table(), roles={"Tss": "case_c"})


TITLE = ["Lumen maintenance (%), Ts = 85 °C, If = 350 mA, 10 units"]
CLEAN = {
    "long": long_table(),
    "plainly headed": long_table(("Temp", "Current", "ID", "Time", "Flux")),
    "means": [["Ts", "If (mA)", "Units", "Hours", "Flux"], *([c, 350, 20, h, percent(c, h)] for c in (55, 85) for h in HOURS)],
    "titled means": [TITLE, ["Hours", "Flux"], *([h, percent(85, h)] for h in HOURS)],
    "a column for each unit": [TITLE, ["Hours", *(f"S{u}" for u in range(10))], *([h, *(percent(85, h, u) for u in range(10))] for h in HOURS)],
    "wide": [TITLE, ["Unit", *(f"{h} h" for h in HOURS)], *([u, *(percent(85, h, u) for h in HOURS)] for u in range(1, 11))],
}  # fmt: skip
WORDS = [
    "temp",
    "Room temp (C)",
    "Case temp",
    "Oven",
    "Ta",
    "Tj",
    "Temperatur",
    "温度",
    "Current",
    "Test current (mA)",
    "电流",
    "Hours",
    "Time",
    "Days",
    "Zeit",
    "Date",
    "Flux",
    "Lumens",
    "Flux 2",
    "Maintenance",
    "Vf",
    "CCT",
    "Power",
    "Count",
    "Number",
    "n",
    "Qty",
    "Lot",
    "Batch",
    "Board",
    "Maker",
    "Type",
    "Group",
    "Test",
    "Model",
    "Sample",
    "Serial",
    "No.",
    "Unit",
    "Notes",
    "Operator",
    "Status",
    "Humidity",
    "Position",
    "Max",
    "Average",
    "Initial",
]


def distraction(random, rows):
    """A random header, and cells of a random kind."""
    letters = "".join(random.choices(string.ascii_letters + "éß温", k=random.randint(2, 9)))
    header = random.choice([letters, f"{letters} {random.choice(WORDS)}", *random.sample(WORDS, 3)])
    level, block = random.choice([1, 3, 25, 60, 97, 350, 5000]), random.choice([1, 7, 35, 70])
    kinds = [
        lambda at: level,
        lambda at: round(level * random.uniform(0.9, 1.1), 2),
        lambda at: random.randint(1, 9),
        lambda at: at + 1,
        lambda at: level + 10 * (at // block % 2),
        lambda at: "AB"[at // block % 2],
        lambda at: random.choice(["ok", "max", "control", "days", ""]),
        lambda at: f"2024-{1 + at % 12:02}-15",
    ]
    return header, list(map(random.choice(kinds), range(rows)))


@cache
def clean_result(layout):
    return summary(read(CLEAN[layout]))


def outcome_with_distraction(layout, seed):
    random, clean = Random(f"{layout} {seed}"), CLEAN[layout]
    top = int(clean[0] is TITLE)
    header, cells = distraction(random, len(clean) - top - 1)
    at = random.randint(0, len(clean[top]))
    rows = [
        *clean[:top],
        *([*row[:at], cell, *row[at:]] for row, cell in zip(clean[top:], [header, *cells], strict=True)),
    ]
    try:
        data = read(rows)
    except Refusal as refusal:
        names = [column.name for layout in refusal.layouts for column in layout.columns]
        named = any(f'"{word}"' in str(refusal) for word in (header, f"#{at + 1}", *cells))
        return "refused" if named and names else f"refused for another cause: {refusal} {rows[: top + 3]}"
    if summary(data) == clean_result(layout):
        return "same"
    named = any(
        f'"{header}"' in warning or f'"#{at + 1}"' in warning for warning in data.warnings if "--column" in warning
    )
    return "asked" if named else f"another result: {rows[: top + 3]}"


@pytest.mark.parametrize("layout", CLEAN)
def test_a_distracting_column_gives_the_clean_result_or_a_question(layout):
    assert read(CLEAN[layout]).warnings == ()
    outcomes = [outcome_with_distraction(layout, seed) for seed in range(50)]
    assert set(outcomes) <= {"same", "asked", "refused"}
    assert outcomes.count("same") > 25


@pytest.mark.parametrize("layout", CLEAN)
def test_any_choice_gives_a_result_or_a_refusal_that_can_be_mended(layout):
    random, rows = Random(layout), CLEAN[layout][:30]
    names = [column.name for column in read(rows).layouts[0].columns]
    for _ in range(25):
        picked = {name: random.choice(ROLES) for name in random.sample(names, random.randint(1, 2))}
        roles = {name: random.choice([role.key, role.key, "ignore"]) for name, role in picked.items()}
        units = {name: random.choice(role.units or ["500"]) for name, role in picked.items() if random.random() < 0.3}
        try:
            assert read(rows, roles=roles, units=units).layouts, (roles, units)
        except Refusal as refusal:
            assert refusal.layouts, (roles, units)


def test_a_data_frame_goes_in_and_comes_out():
    data = load_lm80(assets.EXAMPLE_DATA / "simulated_color_lm80.csv")
    again = read_lm80(data.to_frame())
    assert (summary(again), again.warnings) == (summary(data), ())
    np.testing.assert_allclose(again.conditions[0].du, data.conditions[0].du)
    assert read_lm80(load_lm80(CASES / "two_makers.csv").to_frame()).groups == ("A", "B")
    wide = pd.DataFrame([[100, 99, 98], [100, 99, 96]], pd.Index([1, 2], name="unit"), [0, 1000, 2000])
    assert read_lm80(wide).conditions[0].mean()[1].tolist() == approx([1, 0.99, 0.97])
    assert len(repr(data)) < 120
    with pytest.raises(InputError, match="use load_lm80"):
        read_lm80("report.csv")


@pytest.mark.parametrize(
    ("hours", "flux", "message"),
    [
        ([0, 1000], [[100, 98]], "fraction of its value at 0 h"),
        ([0, 1000], [[1, 0.99, 0.98]], "a value for each of the 2 times"),
        ([0, 2000, 1000], [[1, 0.99, 0.98]], "each later than the one before"),
        (["0 h", "1000 h"], [[1, 0.99]], "must be numbers"),
    ],
)
def test_a_condition_is_checked(hours, flux, message):
    with pytest.raises(InputError, match=message):
        Condition(hours, flux)
