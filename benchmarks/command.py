"""`dst tm21` as a whole process, against a process that only loads the workbook with pandas and calamine."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Row, ratio, seconds
from benchmarks.simulated import means_workbook


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        workbook = Path(os.environ.get("DST_THIRD_PARTY_DATA", folder)) / "lm80_means_E21.xlsx"
        if not workbook.is_file():
            workbook = Path(folder) / "simulated.xlsx"
            workbook.write_bytes(means_workbook())
        commands = (
            [sys.executable, "-m", "dst", "tm21", workbook],
            [sys.executable, "-c", "import sys, pandas; pandas.read_excel(sys.argv[1], engine='calamine')", workbook],
        )
        runs = [partial(subprocess.run, command, check=True, stdout=subprocess.DEVNULL) for command in commands]
        ours_s, theirs_s = zip(*([seconds(each, 1) for each in runs] for _ in range(5)), strict=True)
    yield ratio(f"dst tm21 {workbook.name}, against pandas", list(ours_s), list(theirs_s), 0.8)
