"""`dst validate`. It exits 1 when a published value is not reproduced."""

import argparse
from dataclasses import asdict

from dst.cli.common import Result
from dst.report.validation import summary
from dst.validation import MISPRINTS, field_results, published_cases


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none of its own."""


def run(args: argparse.Namespace) -> Result:
    cases, field = published_cases(), field_results()
    scored = [result for result in field if result.independent]
    misses = sum(result.outcome != "hit" for result in scored)
    data = {
        "cases": [asdict(case) | {"ok": case.ok} for case in cases],
        "field": [asdict(result) | {"outcome": result.outcome} for result in field],
        "range_coverage": 1 - misses / len(scored),
        "misprints": [misprint._asdict() for misprint in MISPRINTS],
        "warnings": [
            *(f"{case.name} ({case.source}) is not reproduced." for case in cases if not case.ok),
            f"The generic models miss {misses} of {len(scored)} real-world results.",
        ],
    }
    return Result(data, summary(cases, field), int(not all(case.ok for case in cases)))
