"""The TM-21 and forecast blocks, as an exported report takes them."""

import json

import pytest
from dst.fitting.flux_study import fit_flux

from dst import Condition, DataSet, assets
from dst.fitting.tm21 import in_situ, run_tm21
from dst.readers.lm80 import load_lm80
from dst.report import charts, forecast_charts, lm80_reading, tm21
from dst.report.blocks import Figure

TUTTLE = load_lm80(assets.EXAMPLE_DATA / "tm21_example_55c_85c.csv")


@pytest.mark.parametrize(
    ("units", "lumen_pct", "words"),
    [
        (20, 70, "L70(6k) > 36,000 h: these LEDs keep 70 % of their initial lumens, on average, for longer than"),
        (20, 90, "At 85 °C, the shortest-lived of 2 test conditions, L90(6k) = 10,700 h"),
        (20, 95, "as measured in the test"),
        (8, 70, "no reportable life: TM-21-21 needs at least 10 units"),
    ],
)
def test_headline(units, lumen_pct, words):
    assert words in tm21.headline(run_tm21(TUTTLE, units=units), None, lumen_pct)


def test_the_standard_table_has_the_rows_that_tuttle_recommends():
    run = run_tm21(TUTTLE)
    rows = dict(tm21.condition_table(run, run.conditions[0]).rows)
    assert (rows["Sample size"], rows["Test duration used for projection"]) == ("20", "1,000 to 6,000 h")
    assert (rows["Calculated L70"], rows["Reported L70"]) == ("88,900 h (not reportable)", "L70(6k) > 36,000 h")


def test_every_chart_draws_without_a_browser():
    import vl_convert

    run, fits = run_tm21(TUTTLE), fit_flux(TUTTLE, 5000).conditions[0]
    figures = [block for block in tm21.report(run, in_situ(run, 70)) if isinstance(block, Figure)]
    figures += [forecast_charts.forecast_figure(fits, 20_000, True), forecast_charts.residuals_figure(fits)]
    drawn = [vl_convert.vegalite_to_svg(json.dumps(charts.as_spec(f.chart), allow_nan=False)) for f in figures]
    wanted = ["In situ", "in situ", "fit window", "Single units", "Kalman filter", "Double model"]
    assert all(words in svg for words, svg in zip(wanted, drawn, strict=True))


def test_a_long_legend_adds_to_a_charts_height_and_no_two_lines_look_alike():
    def means_chart(count):
        tests = [Condition.from_readings([0, 1000], [100, 99], case_c=50 + n, current_ma=1050) for n in range(count)]
        return lm80_reading.means_figures(DataSet("Simulated", tuple(tests)))[0].chart

    short, long = means_chart(2), means_chart(13)
    assert long["height"] >= short["height"] + 100
    colors, dashes = (long["encoding"][channel]["scale"]["range"] for channel in ("color", "strokeDash"))
    assert len(set(zip(colors, map(tuple, dashes), strict=True))) == 13
