"""The parts of a projection: a life with its range, curves over time, and the measurement to make next."""

from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from dst import catalog, wording
from dst.arrays import Array
from dst.design import Design
from dst.engine.luminaire import Luminaire
from dst.models.timeline import HORIZON_H, is_beyond

if TYPE_CHECKING:
    import pandas as pd

COVERAGE = 0.9
_ENDS = [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2]


@dataclass(frozen=True)
class Estimate:
    """One life in hours, with its 90 % range. None stands for not reached within a million hours.

    >>> import dst
    >>> life = dst.project(dst.example_designs()["street-light"]).estimate("L90B50")
    >>> life.low_h < life.hours < life.high_h, life.basis, life.evidence_h
    (True, 'quoted', 102000.0)
    """

    hours: float | None
    low_h: float | None
    high_h: float | None
    basis: str  #: measured, quoted, generic or assumed
    evidence_h: float  #: where the evidence for this life ends
    at_least: bool = False  #: it rests on a figure that is only a lower bound

    @property
    def beyond_evidence(self) -> bool:
        """Whether the life comes after its evidence has ended."""
        return self.hours is None or is_beyond(self.hours, self.evidence_h)

    def to_dict(self) -> dict[str, Any]:
        """All the fields."""
        return asdict(self)


@dataclass(frozen=True, eq=False, repr=False)
class Curves:
    """The luminaire at some hours. Flux and shares are fractions; flux and color are the median luminaire's.

    >>> import dst
    >>> dst.project(dst.example_designs()["troffer"]).at([0, 25_000, 50_000]).lumen_maintenance.round(2).tolist()
    [1.0, 0.93, 0.87]
    """

    hours: Array
    lumen_maintenance: Array  #: led × lens × reflector, and what constant light output makes up
    led: Array
    lens: Array
    reflector: Array
    color_shift: Array
    du: Array
    dv: Array
    survival: Array  #: lumen_survival × color_survival × driver_survival
    lumen_survival: Array
    color_survival: Array  #: 1 where the design does not count color
    driver_survival: Array
    abrupt_failures: Array  #: the share gone dark, Cy
    input_power: Array  #: relative to new
    #: Undimmed, as `led.current_ma` is given. It rises under constant light output.
    current_ma: Array = field(default_factory=lambda: np.zeros(()))
    #: The largest of the LED's shift, the optics' and their sum's, which the color lives go by.
    counted_shift: Array = field(default_factory=lambda: np.zeros(()))

    def __repr__(self) -> str:
        if self.hours.size != 1:
            return f"<Curves at {self.hours.size:,} ages; see .to_frame()>"
        kept, dark = (wording.percent(share.item(), 1) for share in (self.lumen_maintenance, self.abrupt_failures))
        return f"<Curves at {self.hours.item():,.0f} h: lumen maintenance {kept}, {dark} dark, Δu′v′ {self.color_shift.item():.4f}>"

    def to_frame(self) -> "pd.DataFrame":
        """A row for each age, and a column for each field."""
        import pandas as pd

        columns = {f.name: np.broadcast_to(getattr(self, f.name), self.hours.shape).ravel() for f in fields(self)}
        return pd.DataFrame(columns)


@dataclass(frozen=True, eq=False)
class Band:
    """The lower and the upper end of each curve's 90 % range."""

    low: Curves
    high: Curves


@dataclass(frozen=True)
class Output:
    """Light and power of the whole luminaire."""

    flux_lm: float
    power_w: float

    @property
    def efficacy_lm_per_w(self) -> float:
        """Lumens per watt."""
        return self.flux_lm / self.power_w

    def to_dict(self) -> dict[str, float]:
        """All three figures."""
        return {"flux_lm": self.flux_lm, "power_w": self.power_w, "efficacy_lm_per_w": self.efficacy_lm_per_w}


@dataclass(frozen=True)
class Measurement:
    """The one measurement that would narrow a projection most."""

    subject: str  #: led_flux, led_color, optics, driver or in_situ
    label: str  #: such as "the LED's LM-80 report"
    page: str  #: the address of the view where it is entered
    share: float  #: of the variance of the main lives

    @classmethod
    def of(cls, design: Design, subject: str, share: float) -> "Measurement":
        """The next step for that subject, given what the design already has."""
        has_tested_driver = design.get("driver.measured") is not None
        has_in_situ = design.get("thermal.in_situ") is not None
        options = {
            "led_flux": ("a longer LM-80 test of the LED" if design.led.measured else "the LED's LM-80 report", "lm80"),
            "led_color": (
                "a longer color test of the LED" if design.led.measured_color else "the LED's LM-80 color readings",
                "color",
            ),
            "optics": ("an aging test of the lens or reflector at two temperatures", "materials"),
            "driver": (
                "more hours or more failures in the driver's data"
                if has_tested_driver
                else "the driver's life test or field returns",
                "life",
            ),
            "in_situ": (
                "the LED's data-sheet figures and every part's in-situ temperature"
                if has_in_situ
                else "an in-situ temperature test",
                "design",
            ),
        }
        if subject == "driver" and design.get("driver.model") in catalog.builtin().families["driver_class"]:
            return cls(subject, "the driver's data sheet", "design", share)
        return cls(subject, *options[subject], share)


def life_or_none(life_h: float) -> float | None:
    """The engine's horizon, which stands for never, as None."""
    return None if life_h >= HORIZON_H else float(life_h)


def middle_range(draws: Array, nominal: Array | float) -> tuple[Array, Array]:
    """The middle 90 % of the draws (first axis), stretched where needed to hold the figure as assumed."""
    ordered = np.sort(draws, axis=0)
    low, high = (ordered[round(end * (len(ordered) - 1))] for end in _ENDS)
    return np.minimum(low, nominal), np.maximum(high, nominal)


def curve_rows(model: Luminaire, hours: Array) -> dict[str, Array]:
    """Each field of `Curves` at `hours`, shaped (1, times), with a row for each of the model's points."""
    led, lens, reflector = model.flux_factors(hours)
    du, dv = model.color_vector(hours)
    by_lumen, by_color, by_driver = model.survivals(hours)
    current_ma, power_w = model.drive(hours)
    return {
        "hours": hours,
        "lumen_maintenance": model.lumen_maintenance(hours),
        "led": led,
        "lens": lens,
        "reflector": reflector,
        "color_shift": np.hypot(du, dv),
        "du": du,
        "dv": dv,
        "survival": by_lumen * by_color * by_driver,
        "lumen_survival": by_lumen,
        "color_survival": by_color,
        "driver_survival": by_driver,
        "abrupt_failures": 1 - by_driver,
        "input_power": model.driver.power_factor(hours) * power_w / model.duty.mean(model.running.power_w)[:, :1],
        "current_ma": current_ma,
        "counted_shift": model.counted_shift(hours),
    }
