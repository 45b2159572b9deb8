"""Reading claims. The lines are written for these tests, in the forms that data sheets use."""

import random
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dst.errors import InputError
from dst.readers.claims import MAX_CLAIM_CHARS, MAX_CLAIMS, Claim, DriverRating, read_claims

FORMS = [
    ("L80B10 * 48.000h", [(80, 10, 48000)]),
    ("L80 >60,000 hours", [(80, 50, 60000)]),
    ("L80B50 70000h 25°C", [(80, 50, 70000)]),
    ("50,000 h L80B20", [(80, 20, 50000)]),
    ("100 000h (L90B10)", [(90, 10, 100000)]),
    ("B50L70 30000", [(70, 50, 30000)]),
    ("L70 at 280,000 hrs and L95 at 35,000 hrs", [(70, 50, 280000), (95, 50, 35000)]),
    ("L70 (9K), B10 > 50,000 hours", [(70, 10, 50000)]),
    ("L70B10C1 – 60,000 h", [(70, 10, 60000)]),
    ("LED Lifetime >78000 hrs", [(None, None, 78000)]),
    ("L80B10F50", [(80, 10, None)]),
    ("L70(6k) > 36,000 h", [(70, 50, 36000)]),
    ("Reported L70 (10,000 hrs) > 60,000 hrs", [(70, 50, 60000)]),
    ("L70 (50,000 h)", [(70, 50, 50000)]),
    ("L70 (25,000 h)", [(70, 50, 25000)]),
    ("L₈₀B₁₀ ≥ 50\u202f000 h", [(80, 10, 50000)]),
    ("L<sub>90</sub>B<sub>50</sub> &gt; 54'000 h", [(90, 50, 54000)]),
    ("l80/b10 50k hrs", [(80, 10, 50000)]),
    ("L80 B10 @ 60K", [(80, 10, 60000)]),
    ("L-70: 100,000+ hours", [(70, 50, 100000)]),
    ("50000hL80B10", [(80, 10, 50000)]),
    ("L90B10 72.5kh", [(90, 10, 72500)]),
    ("L70 1,00,000 burning hours", [(70, 50, 100000)]),
    ("L70 5×10⁴ h", [(70, 50, 50000)]),
    ("L70 50,000¹ h", [(70, 50, 50000)]),
    ("M70F10 40,000 h", [(70, 10, 40000)]),
    ("L80B10 50,000-70,000 h", [(80, 10, 50000)]),
    ("Lifetime (h): 50000", [(None, None, 50000)]),
    ("50,000 hours", [(None, None, 50000)]),
    ("Median useful life L80B50 [h] 75000", [(80, 50, 75000)]),
    ("Lifetime: 50,000 h\nRating: L70B50", [(70, 50, 50000)]),
    ("a 50,000-hour L70 rating", [(70, 50, 50000)]),
    ("L70 50,000 h, B10", [(70, 10, 50000)]),
    ("Lebensdauer: 50.000 Std. (L80/B10) bei Tq 25 °C, 4000 K, 3.600 lm", [(80, 10, 50000)]),
    ("Bemessungslebensdauer L80(tq 25 °C) = 70.000 Stunden", [(80, 50, 70000)]),
    ("Durée de vie : 72 000 heures L80B10, garantie 5 ans", [(80, 10, 72000)]),
    ("Vida útil 50.000 horas L70B50, 36 W, 4.000 K", [(70, 50, 50000)]),
    ("Vida útil de 50 mil horas (L70)", [(70, 50, 50000)]),
    ("Durata 60.000 ore L80 B20", [(80, 20, 60000)]),
    ("Levensduur L90B10 @ 50.000 uur", [(90, 10, 50000)]),
    ("Livslängd 100 000 timmar L80B50", [(80, 50, 100000)]),
    ("Trwałość L80B10 > 54 000 godzin, 5 lat gwarancji", [(80, 10, 54000)]),
    ("Elinikä L80B50 100 000 tuntia", [(80, 50, 100000)]),
    ("Срок службы 50 000 ч (L70), 4000 К, 3600 лм", [(70, 50, 50000)]),
    ("Ресурс L80 не менее 60 тыс. часов", [(80, 50, 60000)]),
    ("寿命：5万小时（L70），功率36W", [(70, 50, 50000)]),
    ("使用寿命五万小时L80B10，质保5年", [(80, 10, 50000)]),
    ("光源寿命４０，０００時間（光束維持率８５％）", [(85, 50, 40000)]),
    ("L70 3万5千時間", [(70, 50, 35000)]),
    ("수명 50,000시간 L70", [(70, 50, 50000)]),
    ("L70/L80/L90: 100,000/75,000/36,000 h", [(70, 50, 100000), (80, 50, 75000), (90, 50, 36000)]),
    ("L70/80/90 100k/75k/36k", [(70, 50, 100000), (80, 50, 75000), (90, 50, 36000)]),
    ("L70\tL80\tL90\n100000\t60000\t30000", [(70, 50, 100000), (80, 50, 60000), (90, 50, 30000)]),
    ("L70, L80 and L90 are 90,000, 60,000 and 30,000 hours", [(70, 50, 90000), (80, 50, 60000), (90, 50, 30000)]),
    ("L80 B10/B50 50,000/70,000 h", [(80, 10, 50000), (80, 50, 70000)]),
    ("L70: B10 40,000 h, B50 60,000 h", [(70, 10, 40000), (70, 50, 60000)]),
    ("B50L70 50000h, B10L70 40000h", [(70, 50, 50000), (70, 10, 40000)]),
    ("50,000 h L90B10, 100,000 h L80B10", [(90, 10, 50000), (80, 10, 100000)]),
    ("50,000h (L90) 100,000h (L80)", [(90, 50, 50000), (80, 50, 100000)]),
    ("L90B10 50,000 h; 100,000 h (L80B10)", [(90, 10, 50000), (80, 10, 100000)]),
    ("L90 50000h L80 100000h", [(90, 50, 50000), (80, 50, 100000)]),
    ("50,000 h L80B10 / L90B50", [(80, 10, 50000), (90, 50, 50000)]),
    ("L80B10: 60,000 h at Ta 25 °C, 40,000 h at Ta 40 °C", [(80, 10, 60000), (80, 10, 40000)]),
    ("Maintains 90% of initial lumens after 36,000 hours", [(90, 50, 36000)]),
    ("Lumen maintenance: 96 % at 25,000 h, 92 % at 50,000 h", [(96, 50, 25000), (92, 50, 50000)]),
    ("100,000 hours at 70% of the original output (L70B50)", [(70, 50, 100000)]),
    ("less than 30% lumen depreciation at 50,000 hrs", [(70, 50, 50000)]),
    ("LLMF 0.92 at 50,000 h", [(92, 50, 50000)]),
    ("40 W, 12000 lm, 5000K, CRI 80, IP65 100 000 h L80B10, 5-year warranty", [(80, 10, 100000)]),
    ("CRI 80 100 000 h L80", [(80, 50, 100000)]),
    ("Flux 12000 L80B10 50000h 25000 switching cycles", [(80, 10, 50000)]),
    ("L80B10 4000K 12,000 lm", [(80, 10, None)]),
    ("Size L600 x W600 x H12 mm, L80 x W40, B22 cap. Life 25,000 h L70", [(70, 50, 25000)]),
    ("L70 > 60,000 hours based on 10,000 hours of LM-80 testing", [(70, 50, 60000)]),
    ("Tested for 9,000 h to LM-80-15. TM-21 projects L90 at 54,000 h.", [(90, 50, 54000)]),
    ("LM-80 10,000 h, L70 60,000 h", [(70, 50, 60000)]),
    ("L70 25,000 hours tested to LM-80", [(70, 50, 25000)]),
    ("L70, LM-80 test duration 6,000 h", [(70, 50, None)]),
    ("L80B10 50,000 h, driver life 100,000 h, MTBF 250,000 h", [(80, 10, 50000)]),
    ("With DALI driver 50,000 h L80B10", [(80, 10, 50000)]),
    ("L80B10 60,000 h (15 years at 4,000 h per year), 3 h emergency, 1,000 h salt spray", [(80, 10, 60000)]),
    (
        "Warranty 5 years or 30,000 hours. Rated life 50,000 hours (L70). Dims to 1 %, 95 % efficient.",
        [(70, 50, 50000)],
    ),
    ("Lifetime up to 100,000 h. L80B10 at 50,000 h.", [(None, None, 100000), (80, 10, 50000)]),
    ("Long life of 50,000 hours. The LEDs reach L80 at 50,000 h, where L80 is the usual limit.", [(80, 50, 50000)]),
    ("EN 60598, IEC 62717, 2019/2020: L70B50 50000", [(70, 50, 50000)]),
    ("Operating range -20°C to +45°C, humidity 90 %, lumen maintenance L90 50,000 h", [(90, 50, 50000)]),
    ("Bulb E27 B22 9W 15000h L70B50, class F 130", [(70, 50, 15000)]),
    ("L70 at 60,000 hours, 90% at 25,000 hours", [(70, 50, 60000), (90, 50, 25000)]),
    ("L80B10 50,000 h, 1,000 h damp heat", [(80, 10, 50000)]),
    ("CRI 80, 173 000 h L80 B20", [(80, 20, 173000)]),
    ("5-year warranty and 50,000 hour lifetime", [(None, None, 50000)]),
    ("Q90 > 36,000 hours", [(90, 50, 36000)]),
    ("LM88 at 100,000 hours", [(88, 50, 100000)]),
    ("LM84 at 100,000 hours and LM70 at 270,000 hours", [(84, 50, 100000), (70, 50, 270000)]),
    ("LM80 at 10,000 hours, L70 60,000 h", [(70, 50, 60000)]),
    ("70% de su flujo después de 50.000 horas", [(70, 50, 50000)]),
    ("L70 50,000 h, which exceeds the life of fluorescent tubes (15,000 hours)", [(70, 50, 50000)]),
    ("L70B50, order 80070AC8", [(70, 50, None)]),
    ("L80B10 @ 50.000u", [(80, 10, 50000)]),
    (
        "Ambient\nTemperature\nTM-21 Lumen\nMaintenance\n(60,000 hours)\nTheoretical L70\n(Hours)\n25°C > 88% > 162,000",
        [(88, 50, 60000), (70, 50, 162000)],
    ),
    ("L80B10\n50,000 h\nL70B50\n100,000 h", [(80, 10, 50000), (70, 50, 100000)]),
    ("50,000 h\nL80B10\n100,000 h\nL70B50", [(80, 10, 50000), (70, 50, 100000)]),
]
#: Pieces of claims and of what surrounds them, for the fuzzer to shuffle.
PIECES = [
    *("L", "L70", "l80", "L00", "L100", "B", "B10", "B0", "C1", "F50", "M70", "(9K)", "Ta", "Tq=", "°C", "°F", "25"),
    *("0", "1", "000", "50", "999", "50,000", "1.5", "0.9", "10^9", "9e9", "k", "万", "千", "五", "十", "٥", "₇", "⁵"),
    *("h", "hrs", "小时", "life", "driver", "tested", "lumen maintenance", "depreciation", "%", "to", "and", "&gt;"),
    *" .,'/()[]:;-+>*\n\t",
]
NEIGHBORS = ["36 W", "4000 K", "12,000 lm", "CRI 80", "IP65", "5-year warranty", "220-240 V", "MTBF 200,000 h", "120°"]


def read(text):
    return [(claim.lumen_pct, claim.b_pct, claim.hours) for claim in read_claims(text).claims]


@pytest.mark.parametrize(("text", "expected"), FORMS)
def test_forms(text, expected):
    assert read(text) == expected


def test_abrupt_failure_shares_are_kept():
    assert read_claims("L70B10C1 – 60,000 h").claims[0].c_pct == 1
    assert read_claims("L80B10F50").claims[0].f_pct == 50


@pytest.mark.parametrize("text", ["L70 (9K), B10 > 50,000 hours", "L70 50,000 h, from a 9,000 h LM-80 test"])
def test_the_test_length_in_the_text_is_kept(text):
    assert read_claims(text).claims[0].test_h == 9000


def test_each_claim_gets_its_own_temperature():
    claims = read_claims("L70 @ 77°F: 100,000 hrs; L70 @ Ta 40°C: 85,000 hrs; L70 60,000 h at Ts 105 °C").claims
    assert [(claim.ambient_c, claim.case_c) for claim in claims] == [(25, None), (40, None), (None, 105)]


def test_a_measured_value_is_no_test_length():
    assert read_claims("Test:U:220.54V I:0.6885A P:149.78W PF:0.9863 L70 60,000 h").claims == (Claim(70, 50, 60000),)
    assert read_claims("Test:U:220.54V PF:0.9863\nL70 60,000 h").claims == (Claim(70, 50, 60000),)


@pytest.mark.parametrize("between", ["\t", " ", "   ", " | ", ", ", "\n"])
def test_a_table_whose_headers_name_the_test(between):
    headers, cells = ["Test Interval", "Test Duration", "Reported TM-21 L70"], ["1000hrs", "10000hrs", ">60000 hours"]
    for line_break in ("\n", " "):
        text = between.join(headers) + line_break + between.join(cells)
        assert read_claims(text).claims == (Claim(70, 50, 60000, test_h=10000),)


@pytest.mark.parametrize(
    ("text", "ambients"),
    [
        ("L70 B50 102,000 h; L80 B10 76,000 h; L90 B10 35,000 h at Ta 25 C", [25, 25, 25]),
        ("At Ta 35 °C: L70 90,000 h, L80 60,000 h", [35, 35]),
        ("L80 100,000 h; L80 50,000 h at Ta 40 °C", [None, 40]),
        ("L70 90,000 h at Ta 25 °C, L80 30,000 h", [25, None]),
    ],
)
def test_one_temperature_for_a_list_of_lives(text, ambients):
    assert [claim.ambient_c for claim in read_claims(text).claims] == ambients


def test_photon_flux_and_calculated_lives_are_marked():
    assert read_claims("Q90 > 36,000 hours").claims[0].notation == "Q90B50"
    for text in (
        "Reported L70 > 60,000 h, calculated L70 150,000 h",
        "L70 60,000 h (reported) L70 150,000 h (calculated)",
    ):
        assert [claim.calculated for claim in read_claims(text).claims] == [False, True]
    assert not read_claims("L70 60,000 h calculated per TM-21").claims[0].calculated


def test_the_drivers_hours_and_temperature_are_not_the_leds():
    reading = read_claims("LED module L80B10 50,000 h and driver 70,000 h at Tc 75 °C")
    assert reading.claims == (Claim(80, 10, 50000),)
    assert "driver" in reading.notes[0]
    assert reading.driver == DriverRating(70000, case_c=75)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("L00B00 5000h", "L00 is not a level"),
        ("L120B10 50,000 h", "L120"),
        ("L80B100 50,000 h", "B100"),
        ("", "No lifetime claim"),
        ("36 W, 4000 K, 12,000 lm", "No lifetime claim"),
        ("x" * (MAX_CLAIM_CHARS + 1), "20,000 characters"),
        ("; ".join(f"L70 {50_000 + n} h" for n in range(MAX_CLAIMS + 1)), "50 claims"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_claims(text)


def test_an_impossible_claim_does_not_cost_the_others():
    reading = read_claims("L00B00 5000h; L80B10 50,000 h")
    assert reading.claims == (Claim(80, 10, 50000),)
    assert "L00" in reading.notes[0]


def generated_line(rng):
    """A line of one to three claims in one random style among unrelated figures, and what it should be read as."""
    claims = [
        (level, rng.choice([10, 20, 50]), 1000 * rng.randint(10, 250))
        for level in rng.sample([70, 80, 90], rng.randint(1, 3))
    ]
    mark, unit = (
        rng.choice([",", ".", " ", "'", "\u202f", ""]),
        rng.choice(["h", " h", " hrs", " Std.", " heures", " ч", "小时"]),
    )
    form = rng.choice(["{l} {h}", "{l}: {h}", "{l} > {h}", "{l} @ {h}", "{h} {l}", "{h} ({l})", "{l} ({h})"])
    notation = rng.choice(["L{}B{}", "L{} B{}", "L{}/B{}"])
    parts = [form.format(l=notation.format(x, y), h=f"{hours:,}".replace(",", mark) + unit) for x, y, hours in claims]
    line = [*rng.sample(NEIGHBORS, 2), *parts, *rng.sample(NEIGHBORS, 2)]
    return rng.choice([", ", "; ", " | ", "\n", " / "]).join(line), claims


def test_generated_lines_read_back():
    rng = random.Random(0)
    for _ in range(500):
        text, claims = generated_line(rng)
        assert read(text) == claims, text


@given(st.one_of(st.text(max_size=80), st.lists(st.sampled_from(PIECES), max_size=30).map("".join)))
def test_any_text_gives_possible_claims_or_a_message(text):
    with suppress(InputError):
        for level, share, hours in read(text):
            assert level is None or (0 < level < 100 and 0 < share < 100)
            assert hours is None or 1 <= hours <= 1e7
