"""A report as PDF, self-contained HTML, xlsx or CSV. Nothing here uses the network."""

from importlib import import_module
from pathlib import Path

from dst import files
from dst.arguments import checked
from dst.errors import InputError
from dst.report.export.document import Report

#: The media type of each file ending. Each has a module here, `as_<ending>`, with a `render` function.
FORMATS = {
    "pdf": "application/pdf",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}

__all__ = ["FORMATS", "Report", "render", "save_report"]


def render(report: Report, ending: str) -> bytes:
    """The contents of the report's file."""
    if ending not in FORMATS:
        raise InputError(f'A report cannot be written as "{ending}". End its name with .{", .".join(FORMATS)}.')
    return import_module(f"{__name__}.as_{ending}").render(report)


@checked
def save_report(report: Report, path: str | Path) -> None:
    """Write the report in the format that the file's ending names: .pdf, .html, .xlsx or .csv.

    The spreadsheets also hold the unrounded figures, each with its unit in its name, such as `_h` for hours.

    >>> import tempfile
    >>> from dst import example_designs, project
    >>> from dst.report.documents import design_report
    >>> report = design_report(project(example_designs()["troffer"]))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_report(report, f"{folder}/troffer.csv")
    ...     Path(folder, "troffer.csv").read_text(encoding="utf-8-sig").splitlines()[0]
    'section,item,column,value'
    """
    files.write_bytes(path, render(report, Path(path).suffix.lower().lstrip(".")))
