"""LED, optics and driver together: flux, color and survival over time.

Every method takes hours shaped (1 or points, times) and returns (points, times), or a column for a life.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dst.arrays import Array, Values
from dst.design.schema import DERATING_Z
from dst.engine.color import LedColor, led_color
from dst.engine.constant_light import ConstantLight, constant_light
from dst.engine.driver import DriverAging, driver_aging
from dst.engine.duty import Duty, duty_of, site_ambient_c
from dst.engine.inputs import Inputs
from dst.engine.led import LedAging, led_aging
from dst.engine.operating import OperatingPoint, operating_point, operating_point_at
from dst.engine.optics import OpticsAging, has_own_optics, optics_aging
from dst.engine.ratings import breaches
from dst.models import survival, timeline
from dst.models.color import ShiftPopulation
from dst.models.lumen import Decay

CAUSES = ("lumen", "color", "driver")
_MOST_LOSS = 230.0  # exp(-230) is about 1e-100, so that flux is never exactly 0
#: The steps over which failures are shared out, as fractions of the life. Most fall late, so steps shorten.
_SHARE_STEPS = np.sqrt(np.linspace(0.0, 1.0, 17)) * (1 - 5e-4)
_COLOR_KNOTS = timeline.knots(64)[None]


def _as_they_pass(hours: Array) -> Array:
    return hours


@dataclass(frozen=True, eq=False)
class Luminaire:
    """The model of one design, at one operating point or many."""

    inputs: Inputs
    duty: Duty
    point: OperatingPoint  #: undimmed and new, in the design's own air
    running: OperatingPoint  #: in each state of `duty`
    led: LedAging
    color: LedColor
    optics: OpticsAging
    driver: DriverAging
    derating_z: float
    lumen_limit: Values
    color_limit: Values
    color_spreads: tuple[Values, Values] | None  #: of speed and size; None when color ends no life
    control: ConstantLight | None = None
    led_clock: Callable[[Array], Array] = _as_they_pass
    color_clock: Callable[[Array], Array] = _as_they_pass
    solved_color_limit_h: Array | None = None  #: `color_limit_h`, where a caller already has it

    @classmethod
    def build(cls, inputs: Inputs) -> "Luminaire":
        """Assemble the design's parts."""
        design, duty, point = inputs.design, duty_of(inputs), operating_point(inputs)
        is_plain = duty.is_steady and not design.profile
        running = point if is_plain else operating_point_at(inputs, duty.current_ma, duty.ambient_c, duty)
        spreads = None
        if design.limits.count_color:
            spreads = inputs.constants["color.life_spread"], inputs.constants["color.size_spread"]
        led = led_aging(inputs, duty, running)
        model = cls(
            inputs=inputs,
            duty=duty,
            point=point,
            running=running,
            led=led,
            led_clock=led.readings_clock or _as_they_pass,
            color=led_color(inputs, duty, running),
            optics=optics_aging(inputs, duty, running),
            driver=driver_aging(inputs, duty, running),
            derating_z=DERATING_Z[design.led.derating],
            lumen_limit=inputs.get("limits.lumen_pct") / 100,
            color_limit=inputs.get("limits.color_shift"),
            color_spreads=spreads,
        )
        return model._at_constant_light() if duty.levels_ma.shape[1] > 1 and not has_own_optics(design) else model

    def _at_constant_light(self) -> "Luminaire":
        undimmed = replace(self.duty, shares=np.ones(1), current_ma=self.duty.levels_ma)
        flux_lm = operating_point_at(self.inputs, undimmed.current_ma, site_ambient_c(self.inputs), undimmed).flux_lm
        led_pace = self.led.pace(self.derating_z)
        control = constant_light(flux_lm, self.led_loss, led_pace, self.optics, self.inputs.is_drawn)
        by_drive = control.clock(led_pace)
        clocks = {cause: control.clock(pace) for cause, pace in self.driver.paces.items()}
        evidence_h = {cause: clocks[cause].when(hours) for cause, hours in self.driver.evidence_h.items()}
        return replace(
            self,
            control=control,
            led_clock=lambda hours: self.led_clock(by_drive(hours)),
            color_clock=control.clock(self.color.pace),
            optics=self.optics.on(control.clock(self.optics.pace)),
            driver=replace(self.driver, clocks=clocks, evidence_h=evidence_h),
        )

    def derated(self, z: float) -> "Luminaire":
        """The same luminaire with its LED `z` standard deviations worse than the mean."""
        return replace(self, derating_z=z)

    @cached_property
    def impossible(self) -> NDArray[np.bool_]:
        """A column: whether a part is cooler than the air or past its rating, in any state."""
        found = np.zeros((1, 1), dtype=bool)
        for breach in breaches(self.inputs, self.running):
            found = found | breach.where.any(axis=1, keepdims=True)
        return found

    def hottest(self, temperatures_c: Array) -> Array:
        """A column: the highest of a part's temperatures over the profile, when new."""
        return self.duty.when_new(temperatures_c).max(axis=1, keepdims=True)

    def first_crossing(self, excess: Callable[[Array], Array], scan: bool = False) -> Array:
        """When `excess` first reaches 0. Draws need less precision than a design does."""
        return timeline.first_crossing(excess, scan, rough=self.inputs.is_drawn)

    # Light

    @cached_property
    def decay(self) -> Decay:
        """The LEDs' decay across luminaires, after derating."""
        return self.led.population(self.derating_z)

    @property
    def alpha_per_h(self) -> Array:
        """The LED's decay rate after derating and the floor."""
        return self.led.rates_per_h(self.derating_z)[:, :1]

    def led_loss(self, hours: Array, z: Values = 0.0) -> Array:
        """-ln(flux kept) of the LED that is `z` standard deviations worse than the derated mean."""
        return self.decay.loss(self.led_clock(hours), z)

    def flux_factors(self, hours: Array) -> tuple[Array, Array, Array]:
        """The shares of flux that the LED, the lens and the reflector each keep, at an unchanged current."""
        lens = self.optics.lens_loss(hours)
        led = self.led_loss(hours)
        reflector = np.maximum(self.optics.loss(hours) - lens, 0.0)
        led_kept, lens_kept, reflector_kept = (np.exp(-np.minimum(loss, _MOST_LOSS)) for loss in (led, lens, reflector))
        return led_kept, lens_kept, reflector_kept

    def lumen_maintenance(self, hours: Array) -> Array:
        """The luminaire's light relative to new: the product of `flux_factors`, and what constant light output adds."""
        led, lens, reflector = self.flux_factors(hours)
        kept = led * lens * reflector
        return np.minimum(kept * self.control.most_gain, 1.0) if self.control else kept

    def _allowed_loss(self, level: Values) -> Values:
        return np.log(self.control.most_gain / level) if self.control else -np.log(level)

    def lumen_life_h(self, level: Values, z: Values = 0.0) -> Array:
        """When the luminaire whose LED is `z` standard deviations worse than the derated mean falls to `level`."""
        allowed = self._allowed_loss(level)
        return self.first_crossing(lambda t: self.led_loss(t, z) + self.optics.loss(t) - allowed)

    def lxby_h(self, level: Values, failed: Values) -> Array:
        """When the fraction `failed` of luminaires is below the fraction `level` of its flux."""
        return self.lumen_life_h(level, -survival.normal_quantile(failed))

    def drive(self, hours: Array) -> tuple[Array, Array]:
        """The undimmed current, and the input power averaged over the profile, without the driver's drift."""
        power_w = self.duty.mean(self.running.power_w)
        if self.control is None:
            return self.point.current_ma + np.zeros_like(hours), power_w[:, :1] + np.zeros_like(hours)
        gain = 1 / np.prod(np.broadcast_arrays(*self.flux_factors(hours)), axis=0)
        return self.control.at_gain(self.duty.levels_ma, gain), self.control.at_gain(power_w, gain)

    # Color

    @property
    def direction_known(self) -> bool:
        """Whether the LED's data says which way its color moves."""
        measured = self.inputs.design.led.measured_color
        return measured is None or measured.has_direction

    def led_color(self, hours: Array) -> tuple[Array, Array]:
        """Δu′ and Δv′ of the LED alone."""
        return self.color.path(self.color_clock(hours))

    def color_vector(self, hours: Array) -> tuple[Array, Array]:
        """Δu′ and Δv′ of LED and optics. An LED shift of unknown direction is laid along the optics', the worst case."""
        (du, dv), optics_du, optics_dv = self.led_color(hours), self.optics.du(hours), self.optics.dv(hours)
        if not self.direction_known:
            angle = np.arctan2(optics_dv, optics_du)
            du, dv = np.abs(du) * np.cos(angle), np.abs(du) * np.sin(angle)
        return du + optics_du, dv + optics_dv

    def color_shift(self, hours: Array) -> Array:
        """The length Δu′v′ of that vector."""
        return _length(*self.color_vector(hours))

    def counted_shift(self, hours: Array) -> Array:
        """The Δu′v′ that lives go by: the largest of the LED's, the optics' and their sum's, so that none cancels."""
        du, dv = self.led_color(hours)
        if not self.optics.acceleration:
            return _length(du, dv)
        optics_du, optics_dv = self.optics.du(hours), self.optics.dv(hours)
        by_led, by_optics = _length(du, dv), _length(optics_du, optics_dv)
        if not self.direction_known:
            return by_led + by_optics
        if self.color.turns_back:
            by_optics = by_optics + self._furthest_along_optics(hours)
        return np.maximum(np.maximum(by_led, by_optics), _length(du + optics_du, dv + optics_dv))

    @cached_property
    def _furthest_along_optics(self) -> timeline.Tabulated:
        """The furthest that the LED has yet moved the optics' way. Else a faster LED could slip by before they yellow."""
        du, dv = self.led_color(_COLOR_KNOTS)
        early_h = _COLOR_KNOTS[:, 1:2]
        angle = np.arctan2(self.optics.dv(early_h), self.optics.du(early_h))
        return timeline.Tabulated(np.maximum.accumulate(du * np.cos(angle) + dv * np.sin(angle), axis=1))

    def color_life_h(self, shift: Values) -> Array:
        """When the counted Δu′v′ first reaches `shift`."""
        return self.first_crossing(lambda t: self.counted_shift(t) - shift, scan=True)

    @cached_property
    def color_limit_h(self) -> Array:
        """When the median luminaire reaches the design's color limit."""
        return self.color_life_h(self.color_limit) if self.solved_color_limit_h is None else self.solved_color_limit_h

    @cached_property
    def _color_survival(self) -> Callable[[Array], Array]:
        if self.color_spreads is None:
            return np.ones_like
        knots_h = _COLOR_KNOTS[:, 1:]
        reached = self.counted_shift(knots_h) / self.color_limit
        return ShiftPopulation.of(knots_h, reached, self.color_limit_h, *self.color_spreads).survival

    # Survival

    def color_failure_h(self, failed: Values) -> Array:
        """When the fraction `failed` of luminaires has failed by color; never, where the design does not count it."""
        return self.first_crossing(lambda t: 1 - self._color_survival(t) - failed)

    def driver_life_h(self, failed: Values) -> Array:
        """When the fraction `failed` of drivers has failed."""
        return self.first_crossing(lambda t: 1 - self.driver.survival(t) - failed)

    def survivals(self, hours: Array) -> tuple[Array, Array, Array]:
        """The share of luminaires that each of `CAUSES` has spared."""
        z = self.decay.z_at_loss(self.led_clock(hours), self._allowed_loss(self.lumen_limit) - self.optics.loss(hours))
        return survival.normal_cdf(z), self._color_survival(hours), self.driver.survival(hours)

    def survival(self, hours: Array) -> Array:
        """The share of luminaires that all three causes have spared."""
        by_lumen, by_color, by_driver = self.survivals(hours)
        return by_lumen * by_color * by_driver

    def system_life_h(self, failed: Values) -> Array:
        """When the fraction `failed` of luminaires has failed, of any cause."""
        return self.first_crossing(lambda t: 1 - self.survival(t) - failed)

    def failure_shares(self, median_h: Array, failed: float = 0.5) -> Array:
        """Each cause's share of the failures up to the life at which `failed` have failed, shaped (causes, points)."""
        # Luminaires with no spread all fail at one moment, which can be that life. So the last step straddles it,
        # and counts only as far as it takes to reach that share.
        hours = np.concatenate([median_h * _SHARE_STEPS, median_h * (1 + 5e-4) + 1e-2], axis=1)
        lost = survival.failed_by_cause(np.stack(np.broadcast_arrays(*self.survivals(hours))))
        before, last = lost[..., -2], lost[..., -1] - lost[..., -2]
        shares = before + last * np.clip((failed - before.sum(axis=0)) / np.maximum(last.sum(axis=0), 1e-200), 0.0, 1.0)
        return shares / np.maximum(shares.sum(axis=0), 1e-200)


def _length(du: Array, dv: Array) -> Array:
    return np.sqrt(du * du + dv * dv)
