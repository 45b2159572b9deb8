"""The Models page: each equation, and the catalog with its sources."""

import re
from collections import Counter

import streamlit as st

from dst import assets, catalog
from dst.report.blocks import Bullets
from dst.report.design_words import range_text
from dst.ui import kit


def equations() -> None:
    """The manual's own page, so that the two cannot differ. Its links lead nowhere here, so only their words stay."""
    text = re.sub(r"\[([^\]]+)\]\([\w-]+\.md(?:#[\w-]+)?\)", r"\1", assets.MODELS_MANUAL.read_text(encoding="utf-8"))
    text = re.sub(r"^\$\$(.+)\$\$$", r"$$\n\1\n$$", text, flags=re.MULTILINE)
    for index, section in enumerate(text.split("\n## ")[1:]):
        heading, body = section.split("\n", 1)
        with st.expander(heading, expanded=index == 0):
            st.markdown(body)


def constants() -> None:
    with st.container(horizontal=True):
        words = st.text_input("Search", placeholder="such as: lens, COB, driver", key="models-search").lower().split()
        basis = st.segmented_control("Basis", list(counts), key="models-basis")
    rows = [
        {
            "Constant": constant.title + (" (unconfirmed)" if constant.unconfirmed else ""),
            "Value": f"{constant.value:,.7g}",
            "Unit": constant.unit,
            "Basis": constant.basis,
            "Plausible range": range_text(constant),
            "Source": known.citation(constant),
            "Note": constant.note,
            "Key": constant.key,
        }
        for constant in known.constants.values()
        if basis in (None, constant.basis) and all(word in f"{constant.title} {constant.key}".lower() for word in words)
    ]
    if rows:
        st.dataframe(rows, hide_index=True, height=480)
    else:
        st.info("No constant matches. Try fewer words.")
    st.caption("To use your own value in a design, open Assumptions on the Design page.")


known = catalog.builtin()
counts = Counter(constant.basis for constant in known.constants.values())
kit.title(
    "Models",
    "Published: printed in a source. Derived: computed from printed figures. Assumed: our starting value, with a range.",
)
kit.answer(
    f"Of the {len(known.constants)} constants in this tool, {counts['published']} are published, "
    f"{counts['derived']} derived and {counts['assumed']} assumed."
)
first, second, third = st.tabs(["Equations", "Catalog", "Sources"])
with first:
    equations()
with second:
    constants()
with third:
    kit.show(Bullets("", [citation for source, citation in known.sources.items() if source != "ours"]))
