"""Reading a PDF: its time against pdfplumber's, as whole processes, and its words against those that pdfminer finds."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Row, ratio, seconds
from dst import assets
from tests.readers.pdf_reference import compare

_OURS = "import sys; from dst.readers.table import pdf, read_file; pdf.read_words(read_file(sys.argv[1])[1], 'report')"
_THEIRS = "import sys, pdfplumber; [page.extract_words() for page in pdfplumber.open(sys.argv[1]).pages]"


def run() -> Iterator[Row]:
    report = assets.EXAMPLE_DATA / "simulated_lm80_report.pdf"
    sheets = sorted(Path(os.environ.get("DST_THIRD_PARTY_DATA", "")).glob("data-sheets/*.pdf"))
    for path in (report, *(sheet for sheet in sheets if sheet.name == "mtc_mk8_led.pdf")):
        commands = [["-c", _THEIRS], ["-c", _OURS], *([["-m", "dst", "tm21"]] if path == report else [])]
        runs = [
            partial(subprocess.run, [sys.executable, *words, path], check=True, stdout=subprocess.DEVNULL)
            for words in commands
        ]
        theirs_s, *ours_s = map(list, zip(*([seconds(each, 1) for each in runs] for _ in range(3)), strict=True))
        for job, own_s in zip(("words of", "dst tm21"), ours_s, strict=False):
            yield ratio(f"{job} {path.name}, against pdfplumber", own_s, theirs_s, 0.3)
    for path in (report, *sheets):
        found = compare(path.read_bytes())
        detail = f"{found.words:,} words; {found.changed} changed, {found.moved} moved over a point"
        same_pct = 100 * (1 - (found.changed + found.moved) / found.words)
        yield Row(f"same words and places, {path.name}", same_pct, "%", 99.5, detail, at_least=True)
