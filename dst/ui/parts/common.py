"""What the sidebar's sections share."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dst import catalog
from dst.ui import company, kit
from dst.ui.fields import Changes, Form

OWN, COMPANY = "own", "company:"


def with_company(part: str, options: Mapping[str, str]) -> dict[str, str]:
    """`options`, followed by the company's entries for `part`."""
    return {**options, **{COMPANY + name: f"Company: {name}" for name in company.current().entries(part)}}


def pick(
    form: Form, label: str, part: str, options: Mapping[str, str], shown: str, changes: Changes, help: str | None = None
) -> None:
    """A list of `options` and the company's entries for `part`."""

    def picked(chosen: str) -> Mapping[str, Any]:
        if chosen.startswith(COMPANY):
            return company.current().changes(part, chosen.removeprefix(COMPANY))
        return changes(chosen)

    form.choice(label, f"pick.{part}", with_company(part, options), shown, picked, help)


def measured(form: Form, path: str, noun: str) -> None:
    """Name a measured part, with a button that returns to the generic one."""
    if part := form.get().get(path):
        st.success(kit.escape(f"Measured {noun}: {part.name}"), icon=":material/science:")
        form.button(f"Remove the measured {noun}", {path: None})


def assumed(key: str, scale: float = 1.0) -> str:
    """The placeholder of a box that the catalog fills when it is left blank."""
    return f"assumed {scale * catalog.value(key):g}"
