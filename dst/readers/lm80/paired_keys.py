"""Keys that share one statement, as in "Ta/Ts: 80/85 °C", "Ts (Ta): 85 °C (80 °C)" and "Ts, Ta: 85, 80"."""

import re

from dst.readers.lm80.labels import role

_KEY = r"(?:temp\w*\.? )?[^\W\d]+"
_UNIT = r" ?(?:°?c|ma)"
_VALUE = rf"\d[\d.]*(?:{_UNIT})?"
#: What the keys have in common, such as "temperature (°C)", and then the colon.
_SHARED = r"(?P<shared>(?:(?: [^\W\d]+)? temp\w*\.?)?(?: ?[(\[][^()\[\]]{1,8}[)\]])?)[ :=]+"
_SLASHED = re.compile(rf"(?P<keys>{_KEY}(?:-? ?/ ?{_KEY})+){_SHARED}(?P<values>{_VALUE}(?: ?/ ?{_VALUE})+)")
_BRACKETED = re.compile(rf"(?P<keys>{_KEY} ?\({_KEY}\)){_SHARED}(?P<values>{_VALUE} ?\({_VALUE}\)(?:{_UNIT})?)")
_LISTED = re.compile(rf"(?P<keys>{_KEY}(?:, ?{_KEY})+){_SHARED}(?P<values>{_VALUE}(?:, {_VALUE})+)(?! ?[\w%])")
_SETTINGS = ("case_c", "ambient_c", "current_ma")


def written_out(cells: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """A row's cells in lower case, each with its column, with "ta/ts | 80/85 °c" as "ta: 80 °c; ts: 85 °c"."""
    for at, (column, text) in enumerate(cells):
        if not re.search(r"[^\W\d][ -]?[/(,]", text):
            continue
        pair = " ".join(text for _, text in cells[at : at + 2])
        for pattern in (_SLASHED, _BRACKETED, _LISTED):
            match = pattern.search(pair)
            if match and match.start() < len(text) and (spelled := _spelled(match)):
                return [*cells[:at], (column, pair[: match.start()] + spelled + pair[match.end() :]), *cells[at + 2 :]]
    return cells


def _spelled(match: re.Match[str]) -> str | None:
    """Each key with its value; None if they do not pair off. Brackets and commas have other uses, so need known keys."""
    keys, values = (
        [part.strip(" -") for part in re.split("[/(,]", match[name].replace(")", ""))] for name in ("keys", "values")
    )
    keys = [key + match["shared"] for key in keys]
    if len(keys) != len(values) or (match.re is not _SLASHED and any(role(key) not in _SETTINGS for key in keys)):
        return None
    if len({role(key) == "current_ma" for key in keys}) == 1:  # one unit serves them all
        unit = values[-1].lstrip("0123456789.")
        values = [value + unit if value[-1].isdigit() else value for value in values]
    return "; ".join(f"{key}: {value}" for key, value in zip(keys, values, strict=True))
