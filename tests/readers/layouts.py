"""Simulated LM-80 tests, and the layouts that laboratories and their customers put them in.

A layout gives a document: a list of headings (text), grids, PAGE breaks and PLOTs, which `writers` turns into files.
"""

from dataclasses import dataclass

import numpy as np

PAGE, PLOT = object(), object()
SCHEDULES = (
    [0, 1000, 2000, 3000, 4000, 5000, 6000],
    [0, 500, 1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000, 9000, 10000],
    [0, 168, 1008, 1512, 2016, 3024, 4032, 5040, 6048],
    [0, 519, 1012, 2003, 3047, 4001, 5020, 6011],
)


@dataclass
class Number:
    """A cell that each writer spells in its own way."""

    value: float
    decimals: int = 0
    suffix: str = ""


@dataclass
class Grid:
    header: list
    body: list
    spans: tuple = ()  #: (header row, first column, last column) of each merged cell


@dataclass
class Truth:
    case_c: int
    current_ma: int
    hours: list
    flux: np.ndarray
    lumens: np.ndarray
    volts: np.ndarray
    u: np.ndarray
    v: np.ndarray
    ids: list

    @property
    def duv(self):
        return np.hypot(self.u - self.u[:, :1], self.v - self.v[:, :1])


def simulate(random, units=None, conditions=None):
    draw = np.random.default_rng(random.randrange(2**32))
    levels = [(case_c, ma) for ma in random.sample([65, 150, 350, 700, 1050], 2) for case_c in (55, 85, 105)]
    hours, units = random.choice(SCHEDULES), units or random.choice([10, 12, 20, 25])
    name = random.choice([int, int, "S{:02}".format, "#{}".format, "LED {}".format])
    running, size = random.random() < 0.3, random.choice([24, 98, 515, 2400])
    tests = []
    for at, (case_c, current_ma) in enumerate(levels[: conditions or random.choice([1, 2, 3, 4])]):
        time = np.array(hours) / 1e4
        flux = (np.exp(-draw.uniform(0.02, 0.1, (units, 1)) * time) + draw.normal(0, 0.002, (units, time.size))).round(
            3
        )
        flux[:, 0] = 1
        if random.random() < 0.3:
            flux[random.randrange(1, units), -random.randint(1, 3) :] = np.nan
        lost = 0 * flux
        u = (draw.normal(0.25, 0.001, (units, 1)) - draw.uniform(0.001, 0.003, (units, 1)) * time).round(4) + lost
        v = (draw.normal(0.52, 0.001, (units, 1)) - draw.uniform(0.002, 0.005, (units, 1)) * time).round(4) + lost
        lumens = draw.normal(size, size * 0.03, (units, 1)).round(1) * flux
        volts = draw.normal(random.choice([2.9, 36]), 0.05, (units, 1)) * (1 + 0.01 * time) + lost
        ids = [name(unit + 1 + at * units * running) for unit in range(units)]
        tests.append(Truth(case_c, current_ma, hours, flux, lumens, volts, u, v, ids))
    return tests


def _numbers(values, decimals, suffix=""):
    return [Number(value, decimals, suffix) for value in np.asarray(values, dtype=float).tolist()]


def _median(values, axis):
    """np.nanmedian, which is slow for small arrays."""
    ordered, count = np.sort(values, axis), np.isfinite(values).sum(axis)
    columns = np.arange(count.size)
    return (ordered[(count - 1) // 2, columns] + ordered[count // 2, columns]) / 2


def _body(test, *parts, statistics=("Avg.", "Med.", "st dev", "Min.", "Max.")):
    """A row for each unit, then the statistics. Each part is (readings, decimals) or (readings, decimals, suffix)."""
    rows = [
        [unit, *(cell for values, *how in parts for cell in _numbers(values[at], *how))]
        for at, unit in enumerate(test.ids)
    ]
    for name, function in zip(statistics, (np.nanmean, _median, np.nanstd, np.nanmin, np.nanmax), strict=False):
        rows.append([name, *(cell for values, *how in parts for cell in _numbers(function(values, axis=0), *how))])
    return rows


def _times(random):
    suffix = random.choice(["", "h", " h", "hrs", " hrs", " Hours"])
    return lambda hours: _numbers(hours, 0, suffix)


def _condition(random):
    form = random.choice(
        [
            "Data Set {n}, {c}°C, {ma}mA",
            "TEST CONDITION {n}: {c} °C {a:.3f} A",
            "Ts = {c} °C, If = {ma} mA",
            "{ma}mA / {c}C",
            "Case temperature {c}℃ (ambient 25 ± 2 ℃), drive current {ma} mA",
            "Ts = Tair = {c}°C, If = {ma}mA; Ts ≥ {low}°C",
        ]
    )
    return lambda n, test: form.format(
        n=n, c=test.case_c, ma=test.current_ma, a=test.current_ma / 1000, low=test.case_c - 2
    )


def _front_matter(tests):
    numbered = list(enumerate(tests, 1))
    contents = [
        f"3.{n} Data Set {n}, {t.case_c}°C, {t.current_ma}mA (Lumen Maintenance) {'.' * 30} {n + 4}"
        for n, t in numbered
    ]
    settings = Grid(
        [["Data Set", "Case Temperature", "Drive Current", "Sample Size", "α", "Reported L70"]],
        [[n, f"{t.case_c}°C", f"{t.current_ma}mA", len(t.ids), "3.1E-06", ">36000 hours"] for n, t in numbered],
    )
    means = Grid(
        [["Data Set", *_numbers(tests[0].hours[1:], 0, "hrs")]],
        [[n, *_numbers(100 * np.nanmean(t.flux, axis=0)[1:], 2)] for n, t in numbered],
    )
    about = ["IES LM-80 Lumen Maintenance Test Report", "Nominal CCT: 3000K", "Maximum rated case temperature: 125 °C"]
    return [
        *about,
        "Contents",
        *contents,
        PAGE,
        "Summary",
        settings,
        "Average Lumen Maintenance (%)",
        means,
        PLOT,
        PAGE,
    ]


def headed_report(random, tests):
    """A heading names the condition and the quantity; the 0 h column is absolute; a summary comes first."""
    document, times, condition = _front_matter(tests), _times(random), _condition(random)
    for n, t in enumerate(tests, 1):
        later = times(t.hours[1:])
        for title, front, label, start, values in (
            ("Lumen Maintenance", ["Φ(lm)"], "Lumen Maintenance (%)", [(t.lumens[:, :1], 1)], (100 * t.flux[:, 1:], 2)),
            ("Forward Voltage", [""], "Forward Voltage (V)", [(t.volts[:, :1], 3)], (t.volts[:, 1:], 3)),
            (
                "Chromaticity Shift",
                ["u'", "v'", "CCT(K)"],
                "Chromaticity Shift (Δu'v')",
                [(t.u[:, :1], 4), (t.v[:, :1], 4), (t.u[:, :1] * 12000, 0)],
                (t.duv[:, 1:], 4),
            ),
        ):
            header = [["No.", *front, label], ["", "0hr(Initial)", *[""] * (len(front) - 1), *later]]
            spans = ((0, len(front) + 1, -1), (1, 1, len(front)))
            document += [f"3.{n} {condition(n, t)} ({title})", Grid(header, _body(t, *start, values), spans)]
            document += random.choice([[], [PAGE], [PLOT]])
    return document, "duv"


def key_value_report(random, tests):
    """A block of settings, perhaps on the page before; then a table for each quantity, voltage in percent among them."""
    document, times, apart = _front_matter(tests), _times(random), random.random() < 0.5
    for n, t in enumerate(tests, 1):
        settings = [
            ["Case Temperature [Ts]", f"{t.case_c} °C"],
            ["Actual Case Temperature [Ts]", f"{t.case_c + 1.3} °C"],
            ["Actual Ambient Temperature [Ta]", f"{t.case_c - 3.4} °C"],
            ["Drive Current [If]", f"{t.current_ma} mA"],
            ["Measurement Current", "20 mA"],
            ["Number of LEDs tested", len(t.ids)],
        ]
        document += [f"Data Set {n}", Grid([], settings), *[PAGE] * apart]
        start = Grid(
            [["LED No.", "Flux [lm]", "Vf [V]", "CCT [K]"]],
            _body(t, (t.lumens[:, :1], 0), (t.volts[:, :1], 2), (t.u[:, :1] * 12000, 0)),
        )
        document += [f"Table {n}-1 Initial Characteristics", start]
        for title, values, decimals in (
            ("Forward Voltage Characteristics [%]", 100 * t.volts / t.volts[:, :1], 1),
            ("Lumen Maintenance [%]", 100 * t.flux, 1),
            ("Chromaticity Coordinate u'", t.u, 4),
            ("Chromaticity Coordinate v'", t.v, 4),
        ):
            names = ("Average", "Median", "σ", "Minimum", "Maximum")
            document += [title, Grid([["LED No.", *times(t.hours)]], _body(t, (values, decimals), statistics=names))]
        document.append(PAGE)
    return document, "uv"


def boards_report(random, tests):
    """Board numbers and 0 h measurements in front, bare hours, and the settings in a row under their labels."""
    document = []
    for t in tests:
        settings = Grid(
            [["Case Temp. (°C)", "Ambient Temp. (°C)", "Drive Current (A)", "Failures"]],
            [[t.case_c, t.case_c - 4, Number(t.current_ma / 1000, 3), 0]],
        )
        header = [
            ["Load board", "Lamp #", "LF (lm)", "VF (V)", "Lumen Maintenance (%)"],
            ["", "", "", "", *_numbers(t.hours[1:], 0)],
        ]
        body = _body(
            t, (t.lumens[:, :1], 2), (t.volts[:, :1], 2), (100 * t.flux[:, 1:], 1), statistics=("mean", "median")
        )
        body = [[f"A80{at}31C" if at in (0, 6) else "", *row] for at, row in enumerate(body)]
        document += ["Test results", settings, Grid(header, body, ((0, 4, -1),)), PAGE]
    return document, None


def repeated_report(random, tests):
    """Flux twice, in lumens and normalized, with each unit's fit after its readings."""
    document, times, condition = [], _times(random), _condition(random)
    for n, t in enumerate(tests, 1):
        header = ["", "CCT (t=0)", *times(t.hours)]
        cct = (t.u[:, :1] * 12000, 0, "K")
        fit = [(t.u[:, :1] * 1e-5, 7), (t.flux[:, :1], 3), (t.u[:, :1] * 400_000, 0)]
        for title, grid in (
            ("Luminous Flux [lm]", Grid([header], _body(t, cct, (t.lumens, 3), statistics=()))),
            (
                "Normalized Luminous Flux",
                Grid([[*header, "alpha", "B", "L70"]], _body(t, cct, (t.flux, 4), *fit, statistics=("ave",))),
            ),
            ("Delta u'v'", Grid([header], _body(t, cct, (t.duv, 4), statistics=()))),
            ("Forward Voltage [V]", Grid([header], _body(t, cct, (t.volts, 3), statistics=()))),
        ):
            document += [f"{title} data for tested units", condition(n, t), grid]
    return document, "duv"


def flux_beside_color(random, tests):
    document, times, condition = [], _times(random), _condition(random)
    for n, t in enumerate(tests, 1):
        later, count = times(t.hours[1:]), len(t.hours) - 1
        header = [["Sample", "Lumen maintenance", *[""] * (count - 1), "Color shift"], ["", *later, *later]]
        body = _body(t, (100 * t.flux[:, 1:], 1, "%"), (t.duv[:, 1:], 4))
        document += [condition(n, t), Grid(header, body, ((0, 1, count), (0, count + 1, -1)))]
    return document, "duv"


def split_by_hours(random, tests):
    document, times, condition = [], _times(random), _condition(random)
    for n, t in enumerate(tests, 1):
        document += [condition(n, t), "Luminous flux (lm)"]
        for part in (slice(4), slice(4, None)):
            document.append(Grid([["Unit", *times(t.hours[part])]], _body(t, (t.lumens[:, part], 3))))
    return document, None


def plain_wide(random, tests):
    times, scale = _times(random), random.choice([1, 100])
    header = [["case_c", "current_ma", "unit", *times(tests[0].hours)]]
    body = [[t.case_c, t.current_ma, *row] for t in tests for row in _body(t, (scale * t.flux, 3), statistics=())]
    return [Grid(header, body)], None


def transposed(random, tests):
    document, condition, corner = [], _condition(random), random.choice(["Hours", "Time (h)", "Test time [hrs]"])
    for n, t in enumerate(tests, 1):
        for title, values, decimals in (
            ("Lumen maintenance (%)", 100 * t.flux, 1),
            ("Forward voltage (V)", t.volts, 2),
        ):
            columns = np.vstack([values, np.nanmean(values, axis=0)]).T
            body = [[Number(hours), *_numbers(row, decimals)] for hours, row in zip(t.hours, columns, strict=True)]
            document += [condition(n, t), title, Grid([[corner, *t.ids, "Average"]], body)]
    return document, None


def long(random, tests):
    amperes, first = random.random() < 0.3, random.choice([0, 0, 1])
    flux = random.choice(["flux", "percent"] if first else ["flux", "percent", "lumens"])
    color = random.choice([None, "duv"] if first else [None, "duv", "uv", "xy", "shift"])
    columns = {
        random.choice(["case_c", "Case Temperature (°C)", "Ts", "temp", "celsius"]): lambda t, i, j: t.case_c,
        random.choice(["If (A)", "current_a"] if amperes else ["current_ma", "Drive current [mA]", "If"]): (
            lambda t, i, j: Number(t.current_ma / 1000, 3) if amperes else Number(t.current_ma)
        ),
        random.choice(["unit", "Sample ID", "LED #", "DUT", "Serial No."]): lambda t, i, j: t.ids[i],
        random.choice(["hours", "Time (h)", "Elapsed hours", "t_h"]): lambda t, i, j: Number(t.hours[j]),
        "Vf (V)": lambda t, i, j: Number(t.volts[i, j], 2),
        "CCT": lambda t, i, j: Number(t.u[i, j] * 12000),
    }
    if flux == "lumens":
        columns[random.choice(["Flux (lm)", "lumens"])] = lambda t, i, j: Number(t.lumens[i, j], 4)
    elif flux == "percent":
        columns[random.choice(["Lumen Maintenance (%)", "flux_pct"])] = lambda t, i, j: Number(100 * t.flux[i, j], 1)
    else:
        columns[random.choice(["flux", "Relative light output"])] = lambda t, i, j: Number(t.flux[i, j], 3)
    if color == "duv":
        columns[random.choice(["delta_uv", "Δu′v′", "du'v'", "Color shift"])] = lambda t, i, j: Number(t.duv[i, j], 4)
    elif color:
        names, pair = {
            "uv": (random.choice([("u_prime", "v_prime"), ("u'", "v'"), ("u′", "v′")]), lambda t: (t.u, t.v)),
            "shift": (random.choice([("du", "dv"), ("Δu′", "Δv′")]), lambda t: (t.u - t.u[:, :1], t.v - t.v[:, :1])),
            "xy": (
                random.choice([("x", "y"), ("CIE x", "CIE y")]),
                lambda t: np.array([9 * t.u, 4 * t.v]) / (6 * t.u - 16 * t.v + 12),
            ),
        }[color]
        for axis, name in enumerate(names):
            columns[name] = lambda t, i, j, axis=axis: Number(pair(t)[axis][i, j], 6)
    order = random.sample(list(columns), len(columns)) if random.random() < 0.5 else list(columns)
    cells = [(t, i, j) for t in tests for i in range(len(t.ids)) for j in range(first, len(t.hours))]
    body = [[columns[name](*cell) for name in order] for cell in cells if np.isfinite(cell[0].flux[cell[1:]])]
    return [*random.choice([[], ["Maintenance test, exported 2024-03-05"]]), Grid([order], body)], color and (
        "duv" if color == "duv" else "uv"
    )


def side_by_side(random, tests):
    """Means, two columns a condition, under rows that have no labels."""
    settings = [(f"Condition {n}", t.case_c, Number(t.current_ma), len(t.ids), 0) for n, t in enumerate(tests, 1)]
    header = [[cell for own in row for cell in (own, "")] for row in zip(*settings, strict=True)]
    means = [np.nanmean(t.flux, axis=0) for t in tests]
    body = [
        [cell for mean in means for cell in (Number(hours), Number(mean[at], 5))]
        for at, hours in enumerate(tests[0].hours)
    ]
    return [Grid([*header, ["Hours", "Flux"] * len(tests)], body)], "means"


REPORTS = (
    headed_report,
    key_value_report,
    boards_report,
    repeated_report,
    flux_beside_color,
    split_by_hours,
    transposed,
)
LAYOUTS = (*REPORTS, plain_wide, long, side_by_side)


def assert_read_back(data, tests, color):
    assert [(c.case_c, c.current_ma) for c in data.conditions] == [(t.case_c, t.current_ma) for t in tests]
    for condition, test in zip(data.conditions, tests, strict=True):
        assert list(condition.hours) == test.hours
        assert condition.units == len(test.ids)
        if color == "means":
            np.testing.assert_allclose(condition.flux[0], np.nanmean(test.flux, axis=0), atol=1e-5)
            continue
        np.testing.assert_allclose(condition.flux, test.flux, atol=1e-4)
        assert condition.failures == np.isnan(test.flux[:, -1]).sum()
        assert (condition.duv is not None, condition.du is not None) == (color is not None, color == "uv")
        if color:
            np.testing.assert_allclose(condition.duv, test.duv, atol=6e-5)
        if color == "uv":
            np.testing.assert_allclose(condition.du, test.u - test.u[:, :1], atol=1e-5)
