"""The project that a session holds: gathered from its state, and put back into it."""

import datetime
from collections.abc import Collection
from typing import Any

import streamlit as st
from streamlit.runtime.state import get_session_state

from dst.ui import kept, state
from dst.ui.project_file import Project

_PLAIN = (type(None), bool, int, float, str, datetime.date)
#: What the app itself keeps in the session, which a project file's settings may not replace.
_OWN_KEYS = ("autosave", "kept", "last_change", "complaint", "late_complaints", "written_tokens")


def blank() -> Project:
    """What a new visitor starts with."""
    return Project(design=state.first_design())


def current() -> Project:
    """The work in this session."""
    return Project(
        design=state.design(), previous_design=state.previous_design(), kept=kept.everything(), settings=_settings()
    )


def replace(project: Project, sparing: Collection[str]) -> None:
    """Forget all that the session holds but the keys in `sparing`, and take up `project`."""
    for key in set(st.session_state) - set(sparing):
        del st.session_state[key]
    settings = {key: value for key, value in project.settings.items() if _is_setting(key, value)}
    st.session_state.update(settings)
    st.session_state["setting_keys"] = set(settings)
    kept.everything().update(project.kept)
    state.start_with(project.design, project.previous_design)


def _settings() -> dict[str, Any]:
    """The values of the widgets that outlast a change of page, with those restored and not drawn since."""
    keys = _persistent_keys() | st.session_state.get("setting_keys", set())
    values = {key: st.session_state[key] for key in keys if key in st.session_state}
    return {key: value for key, value in values.items() if _is_setting(key, value)}


def _persistent_keys() -> set[str]:
    """The keys of the widgets with persist_state="session". Streamlit has no public list, so a test guards this."""
    inner = get_session_state()._state
    return {
        key
        for widget, key in dict(inner._key_id_mapper.id_key_mapping).items()
        if inner._persist_tracker.scope_of(widget) == "session"
    }


def _is_setting(key: str, value: Any) -> bool:
    items = value if type(value) in (list, tuple) else [value]
    return not key.startswith(("$$", *_OWN_KEYS)) and all(type(item) in _PLAIN for item in items)
