"""What a header or a heading says a column holds."""

import re
from functools import lru_cache

from dst.readers.quantities.cells import Cell, as_text, to_number
from dst.readers.quantities.headers import header_words

FLUX = "flux"
SHIFTS = ("du", "dv", "duv")
COORDINATES = ("u", "v", "x", "y")
USED = (FLUX, *SHIFTS, *COORDINATES)
#: How to name each quantity to the user. The rest are recognized only so as not to be taken for these.
NAMES = {FLUX: "flux", "du": "Δu′", "dv": "Δv′", "duv": "Δu′v′", "u": "u′", "v": "v′", "x": "x", "y": "y"}

_DELTA = r"(?:δ|\bdelta ?|\bd ?)\(?"
_PRIME = r"(?: ?'| ?prime| ?p\b)"
_QUANTITIES = {  # in the order in which they claim their words
    "duv": rf"{_DELTA}u{_PRIME}? ?,? ?v\b{_PRIME}?|{_DELTA}u{_PRIME}? ?v ?prime|\bu'? ?v'? (?:shift|change|distance)"
    r"|\bu'v'",
    "du": rf"{_DELTA}u(?:{_PRIME}|\b)|\bu'? (?:shift|change)",
    "dv": rf"{_DELTA}v{_PRIME}|{_DELTA}v\b(?! ?f\b| ?[(\[] ?m?v)|\bv' (?:shift|change)",
    "Δx or Δy": rf"{_DELTA}c?[xy]\b",
    "color temperature": r"(?:\b|δ)cct\b|colou?r temp\w*|\btcp\b|farbtemp\w*|色温",
    "forward voltage": r"volt\w*|(?:\b|δ)[vu] ?f\b|\bvfwd\b|spannung|tension|电压|電圧|[(\[]m?v[)\]]",
    "color rendering": r"\bcri\b|rendering|\br[a9]\b",
    "wavelength": r"wavelength|λ|\bnm\b",
    "efficacy": r"(?:luminous )?effic\w+|lm ?/ ?w|\blpw\b",
    "electrical power": r"(?<!radiant )(?<!optical )(?<!radiometric )(?<!mid-)(?<!mid )(?<!high-)(?<!high )\bpower\b"
    r"(?! led)|\bwatt\w*",
    "u": rf"\bu{_PRIME}|^(?:cie ?)?u$",
    "v": rf"\bv{_PRIME}|^(?:cie ?)?v$",
    "x": r"\b(?:cc|c|cie ?(?:1931 )?|chromaticity |coordinate |chrom )x\b|^x$|\bx coord\w*|\(x\)",
    "y": r"\b(?:cc|c|cie ?(?:1931 )?|chromaticity |coordinate |chrom )y\b|^y$|\by coord\w*|\(y\)",
    "shift": r"(?:chromaticity|colou?r)(?: point)? ?(?:shift|maintenance|change|stability|drift|difference)\w*|"
    r"farb(?:ort)?verschiebung|色漂移|色度漂移|色偏",
    FLUX: r"flux\w*|lumen\w*|lumin(?:o|an)\w*|maint\w*|\blm\b(?![ -]?[78]\d)|\blf\b|\bll?mf\b|φ|\bphi\b|light ?output|"
    r"^(?:rel\w* |norm\w* )?(?:output|light|lop)\b|brightness|intensity|\bppf\b|(?:radiant|optical|radiometric) power|"
    r"lichtstrom\w*|flujo|flusso|光通|光束|광속",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in _QUANTITIES.items()}
_STATED_VALUE = re.compile(r"\s*(?:[(\[][^()\[\]]*[)\]])?\s*(?:[:=>≥]\s*\d|[\d.,]+\s*(?:[kvw]|nm|lm)\b|\d\d\b(?! ?°))")

_TIME_UNIT = r"(?:k?h|k?hrs?|k?hours?|std|stunden|heures|horas|ore|小时|時間|시간)"
_HOURS = re.compile(rf"(?<![\w.,'-])(?:t ?= ?|[th])?(\d(?:[\d.,']|(?<=\d) (?=\d{{3}}))*) ?-?(k)? ?({_TIME_UNIT}\b)?")
_INITIAL = re.compile(r"\b(?:initial|zero[ -]?h\w*|start|baseline)\b|初始|初期")
_BESIDE_HOURS = re.compile(rf"\b(?:at|after|hours?|hrs?|h|time|t|in|pct|percent|rel\w*|norm\w*|{_TIME_UNIT})\b")

_UNIT_WORDS = (
    r"(?:unit|sample|led|dut|device|lamp|luminaire|specimen|part|item|serial|module|package|chip|probe|muster|"
    r"position|socket|slot|prufling|echantillon|muestra|campione)"
)
_NUMBER_WORDS = r"(?:id|no|nr|num|number|#|index|code|name|label)"
_ROLES = {  # matched against the header's words, in this order
    "failures": r".*\b(?:fail\w*|ausf\w*)\b.*",
    "units": rf"(?:(?:number|no|num|n|#) (?:of )?{_UNIT_WORDS}s\b.*|.*\b{_UNIT_WORDS}s? (?:size|count|tested|qty|quantity)"
    r".*|n|units|samples|qty|quantity|count|tested units|units on test)",
    "unit": rf"(?:test )?(?:{_UNIT_WORDS} ?)+{_NUMBER_WORDS}?|{_NUMBER_WORDS}|s ?n|编号|样品.*",
    "board": r".*\b(?:board|pcb|batch|lot)\b.*",
    "group": rf"(?:test )?(?:data ?set|condition|group|test|set|product|model)(?: ?{_NUMBER_WORDS})?",
    "ambient_c": r".*\b(?:ambient|air|t ?a|t ?amb|tair|chamber|oven|umgebung\w*|ambiante?|ambiente)\b.*",
    "other": r".*\b(?:junction|sperrschicht\w*|t ?j|date|timestamp|humidity|rh|alpha|α|l[789]0|r ?2|comments?|notes?|remarks?)\b.*",
    "case_c": r".*(?:\b(?:case\w*|temp\w*|\w+temperatur|t ?(?:s|c|sp|case)|celsius|solder|deg ?c)\b|温度|온도).*|c|t c",
    "current_ma": r".*(?:\b(?:current\w*|drive\w*|i ?f|ma|amps?|strom|courant|corriente)\b|电流|電流|전류).*|i|i a",
    "hours": rf"(?!\d)(?:.*\b)?(?:{_TIME_UNIT}|\w*time|\w+hours|duration|elapsed|age|\w*zeit|\w*dauer|\w+stunden|tiempo|days?)\b.*|t|.*时间.*",
}
_ROLE_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
_MEAN = re.compile(r"\b(?:mean|average[ds]?|avg|ave|mittel\w*|moyenne|promedio|media)\b|平均|평균")
_STATISTIC = re.compile(
    r"\b(?:med|median|min|max|minimum|maximum|std|stdev\w*|stddev|st dev|sd|s d|dev|deviation|sigma|σ|variance|range|"
    r"count|total|sum|limit|fit|fitted|project(?:ed|ion)|extrapolat\w+|predict\w+|calculated|uncertainty|"
    r"standardabw\w*|control|monitor|threshold)\b|"
    r"^n$|最大|最小|中值|标准"
)
_LONGEST_LABEL = 300


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = re.sub(r"</?su[bp]>", "", text[:_LONGEST_LABEL])
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).replace("_", " ").lower().strip()


@lru_cache(maxsize=4096)
def _find(label: str) -> tuple[tuple[str, ...], str]:
    """The quantities named, in reading order, and the text without their names."""
    text, found = _plain(label), []
    for name, pattern in _PATTERNS.items():
        for match in pattern.finditer(text):
            if name in (*USED, "shift") or not _STATED_VALUE.match(text, match.end()):  # "CCT: 3000 K" heads no table
                found.append((match.start(), name, match[0]))
        text = pattern.sub(lambda match: " " * len(match[0]), text)
    names = {name for _, name, _ in found}
    if names - {FLUX}:  # "Voltage maintenance" is not flux
        found = [item for item in found if not item[2].startswith("maint")]
    if names & set(SHIFTS):  # in "Color shift (Δu′)" the symbol is the more exact
        found = [item for item in found if item[1] != "shift"]
    return tuple(dict.fromkeys("duv" if name == "shift" else name for _, name, _ in sorted(found))), text


def quantities(label: Cell) -> tuple[str, ...]:
    """The quantities that the text names, in reading order: members of `USED`, or words such as "forward voltage"."""
    return _find(label)[0] if isinstance(label, str) and label else ()


@lru_cache(maxsize=4096)
def role(label: Cell) -> str:
    """What the column under `label` holds: a key of `_ROLES`, "value" for a measured quantity, or ""."""
    if not isinstance(label, str) or not label:
        return ""
    if quantities(label) and not re.search(r"\b(?:drive|forward) current", _plain(label)):
        return "value"
    words = " ".join(header_words(_plain(label)))
    if re.search(r"\bt ?(?:s|c|sp|case)\b|\bcase\b", words) and not re.search(r"\d", words):
        return "case_c"
    corner = " ".join(header_words(re.split(r"[\\/(]", _plain(label))[0]))  # as in "Sample \\ Hours"
    if _ROLE_PATTERNS["unit"].fullmatch(corner):
        return "unit"
    found = [name for name, pattern in _ROLE_PATTERNS.items() if pattern.fullmatch(words)]
    if re.search(r"\d", words):  # "85 °C" and "1000 h" are values, where "Hours at 85 °C" is a header
        found = [name for name in found if name == "other" or (name == "hours" and hours_in(label) is None)]
    return found[0] if found else ""


@lru_cache(maxsize=4096)
def hours_in(cell: Cell) -> tuple[float, bool] | None:
    """The time in a header such as 1000, "1,000 hrs", "6k" or "0hr(Initial)", and whether it is marked as a time."""
    if not isinstance(cell, str):
        return (cell, False) if 0 <= cell < 1e7 else None
    if len(cell) > 60:
        return None
    if re.fullmatch(r"[\d.,]+[eE][-+]?\d+", cell) and (number_h := to_number(cell)) is not None:
        return hours_in(number_h)
    text = _find(cell)[1] if not cell[:1].isdigit() or " " in cell or "_" in cell else _plain(cell)
    matches = list(_HOURS.finditer(text))
    if len(matches) != 1:
        initial = not matches and _INITIAL.search(text) and not re.search(r"\w", _rest(text).replace("value", ""))
        return (0.0, True) if initial else None
    match = matches[0]
    if re.search(r"\w", _rest(text[: match.start()] + " " + text[match.end() :])):
        return None
    kilo = bool(match[2]) or (match[3] or "").startswith("k")
    number = match[1].rstrip(".,")
    value = to_number(number, "." if ("," in number) != kilo else ",")  # 1,000 and 1.000 are both a thousand hours
    if value is None or value >= 1e7:
        return None
    if kilo and not match[3] and not re.fullmatch(r"(?:0|[1-9]\d?)(?:[.,]\d)?", number):  # 3000K is a color
        return None
    return value * (1000 if kilo else 1), kilo or bool(match[3]) or bool(re.match(r"h(?:ou)?rs?\b|t ?=?\d", text))


def _rest(text: str) -> str:
    return _BESIDE_HOURS.sub("", _INITIAL.sub("", re.sub(r"[(\[][^()\[\]]*[)\]]", "", text)))


def is_initial(label: str) -> bool:
    """Whether the label says that its column was read at 0 h."""
    return bool(_INITIAL.search(_plain(label)) or re.search(r"(?<![\d.,])0 ?h|t ?= ?0\b", _plain(label)))


def unit_named(heading: str) -> str:
    """The 3 of a heading such as "Sample 3" or "LED No. 3", else ""."""
    match = re.fullmatch(rf"{_UNIT_WORDS} ?(?:{_NUMBER_WORDS}\.?)? ?:? ?#?([\w-]*\d[\w-]*):?", heading[:60], re.I)
    return match[1] if match else ""


def statistic(label: Cell) -> str:
    """ "mean" for a row or column of averages, "other" for medians, deviations and the like, else ""."""
    words = " ".join(header_words(_plain(as_text(label))))
    return "other" if _STATISTIC.search(words) else "mean" if _MEAN.search(words) else ""
