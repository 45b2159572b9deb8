import re

from playwright.sync_api import expect

from dst.design import to_token
from tests.designs import TROFFER


def test_a_search_result_opens_as_a_design_and_an_impossible_target_says_why(app):
    app.open(f"target?design={to_token(TROFFER)}")
    app.fill("Share allowed below that, B (%)", 10)
    app.fill("Life (h)", 200_000)
    expect(app.answer).to_contain_text("Lumen depreciation stands in the way")
    app.fill("Life (h)", 30_000)
    expect(app.answer).to_contain_text("can be met")
    app.main.get_by_role("button", name="Open").first.click()
    expect(app.answer).to_contain_text("lumen maintenance is")
    expect(app.main).to_contain_text("L80B50")
    expect(app.main).to_contain_text(re.compile(r"3,4\d0 lm"))
