"""Reading and writing the files that a user names on the command line or in a script."""

import os
from pathlib import Path

from dst.errors import InputError


def shown_name(path: str | Path) -> str:
    """A file's name as text that can be printed and saved, whatever the locale made of its bytes."""
    try:
        return str(path).encode(errors="surrogateescape").decode(errors="replace")
    except UnicodeEncodeError:
        return str(path).encode(errors="replace").decode()


def _on_disk(path: str | Path) -> Path:
    """A name that the locale cannot spell is taken to be stored as UTF-8."""
    if "\0" in str(path):
        raise InputError("A file's name cannot hold a null character. Check the name.")
    try:
        os.fsencode(path)
    except UnicodeEncodeError:
        return Path(os.fsdecode(shown_name(path).encode()))
    return Path(path)


def read_bytes(path: str | Path, limit_bytes: int) -> bytes:
    """The file's contents, refusing one above `limit_bytes` without reading the rest."""
    try:
        with _on_disk(path).open("rb") as file:
            data = file.read(limit_bytes + 1)
    except OSError as error:
        raise InputError(f"Cannot read {shown_name(path)}: {error.strerror}. Check the name and the folder.") from None
    if len(data) > limit_bytes:
        raise InputError(
            f"{shown_name(path)} is larger than the limit of {limit_bytes / 2**20:g} MB. Check that it is the right file."
        )
    return data


def write_bytes(path: str | Path, data: bytes) -> None:
    """Write `data` to `path`."""
    try:
        _on_disk(path).write_bytes(data)
    except OSError as error:
        raise InputError(
            f"Cannot write {shown_name(path)}: {error.strerror}. Check that the folder exists and the file is not open elsewhere."
        ) from None
