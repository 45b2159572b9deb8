"""The design: a frozen, validated description of one luminaire."""

from collections.abc import Mapping
from itertools import permutations
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, field_serializer, field_validator, model_validator

from dst import catalog
from dst.arguments import checked
from dst.design.base import (
    UNLESS_EMPTY,
    Celsius,
    Count,
    Exponent,
    Flag,
    Hours,
    Humidity,
    Milliamps,
    Name,
    Number,
    Part,
    Shape,
    Whole,
)
from dst.design.datasheets import Datasheet, LifeCurve, Quoted
from dst.design.measured import (
    ColorMode,
    DriverTest,
    MeasuredColor,
    MeasuredLed,
    MeasuredMaterial,
    PowerDrift,
    Spectrum,
)
from dst.design.operation import Control, Profile, Thermal
from dst.design.validation import validate
from dst.errors import InputError, suggest

FORMAT = 1
NONE = "none"
#: The ways to give a driver's wear-out, and its rate of random failures. A driver takes at most one of each.
WEAR_OUT_KEYS = ("model", "rated_life_h", "life_curve", "scale_h")
FAILURE_RATE_KEYS = ("mtbf_h", "failure_pct_per_kh", "failure_fit")
DERATING_Z = {"mean": 0.0, "1sigma": 1.0, "2sigma": 2.0}
_OTHER_SPELLINGS = {"aluminium": "aluminum", "acrylic": "pmma"}


def _entry_of(family: str, *extra: str) -> AfterValidator:
    def check(entry: str) -> str:
        choices = [*catalog.builtin().families[family], *extra]
        entry = _OTHER_SPELLINGS.get(entry.lower(), entry.lower())
        if entry not in choices:
            cure = f"{suggest(entry, choices)} For a part of your own, load the company catalog that holds it."
            raise ValueError(f'is "{entry[:60]}", which is not in the catalog. {cure}')
        return entry

    return AfterValidator(check)


Package = Annotated[str, _entry_of("package")]


class Led(Part):
    """The LEDs and how they are driven. `package` gives whatever the data sheet and the measurements do not."""

    package: Package
    current_ma: Milliamps
    junction_c: Celsius | None = None
    case_c: Celsius | None = None
    count: Count = 1
    cct_k: Annotated[Number, Field(ge=1500, le=10_000)] = 3000.0
    derating: Literal["mean", "1sigma", "2sigma"] = "mean"
    color_mode: ColorMode | None = None
    datasheet: Datasheet | None = None
    quoted: Annotated[tuple[Quoted, ...], Field(max_length=60), UNLESS_EMPTY] = ()
    measured: MeasuredLed | None = None
    measured_color: MeasuredColor | None = None
    spectrum: Spectrum | None = None

    @model_validator(mode="after")
    def _one_temperature(self) -> Self:
        if self.junction_c is not None and self.case_c is not None:
            raise ValueError("gives both junction_c and case_c. Keep one; the other follows from it")
        return self

    @model_validator(mode="after")
    def _one_decay(self) -> Self:
        if self.quoted and self.measured:
            raise ValueError("gives both quoted and measured lumen maintenance. Keep one of them")
        if len({quote.current_ma is None for quote in self.quoted}) > 1:
            raise ValueError("needs current_ma in every quoted result or in none")
        for one, other in permutations(self.quoted, 2):
            same_test = (one.case_c, one.current_ma) == (other.case_c, other.current_ma)
            if same_test and not other.more_than and one.lumen_pct > other.lumen_pct and one.hours >= other.hours:
                raise ValueError(
                    f"quotes L{one.lumen_pct:g} no sooner than L{other.lumen_pct:g} at {one.case_c:g} °C. "
                    'Check both, and mark a figure that the sheet gives with ">" as more_than'
                )
        return self


class Optics(Part):
    """Lens, reflector and cavity. Exponents and measured materials take the place of the catalog's."""

    geometry: Annotated[str, _entry_of("geometry")] | None = None
    lens: Annotated[str, _entry_of("lens", NONE)] = NONE
    reflector: Annotated[str, _entry_of("reflector", NONE)] = NONE
    temperature_c: Celsius | None = None
    efficiency_pct: Annotated[Number, Field(ge=1, le=100)] | None = None
    lens_exponent: Exponent | None = None
    reflector_exponent: Exponent | None = None
    cavity_name: Name | None = None  #: where the two exponents came from
    measured_lens: MeasuredMaterial | None = None
    measured_reflector: MeasuredMaterial | None = None


class Capacitor(Part):
    """An electrolytic capacitor in the driver, from its endurance rating."""

    rated_life_h: Hours
    rated_c: Celsius
    temperature_c: Celsius  #: its own, ripple heating included


class Driver(Part):
    """The driver's wear-out, given in one of four ways, and what adds to it."""

    model: Annotated[str, _entry_of("driver_class")] | None = None
    rated_life_h: Hours | None = None
    rated_case_c: Celsius | None = None
    rated_failures_pct: Annotated[Number, Field(ge=0.001, le=99)] | None = None
    max_life_h: Hours | None = None
    life_curve: LifeCurve | None = None
    shape: Shape | None = None
    scale_h: Annotated[Number, Field(ge=1, le=1e30)] | None = None
    case_c: Celsius | None = None
    mtbf_h: Hours | None = None
    failure_pct_per_kh: Annotated[Number, Field(ge=1e-4, le=100)] | None = None  #: % per 1,000 h
    failure_fit: Annotated[Number, Field(ge=1, le=1e6)] | None = None  #: failures in 10⁹ h
    efficiency_pct: Annotated[Number, Field(ge=10, le=100)] | None = None
    measured: DriverTest | None = None
    capacitor: Capacitor | None = None
    power_drift: PowerDrift | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        ways, rates = ([k for k in keys if getattr(self, k) is not None] for keys in (WEAR_OUT_KEYS, FAILURE_RATE_KEYS))
        for given in (ways, rates):
            if len(given) > 1:
                raise ValueError(f"gives both {given[0]} and {given[1]}. Keep one of them")
        if not ways and not rates and self.capacitor is None:
            raise ValueError("needs rated_life_h, or a life_curve, or shape and scale_h, or a catalog model")
        if self.scale_h is not None and self.shape is None:
            raise ValueError("needs shape together with scale_h")
        if self.measured is not None and self.scale_h is None:
            raise ValueError("needs shape and scale_h together with [driver.measured]")
        if self.rated_life_h is None and self.rated_case_c is not None:
            raise ValueError("needs rated_life_h together with rated_case_c")
        return self


class Site(Part):
    """Where the luminaire works."""

    humidity_pct: Humidity = 50.0
    hours_per_year: Annotated[Number, Field(ge=1, le=8784)] = 4380.0


class Limits(Part):
    """When a luminaire counts as failed."""

    lumen_pct: Annotated[Number, Field(ge=1, le=99.9)] = 70.0
    color_shift: Annotated[Number, Field(ge=0.0005, le=0.1)] = 0.007
    count_color: Annotated[bool, Field(exclude_if=bool)] = True  #: when False, color is reported but ends no life


def _flat(table: Mapping[str, Any], prefix: str = "", depth: int = 0) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, item in table.items():
        nested = isinstance(item, Mapping) and depth < 4
        flat |= _flat(item, f"{prefix}{key}.", depth + 1) if nested else {f"{prefix}{key}": item}
    return flat


def _as_data(value: Any) -> Any:
    """A value for `Design.changed`, as a file would hold it. Tables are copied, since later changes may edit them."""
    if isinstance(value, Part):
        return value.model_dump(mode="json", exclude_none=True)
    if isinstance(value, Mapping):
        return {key: _as_data(item) for key, item in value.items()}
    return value


class Design(Part):
    """One luminaire. Build it with `load_design` or `Design.from_dict`, and vary it with `changed`.

    The arguments are the tables of the design file (docs/saving-and-hosting.md), in hours, °C and mA. Bad input raises
    `InputError`.

    >>> design = Design(led={"package": "high-power", "current_ma": 700, "case_c": 85}, name="Test board")
    >>> design.changed({"led.current_ma": 1000})
    <Design 'Test board': 1 × high-power at 1,000 mA; see .to_dict()>
    """

    format: Whole = FORMAT
    name: Name = "Untitled design"
    example: Flag = False  #: it began as one of our examples, and every result says so
    led: Led
    thermal: Thermal | None = None
    optics: Optics | None = None
    driver: Driver | None = None
    profile: Annotated[Profile, UNLESS_EMPTY] = ()
    control: Control | None = None
    site: Site = Field(default_factory=Site)
    limits: Limits = Field(default_factory=Limits)
    #: Pairs of catalog key and value; a table in the file.
    overrides: tuple[tuple[str, float], ...] = ()

    @field_validator("overrides", mode="before")
    @classmethod
    def _known_constants(cls, given: Any) -> tuple[tuple[str, float], ...]:
        if not isinstance(given, Mapping | tuple):
            raise ValueError('must be a table, with lines such as "optics.activation_ev" = 0.6')
        constants = {key: catalog.builtin().constants[key] for key in catalog.design_keys()} if given else {}
        overrides = _flat(dict(given))
        for key, number in overrides.items():
            if key not in constants:
                raise ValueError(f'has "{key[:80]}", which is not a constant of the model. {suggest(key, constants)}')
            constant = constants[key]
            if (
                type(number) is bool
                or not isinstance(number, int | float)
                or not constant.min <= number <= constant.max
            ):
                raise ValueError(f'needs "{key}" to be a number from {constant.min:g} to {constant.max:g}')
        return tuple(sorted(overrides.items()))

    @field_serializer("overrides")
    def _as_table(self, overrides: tuple[tuple[str, float], ...]) -> dict[str, float]:
        return dict(overrides)

    @model_validator(mode="after")
    def _has_temperature(self) -> Self:
        if self.led.junction_c is None and self.led.case_c is None and not self.get("thermal.sets_temperatures"):
            raise ValueError(
                "needs a temperature. Give led.junction_c or led.case_c, or a [thermal] section with sink_k_per_w "
                "or [thermal.in_situ]"
            )
        return self

    def __repr__(self) -> str:
        return f"<Design {self.name!r}: {self.led.count:,} × {self.led.package} at {self.package_ma:,.6g} mA; see .to_dict()>"

    __str__ = __repr__

    @property
    def strings(self) -> float:
        """A package's current over `led.current_ma`: 1, except for a COB with no data sheet, whose current is a die's."""
        if self.led.package != "cob" or self.led.datasheet:
            return 1.0
        dies = dict(self.overrides).get("package.cob.dies", catalog.value("package.cob.dies"))
        return max(dies / catalog.value("led.cob_dies_in_series"), 1.0)

    @property
    def package_ma(self) -> float:
        """The current through one LED package."""
        return self.led.current_ma * self.strings

    @classmethod
    def from_dict(cls, data: Any) -> "Design":
        """Check `data`, laid out like the design file. Raises `InputError`, which names the field."""
        return validate(cls, data, "design", FORMAT)

    def to_dict(self) -> dict[str, Any]:
        """The design laid out like its file, with every default written out."""
        data = self.model_dump(mode="json", exclude_none=True)
        if not self.overrides:
            del data["overrides"]
        return data

    @checked
    def changed(self, changes: Mapping[str, Any]) -> "Design":
        """A checked copy with new values by dotted path, such as {"led.current_ma": 90}. None removes a value."""
        data = self.to_dict()
        for path, new in changes.items():
            *sections, key = path.split(".", 1) if path.startswith("overrides.") else path.split(".")
            table = data
            for section in sections:
                table = table.get(section, {}) if new is None else table.setdefault(section, {})
                if not isinstance(table, dict):
                    raise InputError(f"{path} cannot be changed on its own. Give the whole of {section}.")
            if new is None:
                table.pop(key, None)
            else:
                table[key] = _as_data(new)
        return Design.from_dict(data)

    def get(self, path: str) -> Any:
        """The value at a dotted path, or None where it or its section is missing."""
        value: Any = self
        try:
            for key in path.split("."):
                value = None if value is None else getattr(value, key)
        except AttributeError:
            raise InputError(
                f"{path} is not a key of a design. Keys are dotted paths, such as led.current_ma."
            ) from None
        return value
