"""The one table reader under every upload, and the account that is kept of every column.

`files` turns bytes or a DataFrame into grids of cells. `assign` finds the header of an ordinary table and gives its
columns their roles; `ledger` keeps that account, with the user's choices and the questions to ask.
"""

from dst.measurements.layout import IGNORE, Choices, Layout, Question, Refusal, Role
from dst.readers.table.assign import open_ledger, with_roles
from dst.readers.table.columns import Columns
from dst.readers.table.files import FILE_TYPES, frame_table, is_frame, read_file, read_tables
from dst.readers.table.grid import Table
from dst.readers.table.ledger import Ledger

__all__ = [
    "FILE_TYPES", "IGNORE", "Choices", "Columns", "Layout", "Ledger", "Question", "Refusal", "Role", "Table",
    "frame_table", "is_frame", "open_ledger", "read_file", "read_tables", "with_roles",
]  # fmt: skip
