"""Finding our value for each published one in the result tables."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from structrel.errors import InputError
from structrel.inputs.problems import suggestion
from structrel.studies.comparison import compare
from structrel.studies.frame_system.rows import UNIT_GROUPS, UNITS, PublishedRow
from structrel.studies.frame_system.tidy import Row, located


def comparison_rows(
    published: Sequence[PublishedRow], tables: Mapping[str, pd.DataFrame]
) -> list[Row]:
    rows = []
    for row in published:
        with located(f"published: {row.source}, {row.case}, {row.quantity}"):
            computed = _our_value(row, tables[row.table])
        recomputed = row.recomputed
        rows.append(
            compare(
                **row.model_dump(include={"source", "case", "quantity", "note", "note_es"}),
                published=row.published,
                computed=computed,
                tolerance=max(_tolerance(row, row.published, computed), row.rounding),
                recomputed=recomputed,
                recomputed_tolerance=_tolerance(row, recomputed or 0, computed),
                reconstructed=row.reconstructed,
            )
        )
    return rows


def _our_value(row: PublishedRow, table: pd.DataFrame) -> float:
    """NaN if no row is picked, as when the study no longer has that case."""
    picked = np.ones(len(table), dtype=bool)
    for pair in row.where.split(";"):
        name, _, wanted = (part.strip() for part in pair.partition("="))
        picked &= _equals(_column(table, name, row), wanted)
    if not row.column:
        return float(picked.sum())
    values = _column(table, row.column, row)[picked]
    if len(values) > 1:
        raise InputError(f"`where` picks {len(values)} rows of {row.table}, not one")
    scale = _scale(row)
    try:
        return float(values[0]) * scale if len(values) else math.nan
    except ValueError:
        raise InputError(f"column {row.column} holds '{values[0]}', not a number") from None


def _column(table: pd.DataFrame, name: str, row: PublishedRow) -> np.ndarray:
    if name not in table:
        raise InputError(
            f"{row.table} has no column '{name}'{suggestion(name, list(table.columns))}"
        )
    return table[name].to_numpy()


def _equals(values: np.ndarray, wanted: str) -> np.ndarray:
    if values.dtype.kind not in "if":
        return values.astype(str) == wanted
    try:
        return np.isclose(values, float(wanted), rtol=1e-9, atol=0)
    except ValueError:
        return np.zeros(len(values), dtype=bool)


def _scale(row: PublishedRow) -> float:
    """From the unit that ends our column's name to that of the published value."""
    if not row.unit:
        return 1.0
    own = max((unit for unit in UNITS if row.column.endswith(f"_{unit}")), key=len, default="")
    alike = next((units for units in UNIT_GROUPS if own in units), {})
    if row.unit not in alike:
        raise InputError(f"column {row.column} cannot be given in {row.unit}")
    return UNITS[own] / UNITS[row.unit]


def _tolerance(row: PublishedRow, expected: float, computed: float) -> float:
    """The row's tolerance as a difference from `expected`, on the side where our value lies."""
    if row.tolerance_kind == "beta":
        shifted = ndtri(expected) + math.copysign(row.tolerance, computed - expected)
        return abs(float(ndtr(shifted)) - expected)
    return row.tolerance * (abs(expected) if row.tolerance_kind == "relative" else 1)
