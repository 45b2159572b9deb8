"""Which quantity a block of numbers holds: by its labels where its values bear them out, else by its values."""

import re
from collections.abc import Sequence
from statistics import median

from dst.readers.lm80.labels import COORDINATES, FLUX, SHIFTS, quantities
from dst.readers.quantities import multiplier, says

#: No color shift is this large, and no flux or chromaticity coordinate of a working LED this small.
LARGEST_SHIFT = 0.08
_HIGHEST_COORDINATE = 0.6  #: of white light; flux that never exceeds it must be named as flux, not just in a title
_LONGEST_COLUMN_NAME = 30
_MAGNIFIED = re.compile(r"10\^|[x×*] ?1")  # and not a time, such as "(1000 h)"


def shift_factor(label: str) -> float:
    """0.001 for a label such as "Δu′v′ (×10⁻³)" or "Δu′v′ × 1000", else 1."""
    factor = multiplier(label)
    return min(factor, 1 / factor if _MAGNIFIED.search(label) else 1.0)


def fits(quantity: str, label: str, values: Sequence[float]) -> bool:
    """Whether `values`, the readings after 0 h, could be this quantity."""
    size = median(map(abs, values))
    if quantity in SHIFTS:
        return size * shift_factor(label) < LARGEST_SHIFT
    if quantity in COORDINATES:
        return 0 < size < 0.85 and (size > LARGEST_SHIFT or quantity in ("x", "y"))
    if quantity != FLUX or says(label, "loss", "change"):
        return True
    return max(values) > _HIGHEST_COORDINATE or (size > LARGEST_SHIFT and len(label) < _LONGEST_COLUMN_NAME)


def identify(labels: Sequence[str], values: Sequence[float]) -> tuple[str, str]:
    """The quantity and the label that named it. `labels` come most trusted first; ("", "") when it cannot be told."""
    size, refuted = median(map(abs, values)), False
    for label in labels:
        named = quantities(label)
        fitting = [quantity for quantity in named if fits(quantity, label, values)]
        if len(named) > 1:  # such as "Lumen maintenance and forward voltage"
            relative = 70 < size < 115 or 0.7 < size < 1.15
            fitting = [name for name in fitting if name in SHIFTS] or [
                name for name in fitting if (name == FLUX) == relative or len(fitting) == 1
            ]
            if set(fitting) == {"u", "v"}:
                fitting = ["u" if size < 0.35 else "v"]
            elif len(fitting) > 1 and FLUX in named:
                return "", ""
        if fitting:
            return "duv" if "duv" in fitting else fitting[0], label
        refuted |= bool(named) and named != (FLUX,)
    if refuted or LARGEST_SHIFT <= size < _HIGHEST_COORDINATE:
        return "", ""
    if size >= LARGEST_SHIFT:
        return FLUX, ""
    return "duv" if min(values) >= 0 and max(values) > 0 else "", ""
