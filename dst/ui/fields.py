"""Widgets bound to a design: they show its values, and a change in them changes it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from dst.design import Design
from dst.errors import InputError
from dst.ui import kept, kit, state

Changes = Callable[[Any], Mapping[str, Any]]
_IN_FILE_TERMS = {
    "driver needs rated_life_h, or a life_curve, or shape and scale_h, or a catalog model": "The driver needs a life",
    "driver needs rated_life_h together with rated_case_c": "A rated case temperature needs a rated life",
    'mark a figure that the sheet gives with ">" as more_than': 'write ">" where the sheet does',
    "led quotes": "The text quotes",
    "each step's share_pct": "the shares",
    "profile has": "The profile has",
}


def relabeled(error: InputError, labels: Mapping[str, str]) -> str:
    """The message, with each key of the design file replaced by the label that the user saw."""
    message = str(error)
    for key, words in (_IN_FILE_TERMS | {path: f"“{label}”" for path, label in labels.items()}).items():
        message = message.replace(key, words)
    if override := next((path for path in labels if path.startswith("overrides.")), None):
        message = message.replace(
            f'overrides needs "{override.removeprefix("overrides.")}" to', f"“{labels[override]}” must"
        )
    return message


@dataclass(frozen=True)
class Form:
    """Edits the design that `get` returns and `put` stores; by default, the one in use."""

    name: str = "field"
    get: Callable[[], Design] = state.design
    put: Callable[[Design], None] = state.set_design

    def change(self, changes: Mapping[str, Any], labels: Mapping[str, str] | None = None) -> None:
        """Apply `Design.changed`. On bad input the design stays as it is, and the page says why, by `labels`."""
        self.attempt(lambda: changes, labels)

    def attempt(self, changes: Callable[[], Mapping[str, Any]], labels: Mapping[str, str] | None = None) -> None:
        """`change`, for changes whose working out can fail too."""
        try:
            self.put(self.get().changed(changes()))
        except InputError as error:
            state.complain(f"That change was not made. {relabeled(error, labels or {})}")

    def key(self, path: str) -> str:
        """The key of this form's widget for `path`."""
        return f"{self.name}-{path.replace('.', '-')}"

    def bound(self, path: str, shown: Any, changes: Changes | None = None, label: str = "") -> dict[str, Any]:
        """The `key` and `on_change` of a widget that shows `shown`. By default its value goes to `path`."""
        key = self.key(path)
        if key not in st.session_state or st.session_state[key] != shown:
            st.session_state[key] = shown

        def apply() -> None:
            value = st.session_state[key]
            self.attempt(lambda: changes(value) if changes else {path: value}, {path: label} if label else None)

        return {"key": key, "on_change": apply}

    def number(
        self,
        label: str,
        path: str,
        step: float,
        help: str | None = None,
        empty: str | None = None,
        also: Callable[[], Mapping[str, Any]] = dict,
        scale: float = 1,
    ) -> None:
        """A number box, which the design's own checks judge. With `empty` it may be left blank; else blank is undone.

        `also` gives the changes that go with a new value. The box shows `scale` times the design's value.
        """
        value = self.get().get(path)
        if value is not None and scale != 1:
            value = round(value * scale, 3)

        def changes(typed: float | None) -> dict[str, Any]:
            if typed is None:
                return {path: None} if empty else {}
            return {**also(), path: typed if scale == 1 else typed / scale}

        options: dict[str, Any] = (
            {"step": int(step), "format": "%d"} if isinstance(value, int) else {"step": float(step), "format": "%.10g"}
        )
        options |= {"value": None} if empty else {}
        st.number_input(label, help=help, placeholder=empty, **options, **self.bound(path, value, changes, label))

    def current(self, label: str, path: str, help: str | None = None, **options: Any) -> None:
        """A `number` box for a current, in mA per package whatever the design's own unit."""
        self.number(label, path, 5, help, scale=self.get().strings, **options)

    def lines(self, label: str, path: str, shown: str, changes: Changes, example: str, help: str) -> None:
        """A text box whose lines `changes` reads. Text that cannot be read stays in it, with the reason below."""
        key = self.key(path)
        refused = kept.get(f"{key}-refused")
        if not isinstance(refused, dict) or set(refused) != {"text", "over", "reason"} or refused["over"] != shown:
            refused = None
        if st.session_state.get(key) != (in_box := refused["text"] if refused else shown):
            st.session_state[key] = in_box

        def apply() -> None:
            text = st.session_state[key]
            try:
                self.put(self.get().changed(changes(text)))
                kept.put(f"{key}-refused", None)
            except InputError as error:
                reason = relabeled(error, {path: label})
                kept.put(f"{key}-refused", {"text": text, "over": shown, "reason": reason})

        st.text_area(label, key=key, on_change=apply, placeholder=example, help=help, height="content")
        if refused:
            kit.error(f"Not used yet. {refused['reason']}")

    def choice(
        self,
        label: str,
        path: str,
        options: Mapping[str, str],
        shown: str,
        changes: Changes | None = None,
        help: str | None = None,
    ) -> None:
        """A drop-down list of `options`, id to label."""
        bound = self.bound(path, shown, changes)
        # The browser knows a choice by its label. Unless it is told again, it sends back a label that has since changed.
        st.session_state[bound["key"]] = shown
        st.selectbox(label, list(options), format_func=options.__getitem__, help=help, **bound)

    def switch(self, label: str, path: str, on: bool, changes: Changes | None = None, help: str | None = None) -> None:
        """A check box."""
        st.checkbox(label, help=help, **self.bound(path, on, changes))

    def button(self, label: str, changes: Mapping[str, Any]) -> None:
        """A button that applies `changes`."""
        st.button(label, key=f"{self.name}-button-{'-'.join(changes)}", on_click=self.change, args=(changes,))


#: The form of the design in use.
IN_USE = Form()
