"""The key figures of a design as plain text. The Design page has its own, in `dst.report.what_if`."""

from dst import wording
from dst.projection import Projection
from dst.report.design_words import BASIS_NAMES, interval_text, life_of


def key_figures(projection: Projection) -> list[tuple[str, str, str]]:
    """The headline figures, each as its name, its value, and its range and basis."""
    limits = projection.design.limits
    lumen_key, color_key = f"L{limits.lumen_pct:g}B50", f"CS{1000 * limits.color_shift:g}"
    names = {
        "system_B10": "B10 life",
        lumen_key: lumen_key,
        color_key: f"Color, {color_key}",
        "driver_B10": "Driver B10",
    }
    figures = []
    for key, name in names.items():
        life = projection.estimate(key)
        figures.append(
            (name, life_of(projection, key), f"{interval_text(life.low_h, life.high_h)}, {BASIS_NAMES[life.basis]}")
        )
    if new := projection.new:
        sheet = projection.design.led.datasheet
        source = "from the data sheet" if sheet and not sheet.assumed else "from typical figures"
        power = f"drawing {wording.amount(new.power_w, 'W', 3)}"
        figures.append(("Initial lumens", wording.amount(new.flux_lm, "lm", 3), source))
        figures.append(("Initial efficacy", wording.amount(new.efficacy_lm_per_w, "lm/W", 3), power))
    return figures
