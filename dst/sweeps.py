"""Many variations of one design at once, through the same model as `project`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dst.arguments import checked
from dst.arrays import Array, numbers
from dst.design import Design
from dst.engine.inputs import OVERRIDE, WARMER, Inputs, column
from dst.engine.lives import life_kind
from dst.engine.luminaire import CAUSES, Luminaire
from dst.engine.optics import PARTS
from dst.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_Measure = Callable[[Luminaire], dict[Any, Any]]

MAX_POINTS = 5_000_000
_CHUNK = 1024  # small enough for the processor's cache
_SPECTRAL_CHUNK = 64  # when the optics vary, each point has its own table of time by wavelength
_SPECTRAL = (
    "optics.lens_exponent",
    "optics.reflector_exponent",
    *(f"{OVERRIDE}{group}." for group in ("optics", "lens", "reflector", "geometry")),
)
#: The engine takes these as one number, so each of their values gets a design of its own.
_ONE_AT_A_TIME = (
    *(
        "led.cct_k",
        "led.datasheet.parallel",
        "led.measured_color.",
        f"{OVERRIDE}spectrum.",
        f"{OVERRIDE}package.cob.dies",
    ),
    *("optics.measured_", "driver.measured.", "driver.power_drift."),
)
_MOST_DESIGNS = 2000
_PINS = {"led.junction_c": "led.case_c", "led.case_c": "led.junction_c"}


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """Arrays shaped like the swept inputs. A life of `dst.HORIZON_H` means that it is not reached.

    >>> import dst
    >>> dst.sweep(dst.example_designs()["troffer"], {"thermal.ambient_c": [25, 35]}).case_c.round().tolist()
    [62.0, 73.0]
    """

    junction_c: Array  #: with a profile, in its hottest step
    case_c: Array
    flux_lm: Array
    power_w: Array
    alpha_per_h: Array
    lumen_life_h: Array  #: LxBy, with x the design's lumen limit and y the sweep's `failed_pct`
    color_life_h: Array  #: when the median luminaire reaches the design's color limit
    driver_life_h: Array  #: when `failed_pct` % of drivers have failed
    system_life_h: Array  #: when `failed_pct` % of luminaires have failed, of any cause
    evidence_h: Array
    above_range: NDArray[np.bool_]  #: hotter or harder driven than the LED's model or tests cover
    limited_by: NDArray[np.str_]  #: by the median life, as in `project`
    #: A part is cooler than the air, or past its rating.
    impossible: NDArray[np.bool_] = field(default_factory=lambda: np.zeros((), dtype=bool))
    varied: Mapping[str, Array] = field(default_factory=dict)  #: the swept inputs, by key

    def __repr__(self) -> str:
        return f"<Sweep of {', '.join(self.varied) or 'nothing'} over {self.flux_lm.size:,} points; see .to_frame()>"

    def to_frame(self) -> "pd.DataFrame":
        """A row for each point: a column for each swept key, then one for each result."""
        import pandas as pd

        results = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "varied"}
        columns = {**self.varied, **results}
        return pd.DataFrame({name: np.broadcast_to(v, self.flux_lm.shape).ravel() for name, v in columns.items()})


@checked
def sweep(design: Design, varied: Mapping[str, ArrayLike], failed_pct: float = 50.0) -> Sweep:
    """Project `design` with some of its numbers replaced by arrays, through the same model as `project`.

    Args:
        design: the luminaire to vary.
        varied: arrays that broadcast together, or a DataFrame, in the units of their keys. A key is a dotted path such
            as `led.current_ma` or `thermal.ambient_c`, or `overrides.` and a catalog key, or `profile.warmer_k`, which
            adds kelvins to the air of the design and of every step of its profile.
        failed_pct: the y of the lives' By, in percent.

    >>> import dst
    >>> design = dst.Design(led={"package": "high-power", "current_ma": 1000, "junction_c": 100})
    >>> dst.sweep(design, {"led.junction_c": [100, 120]}).to_frame()["lumen_life_h"].round().tolist()
    [90069.0, 65158.0]
    """
    if not 0 < failed_pct < 100:
        raise InputError("failed_pct must be above 0 and below 100.")

    def measure(model: Luminaire) -> dict[str, Any]:
        failed, median_h = failed_pct / 100, model.system_life_h(0.5)
        return {
            "junction_c": model.hottest(model.running.junction_c),
            "case_c": model.hottest(model.running.case_c),
            "flux_lm": model.point.flux_lm,
            "power_w": model.point.power_w,
            "alpha_per_h": model.alpha_per_h,
            "lumen_life_h": model.lxby_h(model.lumen_limit, failed),
            "color_life_h": model.color_limit_h,
            "driver_life_h": model.driver_life_h(failed),
            "system_life_h": median_h if failed == 0.5 else model.system_life_h(failed),
            "evidence_h": model.led.evidence_h,
            "above_range": ~model.led.tested,
            "limited_by": np.array(CAUSES)[model.failure_shares(median_h).argmax(axis=0)][:, None],
            "impossible": model.impossible,
        }

    arrays = _arrays(varied)
    return Sweep(**_measured(design, arrays, measure), varied=arrays)


def sweep_life(design: Design, varied: Mapping[str, ArrayLike], key: str) -> Array:
    """Any one life, such as L85B20, in hours at every point of a sweep. `dst.HORIZON_H` stands for never."""
    kind = life_kind(key)
    return measure_each(design, varied, lambda model: (kind(model),))[0]


def measure_each(
    design: Design, varied: Mapping[str, ArrayLike], measure: Callable[[Luminaire], tuple[Array, ...]]
) -> list[Array]:
    """The columns that `measure` takes from the model at every point, each shaped like the swept inputs."""
    return list(_measured(design, _arrays(varied), lambda model: dict(enumerate(measure(model)))).values())


def _arrays(varied: Mapping[str, ArrayLike]) -> dict[str, Array]:
    if not hasattr(varied, "items"):
        raise InputError('A sweep takes arrays by key, such as {"led.current_ma": [50, 100]}.')
    return {str(path): numbers(values, str(path)) for path, values in varied.items()}


def _measured(design: Design, arrays: Mapping[str, Array], measure: _Measure) -> dict[Any, Any]:
    try:
        shape = np.broadcast_shapes(*(values.shape for values in arrays.values()))
    except ValueError:
        raise InputError("The swept arrays must have the same shape, or shapes that broadcast.") from None
    count = int(np.prod(shape))
    if not 0 < count <= MAX_POINTS:
        raise InputError(f"A sweep takes from 1 to {MAX_POINTS:,} points, not {count:,}.")
    at_ends = _checked(design, arrays)
    columns = {path: column(np.broadcast_to(values, shape)) for path, values in arrays.items()}
    singly = {path: columns.pop(path) for path in arrays if path.startswith(_ONE_AT_A_TIME)}
    found = _by_design(at_ends, singly, columns, measure) if singly else _in_chunks(at_ends, columns, count, measure)
    return {name: values.reshape(shape) for name, values in found.items()}


def _in_chunks(design: Design, columns: Mapping[str, Array], count: int, measure: _Measure) -> dict[Any, Any]:
    has_own_tables = any(path.startswith(_SPECTRAL) for path in columns) or _parts_age_apart(design)
    size = _SPECTRAL_CHUNK if has_own_tables else _CHUNK
    chunks = []
    for start in range(0, count, size):
        model = Luminaire.build(Inputs(design, {path: v[start : start + size] for path, v in columns.items()}))
        rows = min(size, count - start)
        chunks.append({name: np.broadcast_to(values, (rows, 1)) for name, values in measure(model).items()})
    return {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}


def _by_design(
    design: Design, singly: Mapping[str, Array], columns: Mapping[str, Array], measure: _Measure
) -> dict[Any, Any]:
    settings, setting_of_point = np.unique(np.hstack(list(singly.values())), axis=0, return_inverse=True)
    if len(settings) > _MOST_DESIGNS:
        raise InputError(f"A sweep takes at most {_MOST_DESIGNS:,} values of {', '.join(singly)}. Use a coarser step.")
    points = [np.flatnonzero(setting_of_point == number) for number in range(len(settings))]
    parts = []
    for setting, rows in zip(settings.tolist(), points, strict=True):
        one = design.changed(dict(zip(singly, setting, strict=True)))
        parts.append(_in_chunks(one, {path: values[rows] for path, values in columns.items()}, len(rows), measure))
    as_given = np.argsort(np.concatenate(points))
    return {name: np.concatenate([part[name] for part in parts])[as_given] for name in parts[0]}


def _checked(design: Design, arrays: Mapping[str, Array]) -> Design:
    """Both ends of each range pass through the design's own checks, which also pins a swept temperature."""
    unpinned = {other: None for path, other in _PINS.items() if path in arrays}
    for end in (np.min, np.max):
        ends = {path: end(values).item() for path, values in arrays.items()}
        warmer_k = ends.pop(WARMER, None)
        at_end = design.changed(unpinned | ends)
        if warmer_k is not None:
            airs_c = [at_end.get("thermal.ambient_c"), *(step.ambient_c for step in at_end.profile)]
            if not all(-60 <= air_c + warmer_k <= 200 for air_c in airs_c if air_c is not None):
                raise InputError(f"{WARMER} must leave the air between -60 and 200 °C.")
    return at_end


def _parts_age_apart(design: Design) -> bool:
    """Whether heat may speed the lens and the reflector unequally."""
    return any(design.get(f"optics.measured_{part}") for part in PARTS)
