"""Every column of a life, power, material, spectrum, ray or product table is used, harmless or asked about."""

import random
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from dst.errors import InputError
from dst.readers.life import read_life
from dst.readers.power import read_power
from dst.readers.products import read_products
from dst.readers.ray_table import read_ray_table
from dst.readers.spectra import read_material, read_spectrum
from dst.readers.table import Choices


def life(data, **answers):
    found = read_life(data, "t.csv", **answers)
    return found, [found.start_h, found.end_h, found.count, found.temperature_c, found.humidity_pct]


def dated(data):
    return life(data, as_of="2025-06-30", hours_per_day=12)


def power(data):
    found = read_power(data, "t.csv")
    return found, [found.hours, found.relative]


def material(data):
    found = read_material([("t.csv", data)])
    return found, [found.wavelength_nm, *((each.hours, each.values, each.label) for each in found.exposures)]


def spectrum(data):
    found = read_spectrum([("t.csv", data)])
    return None, [found.wavelength_nm, found.power]


def rays(data):
    found = read_ray_table([("t.csv", data)])
    return found, [found.lens, found.reflector, found.output]


def products(data):
    """Any column may be a feature, so what must hold is the life and the clean features."""
    found = read_products([("t.csv", data)])
    return found, [found.life, *(found.columns.get(name) for name in ("Life (h)", "Watts", "Case"))]


CLEAN = [
    (life, "hours,failed,count\n900,1,1\n2100,1,1\n3400,1,2\n4000,0,300\n6000,0,450\n8000,0,250"),
    (life, "Operating hours,Status,Case temp (°C)\n100,F,85\n300,F,85\n700,S,85\n50,F,105\n90,F,105\n700,S,105"),
    (life, "start_h,end_h,count\n0,500,1\n500,1000,4\n1000,2000,9\n2000,,10"),
    (life, "Lot,Quantity,Hours in service,Returns\nA,1000,26000,41\nB,1400,17500,30\nC,1500,8760,12\nD,900,4000,2"),
    (dated, "Ship date,Return date\n2021-03-23,\n2021-06-29,2023-09-04\n2022-08-25,\n2021-11-29,2025-01-15"),
    (lambda data: life(data, hours_per_day=12), "Month,Shipped,Jul,Aug,Sep\nJun,100,3,3,5\nJul,140,,2,4\nAug,150,,,4"),
    (power, "unit,hours,power_w\nA,0,30\nA,500,31\nA,900,32\nB,0,50\nB,500,51\nB,900,52"),
    (power, "Hours,D1,D2\n0,30,31\n500,31,32\n900,32,33\n1500,32,34"),
    (material, "nm,0 h,500 h\n450,90,80\n500,90,84\n550,91,88\n650,92,91"),
    (material, "hours,temperature_c,transmittance\n0,85,90\n500,85,88\n0,105,90\n500,105,80"),
    (material, "Hours,Sample 1,Sample 2\n0,90,92\n500,85,87\n900,80,83\n1500,75,77"),
    (spectrum, "nm,power\n400,1\n450,8\n550,4\n700,2"),
    (rays, "lens,reflector,efficiency\n100,100,94\n90,100,76\n100,90,90\n90,90,73"),
    (products, "Product,Watts,Case,Life (h)\nA,10,60,50000\nB,12,70,42000\nC,9,85,21000\nD,20,90,18000\nE,15,55,61000"),
]
HEADERS = [
    "Price", "Cost (EUR)", "Weight", "Weight (kg)", "Frequency", "Voltage", "Vin", "Current (mA)", "Customer", "Region",
    "State", "City", "Operator", "Comment", "Code", "No", "Number", "N", "Index", "Rack", "Slot", "Case", "T", "Year",
    "Month", "Week", "Day", "Date", "Entered", "Warranty end", "Warranty (years)", "Rated life (h)", "Life", "Time",
    "Repair time (h)", "Burn-in hours", "Cycle count", "LED count", "Error count", "Room temp", "Storage temperature",
    "CCT", "Type", "Supplier", "Site", "Result", "Check", "Return address", "Failure analysis no", "Removed", "OK",
    "Start", "End", "Score", "Flux", "Power", "Thickness", "Depth", "Output", "Reference", "Unit", "ID", "Kunde", "Preis",
    "Gewicht", "Bemerkung", "Prix", "Poids", "Ciudad", "客户", "价格", "備考", "Цена", "",
]  # fmt: skip


def distraction(rng, rows):
    header = (
        rng.choice(HEADERS) if rng.random() < 0.85 else "".join(rng.choices("abcdefghilmnorstu", k=rng.randint(1, 8)))
    )
    cell = rng.choice(
        [
            lambda row: rng.randint(2, 99),
            lambda row: rng.randint(1000, 60_000),
            lambda row: rng.choice([1, 1, 1, 40]),
            lambda row: rng.randint(0, 1),
            lambda row: round(rng.uniform(20, 60), 1),
            lambda row: row + 1,
            lambda row: 25,
            lambda row: rng.choice(["north", "south"]),
            lambda row: rng.choice(["yes", "no"]),
            lambda row: rng.choice(["", "", "see log"]),
            lambda row: f"X{rng.randint(100, 999)}",
            lambda row: date(2022, 1, 1) + timedelta(days=rng.randint(0, 900)),
        ]
    )
    return [header, *(str(cell(row)) for row in range(rows))]


@pytest.mark.parametrize(("read", "text"), CLEAN, ids=[text.split("\n")[0] for _, text in CLEAN])
def test_a_distracting_column_gives_the_clean_result_or_a_question(read, text):
    found, clean = read(text.encode())
    assert not getattr(found, "warnings", ())
    rng, table, silent = random.Random(text), [line.split(",") for line in text.split("\n")], []
    for _ in range(40):
        column, at = distraction(rng, len(table) - 1), rng.randint(0, len(table[0]))
        changed = "\n".join(",".join([*row[:at], cell, *row[at:]]) for row, cell in zip(table, column, strict=True))
        try:
            found, result = read(changed.encode())
        except InputError:
            continue
        if repr(result) != repr(clean) and not any("--column" in each for each in getattr(found, "warnings", ())):
            silent.append(changed)
    assert silent == []


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Hours,Failed,Zzz\n100,1,3\n200,1,7\n500,0,40", "Zzz"),
        ("Hours,Failed,Plant\n1,1,Ulm\n2,1,Ulm\n3,1,Linz\n4,0,Linz", "Plant"),
        ("Hours,Failed,Logged\n100,1,2024-01-05\n200,0,2024-02-07", "Logged"),
        ("Operating hours,Age (days),Failed\n100,9,1\n200,17,0", "Age (days)"),
        ("Hours,Failed,Ambient (°C),Case temp (°C)\n100,1,25,85\n200,0,25,85", "Ambient (°C)"),
    ],
)
def test_a_question_names_the_column_and_its_answer_ends_it(text, column):
    (warning,) = read_life(text.encode(), "t.csv").warnings
    assert f'"{column}"' in warning
    assert "--column" in warning
    assert read_life(text.encode(), "t.csv", Choices(roles={column: "ignore"})).warnings == ()


def test_power_by_maker():
    text = b"Hersteller,Probe,Stunden,Leistung (W)\nA,1,0,10\nA,1,500,11\nB,1,0,50\nB,1,500,50"
    pooled = read_power(text, "t.csv")
    assert (pooled.groups, pooled.relative[1], '"Hersteller"' in pooled.warnings[0]) == (("A", "B"), approx(1.05), True)
    one = read_power(text, "t.csv", group="A")
    assert (one.name, one.relative[1], one.warnings) == ("t.csv, A", approx(1.1), ())


def test_one_material_of_several_keeps_its_name():
    text = "Werkstoff;Wellenlänge (nm);neu;1000 Std\nPC;450;90;81\nPC;650;92;91\nPMMA;450;92;92\nPMMA;650;92;92"
    data = read_material([("lens.csv", text.encode())], group="PC")
    assert (data.name, data.groups, list(data.exposures[0].hours)) == ("lens, PC", ("PC", "PMMA"), [0, 1000])
    assert data.exposures[0].values == approx(np.array([[0.9, 0.92], [0.81, 0.91]]))


def test_a_column_of_readings_with_a_damaged_age_is_asked_about_and_can_be_given_one():
    files = [("lens.csv", b"nm,0 h,500 h,1OOO h\n450,90,85,80")]
    assert '"1OOO h"' in read_material(files).warnings[0]
    data = read_material(files, Choices(roles={"1OOO h": "value"}, units={"1OOO h": "1000"}))
    assert (list(data.exposures[0].hours), data.warnings) == ([0, 500, 1000], ())


def test_a_ray_table_in_german_with_a_size_that_changes():
    runs = read_ray_table([("t.csv", b"Linse;Reflektor;Tiefe;Wirkungsgrad\n100;100;2;94\n90;100;2;76\n100;90;3;90")])
    assert (list(runs.lens), list(runs.output), '"Tiefe"' in runs.warnings[0]) == ([1, 0.9, 1], [94, 76, 90], True)


def test_a_second_life_is_no_design_feature():
    table = read_products([("t.csv", b"Model,Watts,Case,L70,L90\nA,1,60,500,150\nB,2,70,400,120")])
    assert (table.life, table.other_lives, '"L90"' in table.warnings[0]) == ("L70", ("L90",), True)
