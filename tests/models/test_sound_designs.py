"""What must hold for every luminaire that someone might really build, measured parts included."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from dst import HORIZON_H, Design, project, sweep
from tests.designs import FAMILIES, condition

_CURRENTS_MA = {"high-power": (350, 1400), "mid-power-gen1": (30, 190), "mid-power-gen2": (30, 190), "cob": (50, 240)}
_HOURS = [0, 5000, 20_000, 60_000]


def _own_led_data(current_ma):
    fitted = [
        condition(case_c, share * current_ma, rate * share, unit_sd_per_h=rate / 5, fit_sd_per_h=rate / 10)
        for case_c, rate in ((55, 3e-6), (85, 6e-6), (105, 1e-5))
        for share in (0.8, 1.2)
    ]
    quotes = [{"case_c": c, "lumen_pct": 90, "hours": hours} for c, hours in ((55, 60_000), (105, 25_000))]
    return st.sampled_from([{}, {"measured": {"name": "LED", "conditions": fitted}}, {"quoted": quotes}])


def _own_color_data():
    def table(case_c, size):
        ends = {
            name: [size * part * hours / 1e4 for hours in _HOURS]
            for name, part in (("low", 0.5), ("shift", 1), ("high", 2))
        }
        return {"case_c": case_c, "hours": _HOURS, **ends}

    forecast = {"method": "forecast", "conditions": [table(55, 0.001), table(85, 0.002), table(105, 0.0018)]}
    term = {"kind": "logistic", "du": -0.004, "dv": -0.012, "k_per_h": 3e-4, "C": 100}
    fitted = {"method": "kinetic", "terms": [term], "case_c": 85, "rate_per_c": 0.02}
    options = [forecast, forecast | {"angle_deg": 250}, fitted]
    return st.sampled_from([{}, {}, *({"measured_color": {"name": "LED", "test_h": 10_000, **o}} for o in options)])


_LENS = {"name": "lens", "wavelength_nm": [400, 700], "loss": [0.1, 0.02], "test_h": 3000, "test_c": 90}
_TESTED = {"name": "test", "units": 40, "failures": 25, "test_h": 4000, "case_c": 105, "humidity_pct": 85}
_DRIVERS = [
    {"model": "standard"},
    {"rated_life_h": 50_000, "rated_case_c": 75, "mtbf_h": 8e5},
    {"life_curve": [[60, 120_000], [70, 80_000], [80, 40_000]]},
    {"shape": 2.5, "scale_h": 4000, "measured": _TESTED | {"phi_k": 5000, "peck_exponent": 1.5}},
]


@st.composite
def luminaires(draw):
    package = draw(st.sampled_from(FAMILIES["package"]))
    current_ma = draw(st.floats(*_CURRENTS_MA[package]))
    led = {"package": package, "current_ma": current_ma, "count": draw(st.integers(1, 200))}
    led |= {"color_mode": draw(st.sampled_from(FAMILIES["color_mode"]))}
    led |= draw(_own_led_data(current_ma)) | draw(_own_color_data())
    rises_k = {name: draw(st.floats(10, 55)) for name in ("led_case_c", "driver_case_c", "optics_c")}
    optics = {name: draw(st.sampled_from(FAMILIES[name])) for name in ("geometry", "lens", "reflector")}
    return Design(
        led=led,
        thermal={
            "ambient_c": draw(st.floats(-10, 45)),
            "in_situ": {"current_ma": current_ma, **{name: 25 + rise_k for name, rise_k in rises_k.items()}},
        },
        optics=optics | draw(st.sampled_from([{}, {}, {"measured_lens": _LENS}])),
        driver=draw(st.sampled_from(_DRIVERS)),
        profile=draw(st.sampled_from([[], [], [{"share_pct": 60}, {"share_pct": 40, "level_pct": 40}]])),
        control=draw(st.sampled_from([None, None, {"constant_light_max_ma": 1.2 * current_ma}])),
        site={"humidity_pct": draw(st.floats(20, 85))},
        limits={"lumen_pct": draw(st.sampled_from([70, 80, 90])), "count_color": draw(st.booleans())},
    )


def lives(design):
    return {key: HORIZON_H if hours is None else hours for key, hours in project(design).life_h.items()}


def harsher(design, what, step):
    """`design` with one thing made worse by `step`, from 0 to 1, beside `design` with that thing as it is."""
    result = project(design)
    factor = f"overrides.{what}.{design.get(f'optics.{what}')}.factor" if what in ("lens", "reflector") else None
    path, start, span = {
        "air": ("thermal.ambient_c", design.thermal.ambient_c, 20),
        "junction": ("led.junction_c", result.junction_c, 20),
        "optics": ("optics.temperature_c", result.optics_c, 30),
        "driver": ("driver.case_c", result.driver_case_c, 20),
        "humidity": ("site.humidity_pct", design.site.humidity_pct, 15),
    }.get(what, (factor, 0.3, 3))
    return design.changed({path: start}), design.changed({path: start + span * step})


@settings(max_examples=120)
@given(
    luminaires(),
    st.sampled_from(["air", "junction", "optics", "driver", "humidity", "lens", "reflector"]),
    st.floats(0.02, 1),
)
def test_nothing_that_ages_faster_lengthens_a_life(design, what, step):
    before, after = map(lives, harsher(design, what, step))
    # Under constant light output, a hotter LED has less light to gain, so its current stops rising sooner.
    tolerance = 5e-3 if design.control else 1e-4
    assert {key: (before[key], after[key]) for key in before if after[key] > before[key] * (1 + tolerance)} == {}


@settings(max_examples=80)
@given(luminaires(), st.booleans())
def test_one_kelvin_or_one_percent_of_current_moves_the_median_life_by_under_8_percent(design, by_heat):
    nudge = (
        {"thermal.ambient_c": design.thermal.ambient_c + 1}
        if by_heat
        else {"led.current_ma": 1.01 * design.led.current_ma}
    )
    assert 0.92 < lives(design.changed(nudge))["system_B50"] / lives(design)["system_B50"] < 1.08


@settings(max_examples=60)
@given(luminaires())
def test_no_survival_curve_has_a_step(design):
    curves = project(design).at(np.geomspace(100, HORIZON_H, 10_000))  # in steps of 0.1 %
    for survival in (curves.survival, curves.lumen_survival, curves.color_survival, curves.driver_survival):
        assert -0.04 < np.diff(survival).min() <= np.diff(survival).max() < 1e-9


@settings(max_examples=25)
@given(luminaires())
def test_every_range_holds_its_life_and_a_sweep_gives_what_project_gives(design):
    result = project(design)
    for life in result.estimates.values():
        low_h, hours, high_h = (HORIZON_H if h is None else h for h in (life.low_h, life.hours, life.high_h))
        assert 0 < low_h <= hours <= high_h
        assert low_h < high_h or low_h == HORIZON_H
    points = sweep(design, {"thermal.ambient_c": design.thermal.ambient_c + np.arange(40)})
    assert abs(points.system_life_h[0] / lives(design)["system_B50"] - 1) < 1e-6
