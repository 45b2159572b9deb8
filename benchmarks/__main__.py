"""Run the benchmarks, or those named, and print each figure beside its target."""

import argparse
import os
import platform
from importlib import import_module

GROUPS = ("engine", "fits", "decisions", "command", "life", "pdf", "tender", "scaling", "limits", "browser", "team")

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of: {', '.join(GROUPS)}")
groups = parser.parse_args().groups or GROUPS
if unknown := set(groups) - set(GROUPS):
    parser.error(f"no such group: {', '.join(sorted(unknown))}")

print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
for group in groups:
    for row in import_module(f"benchmarks.{group}").run():
        print(row, flush=True)
