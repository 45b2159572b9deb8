"""The TM-21 view on its example."""

from tests.ui.visit import Visit


def test_the_example_its_tabs_and_a_refusal():
    app = Visit("tm21")
    assert "At 70 °C, L70(6k) > 36,000 h" in app.answer
    app.choose("Data and standard", "TM-21, 2011")
    app.expand("The standing of the method")
    assert "† Unconfirmed rules" in app.main
    for tab, words in [
        ("Each test", "88,900 h (not reportable)"),
        ("In-situ report", "5.337e-6"),
        ("Single units", "L70B10"),
    ]:
        app.tab(tab)
        assert words in app.main
    app.fill("Case temperature in use (°C)", 95)
    assert "no result above the tested range" in app.main
    assert not app.all("Use this LED", "button")
