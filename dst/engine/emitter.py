"""The LED package's light, power and heat: from its data sheet, or from the typical figures of its kind."""

from dataclasses import fields

import numpy as np

from dst import catalog
from dst.arrays import Values
from dst.engine.inputs import Inputs
from dst.models.thermal import RATING_C, Emitter

_SHARED = ("radiant_lm_per_w", "max_radiant_share")
_SHEET_FIGURES = ("rated_ma", "flux_lm", "forward_v", "rated_c")


def emitter_of(inputs: Inputs) -> Emitter:
    """The package, for a current in the unit of `led.current_ma`."""
    led, constants = inputs.design.led, inputs.constants

    def typical(name: str) -> Values:
        return constants[f"led.{name}" if name in _SHARED else f"package.{led.package}.{name}"]

    if led.datasheet is None:
        return Emitter(**{field.name: typical(field.name) for field in fields(Emitter)})

    # A sheet gives one point. How voltage and flux move away from it is that of the package's kind.
    rated_ma, flux_lm, forward_v, rated_c = (inputs.get(f"led.datasheet.{name}") for name in _SHEET_FIGURES)
    dies_in_series = np.maximum(forward_v / catalog.value(f"package.{led.package}.rated_v"), 1.0)
    v_per_k, flux_loss_per_k = dies_in_series * typical("v_per_k"), typical("flux_loss_per_k")
    return Emitter(
        dies=1.0,
        rated_ma=rated_ma,
        rated_lm=flux_lm / np.maximum(1 - flux_loss_per_k * (rated_c - RATING_C), 0.05),
        rated_v=forward_v - v_per_k * (rated_c - RATING_C),
        rise_v=dies_in_series * typical("rise_v"),
        v_per_k=v_per_k,
        flux_loss_per_k=flux_loss_per_k,
        droop=typical("droop"),
        radiant_lm_per_w=typical("radiant_lm_per_w"),
        max_radiant_share=typical("max_radiant_share"),
    )


def junction_to_case_k_per_w(inputs: Inputs) -> Values:
    """The package's thermal resistance."""
    return inputs.get_or("led.datasheet.rth_k_per_w", f"package.{inputs.design.led.package}.rth_k_per_w")


def most_junction_c(inputs: Inputs) -> Values:
    """The hottest that the junction may run."""
    given = inputs.get("led.datasheet.max_junction_c")
    return inputs.bound(f"package.{inputs.design.led.package}.max_junction_c") if given is None else given
