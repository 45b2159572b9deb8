"""What the words of a header mean, in any language that the lists in `words/` hold."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from dst.readers.quantities.cells import Cell
from dst.readers.quantities.headers import header_words

#: Scripts that are written without spaces, or that join endings to a word: Thai, Hangul, kana and Han.
UNSPACED = re.compile(r"[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[CFK]$)")
_LONGEST_TEXT = 300
MARKUP = re.compile(r"</?su[bp]>")


@lru_cache(maxsize=8192)
def plain_words(text: str) -> str:
    """The words of `text` as the lists are matched against them: in lower case, unaccented, parted by single spaces.

    >>> plain_words("CaseTemp_(°C)")
    'case temp c'
    """
    words = " ".join(header_words(_CAMEL_CASE.sub(" ", MARKUP.sub("", text[:_LONGEST_TEXT]))))
    return words if words.isascii() else " ".join(UNSPACED.sub(r" \g<0> ", words).split())


def _needle(entry: str) -> str:
    """An entry as it is looked for in a header's words, which have a space at either end."""
    words = entry.strip("*")
    if not words.isascii():
        words = plain_words(words)
        if UNSPACED.search(words):
            return words
    return f"{'' if entry.startswith('*') else ' '}{words}{'' if entry.endswith('*') else ' '}"


@cache
def _lists() -> dict[str, tuple[str, ...]]:
    lists: dict[str, tuple[str, ...]] = {}
    for path in sorted(Path(__file__).with_name("words").glob("*.toml")):
        for concept, entries in tomllib.loads(path.read_text(encoding="utf-8")).items():
            lists[concept] = (*lists.get(concept, ()), *entries)
    return lists


@cache
def _needles(concept: str, ascii_only: bool = False) -> tuple[str, ...]:
    entries = _lists()[concept]
    if ascii_only:  # most headers are, and then the other scripts need not be prepared
        entries = tuple(entry for entry in entries if entry.isascii() or min(entry.strip("*")) < "\u0250")
    return tuple(map(_needle, entries))


def says(header: Cell, *concepts: str) -> bool:
    """Whether the header has a word for any of the concepts, which are the keys of the lists in `words/`.

    >>> says("Gehäusetemperatur (°C)", "case"), says("环境温度(℃)", "case")
    (True, False)
    """
    return isinstance(header, str) and _says(header[:_LONGEST_TEXT], concepts)


@lru_cache(maxsize=16384)
def _says(header: str, concepts: tuple[str, ...]) -> bool:
    words = f" {plain_words(header)} "
    return not words.replace(" ", "").isdigit() and any(_has(words, concept) for concept in concepts)


@lru_cache(maxsize=16384)
def _has(words: str, concept: str) -> bool:
    return any(needle in words for needle in _needles(concept, words.isascii()))


def find_words(text: str, concept: str) -> list[re.Match[str]]:
    """The places in a `folded` text at which the concept is named."""
    present = [needle for word, needle in _first_words(concept, text.isascii()) if word in text]
    return [match for needle in present for match in _pattern(needle).finditer(text)]


@cache
def _first_words(concept: str, ascii_only: bool) -> tuple[tuple[str, str], ...]:
    return tuple((needle.split()[0], needle) for needle in _needles(concept, ascii_only))


@cache
def _pattern(needle: str) -> re.Pattern[str]:
    words = r"\W+".join(map(re.escape, needle.split()))
    if UNSPACED.search(needle):
        return re.compile(words)
    letter = r"[a-z0-9\u00c0-\u052f]"
    return re.compile(
        (f"(?<!{letter})" if needle[0] == " " else f"{letter}*")
        + words
        + (f"(?!{letter})" if needle[-1] == " " else f"{letter}*")
    )


def without(header: str, *concepts: str) -> str:
    """The header's words, less those that name any of the concepts.

    >>> without("Sample No. (left)", "specimen", "identifier")
    'left'
    """
    words = f" {plain_words(header)} "
    found = [needle for concept in concepts if _has(words, concept) for needle in _needles(concept) if needle in words]
    for needle in sorted(found, key=len, reverse=True):
        if UNSPACED.search(needle):
            words = words.replace(needle, " ")
        while (start := words.find(needle)) >= 0:
            left, right = words.rfind(" ", 0, start + 1), words.find(" ", start + len(needle) - 1)
            words = words[:left] + words[right:]
    return " ".join(words.split())


def is_only(header: Cell, *concepts: str) -> bool:
    """Whether the header, or the cell, is made of words for these concepts and of nothing else.

    >>> is_only("样品编号", "specimen", "identifier"), is_only("Sample mass", "specimen", "identifier")
    (True, False)
    """
    return isinstance(header, str) and says(header, *concepts) and not without(header, *concepts)
