"""A plain table with a row to a point. Other columns, such as a source, are left alone."""

import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Self

from pydantic import (
    AliasChoices,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    model_validator,
)

from structrel.errors import InputError
from structrel.inputs.settings import Settings
from structrel.inputs.tables import read_table
from structrel.motions.acceleration_units import UNITS
from structrel.motions.hazard_formats.site import Given, Point, Site, agreed, poisson_rate
from structrel.units import GRAVITY

_SA_UNITS = {"sa_g": "g", "sa_cm_s2": "cm/s2", "sa_m_s2": "m/s2", "sa": None}
_FREQUENCIES = ("annual_rate", "return_period_yr", "probability")


def _headed(headings: str) -> object:
    return Field(validation_alias=AliasChoices(*headings.split()))


_PERIOD = _headed("period_s period period_sec t t_s periodo periodo_s")
_RATE = _headed(
    "annual_rate rate exceedance_rate annual_exceedance_rate annual_rate_of_exceedance "
    "annual_frequency annual_frequency_of_exceedance "
    "tasa tasa_anual tasa_de_excedencia tasa_anual_de_excedencia"
)
_RETURN_PERIOD = _headed(
    "return_period_yr return_period return_period_years tr tr_yr tr_years tr_años "
    "periodo_de_retorno periodo_de_retorno_años"
)


class _Row(Settings):
    model_config = ConfigDict(extra="ignore")

    site: Annotated[str, _headed("site sitio")] = ""
    period_s: Annotated[NonNegativeFloat | None, _PERIOD] = None
    sa_g: Annotated[PositiveFloat | None, _headed("sa_g level_g iml_g pga_g")] = None
    sa_cm_s2: Annotated[PositiveFloat | None, _headed("sa_cm_s2 sa_gal")] = None
    sa_m_s2: PositiveFloat | None = None
    sa: Annotated[PositiveFloat | None, _headed("sa level iml intensity intensidad")] = None
    annual_rate: Annotated[NonNegativeFloat | None, _RATE] = None
    return_period_yr: Annotated[PositiveFloat | None, _RETURN_PERIOD] = None
    probability: Annotated[float | None, _headed("probability poe probabilidad")] = None
    time_span_yr: Annotated[PositiveFloat | None, _headed("time_span_yr investigation_time")] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for columns in (_SA_UNITS, _FREQUENCIES):
            if all(getattr(self, column) is None for column in columns):
                raise InputError(f"a hazard curve needs one of the columns {', '.join(columns)}")
        return self


def parse(path: Path, given: Given) -> list[Site]:
    by_site: dict[str, list[_Row]] = {}
    for row in read_table(path, _Row):
        by_site.setdefault(row.site or "unnamed", []).append(row)
    return [
        Site(name, functools.partial(_points, rows, path, given)) for name, rows in by_site.items()
    ]


def _points(rows: list[_Row], path: Path, given: Given) -> Iterator[Point]:
    if len({row.period_s is None for row in rows}) > 1:
        raise InputError(f"{path}: some rows have a period and others have none")
    for row in rows:
        column = next(column for column in _SA_UNITS if getattr(row, column) is not None)
        units = agreed(_SA_UNITS[column], given.units, "units", path)
        if units is None:
            raise InputError(f"{path}: give the units of Sa (--units), or head its column sa_g")
        sa_g = getattr(row, column) * (UNITS[units] / GRAVITY)
        yield Point(row.period_s, sa_g, _rate(row, path, given))


def _rate(row: _Row, path: Path, given: Given) -> float:
    if row.annual_rate is not None:
        return row.annual_rate
    if row.return_period_yr is not None:
        return 1 / row.return_period_yr
    assert row.probability is not None
    years = agreed(row.time_span_yr, given.time_span, "time span", path)
    return poisson_rate(row.probability, years, path)
