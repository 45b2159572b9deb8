"""The table behind one of the other parts: its drop zone, its column roles, and what the reader made of it.

source = PartInput.draw("life", examples, "Drop your test log")
data = source.outcome(lambda tables, choices: life_in(tables, source.file, choices))
"""

import json
import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import streamlit as st

from dst.errors import InputError
from dst.measurements.layout import Choices, Layout, Refusal
from dst.readers.table import Table, read_tables
from dst.ui import kit, roles, uploads

T = TypeVar("T")

_MOST_KEPT = 4
# " (--as-of DATE)", or ' or with --column hours="HEADER"'
_FLAG = re.compile(r" \(--[^)]*\)| or with --column \S+?\"HEADER\"")


def without_flags(text: str) -> str:
    """A reader's message without its hints for the command line."""
    return _FLAG.sub("", text)


def _open(files: uploads.Files) -> list[Table]:
    return [table for name, data in files for table in read_tables(data, name)]


@dataclass(frozen=True, eq=False)
class PartInput:
    """The files in use under `key`. They are only opened, so that one which is refused can be rescued in the editor."""

    key: str
    loaded: uploads.Loaded[list[Table]]

    @classmethod
    def draw(
        cls, key: str, examples: uploads.Examples, label: str, template: Path, multiple: bool = False, hint: str = ""
    ) -> "PartInput":
        """One folded line that names the data in use, and opens to the drop zone."""
        loaded = uploads.current(key, _open, examples)
        title = f"Example data: {loaded.name}. Open to use your own" if loaded.example else f"Data: {loaded.name}"
        is_refused = f"{key}_problem" in st.session_state
        panel = st.expander(kit.escape(title), expanded=is_refused, icon=":material/upload_file:")
        with panel:
            loaded = uploads.table_input(key, _open, examples, label=label, multiple=multiple, template=template)
            if hint:
                st.caption(kit.escape(hint))
        return cls(key, loaded)

    @property
    def file(self) -> str:
        """The name of the first file."""
        return self.loaded.files[0][0]

    def widget_key(self, name: str) -> str:
        """The key of a widget that starts afresh with other files."""
        return f"{self.key}-{name}-{self.loaded.serial}"

    def outcome(self, interpret: Callable[[list[Table], Choices], T], *settings: Hashable) -> T | InputError:
        """What `interpret` makes of the tables, worked out once for these files, choices and `settings`."""
        chosen = roles.choices(self.key, self.loaded)

        def work() -> T | InputError:
            try:
                return interpret(self.loaded.value, chosen)
            except InputError as problem:
                return problem

        signature = (self.loaded, json.dumps(chosen.to_json()), settings)
        return kit.remembered(f"{self.key}_outcomes", signature, work, _MOST_KEPT)

    def refused(self, problem: InputError) -> None:
        """Say why the table cannot be read, with the editor open."""
        layouts = problem.layouts if isinstance(problem, Refusal) else ()
        roles.refused(self.key, self.loaded, Refusal(without_flags(str(problem)), layouts))

    def editor(self, layouts: Sequence[Layout]) -> None:
        """The role editor."""
        roles.editor(self.key, self.loaded, layouts)

    def pick_group(self, label: str, names: Sequence[str], everything: str | None = None) -> str | None:
        """The maker, model or material that the user wants to see. With `everything`, None stands for all of them."""
        if len(names) < 2:
            return None
        options = [*names] if everything is None else ["", *names]
        key = self.widget_key(f"group-{len(names)}-{names[0]}")
        labels = {name: name or everything or "" for name in options}
        chosen = st.sidebar.selectbox(
            kit.escape(label), options, format_func=labels.__getitem__, key=key, persist_state="session"
        )
        return chosen or None


def cautions(warnings: Sequence[str], layouts: Sequence[Layout]) -> list[str]:
    """The warnings as a page shows them: a question about a column points to the editor."""
    asked = {
        question.warning: f"{question.text} Confirm or change that under Column roles, below."
        for layout in layouts
        for question in layout.questions
    }
    return [asked.get(warning) or without_flags(warning) for warning in warnings]
