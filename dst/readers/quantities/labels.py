"""Ages, wavelengths and stresses as people write them in headers, sheet names and titles."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from dst.readers.quantities.cells import Cell, as_text, is_ambiguous, to_number
from dst.readers.quantities.units import HOURS_PER, to_celsius, unit_named, unit_pattern
from dst.readers.quantities.vocabulary import says

if TYPE_CHECKING:
    from dst.readers.table.columns import Columns

_NUMBER = r"(?<![0-9.,])([0-9]{1,3}(?:[ ,.'][0-9]{3})+(?![0-9])|[0-9]+(?:[.,][0-9]+)?)"
_END = r"(?![a-zà-ÿа-я])"
_PATTERNS = {
    "humidity": re.compile(rf"{_NUMBER} ?(% ?r\.? ?[hf]|% ?hr|rh){_END}|(?<=c)[ ,/]+{_NUMBER} ?%"),
    "temperature": re.compile(rf"(?<![0-9.,])((?:(?<![a-z0-9])-)?[0-9]+(?:[.,][0-9]+)?) ?(?:°|deg)? ?(c|f){_END}"),
    "wavelength": re.compile(rf"{_NUMBER} ?(nm){_END}"),
    "hours": re.compile(rf"{_NUMBER} ?({unit_pattern('time', *HOURS_PER)}){_END}"),
}
_KELVIN = re.compile(r"(?<![0-9.,])((?:2[7-9]|[34][0-9])[0-9](?:[.,][0-9]+)?) ?k(?![a-z]| h)")  # a CCT is far higher
_DAMP_HEAT = re.compile(r"(?<![0-9/.])([6-9][05]) ?/ ?\1(?![0-9/.])(?! ?[%°c])")  # as in 85/85
_UNIT_FIRST = re.compile(r"\b(day|week|hour) ?([0-9]+(?:[.,][0-9]+)?)(?![0-9.,]| ?(?:[°%]|(?:c|f|k|nm|deg)\b))")
_NOT_THE_TEST = re.compile(
    r"\b(rated|rating|max|maximum|use|spec|limit|target|storage|measured|measurements?|readings?|room|lab|tg|lot|batch|rev)\b",
    re.IGNORECASE,
)
_CLAUSE = re.compile(r"[;()]|[,.] (?=[^\W\d])| (?=measured|rated)")
_PLAUSIBLE_C = (35.0, 200.0)  # with no degree sign, a label outside this is a name, as in "Lot 12C"
_PAIR = re.compile(r"([0-9]{2,3}) ?/ ?([0-9]{2})")
_BARE = re.compile(rf"(?:(?:%? ?[tr]|time|age|hours?|trans[a-z]*|refl[a-z]*)[ =@:]*)?{_NUMBER}(?: ?\(?%\)?)?")


def _number(text: str) -> float:
    return to_number(re.sub("[.,]", "", text) if is_ambiguous(text) else text) or 0.0


def read_titles(lines: Iterable[str]) -> dict[str, float]:
    """What lines of text agree on about a test. "Rated 90 °C" and "measured at 23 °C" are not its stress."""
    found: dict[str, set[float]] = {}
    for line in lines:
        about_test = " ; ".join(part for part in _CLAUSE.split(line[:300]) if not _NOT_THE_TEST.search(part))
        for key, value in (
            read_label(about_test) | {k: v for k, v in read_label(line).items() if k == "hours"}
        ).items():
            found.setdefault(key, set()).add(value)
    return {key: min(values) for key, values in found.items() if len(values) == 1}


def read_label(label: Cell, bare: str | None = None) -> dict[str, float]:
    """Any of `hours`, `wavelength`, `temperature` and `humidity` in a label. A number without a unit is `bare`."""
    text, found = as_text(label)[:300].lower().replace("_", " "), {}
    text = _UNIT_FIRST.sub(r"\2 \1 ", _DAMP_HEAT.sub(r"\1 c \1 rh ", text))
    text = _KELVIN.sub(lambda match: f"{round(to_celsius(to_number(match[1]) or 0.0, 'K'), 2):g} c", text)
    for key, pattern in _PATTERNS.items():
        if len(matches := list(pattern.finditer(text))) == 1:
            match = matches[0]
            value, unit = _number(match[1] or match[3]), match[2] or ""
            if key == "temperature":
                value = round(to_celsius(value, unit_named(unit, "temperature")), 2)
            found[key] = value * HOURS_PER[unit_named(unit, "time") or "h"] if key == "hours" else value
            text = f"{text[: match.start()]} {text[match.end() :]}"
    if bare and bare not in found:
        if number := _BARE.fullmatch(text.strip(" ,;/-")):
            found[bare] = _number(number[1])
        elif bare == "hours" and says(text, "unaged", "initial") and not says(text, "control"):
            found[bare] = 0.0
    return found


def stress_in(*labels: str) -> dict[str, float]:
    """The `temperature` and `humidity` that titles, a sheet's name or a cell give for the test."""
    found = read_titles(labels)
    if "°" not in "".join(labels) and not _PLAUSIBLE_C[0] <= found.get("temperature", 0.0) <= _PLAUSIBLE_C[1]:
        found.pop("temperature", None)
    return {key: found[key] for key in ("temperature", "humidity") if key in found}


def row_conditions(columns: "Columns", at: int, headed: bool = False) -> list[dict[str, float]] | None:
    """Each row's stress, if the column holds labels such as "85C/85%RH". An empty cell repeats the one above.

    `headed` says that the column is known to hold conditions, whatever its header.
    """
    texts, headed = columns.texts(at), headed or says(columns.header(at), "test_condition")
    labels = set(texts) - {""}
    if not texts[0] or not (headed or all("°" in text or "rh" in text.lower() for text in set(texts))):
        return None
    read = {text: stress_in(_PAIR.sub(r"\1 C \2 RH", text) if _PAIR.fullmatch(text) else text) for text in labels}
    if not any(read.values()):
        return None
    stated = [read[texts[0]]]
    for text in texts[1:]:
        stated.append(read[text] if text else stated[-1])
    return stated
