"""Checking lifetime claims against whatever evidence there is."""

from dst.decisions.claims.check import VERDICTS, ClaimCheck, ClaimResult, Finding, Verdict, check_claims
from dst.decisions.claims.evidence import Evidence
from dst.readers.claims import Claim

__all__ = ["VERDICTS", "Claim", "ClaimCheck", "ClaimResult", "Evidence", "Finding", "Verdict", "check_claims"]
