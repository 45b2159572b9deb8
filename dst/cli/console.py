"""What a Unix shell and a UTF-8 terminal do for a program, for the consoles and locales that do not."""

import codecs
import glob
import io
import sys
import unicodedata
from collections.abc import Sequence
from os.path import lexists
from pathlib import Path

from dst.files import shown_name

_SPELLED = {
    "Δ": "d", "′": "'", "α": "alpha", "β": "beta", "η": "eta", "σ": "sigma", "μ": "mu", "Φ": "Phi", "°": "deg ", "²": "^2",
    "×": "x", "·": "*", "±": "+/-", "≥": ">=", "≤": "<=", "−": "-", "–": "-", "†": "+", "→": "->", "…": "...",
}  # fmt: skip
_WRITES_TO = ("-o", "--output")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = shown_name(error.object[error.start : error.end])
    plain = (
        _SPELLED.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
        for letter in letters
    )
    return "".join(text or "?" for text in plain), error.end


def prepare_streams() -> None:
    """Write UTF-8 to files and pipes, whatever the locale. A terminal that lacks Δ or α gets them spelled out."""
    codecs.register_error("dst-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="dst-spell-out")


def expanded(words: Sequence[str]) -> list[str]:
    """The arguments with `*.csv` and the like replaced by the files that match, which Windows leaves to the program.

    A pattern that matches nothing stays as it is. Text that the locale could not decode is taken as UTF-8.
    """
    result = []
    for before, word in zip(["", *words], words, strict=False):
        if before in _WRITES_TO or word.startswith("--output=") or lexists(word):
            result.append(word)
        elif {"*", "?"} & set(word) and not word.startswith("-") and (found := _matching(word)):
            result += found
        else:
            result.append(shown_name(word))
    return result


def _matching(pattern: str) -> list[str]:
    """As in Windows, square brackets are ordinary letters. Excel's "~$" lock files are no data."""
    try:
        found = glob.glob(pattern.replace("[", "[[]"))  # noqa: PTH207 (Path.glob takes no absolute pattern)
    except ValueError:
        return []
    return sorted(path for path in found if not Path(path).name.startswith("~$"))
