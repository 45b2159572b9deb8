"""Quoted TM-21 results, in the wordings and layouts of data sheets. The texts are made up."""

import random
from dataclasses import astuple

import pytest

from dst.errors import InputError
from dst.readers.quoted import read_quoted
from dst.readers.quoted.life_curve import read_life_curve

BOUND, EXACT = True, False
TWO = [(85, 150, 90, 54_000, BOUND, 9000), (105, 150, 90, 41_000, EXACT, 9000)]


def read(text):
    return [astuple(result) for result in read_quoted(text)]


@pytest.mark.parametrize(
    ("text", "more_than", "test_h"),
    [
        ("L90 54,000 h at 105 °C, 150 mA", EXACT, None),
        ("L90(9k) > 54,000 hrs @ 105°C, 150mA", BOUND, 9000),
        ("TM-21 Reported L90 (9K) ＞54000 hours, Ts=105℃, IF=150mA", BOUND, 9000),
        ("Tsp 105 C, 0.15 A: L90B50 ≥ 54.000 Std", BOUND, None),
        ("54k hours L90 (105 deg C / 150 mA), 3000K", EXACT, None),
        ("more than 54 000 h to L90 at 221 °F and 150 mA, from a 9,000 h test", BOUND, 9000),
        ("LM-80-15 test duration: 9000 h\nCase temperature: 105\nCurrent (mA): 150\nL90: 54,000+", BOUND, 9000),
        ("L90 = 54000\nTa = 103 °C, Ts = 105 °C, 150 mA, 25 units", EXACT, None),
        ("Case temperature\n105 °C\nDrive current\n150 mA\nReported L90(9k)\n>54,000", BOUND, 9000),
        ("L90B10 40,000 h, L90B50 54,000 h at 105 °C, 150 mA", EXACT, None),
        ("2835 9 V: L90 54,000 h at 105 °C, 150 mA", EXACT, None),
        ("Reported L90 > 54,000 h (calculated 91,000 h) at 105 °C, 150 mA", BOUND, None),
    ],
)
def test_one_result(text, more_than, test_h):
    assert read(text) == [(105, 150, 90, 54_000, more_than, test_h)]


@pytest.mark.parametrize(
    "text",
    [
        "L90(9k) > 54,000 h at 85 °C, 150 mA\r\n\r\nL90(9k) = 41,000 h at 105 °C, 150 mA",
        "L90(9k) > 54,000 h at 85 °C; 41,000 h at 105 °C (150 mA)",
        "150 mA: L90(9k) > 54,000 h at 85 °C, L90(9k) 41,000 h at 105 °C",
        "85 °C: L90(9k) > 54,000 h, 105 °C: L90(9k) 41,000 h, at 150 mA",
        "150 mA, tested for 9,000 h\n85 °C\nL90 > 54,000 h\n105 °C\nL90 41,000 h",
        "L90(9k) > 54,000 h\nat 85 °C, 150 mA\nL90(9k) 41,000 h\nat 105 °C, 150 mA",
        "Ts (°C)\tCurrent (A)\tUnits\tTest duration\tL90\n85\t0.15\t25\t9000\t>54,000\n105\t0.150\t25\t9000\t41,000",
        'Case temp,If (mA),Calculated L90,Reported L90(9k)\n85,150,99000,">54,000"\n105,150,41000,"41,000"',
        "| Tc | If | L80(9k) | L90(9k) |\n|--|--|--|--|\n| 85 | 150 | - | >54000 |\n| 105 | 150 | n/a | 41000 |",
        "Case Temperature Current (mA) Duration L90\n85 150 9000 >54000\n105 150 9000 41000",
        "Ts;If;Lifetime\n85 °C;150 mA;L90(9k) > 54.000 h\n105 °C;150 mA;L90(9k) = 41.000 h",
        "Sample size 25 25\nDrive current (mA) 150 150\nTest duration (hours) 9,000 9,000\n"
        "Tested case temperature (°C) 85 105\nα 1.1E-06 2.5E-06\nB 0.998 0.997\n"
        "Calculated L90(9k) (hours) 94,000 41,000\nReported L90(9k) (hours) >54,000 41,000",
        "Ts,If,Duration,L90\n8.5E+01,1.5E+02,9.0E+03,>5.4E+04\n1.05E+02,1.5E+02,9.0E+03,4.1E+04",
        "If = 150 mA\n\t85 °C\t105 °C\nL90(9k)\t>54,000 h\t41,000 h",
    ],
)
def test_two_conditions(text):
    assert read(text) == TWO


def test_a_column_of_amperes():
    rows = read("Ts\tCurrent (A)\tL90\n85\t0.050\t54000\n85\t0,7\t50000\n85\t1.050\t45000\n85\t2\t40000")
    assert [row[1] for row in rows] == [50, 700, 1050, 2000]


def test_several_levels_and_a_list_of_temperatures():
    assert read("85 °C, 1,050 mA: L90 40,000 h, L80 > 60,000 h") == [
        (85, 1050, 90, 40_000, EXACT, None),
        (85, 1050, 80, 60_000, BOUND, None),
    ]
    assert [row[0] for row in read("L70 > 60,000 h at 55/85/105 °C, 700 mA")] == [55, 85, 105]
    assert [row[2] for row in read("L70/L80 > 60,000 h at 85 °C, 700 mA")] == [70, 80]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("long life", "No TM-21 result"),
        ("L90 54,000 h at 150 mA", "Line 1 .* gives no case temperature"),
        ("L90 54,000 h at 85 °C, 150 mA\nL90 40,000 h, 150 mA", "Line 2 .* gives no case temperature"),
        ("L90 54,000 h at 85 °C", "gives no current"),
        ("Ts,If,L90\n85,150,54000\n105,#DIV/0!,41000", "Line 3 .* gives no current"),
        ("L90 54,000 h at Ta = 25 °C, 150 mA", "ambient or junction"),
        ("L90 54,000 h at junction temperature 110 °C, 150 mA", "ambient or junction"),
        ("L80B10 60,000 h at 85 °C, 150 mA", "B10 life"),
        ("L90 < 54,000 h at 85 °C, 150 mA", "less than"),
        ("L90 at 85 °C, 150 mA", "one life in hours"),
        ("Ts If L90\n85 150 25 54000", "4 figures under 3 headings"),
        ("Ts 55 85 105\nIf 150\nL90 54000 41000", "3 figures where other lines have 2"),
    ],
)
def test_what_is_missing_or_unclear_is_named(text, message):
    with pytest.raises(InputError, match=message):
        read_quoted(text)


def test_any_text_gives_results_or_a_message():
    words = ["L70", "L90(9k)", ">", "54,000", "h", "85 °C", "105", "150 mA", "Ts", "If", "Ta", "test", "duration"]
    words += ["\n", "\n", "\t", ",", '"', "reported", "calculated", "B10", "(1.2.3k)"]
    chance, found = random.Random(0), 0
    for _ in range(3000):
        try:
            found += len(read_quoted(" ".join(chance.choices(words, k=chance.randint(1, 18)))))
        except InputError:
            continue
    assert found


@pytest.mark.parametrize(
    "text",
    [
        "70 °C 100,000 h\n80 °C 50,000 h",
        "Tc (°C)\tLife (h)\n70\t100000\n80\t50000\n",
        "70,100000\n80,50000",
        "70 100 000\n80 50 000",
        "100000,70\n50000,80",
        "70; 100.000\n80; 50.000",
        "70.00001, 100000.00001\n80.00001, 50000.00001",
        "100k h at Tc 70 °C, 50k h at Tc 176 °F",
    ],
)
def test_a_driver_curve(text):
    assert read_life_curve(text) == [(70, 100_000), (80, 50_000)]


@pytest.mark.parametrize("text", ["70 °C", "70 100", "70 °C 100,000 h\n50,000 h", ""])
def test_a_driver_curve_with_half_a_point(text):
    with pytest.raises(InputError, match="70 °C 100,000 h"):
        read_life_curve(text)
