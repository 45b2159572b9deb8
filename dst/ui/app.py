"""The entry script: Streamlit runs it for every view and on every change."""

from pathlib import Path

import streamlit as st

from dst.ui import autosave, kit, navigation, project_menu, state

_STYLE, _SCRIPT = (Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("style.css", "page.js"))

st.set_page_config(page_title="Luminaire DST", layout="wide", initial_sidebar_state="auto")
view = navigation.current_view()
address = view.url_path or navigation.FIRST
st.html(f"<style>{_STYLE}{navigation.marking_style(address)}</style>")
with st.container(key="unseen"):
    st.html(f"<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
    ready = autosave.connect()
if ready:
    with st.container(key="project"):
        project_menu.menu()
    top = st.container(gap="xsmall")
    with top:
        project_menu.starts(address)
        navigation.view_tabs(address)
        autosave.size_warning()
        if address != navigation.FIRST:  # that page shows it in its fragment, so that a slider's move clears it
            kit.complaint()
    state.write_address()
    with kit.guarded():
        view.run()
    with top:
        for message in state.take_late_complaints():
            kit.error(message)
    autosave.save()
else:
    st.html('<p class="dst-opening" role="status">Opening your project…</p>')
