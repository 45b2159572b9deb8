"""The manual's examples run as written, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from dst.cli.main import main
from dst.design import loads_catalog, loads_design
from dst.report.validation import coverage_table, group_table, misprint_table
from dst.validation import field_results

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples_by_section():
    """The examples under each heading. They must run without those of other sections, as a reader would copy them."""
    for page in PAGES:
        for section in re.split(r"^#{2,} ", page.read_text(encoding="utf-8"), flags=re.MULTILINE):
            if blocks := re.findall(r"^ *```(python|sh|toml)\n(.*?)^ *```", section, re.DOTALL | re.MULTILINE):
                yield pytest.param(page, blocks, id=f"{page.name}#{anchor(section.splitlines()[0])}")


def anchor(heading):
    return re.sub(r"[^\w -]", "", heading.lower()).strip().replace(" ", "-")


def anchors(page):
    return map(anchor, re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE))


@pytest.mark.parametrize(("page", "blocks"), list(examples_by_section()))
def test_examples(page, blocks, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, text in blocks:
        if language == "python":
            exec(compile(text, page.name, "exec"), names)
        elif language == "toml":
            assert (loads_design if "[led]" in text else loads_catalog)(text)
        else:
            for line in text.replace("\\\n", " ").splitlines():
                if line.startswith("dst "):
                    assert main(shlex.split(line, comments=True)[1:]) == 0, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not heading or heading in anchors(target), f"{path}#{heading}"


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text(encoding="utf-8")] == []


def test_the_validation_page_has_todays_results():
    text = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    field = field_results()
    for row in (*coverage_table(field).rows, *group_table(field).rows, *misprint_table().rows):
        assert f"| {' | '.join(row)} |" in text
