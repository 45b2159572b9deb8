"""The Project menu, and the two starts of a first visit."""

import copy
from functools import partial
from pathlib import Path

import streamlit as st

from dst.design import example_designs
from dst.errors import InputError
from dst.ui import autosave, design_status, kept, kit, navigation, session_project, state
from dst.ui.project_file import ENDING, MAX_MB, dumps_project, loads_project, pack
from dst.ui.sharing import file_name

_shelf = st.components.v2.component(
    "dst_shelf",
    html='<div class="dst-shelf"></div>',
    js=Path(__file__).with_name("shelf.js").read_text(encoding="utf-8"),
    isolate_styles=False,
)


def menu() -> None:
    """Save, open and start a project."""
    popover = st.popover("Project", key="project-menu", on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(width=380):
        with st.container(horizontal=True):
            with kit.guarded():
                _download_button()
            st.button("New project", on_click=autosave.open_project, args=(session_project.blank(),))
        st.file_uploader(
            f"Open a project file (.{ENDING})", key="project-upload", on_change=_open_upload, max_upload_size=MAX_MB + 1
        )
        _shelf(key="project-shelf")


def _download_button() -> None:
    project = copy.deepcopy(session_project.current())
    pack(project).check_size()
    st.download_button(
        "Download the project file",
        partial(dumps_project, project),
        file_name(project.design.name, ENDING),
        "application/octet-stream",
        on_click="ignore",
        type="primary",
    )


def _open_upload() -> None:
    if upload := st.session_state["project-upload"]:
        try:
            autosave.open_project(loads_project(upload.getvalue()))
        except InputError as error:
            state.complain(f"{upload.name} was not opened, and your project is unchanged. {error}")


def _start_designing() -> None:
    """Begin a design to type data sheets into, unless the visitor has already changed the example."""
    kept.put("start", "design")
    if state.design() in example_designs().values():
        design_status.begin_new()


def starts(address: str) -> None:
    """One line above the Design page, until the user picks a start or goes elsewhere."""
    if address != navigation.FIRST:
        st.session_state["been_elsewhere"] = True
    if st.session_state.get("been_elsewhere") or kept.get("start") or not autosave.is_first_visit():
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="starts"):
        st.caption("New here? Pick a start, or try the example below.", width="content")
        st.button("I design luminaires", on_click=_start_designing)
        if st.button("I compare or check products"):
            kept.put("start", "tender")
            st.switch_page(navigation.script(navigation.opening_view("Tender")))
