"""Writes the simulated life tests and power readings in examples/data. No real product is behind them."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

DATA = Path(__file__).parent / "data"


def write(name: str, truth: str, header: str, rows: list[tuple]) -> None:
    lines = [f"# Simulated, not measured: {truth}", header, *(",".join(map(str, row)) for row in rows)]
    (DATA / f"simulated_{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


def accelerated(random: np.random.Generator) -> None:
    rows: list[tuple] = []
    for case_c, humidity_pct in ((85, 85), (105, 50), (105, 85)):
        log_factor = 8000 * (1 / (case_c + 273.15) - 1 / 378.15) + 0.9 * (100 / humidity_pct - 100 / 85)
        lives_h = 3000 * np.exp(log_factor) * random.weibull(2.2, 30)
        starts_h, counts = np.unique(250 * (lives_h[lives_h < 8000] // 250).astype(int), return_counts=True)
        rows += [(h, h + 250, n, case_c, humidity_pct) for h, n in zip(starts_h, counts, strict=True)]
        rows += [(8000, "", left, case_c, humidity_pct)] if (left := 30 - counts.sum()) else []
    truth = "shape 2.2; scale 3000 h at 105 C and 85 %RH; phi 8000 K; b 0.9; inspected every 250 h"
    write("driver_accelerated", truth, "start_h,end_h,count,case_c,humidity_pct", rows)


def field_returns(random: np.random.Generator) -> None:
    rows: list[tuple] = []
    for age_h in (9000, 18000, 27000):
        lives_h = np.sort(240_000 * random.weibull(1.6, 500))
        failed_h = lives_h[lives_h < age_h]
        rows += [*((round(h), 1, 1) for h in failed_h), (age_h, 0, 500 - len(failed_h))]
    write("driver_field_returns", "shape 1.6; scale 240000 h; three batches of 500", "hours,failed,count", rows)


def returns_by_date(random: np.random.Generator) -> None:
    as_of, rows = date(2025, 6, 30), []
    for serial in range(400):
        maker, scale_h = ("Maker A", 140_000) if serial % 2 else ("Maker B", 60_000)
        installed = as_of - timedelta(days=int(random.integers(400, 2200)))
        failed = installed + timedelta(days=int(scale_h * random.weibull(1.5) / 12))
        rows.append((f"SN{serial:04d}", maker, installed, failed if failed <= as_of else "", 12))
    truth = "shape 1.5; scale 140000 h for Maker A and 60000 h for Maker B; as of 2025-06-30"
    write("returns_by_date", truth, "Serial,Driver maker,Install date,Failure date,Hours per day", rows)


def nevada_chart(random: np.random.Generator) -> None:
    months, rows = [f"{2024 + month // 12}-{month % 12 + 1:02d}" for month in range(19)], []
    for shipped_at, month in enumerate(months[:-1]):
        shipped = int(random.integers(30, 60)) * 10
        back_at = shipped_at + np.maximum(np.round(150 * random.weibull(1.4, shipped)), 1)
        returns = [int(np.sum(back_at == at)) if at > shipped_at else "" for at in range(1, len(months))]
        rows.append((month, shipped, *returns))
    write("returns_nevada", "shape 1.4; scale 150 months", ",".join(["Month", "Shipped", *months[1:]]), rows)


def power(random: np.random.Generator) -> None:
    rows = [
        (f"D{unit}", hours, round(watts * (1 - 0.04 * np.expm1(-hours / 1200) + random.normal(0, 0.003)), 2))
        for unit, watts in enumerate(random.normal(30, 0.4, 4), 1)
        for hours in range(0, 4001, 250)
    ]
    write("driver_power", "a bounded rise of 4 % with k = 1/1200 per hour", "unit,hours,power_w", rows)


if __name__ == "__main__":
    for simulate in (accelerated, field_returns, returns_by_date, nevada_chart, power):
        simulate(np.random.default_rng(7))
    write("driver_no_failures", "25 drivers that all finished 10000 h", "hours,failed,count", [(10000, 0, 25)])
