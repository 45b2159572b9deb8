"""The Check a claim page: a data sheet's lifetime against whatever evidence there is."""

from collections.abc import Sequence

import streamlit as st

from dst.decisions.claims import Claim, ClaimCheck, ClaimResult
from dst.errors import InputError
from dst.readers.claims import MAX_CLAIM_CHARS, ClaimText, read_claims
from dst.report import claims as words
from dst.report.blocks import Block, Bullets
from dst.report.claim_document import claim_report
from dst.report.design_words import assumption_table
from dst.ui import claim_input, downloads, kit, navigation

EXAMPLE = (
    "40 W, 5,200 lm, 4000 K. Lifetime L80B10 100,000 h at Ta 25 °C, based on 10,000 h of LM-80 data. 5-year warranty."
)
_MOST_UNFOLDED = 2


def example_in(check: ClaimCheck, text: str) -> str | None:
    design = check.evidence.design
    parts = ["a made-up claim"] if text == EXAMPLE else []
    parts += [f"the example design {design.name}"] if design and design.example else []
    return " and ".join(parts) or None


def show_verdict(check: ClaimCheck) -> ClaimResult:
    result = check.results[0]
    if len(check.results) > 1:
        labels = [result.claim.label for result in check.results]
        result = check.results[st.selectbox("Details of", range(len(labels)), format_func=labels.__getitem__)]
    if figure := words.claim_figure(result):
        kit.show(figure)
    kit.show(words.reason_list(result), f"The claim means: {words.meaning(result)}")
    return result


def show_details(check: ClaimCheck, result: ClaimResult, example: str | None) -> None:
    kit.show(words.verdict_table(check), words.condition_table(result))
    views: dict[str, Sequence[Block]] = {
        "Questions for the maker": [Bullets("", check.questions)],
        "Optics, color and driver": words.effect_blocks(result)
        or ["This needs a level and hours, and an LED that runs within the range of its own test."],
        "Programs": words.program_blocks(check),
        "Warnings and assumptions": [
            Bullets("Warnings", check.warnings or ["None."]),
            assumption_table(check.assumptions),
        ],
    }
    for tab, blocks in zip(st.tabs(list(views)), views.values(), strict=True):
        with tab:
            kit.show(*blocks)
    downloads.report_buttons("claim check", lambda: claim_report(check), example=example)
    if result.claim.whole and st.button("Get a maintenance factor from this claim", icon=":material/arrow_forward:"):
        st.session_state["maintenance-source"] = "claim"
        st.switch_page(navigation.script("maintenance"))


def claims_input(text: str) -> tuple[list[Claim] | None, ClaimText]:
    try:
        reading = read_claims(text)
    except InputError as problem:
        kit.error(f"{problem} Or type the claim in the boxes below.")
        reading = ClaimText((Claim(),))
    claims, folded = None, len(reading.claims) > _MOST_UNFOLDED
    with (
        st.expander(f"Correct the {len(reading.claims)} claims that were read") if folded else st.container(),
        kit.guarded(),
    ):
        claims = claim_input.corrected(reading.claims, text)
    for note in reading.notes[:5]:
        st.caption(kit.escape(note))
    return claims, reading


kit.title("Check a claim", "Paste a lifetime claim, add what else you have, and see whether it stands up.")
verdict = st.container()
inputs, outcome = st.columns(2, gap="large")
with inputs:
    text = st.text_area(
        "Data sheet text",
        EXAMPLE,
        height=90,
        help=f"A line or a paragraph, in any language, of up to {MAX_CLAIM_CHARS:,} characters. Whole files go on Compare offers.",
        key="claim-text",
        persist_state="session",
    )
    claims, reading = claims_input(text)
    source, given = claim_input.evidence_fields(claims or (), text)
    check = None
    with kit.guarded():
        evidence = claim_input.evidence(source, given | {"driver": reading.driver}, text)
        check = claim_input.checked(claims, evidence) if claims is not None and claims != [Claim()] else None

if check is None:
    claim_input.remember(None)
else:
    example = example_in(check, text)
    with verdict:
        kit.example_note(example)
        kit.answer(words.headline(check))
    with outcome:
        result = show_verdict(check)
    claim_input.remember(result, reading.driver, example)
    show_details(check, result, example)
