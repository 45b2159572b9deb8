"""The controls that the flux and color forecasts share."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import streamlit as st

from dst import catalog
from dst.arrays import Array
from dst.measurements.lm80 import DataSet
from dst.models.timeline import HORIZON_H
from dst.ui import kit, lm80_input

_MOST_KEPT = 6
_Result = TypeVar("_Result")


def fitted(fit: Callable[..., _Result], data: DataSet, until_h: float | None = None) -> _Result:
    """`fit(data)` under a progress bar. The session keeps the results for the last few data sets and cuts."""

    def work() -> _Result:
        bar = st.empty()
        try:
            return fit(data, until_h=until_h, progress=lambda done: bar.progress(done, "Fitting each test"))
        finally:
            bar.empty()

    return kit.remembered("forecast_fits", (fit.__name__, data, until_h), work, _MOST_KEPT)


def condition_box(labels: Sequence[str], first: int, page: str, why: str) -> int:
    """The index of the chosen test condition. `why` says which one it starts on."""
    if len(labels) == 1:
        return 0
    if len(set(labels)) < len(labels):
        labels = [f"{number}: {label}" for number, label in enumerate(labels, 1)]
    key = f"{page}-condition-{lm80_input.loaded().serial}-{len(labels)}"
    return labels.index(
        st.selectbox("Test condition", labels, first, key=key, help=why, width=260, persist_state="session")
    )


def age_box(evidence_h: float, page: str) -> float:
    """The age to forecast, which starts at the last round figure inside the evidence."""
    first_h = min(1000 * (evidence_h // 1000), HORIZON_H)
    return st.number_input(
        "Forecast for (h)", 0.0, HORIZON_H, first_h, 1000.0, "%.0f", f"{page}-at-{first_h:.0f}", width=180,
        persist_state="session",
    )  # fmt: skip


def cut_box(hours: Array, fewest: int, page: str) -> float | None:
    """The time after which readings are hidden, keeping `fewest` after 0 h; None when there are too few to hide any."""
    cuts = [float(cut_h) for cut_h in hours[fewest:-1] if cut_h >= catalog.value("tm21.first_reading_h")]
    if not cuts:
        kit.show("This test has too few readings to hide any.")
        return None
    usual_h = min(catalog.value("tm21.shortest_test_h"), 0.7 * hours[-1])
    until_h = st.selectbox(
        "Hide the readings after",
        cuts,
        cuts.index(min(cuts, key=lambda cut_h: abs(cut_h - usual_h))),
        lambda cut_h: f"{cut_h:,.0f} h",
        f"{page}-until-{hash(tuple(cuts))}",
        help="Each method is fitted again without them, and then compared with them.",
        width=240,
        persist_state="session",
    )
    # Conditions are read a few hours apart, and each should keep its reading of the same round.
    next_h = hours[hours > until_h][0]
    return until_h + min(catalog.value("tm21.time_tolerance_h"), (next_h - until_h) / 2)
