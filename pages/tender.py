"""The Tender page: several bidders' files against one requirement."""

from dataclasses import replace

import streamlit as st

from dst.decisions.tender import Judged, Tender, bases, judge_tender
from dst.report import tender as words
from dst.report import tender_chart, tender_document
from dst.report.blocks import Bullets
from dst.ui import downloads, kit, prices, tender_input, tender_state

MOST_ROWS_ABOVE_CHART = 6
COMPACT = """<style>
.st-key-wide-tender table :is(th, td) { font-size: 0.875rem; line-height: 1.25; padding: 0.3rem 0.5rem; }
.st-key-wide-tender table { width: 100%; }
.st-key-wide-tender th:nth-child(n + 4) { width: 5.5rem; }
.st-key-wide-tender th:nth-child(8) { width: 8rem; }
</style>"""


def start() -> None:
    kit.answer("Drop the bidders' files, and state the requirement once.")
    tender_input.files_input()
    st.markdown(
        "Each file becomes a product in one table: whether it meets the requirement, whether its own evidence backs "
        "that, its lumen maintenance and maintenance factor, and what those do to the number of luminaires and the cost."
    )
    st.button("Try it with four simulated data sheets", on_click=tender_state.use_examples)


def table(tender: Tender) -> None:
    """A long table gives one line to all the files that have no claim."""
    silent = [product for product in tender.ranked if not (product.aging.points or product.outcome)]
    if len(tender.products) <= MOST_ROWS_ABOVE_CHART or len(silent) == len(tender.products):
        silent = []
    stating = replace(tender, products=tuple(product for product in tender.products if product not in silent))
    st.html(COMPACT)
    with kit.wide("tender"):
        kit.show(replace(words.tender_table(stating), title=""))
    for outcome in dict.fromkeys(map(words.outcome_text, silent)):
        names = "; ".join(product.name for product in silent if words.outcome_text(product) == outcome)
        st.caption(f"**{outcome}:** {kit.escape(names)}")


def overview(tender: Tender) -> None:
    kit.answer(words.headline(tender))
    table_first = sum(bool(product.aging.points) for product in tender.products) <= MOST_ROWS_ABOVE_CHART
    if table_first:
        table(tender)
    drawing, remarks = st.columns([3, 2], gap="medium")
    with drawing:
        if figure := tender_chart.figure(tender):
            kit.chart(figure.chart, description=f"{figure.title}. {figure.caption}")
        tender_input.files_input()
        notes = [words.requirement_sentence(tender), *words.table_notes(tender), *([figure.caption] if figure else [])]
        with st.expander("How to read the table and the chart"):
            kit.show(Bullets("", notes))
    with remarks:
        if differences := bases.differences(tender):
            st.caption("\n".join(["**Where the bases differ**", *(f"- {kit.escape(text)}" for text in differences)]))
    if not table_first:
        table(tender)


def details(tender: Tender, by_id: dict[int, Judged]) -> None:
    best = tender.products.index(tender.ranked[0])
    if (shown := st.session_state.get("tender_chosen")) in by_id:
        st.session_state["tender_chosen"] = shown  # or the browser keeps a renamed product's old name, and loses it
    chosen = st.selectbox("Details of", list(by_id), best, lambda at: by_id[at].name, key="tender_chosen")
    product, entry = by_id[chosen], next(entry for entry in tender_state.entries() if entry["id"] == chosen)
    why, read, evidence, ask = st.tabs(
        ["Reasons", "What was read", "Its evidence and price", "Questions for the bidder"]
    )
    with why:
        kit.show(Bullets("", words.reasons(product) or ["No life claim was found. Add one under What was read."]))
        kit.warnings([*product.offer.sheet.questions[:3], *(product.maintenance.alerts if product.maintenance else ())])
    with read:
        kit.show(words.reading_table(product))
        kit.warnings(product.offer.sheet.notes)
        tender_input.corrections_input(entry, product.offer)
    with evidence:
        tender_input.evidence_input(entry, product.name)
    with ask:
        kit.show(Bullets("", bases.questions(product, tender.requirement)))
    st.button("Remove this product", icon=":material/delete:", on_click=tender_state.remove, args=(chosen,))


with st.sidebar:
    requirement = tender_input.requirement_input()
    with st.expander("Prices"):
        tariffs = prices.inputs("tender-prices", without=("luminaire",))

kit.title("Compare offers", "The bidders' data sheets against one requirement.")
kit.example_note(tender_state.example())
problems: list[str] = []
offers = tender_state.offers(problems)
for problem in problems:
    kit.error(problem)
if not offers:
    start()
else:
    with kit.guarded():
        tender = replace(
            judge_tender(list(offers.values()), requirement(), tariffs),
            example_prices=prices.are_examples(without=("luminaire",)),
        )
        overview(tender)
        details(tender, dict(zip(offers, tender.products, strict=True)))
        kit.folded_notes(words.warnings(tender), "Notes and assumptions")
        record = f"tender {tender.requirement.project}".strip()
        downloads.report_buttons(record, lambda: tender_document.tender_report(tender), example=tender_state.example())
if tender_state.entries():
    with st.popover("Start a new tender"):
        st.button("Remove all the products, with their corrections and evidence", on_click=tender_state.remove)
