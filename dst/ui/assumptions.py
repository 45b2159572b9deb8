"""The assumed constants behind a result, and replacing any constant with the user's own value."""

import streamlit as st

from dst import catalog
from dst.projection import Projection
from dst.report.design_inputs import assumption_table, range_text, with_unit
from dst.ui import kit
from dst.ui.fields import IN_USE


def panel(projection: Projection) -> None:
    """The list, beside the override form."""
    listed, form = st.columns([3, 2], gap="large")
    with listed:
        st.caption("No publication gives these numbers. They are starting values: replace any that you know.")
        kit.show(assumption_table(projection.assumptions))
        kit.link("explore", "See which of them matter most")
    with form:
        _override_form(projection)


def _override_form(projection: Projection) -> None:
    constants, overrides = catalog.builtin().constants, dict(projection.design.overrides)
    in_use = [constant.key for constant in projection.assumptions]
    keys = list(dict.fromkeys([*in_use, *catalog.design_keys()]))
    key = st.selectbox(
        "Replace a constant",
        keys,
        index=None,
        format_func=lambda key: constants[key].title,
        placeholder="Type to search",
        key="design-constant",
    )
    if key:
        constant, path = constants[key], f"overrides.{key}"
        plausible = f", plausible from {range_text(constant)}" if range_text(constant) else ""
        st.caption(
            kit.escape(
                f"The catalog has {with_unit(constant.value, constant)} ({constant.basis}{plausible}). {constant.note}"
            )
        )
        own = overrides.get(key)
        st.number_input(
            "Your value",
            value=None,
            format="%g",
            **IN_USE.bound(path, None if own is None else float(own), label=constant.title),
        )
    for key, value in overrides.items():
        st.markdown(kit.escape(f"Your value: {constants[key].title}, {with_unit(value, constants[key])}"))
        IN_USE.button("Use the catalog's value", {f"overrides.{key}": None})
