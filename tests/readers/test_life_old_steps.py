"""The released steps of the life reader still do what they did."""

import numpy as np
from pytest import approx

from dst.compat.readers import find_columns
from dst.readers import life_layouts, life_status, life_stress, life_times, spectra_labels
from dst.readers.table import read_tables

NAMES = {"hours": ["time"], "failed": ["failures"], "censored": ["suspensions"], "count": ["units"], "temperature": []}


def columns(text):
    return find_columns(read_tables(text.encode(), "t.csv"), NAMES)


def test_times_marks_and_stress():
    table = life_layouts.restated(
        life_stress.with_labeled_stress(columns("At 85 °C\nTime (days),Units\n1,1\n2+,9"), []), []
    )
    assert (life_times.hours_per_unit(table, "hours"), list(life_times.read_hours(table, "hours", []))) == (
        24,
        [24, 48],
    )
    assert (list(life_status.read_failed(table, [])), list(life_status.read_count(table))) == ([True, False], [1, 9])
    assert (list(life_stress.read_temperature(table, [])), life_stress.read_humidity(table, [])) == ([85, 85], None)
    assert (spectra_labels.celsius(185, "f"), spectra_labels.HOURS_PER["weeks"]) == (approx(85), 168)


def test_tallies_and_samples():
    one_test = np.zeros(2, dtype=int)
    failed, running = life_status.tallies(
        columns("hours,failures,suspensions\n5,2,0\n9,1,7"), np.array([5.0, 9]), one_test
    )
    assert (list(failed), list(running)) == ([2, 1], [0, 7])
    assert list(
        life_status.failed_of_sample(columns("units,hours,failures\n30,60,2"), np.array([30.0]), one_test[:1])
    ) == [2]
