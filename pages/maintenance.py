"""The Maintenance factor page: the number for a lighting calculation, and the failures to budget for."""

import zlib
from dataclasses import replace
from typing import Any

import streamlit as st

from dst import catalog
from dst.decisions.claimed_maintenance import HOURS_A_YEAR, StatedMaintenance, stated_maintenance
from dst.decisions.maintenance import MAX_LUMINAIRES, MAX_YEARS, MaintenancePlan, plan_maintenance
from dst.decisions.tender import Offer
from dst.decisions.tender.judging import check_offer
from dst.report import maintenance as words
from dst.report.blocks import Figure, Table
from dst.report.claims import STANDING_NAMES
from dst.report.design_words import assumption_table
from dst.report.maintenance_document import maintenance_report, stated_report
from dst.ui import claim_input, downloads, examples, fields, kit, state, tender_state
from dst.ui import kept as project
from dst.ui.gldf_output import gldf_output
from dst.ui.tender_input import DIRT_HELP, ROOM_HELP, SURROUNDINGS_HELP, tender_ambient_c, tender_installation

USUAL = "maintenance-usual-source"  #: the source that the page last opened on by itself


def kept(name: str) -> dict[str, Any]:
    return {"key": f"maintenance-{name}", "persist_state": "session"}


def source_input(offers: dict[int, Offer]) -> str:
    sources = {"design": "The design in use"}
    sources |= {"claim": "The claim that I checked"} if claim_input.last_checked() else {}
    sources |= {f"offer-{number}": offer.name for number, offer in offers.items() if offer.sheet.claims}
    if len(sources) == 1:
        return "design"
    own = [key for key in sources if key.startswith("offer-") and not tender_state.example()]
    usual, usual_before = own[0] if own and state.design().example else "design", project.get(USUAL, "design")
    chosen = st.session_state.get("maintenance-source")
    if chosen not in sources or (chosen == usual_before != usual):
        st.session_state["maintenance-source"] = usual
    if usual != usual_before:
        project.put(USUAL, usual)
    return st.selectbox("Take the light loss from", list(sources), format_func=sources.__getitem__, **kept("source"))


def plan_input(source: str) -> tuple[MaintenancePlan, float]:
    """An offer starts from the installation that its tender states, in boxes of its own."""
    usual, usual_per_year = tender_installation() if source.startswith("offer-") else (MaintenancePlan(), 4380)
    environments = catalog.builtin().labels("dirt")
    stated = zlib.crc32(repr((usual, usual_per_year)).encode())  # unlike hash(), the same after a restart
    suffix = f"-{stated:x}" if source.startswith("offer-") else ""

    def box(name: str) -> dict[str, Any]:
        return kept(name + suffix)

    years = st.number_input("Years until all are replaced", 1, MAX_YEARS, usual.years, **box("years"))
    if source == "design":
        fields.IN_USE.number(
            "Hours a year", "site.hours_per_year", 365, "4,380 is 12 h a day. This changes the design too."
        )
        per_year = state.design().site.hours_per_year
    else:
        per_year = st.number_input(
            "Hours a year", 1, HOURS_A_YEAR, usual_per_year, 365, help="4,380 is 12 h a day.", **box("hours")
        )
    ids = list(environments)
    environment = st.selectbox(
        "Surroundings",
        ids,
        ids.index(usual.environment),
        environments.__getitem__,
        help=SURROUNDINGS_HELP,
        **box("environment"),
    )
    cleaning = st.number_input(
        "Years between cleanings", 0.25, float(MAX_YEARS), usual.cleaning_years, 0.5, "%g", **box("cleaning")
    )
    replacement: Any = st.radio(
        "A dark luminaire is",
        list(words.REPLACEMENTS),
        list(words.REPLACEMENTS).index(usual.replacement),
        words.REPLACEMENTS.__getitem__,
        **box("replacement"),
    )
    count = st.number_input("Luminaires installed", 1, MAX_LUMINAIRES, usual.luminaires, 10, **box("count"))
    with st.expander("Your own dirt factors"):
        dirt = st.number_input(
            "Maker's dirt factor (LMF)",
            0.05,
            1.0,
            None,
            0.01,
            placeholder="from a table",
            help=DIRT_HELP,
            **kept(f"dirt-{source}"),
        )
        room = st.number_input(
            "Room surface factor (RSMF)",
            0.1,
            1.0,
            usual.room_factor,
            0.01,
            placeholder="typical",
            help=ROOM_HELP,
            **box("room"),
        )
    plan = MaintenancePlan(
        years=years,
        environment=environment,
        cleaning_years=cleaning,
        replacement=replacement,
        luminaires=count,
        room_factor=room,
        dirt_factor=dirt,
    )
    return plan, per_year


def lead(answer: str, footing: str, parts: Table, light: Figure) -> None:
    kit.answer(answer)
    st.caption(kit.escape(footing))
    left, right = st.columns(2, gap="large")
    with left:
        kit.show(parts)
    with right:
        kit.show(light)


def for_design(plan: MaintenancePlan) -> None:
    design = state.design()
    result = plan_maintenance(design, plan)
    example = design.name if design.example else "; ".join(examples.in_design(design)) or None
    kit.example_note(example)
    if result.projection.impossible:
        kit.answer(words.headline(result))
        kit.link("design", "Change the design")
        return
    light, failures = words.figures(result)
    lead(words.headline(result), words.footing(result), words.factor_table(result), light)
    kit.warnings(result.alerts)
    kit.show(words.failure_sentence(result), failures, words.year_table(result))
    st.download_button(
        "Download the table (CSV)",
        words.to_csv(result, bool(example)),
        "maintenance-factor.csv",
        "text/csv",
        on_click="ignore",
    )
    fold = st.expander("Write this into your GLDF file, for DIALux and Relux", key="gldf-fold", on_change="rerun")
    if fold.open:
        with fold, kit.guarded():
            gldf_output(design, plan, example)
    kit.folded_notes(result.warnings[len(result.alerts) :], "The design's other warnings")
    with st.expander("The assumed constants"):
        kit.show(assumption_table(result.assumptions))
    downloads.report_buttons("maintenance factor", lambda: maintenance_report(result), example=example)
    kit.link("tender", "Only have a data sheet? Start from its file")


def for_maker(name: str, result: StatedMaintenance, standing: str, example: str | None) -> None:
    standing = STANDING_NAMES.get(standing, "unverified").lower()
    kit.example_note(example)
    footing = f"For {name}. {words.stated_footing(result)}"
    lead(words.stated_headline(result, standing), footing, words.factor_table(result), words.light_figure(result))
    kit.warnings([*result.sheet.questions[:3], *result.alerts, *result.upkeep.warnings])
    kit.show(words.stated_failure_sentence(result), words.year_table(result))
    downloads.report_buttons("maintenance factor", lambda: stated_report(result, name, standing), example=example)


def for_offer(offer: Offer, plan: MaintenancePlan, per_year: float) -> None:
    own_plan = replace(plan, dirt_factor=plan.dirt_factor or offer.dirt_factor)
    result = stated_maintenance(offer.sheet, own_plan, per_year, tender_ambient_c())
    checked, _ = check_offer(offer, result.aging.claim_at(plan.years * per_year))
    for_maker(offer.name, result, checked.standing if checked else "unverified", tender_state.example())


kit.title("Maintenance factor", "The share of the initial lumens that a lighting calculation can count on.")
offers = tender_state.offers([])
with st.sidebar:
    source = source_input(offers)
    plan, per_year = plan_input(source)

with kit.guarded():
    if source == "design":
        for_design(plan)
    elif source == "claim" and (checked := claim_input.last_checked()):
        sheet, standing, example = checked
        for_maker("the checked claim", stated_maintenance(sheet, plan, per_year), standing, example)
    else:
        for_offer(offers[int(source.removeprefix("offer-"))], plan, per_year)
