"""The eight pages, by task, and the views of each. A view is the script `pages/ADDRESS.py`."""

import html

import streamlit as st

from dst import assets
from dst.ui import examples, state

FIRST = "design"
#: Each page's title, with the address and the title of each of its views.
SECTIONS = {
    "Design": {FIRST: "Design"},
    "Compare": {"compare": "Compare designs"},
    "Explore": {"explore": "Map and what to change", "solve": "Solve for a limit", "target": "Design to a target"},
    "Warranty and maintenance": {"warranty": "Warranty", "maintenance": "Maintenance factor"},
    "Tender": {"tender": "Compare offers", "claim": "Check a claim"},
    "LED data": {"lm80": "Your LM-80 report", "tm21": "TM-21", "forecast": "Flux forecast", "color": "Color shift"},
    "Other parts": {
        "life": "Driver life tests",
        "materials": "Optical materials",
        "cavity": "Cavity",
        "company": "Company catalog",
    },
    "Evidence": {"models": "Models", "validation": "Validation", "products": "Product table"},
}
_ON_THE_DESIGN = ("explore", "solve", "target", "warranty")


def page_of(address: str) -> str:
    """The title of the page that has this view."""
    return next(page for page, views in SECTIONS.items() if address in views)


def opening_view(page: str) -> str:
    """The address that the menu gives for a page."""
    return next(iter(SECTIONS[page]))


def script(address: str) -> str:
    """The path of a view's script."""
    return str(assets.PAGES / f"{address}.py")


def _view(address: str) -> st.Page:
    page, first = page_of(address), address == FIRST
    in_menu = address == opening_view(page)
    return st.Page(
        script(address),
        title=page if in_menu else SECTIONS[page][address],
        url_path="" if first else address,
        default=first,
        visibility="visible" if in_menu else "hidden",
    )


def current_view() -> st.Page:
    """Draw the menu, and return the view that the user is on."""
    views = [_view(address) for addresses in SECTIONS.values() for address in addresses]
    # Streamlit serves its default page at the root alone, so the Design page's own address leads there.
    views.append(st.Page(lambda: st.switch_page(views[0]), title="Design", url_path=FIRST, visibility="hidden"))
    return st.navigation(views, position="top")


def view_tabs(address: str) -> None:
    """The views of the page that has this one, as a row of links, and the design that they work on."""
    page = page_of(address)
    if len(SECTIONS[page]) > 1:
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", key="views"):
            for other, title in SECTIONS[page].items():
                st.page_link(script(other), label=title)
            if address in _ON_THE_DESIGN:
                st.html(_design_in_use())


def _design_in_use() -> str:
    design = state.design()
    mark = examples.mark_of(design)
    badge = f"<b>{mark}</b> " if mark else ""
    return f'<p class="dst-example dst-in-use">{badge}Design in use: {html.escape(design.name)}</p>'


def marking_style(address: str) -> str:
    """CSS that marks the view in use and its page, which Streamlit does not know to belong together."""
    in_menu = f'[data-testid="stTopNavLink"][href$="/{opening_view(page_of(address))}"]'
    in_tabs = f'.st-key-views a[href="{address}"]'
    return (
        f"{in_menu} {{ background: #97a6c340; }} {in_menu} p, {in_tabs} p {{ font-weight: 600; }}"
        f"{in_tabs} {{ box-shadow: 0 3px 0 -0.5px #0072B2; }}"
    )
