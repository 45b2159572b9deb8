"""How hot a luminaire gets, and how it is run."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from dst.design.base import Celsius, Humidity, Milliamps, Number, Part

MAX_STEPS = 96
_ROUNDING_PCT = 0.5  # so that rounded shares add up


class InSituTest(Part):
    """One temperature test of this luminaire. From it, current and ambient move the temperature of every part."""

    ambient_c: Celsius = 25.0
    current_ma: Milliamps  #: as `led.current_ma` is given
    led_case_c: Celsius
    driver_case_c: Celsius | None = None
    optics_c: Celsius | None = None
    #: The heat and power of all the LEDs in the test. Without them, the test was of the design's own LEDs.
    led_heat_w: Annotated[Number, Field(gt=0, le=1e9)] | None = None
    led_power_w: Annotated[Number, Field(gt=0, le=1e9)] | None = None


class Thermal(Part):
    """The air at the site, and what lies between it and the parts: a heat sink, or an in-situ test."""

    ambient_c: Celsius = 25.0
    sink_k_per_w: Annotated[Number, Field(ge=0, le=1000)] | None = None
    in_situ: InSituTest | None = None

    @property
    def sets_temperatures(self) -> bool:
        """Whether the LED's temperature follows from the air's."""
        return self.sink_k_per_w is not None or self.in_situ is not None


class Step(Part):
    """A share of the operating hours at one dimming level. Without its own air, it has the design's."""

    share_pct: Annotated[Number, Field(gt=0, le=100)]
    level_pct: Annotated[Number, Field(ge=0, le=100)] = 100.0  #: of `led.current_ma`
    ambient_c: Celsius | None = None
    humidity_pct: Humidity | None = None

    @model_validator(mode="after")
    def _is_lit(self) -> Self:
        if self.level_pct < 0.1:
            raise ValueError("has a level of 0 %. Hours switched off are no step: leave them out of the hours a year")
        return self


def _adds_up(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    total_pct = sum(step.share_pct for step in steps)
    if steps and abs(total_pct - 100) > _ROUNDING_PCT:
        raise ValueError(f"has shares that add up to {total_pct:.4g} %. Make each step's share_pct add up to 100")
    return steps


Profile = Annotated[tuple[Step, ...], Field(max_length=MAX_STEPS), AfterValidator(_adds_up)]


class Control(Part):
    """Constant light output: the driver holds the initial lumens by raising the current, up to a limit."""

    constant_light_max_ma: Milliamps | None = None  #: as `led.current_ma` is given
