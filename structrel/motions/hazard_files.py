"""Read hazard curves from OpenQuake, USGS and R-CRISIS exports and from plain tables."""

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from pydantic import AliasChoices, ConfigDict, Field, NonNegativeFloat, PositiveFloat

from structrel.errors import InputError, InputWarning
from structrel.inputs.grid import Cell, Grid, Line, is_workbook, read_sheets
from structrel.inputs.numbers import NumberStyle, is_number
from structrel.inputs.settings import Settings
from structrel.inputs.tables import column_key, read_table
from structrel.inputs.text import read_text
from structrel.motions.acceleration_units import UNITS, parse_units
from structrel.motions.formats.channel import search, search_number, split_numbers
from structrel.motions.hazard import Hazard
from structrel.units import GRAVITY


@dataclass
class _Site:
    name: str
    curves: dict[float | None, list[tuple[float, float]]] = field(default_factory=dict)
    """For each period, pairs of annual rate and Sa in g."""

    def add(self, period: float | None, rate: float, sa_g: float) -> None:
        self.curves.setdefault(period, []).append((rate, sa_g))


def read_hazard(
    path: Path | str | Sequence[Path | str],
    site: int | str | None = None,
    units: str | None = None,
    time_span: float | None = None,
) -> Hazard:
    """The curves of one site, from one file or from several that each hold other periods.

    `site` is a position from 1 or a name, needed where a file has several. `units` of Sa and the
    `time_span` of probabilities, in years, are needed where a file does not give them.
    """
    if time_span is not None and not 0 < time_span < math.inf:
        raise InputError(f"the time span must be positive, not {time_span:g}")
    units = parse_units(units) if units else None
    points: dict[float | None, list[tuple[float, float]]] = {}
    for file in [Path(path)] if isinstance(path, Path | str) else map(Path, path):
        chosen = _choose(_read_sites(file, units, time_span), site, file)
        if chosen.curves.keys() & points.keys():
            raise InputError(f"{file}: repeats a period of an earlier hazard file")
        for period, pairs in chosen.curves.items():
            # A rate of zero and a probability of one say nothing of where the curve is.
            points[period] = [(1 / rate, sa_g) for rate, sa_g in pairs if 0 < rate < math.inf]
        try:
            Hazard(points)
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    return Hazard(points)


def _read_sites(path: Path, units: str | None, time_span: float | None) -> list[_Site]:
    if not is_workbook(path):
        text = read_text(path)
        if search(r"^ *(INTENSITY +\d+ +T *=)", text[:20_000]):
            return _crisis_sites(text, path, units, time_span)
    for grid in read_sheets(path):
        for line in grid.lines[:20]:
            keys = {column_key(cell) for cell in line.cells}
            if keys & {"lon", "longitude"} and sum(map(_is_level, line.cells)) > 1:
                _check_unneeded(units, "g", "units", path)
                return _sites_in_rows(grid, line, path, time_span)
    return _table_sites(path, units, time_span)


def _choose(sites: list[_Site], wanted: int | str | None, path: Path) -> _Site:
    if wanted is None and len(sites) == 1:
        return sites[0]
    word = str(wanted).strip().casefold()
    by_position = [site for position, site in enumerate(sites, start=1) if str(position) == word]
    by_name = [site for site in sites if f" {word} " in f" {site.name.casefold()} "]
    if wanted is not None and len(found := by_position or by_name) == 1:
        return found[0]
    listed = "; ".join(f"{n}: {site.name}" for n, site in enumerate(sites[:8], start=1))
    cause = "give the site to use (--site)" if wanted is None else f"has no single site '{wanted}'"
    raise InputError(f"{path}: {cause}; it has {len(sites)} ({listed}{'; ...' * (len(sites) > 8)})")


def _check_unneeded(given: object, stated: object, what: str, path: Path) -> None:
    if given is not None and given != stated:
        raise InputError(f"{path}: its {what} is {stated}, but {given} was given")


def _rate(probability: float, years: float | None, place: str) -> float:
    """Exceedances are a Poisson process."""
    if years is None or years <= 0:
        raise InputError(f"{place}: holds probabilities; give their time span (--time-span)")
    if not 0 <= probability <= 1:
        raise InputError(f"{place}: a probability must be from 0 to 1, not {probability:g}")
    return -math.log1p(-probability) / years if probability < 1 else math.inf


def _level(heading: Cell) -> Cell:
    return heading.lower().removeprefix("poe-") if isinstance(heading, str) else heading


def _is_level(heading: Cell) -> bool:
    return is_number(_level(heading))


def _sites_in_rows(grid: Grid, header: Line, path: Path, time_span: float | None) -> list[_Site]:
    """A row to a site, with Sa in g over each column: OpenQuake's probabilities, USGS's rates."""
    above = [line for line in grid.lines if line.number < header.number]
    notes = " ".join(str(cell) for line in above for cell in line.cells)
    body = grid.lines[len(above) + 1 :]
    columns = [index for index, cell in enumerate(header.cells) if _is_level(cell)]
    has_probabilities = str(header.cells[columns[0]]).lower().startswith("poe-")
    if stated_span := search_number(r"investigation_time *= *#", notes):
        _check_unneeded(time_span, stated_span, "time span", path)
    years = stated_span or time_span
    period = _period_of(search(r"imt *= *['\"]?([\w(.)]+)", notes), path)
    style = NumberStyle((cell for line in body[:100] for cell in line.cells), grid.delimiter)

    def number(cell: Cell, line: Line) -> float:
        try:
            value = style.read(cell) if isinstance(cell, str) else cell
        except InputError as error:
            raise InputError(f"{path}, line {line.number}: {error}") from None
        if value is None or value < 0:
            raise InputError(f"{path}, line {line.number}: {cell!r:.40} is not a number from 0 up")
        return value

    levels = [number(_level(header.cells[index]), header) for index in columns]
    sites = []
    for line in body:
        place = f"{path}, line {line.number}"
        if len(line.cells) != len(header.cells):
            raise InputError(
                f"{place}: has {len(line.cells)} cells for {len(header.cells)} columns"
            )
        site = _Site(" ".join(map(str, line.cells[: columns[0]])))
        for index, level in zip(columns, levels, strict=True):
            value = number(line.cells[index], line)
            site.add(
                period, _rate(value, years, place) if has_probabilities or years else value, level
            )
        sites.append(site)
    if not sites:
        raise InputError(f"{path}: has no rows below its header")
    return sites


def _period_of(measure: str | None, path: Path) -> float | None:
    """From SA(1.0) or PGA in the file, or else from USGS's SA1P0 in its name or folder."""
    if measure is None:
        names = f"{path.stem}/{path.absolute().parent.name}"
        found = re.search(r"(?<![A-Za-z])(PG[AVD]|SA\d+P\d+|SA\([\d.]+\))(?![A-Za-z])", names)
        if found is None:
            return None
        measure = found[1]
    if measure.upper() == "PGA":
        return 0.0
    period = search_number(r"^SA\(?#\)?$", measure.upper().replace("P", "."))
    if period is None:
        raise InputError(f"{path}: is hazard in {measure}; only SA and PGA can be used")
    return period


def _crisis_sites(text: str, path: Path, units: str | None, years: float | None) -> list[_Site]:
    """A .gra file: blocks of sites, of intensities within them, and of level and ordinate."""
    measure = search(r"^ *Hazard measure *:(.*)", text[:20_000]) or "exceedance rate"
    if search("(non.?exceed)", measure):
        raise InputError(f"{path}: holds {measure}; export exceedance rates from R-CRISIS")
    has_probabilities = "rate" not in measure.lower()
    points: list[tuple[_Site, float, float, float]] = []
    sites: list[_Site] = []
    period = None
    for number, line in enumerate(text.split("\n"), start=1):
        place = f"{path}, line {number}"
        values = split_numbers(line.replace(",", "."))
        if values is None and (name := search(r"^ *SITE *:(.*)", line)) is not None:
            sites.append(_Site(" ".join(name.split())))
            period = None
        elif values is None and line.lstrip().upper().startswith("INTENSITY"):
            period = search_number("T *= *#", line.replace(",", "."))
        elif sites and re.match(r"\s*[-.\d]", line):
            if period is None or values is None or len(values) < 2 or min(values) < 0:
                raise InputError(f"{place}: expected a level and its rate, under an Intensity line")
            rate = _rate(values[1], years, place) if has_probabilities else values[1]
            points.append((sites[-1], period, rate, values[0]))
    if not points:
        raise InputError(f"{path}: is an R-CRISIS file without curves")
    to_g = UNITS[units or _crisis_units(max(point[3] for point in points), path)] / GRAVITY
    for site, period, rate, level in points:
        site.add(period, rate, level * to_g)
    return sites


def _crisis_units(highest_level: float, path: Path) -> str:
    """R-CRISIS writes no units. Levels in the hundreds rule out g and m/s²."""
    if not 100 <= highest_level <= 20_000:
        raise InputError(f"{path}: R-CRISIS files do not state their units; give them (--units)")
    message = (
        f"{path}: states no units; levels up to {highest_level:g} are taken as cm/s2 (--units)"
    )
    warnings.warn(message, InputWarning, stacklevel=2)
    return "cm/s2"


def _also(*headings: str) -> object:
    return Field(validation_alias=AliasChoices(*headings))


class _Point(Settings):
    """A row of a plain table. Other columns, such as a source, are left alone."""

    model_config = ConfigDict(extra="ignore")

    site: Annotated[str, _also("site", "sitio")] = ""
    period_s: Annotated[
        NonNegativeFloat | None, _also("period_s", "period", "t_s", "t", "periodo", "periodo_s")
    ] = None
    sa_g: Annotated[PositiveFloat | None, _also("sa_g", "level_g", "iml_g")] = None
    sa_cm_s2: Annotated[PositiveFloat | None, _also("sa_cm_s2", "sa_gal")] = None
    sa_m_s2: PositiveFloat | None = None
    sa: Annotated[PositiveFloat | None, _also("sa", "level", "iml", "intensity", "intensidad")] = (
        None
    )
    annual_rate: Annotated[
        NonNegativeFloat | None,
        _also("annual_rate", "rate", "annual_exceedance_rate", "annual_frequency", "tasa_anual"),
    ] = None
    return_period_yr: Annotated[
        PositiveFloat | None,
        _also(
            "return_period_yr", "return_period", "return_period_years", "tr", "periodo_de_retorno"
        ),
    ] = None
    probability: Annotated[float | None, _also("probability", "poe", "probabilidad")] = None
    time_span_yr: Annotated[
        PositiveFloat | None, _also("time_span_yr", "investigation_time", "years")
    ] = None


def _table_sites(path: Path, units: str | None, time_span: float | None) -> list[_Site]:
    sites: dict[str, _Site] = {}
    for position, row in enumerate(read_table(path, _Point), start=1):
        place = f"{path}, row {position} below the header"
        site = sites.setdefault(row.site, _Site(row.site or "unnamed"))
        site.add(row.period_s, _row_rate(row, time_span, place), _row_sa_g(row, units, place))
    return list(sites.values())


def _row_rate(row: _Point, time_span: float | None, place: str) -> float:
    if row.annual_rate is not None:
        return row.annual_rate
    if row.return_period_yr is not None:
        return 1 / row.return_period_yr
    if row.probability is not None:
        return _rate(row.probability, row.time_span_yr or time_span, place)
    raise InputError(f"{place}: needs one of annual_rate, return_period_yr or probability")


def _row_sa_g(row: _Point, units: str | None, place: str) -> float:
    columns = ((row.sa_g, "g"), (row.sa_cm_s2, "cm/s2"), (row.sa_m_s2, "m/s2"), (row.sa, units))
    for value, unit in columns:
        if value is not None and unit is not None:
            return value * (UNITS[unit] / GRAVITY)
    raise InputError(
        f"{place}: needs one of sa_g, sa_cm_s2, sa_m_s2, or sa with its units (--units)"
    )
