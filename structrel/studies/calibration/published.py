"""Find our value for each printed one, and compare the two."""

import math
from collections.abc import Mapping, Sequence

from structrel.studies.calibration.rows import PublishedValue, Row
from structrel.studies.calibration.stages import PublishedStage
from structrel.studies.comparison import compare

_Table = Sequence[Mapping[str, str]]

_UNMATCHED = {
    "note": "With these settings the study has no single value for this case.",
    "note_es": "Con esta configuración el estudio no tiene un valor único para este caso.",
}


def comparison(stage: PublishedStage, tables: Mapping[str, _Table]) -> list[Row]:
    """`table` and `row` (from 1) say where our value is, so that a report can show both."""
    reasons = {row.reason: row for row in stage.reasons}
    indexes: dict[tuple[str, ...], dict[tuple[str | float, ...], list[int]]] = {}
    rows = []
    for printed in stage.published:
        table, keys = tables[printed.table], printed.keys
        if (printed.table, *keys) not in indexes:
            index = indexes[printed.table, *keys] = {}
            for number, row in enumerate(table, start=1):
                index.setdefault(tuple(_value(row.get(key, "")) for key in keys), []).append(number)
        matches = indexes[printed.table, *keys].get(tuple(map(_value, keys.values())), [])
        place = matches[0] if len(matches) == 1 else None
        computed = _computed(printed, table[place - 1]) if place else math.nan
        reason = reasons.get(printed.reason or "")
        found = compare(
            source=printed.source,
            case="/".join(_part(column, value) for column, value in keys.items()),
            quantity=printed.column,
            published=printed.published,
            computed=computed,
            tolerance=printed.tolerance,
            recomputed=printed.recomputed,
            recomputed_tolerance=printed.recomputed_tolerance,
            reconstructed=bool(reason and reason.inferred),
        )
        if math.isnan(computed):
            found |= _UNMATCHED
        elif reason and found["status"] in ("erratum", "approximated"):
            found |= {"note": reason.note, "note_es": reason.note_es}
        rows.append(
            found | {"table": printed.table, "row": place, "unit_factor": printed.unit_factor}
        )
    return rows


def _part(column: str, value: str) -> str:
    """A name stands alone, so that the study's labels can translate it."""
    return value if isinstance(_value(value), str) else f"{column}={value}"


def _computed(printed: PublishedValue, row: Mapping[str, str]) -> float:
    value = _value(row.get(printed.column, ""))
    return value * printed.unit_factor if isinstance(value, float) else math.nan


def _value(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text
