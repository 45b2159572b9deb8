"""The designs being compared, and which of them is being edited."""

import re
from functools import cache

import streamlit as st

from dst.decisions.changes import package_changes
from dst.decisions.compare import with_own_names
from dst.design import Design, dumps_designs, example_designs, loads_designs
from dst.design.storage import MAX_DESIGNS
from dst.ui import kept, kit, state
from dst.ui.fields import Form

_DESIGNS, _SELECTED, _PRICES = "comparison", "comparison_selected", "comparison_prices"
_COPY_NUMBER = re.compile(r"(?<=\S) \(\d\)$")


@cache
def _example() -> list[Design]:
    troffer = example_designs()[state.FIRST_EXAMPLE]
    older = package_changes(troffer, "mid-power-gen1")
    return [
        troffer.changed({"name": "Gen 2 LED, acrylic"}),
        troffer.changed({"name": "Gen 2 LED, polycarbonate", "optics.lens": "polycarbonate"}),
        troffer.changed({"name": "Gen 1 LED, acrylic", **older}),
    ]


def is_example() -> bool:
    """Whether the user has yet to change the worked example."""
    return kept.get(_DESIGNS) is None


def designs() -> list[Design]:
    """The designs, each with a name of its own."""
    return list(kept.parsed(_DESIGNS, loads_designs) or ()) or _example()


def selected() -> int:
    """The index of the design being edited."""
    return min(kept.get(_SELECTED, 0), len(designs()) - 1)


def select(index: int) -> None:
    """Edit another design."""
    kept.put(_SELECTED, index)


def put(new: list[Design]) -> None:
    """Replace them all."""
    kept.put(_DESIGNS, dumps_designs(with_own_names(new)))


def add(*new: Design, over_example: bool = True) -> None:
    """Append designs and select the last. The user's first own design takes the place of the untouched example."""
    present = [] if over_example and is_example() else designs()
    if len(present) + len(new) > MAX_DESIGNS:
        state.complain(f"A comparison holds at most {MAX_DESIGNS} designs, so nothing was added. Remove one first.")
        return
    put([*present, *new])
    select(len(designs()) - 1)


def duplicate() -> None:
    """Add a copy of the selected design. The copy of "Troffer (2)" is "Troffer (3)"."""
    design = designs()[selected()]
    add(design.changed({"name": _COPY_NUMBER.sub("", design.name)}), over_example=False)


def has_numbered_names() -> bool:
    """Whether some designs are told apart only by a number."""
    return any(_COPY_NUMBER.search(design.name) for design in designs())


def remove() -> None:
    """Take out the selected design."""
    put([design for index, design in enumerate(designs()) if index != selected()])


def all_priced() -> bool:
    """Whether every design has a price of its own."""
    return all(kept.get(_PRICES, {}).get(design.name) is not None for design in designs())


def price_box(design: Design) -> float | None:
    """A box for the design's own price, which the project keeps under the design's name."""
    key = f"compare-price-{design.name}"
    st.session_state[key] = kept.get(_PRICES, {}).get(design.name)

    def store() -> None:
        kept.put(_PRICES, kept.get(_PRICES, {}) | {design.name: st.session_state[key]})

    label = kit.escape(f"Price of {design.name}")
    return st.number_input(label, 0.0, 1e9, None, 10.0, "%g", key, on_change=store, placeholder="As above")


def _replace(edited: Design) -> None:
    before, own_prices = designs(), kept.get(_PRICES, {})
    put([edited if index == selected() else design for index, design in enumerate(before)])
    kept.put(_PRICES, {new.name: own_prices.get(old.name) for old, new in zip(before, designs(), strict=True)})


#: Edits the selected design.
FORM = Form("compare", lambda: designs()[selected()], _replace)
