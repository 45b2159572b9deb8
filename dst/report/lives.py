"""Any life in words, for the pages that let the user choose one."""

from dst import wording
from dst.decisions.lives import life_kind
from dst.design import Design
from dst.projection import Estimate, Projection
from dst.report.design_words import BASIS_NAMES, LIFE_MEANINGS, LIFE_NAMES, estimate_text


def life_name(key: str) -> str:
    """Such as 'L85B20' or 'Driver B5'."""
    kind = life_kind(key)
    names = {
        "driver": f"Driver B{100 * kind.failed:g}",
        "system": f"B{100 * kind.failed:g} life",
        "constant_light": "Constant light",
    }
    return LIFE_NAMES.get(key) or names.get(kind.cause, key)


def life_meaning(key: str) -> str:
    """When that life is reached."""
    kind = life_kind(key)
    failed = f"{100 * kind.failed:g} %"
    meanings = {
        "lumen": f"{failed} are below {100 * kind.level:g} % of the initial lumens",
        "color": f"the color has shifted by {kind.level:g}",
        "driver": f"{failed} of the drivers have failed",
        "system": f"{failed} have failed, of any counted cause",
        "constant_light": "the driver can raise the current no further",
    }
    return LIFE_MEANINGS.get(key) or meanings[kind.cause]


def grounds(estimate: Estimate) -> str:
    """A life's basis and the end of its evidence, such as 'generic LED, to 60,000 h'."""
    reach = f"to {wording.hours(estimate.evidence_h)}" if estimate.evidence_h else "no evidence"
    return f"{BASIS_NAMES[estimate.basis]}, {reach}"


def life_in_full(projection: Projection, key: str) -> str:
    """A life with its range, its basis and the end of its evidence."""
    if key.startswith("driver") and projection.design.driver is None:
        return "no driver"
    if projection.impossible:
        return "impossible as given"
    estimate = projection.estimate(key)
    reach = f"evidence to {wording.hours(estimate.evidence_h)}" if estimate.evidence_h else "no evidence"
    return f"{estimate_text(estimate).removesuffix(')')}, {reach})"


def package_current(design: Design, current_ma: float) -> str:
    """A current given as `led.current_ma` is, as the current through one package."""
    return wording.amount(current_ma * design.strings, "mA", 4)
