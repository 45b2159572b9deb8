"""Lifetime claims, from a line of text or from a bidder's whole file."""

from dst.readers.claims.text import MAX_CLAIM_CHARS, MAX_CLAIMS, Claim, ClaimText, read_claims

__all__ = ["MAX_CLAIMS", "MAX_CLAIM_CHARS", "Claim", "ClaimText", "read_claims"]
