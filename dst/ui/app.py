"""The entry script: Streamlit runs it for every page and on every change."""

from pathlib import Path

import streamlit as st

from dst.ui import autosave, kit, navigation, state

_STYLE, _SCRIPT = (Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("style.css", "page.js"))

st.set_page_config(page_title="Luminaire DST", layout="wide", initial_sidebar_state="auto")
view = navigation.current_view()
address = view.url_path or navigation.FIRST
st.html(f"<style>{_STYLE}{navigation.marking_style(address)}</style>")
st.container(key="unseen").html(f"<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
state.read_address()
with st.container():
    navigation.view_tabs(address)
    kit.complaint()
state.write_address()
with kit.guarded():
    view.run()
autosave.save()
