"""The design in use. It is part of the project, and is also in the page's address, which is therefore a link to it."""

from dataclasses import dataclass
from functools import lru_cache

import streamlit as st

from dst.design import Design, example_designs, from_token, to_token
from dst.errors import InputError
from dst.projection import Projection, project
from dst.ui.examples import MEASURED

LINK_KEY = "design"
FIRST_EXAMPLE = "troffer"
#: Browsers and proxies refuse longer addresses, so a larger design travels only as a file.
MAX_TOKEN_LENGTH = 30_000

_project = lru_cache(maxsize=128)(project)


@dataclass(frozen=True)
class Change:
    """A change that came to the design in use from elsewhere: a fit, a catalog entry, a file or a link."""

    label: str  #: what the user asked for, such as "Use this LED in the design"
    before: Design
    after: Design


def first_design() -> Design:
    """The example that a new project starts with."""
    return example_designs()[FIRST_EXAMPLE]


def start_with(new: Design, previous: Design | None) -> None:
    """Take up the designs of an opened project."""
    st.session_state["design"], st.session_state["previous_design"] = new, previous


def design() -> Design:
    """The design in use."""
    if "design" not in st.session_state:
        st.session_state["design"] = first_design()
    return st.session_state["design"]


def projection(of: Design | None = None) -> Projection:
    """The projection of a design; by default, of the one in use."""
    return _project(of or design())


def set_design(edited: Design) -> None:
    """Store an edit of the design in use. One that loses a measured part can be undone with `go_back`."""
    if any(design().get(path) and design().get(path) != edited.get(path) for path in MEASURED):
        open_design(edited)
    if edited != design():
        dismiss_change()
    st.session_state["design"] = edited
    projection(edited)  # now, in the callback: a pause once drawing has begun makes the browser render twice


def open_design(new: Design, label: str | None = None) -> None:
    """Put another design in use, keeping the present one for `go_back`. With a `label`, it is the `last_change`."""
    st.session_state["last_change"] = Change(label, design(), new) if label else None
    if new != design():
        st.session_state["previous_design"] = design()
    st.session_state["design"] = new


def previous_design() -> Design | None:
    """The design that `open_design` last replaced."""
    return st.session_state.get("previous_design")


def go_back() -> None:
    """Swap the design in use with the previous one."""
    open_design(previous_design() or design())


def last_change() -> Change | None:
    """The change for the Design page to show, until it is undone or dismissed, or the design is edited."""
    return st.session_state.get("last_change")


def undo() -> None:
    """Take back the last change."""
    if change := last_change():
        open_design(change.before)


def dismiss_change() -> None:
    """Stop showing the last change."""
    st.session_state.pop("last_change", None)


def complain(message: str) -> None:
    """Have the page show an error at its top. For use in a widget's callback."""
    st.session_state["complaint"] = message


def take_complaint() -> str | None:
    """The pending error, once."""
    return st.session_state.pop("complaint", None)


def complain_late(message: str) -> None:
    """Have the page show an error at its top, from code that runs while the page is drawn."""
    st.session_state.setdefault("late_complaints", {})[message] = None


def take_late_complaints() -> list[str]:
    """The errors from drawing the page, each once."""
    return list(st.session_state.pop("late_complaints", ()))


def read_address() -> None:
    """Open the design in the address, when the user brought a new one."""
    token = st.query_params.get(LINK_KEY)
    # A token of ours is not news: the browser's address lags behind a moving slider, and Back brings up old ones.
    if token is not None and hash(token) not in st.session_state.get("written_tokens", []):
        _note(token)
        open_link(token)


def pass_over_address() -> None:
    """Take the design in the address for an old one, which is not to be opened."""
    if token := st.query_params.get(LINK_KEY):
        _note(token)


def open_link(token: str) -> None:
    """Put a link's design in use. Where it takes the place of the user's own, that is a change with an undo."""
    try:
        linked = from_token(token)
    except InputError as error:
        complain(f"The link could not be opened, so the design on screen is not the one in it. {error}")
        return
    if design() in (linked, first_design()):
        st.session_state["design"] = linked
    else:
        open_design(linked, "Open the design in the link")


def write_address() -> None:
    """Keep the design in use in the address. The untouched example stays out, so that a bookmark opens the project."""
    token = to_token(design())
    if len(token) > MAX_TOKEN_LENGTH or design() == first_design():
        st.query_params.pop(LINK_KEY, None)
    elif st.query_params.get(LINK_KEY) != token:
        _note(token)
        st.query_params[LINK_KEY] = token


def _note(token: str) -> None:
    st.session_state["written_tokens"] = [*st.session_state.get("written_tokens", [])[-2000:], hash(token)]
