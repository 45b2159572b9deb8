"""Lifetime claims, from a line of text (`read_claims`) or from a bidder's whole file (`read_sheet`)."""

from dst.readers.claims.files import SHEET_TYPES, load_sheet, read_sheet, read_sheets
from dst.readers.claims.stated import Claim, DirtRow, DriverRating, FactorRow, Sheet, Stated
from dst.readers.claims.text import MAX_CLAIM_CHARS, MAX_CLAIMS, ClaimText, read_claims

__all__ = [
    "MAX_CLAIMS", "MAX_CLAIM_CHARS", "SHEET_TYPES", "Claim", "ClaimText", "DirtRow", "DriverRating", "FactorRow",
    "Sheet", "Stated", "load_sheet", "read_claims", "read_sheet", "read_sheets",
]  # fmt: skip
