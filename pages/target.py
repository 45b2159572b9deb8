"""The Design-to-a-target page."""

from typing import Any

import streamlit as st

from dst import wording
from dst.decisions.life_map import follows_the_air
from dst.decisions.lives import life_kind
from dst.decisions.search import Candidate, Search, Target, choices, own_choice, search
from dst.decisions.solve import run_at
from dst.design import Design
from dst.design.schema import NONE
from dst.report import search as words
from dst.report.design_words import BEYOND
from dst.ui import kit, lives, state
from dst.ui.parts import COLOR_HELP

KEPT: dict[str, Any] = {"persist_state": "session"}
NOUNS = {"package": "LEDs", "lens": "Lenses", "reflector": "Reflectors"}
FIRST_SHOWN = 3


@st.cache_resource(
    max_entries=16,
    show_spinner="Searching",
    hash_funcs={Design: Design.model_dump_json, Target: Target.model_dump_json},
)
def searched(
    design: Design, target: Target, allowed: dict[str, list[str]], prices: dict[str, dict[str, float]]
) -> Search:
    return search(design, target, allowed, prices)


def target_inputs(design: Design) -> Target:
    """The target. It starts as the design's lumens and the project's target, and the keys hold them, so that it follows both."""
    new = state.projection().new
    flux_lm = min(max(wording.significant(new.flux_lm), 1.0), 1e6) if new else 3000.0
    counted, wanted = design.limits.count_color, lives.target()
    life_h, kind = min(max(int(wanted["hours"]), 1000), 500_000), life_kind(wanted["life"])
    level, failed = (round(100 * kind.level), round(100 * kind.failed)) if kind.cause == "lumen" else (80, 10)
    st.markdown("**The target**")
    figures = {
        "flux_lm": st.number_input(
            "Initial lumens (lm)", 1.0, 1e6, flux_lm, 100.0, "%.0f", f"target-flux-{flux_lm}", **KEPT
        ),
        "life_h": st.number_input("Life (h)", 1000, 500_000, life_h, 5000, key=f"target-life-{life_h}", **KEPT),
        "lumen_pct": st.number_input(
            "Lumen maintenance then, L (%)", 1, 99, min(max(level, 1), 99), 5, key=f"target-level-{level}", **KEPT
        ),
        "failed_pct": st.number_input(
            "Share allowed below that, B (%)", 1, 99, min(max(failed, 1), 99), 5, key=f"target-failed-{failed}", **KEPT
        ),
        "count_color": st.checkbox("Color must hold too", counted, key=f"target-counted-{counted}", **KEPT),
        "color_shift": design.limits.color_shift,
    }
    if figures["count_color"]:
        shift = design.limits.color_shift
        figures["color_shift"] = st.number_input(
            "Color limit (Δu′v′)", 0.0005, 0.1, shift, 0.001, "%.4g", f"target-color-{shift}", COLOR_HELP, **KEPT
        )
    return Target.model_validate(figures)


def housing_inputs(design: Design) -> tuple[Design, float]:
    """The design on the heat sink that the user gives, and the ambient. Left alone, both stay the design's own."""
    matching = state.projection().matching_sink()
    own_c, own_sink = map(float, matching.values())
    own_sink = float(design.get("thermal.sink_k_per_w") or own_sink)
    meaning = "From the LEDs' case to the air, for the whole luminaire. Fewer K/W is a better heat sink."
    st.markdown("**The housing**")
    ambient_c = st.number_input(
        "Ambient temperature (°C)", -40.0, 200.0, own_c, 5.0, "%g", f"target-air-{own_c}", **KEPT
    )
    sink = st.number_input(
        "Heat sink (K/W)", 0.0, 1000.0, own_sink, 0.1, "%g", f"target-sink-{own_sink}", meaning, **KEPT
    )
    if sink != own_sink or not follows_the_air(design):
        design = design.changed(matching | {"thermal.sink_k_per_w": sink})
    return design, ambient_c


def part_inputs(design: Design) -> tuple[dict[str, list[str]], dict[str, dict[str, float]]]:
    allowed, prices = {}, {}
    for column, (part, noun) in zip(st.columns(len(NOUNS)), NOUNS.items(), strict=True):
        labels, own = choices(design, part), own_choice(design, part)
        with column:
            key = f"target-{part}-{own}"
            allowed[part] = st.multiselect(f"{noun} to try", list(labels), [own], labels.__getitem__, key, **KEPT)
            given = {entry: price_box(part, entry, labels[entry]) for entry in allowed[part] if entry != NONE}
            prices[part] = {entry: price for entry, price in given.items() if price is not None}
    return allowed, prices


def price_box(part: str, entry: str, label: str) -> float | None:
    return st.number_input(
        kit.escape(f"Price of one: {label}"), 0.0, 1e6, None, key=f"target-price-{part}-{entry}", **KEPT
    )


def candidate_rows(candidates: list[Candidate], target: Target) -> None:
    rows = [words.cells(candidate, target.notation) for candidate in candidates]
    hidden = ["Light", *([] if target.count_color else ["Color life"])]
    if all(candidate.base.optics == state.design().optics for candidate in candidates):
        hidden.append("Lens, reflector")
    names = [name for name in rows[0] if name not in hidden]
    widths = [
        2.4,
        *({target.notation: 8, "Color life": 8, "Chance": 2.4, "Cost": 2.4}.get(name, 3.6) for name in names),
    ]
    with kit.wide("candidates"):
        for column, name in zip(st.columns(widths)[1:], names, strict=True):
            column.markdown(f"**{name}**")
        for index, (candidate, row) in enumerate(zip(candidates, rows, strict=True)):
            first, *columns = st.columns(widths, vertical_alignment="center")
            with first:
                kit.open_in_design("Open", candidate.design, f"target-open-{index}")
            for column, name in zip(columns, names, strict=True):
                column.markdown(kit.escape(row[name]))


def show(result: Search) -> None:
    kit.answer(words.headline(result))
    kit.show(*result.obstacles)
    kit.warnings(result.warnings)
    if len(result.best) > 1:
        kit.show(words.trade_figure(result))
    if result.best:
        shown = result.best if st.session_state.get("target-all") else result.best[:FIRST_SHOWN]
        candidate_rows(list(shown), result.target)
        if len(result.best) > FIRST_SHOWN:
            st.toggle(f"Show all {len(result.best)}", key="target-all")
        counts = "LED count, efficacy and life" if result.best[0].cost is None else "LED count, efficacy, life and cost"
        st.caption(
            f"{result.qualifying:,} of the {result.tried:,} designs that give the lumens qualify. No other beats these on {counts} at once."
        )
    elif result.nearest:
        st.markdown("**The nearest miss**")
        candidate_rows([result.nearest], result.target)
    if result.tried:
        st.caption(
            kit.escape(
                f"Brackets give the 90 % range and the basis ({BEYOND}). Chance is the share of cases that meet the target, "
                "given what is not known. Every material is given the same optical efficiency when new."
            )
        )


design = state.design()
with st.sidebar:
    target = target_inputs(design)
    housed, ambient_c = housing_inputs(design)
kit.title(
    "Design to a target",
    f"Searches currents and LED counts for {design.name}. Its parts stay unless you let them vary.",
)
with st.expander("Parts that may vary, and their prices"):
    st.caption("Prices are optional, in any one currency. With them, a cheaper design stays on the list.")
    allowed, prices = part_inputs(design)
with kit.guarded():
    show(searched(run_at(housed, "ambient", ambient_c), target, allowed, prices))
