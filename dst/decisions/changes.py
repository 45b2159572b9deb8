"""What to change: the single changes to a design, ranked by the life that they buy."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from dst import catalog, wording
from dst.decisions.life_map import follows_the_air
from dst.decisions.lives import life_key, share_ahead
from dst.design import Design
from dst.design.schema import NONE
from dst.engine.optics import PARTS, has_own_optics
from dst.errors import InputError
from dst.models.timeline import HORIZON_H
from dst.projection import Estimate, Projection, project

COOLER_K = 10
LESS_CURRENT = 0.8
#: Luminaires whose lumens lie within this factor do about the same job.
SAME_LIGHT = 1.4
_OWN_LED_DATA = ("measured", "measured_color", "spectrum", "datasheet", "quoted")
_HEADROOM = "control.constant_light_max_ma"

#: Each change's label, with what `Design.changed` takes.
Options: TypeAlias = Iterator[tuple[str, dict[str, Any]]]


@dataclass(frozen=True, eq=False)
class Change:
    """One change, and its effects as fractions of the present design's figures."""

    label: str
    projection: Projection = field(repr=False)
    life_h: float | None
    life_gain: float
    flux_change: float | None
    power_change: float | None
    by_offset: bool = field(default=False, repr=False)  #: always False, since no life gains by canceling colors
    life: str = "system_B50"
    before: Projection | None = field(default=None, repr=False)

    @property
    def estimate(self) -> Estimate:
        """The life after the change, with its range, basis and evidence limit."""
        return self.projection.estimate(self.life)

    def share_ahead_of(self, other: Projection) -> float:
        """The share of the paired draws in which the changed design lasts longer than `other`."""
        return share_ahead(self.projection.life_draws(self.life), other.life_draws(self.life), tie=0.001)

    @property
    def gain_share(self) -> float:
        """The share of the paired draws in which the change lengthens the life."""
        return self.share_ahead_of(self.before) if self.before else float(self.life_gain > 0)

    def to_dict(self) -> dict[str, Any]:
        """The change and its effects as plain values."""
        names = ("label", "life", "life_h", "life_gain", "gain_share", "flux_change", "power_change")
        return {name: getattr(self, name) for name in names} | {"estimate": self.estimate.to_dict()}


def has_own_led(design: Design) -> bool:
    """Whether the LED is a real part, with a data sheet or tests of its own."""
    return bool(design.led.measured or design.led.quoted or design.led.datasheet)


def current_changes(design: Design, current_ma: float) -> dict[str, Any]:
    """The changes for another drive current, with the same share of headroom for constant light output."""
    changes = {"led.current_ma": current_ma}
    if most_ma := design.get(_HEADROOM):
        changes[_HEADROOM] = min(round(most_ma * current_ma / design.led.current_ma, 4), 10_000)
    return changes


def package_changes(design: Design, package: str) -> dict[str, Any]:
    """The changes for a generic `package` in the same housing, with a current that suits it and about the same light."""
    low_ma, high_ma, rated_ma = (
        catalog.value(f"package.{package}.{name}") for name in ("range_low_ma", "range_high_ma", "rated_ma")
    )
    changes: dict[str, Any] = {"led.package": package, **{f"led.{name}": None for name in _OWN_LED_DATA}}
    if design.get("thermal.in_situ"):
        changes |= project(design).held_test()
    if not low_ma <= design.led.current_ma <= high_ma:
        changes |= current_changes(design, rated_ma)
    return changes | count_change(design, design.changed(changes))


def count_change(design: Design, changed: Design) -> dict[str, Any]:
    """The LED count with which `changed` gives about the light of `design`; no change where it already does."""
    now = project(design)
    # At today's temperature, since far too many LEDs would overheat the housing and hide how much light each gives.
    alike = changed.changed({"led.case_c": min(now.case_c, 200)}) if follows_the_air(changed) else changed
    before, after = now.new, project(alike).new
    if not (before and after) or 1 / SAME_LIGHT < before.flux_lm / after.flux_lm < SAME_LIGHT:
        return {}
    return {"led.count": min(max(1, round(changed.led.count * before.flux_lm / after.flux_lm)), 100_000)}


def rank_changes(design: Design, life: str = "system_B50") -> list[Change]:
    """Every single change that applies and leads to a possible design, the best first. `life` is any life.

    >>> from dst import Design
    >>> led = Design.from_dict({"led": {"package": "high-power", "current_ma": 1000, "junction_c": 100}})
    >>> cooler = next(change for change in rank_changes(led, "L70B50") if "cooler" in change.label)
    >>> round(cooler.life_gain, 2), cooler.estimate.basis
    (0.24, 'generic')
    """
    now, life = project(design), life_key(life)
    ranked = []
    for label, changes in _options(now):
        try:
            after = project(design.changed(changes))
        except InputError:  # such as 10 K below the coldest temperature allowed
            continue
        if not after.impossible:
            ranked.append(_change(label, now, after, life))
    return sorted(ranked, key=lambda change: -change.life_gain)


def _change(label: str, now: Projection, after: Projection, life: str) -> Change:
    now_h, after_h = (HORIZON_H if (life_h := p.life(life)) is None else life_h for p in (now, after))
    return Change(
        label=label,
        projection=after,
        life_h=after.life(life),
        life_gain=after_h / max(now_h, 1.0) - 1,
        flux_change=after.new.flux_lm / now.new.flux_lm - 1 if now.new and after.new else None,
        power_change=after.new.power_w / now.new.power_w - 1 if now.new and after.new else None,
        life=life,
        before=now,
    )


def _options(now: Projection) -> Options:
    if not has_own_optics(now.design):
        yield from _led_options(now)
        yield from _current_options(now)
        yield from _optics_options(now)
    yield from _driver_options(now)


def _pinned_path(design: Design) -> str | None:
    return next((path for path in ("led.junction_c", "led.case_c") if design.get(path) is not None), None)


def _cooler(design: Design, *paths: str) -> dict[str, Any]:
    """The first of `paths` that the design gives, lowered."""
    path = next((path for path in paths if design.get(path) is not None), None)
    return {path: design.get(path) - COOLER_K} if path else {}


def _led_options(now: Projection) -> Options:
    design, label = now.design, f"Run the LEDs {COOLER_K} K cooler"
    if path := _pinned_path(design):
        yield label, _cooler(design, path)
    elif (sink_k_per_w := design.get("thermal.sink_k_per_w")) is not None:
        better = sink_k_per_w - COOLER_K / now.model.point.heat_w.item()
        yield label, {"thermal.sink_k_per_w": wording.significant(better, 4)}
    else:
        yield label, _cooler_in_test(now, "led_case_c", now.model.point.case_c.item())
    if not has_own_led(design):
        for package, name in catalog.builtin().labels("package").items():
            if package != design.led.package:
                yield f"Change the LED to {name}", package_changes(design, package)


def _cooler_in_test(now: Projection, part: str, running_c: float) -> dict[str, Any]:
    """The in-situ reading that makes the part run cooler by `COOLER_K` at the design's own current."""
    design = now.design
    tested_c, air_c = design.get(f"thermal.in_situ.{part}"), design.get("thermal.in_situ.ambient_c")
    rise_k = max(running_c - design.get("thermal.ambient_c"), 1e-6)
    return {f"thermal.in_situ.{part}": round(tested_c - COOLER_K * (tested_c - air_c) / rise_k, 1)}


def _current_options(now: Projection) -> Options:
    design, path = now.design, _pinned_path(now.design)
    current_ma = wording.significant(design.led.current_ma * LESS_CURRENT, 3)
    label = f"Lower the current to {wording.amount(current_ma * design.strings, 'mA', 4)}"
    for count in dict.fromkeys((design.led.count, round(design.led.count / LESS_CURRENT))):
        changes = current_changes(design, current_ma) | {"led.count": count}
        if count != design.led.count:
            changes |= now.held_test()
        if path:  # on the same heat sink, less current also runs cooler
            try:
                on_sink = design.changed(changes | now.matching_sink() | {path: None})
            except InputError:
                continue
            changes[path] = round(getattr(project(on_sink), path.removeprefix("led.")), 1)
        yield label if count == design.led.count else f"{label}, with more LEDs", changes
    if most_ma := design.get(_HEADROOM):
        raised_ma = wording.significant(most_ma * 1.1, 3)
        limit = wording.amount(raised_ma * design.strings, "mA", 4)
        yield f"Let constant light raise the current to {limit}", {_HEADROOM: raised_ma}


def _optics_options(now: Projection) -> Options:
    design = now.design
    for part in PARTS:
        present, measured = design.get(f"optics.{part}") or NONE, design.get(f"optics.measured_{part}")
        for entry, label in catalog.builtin().labels(part).items():
            if measured or present not in (NONE, entry):
                changes = {f"optics.{part}": entry, f"optics.measured_{part}": None}
                yield f"Change the {part} to {label.removesuffix(f' {part}')}", changes
    running_c = now.model.point.optics_c
    if now.model.optics.acceleration and running_c is not None:
        label = f"Run the optics {COOLER_K} K cooler"
        if design.get("optics.temperature_c") is None and design.get("thermal.in_situ.optics_c") is not None:
            yield label, _cooler_in_test(now, "optics_c", running_c.item())
        else:
            yield label, {"optics.temperature_c": round(running_c.item() - COOLER_K, 1)}


def _driver_options(now: Projection) -> Options:
    design, driver, running_c = now.design, now.design.driver, now.model.point.driver_case_c
    if driver is None:
        return
    if running_c is not None:
        cooler = _cooler(design, "driver.case_c") or _cooler_in_test(now, "driver_case_c", running_c.item())
        if driver.case_c is None or design.get("thermal.in_situ.driver_case_c") is None:
            cooler |= _cooler(design, "driver.capacitor.temperature_c")  # otherwise it follows the case by itself
        yield f"Run the driver {COOLER_K} K cooler", cooler
    if longer := _twice_the_life(design):
        yield "Use a driver with twice the life", longer
    for key, factor in (("mtbf_h", 2), ("failure_pct_per_kh", 0.5), ("failure_fit", 0.5)):
        if rate := getattr(driver, key):
            yield "Use a driver with half the failure rate", {f"driver.{key}": factor * rate}
    for entry, label in catalog.builtin().labels("driver_class").items():
        if driver.model and driver.model != entry:
            yield f"Use the generic {label.lower()}", {"driver.model": entry}
    if driver.capacitor:
        longer_h = 2 * driver.capacitor.rated_life_h
        yield "Use a capacitor with twice the life", {"driver.capacitor.rated_life_h": longer_h}


def _twice_the_life(design: Design) -> dict[str, Any]:
    paths = ("driver.rated_life_h", "driver.max_life_h", "driver.scale_h")
    changes = {path: 2 * design.get(path) for path in paths if design.get(path)}
    if curve := design.get("driver.life_curve"):
        changes["driver.life_curve"] = [[case_c, 2 * life_h] for case_c, life_h in curve]
    return changes
