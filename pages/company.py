"""The Company catalog page: keep data-sheet and fitted parts in one file, and pick from it."""

from functools import partial

import streamlit as st

from dst.design import CompanyCatalog, dumps_catalog, loads_catalog
from dst.design.company import PICKS, own_parts
from dst.errors import InputError
from dst.report.company import described
from dst.ui import company, kit, state

NOUNS = {"led": "LED", "lens": "lens", "reflector": "reflector", "geometry": "geometry", "driver": "driver"}
LISTS = {"LEDs": ("led",), "Materials": ("lens", "reflector"), "Geometries": ("geometry",), "Drivers": ("driver",)}
SOURCES = {
    "design": "Type a data sheet",
    "tm21": "Fit an LED",
    "materials": "Fit a material",
    "cavity": "Trace a cavity",
    "life": "Fit a driver",
}


def load() -> None:
    if upload := st.session_state["company-upload"]:
        try:
            company.put(company.current().merged(loads_catalog(upload.getvalue())))
        except InputError as error:
            state.complain(f"{upload.name} was not opened, and your catalog is unchanged. {error}")


def merge_initial() -> None:
    try:
        company.put(company.current().merged(company.initial()))
    except InputError as error:
        state.complain(f"Your catalog is unchanged. {error}")


def save(part: str, name_key: str) -> None:
    try:
        company.put(company.current().with_part(state.design(), part, st.session_state[name_key]))
    except InputError as error:
        state.complain(f"The {NOUNS[part]} was not added. {error}")


def remove(part: str, name: str) -> None:
    company.put(company.current().without(part, name))


def adding_from_design() -> None:
    parts = own_parts(state.design())
    st.markdown(
        kit.escape(
            f"Parts of {state.design().name} that you can add:"
            if parts
            else "The design in use has only built-in parts."
        )
    )
    if parts and state.design().example:
        kit.example_note("The design began as an example, so these parts may still hold its values.")
    for part, entry in parts.items():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = f"company-name-{part}-{entry['name']}"
            st.text_input(f"Name of the {NOUNS[part]}", entry["name"], max_chars=120, key=key)
            st.button(f"Add the {NOUNS[part]}", on_click=save, args=(part, key))
    st.caption(
        "Type an LED's rating and quoted results, or a driver's life curve and failure rate, on the Design page, or fit "
        "a part to test data. It then shows here. An entry of the same name is replaced."
    )
    with st.container(horizontal=True, gap="xsmall"):
        for page, label in SOURCES.items():
            kit.link(page, label)


def filing(entries: CompanyCatalog, count: int) -> None:
    st.file_uploader("Load a catalog file (.toml)", key="company-upload", on_change=load, max_upload_size=2)
    with st.container(horizontal=True):
        st.download_button(
            "Download the catalog",
            dumps_catalog(entries),
            "company-catalog.toml",
            on_click="ignore",
            disabled=not count,
        )
        if company.initial() not in (entries, CompanyCatalog()):
            st.button("Load this server's catalog again", on_click=merge_initial)
    st.caption("The catalog is kept with your project. Download it to share it, or to use it in another project.")


def listing(entries: CompanyCatalog, heading: str, uses: tuple[str, ...]) -> None:
    named = entries.entries(uses[0])
    if named:
        st.markdown(f"**{heading}**")
    for index, (name, entry) in enumerate(named.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{kit.escape(name)}  \n:small[{kit.escape(described(entry))}]", width="stretch")
            for part in uses:
                make = partial(entries.apply_to, part=part, name=name)
                kit.apply(f"Use as the {NOUNS[part]}", make, f"company-use-{part}-{index}")
            st.button("Remove", key=f"company-remove-{heading}-{index}", on_click=remove, args=(uses[0], name))


entries = company.current()
count = sum(len(getattr(entries, kind)) for kind in {kind for kind, _ in PICKS.values()})
kit.title("Company catalog", "Your own LEDs, materials, geometries and drivers, in one file that colleagues can load.")
kit.answer(
    f"Your catalog holds {count} {'entry' if count == 1 else 'entries'}. The Design and Compare pages list them beside the built-in ones."
    if count
    else "Your catalog is empty. Add a part of the design in use, or load a catalog file."
)
left, right = st.columns([3, 2], gap="large")
with left:
    adding_from_design()
with right:
    filing(entries, count)
for heading, uses in LISTS.items():
    listing(entries, heading, uses)
