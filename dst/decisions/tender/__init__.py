"""Judging several bidders' products against one requirement, on one basis."""

from dst.decisions.tender.inputs import MAX_OFFERS, Offer, Requirement
from dst.decisions.tender.judging import Judged, Tender, judge_tender

__all__ = ["MAX_OFFERS", "Judged", "Offer", "Requirement", "Tender", "judge_tender"]
