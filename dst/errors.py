"""The one error that the app and the command line show to users in place of a traceback."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the place and the cure, in words for a lighting professional.

    >>> import dst
    >>> try:
    ...     dst.Design(led={"package": "cob", "current_ma": 0, "case_c": 85})
    ... except dst.InputError as error:
    ...     print(error)
    led.current_ma must be at least 0.1, not 0.
    """


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest of `choices`, or lists them when none is near."""
    options = list(choices)
    nearest = difflib.get_close_matches(word[:80].lower(), options, n=1, cutoff=0.5)
    if nearest:
        return f'Did you mean "{nearest[0]}"?'
    return f"Choose from: {', '.join(options[:20])}{', ...' if len(options) > 20 else ''}."
