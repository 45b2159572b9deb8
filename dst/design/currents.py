"""The currents of a design, which are all given in the unit of `led.current_ma` and so must change together."""

from dst.design.schema import Design

CURRENTS = ("led.current_ma", "thermal.in_situ.current_ma", "control.constant_light_max_ma")


def scaled_currents(design: Design, factor: float) -> dict[str, float]:
    """For `Design.changed`: the drive current, that of the in-situ test and the constant-light limit, times `factor`."""
    if factor == 1:
        return {}
    return {path: round(design.get(path) * factor, 6) for path in CURRENTS if design.get(path) is not None}
