"""The prices behind a cost of ownership. Every page shows the same ones, and the project keeps them."""

import streamlit as st

from dst import wording
from dst.decisions.cost import Prices
from dst.ui import kept

_KEPT = "prices"
#: Round figures to start from, which the pages label as examples until the user has replaced each.
EXAMPLE = Prices(luminaire=200, replacement=150, energy_per_kwh=0.15)
#: Each price's label, step and upper limit.
_BOXES = {
    "luminaire": ("Price of one luminaire, installed", 10.0, 1e9),
    "replacement": ("Cost of one replacement", 10.0, 1e9),
    "energy_per_kwh": ("Price of one kWh", 0.01, 1e9),
    "discount_pct": ("Discount rate (% a year)", 1.0, 50.0),
}
_EXAMPLES = {"luminaire": "a luminaire", "replacement": "a replacement", "energy_per_kwh": "energy"}
_HELP = {"replacement": "Parts, labor and access for one luminaire that has gone dark."}


def current() -> Prices:
    """The prices in use."""
    return kept.parsed(_KEPT, lambda given: Prices.from_dict(EXAMPLE.model_dump() | given)) or EXAMPLE


def examples(without: tuple[str, ...] = ()) -> str | None:
    """The prices that are still ours, in words, leaving out those in `without`."""
    left = [noun for name, noun in _EXAMPLES.items() if name not in (*kept.get(_KEPT, {}), *without)]
    return f"the price of {wording.listing(left)}" if left else None


def are_examples(without: tuple[str, ...] = ()) -> bool:
    """Whether any price is still ours."""
    return examples(without) is not None


def inputs(key: str, without: tuple[str, ...] = ()) -> Prices:
    """Draw a box for each price but those in `without`, and return the prices in use."""

    def store(name: str) -> None:
        kept.put(_KEPT, kept.get(_KEPT, {}) | {name: st.session_state[f"{key}-{name}"]})

    ours = examples(without)
    st.caption(f"Use any one currency. Still an example: {ours}." if ours else "Use any one currency.")
    for name, (label, step, most) in _BOXES.items():
        if name not in without:
            st.session_state[f"{key}-{name}"] = float(getattr(current(), name))
            st.number_input(
                label,
                min_value=0.0,
                max_value=most,
                step=step,
                format="%g",
                key=f"{key}-{name}",
                help=_HELP.get(name),
                on_change=store,
                args=(name,),
            )
    return current()
