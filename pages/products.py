"""The Product table page: principal components of design, against life."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dst import assets
from dst.errors import InputError
from dst.fitting.pca import ProductAnalysis, analyze_products
from dst.readers.products import ProductTable, products_in
from dst.report import products as words
from dst.ui import kit, part_input
from dst.ui.part_input import PartInput

EXAMPLE = assets.EXAMPLE_DATA / "simulated_products.csv"


def show(table: ProductTable, source: PartInput, top: DeltaGenerator) -> None:
    if table.life is None:
        raise InputError("No column is known to hold the life. Give one that role under Column roles, below.")
    result_area = st.container()
    with st.expander("Expert settings"):
        components = st.number_input(
            "Components in the regression",
            1,
            60,
            None,
            placeholder="As many as help",
            key=source.widget_key("count"),
            persist_state="session",
        )
    columns = {name: values for name, values in table.columns.items() if name not in table.other_lives}
    result = analyze_products(columns, table.life, table.products, components)
    with top:
        kit.answer(words.headline(result))
    with result_area:
        details(table, result)


def details(table: ProductTable, result: ProductAnalysis) -> None:
    kit.warnings(part_input.cautions([*table.warnings, *result.warnings], table.layouts))
    kit.side_by_side(words.score_figure(result), words.prediction_figure(result), widths=(1, 1))
    st.caption(kit.escape(words.METHOD))
    kit.folded_notes(table.notes, "How the table was read")
    kit.show(words.effect_table(result))
    st.caption(words.SHARED)
    kit.show(words.loading_table(result))
    with st.expander("Each product's scores"):
        kit.show(words.score_table(result))


kit.title("Product table", "Which features of your products go with a long life.")
answer = st.container()
label = "Drop a table with a row for each product: its design features and its life"
given = PartInput.draw("products", {"Simulated: 30 lamps": EXAMPLE}, label, EXAMPLE)
found = given.outcome(lambda tables, choices: products_in(tables, given.file, choices))
if isinstance(found, InputError):
    given.refused(found)
else:
    with kit.guarded():
        show(found, given, answer)
    given.editor(found.layouts)
