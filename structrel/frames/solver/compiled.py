"""Compile the kernels once, and load them from a cache ever after.

Numba's own cache notices an edit only to the file that holds the function called. So the cache's
folder is named after all of this package's source.
"""

import hashlib
import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from structrel.errors import InputError
from structrel.frames.solver import layout

_SOURCES = Path(__file__).parent
_LONGEST_WAIT_S = 900


class Kernels(NamedTuple):
    static_step: Any
    shake: Any
    elastic_extremes: Any
    trace: Any


@cache
def kernels() -> Kernels:
    """The entry points. Of processes that start together, one compiles and the rest wait."""
    import numba

    from structrel.frames.solver import equilibrium, laws, motion

    vector, table = np.zeros(2), np.zeros((2, 2))
    system = layout.empty_system(storeys=2, width=layout.LANES)
    shaking = (system, layout.Condensed(*[table] * 5), np.zeros(1, layout.MOTION), vector)
    examples = {
        equilibrium.static_step: (system, True),
        motion.shake: shaking,
        motion.elastic_extremes: (*shaking, table),
        laws.trace: (system.sides, vector, table),
    }
    folder = _cache_folder()
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        for function in examples:
            function.enable_caching()
    finally:
        config.CACHE_DIR = usual
    with _locked(folder):
        for function, arguments in examples.items():
            function.compile(tuple(map(numba.typeof, arguments)))
            function.disable_compile()
    return Kernels(*examples)


def _cache_folder() -> Path:
    """A folder for this version of the kernels, in the first place that can be written to."""
    source = b"".join(path.read_bytes() for path in sorted(_SOURCES.glob("*.py")))
    name = f"structrel-{hashlib.sha256(source).hexdigest()[:16]}"
    for place in _places():
        with suppress(OSError):
            (place / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=place / name).close()
            return place / name
    raise InputError(
        "there is no folder to keep the compiled solver in; set NUMBA_CACHE_DIR to one"
    )


def _places() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield _SOURCES / "__pycache__"
    with suppress(RuntimeError):  # no home folder
        own = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
        yield Path(own or Path.home() / ".cache") / "structrel"
    yield Path.cwd() / ".cache"


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and is released even if its holder is killed."""
    with closing(sqlite3.connect(folder / "lock", timeout=_LONGEST_WAIT_S)) as lock:
        # Without a lock, as on some network drives, processes only repeat each other's work.
        with suppress(sqlite3.Error):
            lock.execute("BEGIN EXCLUSIVE")
        yield
