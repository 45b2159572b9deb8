"""A place to drop files, paste a table or pick an example. What was read becomes part of the project.

    loaded = uploads.table_input("life", read, {"Simulated driver test": assets.EXAMPLE_DATA / "simulated_life.csv"})
    use(loaded.value)

`read` takes the files, each a (name, bytes), and raises InputError for bad ones. It runs once for each upload. After a
bad upload the page says why, and the previous data stays in use.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

import streamlit as st

from dst.errors import InputError
from dst.readers.limits import MAX_FILE_BYTES, MAX_FILES
from dst.readers.table import FILE_TYPES, read_file
from dst.ui import kept, kit, state

T = TypeVar("T")
Files: TypeAlias = Sequence[tuple[str, bytes]]
#: Each example's name and its file or files. The first is in use until the user brings something else.
Examples: TypeAlias = Mapping[str, Path | Sequence[Path]]

PASTED = "Pasted table"


@dataclass(frozen=True, eq=False)
class Loaded(Generic[T]):
    """The files in use and what `read` made of them."""

    files: Files
    value: T
    example: str | None = None  #: its name, when the files are an example
    serial: int = 0  #: changes with the files; put it in the keys of widgets that must start afresh
    lost: str | None = None  #: why an example stands where the project has files of the user's

    @property
    def name(self) -> str:
        return self.example or ", ".join(name for name, _ in self.files)


def current(key: str, read: Callable[[Files], T], examples: Examples) -> Loaded[T]:
    """What is in use under `key`, without drawing anything. `examples` must not be empty."""
    if f"{key}_loaded" not in st.session_state:
        st.session_state[f"{key}_loaded"] = _restored(key, read, examples)
    loaded = st.session_state[f"{key}_loaded"]
    if loaded.lost:
        state.complain_late(loaded.lost)
    return loaded


def use(key: str, read: Callable[[Files], T], files: Files, example: str | None = None) -> None:
    """Read the files and put them in use; on an InputError, nothing changes."""
    before = st.session_state.get(f"{key}_loaded")
    serial = before.serial + 1 if before else _kept(key).serial + 1
    st.session_state[f"{key}_loaded"] = Loaded(tuple(files), read(files), example, serial)
    kept.put(f"upload/{key}", {"files": [] if example else files, "example": example, "serial": serial})


def _kept(key: str) -> Loaded[None]:
    """The project's files, unread. An example is there by its name alone."""

    def parse(entry: Mapping[str, Any]) -> Loaded[None]:
        files = tuple((str(name), bytes(memoryview(data))) for name, data in entry["files"])
        return Loaded(files, None, entry["example"] and str(entry["example"]), int(entry["serial"]))

    return kept.parsed(f"upload/{key}", parse) or Loaded((), None)


def _restored(key: str, read: Callable[[Files], T], examples: Examples) -> Loaded[T]:
    """The project's files read afresh, or else an example."""
    saved = _kept(key)
    if saved.example in examples:
        files = _example_files(examples, saved.name)
        return Loaded(files, read(files), saved.example, saved.serial)
    lost = None
    if saved.files:
        try:
            return Loaded(saved.files, read(saved.files), None, saved.serial)
        except InputError as problem:
            lost = f"{saved.name} is in the project but could not be read, so an example is shown. {problem}"
    first = next(iter(examples))
    files = _example_files(examples, first)
    return Loaded(files, read(files), first, saved.serial + 1 if saved.name else 0, lost)


def _example_files(examples: Examples, name: str) -> Files:
    paths = examples[name]
    return tuple(read_file(path) for path in ([paths] if isinstance(paths, Path) else paths))


def table_input(
    key: str,
    read: Callable[[Files], T],
    examples: Examples,
    *,
    label: str = "Drop your file here",
    multiple: bool = False,
    types: Sequence[str] = FILE_TYPES,
    template: Path | None = None,
) -> Loaded[T]:
    """Draw the drop zone, the examples and the paste box, and return what is in use.

    multiple: several files make one data set, and a later upload may be added to the ones in use.
    template: a file to offer for download.
    """
    loaded = current(key, read, examples)
    # Each attempt gets fresh widgets, so that the next file replaces this one rather than piling up beside it.
    attempt = st.session_state.setdefault(f"{key}_attempt", 0)
    drop, other = st.columns([3, 2])
    dropped = drop.file_uploader(
        kit.escape(label),
        type=list(types),
        accept_multiple_files=multiple,
        max_upload_size=MAX_FILE_BYTES // 2**20,
        key=f"{key}_files_{attempt}",
    )
    adding = (
        multiple
        and not loaded.example
        and drop.checkbox("Add the next file to the data in use", key=f"{key}_add_{attempt}")
    )
    example = other.selectbox(
        "Or pick an example",
        list(examples),
        index=list(examples).index(loaded.example) if loaded.example and loaded.example in examples else None,
        placeholder="Choose an example",
        key=f"{key}_example_{attempt}_{loaded.serial}",
    )
    with other.container(horizontal=True):
        pasted = _paste_box(key, loaded.serial)
        if template:
            st.download_button("Download a template", template.read_bytes(), template.name, on_click="ignore")

    uploads = [file for file in (dropped if isinstance(dropped, list) else [dropped]) if file]
    files = [(file.name, file.getvalue()) for file in uploads[: MAX_FILES + 1]]
    files += [(PASTED, pasted.encode(errors="replace"))] if pasted is not None else []
    if files or example not in (None, loaded.example):
        st.session_state[f"{key}_attempt"] += 1
        st.session_state.pop(f"{key}_problem", None)
        try:
            with st.spinner("Reading"):
                if files:
                    use(key, read, [*loaded.files, *files] if adding else files)
                elif example:
                    use(key, read, _example_files(examples, example), example)
        except InputError as problem:
            st.session_state[f"{key}_problem"] = f"{problem} Still in use: {loaded.name}."
        st.rerun()
    if problem_text := st.session_state.pop(f"{key}_problem", None):
        kit.error(problem_text)
    kit.example_note(loaded.example)
    return loaded


def _paste_box(key: str, serial: int) -> str | None:
    """The text, when the user has just asked for it to be read. It stays in the box until it reads well."""
    with st.popover("Paste a table", key=f"{key}_paste_{serial}"), st.form(f"{key}_form", border=False, width=520):
        text = st.text_area(
            "Copy the table, with its headings, from a spreadsheet or a PDF", height=180, key=f"{key}_text_{serial}"
        )
        return text if st.form_submit_button("Read the table", type="primary") else None
