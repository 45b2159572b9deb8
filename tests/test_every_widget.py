"""Every widget of every page, driven to its extremes: no traceback, no lost design, and the same answer after a reload."""

import pytest

from dst import example_designs, load_design
from dst.design.company import fixed_rate_sources
from dst.ui.navigation import SECTIONS
from tests.designs import bare
from tests.ui.views import answers, key_of, open_view, pick, project_of

PAGES = [page for pages in SECTIONS.values() for page in pages]
KINDS = (
    "slider",
    "number_input",
    "selectbox",
    "radio",
    "multiselect",
    "checkbox",
    "toggle",
    "text_input",
    "text_area",
    "button_group",
)
AWKWARD_TEXT = ["", "**L70** $x$ <b> \\ 🙂 " + "9" * 90]


def opened(page, design):
    """The view with something in it: a tender starts empty."""
    app = open_view(page, design)
    for button in app.button:
        if button.label.startswith("Try it with"):
            return button.click().run()
    return app


def views(app):
    """The session states that show each tab in turn, with every folded section open."""
    unfolded = {key: True for block in (*app.expander, *app.get("popover")) if (key := key_of(block))}
    bars = [(key, bar) for bar in app.get("tab_container") if (key := key_of(bar))]
    return [unfolded | {key: tab.label} for key, bar in bars for tab in bar.children.values()] or [unfolded]


def sections_alone(app):
    """Each folded section of the sidebar open by itself. Most widgets are driven so, since a run then costs half."""
    keys = [key for block in app.sidebar.expander if (key := key_of(block))]
    return [{key: key == shown for key in keys} for shown in keys]


def settings(widget):
    """Functions that each put the widget at one extreme."""
    if widget.type in ("slider", "number_input"):
        whole = widget.proto.data_type == widget.proto.INT
        values = [(int if whole else float)(min(max(end, -1e15), 1e15)) for end in (widget.proto.min, widget.proto.max)]
        values += [type(values[0])(0)] if values[0] < 0 < values[1] else []
    elif widget.type in ("checkbox", "toggle"):
        values = [not widget.value]
    elif widget.type in ("text_input", "text_area"):
        values = AWKWARD_TEXT
    elif widget.type == "multiselect":
        values = [[]]
    else:
        return [lambda w, index=index: pick(w, w.options[index]) for index in sorted({0, len(widget.options) - 1})]
    return [lambda w, value=value: w.set_value(value) for value in values]


def widgets(app):
    return {
        (widget.type, widget.label, widget.key): widget
        for kind in KINDS
        for widget in app.get(kind)
        if not widget.disabled
    }


def run(app, view):
    for key, value in view.items():
        app.session_state[key] = value
    app.run()


@pytest.mark.parametrize("page", PAGES)
def test_extremes(page):
    """Each widget is left at its last extreme, so later ones are also tried in combination with it."""
    design = example_designs()["high-bay"]
    app, done = opened(page, design), set()
    packages = {design.led.package}
    assert not app.exception
    assert answers(app)
    for view in sections_alone(app) + views(app):
        run(app, view)
        while pending := [name for name in widgets(app) if name[:2] not in done]:
            name = pending[-1]
            done.add(name[:2])
            for setting in settings(widgets(app)[name]):
                if widget := widgets(app).get(name):
                    setting(widget)
                    run(app, view)
                    assert not app.exception, name
                    assert page == "design" or app.session_state["design"] == design, name
                    packages.add(app.session_state["design"].led.package)
    assert done or page == "validation"
    assert page != "design" or len(packages) > 1  # the lists were really driven
    reloaded = open_view(page, project=project_of(app))
    for session in (app, reloaded):
        run(session, view)
    assert not reloaded.exception
    assert answers(reloaded) == answers(app), "a setting that changes the answer is not kept in the project"


@pytest.mark.parametrize("page", PAGES)
def test_every_page_takes_unusual_designs(page, frozen):
    product = bare().changed(fixed_rate_sources().changes("led", "oled-panel"))
    for design in (load_design(frozen / "design-measured.toml"), product, bare("cob", 10_000, junction_c=200)):
        app = open_view(page, design)
        for view in views(app):
            if view:
                run(app, view)
            assert not app.exception, (design.led.package, view)
            assert app.session_state["design"] == design
