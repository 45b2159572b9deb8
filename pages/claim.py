"""The Check a claim page: a data sheet's lifetime against whatever evidence there is."""

from collections.abc import Sequence

import streamlit as st

from dst import assets
from dst.decisions.claims import Claim, ClaimCheck
from dst.errors import InputError
from dst.readers.claims import MAX_CLAIM_CHARS, ClaimText, read_claims
from dst.report import claims as words
from dst.report.blocks import Block, Bullets
from dst.report.claim_document import claim_report
from dst.report.design_words import assumption_table
from dst.ui import claim_input, downloads, kit

EXAMPLE = (
    "40 W, 5,200 lm, 4000 K. Lifetime L80B10 100,000 h at Ta 25 °C, based on 10,000 h of LM-80 data. 5-year warranty."
)


def show_check(check: ClaimCheck) -> None:
    kit.show(words.verdict_table(check))
    result = check.results[0]
    if len(check.results) > 1:
        labels = [result.claim.label for result in check.results]
        result = check.results[st.selectbox("Details of", range(len(labels)), format_func=labels.__getitem__)]
    reasons, drawing = st.columns(2, gap="large")
    with reasons:
        kit.show(words.reason_list(result), f"The claim means: {words.meaning(result)}", words.condition_table(result))
    if figure := words.claim_figure(result):
        with drawing:
            kit.show(figure)
    views: dict[str, Sequence[Block]] = {
        "Questions for the maker": [Bullets("", check.questions)],
        "Optics, color and driver": words.effect_blocks(result) or ["Fill in the level and the hours to see this."],
        "Programs": words.program_blocks(check),
        "Warnings and assumptions": [
            Bullets("Warnings", check.warnings or ["None."]),
            assumption_table(check.assumptions),
        ],
    }
    for tab, blocks in zip(st.tabs(list(views)), views.values(), strict=True):
        with tab:
            kit.show(*blocks)
    downloads.report_buttons("claim check", lambda: claim_report(check))
    if result.claim.lumen_pct and result.claim.hours:
        st.session_state[claim_input.CHECKED] = result
        if st.button("Get a maintenance factor from this claim", icon=":material/arrow_forward:"):
            st.session_state["maintenance-source"] = "claim"
            st.switch_page(str(assets.PAGES / "maintenance.py"))


kit.title(
    "Check a claim", "Paste a lifetime claim from a data sheet, add what else you have, and see whether it stands up."
)
verdict = st.container()
st.session_state.pop(claim_input.CHECKED, None)
pasted, other = st.columns([4, 3], gap="large")
with pasted:
    text = st.text_area(
        "Data sheet text",
        EXAMPLE,
        height=90,
        help=f"A line or a paragraph, in any language, of up to {MAX_CLAIM_CHARS:,} characters.",
        key="claim-text",
        persist_state="session",
    )
    try:
        reading = read_claims(text)
    except InputError as problem:
        kit.error(f"{problem} Or type the claim in the boxes below.")
        reading = ClaimText((Claim(),))
    claims = None
    with kit.guarded():
        claims = claim_input.corrected(reading.claims, text)
    for note in reading.notes[:5]:
        st.caption(kit.escape(note))
with other:
    source, given = claim_input.evidence_fields(claims or ())

with kit.guarded():
    evidence = claim_input.evidence(source, given)
    if claims is not None and claims != [Claim()]:
        check = claim_input.checked(claims, evidence)
        with verdict:
            kit.answer(words.headline(check))
        show_check(check)
