"""The terms of the warranty: set on the Warranty view, and used by the Design page's report too."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from dst.decisions.cost import MAX_YEARS, Prices
from dst.decisions.warranty import DEFAULT_BUDGET_PCT, DEFAULT_YEARS, Warranty, warranty
from dst.design import Design
from dst.ui import prices

_YEARS, _BUDGET, _HOURS = "warranty-years", "warranty-budget", "warranty-hours"
_KEPT: dict[str, Any] = {"persist_state": "session"}


@dataclass(frozen=True)
class Terms:
    """What is promised, and to a customer who runs the luminaires for how long."""

    years: int
    budget_pct: float
    hours_per_year: int | None  #: None for the design's own
    prices: Prices

    def price(self, design: Design) -> Warranty:
        """The design's returns under these terms."""
        if self.hours_per_year:
            design = design.changed({"site.hours_per_year": self.hours_per_year})
        return warranty(design, self.years, self.prices, self.budget_pct)


def inputs(design: Design) -> Terms:
    """Draw the boxes, and return what they hold."""
    years = st.number_input("Warranty (years)", 1, MAX_YEARS, DEFAULT_YEARS, key=_YEARS, **_KEPT)
    budget_pct = st.number_input(
        "Budget of returns (%)",
        min_value=0.01,
        max_value=90.0,
        value=DEFAULT_BUDGET_PCT,
        step=0.5,
        format="%g",
        key=_BUDGET,
        help="The share of the luminaires sold that you can afford to have go dark under warranty.",
        **_KEPT,
    )
    hours_per_year = st.number_input(
        "Operating hours a year",
        min_value=1,
        max_value=8784,
        value=None,
        step=100,
        key=_HOURS,
        placeholder=f"{design.site.hours_per_year:,.0f}, as designed",
        help="For a customer who runs them longer or shorter. The design itself does not change.",
        **_KEPT,
    )
    return Terms(
        years=years, budget_pct=budget_pct, hours_per_year=hours_per_year, prices=prices.inputs("warranty-prices")
    )


def as_set() -> Terms:
    """The terms as they were left. An example price is left out, so that no report passes it off as the user's."""
    is_example = prices.are_examples(without=("luminaire", "energy_per_kwh"))
    return Terms(
        years=st.session_state.get(_YEARS, DEFAULT_YEARS),
        budget_pct=st.session_state.get(_BUDGET, DEFAULT_BUDGET_PCT),
        hours_per_year=st.session_state.get(_HOURS),
        prices=Prices() if is_example else prices.current(),
    )
