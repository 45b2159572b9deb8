"""The Maintenance factor page."""

from dst import project
from dst.design import to_token
from dst.readers.claims import read_sheet
from tests.readers.sheets import GLDF
from tests.report.test_gldf import DESIGN
from tests.ui.visit import Visit


def test_the_factor_follows_the_plan_and_downloads():
    app = Visit("maintenance", link=to_token(DESIGN))
    app.choose("Surroundings", "Outdoor IP6X, low pollution")
    app.fill("Years between cleanings", 3)
    app.fill("Years until all are replaced", 15)
    factor = 0.90 * project(DESIGN).at(15 * 4380).lumen_maintenance
    assert f"maintenance factor of {factor:.2f}" in app.answer
    assert "beyond the evidence" in app.answer
    app.fill("Luminaires installed", 2500)
    assert "Among 2,500 luminaires" in app.main
    assert app.download("Download the table").decode().splitlines()[-1].split(",")[6] == f"{factor:.4g}"
    app.expand("Write this into your GLDF file")
    app.upload("batten.gldf", GLDF)
    assert read_sheet(app.download("with these figures"), "new.gldf").factors.value[-1].hours == 60_000


def test_a_checked_claim_gives_a_factor_with_its_verdict():
    app = Visit("claim")
    app.fill("Data sheet text", "L80B50 50,000 h")
    app.click("Get a maintenance factor from this claim")
    app.choose("Surroundings", "Outdoor IP6X, low pollution")
    app.fill("Years between cleanings", 3)
    app.fill("Years until all are replaced", 15)
    assert f"{0.90 * 0.8 ** (65_700 / 50_000):.2f} for 15 years" in app.answer
    assert "The claim is unverified" in app.answer
    assert "past the 50,000 h that the claim covers" in app.main
    assert "beyond the LED's evidence" not in app.main
    app.choose("Take the light loss from", "The design in use")
    assert "Use a maintenance factor of" in app.answer
