"""A cavity's exponents in words, tables and drawings."""

from collections.abc import Iterator

import numpy as np

from dst import catalog
from dst.arrays import Array
from dst.fitting.cavity import Exponents, TraceSettings, box, cylinder, trace_cavity
from dst.models.cavity import Cavity
from dst.readers.ray_table import RayTable
from dst.report import charts
from dst.report.blocks import Answer, Block, Figure, Table
from dst.report.charts import GRAY, ORANGE, SKY
from dst.report.xy_chart import Axis, xy_chart

MEANING = (
    "The luminaire keeps L^l × R^r of its light when the lens keeps L of its transmittance and the reflector R of its "
    "reflectance. So l and r are the percent of light lost for each percent that the part loses. r is close to the "
    "number of times that a ray bounces before it leaves."
)
_DRAWING_PX = 260
_VIEW = np.radians((35, 25))  # turned, and tipped toward the viewer


def convention(settings: TraceSettings) -> str:
    """What l means under these settings."""
    if settings.lens_passes == 1:
        return (
            "Here L is the transmittance of the whole lens, so its loss counts once and l is near 1. RTI's l is near 2."
        )
    return (
        "As RTI's figures imply, the lens's loss counts at both of its surfaces, so l is near 2. If your L was measured "
        "through the whole lens, that doubles its loss; count it once instead."
    )


def headline(result: Exponents) -> str:
    """The exponents, and what they do."""
    parts = (("lens", "l", result.lens_exponent), ("reflector", "r", result.reflector_exponent))
    known = [(part, letter, value) for part, letter, value in parts if value is not None]
    costs = " ".join(
        f"A 5 % loss in the {part} costs {100 * (1 - 0.95**value):z.1f} % of the lumens." for part, _, value in known
    )
    values = " and ".join(f"{letter} = {value:.2f}" for _, letter, value in known)
    return f"{result.name}. {costs} Its {'exponents are' if len(known) > 1 else 'exponent is'} {values}."


def _interval(low: float, high: float) -> str:
    return "narrower than 0.01" if round(low, 2) == round(high, 2) else f"{low:.2f} to {high:.2f}"


def exponent_table(result: Exponents, interval_title: str) -> Table:
    """l and r with their intervals."""
    parts = (
        ("Lens, l", result.lens_exponent, result.lens_interval),
        ("Reflector, r", result.reflector_exponent, result.reflector_interval),
    )
    rows = [
        (name, "unknown" if value is None else f"{value:.2f}", _interval(*ends) if ends else "–")
        for name, value, ends in parts
    ]
    return Table("", ("Exponent", "Value", interval_title), rows)


def trace_summary(result: Exponents, settings: TraceSettings) -> list[Block]:
    """A trace's result, with what it rests on."""
    rests = (
        f"It rests on matte walls and floor that reflect {100 * settings.reflectance:g} %, a lens that sends back "
        f"{100 * settings.lens_return:g} %, and LEDs over {100 * settings.emitter_span:g} % of the floor's width and length, "
        f"with {settings.rays:,} rays. The default settings are assumed, and match RTI's 11 boxes within 0.15."
    )
    table = exponent_table(result, "90 % interval of the random sample alone")
    return [Answer(headline(result)), table, MEANING, convention(settings), rests]


def table_summary(result: Exponents, runs: RayTable) -> list[Block]:
    """The fit to a ray-tracing table, run by run."""
    fitted = result.output(runs.lens, runs.reflector)
    rows = [
        (
            f"{100 * lens:.4g} %",
            f"{100 * reflector:.4g} %",
            f"{given:,.5g}",
            f"{fit:,.4g}",
            f"{100 * (fit / given - 1):+z.1f} %",
        )
        for lens, reflector, given, fit in zip(runs.lens, runs.reflector, runs.output, fitted, strict=True)
    ]
    return [
        Answer(headline(result)),
        exponent_table(result, "90 % interval"),
        MEANING,
        Table(
            "Each run",
            ("Lens, share of new", "Reflector, share of new", "Output in the table", "L^l × R^r gives", "Difference"),
            rows,
        ),
    ]


def published_cavities() -> dict[str, Cavity]:
    """The cavities of RTI's Table 4A-10, by catalog id. The round ones' sizes are our reading of its text."""
    texts = catalog.builtin().texts
    ids = catalog.builtin().families["geometry"]
    cavities = {
        name: box(*texts[f"geometry.{name}"]["box_in"]) for name in ids if "box_in" in texts[f"geometry.{name}"]
    }
    cavities |= {f"downlight-straight-{depth}in": cylinder(6, depth) for depth in (3, 2, 1)}
    return cavities | {f"downlight-tapered-{depth}in": cylinder(5, depth, 3) for depth in (3, 2, 1)}


def published_table() -> Table:
    """Our trace beside RTI's Table 4A-10."""
    rows = []
    for name, cavity in published_cavities().items():
        traced, row = trace_cavity(cavity), [catalog.builtin().labels("geometry")[name]]
        for letter, ours in (("l", traced.lens_exponent or 0), ("r", traced.reflector_exponent or 0)):
            theirs = catalog.value(f"geometry.{name}.{letter}")
            row += [f"{theirs:.2f}", f"{ours:.2f}", f"{ours - theirs:+z.2f}"]
        rows.append(row)
    columns = ("Cavity", "RTI's l", "Our l", "Difference in l", "RTI's r", "Our r", "Difference in r")
    return Table("Our trace beside RTI's Table 4A-10", columns, rows)


def depth_figure(cavity: Cavity, result: Exponents, depths: Array, exponents: Array) -> Figure:
    """How r grows with depth."""
    chart = xy_chart(
        Axis("Depth (in)", domain=(0.0, 2 * cavity.depth)),
        Axis(
            "Reflector exponent r",
            domain=(0.0, round(1.1 * max([*exponents, result.reflector_exponent or 0]) + 0.05, 1)),
        ),
        {"The same opening at other depths": (depths, exponents)},
        {"This cavity": (cavity.depth, result.reflector_exponent or 0)},
    )
    return Figure(
        "How r grows with depth", chart, "In a deeper cavity light bounces more, so the reflector matters more."
    )


def _outline(cavity: Cavity, scale: float, z: float) -> Array:
    if cavity.is_round:
        angles = np.linspace(0, 2 * np.pi, 49)
        x, y = np.cos(angles), np.sin(angles)
    else:
        x, y = np.array([[1, 1, -1, -1, 1], [1, -1, -1, 1, 1]])
    return np.column_stack([x * scale * cavity.width / 2, y * scale * cavity.length / 2, np.full(len(x), z)])


def _strokes(cavity: Cavity, emitter_span: float) -> Iterator[tuple[str, Array]]:
    floor, lens = _outline(cavity, cavity.floor_scale, 0), _outline(cavity, 1, cavity.depth)
    yield "Floor and walls", floor
    for corner in range(0, len(floor) - 1, 4 if cavity.is_round else 1):
        yield "Floor and walls", np.array([floor[corner], lens[corner]])
    yield "LEDs", _outline(cavity, cavity.floor_scale * emitter_span, 0)
    yield "Lens", lens


@charts.template
def _drawing_template() -> object:
    import altair as alt

    names = ("Lens", "Floor and walls", "LEDs")
    x = alt.X("x:Q", axis=None, scale=alt.Scale(domain=[-1.35, 1.35], nice=False))
    y = alt.Y("y:Q", axis=None, scale=alt.Scale(domain=[-1, 1], nice=False))
    color = charts.series_color(names, (SKY, GRAY, ORANGE))
    lines = charts.named("strokes").mark_line(strokeWidth=2).encode(x, y, color, detail="stroke:N", order="step:Q")
    return lines.properties(width=round(1.35 * _DRAWING_PX), height=_DRAWING_PX, autosize="pad")


def drawing(cavity: Cavity, emitter_span: float) -> Figure:
    """The cavity to scale, with its lens upward."""
    parts, strokes = zip(*_strokes(cavity, emitter_span), strict=True)
    (x, y, z), (turn, tip) = np.concatenate(strokes).T, _VIEW
    across, away = x * np.sin(turn) + y * np.cos(turn), x * np.cos(turn) - y * np.sin(turn)
    up = away * np.sin(tip) + (z - cavity.depth / 2) * np.cos(tip)
    up -= (up.max() + up.min()) / 2
    scale, counts = max(np.abs(across).max() / 1.3, np.abs(up).max() / 0.95), [len(stroke) for stroke in strokes]
    columns = {
        "x": across / scale,
        "y": up / scale,
        "series": np.repeat(parts, counts),
        "stroke": np.repeat([str(index) for index in range(len(parts))], counts),
        "step": np.arange(len(x), dtype=float),
    }
    caption = "To scale, with the lens upward. The LEDs are spread evenly inside the orange line."
    return Figure("The cavity", charts.with_data(_drawing_template(), strokes=columns), caption)
