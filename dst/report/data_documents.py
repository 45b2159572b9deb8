"""The report on a TM-21 run."""

from typing import Any

import numpy as np

from dst import moved
from dst.fitting.tm21 import InSitu, Tm21Run
from dst.measurements.lm80 import DataSet
from dst.report import tm21
from dst.report.blocks import Bullets
from dst.report.documents import sources
from dst.report.export import Report

_STANDARD_SOURCES = {"tm21-2021": "tm21-21", "tm21-2011": "tm21-11", "tm28": "tm28"}


def tm21_report(data: DataSet, run: Tm21Run, point: InSitu | None = None) -> Report:
    """A TM-21 run, with how its data was read."""
    blocks = [
        *tm21.report(run, point),
        *(
            Bullets("Check the data", data.warnings),
            Bullets("How the data was read", data.notes),
            Bullets("Left out", data.skipped),
        ),
        sources((), _STANDARD_SOURCES[run.method], "tuttle", "swenson", "van-driel"),
    ]
    series: dict[str, list[Any]] = {
        "condition": [result.label for result in run.conditions for _ in result.series.hours],
        "hours": np.concatenate([result.series.hours for result in run.conditions]).tolist(),
        "mean_flux": np.concatenate([result.series.mean for result in run.conditions]).tolist(),
        "fitted_flux": np.concatenate([result.flux(result.series.hours) for result in run.conditions]).tolist(),
    }
    return Report(f"{run.standard} projection", run.name, blocks, tm21.to_dict(run, point), series)


__getattr__ = moved.names_of(__name__)
