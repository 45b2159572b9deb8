"""Running a view without a browser."""

from functools import cache

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.runtime.state.common import TESTING_KEY
from streamlit.testing.v1 import AppTest, app_test, local_script_runner

from dst import assets
from dst.ui import autosave, navigation
from dst.ui.project_file import dumps_project, loads_project, unpack

# Like the server, compile each script once. AppTest would do so on every run.
app_test.ScriptCache = local_script_runner.ScriptCache = cache(ScriptCache)


def open_view(address, design=None, project=None, link=None):
    """The view in a new session, with this design in use, this project opened or this token in its address."""
    app = AppTest.from_file(str(assets.APP), default_timeout=300)
    app._bidi_component_manager = BidiComponentManager()  # else each session searches every installed package
    if design:
        app.session_state["design"] = design
    if link:
        app.query_params["design"] = link
    if project:
        app.session_state["autosave"] = autosave._Session(waiting=False, link=None, opening=project)
    return app.switch_page(navigation.script(address)).run()


def project_of(app):
    """The session's project, after a trip through its file."""
    return loads_project(dumps_project(unpack(app.run().session_state["autosave"].at_start)))


def answers(app):
    """The view's conclusions, or for want of any its error messages."""
    blocks = [block for block in app.main if getattr(getattr(block, "proto", None), "id", "").endswith("-answer")]
    return [text.value for block in blocks for text in block.markdown] or [error.value for error in app.error]


def key_of(block):
    """The key of a block. A tab bar or an expander that has one draws its contents only while open."""
    identity = getattr(block.proto, "id", "") or getattr(getattr(block.proto, "tab_container", None), "id", "")
    key = identity.split("-", 2)[-1]
    return None if key in ("", "None") else key


def pick(widget, label):
    """Pick from a list by the label on screen, as the browser does."""
    labeled = widget.format_func
    widget.root.session_state[TESTING_KEY][widget.id] = lambda value: label if value is label else labeled(value)
    widget.set_value(label)
