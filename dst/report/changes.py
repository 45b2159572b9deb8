"""The ranked changes to a design, in words and a table."""

from collections.abc import Sequence

from dst import wording
from dst.decisions.changes import Change
from dst.decisions.lives import CLEAR_LEAD
from dst.report.blocks import Table
from dst.report.design_words import interval_text, life_of
from dst.report.lives import grounds, life_name

#: A smaller gain than this is below what the model can tell.
_NOTICEABLE = 0.01


def is_worthwhile(change: Change) -> bool:
    """Whether the change buys life that the model can tell."""
    return change.life_gain >= _NOTICEABLE


def _lowered(change: Change) -> str:
    return f"{change.label[0].lower()}{change.label[1:]}"


def changes_sentence(changes: Sequence[Change], life: str) -> str:
    """The best single change. It is named alone only when it beats the next best in most of the paired draws."""
    gains = [change for change in changes if is_worthwhile(change)]
    if not gains:
        return f"No single change lengthens {life_name(life)} noticeably."
    sure = [change for change in gains if change.gain_share >= CLEAR_LEAD]
    if not sure:
        return f"No single change is sure to lengthen {life_name(life)}, given what is not known."
    best, *others = sure
    becomes = f"{life_name(life)} becomes {life_of(best.projection, life)}, {wording.percent(best.life_gain)} longer"
    dims = best.flux_change is not None and best.flux_change <= -_NOTICEABLE
    becomes += f", for {wording.percent(-(best.flux_change or 0.0))} fewer lumens." if dims else "."
    if others and best.share_ahead_of(others[0].projection) < CLEAR_LEAD:
        return f"Two changes do about as well: {_lowered(best)}, or {_lowered(others[0])}. With the first, {becomes}"
    return f"The best single change{'' if best is gains[0] else ' that is likely to hold'}: {_lowered(best)}. {becomes}"


def signed(change: float | None) -> str:
    """A relative change, such as '+12 %'."""
    if change is None:
        return "not modeled"
    return "same" if abs(change) < 0.005 else f"{100 * change:+.0f} %"


def changes_table(changes: Sequence[Change], life: str, title: str) -> Table:
    """Each change, with the life that it gives, how often it gains, and what it does to lumens and watts."""
    rows = [
        (
            change.label,
            f"{life_of(change.projection, life)} ({signed(change.life_gain)})",
            interval_text(change.estimate.low_h, change.estimate.high_h),
            grounds(change.estimate),
            wording.percent(change.gain_share),
            signed(change.flux_change),
            signed(change.power_change),
        )
        for change in changes
    ]
    columns = ("Change", life_name(life), "90 % range", "Basis and evidence", "Gains in", "Lumens", "Watts")
    return Table(title, columns, rows)
