"""A project, and its one saved form: a text and the files that it names. The browser keeps them; a zip carries them.

The text is JSON. What JSON lacks is written as an object of one tagged key: bytes as the SHA-256 that names their file.
"""

import datetime
import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dst.design import Design
from dst.errors import InputError

KIND = "luminaire-dst-project"
VERSION = 1
ENDING = "dstproject"
MAX_MB = 50  #: the text and the files together, unpacked
MAX_FILES = 2000
_TEXT, _FOLDER = "project.json", "files/"
_TAGS = ("$file", "$tuple", "$date", "$dict")
_DAMAGED = "The project is damaged or incomplete. Open another copy of it."
_OTHER_FILE = (
    f"This is not a project file, which ends in .{ENDING}. A design file opens on the Design page, "
    "a set of designs on Compare, and a catalog under Other parts."
)


@dataclass(frozen=True)
class Project:
    """All of one user's work."""

    design: Design
    previous_design: Design | None = None
    kept: Mapping[str, Any] = field(default_factory=dict)  #: what pages put in `dst.ui.kept`
    settings: Mapping[str, Any] = field(default_factory=dict)  #: widgets' values, by key


@dataclass(frozen=True)
class Packed:
    """A project in its saved form."""

    text: str
    files: Mapping[str, bytes]  #: by SHA-256

    def check_size(self) -> None:
        """Refuse a project beyond the limits."""
        _check_limits(len(self.text) + sum(map(len, self.files.values())), len(self.files))


def _check_limits(size: int, files: int) -> None:
    if size > MAX_MB * 2**20:
        raise InputError(f"The project holds {size / 2**20:,.1f} MB, and the limit is {MAX_MB} MB.")
    if files > MAX_FILES:
        raise InputError(f"The project holds {files:,} files, and the limit is {MAX_FILES:,}.")


def pack(project: Project, before: Packed | None = None) -> Packed:
    """The saved form. Files that were in `before` are not hashed again."""
    known = {data: digest for digest, data in before.files.items()} if before else {}
    files: dict[str, bytes] = {}

    def written(value: Any) -> Any:
        if isinstance(value, bytes):
            digest = known.get(value) or hashlib.sha256(value).hexdigest()
            files[digest] = value
            return {"$file": digest}
        if isinstance(value, datetime.date):
            return {"$date": value.isoformat()}
        if isinstance(value, list | tuple):
            items = [written(item) for item in value]
            return {"$tuple": items} if isinstance(value, tuple) else items
        if isinstance(value, Mapping):
            entries = {key: written(item) for key, item in value.items()}
            return {"$dict": list(entries.items())} if any(tag in entries for tag in _TAGS) else entries
        return value

    document = {
        "kind": KIND,
        "version": VERSION,
        "design": project.design.to_dict(),
        "previous_design": project.previous_design.to_dict() if project.previous_design else None,
        "kept": written(project.kept),
        "settings": written(dict(sorted(project.settings.items()))),
    }
    return Packed(text=json.dumps(document, separators=(",", ":")), files=files)


def unpack(packed: Packed) -> Project:
    """The project in a saved form, checked."""

    def read(entries: dict[str, Any]) -> Any:
        match entries:
            case {"$file": digest}:
                return packed.files[digest]
            case {"$date": text}:
                return datetime.date.fromisoformat(text)
            case {"$tuple": items}:
                return tuple(items)
            case {"$dict": pairs}:
                return dict(pairs)
        return entries

    packed.check_size()
    if any(hashlib.sha256(data).hexdigest() != digest for digest, data in packed.files.items()):
        raise InputError(_DAMAGED)
    try:
        document = json.loads(packed.text, object_hook=read)
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(_DAMAGED) from None
    return _project(document)


def _project(document: Any) -> Project:
    if not isinstance(document, dict) or document.get("kind") != KIND:
        raise InputError(_OTHER_FILE)
    match document:
        case {"version": int(version)} if version > VERSION:
            raise InputError(
                f"The project is in format {version}, and this Luminaire DST reads up to format {VERSION}. "
                "Update Luminaire DST to open it."
            )
        case {"version": 1, "design": dict(design), "kept": dict(kept), "settings": dict(settings)}:
            previous = document.get("previous_design")
            return Project(
                design=Design.from_dict(design),
                previous_design=Design.from_dict(previous) if previous else None,
                kept=kept,
                settings=settings,
            )
    raise InputError(_DAMAGED)


def dumps_project(project: Project) -> bytes:
    """The contents of the project file."""
    packed = pack(project)
    packed.check_size()
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_TEXT, packed.text)
        for digest, data in packed.files.items():
            archive.writestr(_FOLDER + digest, data)
    return file.getvalue()


def loads_project(data: bytes) -> Project:
    """The project in the contents of a project file."""
    if not data.startswith(b"PK"):
        raise InputError(_OTHER_FILE)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            packed = _read_archive(archive)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError, OSError):
        raise InputError(_DAMAGED) from None
    return unpack(packed)


def _read_archive(archive: zipfile.ZipFile) -> Packed:
    if _TEXT not in archive.namelist():
        raise InputError(_OTHER_FILE)
    members = [
        member
        for member in archive.infolist()
        if member.filename == _TEXT or (member.filename.startswith(_FOLDER) and not member.is_dir())
    ]
    _check_limits(sum(member.file_size for member in members), len(members) - 1)
    contents = {}
    for member in members:
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(_DAMAGED)
        with archive.open(member) as source:  # no further than its stated size, which is what was checked
            contents[member.filename] = source.read(member.file_size)
    text = contents.pop(_TEXT).decode("utf-8-sig")
    return Packed(text=text, files={name.removeprefix(_FOLDER): data for name, data in contents.items()})
