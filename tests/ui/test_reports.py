"""Reports from the app: marked when they rest on an example, and never the end of the server."""

import io
import os
import subprocess
import sys
import zipfile
from dataclasses import replace

import altair as alt
import pandas as pd
import pypdfium2
import pytest

from dst import InputError, load_design, project
from dst.report.blocks import Answer, Figure
from dst.report.documents import design_report
from dst.report.export import FORMATS, Report, isolated, render
from dst.ui import examples
from tests.designs import TROFFER

REPORT = Report(title="TM-21", subject="LED", blocks=[Answer("It lasts.")], data={"life_h": 1})
#: The chart library reserves far more address space than this, and aborts when it is refused.
UNDER_A_CAP = """
import resource, sys
from dst.report.blocks import Answer, Figure
from dst.report.export import Report
from dst.report.export.isolated import render_apart
resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
chart = {"mark": "point", "data": {"values": [{}]}, "datasets": {}}
sys.stdout.buffer.write(render_apart(Report("Title", "Subject", [Answer("It lasts."), Figure("Chart", chart)], {}), "pdf"))
"""


def text_of(data, ending):
    if ending == "pdf":
        return " ".join(pypdfium2.PdfDocument(data)[0].get_textpage().get_text_range().split())
    if ending == "xlsx":
        return zipfile.ZipFile(io.BytesIO(data)).read("xl/sharedStrings.xml").decode()
    return data.decode()


@pytest.mark.parametrize("ending", FORMATS)
def test_every_format_says_that_it_rests_on_an_example(ending):
    text = text_of(render(examples.marked_report(REPORT, "Simulated test"), ending), ending)
    assert "This rests on example data, not on your own: Simulated test." in text


def test_parts_from_example_data_carry_the_mark_until_they_are_replaced(frozen):
    measured = load_design(frozen / "design-measured.toml").led.measured
    design = examples.marked(TROFFER, TROFFER.changed({"led.measured": measured}))
    assert design.led.measured.name == f"Example data: {measured.name}"
    assert examples.in_design(design) == [measured.name]
    assert examples.in_design(design.changed({"led.measured": measured})) == []


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")
def test_under_a_memory_cap_the_process_lives_and_the_pdf_says_what_it_lacks():
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    server = subprocess.run([sys.executable, "-c", UNDER_A_CAP], capture_output=True, check=True, env=env)
    text = text_of(server.stdout, "pdf")
    assert "It lasts." in text
    assert isolated.NO_CHARTS in text


def test_a_report_made_apart_has_its_charts():
    report = design_report(project(TROFFER))
    figures = [block for block in report.blocks if isinstance(block, Figure)]
    drawn = Figure("From Altair", alt.Chart(pd.DataFrame({"x": [1]})).mark_point().encode(x="x"))
    page = isolated.render_apart(replace(report, blocks=[figures[0], drawn]), "html").decode()
    assert page.count("<img") == 2
    assert isolated.NO_CHARTS not in page
    pdf = isolated.render_apart(replace(report, blocks=[*report.blocks, replace(drawn, beside=True)]), "pdf")
    assert "charts are left out" not in text_of(pdf, "pdf")


def test_a_report_that_cannot_be_made_gets_a_message(monkeypatch):
    monkeypatch.setattr(isolated, "_CHILD", "raise SystemExit(1)")
    with pytest.raises(InputError, match="pdf report could not be made"):
        isolated.render_apart(REPORT, "pdf")
