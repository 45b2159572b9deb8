"""Write examples/data/simulated_weather.epw: a made-up temperate year, with only the fields that a climate needs."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

HEADER = """LOCATION,Simulated temperate site,-,-,simulated,-,45,0,0,0
DESIGN CONDITIONS,0
TYPICAL/EXTREME PERIODS,0
GROUND TEMPERATURES,0
HOLIDAYS/DAYLIGHT SAVING,No,0,0,0
COMMENTS 1,Simulated by examples/simulate_weather.py. Not a measurement.
COMMENTS 2,Each line ends after the global horizontal radiation.
DATA PERIODS,1,1,Data,Monday,1/1,12/31
"""


def lines() -> list[str]:
    random, latitude, rows = np.random.default_rng(0), np.radians(45), []
    for number in range(365):
        day, spell_k = date(2001, 1, 1) + timedelta(number), random.normal(0, 3)
        declination = np.radians(-23.4) * np.cos(2 * np.pi * (number + 10) / 365)
        for hour in range(1, 25):
            swing = np.cos(2 * np.pi * (hour - 15) / 24)
            air_c = 13 - 10 * np.cos(2 * np.pi * (number - 20) / 365) + 5 * swing + spell_k
            humidity_pct = np.clip(72 - 16 * swing + random.normal(0, 8), 15, 100)
            angle = np.radians(15 * (hour - 12.5))
            sun = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(angle)
            rows.append(
                f"2001,{day.month},{day.day},{hour},0,,{air_c:.1f},,{humidity_pct:.0f},,,,,{max(0, 800 * sun):.0f}"
            )
    return rows


if __name__ == "__main__":
    target = Path(__file__).with_name("data") / "simulated_weather.epw"
    target.write_text(HEADER + "\n".join(lines()) + "\n", encoding="utf-8")
