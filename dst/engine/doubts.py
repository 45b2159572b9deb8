"""The model over draws of all that is not known, and which measurement would narrow it most."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from dst.arrays import Array
from dst.catalog import Constant
from dst.design import Design
from dst.engine.inputs import OVERRIDE, Inputs, column
from dst.engine.luminaire import Luminaire
from dst.models.draws import Draws
from dst.models.survival import normal_quantile

DRAWS = Draws(200)
#: The measurement that would replace a constant, by the start of its key. The first match stands.
_SUBJECTS = {
    "in_situ": (
        *("optics.temperature_c", "optics.rise_share", "package."),
        *("led.radiant_lm_per_w", "led.max_radiant_share"),
    ),
    "led_flux": ("led.",),
    "led_color": ("color",),
    "optics": ("optics.", "lens.", "reflector."),
    "driver": ("driver", "capacitor."),
}


def varying(assumptions: Iterable[Constant]) -> list[Constant]:
    """Those of the constants that have a range to vary over."""
    return [constant for constant in assumptions if constant.low != constant.high]


def drawn_model(design: Design, assumptions: Iterable[Constant], draws: Draws = DRAWS) -> Luminaire:
    """The design with a point for each draw of its assumed constants, its fits and, for a generic LED, its product."""
    varied = {
        OVERRIDE + constant.key: column(
            draws.between(constant.key, constant.range[0], constant.value, constant.range[1])
        )
        for constant in varying(assumptions)
    }
    return Luminaire.build(Inputs(design, varied, draws))


def doubt_by_subject(model: Luminaire, lives_h: Sequence[Array]) -> dict[str, float]:
    """Each subject's share of the variance of ln(life) over the draws of `model`, by a linear regression."""
    draws = model.inputs.draws
    assert draws is not None
    unknowns = [(subject, shares.ravel()) for (subject, _), shares in model.inputs.doubts.items()]
    for path in model.inputs.varied:
        key = path.removeprefix(OVERRIDE)
        subject = next(name for name, starts in _SUBJECTS.items() if key.startswith(starts))
        unknowns.append((subject, draws.shares(key)))
    if not unknowns:
        return {}
    scores = normal_quantile(np.column_stack([shares for _, shares in unknowns]))
    logs = np.log(np.maximum(np.column_stack(lives_h), 1.0))
    slopes = np.linalg.lstsq(scores, logs - logs.mean(axis=0), rcond=None)[0]
    variances: dict[str, float] = defaultdict(float)
    for (subject, _), slope in zip(unknowns, slopes, strict=True):
        variances[subject] += float(slope @ slope)
    total = sum(variances.values())
    return {subject: variance / total for subject, variance in variances.items()} if total > 1e-6 else {}
