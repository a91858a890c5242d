"""Read one column of observations from a table whose layout is not known beforehand."""

from pathlib import Path

from structrel.errors import InputError
from structrel.inputs.grid import Cell, Grid, Line, read_sheets
from structrel.inputs.numbers import NumberStyle, is_number
from structrel.inputs.problems import first_problems, suggestion
from structrel.inputs.tables import column_key, is_comment, is_summary

# Headings of columns that only number the observations.
_LABELS = {"", "year", "yr", "ano", "anio", "date", "fecha", "id", "n", "no", "index", "number"}


def read_sample(path: Path, column: str | None = None) -> list[float]:
    """The numbers of a column, without its blank cells. The only such column needs no name."""
    sheets = [
        Grid([line for line in lines if not is_comment(line) and not is_summary(line)], delimiter)
        for lines, delimiter in read_sheets(path)
    ]
    grid, start, index = _named(sheets, column, path) if column else _unnamed(sheets, path)
    width = max((len(line.cells) for line in grid.lines[max(start - 2, 0) : start]), default=1)
    lines = grid.lines[start:]
    if width == 1 and grid.delimiter == ",":  # under one heading, a comma is a decimal mark
        lines = [Line(number, [",".join(map(str, cells))]) for number, cells in lines]
    lines = [line for line in lines if index < len(line.cells) and line.cells[index] != ""]
    style = NumberStyle((line.cells[index] for line in lines), grid.delimiter)
    values, problems = [], []
    for number, cells in lines:
        try:
            if len(cells) > width:
                raise InputError(f"{cells[-1]!r:.60} has no heading; is there a decimal comma?")
            values.append(_number(cells[index], style))
        except InputError as error:
            problems.append(f"{path}, line {number}: {error}")
    if problems:
        raise InputError(*first_problems(problems))
    return values


def _number(cell: Cell, style: NumberStyle) -> float:
    value = style.read(cell) if isinstance(cell, str) else cell
    if value is None:
        raise InputError(f"{cell!r:.60} is not a number; leave a missing value blank")
    return float(value)


def _named(sheets: list[Grid], column: str, path: Path) -> tuple[Grid, int, int]:
    """The sheet, the first line of values and the column's place."""
    headings: list[str] = []
    for grid in sheets:
        for start, line in enumerate(grid.lines[: _first_numbers(grid)], start=1):
            keys = list(map(column_key, line.cells))
            if keys.count(column_key(column)) > 1:
                raise InputError(f"{path}, line {line.number}: column '{column}' appears twice")
            if column_key(column) in keys:
                return grid, start, keys.index(column_key(column))
            headings += map(str, line.cells)
    raise InputError(f"{path}: has no column '{column}'{suggestion(column, headings)}")


def _unnamed(sheets: list[Grid], path: Path) -> tuple[Grid, int, int]:
    """The same for the one column of numbers that is not a year or a serial number."""
    filled = [(grid, start) for grid in sheets if (start := _first_numbers(grid)) is not None]
    if not filled:
        raise InputError(f"{path}: holds no numbers")
    if len(filled) > 1:
        raise InputError(f"{path}: has numbers on several sheets; name the column to fit")
    ((grid, start),) = filled
    if start == 0:
        if any(len(line.cells) > 1 for line in grid.lines):
            raise InputError(f"{path}: needs a heading above each column")
        return grid, 0, 0
    # A line of units may stand under the headings.
    header = max(reversed(grid.lines[max(start - 2, 0) : start]), key=_labels_in)
    headings = {
        index: str(heading)
        for index, heading in enumerate(header.cells)
        if column_key(heading) not in _LABELS
        and any(is_number(cells[index]) for _, cells in grid.lines[start:] if index < len(cells))
    }
    if not headings:
        raise InputError(f"{path}: has no column of numbers but years or serial numbers")
    if len(headings) > 1:
        raise InputError(f"{path}: name the column to fit, out of {', '.join(headings.values())}")
    return grid, start, next(iter(headings))


def _labels_in(line: Line) -> int:
    return sum(key in _LABELS for key in map(column_key, line.cells) if key)


def _first_numbers(grid: Grid) -> int | None:
    return next((i for i, line in enumerate(grid.lines) if any(map(is_number, line.cells))), None)
