"""The TM-21 page: the life that an LM-80 report lets you quote, at the LED's own temperature and current."""

import zlib

import streamlit as st

from dst import catalog
from dst.decisions.changes import count_change
from dst.design import Design
from dst.errors import InputError
from dst.fitting.tm21 import (
    LEVELS_PCT,
    ConditionResult,
    InSitu,
    Method,
    Tm21Run,
    apply_to_design,
    in_situ,
    run_tm21,
    unit_spread,
)
from dst.fitting.tm21.cautions import cautions
from dst.measurements.lm80 import CASE_RANGE_C, CURRENT_RANGE_MA, DataSet
from dst.models.timeline import HORIZON_H
from dst.projection import project
from dst.report import tm21
from dst.report.data_documents import tm21_report
from dst.ui import downloads, kit, led_choice, lm80_input, roles

STANDARDS: dict[Method, str] = {
    "tm21-2021": "LEDs: TM-21, 2021",
    "tm21-2011": "LEDs: TM-21, 2011",
    "tm28": "Lamps or luminaires: TM-28",
}
FIELD_PX = 200


def tested_key(run: Tm21Run) -> str:
    """Changes with the tested conditions, so that the widgets which depend on them start afresh."""
    labels = [str(lm80_input.loaded().serial), *(result.label for result in run.conditions)]
    return f"{zlib.crc32(';'.join(labels).encode()):x}"  # the same after a restart, so that the project keeps them


def operating_point(run: Tm21Run, data: DataSet) -> tuple[float | None, float | None]:
    """The in-situ temperature and current, starting at the file's own or else inside the tested range.

    None where the data states none.
    """
    placed = sorted((r.case_c, r.current_ma or 0.0) for r in run.conditions if r.case_c is not None)
    currents = [result.current_ma for result in run.conditions if result.current_ma]
    case_c = current_ma = None
    if placed:
        coolest_c, hottest_c = placed[0][0], placed[-1][0]
        middle_c = min(max(5 * round((coolest_c + hottest_c) / 10), coolest_c), hottest_c)
        case_c = st.number_input(
            "Temperature in use (°C)" if run.method == "tm28" else "Case temperature in use (°C)",
            *CASE_RANGE_C,
            float(middle_c if data.in_situ_c is None else data.in_situ_c),
            5.0,
            "%g",
            f"tm21-case-{tested_key(run)}",
            help=f'The "in-situ" temperature, measured where the test measured it. Tested up to {hottest_c:g} °C.',
            width=FIELD_PX,
            persist_state="session",
        )
    if currents:
        current_ma = st.number_input(
            "Drive current in use (mA)",
            *CURRENT_RANGE_MA,
            float(data.in_situ_ma or (placed[-1][1] if placed and placed[-1][1] else max(currents))),
            10.0,
            "%g",
            f"tm21-current-{tested_key(run)}",
            help=f"Through one LED package. Tested up to {max(currents):g} mA.",
            width=FIELD_PX,
            persist_state="session",
        )
    return case_c, current_ma


def chosen_condition(run: Tm21Run) -> ConditionResult:
    if len(run.conditions) == 1:
        return run.conditions[0]
    index = st.selectbox(
        "Test condition",
        range(len(run.conditions)),
        format_func=lambda i: f"{i + 1}: {run.conditions[i].label}",
        key=f"tm21-condition-{tested_key(run)}",
        width=320,
        persist_state="session",
    )
    return run.conditions[index]


def charts(run: Tm21Run, point: InSitu | None, lumen_pct: float) -> None:
    shown = point if point and len(point.sets) > 1 else point.sets[0] if point else run.conditions[0]
    beside = tm21.rate_figure(run, point) or tm21.projection_figure(shown, lumen_pct, test_only=True)
    kit.side_by_side(tm21.projection_figure(shown, lumen_pct), beside)


def overview(run: Tm21Run, point: InSitu | None, lumen_pct: float) -> None:
    kit.show(tm21.results_table(run, point, levels(lumen_pct)))
    st.caption(
        "L70(6k) is the time to 70 % of the initial lumens, from a 6,000 h test; a > marks the cap, the most that the "
        "test may claim. The curve is B·exp(-αt): α is the rate of lumen loss, and B is where it starts."
    )


def each_test(run: Tm21Run, point: InSitu | None, lumen_pct: float) -> None:
    result = chosen_condition(run)
    table, drawings = st.columns([2, 3], gap="large")
    with table:
        kit.show(tm21.condition_table(run, result, levels(lumen_pct)))
    with drawings:
        kit.show(tm21.projection_figure(result, lumen_pct), tm21.projection_figure(result, lumen_pct, test_only=True))


def in_situ_report(run: Tm21Run, point: InSitu | None, lumen_pct: float) -> None:
    if point is None:
        kit.show("There is no in-situ result for these settings; see the message above.")
        return
    table, age = st.columns([3, 2], gap="large")
    with table:
        kit.show(tm21.in_situ_table(point, levels(lumen_pct)))
    with age:
        at_h = st.number_input(
            "Lumen maintenance after (h)", 0.0, HORIZON_H, 25_000.0, 5000.0, "%.0f", "tm21-at", persist_state="session"
        )
        kit.show(tm21.flux_sentence(point, at_h))


def single_units(run: Tm21Run, point: InSitu | None, lumen_pct: float) -> None:
    with st.container(horizontal=True):
        spread = unit_spread(chosen_condition(run))
        if spread:
            b_pct = st.number_input(
                "Share of units below the level, y (%)", 1, 99, 10, 5, key="tm21-b", width=260, persist_state="session"
            )
    if spread is None:
        kit.show("This takes the readings of at least three single units, and this test gives only a mean or fewer.")
        return
    kit.show(tm21.spread_sentence(spread, lumen_pct))
    table, drawing = st.columns([3, 2], gap="large")
    with table:
        kit.show(tm21.lxby_table(spread, levels(lumen_pct), list(dict.fromkeys([50, b_pct]))))
        st.caption(
            "LxBy is the time until y % of the units are below x % of their initial lumens. The interval allows for the "
            "small sample, and not for a change in the decay after the test."
        )
    with drawing:
        kit.show(tm21.unit_rates_figure(spread))
    with st.expander("Each unit's fit"):
        kit.show(tm21.units_table(spread, lumen_pct))


def suitable_package(design: Design, current_ma: float | None) -> str:
    """The design's own kind of package, unless another suits the current and it does not."""
    for package in (design.led.package, *catalog.builtin().families["package"]):
        low_ma, high_ma = (catalog.value(f"package.{package}.range_{end}_ma") for end in ("low", "high"))
        if current_ma is None or low_ma <= current_ma <= high_ma:
            return package
    return design.led.package


def into_design(run: Tm21Run, point: InSitu, example: str | None) -> None:
    """The design keeps its own temperature and current, unless the user wants this page's."""
    is_product = run.method == "tm28"
    at_point = is_product or st.checkbox(
        kit.escape(f"Also set the design to {point.label}"), key="tm21-at-point", persist_state="session",
        help="The LED count then changes if that is needed to keep about the same initial lumens. Otherwise the tests "
        "are interpolated to the temperature and current that the design has.",
    )  # fmt: skip

    def pinned(design: Design, package: str | None = None) -> Design:
        package = package or suitable_package(design, None if is_product else point.current_ma)
        start = design.changed(project(design).held_test())  # the in-situ test was made with today's LEDs
        if package != design.led.package:  # the data sheet gives the volts and the lumens of another LED
            start = start.changed({"led.datasheet": None})
        moved = apply_to_design(start, run, point, package)
        return moved.changed(count_change(design, moved))

    label = f"Use this {'product' if is_product else 'LED'} in my design"
    led_choice.use_fit(pinned if at_point else run.apply_to, label, "tm21", example)


def levels(lumen_pct: float) -> list[float]:
    return sorted({*LEVELS_PCT, lumen_pct})


def page() -> None:
    data = lm80_input.data_bar()
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        method = st.selectbox(
            "Data and standard",
            list(STANDARDS),
            0,
            STANDARDS.__getitem__,
            "tm21-method",
            width=240,
            persist_state="session",
        )
        run = run_tm21(data, method)
        case_c, current_ma = operating_point(run, data)
        lumen_pct = st.number_input(
            "Light level, Lp (%)", 1, 99, 70, 5, key="tm21-level", width=150, persist_state="session",
            help="The life ends when the mean flux falls to this share of the initial lumens.",
        )  # fmt: skip
        package_w = None
        if method == "tm21-2021" and len({result.current_ma for result in run.conditions}) > 1:
            package_w = st.popover("More").number_input(
                "Power of one LED package (W)", 0.01, 1000.0, None, 0.1, "%g", "tm21-watts", persist_state="session",
                help=f"Above {catalog.value('tm21.high_power_w'):g} W, tested currents may lie further apart.",
            )  # fmt: skip

    point = None
    with top:
        try:
            point = in_situ(run, case_c, current_ma, package_w)
            kit.answer(tm21.headline(run, point, lumen_pct))
        except InputError as refusal:
            kit.error(str(refusal))
    action = st.container(horizontal=True, vertical_alignment="bottom")
    charts(run, point, lumen_pct)
    bearing = [*(point.warnings if point else ()), *cautions(point.sets if point else run.conditions)]
    kit.warnings([*bearing, *roles.other_warnings(data.warnings, data.layouts)])
    example = lm80_input.loaded().example
    if point:
        with action:
            into_design(run, point, example)

    views = {
        "Results": overview,
        "Each test": each_test,
        "In-situ report": in_situ_report,
        "Single units": single_units,
    }
    kit.tabs(views, "tm21-view", run, point, lumen_pct)
    kit.folded_notes([note for note in run.warnings if note not in bearing], "Notes on all the tests")
    with st.expander("The standing of the method"):
        kit.show(*tm21.method_notes(run))
    downloads.report_buttons(f"TM-21 {run.name}", lambda: tm21_report(data, run, point), example)
    if data.warnings:
        kit.link("lm80", "Fill in or correct the data")


kit.title("TM-21", "The lumen life that an LM-80 report lets you quote, at your LED's own temperature and current.")
with kit.guarded():
    page()
