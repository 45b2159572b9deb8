"""Each sample reads as it did in release 0.1. Run as a script in that release, this file prints the record."""

import hashlib
import json
import os
from pathlib import Path

import numpy as np
import pytest

from dst import assets
from dst.readers.lm80 import load_lm80

RECORD = Path(__file__).parents[1] / "fixtures" / "lm80" / "released_readings.json"
OURS = ["tm21_example_55c_85c.csv", "lm80_table_as_pasted.tsv", "lm80_template.csv", "simulated_lm80_report.pdf"]
THEIRS = ["luminosity_per_unit.csv", *(f"lm80_means_{name}.xlsx" for name in ("E21", "FA", "FB", "FI", "FT"))]


def digest(path):
    """Of every condition, unit, time and reading, and of the warnings."""
    data, read = load_lm80(path), []
    for each in data.conditions:
        series = [
            None if s is None else (np.round(s, 8) + 0.0).tolist() for s in (each.flux, each.du, each.dv, each.duv)
        ]
        read.append((each.label, each.units, each.failures, each.unit_ids, each.hours.tolist(), series))
    return hashlib.sha256(repr((read, data.warnings)).encode()).hexdigest()[:16]


@pytest.mark.parametrize("name", OURS + THEIRS)
def test_unchanged(name, third_party):
    path = assets.EXAMPLE_DATA / name if name in OURS else third_party(name)
    assert digest(path) == json.loads(RECORD.read_text(encoding="utf-8"))[name]


if __name__ == "__main__":
    folders = dict.fromkeys(OURS, assets.EXAMPLE_DATA) | dict.fromkeys(THEIRS, Path(os.environ["DST_THIRD_PARTY_DATA"]))
    print(json.dumps({name: digest(folder / name) for name, folder in folders.items()}, indent=1))
