"""The role editor: a table with each column's role above it, for the user to change. The project keeps the choices.

    loaded = uploads.table_input("life", open_tables, examples)  # only opens the files, so any table gets this far
    data = roles.read("life", loaded, lambda choices: interpret(loaded.value, choices), lambda data: data.layouts)
    if data is not None:
        ...

A page that wants the editor elsewhere calls `choices`, `questions` and `editor` itself.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from dst.errors import InputError
from dst.measurements.layout import IGNORE, Choices, ColumnUse, Layout, Refusal
from dst.readers.quantities import to_number
from dst.ui import kept, kit, uploads

T = TypeVar("T")

_COLUMN_PX = 200
_MOST_COLUMNS = 40
#: How to answer on the command line, such as 'or with --column flux="HEADER"' and 'or with --scale loss'.
_FLAGS = re.compile(r',? or with(?: (?:or )?--(?:scale \w+|[a-z-]+(?: (?:\w+=)?"[^"]*")?))+')
_TITLE, _ICON = "Column roles", ":material/view_column:"
_AS_READ = "unit as read"


def choices(key: str, loaded: uploads.Loaded[Any]) -> Choices:
    """What the user has said about the columns of the files in use under `key`. Other files start with nothing."""
    saved = kept.get(f"{key}_choices")
    if not isinstance(saved, dict) or saved.get("serial") != loaded.serial:
        return Choices()
    try:
        return Choices.from_json(saved.get("choices"))
    except InputError:
        return Choices()


def keep(key: str, loaded: uploads.Loaded[Any], chosen: Choices) -> None:
    """Put the choices in the project."""
    st.session_state[f"{key}_roles_edited"] = loaded.serial
    kept.put(f"{key}_choices", {"serial": loaded.serial, "choices": chosen.to_json()} if chosen else None)


def read(
    key: str,
    loaded: uploads.Loaded[Any],
    interpret: Callable[[Choices], T],
    layouts: Callable[[T], Sequence[Layout]],
) -> T | None:
    """Interpret the files with the user's choices, and draw the questions and the editor. None if they are refused."""
    try:
        result = interpret(choices(key, loaded))
    except InputError as problem:
        refused(key, loaded, problem)
        return None
    questions(layouts(result))
    editor(key, loaded, layouts(result))
    return result


def refused(key: str, loaded: uploads.Loaded[Any], problem: InputError) -> None:
    """Say why the files cannot be read, with the editor open to mend that."""
    layouts = problem.layouts if isinstance(problem, Refusal) else ()
    message = str(problem)
    for question in (question for layout in layouts for question in layout.questions):
        message = message.replace(question.warning, f"{question.text} Set that under Column roles, below.")
    kit.error(_FLAGS.sub("", message))
    editor(key, loaded, layouts, expanded=True)


def questions(layouts: Sequence[Layout]) -> None:
    """The reader's doubts, in one box."""
    asked = dict.fromkeys(question.text for layout in layouts for question in layout.questions)
    kit.warnings(f"{text} Confirm or change that under Column roles." for text in asked)


def other_warnings(warnings: Sequence[str], layouts: Sequence[Layout]) -> list[str]:
    """The warnings that `questions` does not show."""
    asked = {warning for layout in layouts for warning in layout.warnings}
    return [warning for warning in warnings if warning not in asked]


def in_hand(key: str, loaded: uploads.Loaded[Any], layouts: Sequence[Layout]) -> bool:
    """Whether there is a question, or the user has been setting these files' roles in this session."""
    return any(layout.questions for layout in layouts) or st.session_state.get(f"{key}_roles_edited") == loaded.serial


def editor(key: str, loaded: uploads.Loaded[Any], layouts: Sequence[Layout], expanded: bool | None = None) -> None:
    """The editor, which by default starts open while it is `in_hand`. Each change is kept at once."""
    chosen = choices(key, loaded)
    if not layouts and not chosen:
        return
    if expanded is None:
        expanded = in_hand(key, loaded, layouts)
    if expanded or in_hand(key, loaded, layouts):
        box = st.expander(_TITLE, expanded, icon=_ICON)
    else:  # its many lists can cost more than the rest of a page, so they are drawn only once it is opened
        box = st.expander(_TITLE, icon=_ICON, key=f"{key}_roles_open", on_change="rerun")
        if not box.open:
            return
    with box:
        if layouts:
            _Editor(key, loaded, chosen).draw(_pick(layouts, f"{key}_roles_table_{loaded.serial}"))
        if chosen:
            st.button("Forget my choices", f"{key}_roles_reset", on_click=keep, args=(key, loaded, Choices()))


def _pick(layouts: Sequence[Layout], key: str) -> Layout:
    if len(layouts) == 1:
        return layouts[0]
    first = next((at for at, layout in enumerate(layouts) if layout.questions), 0)
    label = "Table (a choice holds for every column with the same header)"
    return layouts[
        st.selectbox(label, range(len(layouts)), first, lambda at: layouts[at].source, f"{key}_{len(layouts)}")
    ]


class _Editor:
    def __init__(self, key: str, loaded: uploads.Loaded[Any], chosen: Choices) -> None:
        self.key, self.loaded, self.chosen = key, loaded, chosen

    def draw(self, layout: Layout) -> None:
        asked = {question.column for question in layout.questions}
        shown = sorted(layout.columns, key=lambda column: column.name not in asked)[:_MOST_COLUMNS]
        with st.container(horizontal=True, gap="small"):
            for column in (column for column in layout.columns if column in shown):
                with st.container(width=_COLUMN_PX, border=True, gap="xsmall"):
                    self._column(layout, column, column.name in asked)
        hidden = len(layout.columns) - len(shown)
        more = f" {hidden} more columns are not shown." if hidden else ""
        st.caption(kit.escape(f"The first rows of {layout.rows:,}, from {layout.source}.{more}"))

    def _column(self, layout: Layout, column: ColumnUse, asked: bool) -> None:
        roles = {role.key: role for role in layout.roles}
        labels = {IGNORE: "not used"} | {key: role.label for key, role in roles.items()}
        self._select(f"Role of {column.name}", labels, column.role, lambda role: self._with_role(layout, column, role))
        role = roles.get(column.role)
        st.markdown(f"**{kit.escape(column.name)}**{' :orange-badge[check]' if asked else ''}")
        st.text("\n".join(cell[:18] or " " for cell in column.sample[:4]))
        if role and role.units:
            units = {"": _AS_READ} | {unit: unit for unit in role.units}
            unit = self.chosen.units.get(column.name, column.unit)
            self._select(f"Unit of {column.name}", units, unit, lambda unit: self._with("units", column.name, unit))
        if role and role.number:
            self._number(column, role.number)
        for word, meaning in column.meanings.items():
            self._meaning(word, meaning, role.meanings if role else ())
        if asked and column.name not in self.chosen.roles:
            confirmed = self._with("roles", column.name, column.role)
            if role and column.unit in role.units:
                confirmed = replace(confirmed, units={**confirmed.units, column.name: column.unit})
            widget = f"{self.key}_roles_confirm_{column.name}"
            st.button("That is right", widget, on_click=keep, args=(self.key, self.loaded, confirmed))

    def _number(self, column: ColumnUse, what: str) -> None:
        widget = f"{self.key}_roles_{self.loaded.serial}_number_{column.name}"
        st.session_state[widget] = to_number(self.chosen.units.get(column.name, column.unit))

        def changed() -> None:
            value = st.session_state[widget]
            keep(self.key, self.loaded, self._with("units", column.name, "" if value is None else f"{value:.10g}"))

        label = kit.escape(f"{column.name}: {what}")
        st.number_input(
            label,
            0.0,
            value=None,
            format="%g",
            key=widget,
            on_change=changed,
            placeholder=what,
            label_visibility="collapsed",
        )

    def _meaning(self, word: str, meaning: str, offered: Sequence[str]) -> None:
        options = {"": "not known"} | {each: each for each in offered}
        label = f'"{word}" means' if word else "An empty cell means"
        self._select(label, options, meaning, lambda new: self._with("meanings", word, new), labeled=True)

    def _select(
        self, label: str, options: dict[str, str], shown: str, changed: Callable[[str], Choices], labeled: bool = False
    ) -> None:
        """A list that shows what the reader made of the choices, so its state is set anew on every run."""
        widget = f"{self.key}_roles_{self.loaded.serial}_{label}"
        st.session_state[widget] = shown if shown in options else next(iter(options))
        st.selectbox(
            kit.escape(label),
            list(options),
            format_func=options.__getitem__,
            key=widget,
            on_change=lambda: keep(self.key, self.loaded, changed(st.session_state[widget])),
            label_visibility="visible" if labeled else "collapsed",
        )

    def _with(self, part: str, name: str, value: str) -> Choices:
        others = {other: old for other, old in getattr(self.chosen, part).items() if other != name}
        return replace(self.chosen, **{part: others | {name: value} if value else others})

    def _with_role(self, layout: Layout, column: ColumnUse, role: str) -> Choices:
        """A role that only one column can have moves from any that was given it before. The column's unit lapses."""
        shared = role == IGNORE or any(each.several for each in layout.roles if each.key == role)
        moved = {column.name} | {each.name for each in layout.columns if each.role == role and not shared}
        roles = {name: old for name, old in self.chosen.roles.items() if name not in moved}
        units = {name: old for name, old in self.chosen.units.items() if name not in moved}
        return replace(self.chosen, roles=roles | {column.name: role}, units=units)
