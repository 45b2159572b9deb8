"""Running a view without a browser."""

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from dst import assets
from dst.ui import autosave, navigation
from dst.ui.project_file import dumps_project, loads_project, unpack


def open_view(address, design=None, project=None):
    """The view in a new session, with this design in use or this project opened."""
    app = AppTest.from_file(str(assets.APP), default_timeout=300)
    app._bidi_component_manager = BidiComponentManager()  # else each session searches every installed package
    if design:
        app.session_state["design"] = design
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
