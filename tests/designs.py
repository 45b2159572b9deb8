"""Designs that several test files start from."""

from pathlib import Path

from hypothesis import strategies as st

from dst import Design, catalog, load_design

FIXTURES = Path(__file__).parent / "fixtures"
#: The examples of the first release, whose temperatures are set by hand.
RELEASED = {path.stem: load_design(path) for path in sorted((FIXTURES / "format-1" / "examples").glob("*.toml"))}
TROFFER = RELEASED["troffer"]
FAMILIES = catalog.builtin().families


def bare(package="high-power", current_ma=1000, **led):
    """An LED with no optics and no driver."""
    return Design.from_dict({"led": {"package": package, "current_ma": current_ma, **(led or {"junction_c": 100})}})


def condition(case_c, current_ma, alpha_per_h, **more):
    return {
        "case_c": case_c,
        "current_ma": current_ma,
        "alpha_per_h": alpha_per_h,
        "test_h": 10_000,
        "cap_h": 60_000,
    } | more


def _between(low, high):
    return st.one_of(st.sampled_from([low, high]), st.floats(low, high))


def _table(required=None, **optional):
    return st.fixed_dictionaries(required or {}, optional=optional)


_CELSIUS, _HOURS, _SHAPE = _between(-40, 200), _between(1, 1e9), _between(0.1, 50)
_DRIVER_EXTRAS = {
    "case_c": _CELSIUS,
    "mtbf_h": _HOURS,
    "capacitor": _table({"rated_life_h": _HOURS, "rated_c": _CELSIUS, "temperature_c": _CELSIUS}),
    "power_drift": _table({"amplitude": _between(-0.5, 2), "k_per_h": _between(1e-9, 1)}, kind=st.just("logistic")),
}
_TEST = _table(
    {
        **{"name": st.just("test"), "units": st.just(5), "failures": st.just(5), "test_h": _HOURS},
        **{"case_c": _CELSIUS, "humidity_pct": _between(1, 100)},
    },
    phi_k=_between(-5e4, 5e4),
    b=_between(-50, 50),
    peck_exponent=_between(-20, 20),
)
_MATERIAL = _table(
    {
        **{"name": st.just("sample"), "wavelength_nm": st.just([400, 700]), "test_h": _HOURS, "test_c": _CELSIUS},
        "loss": st.lists(_between(0, 1), min_size=2, max_size=2),
    },
    k_per_h=_between(1e-9, 1),
    C=_between(1e-6, 1e12),
    activation_ev=_between(0, 3),
)
_CONDITION = _table(
    {
        "case_c": _CELSIUS,
        "current_ma": _between(0.1, 1e4),
        "alpha_per_h": _between(-1, 1),
        "test_h": _HOURS,
        "cap_h": _HOURS,
    },
    B=_between(0.01, 100),
    unit_sd_per_h=_between(0, 1),
    fit_sd_per_h=_between(0, 1),
)
_TERM = _table(
    {
        "kind": st.sampled_from(["bounded", "logistic", "linear", "quadratic"]),
        "du": _between(-1, 1),
        "k_per_h": _between(1e-9, 1),
    },
    dv=_between(-1, 1),
    C=_between(1e-6, 1e12),
    start_h=_between(0, 1e7),
)
_MEASURED = {
    "measured": _table(
        {"name": st.just("LED"), "conditions": st.lists(_CONDITION, min_size=1, max_size=4)},
        method=st.sampled_from(["tm21-2011", "forecast"]),
    ),
    "measured_color": _table(
        {
            "name": st.just("LED"),
            "method": st.just("kinetic"),
            "terms": st.lists(_TERM, min_size=1, max_size=3),
            "test_h": _HOURS,
        },
        direction_known=st.booleans(),
        case_c=_CELSIUS,
        rate_per_c=_between(-1, 1),
    ),
}
_OVERRIDE = st.sampled_from(catalog.design_keys()).flatmap(
    lambda key: st.tuples(
        st.just(key), _between(catalog.builtin().constants[key].min, catalog.builtin().constants[key].max)
    )
)


@st.composite
def any_design(draw, generic=False):
    """Anything that the schema allows, with the ends of every range well represented."""
    led = {"package": st.sampled_from(FAMILIES["package"]), "current_ma": _between(0.1, 1e4)}
    pinned = draw(st.sampled_from(["junction_c", "case_c", None]))
    parts = {
        "led": _table(
            led | ({pinned: _CELSIUS} if pinned else {}),
            count=st.integers(1, 1_000_000),
            cct_k=_between(1500, 10_000),
            derating=st.sampled_from(["mean", "1sigma", "2sigma"]),
            color_mode=st.sampled_from(FAMILIES["color_mode"]),
            **({} if generic else _MEASURED),
        ),
        "thermal": _table({"ambient_c": _CELSIUS, "sink_k_per_w": _between(0, 1000)}),
    }
    optional = {
        "name": st.text(max_size=30),
        "optics": _table(
            geometry=st.sampled_from(FAMILIES["geometry"]),
            lens=st.sampled_from(FAMILIES["lens"]),
            reflector=st.sampled_from(FAMILIES["reflector"]),
            temperature_c=_CELSIUS,
            lens_exponent=_between(0, 20),
            reflector_exponent=_between(0, 20),
            measured_lens=_MATERIAL,
        ),
        "driver": st.one_of(
            _table({"model": st.sampled_from(FAMILIES["driver_class"])}, **_DRIVER_EXTRAS),
            _table({"shape": _SHAPE, "scale_h": _HOURS}, measured=_TEST, **_DRIVER_EXTRAS),
            _table(
                {"rated_life_h": _HOURS},
                rated_case_c=_CELSIUS,
                shape=_SHAPE,
                rated_failures_pct=_between(0.001, 99),
                **_DRIVER_EXTRAS,
            ),
        ),
        "site": _table(humidity_pct=_between(0, 100), hours_per_year=_between(1, 8784)),
        "limits": _table(lumen_pct=_between(1, 99.9), color_shift=_between(0.0005, 0.1)),
    }
    if not generic:
        optional["overrides"] = st.lists(_OVERRIDE, max_size=8).map(dict)
    return Design.from_dict(draw(_table(parts, **optional)))
