"""The Maintenance factor view, without a browser."""

from dst.decisions.maintenance import MaintenancePlan, plan_maintenance
from dst.report.maintenance import failure_sentence
from dst.report.maintenance_document import maintenance_report
from tests.decisions.built import STREET
from tests.ui.views import answers, open_view


def test_an_impossible_design_gets_no_factor_on_the_page_or_in_the_report():
    impossible = STREET.changed({"driver.case_c": 0})
    app = open_view("maintenance", impossible)
    assert "There is no maintenance factor" in answers(app)[0]
    assert not any("LLMF" in text.value for text in app.markdown)
    assert "mf" not in maintenance_report(plan_maintenance(impossible, MaintenancePlan())).data


def test_an_offer_is_taken_at_the_ambient_of_the_required_life():
    app = open_view("maintenance")
    sheet = "L90 50,000 h at Ta 25 °C; L80 50,000 h at Ta 40 °C".encode()
    app.session_state["kept"] = {
        "tender-offers": [{"id": 1, "file": "A.txt", "data": sheet, "changes": {"package": "high-power"}}],
        "tender-requirement": {"life": "L80 50,000 h at Ta 40 °C"},
    }
    assert any("takes L80B50" in text.value for text in app.run().caption)  # though its evidence lacks a temperature


def test_color_is_named_among_the_failures_only_where_it_counts():
    for counts in (True, False):
        result = plan_maintenance(STREET.changed({"limits.count_color": counts}), MaintenancePlan())
        assert ("color" in failure_sentence(result)) == counts
