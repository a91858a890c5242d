"""What every hazard format's parser returns, and the conversions that they share."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from structrel.errors import InputError
from structrel.motions.formats.channel import search_number

Stated = TypeVar("Stated")


class Point(NamedTuple):
    period: float | None
    sa_g: float
    annual_rate: float


class Site(NamedTuple):
    name: str
    points: Callable[[], Iterable[Point]]
    """Called for the chosen site only, since a file may hold thousands."""


class Given(NamedTuple):
    """What the user says of a file."""

    units: str | None
    time_span: float | None


def agreed(stated: Stated | None, given: Stated | None, what: str, place: object) -> Stated | None:
    """The file's value or else the user's, which may not contradict it."""
    if stated is not None and given is not None and given != stated:
        raise InputError(f"{place}: states its {what} as {stated}, but {given} was given")
    return given if stated is None else stated


def poisson_rate(probability: float, years: float | None, place: object) -> float:
    """The annual rate that gives a probability of exceedance in a time span."""
    if years is None or years <= 0:
        raise InputError(
            f"{place}: holds probabilities; give their time span (--time-span, or time_span_yr)"
        )
    if not 0 <= probability <= 1:
        raise InputError(f"{place}: a probability must be from 0 to 1, not {probability:g}")
    return -math.log1p(-probability) / years if probability < 1 else math.inf


def period_of(measure: str) -> float | None:
    """The period of PGA, SA(1.0) or SA1P0; None for any other measure."""
    if measure.upper() == "PGA":
        return 0.0
    return search_number(r"^SA\(?#\)?$", measure.upper().replace("P", "."))


def required_period(measure: str, place: object) -> float:
    period = period_of(measure)
    if period is None:
        raise InputError(f"{place}: is hazard in {measure}; only SA and PGA can be used")
    return period
