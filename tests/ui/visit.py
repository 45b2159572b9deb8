"""Using the app by its labels, without a browser. A step costs a tenth of what it does in Chromium.

As on screen, whatever is inside a closed section, popover or tab can be neither read nor reached.
"""

from unittest.mock import patch

import lxml.html
import streamlit as st
from markdown_it import MarkdownIt

from dst.design import from_token
from dst.ui import navigation, state
from tests.ui.views import key_of, open_view, pick, project_of

_MARKDOWN = MarkdownIt().enable("table")
_IN_MARKDOWN = ("markdown", "caption", "error", "warning", "info", "success", "subheader")
_FOLDS = ("expander", "popover", "tab")


def _plain(markup):
    text = lxml.html.fragment_fromstring(markup, create_parent=True).text_content()
    return " ".join(text.replace("\u2060", "").split())


def _proto(node):
    return node.proto.popover if node.type == "popover" else node.proto


def label_of(node):
    return _plain(_MARKDOWN.renderInline(getattr(_proto(node), "label", "")))


def _text(node):
    if node.type in _IN_MARKDOWN:
        return _plain(_MARKDOWN.render(node.value))
    if node.type == "html":
        return "" if node.value.startswith(("<style", "<script")) else _plain(node.value)
    if node.type == "selectbox" and node.index is not None:
        return f"{label_of(node)} {node.options[node.index]}"
    return label_of(node)


class Visit:
    """One visitor, who arrives at a view with a design in use or a link's token. No step may raise."""

    def __init__(self, address=navigation.FIRST, design=None, link=None):
        self._arrive(address, open_view(address, design, link=link))

    def _arrive(self, address, app):
        self.address, self.app = address, app
        self._unfolded, self._tabs, self._keyed = set(), [], {}
        assert not app.exception

    def _run(self):
        for key, value in self._keyed.items():  # a browser would send these with every run
            self.app.session_state[key] = value
        self.app.run()
        assert not self.app.exception
        now = next(url for url, page in _pages(self.app) if page == self.app._finished_page_script_hash)
        if now != self.address:
            self._arrive(now, self.app)

    # Reading

    def _inside(self, block):
        children = list(getattr(block, "children", {}).values())
        for child in children:
            yield child
            if child.type not in _FOLDS or self._is_open(child, block):
                yield from self._inside(child)

    def _is_open(self, fold, parent):
        if fold.type != "tab":
            return label_of(fold) in self._unfolded or getattr(fold.proto, "expanded", False)
        labels = [label_of(tab) for tab in parent.children.values()]
        chosen = [label for label in self._tabs if label in labels]
        return label_of(fold) == (chosen[-1] if chosen else labels[parent.proto.tab_container.default_tab_index])

    def _text_of(self, block):
        return "\n".join(filter(None, map(_text, self._inside(block))))

    @property
    def main(self):
        return self._text_of(self.app.main)

    @property
    def sidebar(self):
        return self._text_of(self.app.sidebar)

    @property
    def answer(self):
        """The view's conclusion; empty where it gives none."""
        return "".join(self._text_of(block) for block in self._inside(self.app.main) if key_of(block) == "answer")

    @property
    def rows(self):
        """The rows of every table in view, each as one line."""
        pages = (_MARKDOWN.render(node.value) for node in self._inside(self.app.main) if node.type == "markdown")
        rows = (row for page in pages if "<table" in page for row in lxml.html.fromstring(page).iter("tr"))
        return [" ".join(row.text_content().split()) for row in rows]

    @property
    def linked_design(self):
        """The design in the page's address."""
        return from_token(self.app.query_params[state.LINK_KEY])

    def all(self, label, *kinds):
        """What is in view of these kinds, with this label or else with one that holds it."""
        nodes = [
            node for area in (self.app.sidebar, self.app.main) for node in self._inside(area) if node.type in kinds
        ]
        return [n for n in nodes if label_of(n) == label] or [n for n in nodes if label.lower() in label_of(n).lower()]

    def find(self, label, *kinds):
        found = self.all(label, *kinds)
        assert found, f"no {' or '.join(kinds)} labeled {label!r} is in view"
        return found[0]

    # Acting

    def go(self, address):
        self._arrive(address, self.app.switch_page(navigation.script(address)).run())

    def reload(self):
        """Come back in a new session, with the project as the browser would have kept it."""
        self._arrive(self.address, open_view(self.address, project=project_of(self.app)))

    def expand(self, label):
        fold = self.find(label, "expander", "popover")
        self._unfolded.add(label_of(fold))
        if key := key_of(fold):
            self._keyed[key] = True
            self._run()

    def tab(self, label):
        tab = self.find(label, "tab")
        self._tabs.append(label_of(tab))
        bar = next(bar for bar in self.app.get("tab_container") if any(tab is one for one in bar.children.values()))
        if key := key_of(bar):
            self._keyed[key] = tab.label
            self._run()

    def click(self, label):
        self.find(label, "button").click()
        self._run()

    def tick(self, label):
        box = self.find(label, "checkbox", "toggle")
        box.set_value(not box.value)
        self._run()

    def fill(self, label, value):
        box = self.find(label, "number_input", "text_input", "text_area")
        box.set_value(value if box.type == "number_input" else str(value))
        if not box.form_id:  # a form sends nothing until its button is pressed
            self._run()

    def choose(self, label, option):
        """Pick the option that is or else holds these words. A list that takes new entries takes them as typed."""
        box = self.find(label, "selectbox", "radio", "button_group")
        matches = [shown for shown in box.options if shown == option] or [o for o in box.options if option in o]
        if not matches and box.proto.accept_new_options:
            box.options.append(option)
            matches = [option]
        pick(box, matches[0])
        self._run()

    def upload(self, name, data, index=0):
        """Drop a file on an uploader, in view or not."""
        self.app.file_uploader[index].set_value((name, data, "application/octet-stream"))
        self._run()

    def download(self, label):
        shown = self.find(label, "download_button").label
        with patch.object(st, "download_button", wraps=st.download_button) as buttons:
            self._run()
        data = next(call.args[1] for call in buttons.call_args_list if call.args[0] == shown)
        data = data() if callable(data) else data
        return data.encode() if isinstance(data, str) else data

    def design_after(self, button):
        """Press a button that opens the Design page, and read the design back from the address."""
        before = self.app.query_params.get(state.LINK_KEY)
        self.click(button)
        assert self.address == navigation.FIRST
        assert self.app.query_params[state.LINK_KEY] != before
        return self.linked_design


def _pages(app):
    return ((page["url_pathname"] or navigation.FIRST, name) for name, page in app._registered_pages.items())
