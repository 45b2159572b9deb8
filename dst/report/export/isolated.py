"""Renders a report in a process of its own. Short of memory, the chart and PDF libraries abort their process."""

import pickle
import subprocess
import sys
import threading
from dataclasses import replace

from dst.errors import InputError
from dst.report.blocks import Block, Figure
from dst.report.export import Report, render

MAX_SECONDS = 180
NO_CHARTS = "The charts are left out, because the server could not draw them. It may be short of memory; its log gives the cause."
_AT_ONCE = threading.Semaphore(2)
_CHILD = """
import pickle, sys
try:
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
except (ImportError, ValueError, OSError):
    pass
output, sys.stdout = sys.stdout.buffer, sys.stderr
sys.path[:] = pickle.load(sys.stdin.buffer)
from dst.report.export import render
output.write(render(*pickle.load(sys.stdin.buffer)))
"""


def render_apart(report: Report, ending: str) -> bytes:
    """Like `render`, but a crash costs only the charts, which the report then says, or at worst this one report."""
    if ending == "csv":
        return render(report, ending)
    without_charts: list[Block] = [NO_CHARTS, *(block for block in report.blocks if not isinstance(block, Figure))]
    has_charts = any(isinstance(block, Figure) for block in report.blocks)
    attempts = [report.blocks, without_charts] if has_charts else [report.blocks]
    for blocks in attempts:
        if contents := _attempt(replace(report, blocks=blocks), ending):
            return contents
    raise InputError(f"The {ending} report could not be made. The server may be short of memory; the CSV needs least.")


def _attempt(report: Report, ending: str) -> bytes | None:
    """The child's own errors go to the server's log."""
    request = pickle.dumps(sys.path) + pickle.dumps((report, ending))
    command = [sys.executable, "-P", "-c", _CHILD]
    try:
        with _AT_ONCE:
            child = subprocess.run(command, input=request, stdout=subprocess.PIPE, timeout=MAX_SECONDS, check=False)
    except (subprocess.TimeoutExpired, OSError):
        return None
    return None if child.returncode else child.stdout
