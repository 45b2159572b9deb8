"""Checking a claim, from a pasted line to a verdict on the user's own report."""

from dst import assets
from tests.ui.visit import Visit


def test_a_pasted_claim_is_corrected_and_judged():
    app = Visit("claim")
    assert "is beyond the evidence" in app.answer
    assert "10,000, from the text" in [box.placeholder for box in app.all("", "number_input")]

    app.fill("Data sheet text", "36 W, 4000 K, LED Lifetime >44.000 Std.")
    assert "states no level" in app.answer
    app.fill("Level L (%)", 70)
    assert "L70B50 at 44,000 h is unverified" in app.answer

    app.choose("What else do you have?", "package type")
    assert "ordinary for this type of LED. This rests on a generic LED model" in app.answer

    app.choose("What else do you have?", "LM-80 report")
    assert "is unverified" in app.answer  # no sample report stands in
    app.upload("my_led.csv", (assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv").read_bytes())
    app.fill("LED case temperature (°C)", 85)
    assert "is beyond the evidence. The evidence supports L70B50 up to 33,000 h" in app.answer
    app.fill("Hours", 45000)  # Tuttle's L70 at 85 °C is 44,622 h
    assert "is contradicted" in app.answer
    app.tab("Programs")
    assert "DLC V5.1" in app.main

    app.go("design")
    app.go("claim")
    assert "L70B50 at 45,000 h is contradicted" in app.answer

    app.fill("Data sheet text", "L70 90,000 h")  # the next bidder's
    assert "is unverified" in app.answer
    app.click("This product has the same LED")
    assert "is contradicted" in app.answer


def test_an_impossible_claim_is_refused_and_can_be_typed_in():
    app = Visit("claim")
    app.fill("Data sheet text", "L00B00 5000h")
    assert "L00 is not a level" in app.main
    assert not app.answer
    app.fill("Level L (%)", 80)
    app.fill("Hours", 5000)
    assert "L80B50 at 5,000 h" in app.answer
