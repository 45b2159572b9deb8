"""A search for a target, in words and a table."""

from dst import catalog, wording
from dst.decisions.search import Candidate, Search
from dst.report.blocks import Figure
from dst.report.design_words import part_name
from dst.report.lives import life_in_full, package_current
from dst.report.xy_chart import Axis, xy_chart


def led_name(candidate: Candidate) -> str:
    """The candidate's LED, in short."""
    led = candidate.base.led
    if named := led.measured or led.datasheet:
        return named.name
    return "your LED" if led.quoted else catalog.builtin().labels("package")[led.package].split(" (")[0]


def headline(result: Search) -> str:
    """Whether the target can be met, and with how few LEDs."""
    target = result.target
    goal = f"{target.flux_lm:,.0f} lm and {target.notation} {target.life_h:,.0f} h"
    if target.count_color is not False:
        goal += f" with color within {target.color_shift:g}"
    if not result.best:
        return f"No design meets {goal}. {result.obstacles[0].split(': ')[0].split('. ')[0]}."
    fewest = result.best[0]
    chance = "" if fewest.chance is None else f" That design meets it in {wording.percent(fewest.chance)} of the cases."
    return (
        f"{goal} can be met. The fewest LEDs: {fewest.count:,} × {led_name(fewest)} at "
        f"{package_current(fewest.base, fewest.current_ma)}, giving {wording.amount(fewest.efficacy_lm_per_w, 'lm/W', 3)}.{chance}"
    )


def cells(candidate: Candidate, notation: str) -> dict[str, str]:
    """One candidate's row, by column. Each life has its range, its basis and the end of its evidence."""
    design, projection = candidate.base, candidate.projection
    row = {
        "LEDs": f"{candidate.count:,} × {led_name(candidate)}",
        "Drive": f"{package_current(design, candidate.current_ma)}, Tj {candidate.junction_c:.0f} °C",
        "Lens, reflector": f"{part_name(design, 'lens')}, {part_name(design, 'reflector')}",
        "Light": wording.amount(candidate.flux_lm, "lm", 3),
        "Efficacy": wording.amount(candidate.efficacy_lm_per_w, "lm/W", 3),
        notation: life_in_full(projection, notation),
        "Color life": life_in_full(projection, candidate.lives[1]),
    }
    if candidate.chance is not None:
        row["Chance"] = wording.percent(candidate.chance)
    return row if candidate.cost is None else row | {"Cost": f"{candidate.cost:,.2f}"}


def trade_figure(result: Search) -> Figure:
    """What more LEDs buy in efficacy, among the designs that meet the target."""
    by_led: dict[str, list[Candidate]] = {}
    for candidate in result.best:
        by_led.setdefault(led_name(candidate), []).append(candidate)
    counts = [candidate.count for candidate in result.best]
    chart = xy_chart(
        Axis("Number of LEDs", log=max(counts) > 20 * min(counts)),
        Axis("Efficacy (lm/W)"),
        points={
            name: ([c.count for c in group], [c.efficacy_lm_per_w for c in group]) for name, group in by_led.items()
        },
        point_labels=[package_current(c.base, c.current_ma) for group in by_led.values() for c in group],
    )
    return Figure(
        "", chart | {"height": 170 if len(by_led) == 1 else 220}, "Each point is a design that meets the target."
    )
