"""Bytes to text, whatever the encoding."""

import codecs
import re

from dst.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850", "gb18030", "cp932", "cp949", "cp950", "cp1251")
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
#: No ASCII but letters, and no common sign.
_WORD = re.compile(r"[^\x00-\x40\x5b-\x60\x7b-\x7f\xa0°±×–—‘’“”„«»®™µ²³]{2,}")
_OUR_SYMBOLS = re.compile(
    r"[°º] ?[CF]|℃|± ?\d|Δ[uv]|[uv]′|−\d|\d\xa0\d|温度|溫度|时间|時間|온도|시간|температур|время|поток", re.IGNORECASE
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 65_536


def decode(data: bytes, name: str) -> str:
    """The text of a file, with "\\n" line ends. Refuses a file that is not text."""
    text = data.decode(_encoding(data), errors="replace").rstrip("\x00")
    sample = text[:_SAMPLE]
    if "\x00" in text or len(_CONTROL.findall(sample)) > 0.02 * len(sample):
        raise InputError(
            f"{name} is not a kind of file that can be read here, or is damaged. "
            "Use CSV, text, an Excel or OpenDocument workbook, or a PDF."
        )
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    zeros = [sample[start::4].count(0) > len(sample) / 8 for start in range(4)]
    if any(zeros):
        return f"utf-{32 if sum(zeros) == 3 else 16}-{'be' if zeros[0] else 'le'}"
    text = data.decode("utf-8", errors="replace")
    stray = text.count("\ufffd")
    sound = len(text) - stray - len(text.encode("ascii", errors="ignore"))
    return "utf-8" if sound >= stray or data.startswith(codecs.BOM_UTF8) else _code_page(sample)


def _code_page(sample: bytes) -> str:
    """Digits are the same in every code page, so the one that spells °C is the one that matters."""
    hits = {page: len(_OUR_SYMBOLS.findall(sample.decode(page, errors="replace"))) for page in _CODE_PAGES}
    best = max(hits, key=hits.__getitem__)
    if not hits[best] and re.search(rb"[\x80-\xff]{4}", sample):
        from charset_normalizer import from_bytes

        guess = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
        return guess.encoding if guess else best
    return best if hits[best] else min(_LATIN_PAGES, key=lambda page: _odd_words(sample.decode(page, errors="replace")))


def _odd_words(text: str) -> int:
    """How many words have a sign or a capital among their letters, as a wrong code page gives them."""
    words = (word for word in _WORD.findall(text) if not word.isascii())
    return sum(not (word.isalpha() and (word[1:].islower() or word.isupper())) for word in words)
