"""Keeping the project in the user's browser, so that the server stores nothing. `store.js` is the other half.

Each run sends the project's text down, and each file once. When the browser meets a session that it does not know,
after a reload, a restart or a sleep, it offers its project back. A cookie says that an offer will come, so a first visit
waits for nothing, and a later one never shows the example in place of the user's work.
"""

import base64
import secrets
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st

from dst.errors import InputError
from dst.ui import kit, session_project, state
from dst.ui.project_file import Packed, Project, pack, unpack

COOKIE = "dst_has_project"
_SESSION, _LINK = "autosave", "autosave-link"
_POST = """export default function ({data: [message]}) {
    if (window.dstStore) window.dstStore.post(message);
    else (window.dstEarlyPosts ??= []).push(message);
}"""
_link = st.components.v2.component("dst_store", js=Path(__file__).with_name("store.js").read_text(encoding="utf-8"))
_post = st.components.v2.component("dst_post", js=_POST)


@dataclass
class _Session:
    """Where this session stands with the browser."""

    waiting: bool  #: for the browser's offer
    link: str | None  #: the design in the address that the session began with
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    offer: str | None = None  #: the name of the last offer taken
    branch: int = 0  #: rises when the work becomes another project, which the browser keeps beside the last
    count: int = 0  #: of the messages sent
    opening: Project | None = None
    drawn: bool = False  #: whether the browser holds widgets, whose values would overrule an opened project's
    returning: bool = False
    #: The project as it was begun or came from the browser, with each setting as it was first drawn.
    as_found: Project | None = field(default_factory=session_project.blank)
    at_start: Packed | None = None  #: the project as the last whole run began
    sent: set[str] = field(default_factory=set)  #: the files that the browser should have


def _session() -> _Session:
    if _SESSION not in st.session_state:
        waiting = st.context.cookies.get(COOKIE) == "1"
        st.session_state[_SESSION] = _Session(waiting=waiting, link=st.query_params.get(state.LINK_KEY))
    return st.session_state[_SESSION]


def is_first_visit() -> bool:
    """Whether the user came with neither a project nor a link."""
    return not _session().returning and not _session().link


def open_project(project: Project) -> None:
    """Work on another project. The browser keeps the present one too. For use in a widget's callback."""
    session = _session()
    session.opening, session.link = project, None
    session.as_found = project if project == session_project.blank() else None
    session.branch += 1


def connect() -> bool:
    """Exchange the project with the browser. False while it is on its way, when no page may be drawn."""
    session = _session()
    if session.opening and not session.drawn:
        _take_up(session, session.opening)
    ready = not session.waiting and not session.opening
    session.drawn = ready
    message = _heading(session) | {"asks": "offer" if session.waiting else None if ready else "rerun"}
    if ready:
        state.read_address()
        session.at_start = pack(session_project.current(), session.at_start)
        message |= _contents(session, session.at_start)
    # In a list, because Streamlit imports pandas to look through a dictionary, which costs the launch half a second.
    _link(key=_LINK, data=[message], on_offer_change=_take_offer, on_lacks_change=_send_again, on_rerun_change=_ignore)
    return ready


def save() -> None:
    """Keep the project as it stands. The app does so on every run; a fragment that changes it ends with this call."""
    state.write_address()
    session = _session()
    packed = pack(session_project.current(), session.at_start)
    if session.at_start and packed.text != session.at_start.text:
        session.at_start = Packed(text="", files=packed.files)  # until the next whole run, a change back counts too
        message = _heading(session) | _contents(session, packed)
        _post(key=f"unseen-post-{session.count}", data=[message])


def size_warning() -> None:
    """Say so while the project is too large to keep."""
    try:
        pack(session_project.current(), _session().at_start).check_size()
    except InputError as error:
        kit.warnings([f"{error} Your latest changes are not kept. Remove some uploaded files, or use smaller ones."])


def _heading(session: _Session) -> dict[str, Any]:
    session.count += 1
    return {"session": session.name, "offer": session.offer, "branch": session.branch, "count": session.count}


def _contents(session: _Session, packed: Packed) -> dict[str, Any]:
    try:
        packed.check_size()
    except InputError:
        return {}
    unsent = {name: base64.b64encode(data).decode() for name, data in packed.files.items() if name not in session.sent}
    session.sent = set(packed.files)
    return {
        "project": {"name": state.design().name, "text": packed.text, "files": list(packed.files)},
        "untouched": _is_untouched(session),
        "files": unsent,
    }


def _is_untouched(session: _Session) -> bool:
    """Whether the user has only looked around, which is no reason for the browser to keep one more project."""
    if session.as_found is None:
        return False
    now = session_project.current()
    session.as_found = replace(session.as_found, settings={**now.settings, **session.as_found.settings})
    if replace(now, settings={**session.as_found.settings, **now.settings}) != session.as_found:
        session.as_found = None
    return session.as_found is not None


def _take_offer() -> None:
    session, offer = _session(), st.session_state[_LINK].get("offer")
    if not offer or offer["name"] == session.offer:
        return
    session.offer, session.branch, session.waiting = offer["name"], 0, False
    if not offer.get("text"):
        return
    session.returning = True
    if not offer["after_load"]:  # the address is then the last project's, or this one's
        session.link = None
    try:
        packed = _offered(offer)
        session.opening, session.sent = unpack(packed), set(packed.files)
        session.as_found = session.opening
    except InputError as error:
        session.branch += 1
        state.complain(f"The project kept in this browser was not opened, and is left as it was. {error}")


def _offered(offer: dict[str, Any]) -> Packed:
    try:
        return Packed(text=str(offer["text"]), files={name: base64.b64decode(data) for name, data in offer["files"]})
    except (ValueError, TypeError):
        raise InputError("It is damaged. Open its project file instead.") from None


def _take_up(session: _Session, project: Project) -> None:
    session.opening = None
    session_project.replace(project, sparing=(_SESSION, _LINK))
    if session.link:
        state.open_link(session.link)
        if state.last_change():  # the link took the place of the user's design, so it gets a copy of the project
            session.branch += 1
    state.pass_over_address()


def _send_again() -> None:
    _session().sent -= set(st.session_state[_LINK].get("lacks") or ())


def _ignore() -> None:
    """The browser only wants a run."""
