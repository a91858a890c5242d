"""Result tables: tidy CSV in UTF-8, written atomically and read back without guessing."""

import csv
import io
import math
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from structrel.files import write_text

if TYPE_CHECKING:
    import pandas as pd

Rows: TypeAlias = "Iterable[Mapping[str, Any]] | pd.DataFrame"

# Columns of names, which stay text even where a name is "5" or "TRUE".
_NAME_COLUMNS = (
    *("building", "other", "group", "record", "scenario", "limit_state", "variant", "item"),
    *("source", "case", "quantity", "variable", "note", "note_es"),
)
# A spreadsheet would run text that starts with one of these, so it gets an apostrophe.
_FORMULA_STARTS = ("=", "+", "-", "@")


def write_result(path: Path, rows: Rows) -> None:
    write_text(path, _as_csv(rows))


def print_result(rows: Rows) -> None:
    sys.stdout.write(_as_csv(rows))


def read_result(*paths: Path) -> "pd.DataFrame":
    """One or more result tables, stacked. Only an empty cell is missing."""
    import pandas as pd

    tables = [
        pd.read_csv(
            path,
            encoding="utf-8",
            dtype=dict.fromkeys(_NAME_COLUMNS, str),
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
        )
        for path in paths
        if path.stat().st_size
    ]
    table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
    return table.replace(r"^'(?=[=+\-@])", "", regex=True)


def _as_csv(rows: Rows) -> str:
    if hasattr(rows, "columns"):
        frame: Any = rows
        columns = list(frame.columns)
        records = frame.astype(object).where(frame.notna(), None).to_dict("records")
    else:
        records = list(rows)
        columns = list(dict.fromkeys(column for row in records for column in row))
    if not columns:
        return ""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(row.get(column)) for column in columns] for row in records)
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.12g}"
    if isinstance(value, str) and value.startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value
