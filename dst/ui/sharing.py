"""Opening, saving and sharing the design in use."""

import re

import streamlit as st

from dst import assets
from dst.design import Design, dumps_design, example_designs, loads_design, to_token
from dst.errors import InputError
from dst.ui import company, kit, shortlist, state
from dst.ui.fields import IN_USE


def file_name(name: str, ending: str) -> str:
    """A file name that every system accepts."""
    stem = re.sub(r"[\W_]+", "-", name.lower()).strip("-")[:60]
    return f"{stem or 'design'}.{ending}"


def _open_example() -> None:
    if chosen := st.session_state["design-example"]:
        state.open_design(example_designs()[chosen])
        st.session_state["design-example"] = None


def _open_upload() -> None:
    if upload := st.session_state["design-upload"]:
        try:
            state.open_design(loads_design(upload.getvalue(), company.current()))
        except InputError as error:
            state.complain(f"{upload.name} was not opened, and your design is unchanged. {error}")


def open_menu() -> None:
    """An example, a file, or the design before this one."""
    examples = example_designs()
    st.selectbox(
        "Start from an example",
        list(examples),
        index=None,
        format_func=lambda name: examples[name].name,
        key="design-example",
        on_change=_open_example,
    )
    st.file_uploader("Or open a design file (.toml)", key="design-upload", on_change=_open_upload, max_upload_size=2)
    if previous := state.previous_design():
        st.button(kit.escape(f"Back to the previous design ({previous.name})"), on_click=state.go_back)


def compare_button() -> None:
    """Add the design in use to the comparison, and go there."""
    if st.button("Add to the comparison"):
        shortlist.add(state.design())
        st.switch_page(str(assets.PAGES / "compare.py"))


def save_menu(design: Design) -> None:
    """The name, the file and the link."""
    st.text_input("Design name", max_chars=120, **IN_USE.bound("name", design.name))
    st.download_button(
        "Download the design file", dumps_design(design), file_name(design.name, "toml"), on_click="ignore"
    )
    token = to_token(design)
    if len(token) > state.MAX_TOKEN_LENGTH:
        st.warning("This design is too large for a link. Share its file instead.")
    else:
        st.caption("Or share this link. It holds the whole design; nothing is stored on the server.")
        st.code(f"{st.context.url or ''}?{state.LINK_KEY}={token}", language=None)
