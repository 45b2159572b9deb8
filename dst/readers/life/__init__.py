"""Life tests and field returns, to checked `LifeData`.

`roles` says what each column is. `layouts` turns rows into groups of units, with `service` for the time that they
ran, `status` for what became of them and `counts` for how many they are. `nevada` reads a chart of returns by month.
"""

from dst.readers.life.reader import ALL_ROLES, life_in, load_life, read_life
from dst.readers.life.roles import ROLES

__all__ = ["ALL_ROLES", "ROLES", "life_in", "load_life", "read_life"]
