"""What was read from a bidder's file, each value with its place and its words."""

import re
from typing import Any

from dst import wording
from dst.readers.claims import Sheet
from dst.report.blocks import Table

_NAMES = {
    "maker": "Maker",
    "model": "Model",
    "flux_lm": "Initial lumens",
    "power_w": "Input power",
    "warranty_years": "Warranty",
    "constant_light": "Constant light output",
    "factors": "Table of factors",
    "dirt": "Dirt factors",
}
_LONGEST_QUOTE = 160


def _value_text(name: str, value: Any) -> str:
    if name in ("flux_lm", "power_w"):
        return wording.amount(value, "lm" if name == "flux_lm" else "W", 3)
    if name == "warranty_years":
        return f"{value:g} {'year' if value == 1 else 'years'}"
    if name == "constant_light":
        return "yes" if value else "no"
    if name == "factors":
        rows = value if len(value) <= 3 else [*value[:: len(value) // 3][:3], value[-1]]
        return "; ".join(f"{row.llmf:.2f} at {row.hours:,.0f} h" for row in rows)
    if name == "dirt":
        rooms = list(dict.fromkeys(row.room.replace("-", " ") for row in value))
        return f"a table of {len(value)} values, for {wording.listing(rooms)} rooms"
    return str(value)


def _place(where: str) -> str:
    """A ULC record's path as words, which can wrap in a narrow column."""
    is_path = re.fullmatch(r"[a-z\d]+(?:[._][a-z\d]+)+", where)
    return where.replace(".", " / ").replace("_", " ") if is_path else where


def sheet_table(sheet: Sheet, title: str = "") -> Table:
    """Every value that was read, and a row that says so where there is no claim."""
    stated = [(_NAMES[name], _value_text(name, s.value), s.where, s.text) for name, s in sheet.values().items()]
    identity = [row for row in stated if row[0] in ("Maker", "Model")]
    lives = [("Life", claim.label, claim.where, claim.text) for claim in sheet.claims] or [
        ("Life", "No claim found", "", "")
    ]
    driver = [("Driver", sheet.driver.label, sheet.driver.where, sheet.driver.text)] if sheet.driver else []
    rows = [
        (name, value, _place(where), words if len(words) <= _LONGEST_QUOTE else f"{words[:_LONGEST_QUOTE]}…")
        for name, value, where, words in (*identity, *lives, *driver, *stated[len(identity) :])
    ]
    return Table(title or f"What was read from {sheet.file}", ("Item", "Read as", "Where", "Its words"), rows)
