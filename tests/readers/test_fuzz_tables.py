"""Damaged files give checked data or an InputError, and nothing else. Set DST_FUZZ_ROUNDS for a longer run."""

import contextlib
import os
from random import Random

import numpy as np
import pytest

from dst.compat.readers import find_columns
from dst.errors import InputError
from dst.readers.lm80 import SCALES, Corrections, interpret_lm80, read_lm80
from dst.readers.table import read_tables
from tests.readers import layouts, writers
from tests.readers.layouts import Grid

ROUNDS = int(os.environ.get("DST_FUZZ_ROUNDS", "1"))
JUNK = [
    *(
        "",
        "-",
        "0",
        "-1",
        "1e308",
        "1e-320",
        "nan",
        "9" * 400,
        "1,000",
        "0.5",
        "100",
        "3000K",
        "²",
        "٣",
        '"',
        "\x00",
        "%",
    ),
    *("hours", "Time (kh)", "flux", "unit", "Average", "n", "u'", "v'", "x", "y", "Δu'v'", "du", "dv", "Vf", "board"),
    *("85 °C", "0 mA", "0h", "1000h", "Initial", "Data Set 2", "case_c", "current_a", "units", "Failures: 99", "loss"),
]


def check(data):
    for condition in data.conditions:
        assert condition.hours[0] == 0
        assert condition.hours.size > 1
        assert (np.diff(condition.hours) > 0).all()
        assert condition.flux is not None or condition.duv is not None
        assert 0 <= condition.failures <= (condition.units or np.inf)
        for name in ("flux", "du", "dv", "duv"):
            if (series := getattr(condition, name)) is not None:
                assert series.shape == (len(condition.unit_ids) or 1, condition.hours.size)
                assert not np.isinf(series).any()
                assert (series[:, 0] == (name == "flux")).all()
        assert condition.flux is None or not (condition.flux <= 0).any()


def damaged_document(random):
    tests = layouts.simulate(random, units=3, conditions=random.choice([1, 2]))
    document = random.choice(layouts.LAYOUTS)(random, tests)[0]
    grids = [item for item in document if isinstance(item, Grid)]
    for _ in range(random.randint(1, 8)):
        grid = random.choice(grids)
        grid.spans = ()
        rows = random.choice([grid.header or grid.body, grid.body])
        row = random.choice(rows)
        at, junk, harm = random.randrange(len(row)), random.choice(JUNK), random.randrange(6)
        if harm < 2:
            row[at] = junk
        elif harm == 2:
            row.insert(at, junk)
        elif harm == 3:
            del row[max(at, 1) : at + random.randint(1, 9)]
        elif harm == 4:
            rows.insert(random.randrange(len(rows)), random.choice([list(row), [junk]]))
        else:
            for line in rows:
                line[at : at + 1] = [junk]
    return document


def damaged_bytes(random, data):
    data = bytearray(data)
    for _ in range(random.randint(1, 6)):
        at = random.randrange(len(data))
        data[at : at + random.choice([0, 1, 1, 30])] = random.randbytes(random.choice([0, 1, 1, 4]))
    return bytes(data)


@pytest.mark.parametrize(
    ("writer", "count"),
    [(writers.delimited, 150), (writers.lined_up, 60), (writers.copied_from_pdf, 60), (writers.pdf, 3)],
)
def test_damaged_tables(writer, count):
    for seed in range(count * ROUNDS):
        random = Random(seed)
        with contextlib.suppress(InputError):
            tables = read_tables(writer(random, damaged_document(random)), "fuzz")
            with contextlib.suppress(InputError):
                check(interpret_lm80(tables, Corrections(scale=random.choice([None] * 10 + list(SCALES)))))
            columns = find_columns(tables, {"hours": ["time"], "unit": ["no"]})
            assert all(np.isfinite(columns.numbers(at)).all() for at in columns.others)


@pytest.mark.parametrize(("writer", "count"), [(writers.delimited, 100), (writers.spreadsheet, 6), (writers.pdf, 3)])
def test_damaged_bytes(writer, count):
    for seed in range(count * ROUNDS):
        random = Random(seed)
        document = random.choice(layouts.LAYOUTS)(random, layouts.simulate(random, units=3, conditions=1))[0]
        with contextlib.suppress(InputError):
            check(read_lm80([("fuzz", damaged_bytes(random, writer(random, document)))]))
