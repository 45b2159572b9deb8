"""What a page adds to the project. It returns after a reload or a restart, and goes into the project file.

    kept.put("tender", {"offers": [{"name": "A", "file": b"%PDF..."}]})
    offers = kept.get("tender", {"offers": []})["offers"]

A value is made of None, booleans, numbers, text, bytes, lists and dictionaries with text keys. Names and shapes are
part of the project file's format, so a later version must still read them.
"""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import streamlit as st

from dst.errors import InputError

T = TypeVar("T")


def everything() -> dict[str, Any]:
    """Every value, by name."""
    return st.session_state.setdefault("kept", {})


def get(name: str, default: Any = None) -> Any:
    """The value last put under `name`."""
    return everything().get(name, default)


def put(name: str, value: Any) -> None:
    """Make `value` part of the project. Tuples come back as lists. None takes the name out."""
    if value is None:
        everything().pop(name, None)
    elif (plain := _plain(value)) != get(name):
        everything()[name] = plain


def parsed(name: str, parse: Callable[[Any], T]) -> T | None:
    """`parse(get(name))`, worked out once for each value put; None when there is none."""
    value = get(name)
    if value is None:
        return None
    known = st.session_state.setdefault("kept_parsed", {})
    if name not in known or known[name][0] is not value:
        try:
            known[name] = value, parse(value)
        except (InputError, KeyError, TypeError, ValueError) as error:
            raise InputError(
                f'The project\'s "{name}" cannot be read: {error} Open another copy of the project, or start a new one.'
            ) from error
    return known[name][1]


def _plain(value: Any) -> Any:
    """A copy in the form that a reload gives back, so that a page meets one form only."""
    if value is None or isinstance(value, bool | int | float | str | bytes):
        return value
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping) and all(isinstance(key, str) for key in value):
        return {key: _plain(item) for key, item in value.items()}
    raise TypeError(f"a project holds JSON values with text keys, and bytes, not this {type(value).__name__}")
