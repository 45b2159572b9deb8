"""`dst life` on a temperature-humidity test as a whole process, against the `reliability` package.

That package is no dependency of ours, so give it an environment of its own, and name its Python:

    python -m venv /tmp/reliability && /tmp/reliability/bin/pip install reliability
    DST_RELIABILITY_PYTHON=/tmp/reliability/bin/python python -m benchmarks life

The data is ReliaSoft's example, as the package ships it. Both processes read the same file and fit the same model.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Row, ratio, seconds

WRITE_EXAMPLE = """
from reliability.Datasets import ALT_temperature_humidity as Example
data = Example()
print("hours,temp_k,rh_fraction")
for row in zip(data.failures, data.failure_stress_temp, data.failure_stress_humidity):
    print(*row, sep=",")
"""
FIT = """
import sys, pandas
from reliability.ALT_fitters import Fit_Weibull_Dual_Exponential
hours, kelvin, humidity = pandas.read_csv(sys.argv[1]).to_numpy().T
Fit_Weibull_Dual_Exponential(hours, kelvin, humidity, show_probability_plot=False, show_life_stress_plot=False)
"""


def run() -> Iterator[Row]:
    python = os.environ.get("DST_RELIABILITY_PYTHON", sys.executable)
    example = subprocess.run([python, "-c", WRITE_EXAMPLE], capture_output=True, check=False)
    if example.returncode:
        print("Skipped: dst life needs the reliability package to compare with. See benchmarks/life.py.")
        return
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "temperature_humidity.csv"
        table.write_bytes(example.stdout)
        commands = ([sys.executable, "-m", "dst", "life", table], [python, "-c", FIT, table])
        runs = [partial(subprocess.run, command, check=True, stdout=subprocess.DEVNULL) for command in commands]
        ours_s, theirs_s = zip(*([seconds(each, 1) for each in runs] for _ in range(5)), strict=True)
    yield ratio("dst life, against the reliability package", list(ours_s), list(theirs_s), 0.8)
