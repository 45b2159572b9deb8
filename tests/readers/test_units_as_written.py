"""Units and values that are easily taken for others, in every reader. All the data is simulated."""

import pandas as pd
import pytest
from pytest import approx

from dst.errors import InputError
from dst.measurements.lm80 import Condition
from dst.readers.life import read_life
from dst.readers.lm80 import read_lm80
from dst.readers.power import read_power
from dst.readers.products import read_products
from dst.readers.quoted import read_quoted
from dst.readers.quoted.life_curve import read_life_curve
from dst.readers.ray_table import read_ray_table
from dst.readers.spectra import read_material, read_spectrum
from dst.readers.table.decoding import decode


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("Hour(s)", 36),
        ("Day(s)", 864),
        ("Time(s)", 0.01),
        ("Time (every 1000 h)", 36),
        ("Hours (1000 h intervals)", 36),
        ("Hours (100 % duty)", 36),
        ("Time (1000 h)", 36_000),
    ],
)
def test_the_unit_of_an_age(header, hours):
    assert read_life(f"{header};Status\n36;F".encode()).end_h == approx([hours])


@pytest.mark.parametrize(
    ("text", "message"),
    [("Time (y);Status\n2;F", "no known unit"), ("Hours;Status\n5;failed\n9;not in use", 'whether "not in use"')],
)
def test_what_a_life_table_leaves_open_is_asked(text, message):
    with pytest.raises(InputError, match=message):
        read_life(text.encode())


def test_ages_with_three_decimals_over_spectra():
    data = read_material([("lens", b"Wavelength;0 h;500.000 h;1000.000 h\n450;90;89;88\n550;91;90.5;90")])
    assert data.exposures[0].hours.tolist() == [0, 500, 1000]


def test_power_with_names_in_merged_cells():
    text = b"Maker;Unit;Hours;Power\nA;D1;0;10\n;;500;10.1\n;;1000;10.2\nB;D2;0;20\n;;500;20.4\n;;1000;20.8"
    assert read_power(text, group="B").relative == approx([1, 1.02, 1.04])


def products(lives, currents=("350", "500", "700")):
    rows = (f"{name};{life};{current};1" for name, life, current in zip("abc", lives, currents, strict=True))
    return read_products([("products", "\n".join(["Name;Life;Current;Size", *rows]).encode())])


def test_products_whose_cells_mix_units():
    assert products(["50k", "48000 h", "36000"]).columns["Life"].tolist() == [50_000, 48_000, 36_000]
    with pytest.raises(InputError, match=r'"1\.05 A" seems to be in another unit'):
        products(["50000"] * 3, ["350", "1.05 A", "700"])


def test_a_life_curve_takes_its_units_from_its_heading():
    assert read_life_curve("Tc (°F)\tLife (h)\n158\t100000\n80 °C\t50000") == [(70, 100_000), (80, 50_000)]
    for text in ("70 °C 3650 days", "Tc (°C)\tLife (days)\n70\t3650"):
        with pytest.raises(InputError, match="hours"):
            read_life_curve(text)


@pytest.mark.parametrize(("level", "test_h"), [("L70(6.048k)", 6048), ("L70(6,048 h)", 6048), ("L70(10)", 10_000)])
def test_the_length_of_a_quoted_test(level, test_h):
    assert read_quoted(f"{level} > 36,000 h at 85 °C, 150 mA")[0].test_h == test_h


@pytest.mark.parametrize(("words", "case_c"), [("at -40 °C", -40), ("- 85 °C", 85)])
def test_a_quoted_temperature_below_zero(words, case_c):
    assert read_quoted(f"L90 > 54,000 h {words}, 150 mA")[0].case_c == case_c


@pytest.mark.parametrize(
    ("text", "page"),
    [("Oprawa Łódź", "cp1250"), ("Größe Süd", "cp850"), ("Größe Süd", "cp1252"), ("Durée € µm “é”", "cp1252")],
)
def test_names_in_a_latin_code_page(text, page):
    assert decode(text.encode(page), "names") == text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"hours": pd.to_timedelta([0, 1000], unit="h")}, "not dates or durations"),
        ({"case_c": "85"}, "case temperature must be a number"),
        ({"case_c": 358}, "case temperature must be a number"),
        ({"current_ma": float("nan")}, "drive current must be a number"),
    ],
)
def test_a_condition_refuses_what_it_would_misread(arguments, message):
    with pytest.raises(InputError, match=message):
        Condition.from_readings(**{"hours": [0, 1000], "flux": [1, 0.9]} | arguments)


@pytest.mark.parametrize("read", [read_lm80, read_products, read_ray_table, read_spectrum, read_material])
@pytest.mark.parametrize("files", [[], "table.csv", [("table.csv", "text")], pd.DataFrame({"a": [1]})])
def test_anything_but_a_table_gets_a_message(read, files):
    with pytest.raises(InputError):
        read(files)
