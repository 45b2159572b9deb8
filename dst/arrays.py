"""Type names for the numbers that the models pass around, and the check of numbers from outside."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dst.errors import InputError

Array: TypeAlias = NDArray[np.floating[Any]]
#: One number, or an array that broadcasts against the other arguments.
Values: TypeAlias = float | Array


def numbers(given: Any, name: str) -> Array:
    """`given` as an array of floats, or an `InputError` that starts with `name`."""
    try:
        return np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or an array of numbers, not {given!r:.60}.") from None
