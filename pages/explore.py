"""The Explore view: where the design in use stands, what to change, and how sure its life is."""

import streamlit as st

from dst.decisions.changes import Change, rank_changes
from dst.decisions.life_map import AXES, LifeMap, follows_the_air, life_map, usual_axis
from dst.decisions.sensitivity import Sensitivity, sensitivity
from dst.design import Design
from dst.projection import has_own_optics
from dst.report import changes as change_words
from dst.report import explore
from dst.report import life_map as map_words
from dst.report.blocks import Figure
from dst.report.design_words import BEYOND, next_step
from dst.report.lives import life_in_full
from dst.ui import kit, lives, state

cached = st.cache_resource(max_entries=32, show_spinner="Working", hash_funcs={Design: Design.model_dump_json})


@cached
def mapped(design: Design, life: str, over: str) -> LifeMap:
    return life_map(design, life=life, over=over)


@cached
def map_figures(design: Design, life: str, over: str, target_h: float) -> tuple[Figure, Figure]:
    return map_words.map_figures(mapped(design, life, over), target_h)


@cached
def ranked(design: Design, life: str) -> list[Change]:
    return rank_changes(design, life)


@cached
def spread(design: Design, life: str) -> Sensitivity:
    return sensitivity(design, life)


def the_map(design: Design) -> None:
    if has_own_optics(design):
        kit.answer(
            "This product's rate holds only at its test conditions, so there is no map over current and temperature."
        )
        return
    with st.sidebar:
        life, target_h = lives.target_inputs("explore-map")
        axes, usual = [axis for axis in AXES if axis != "ambient" or follows_the_air(design)], usual_axis(design)
        over = st.radio(
            "Temperature to map",
            axes,
            axes.index(usual),
            str.capitalize,
            key=f"explore-over-{usual}-{len(axes)}",
            persist_state="session",
        )
    result = mapped(design, life, over)
    kit.answer(map_words.map_sentence(result, target_h))
    st.caption(kit.escape(map_words.standing(result, target_h)))
    kit.side_by_side(*map_figures(design, life, over, target_h))
    kit.link("solve", "Solve for the limit, with its range")


def what_to_change(design: Design) -> None:
    with st.sidebar:
        life = lives.picker("Life to lengthen", "explore-life")
    if impossible := state.projection().impossible:
        kit.answer(f"This design cannot work as given, so mend that first. {impossible[0]}")
        return
    changes = ranked(design, life)
    kit.answer(change_words.changes_sentence(changes, life))
    gains = {change.label: change for change in changes if change_words.is_worthwhile(change)}
    st.caption(kit.escape(f"As designed it is {life_in_full(state.projection(), life)}; {BEYOND}."))
    kit.show(change_words.changes_table(list(gains.values()), life, ""))
    st.caption(
        "“Gains in” is the share of cases in which the change lengthens the life, given what is not known. A lower "
        "current stays in the same housing, so it also runs cooler. Another LED family keeps about the same lumens."
    )
    if gains:
        with st.sidebar:
            chosen = st.selectbox("Try one", list(gains))
            kit.apply("Make this change", lambda _: gains[chosen].projection.design, "explore-apply")
    others = st.expander("Changes that buy nothing here", key="explore-others", on_change="rerun")
    if others.open:
        with others:
            kit.show(change_words.changes_table([change for change in changes if change.label not in gains], life, ""))


def how_sure(design: Design) -> None:
    with st.sidebar:
        life = lives.picker("Life to examine", "explore-life")
    result = spread(design, life)
    kit.answer(explore.sensitivity_sentence(result))
    if result.projection.impossible:
        return
    if measurement := result.projection.next_measurement:
        kit.link(measurement.page, next_step(result.projection))
    if result.influences:
        kit.show(explore.tornado_figure(result))
    kit.show(explore.interval_table(result))
    st.caption(
        "A range holds the assumed constants, the uncertainty of each fit and, for a generic LED, which product you get. "
        "It leaves out errors in the form of the models. The bars show the assumed constants alone; replace one on the "
        "Design page, under Assumptions, or with your own data."
    )
    with st.expander("Every assumption that matters"):
        kit.show(explore.influence_table(result))


design = state.design()
kit.title(f"Explore: {design.name}")
views = {"Life map": the_map, "What to change": what_to_change, "How sure": how_sure}
kit.tabs(views, "explore-view", design)
projection = state.projection()
kit.warnings(projection.alerts)
kit.folded_notes(warning for warning in projection.warnings if warning not in projection.alerts)
