"""Starting points for a design: common LED forms and operating profiles. All are assumed, and none is a maker's."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from dst import catalog
from dst.design.currents import scaled_currents
from dst.design.datasheets import Datasheet
from dst.design.operation import Step
from dst.design.schema import Design


@dataclass(frozen=True)
class LedForm:
    """A common kind of LED, with the generic `package` whose aging is nearest to its own."""

    label: str
    package: str
    datasheet: Datasheet

    def changes(self, design: Design) -> dict[str, Any]:
        """For `Design.changed`: this LED at its rated current. An in-situ test is taken to be of the new LED."""
        return scaled_currents(design, self.datasheet.rated_ma / design.led.current_ma) | {
            "led.package": self.package,
            "led.datasheet": self.datasheet,
        }


@dataclass(frozen=True)
class ProfilePreset:
    """A common way to run a luminaire."""

    label: str
    steps: tuple[Step, ...]
    hours_per_year: float

    def changes(self, design: Design) -> dict[str, Any]:
        """For `Design.changed`: these dimming levels and hours, at the design's own ambient."""
        steps = [step.model_dump(exclude_none=True) for step in self.steps]
        return {"profile": steps, "site.hours_per_year": self.hours_per_year}


@cache
def led_forms() -> dict[str, LedForm]:
    """The LED forms by id. Treat the result as read-only."""
    forms = {}
    for form, label in catalog.builtin().labels("led_form").items():
        texts = catalog.builtin().texts[f"led_form.{form}"]
        rating = {k: catalog.value(f"led_form.{form}.{k}") for k in ("rated_ma", "flux_lm", "forward_v", "rth_k_per_w")}
        sheet = Datasheet(name=label, rated_c=texts["rated_c"], parallel=texts["parallel"], assumed=True, **rating)
        forms[form] = LedForm(label, texts["package"], sheet)
    return forms


@cache
def profiles() -> dict[str, ProfilePreset]:
    """The operating profiles by id. Treat the result as read-only."""
    presets = {}
    for preset, label in catalog.builtin().labels("profile").items():
        pairs = catalog.builtin().texts[f"profile.{preset}"]["steps"]
        steps = tuple(Step(share_pct=share_pct, level_pct=level_pct) for share_pct, level_pct in pairs)
        presets[preset] = ProfilePreset(label, steps, catalog.value(f"profile.{preset}.hours_per_year"))
    return presets
