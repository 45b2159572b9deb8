"""The buttons that download a report."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dst.report.export import FORMATS, Report
from dst.report.export.isolated import render_apart
from dst.ui.examples import marked_report
from dst.ui.sharing import file_name

_LABELS = {"pdf": "PDF report", "html": "Web page", "xlsx": "Excel workbook", "csv": "CSV of the figures"}


def report_buttons(name: str, build: Callable[[], Report], example: str | None = None) -> None:
    """One button a format. `build` runs on a click and outside the script, so it must not read the session.

    example: the name of the example data that the report rests on, which every format then states.
    """

    def contents(ending: str) -> bytes:
        return render_apart(marked_report(build(), example) if example else build(), ending)

    st.caption(
        "Each report holds the inputs, results, warnings, assumptions and sources; all but the CSV hold the charts."
    )
    with st.container(horizontal=True):
        for ending, label in _LABELS.items():
            st.download_button(
                label,
                partial(contents, ending),
                file_name(f"example {name}" if example else name, ending),
                FORMATS[ending],
                on_click="ignore",
                icon=":material/download:",
            )
