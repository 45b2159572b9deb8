"""The Maintenance factor page."""

from playwright.sync_api import expect

from dst import project
from dst.design import to_token
from dst.readers.claims import read_sheet
from tests.readers.sheets import GLDF
from tests.report.test_gldf import DESIGN


def test_the_factor_follows_the_plan_and_downloads(app):
    app.open(f"maintenance?design={to_token(DESIGN)}")
    app.choose("Surroundings", "Outdoor IP6X, low pollution")
    app.fill("Years between cleanings", 3)
    app.fill("Years until all are replaced", 15)
    factor = 0.90 * project(DESIGN).at(15 * 4380).lumen_maintenance
    expect(app.answer).to_contain_text(f"maintenance factor of {factor:.2f}")
    expect(app.answer).to_contain_text("beyond the evidence")
    app.fill("Luminaires installed", 2500)
    expect(app.main).to_contain_text("Among 2,500 luminaires")
    assert app.download("Download the table").decode().splitlines()[-1].split(",")[6] == f"{factor:.4g}"
    app.expand("Write this into your GLDF file")
    app.upload("batten.gldf", GLDF)
    assert read_sheet(app.download("with these figures"), "new.gldf").factors.value[-1].hours == 60_000


def test_a_checked_claim_gives_a_factor_with_its_verdict(app):
    app.open("claim")
    app.fill("Data sheet text", "L80B50 50,000 h")
    app.click("Get a maintenance factor from this claim")
    app.choose("Surroundings", "Outdoor IP6X, low pollution")
    app.fill("Years between cleanings", 3)
    app.fill("Years until all are replaced", 15)
    expect(app.answer).to_contain_text(f"{0.90 * 0.8 ** (65_700 / 50_000):.2f} for 15 years")
    expect(app.answer).to_contain_text("The claim is unverified")
    expect(app.main).to_contain_text("past the 50,000 h that the claim covers")
    expect(app.main).not_to_contain_text("beyond the LED's evidence")
    app.choose("Take the light loss from", "The design in use")
    expect(app.answer).to_contain_text("Use a maintenance factor of")
