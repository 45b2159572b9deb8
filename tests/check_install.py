"""Install the project as users do, into a new environment, and use it from another folder: `make wheel-check`.

It is apart from the test suite because it installs every dependency afresh.
"""

import json
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from dst.ui.navigation import SECTIONS
from tests.browser.harness import App, launch_chromium, serve

ROOT = Path(__file__).resolve().parent.parent
LIGHT_THEME_BLUE = "rgb(0, 114, 178)"


def run(*words, cwd=None):
    return subprocess.run([str(word) for word in words], cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def use(dst, folder, pages):
    design = ROOT / "examples" / "designs" / "troffer.toml"
    assert json.loads(run(dst, "project", design, "--json", cwd=folder))["life_h"]["system_B50"] > 0
    run(dst, "report", design, "-o", "report.pdf", cwd=folder)
    assert (folder / "report.pdf").read_bytes().startswith(b"%PDF")
    with serve((dst, "--no-browser", "--port={port}")) as server, launch_chromium() as browser:
        app = App(browser, server.url)
        for page in [*pages, ""]:  # the first is a deep link into a cold server
            app.open(page)
            expect(app.answer.first).to_be_visible()
            expect(app.page.get_by_test_id("stTopNavLink").first).to_be_attached()
            assert not app.page.get_by_test_id("stException").count(), page
        expect(app.page.get_by_role("tab", name="Claim and notes")).to_have_css("color", LIGHT_THEME_BLUE)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
        (wheel,) = folder.glob("*.whl")
        assert not [name for name in zipfile.ZipFile(wheel).namelist() if "secrets" in name]
        venv.create(folder / "env", with_pip=True)
        pip, dst = (folder / "env" / "bin" / tool for tool in ("pip", "dst"))
        install = (pip, "install", "--quiet", "--disable-pip-version-check")

        run(*install, wheel)
        use(dst, folder, [page for pages in SECTIONS.values() for page in pages if page != "design"])
        print("The wheel runs every page.")

        run(*install, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
        use(dst, folder, ["models"])
        print("An install from git runs.")


if __name__ == "__main__":
    main()
