"""The one reader of the tables that people edit, and the field type that refers to one."""

import difflib
import inspect
import itertools
import re
import typing
import unicodedata
import warnings
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AliasChoices,
    BaseModel,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ValidationError,
    ValidationInfo,
)
from pydantic_core import CoreSchema, core_schema

from structrel.errors import InputError, InputWarning
from structrel.inputs.grid import Cell, Grid, Line, read_sheets
from structrel.inputs.numbers import NumberStyle, is_number
from structrel.inputs.problems import (
    MAX_PROBLEMS,
    OtherFileError,
    alternatives,
    explain,
    field_types,
    is_literal,
)
from structrel.inputs.settings import existing_file

Row = TypeVar("Row", bound=BaseModel)

_MAX_TITLE_LINES = 100
_NOTES = r"|(note|remark|comment|source|nota|comentario|fuente)s?|observaciones"
# Labels of the rows in which a spreadsheet sums up those above.
_SUMMARIES = {
    *("total", "sum", "mean", "average", "median", "std", "stdev", "max", "maximum", "min"),
    *("minimum", "count", "suma", "media", "promedio", "mediana", "maximo", "minimo"),
}
_SPANISH_BOOLEANS = {"verdadero": "true", "sí": "true", "si": "true", "falso": "false"}


def read_table(path: Path | str, row_model: type[Row]) -> list[Row]:
    """Read a CSV or xlsx table, one model to a row. A blank cell takes the field's default."""
    path = Path(path)
    fields = field_types(row_model)
    grid, header = _find_header(read_sheets(path), _known_headings(row_model))
    columns = _match_columns(header, row_model, path)
    body = [line for line in grid.lines if line.number > header.number and not is_comment(line)]
    if not body:
        raise InputError(f"{path}: has no rows below its header")
    further = _further_columns_type(row_model)
    kinds = {name: _cell_kinds(fields.get(name, further)) for name in columns.values()}
    numeric = [index for index, name in columns.items() if float in kinds[name]]
    style = NumberStyle(
        (line.cells[index] for line in body for index in numeric if index < len(line.cells)),
        grid.delimiter,
    )
    rows = []
    problems: dict[str, list[int]] = {}  # the lines on which each occurs
    for line in body:
        place = f"{path}, line {line.number}"
        try:
            _check_width(line, header, grid.delimiter, place)
            cells = {
                columns[index]: cell for index, cell in enumerate(line.cells) if index in columns
            }
            rows.append(_read_row(cells, kinds, style, row_model, path, place))
        except InputError as error:
            for problem in error.problems:
                problems.setdefault(problem.removeprefix(place), []).append(line.number)
        if len(problems) >= MAX_PROBLEMS and line is not body[-1]:
            problems[": not checked beyond this line"] = [line.number]
            break
    if problems:
        raise InputError(*(_at_lines(path, lines, cause) for cause, lines in problems.items()))
    _warn_of_summaries(body, path)
    return rows


def _at_lines(path: Path, lines: list[int], cause: str) -> str:
    others = ", ".join(map(str, lines[1:6])) + ", ..." * (len(lines) > 6)
    return f"{path}, line {lines[0]}{cause}" + f" (also on line {others})" * bool(others)


def column_key(heading: Cell) -> str:
    """A heading without case, accents, spaces and punctuation: 'Period (s)' matches period_s."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", str(heading)).casefold())


def _further_columns_type(row_model: type[BaseModel]) -> Any:
    """Text, unless the model annotates its `__pydantic_extra__`."""
    own = (inspect.get_annotations(kind) for kind in row_model.__mro__ if kind is not BaseModel)
    extra = next(filter(None, (each.get("__pydantic_extra__") for each in own)), dict[str, str])
    return typing.get_args(extra)[1]


def _known_headings(row_model: type[BaseModel]) -> dict[Cell, str]:
    """The field under each heading: its name or an alias, exactly or else by its key."""
    exact: dict[Cell, str] = {}
    for name, field in row_model.model_fields.items():
        alias = field.validation_alias
        others = alias.choices if isinstance(alias, AliasChoices) else []
        exact |= dict.fromkeys([field.alias or name, *map(str, others)], field.alias or name)
    return {**{column_key(heading): name for heading, name in exact.items()}, **exact}


def _field_named(heading: Cell, known: dict[Cell, str]) -> str | None:
    return known.get(heading) or known.get(column_key(heading))


def _find_header(sheets: list[Grid], known: dict[Cell, str]) -> tuple[Grid, Line]:
    """The first line that names the most fields; titles and notes may stand above it."""
    candidates = [(grid, line) for grid in sheets for line in grid.lines[:_MAX_TITLE_LINES]]
    return max(
        candidates,
        key=lambda found: len({_field_named(cell, known) for cell in found[1].cells} - {None}),
    )


def _match_columns(header: Line, row_model: type[BaseModel], path: Path) -> dict[int, str]:
    fields = {field.alias or name: field for name, field in row_model.model_fields.items()}
    known = _known_headings(row_model)
    extra = row_model.model_config.get("extra")
    takes_text = str in _cell_kinds(_further_columns_type(row_model))
    columns: dict[int, str] = {}
    problems, unknown = [], []
    for index, heading in enumerate(header.cells):
        is_notes = re.fullmatch(_NOTES, column_key(heading))
        is_further = extra == "allow" and (takes_text or not is_notes)
        name = _field_named(heading, known) or (str(heading) if is_further else None)
        if name in columns.values():
            problems.append(f"column '{name}' appears twice")
        elif name:
            columns[index] = name
        elif extra == "forbid" and not is_notes:
            unknown.append(heading)
    absent = [name for name in fields if name not in columns.values()]
    for heading in unknown:
        if meant := _misspelt(heading, absent):
            problems.append(f"unknown column {heading!r:.60}; did you mean '{meant}'?")
    if missing := [name for name in absent if fields[name].is_required()]:
        problems.append(f"missing column{'s' * (len(missing) > 1)} {', '.join(missing)}")
    if not columns:
        raise InputError(f"{path}: no line is a header with the columns {', '.join(fields)}")
    if problems:
        raise InputError(*(f"{path}, line {header.number}: {problem}" for problem in problems))
    if unknown:
        ignored = ", ".join(f"{heading!r:.60}" for heading in unknown)
        message = f"{path}: ignoring {ignored}; the columns that count are {', '.join(fields)}"
        warnings.warn(message, InputWarning, stacklevel=2)
    return columns


def _misspelt(heading: Cell, names: list[str]) -> str | None:
    """The name that a heading nearly is, or is but for its unit."""
    keys, key = {column_key(name): name for name in names}, column_key(heading)
    stem = re.split(r"[\W_]", str(heading).casefold())[0]
    near = [keys[each] for each in difflib.get_close_matches(key, keys, n=1, cutoff=0.75)]
    return next(
        iter(near or [name for name in names if stem and name.rpartition("_")[0] == stem]), None
    )


def is_comment(line: Line) -> bool:
    return re.match(r"#(\s|#|$)", str(line.cells[0])) is not None


def is_summary(line: Line) -> bool:
    return column_key(line.cells[0]) in _SUMMARIES and any(map(is_number, line.cells))


def _warn_of_summaries(body: list[Line], path: Path) -> None:
    """A closing "Total" may also be a name, so it is kept. A label that recurs is a name."""
    labels = Counter(str(line.cells[0]) for line in body)
    for line in itertools.takewhile(is_summary, reversed(body[1:])):
        if labels[label := str(line.cells[0])] == 1:
            message = (
                f"{path}, line {line.number}: '{label}' is read as an ordinary row; "
                "if it sums up the others, delete it or start it with '# '"
            )
            warnings.warn(message, InputWarning, stacklevel=3)


def _check_width(line: Line, header: Line, delimiter: str, place: str) -> None:
    """A value under no heading means that the row's cells have shifted."""
    for index, cell in enumerate(line.cells):
        is_row_index = index == 0 and str(cell).isdigit()  # as pandas and R write it
        has_heading = index < len(header.cells) and header.cells[index] != ""
        if cell != "" and not has_heading and not is_row_index:
            hint = "; is there a decimal comma, or a comma in unquoted text?" * (delimiter == ",")
            raise InputError(f"{place}: {cell!r:.60} in column {index + 1} has no heading{hint}")


def _cell_kinds(annotation: Any) -> set[Any]:
    """The types and literal words that a column takes; whole numbers count as float."""
    kinds: set[Any] = set()
    for kind in alternatives(annotation):
        if is_literal(kind):
            kinds |= {
                each if isinstance(each, str) else type(each) for each in typing.get_args(kind)
            }
        elif isinstance(kind, type):
            kinds.add(kind)
    return kinds | {float} if int in kinds else kinds


def _value(cell: Cell, kinds: set[Any], style: NumberStyle) -> Cell:
    if not isinstance(cell, str):
        return cell if float in kinds else f"{cell:.15g}"
    if float in kinds and (number := style.read(cell)) is not None:
        if int in kinds and number.is_integer():
            return int(cell) if cell.isdecimal() else int(number)
        return number
    if bool in kinds:
        return _SPANISH_BOOLEANS.get(cell.casefold(), cell)
    words = {word.casefold(): word for word in kinds if isinstance(word, str)}
    if cell not in kinds and cell.casefold() in words:
        return words[cell.casefold()]
    # The apostrophe keeps a spreadsheet from taking the text for a formula.
    return re.sub(r"^'(?=[-=+@])", "", cell)


def _read_row(
    cells: dict[str, Cell],
    kinds: dict[str, set[Any]],
    style: NumberStyle,
    row_model: type[Row],
    path: Path,
    place: str,
) -> Row:
    data: dict[str, Cell | None] = {}
    unreadable = {}
    for name, cell in cells.items():
        try:
            if cell != "":
                data[name] = _value(cell, kinds[name], style)
        except InputError as error:
            unreadable[name] = f"{place}, column {name}: {error}"
    for name, field in row_model.model_fields.items():
        if field.is_required() and type(None) in kinds.get(name, ()):
            data.setdefault(name, None)
    problems = list(unreadable.values())
    try:
        row = row_model.model_validate(data, context={"folder": path.parent})
    except ValidationError as error:
        for keys, cause, _ in explain(error, row_model, data):
            if not keys:
                problems.append(f"{place}: {cause}")
            elif keys[0] not in unreadable:
                problems.append(f"{place}, column {keys[0]}: {cause}")
    if problems:
        raise InputError(*problems)
    return row


class _FromFile:
    """Lets a list of rows be given as the path of a table."""

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        (row_model,) = typing.get_args(source)

        def load(value: Any, info: ValidationInfo) -> Any:
            if not isinstance(value, str | Path):
                return value
            path = existing_file(Path(value), info)
            if path.is_relative_to(Path.cwd()):
                path = path.relative_to(Path.cwd())
            try:
                return read_table(path, row_model)
            except InputError as error:
                raise OtherFileError(*error.problems) from None

        return core_schema.with_info_before_validator_function(load, handler(source))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        path = {"type": "string", "format": "path", "title": "Path of a CSV or xlsx table"}
        return {"anyOf": [path, handler(schema)]}


Table = Annotated[list[Row], _FromFile()]
"""In YAML the path of a table, or its rows; after validation a list of rows."""
