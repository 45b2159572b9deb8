"""A project file as format 1 first wrote it keeps opening whole. Its data is simulated; never write the file again."""

import pytest

from dst.ui.project_file import loads_project
from tests.ui.views import answers, open_view, project_of


@pytest.fixture
def project(frozen):
    return loads_project((frozen / "project.dstproject").read_bytes())


@pytest.mark.parametrize(
    ("address", "words"),
    [
        pytest.param("compare", "“Sample troffer” and “Sample troffer (2)”", id="comparison"),
        pytest.param("company", "1 entry", id="catalog"),
        pytest.param("tender", "Renamed batten", id="tender with a correction"),
        pytest.param("tm21", "At 95 °C, 350 mA, L80(10k) = 21,900 h", id="upload with a correction and a setting"),
        pytest.param("life", "1 in 10 has failed by 3,200 h", id="upload with column roles"),
        pytest.param("warranty", "end of year 7", id="setting"),
    ],
)
def test_each_part_returns(project, address, words):
    app = open_view(address, project=project)
    assert not app.exception
    assert not app.error
    assert words in answers(app)[0].replace("\\", "")
    again = project_of(app)
    assert (again.design.name, again.design.led.count) == ("Sample troffer", 77)
    assert again.previous_design.name == "Office troffer"
    assert again.kept == project.kept
    assert project.settings.keys() <= again.settings.keys()
