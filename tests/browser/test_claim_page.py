"""Checking a claim, from a pasted line to a verdict on the user's own report."""

from playwright.sync_api import expect

from dst import assets


def test_a_pasted_claim_is_corrected_and_judged(app):
    app.open("claim")
    expect(app.answer).to_contain_text("is beyond the evidence")
    expect(app.page.get_by_placeholder("10,000, from the text")).to_be_visible()

    app.fill("Data sheet text", "36 W, 4000 K, LED Lifetime >44.000 Std.")
    expect(app.answer).to_contain_text("states no level")
    app.fill("Level L (%)", 70)
    expect(app.answer).to_contain_text("L70B50 at 44,000 h is unverified")

    app.choose("What else do you have?", "package type")
    expect(app.answer).to_contain_text("ordinary for this type of LED. This rests on a generic LED model")

    app.choose("What else do you have?", "LM-80 report")
    expect(app.answer).to_contain_text("is unverified")  # no sample report stands in
    app.upload("my_led.csv", (assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv").read_bytes())
    app.fill("LED case temperature (°C)", 85)
    expect(app.answer).to_contain_text("is beyond the evidence. The evidence supports L70B50 up to 33,000 h")
    app.fill("Hours", 45000)  # Tuttle's L70 at 85 °C is 44,622 h
    expect(app.answer).to_contain_text("is contradicted")
    app.click("Programs", role="tab")
    expect(app.main).to_contain_text("DLC V5.1")

    app.go("Design")
    app.go("Check a claim")
    expect(app.answer).to_contain_text("L70B50 at 45,000 h is contradicted")

    app.fill("Data sheet text", "L70 90,000 h")  # the next bidder's
    expect(app.answer).to_contain_text("is unverified")
    app.click("This product has the same LED")
    expect(app.answer).to_contain_text("is contradicted")


def test_an_impossible_claim_is_refused_and_can_be_typed_in(app):
    app.open("claim")
    app.fill("Data sheet text", "L00B00 5000h")
    expect(app.main).to_contain_text("L00 is not a level")
    expect(app.answer).to_have_count(0)
    app.fill("Level L (%)", 80)
    app.fill("Hours", 5000)
    expect(app.answer).to_contain_text("L80B50 at 5,000 h")
