import numpy as np
import pytest

from dst import InputError, assets
from dst.readers.weather import read_epw

TEXT = (assets.EXAMPLE_DATA / "simulated_weather.epw").read_text(encoding="utf-8")
HEADER, HOURS = TEXT.splitlines()[:8], TEXT.splitlines()[8:]
PLAIN = read_epw(TEXT.encode())


def epw(hours):
    return "\n".join([*HEADER, *hours]).encode()


def with_cell(column, text, rows=slice(100, 101)):
    hours = list(HOURS)
    hours[rows] = [",".join([*line.split(",")[:column], text, *line.split(",")[column + 1 :]]) for line in hours[rows]]
    return epw(hours)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace(",", ";").replace(".", ",").encode(),
        TEXT.replace("Not a", '"Not a').encode(),
        epw(f'"{line}"'.replace(",", '","') for line in HOURS),
    ],
    ids=["windows", "utf-16", "semicolons", "stray quote", "quoted"],
)
def test_a_file_saved_another_way_gives_the_same_record(data):
    weather = read_epw(data)
    assert np.array_equal(weather.ambient_c, PLAIN.ambient_c)
    assert np.array_equal(weather.radiation_wh_per_m2, PLAIN.radiation_wh_per_m2)


def test_a_leap_day_and_two_readings_an_hour_are_taken():
    leap_day = [line.replace(",2,28,", ",2,29,") for line in HOURS if line.startswith("2001,2,28,")]
    assert read_epw(epw(HOURS + leap_day)).ambient_c.size == 8784
    assert read_epw(epw(sorted(HOURS * 2))).ambient_c.mean() == pytest.approx(PLAIN.ambient_c.mean())


def test_the_formats_marks_for_no_reading_are_not_readings():
    assert np.isnan(read_epw(with_cell(6, "99.9")).ambient_c[100])
    assert np.isnan(read_epw(with_cell(8, "999")).humidity_pct[100])
    assert np.isnan(read_epw(with_cell(13, "9999")).radiation_wh_per_m2[100])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (epw(HOURS[:4000]), "holds 4,000 of the year's 8,760 hours, and the first gap is on June 16"),
        (epw([*HOURS[:4000], HOURS[4000][:14]]), "line 4009 stops after .* cut short"),
        (epw([]), "holds 0 of"),
        (epw(HOURS + HOURS[:2000]), "not a whole number of years"),
        (with_cell(6, "warm"), 'line 109 has "warm" where the air temperature'),
        (with_cell(6, "285.1"), "line 109 gives 285.1 for the air temperature"),
        (with_cell(1, "13"), "line 109 .* the month, the day and the hour"),
        (with_cell(6, "99.9", slice(0, 1000)), "no air temperature for 11"),
        (b"hours,flux\n0,100\n", "not an EPW weather file"),
        (b"", "not an EPW weather file"),
        (bytes(range(256)) * 9, "not an EPW weather file"),
        (b"PK\x03\x04...", "Unpack it"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_the_place(data, message):
    with pytest.raises(InputError, match=message):
        read_epw(data, "site.epw")
