"""Unpacks a workbook or a PDF in a process of its own, with bounds on memory and time.

A few kilobytes of either can ask for gigabytes, and a damaged workbook can abort the library that reads it. Neither
may take the app, and other users' sessions, with it.
"""

import marshal
import subprocess
import sys
from pathlib import Path
from typing import Any

from dst.errors import InputError
from dst.readers.limits import MAX_UNPACK_MEMORY_BYTES, MAX_UNPACK_SECONDS

_CHILD = """
import gc, marshal, sys
gc.disable()  # the result is many small tuples, and none is garbage
script, memory, *limits = sys.argv[1:]
try:
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
except (ImportError, ValueError, OSError):
    pass
output, sys.stdout = sys.stdout.buffer, sys.stderr
with open(script, "rb") as source:
    exec(compile(source.read(), script, "exec"), module := {"__name__": "extractor"})
output.write(marshal.dumps(module["extract"](sys.stdin.buffer.read(), *map(int, limits))))
"""


def extract(script: str, data: bytes, name: str, *limits: int) -> Any:
    """The result of `extract(data, *limits)` in `script`, a file in this folder that imports nothing from dst.

    The script returns plain containers, or a string that says what is wrong with the file.
    """
    path = Path(__file__).with_name(script)
    command = [sys.executable, "-P", "-c", _CHILD, str(path), *map(str, (MAX_UNPACK_MEMORY_BYTES, *limits))]
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=MAX_UNPACK_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError(
            f"{name} took more than the limit of {MAX_UNPACK_SECONDS} seconds to read. Keep only the tables in it."
        ) from None
    if b"memory allocation" in child.stderr or b"MemoryError" in child.stderr:
        raise InputError(
            f"{name} unpacks to more than the limit of {MAX_UNPACK_MEMORY_BYTES // 2**20} MB of memory: it is damaged "
            "or has something far outside its tables. Copy the tables into a new file."
        )
    if child.returncode:
        raise InputError(f"{name} is damaged or incomplete and cannot be opened. Save or download it again.")
    result = marshal.loads(child.stdout)
    if isinstance(result, str):
        raise InputError(f"{name} {result}")
    return result
