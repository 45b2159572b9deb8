"""The exponents l and r of flux = L^l·R^r, from our ray trace of a cavity or from a table of someone else's."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dst import catalog
from dst.arrays import Array
from dst.errors import InputError
from dst.fitting.caveats import as_name
from dst.measurements.life import as_numbers
from dst.models.cavity import Cavity, efficiency_ratio, trace

if TYPE_CHECKING:
    from dst.design import Design

DEFAULT_RAYS = 60_000
RAY_RANGE = (1000, 500_000)
SIZE_RANGE_IN = (0.001, 100_000.0)
LARGEST_EXPONENT = 20.0  #: that a design takes
_FEWEST_ESCAPED = 200
_BATCHES = 10
_FLOOR_SCALE_RANGE = (0.01, 10.0)
_POOR_FIT = 0.01  # the relative miss beyond which a power law does not describe a table
_DEEPEST_CHECKED = 0.5  # depth over width, of the deepest box in RTI's Table 4A-10


def _setting(name: str) -> Any:
    return field(default_factory=lambda: catalog.value(f"cavity.{name}"))


@dataclass(frozen=True)
class TraceSettings:
    """The surfaces and the sample. The defaults, in `catalog/cavity.toml`, match RTI's boxes."""

    reflectance: float = _setting("reflectance")
    lens_return: float = _setting("lens_return")
    emitter_span: float = _setting("emitter_span")
    lens_passes: float = _setting("lens_passes")
    deep_return: float = _setting("deep_return")
    rays: int = DEFAULT_RAYS
    seed: int = 0

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            constant = catalog.builtin().constants.get(f"cavity.{name}")
            if constant and not constant.min <= value <= constant.max:
                raise InputError(f"{constant.label} must be from {constant.min:g} to {constant.max:g}, not {value:g}.")
        if not RAY_RANGE[0] <= self.rays <= RAY_RANGE[1]:
            raise InputError(f"The number of rays must be from {RAY_RANGE[0]:,} to {RAY_RANGE[1]:,}.")
        if self.seed < 0:
            raise InputError("The seed must be 0 or more.")


@dataclass(frozen=True, eq=False, repr=False)
class Exponents:
    """l and r with their 90 % intervals. An exponent is None when a table does not vary that part."""

    name: str
    lens_exponent: float | None
    reflector_exponent: float | None
    lens_interval: tuple[float, float] | None
    reflector_interval: tuple[float, float] | None
    new_output: float  #: the efficiency when new, or a table's own unit
    worst_miss: float  #: the power law's largest relative miss
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        found = {"l": self.lens_exponent, "r": self.reflector_exponent}
        return f"<Exponents {self.name!r}: {', '.join(f'{key} {x:.2f}' for key, x in found.items() if x is not None)}>"

    def apply_to(self, design: "Design") -> "Design":
        """`design` with these exponents in place of its geometry's. Its materials and temperatures stay.

        >>> import dst
        >>> result = fit_exponents([1, 0.9, 1], [1, 1, 0.9], [100, 81, 90])
        >>> result.apply_to(dst.example_designs()["troffer"]).optics.lens_exponent
        2.0
        """
        return design.changed(self.design_changes())

    def design_changes(self) -> dict[str, Any]:
        """The changes that put these exponents into a design; see `Design.changed`."""
        found = {"optics.lens_exponent": self.lens_exponent, "optics.reflector_exponent": self.reflector_exponent}
        changes = {path: round(max(value, 0.0), 3) for path, value in found.items() if value is not None}
        return {**changes, "optics.cavity_name": as_name(self.name)}

    def output(self, lens: Array, reflector: Array) -> Array:
        """The power law's output for these shares of the new transmittance and reflectance."""
        return self.new_output * efficiency_ratio(
            lens, reflector, self.lens_exponent or 0, self.reflector_exponent or 0
        )

    def to_dict(self) -> dict[str, Any]:
        """The result as `dst cavity --json` prints it."""
        return {
            "name": self.name,
            "l": self.lens_exponent,
            "r": self.reflector_exponent,
            "l_interval": self.lens_interval,
            "r_interval": self.reflector_interval,
            "new_output": self.new_output,
            "worst_miss": self.worst_miss,
            "warnings": list(self.warnings),
        }


def box(width_in: float, length_in: float, depth_in: float, floor_width_in: float | None = None) -> Cavity:
    """A rectangular cavity. With `floor_width_in` it tapers, keeping its proportions."""
    floor_width_in = width_in if floor_width_in is None else floor_width_in
    sizes = {"width": width_in, "length": length_in, "depth": depth_in, "floor": floor_width_in}
    for name, size_in in sizes.items():
        if not SIZE_RANGE_IN[0] <= size_in <= SIZE_RANGE_IN[1]:
            low, high = SIZE_RANGE_IN
            raise InputError(f"The cavity's {name} is {size_in:g}. Give a size from {low:g} to {high:,.0f} inches.")
    if not _FLOOR_SCALE_RANGE[0] <= floor_width_in / width_in <= _FLOOR_SCALE_RANGE[1]:
        raise InputError("The cavity's floor must be from {:g} to {:g} times its opening.".format(*_FLOOR_SCALE_RANGE))
    return Cavity(width_in, length_in, depth_in, floor_width_in / width_in)


def cylinder(diameter_in: float, depth_in: float, floor_diameter_in: float | None = None) -> Cavity:
    """A round cavity. With `floor_diameter_in` it tapers."""
    return replace(box(diameter_in, diameter_in, depth_in, floor_diameter_in), is_round=True)


def describe(cavity: Cavity) -> str:
    """Such as '24 × 48 in box, 3 in deep'."""
    opening = f"{cavity.width:g} in round cavity" if cavity.is_round else f"{cavity.width:g} × {cavity.length:g} in box"
    taper = "" if cavity.floor_scale == 1 else f", tapered from a {cavity.width * cavity.floor_scale:g} in floor"
    return f"{opening}, {cavity.depth:g} in deep{taper}"


def trace_cavity(cavity: Cavity, settings: TraceSettings | None = None) -> Exponents:
    """Trace a cavity from `box` or `cylinder` once, age it as RTI's Table 4A-9 does, and fit l and r.

    The intervals are those of the random sample only. Sizes are in inches.

    >>> round(trace_cavity(box(24, 48, 3)).reflector_exponent, 1)
    0.5
    """
    s = settings or TraceSettings()
    rays = trace(cavity, s.reflectance, s.lens_return, s.emitter_span, s.rays, s.seed)
    if len(rays.hits) < _FEWEST_ESCAPED or rays.unfinished > 0.01 * len(rays.hits):
        raise InputError(
            f"A {describe(cavity)} traps its light: {len(rays.hits):,} of {s.rays:,} rays came out before the trace "
            "ended. Check the sizes, or make it shallower."
        )
    lens, reflector = np.transpose(list(product(1 - catalog.value("cavity.aging_step") * np.arange(3), repeat=2)))
    left = np.array([rays.weights(*aged, s.lens_passes, s.deep_return) for aged in zip(lens, reflector, strict=True)])
    whole = fit_exponents(lens, reflector, left.sum(axis=1) / s.rays, describe(cavity))
    shuffled = np.random.default_rng(s.seed).permutation(left, axis=1)  # the rays come in the order that they left
    batches = np.log([batch.sum(axis=1) for batch in np.array_split(shuffled, _BATCHES, axis=1)]).T
    slopes = np.linalg.lstsq(np.column_stack([np.ones(len(lens)), np.log(lens), np.log(reflector)]), batches)[0][1:]
    lens_error, reflector_error = slopes.std(axis=1, ddof=1) / np.sqrt(_BATCHES)
    efficiency = len(rays.hits) / s.rays
    return replace(
        whole,
        lens_interval=_interval(whole.lens_exponent, lens_error, _BATCHES - 1),
        reflector_interval=_interval(whole.reflector_exponent, reflector_error, _BATCHES - 1),
        new_output=efficiency,
        warnings=(*_trace_warnings(cavity, efficiency), *whole.warnings),
    )


def _trace_warnings(cavity: Cavity, efficiency: float) -> Iterator[str]:
    if cavity.is_round or cavity.floor_scale != 1:
        yield (
            "The trace matches RTI's boxes but not its round and tapered downlights, whose inner sizes and LEDs are "
            "not published. For those, it gives a larger r, or a larger l, than RTI does."
        )
    if cavity.depth > _DEEPEST_CHECKED * min(cavity.width, cavity.length):
        yield "This cavity is deeper for its width than any that the trace was checked against."
    if efficiency < 0.5:
        yield f"Only {100 * efficiency:.2g} % of the light leaves this cavity when it is new. Check the sizes."


def r_by_depth(cavity: Cavity, settings: TraceSettings | None = None) -> tuple[Array, Array]:
    """Depths up to twice the cavity's, and r at each, from smaller traces. It stops where the light is trapped."""
    settings = settings or TraceSettings()
    quick, points = replace(settings, rays=min(settings.rays, DEFAULT_RAYS // 5)), []
    for depth in cavity.depth * np.array([0.1, 0.3, 0.6, 1.0, 1.5, 2.0]):
        try:
            points.append((depth, trace_cavity(replace(cavity, depth=depth), quick).reflector_exponent))
        except InputError:
            break
    depths, exponents = np.array(points, dtype=float).reshape(-1, 2).T
    return depths, exponents


def _interval(value: float | None, error: float, freedom: int) -> tuple[float, float] | None:
    from scipy.special import stdtrit

    if value is None or freedom < 1:
        return None
    half = float(stdtrit(freedom, 0.95) * error)
    return value - half, value + half


def fit_exponents(
    lens: ArrayLike, reflector: ArrayLike, output: ArrayLike, name: str = "Ray-tracing table"
) -> Exponents:
    """Fit ln(output) = ln(new) + l·ln L + r·ln R (RTI 2017, eq. 4A.18).

    `lens` and `reflector` are shares of their new values, and `output` is an efficiency or a flux in any unit.
    """
    given = {"lens": lens, "reflector": reflector, "output": output}
    columns = [as_numbers(values, part, (1, 2)).ravel() for part, values in given.items()]
    if len({len(column) for column in columns}) > 1 or not all(np.all(np.isfinite(c) & (c > 0)) for c in columns):
        raise InputError(f"{name}: each run needs a lens value, a reflector value and an output, all above 0.")
    logs = dict(zip(("lens", "reflector"), np.log(columns[:2]), strict=True))
    varied = [part for part, values in logs.items() if len(set(values)) > 1]
    table, target = np.column_stack([np.ones(len(columns[2])), *(logs[part] for part in varied)]), np.log(columns[2])
    if not varied or np.linalg.matrix_rank(table, tol=1e-3) < table.shape[1]:
        raise InputError(f"{name} cannot tell lens from reflector. Add runs that age one of them and not the other.")
    inverse = _estimator(table)
    coefficients = inverse @ target
    misses, freedom = target - table @ coefficients, len(target) - table.shape[1]
    errors = np.sqrt(np.square(inverse).sum(axis=1) * (misses @ misses) / max(freedom, 1))
    found = dict(zip(varied, coefficients[1:].round(12).tolist(), strict=True))
    if max(map(abs, found.values())) > 5 * LARGEST_EXPONENT or np.abs(misses).max() > 1:
        raise InputError(f"{name}: the output does not follow the lens and reflector values. Check the columns.")
    intervals = {part: _interval(found[part], error, freedom) for part, error in zip(varied, errors[1:], strict=True)}
    worst_miss = float(np.abs(np.expm1(-misses)).max())
    return Exponents(
        name=name,
        lens_exponent=found.get("lens"),
        reflector_exponent=found.get("reflector"),
        lens_interval=intervals.get("lens"),
        reflector_interval=intervals.get("reflector"),
        new_output=float(np.exp(coefficients[0])),
        worst_miss=worst_miss,
        warnings=tuple(_table_warnings(list(logs), found, freedom, worst_miss)),
    )


def _estimator(table: Array) -> Array:
    """The matrix that turns ln(output) into ln(new) and the exponents, by least squares.

    Where some runs are of the new luminaire, eq. 4A.18 takes their mean as given and fits only the exponents.
    """
    is_new = ~table[:, 1:].any(axis=1)
    if not is_new.any():
        return np.linalg.pinv(table)
    of_new, of_exponents = is_new / is_new.sum(), np.linalg.pinv(table[:, 1:])
    return np.vstack([of_new, of_exponents - np.outer(of_exponents.sum(axis=1), of_new)])


def _table_warnings(parts: Sequence[str], found: dict[str, float], freedom: int, worst_miss: float) -> Iterator[str]:
    for part in parts:
        if part not in found:
            yield f"The {part} is the same in every run, so its exponent is unknown."
        elif found[part] < -0.005:
            yield f"The output rises as the {part} ages. Check that column; a design would take 0 for its exponent."
        elif found[part] > LARGEST_EXPONENT:
            yield f"The {part}'s exponent is above {LARGEST_EXPONENT:g}, the largest that a design takes."
    if not freedom:
        yield "There are only as many runs as unknowns, so the fit cannot be checked. Add runs."
    if worst_miss > _POOR_FIT:
        yield f"L^l × R^r misses a run by {100 * worst_miss:.1f} %, so it describes this cavity only roughly."
