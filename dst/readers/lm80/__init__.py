"""LM-80 and LM-84 reports, in whatever layout they come, to a checked `DataSet`.

`scan` walks a table and hands each block to `wide` or `tall`, which gather its numbers as `series`. `scales`
normalizes them and `assemble` joins them into conditions. `labels`, `mentions` and `facts` read the words
around the numbers.
`roles` keeps the account of each block's columns, and `rescue` reads a table as the user says. Only the names
below are public.
"""

from dst.readers.lm80.read import Corrections, Fix, interpret_lm80, load_lm80, read_lm80
from dst.readers.lm80.roles import ROLES
from dst.readers.lm80.scales import SCALES

__all__ = ["ROLES", "SCALES", "Corrections", "Fix", "interpret_lm80", "load_lm80", "read_lm80"]
