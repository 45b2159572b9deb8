"""The LM-80 and TM-21 views, without a browser: products, corrections and refused files."""

from pathlib import Path

from dst.ui.project_file import Project
from tests.designs import RELEASED
from tests.ui.views import answers, open_view, project_of

CASES = Path(__file__).parents[1] / "fixtures" / "lm80"


def with_upload(address, name, data=None):
    entry = {"files": [[name, data or (CASES / name).read_bytes()]], "example": None, "serial": 1}
    return open_view(address, project=Project(design=RELEASED["troffer"], kept={"upload/lm80": entry}))


def labeled(widgets, label):
    return next(widget for widget in widgets if widget.label.replace("\\", "") == label)


def test_each_product_has_its_own_result_and_a_confirmed_question_is_not_asked_again():
    app = with_upload("tm21", "two_makers.csv")
    assert answers(app)[0].startswith("For A")
    labeled(app.selectbox, "Product or group").select("B").run()
    labeled(app.button, "That is right").click().run()
    again = open_view("tm21", project=project_of(app))
    assert answers(again)[0].startswith("For B")
    assert not any("company" in warning.value for warning in again.warning)


def test_the_scale_rescues_a_refused_file_and_corrections_return_with_the_project():
    app = with_upload("lm80", "loss_unlabelled.csv")
    assert "do not fall as flux does" in answers(app)[0]
    labeled(app.selectbox, "Flux is given as").select("loss").run()
    labeled(app.number_input, "Condition 1: case (°C)").set_value(105.0)
    labeled(app.button, "Apply").click().run()
    assert answers(open_view("tm21", project=project_of(app)))[0].startswith("At 105 °C")


def test_no_view_gives_a_result_for_a_refused_file():
    assert "There is no result until" in answers(with_upload("tm21", "loss_unlabelled.csv"))[-1]


def test_the_column_roles_are_drawn_once_they_are_opened():
    app = open_view("lm80")
    assert not any(box.label.startswith("Role of") for box in app.selectbox)
    app.session_state["lm80_roles_open"] = True
    roles = [box for box in app.run().selectbox if box.label.startswith("Role of")]
    roles[0].select("ignore").run()
    assert not app.exception
    assert labeled(app.button, "Forget my choices")


def test_a_refusal_in_the_app_names_no_flags():
    app = with_upload("lm80", "loss.csv", b"Hours,Lumen loss\n0,0\n1000,0.02\n2000,0.05")
    assert answers(app)[0].replace("\\", "").endswith("0.05 % or 5 %. Choose how flux is given in the app.")
