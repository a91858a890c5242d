"""Building the rows of the result tables."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from structrel.errors import InputError
from structrel.studies.frame_system.config import Frame

Row = dict[str, Any]
Tables = dict[str, list[Row]]


def rows_of(**columns: Any) -> list[Row]:
    """Rows from columns that broadcast against one another."""
    spread = np.broadcast_arrays(*(np.asarray(column, dtype=object) for column in columns.values()))
    cells = zip(*(column.ravel() for column in spread), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in cells]


def extend(tables: Tables, more: Tables, **keys: Any) -> None:
    """Add rows to the tables, with these key columns in front."""
    for name, rows in more.items():
        tables.setdefault(name, []).extend({**keys, **row} for row in rows)


def for_each_frame(frames: Mapping[str, Frame], stage: Callable[[Frame], Tables]) -> Tables:
    """A stage's tables for all the frames."""
    tables: Tables = {}
    for name, frame in frames.items():
        with located(f"frames.{name}"):
            extend(tables, stage(frame), frame=name)
    return tables


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say where an input error belongs."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{place}: {problem}" for problem in error.problems)) from None
