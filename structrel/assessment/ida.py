"""Incremental dynamic analysis: which intensities to run."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from structrel.errors import InputError

_MOST_RUNS = 500


@dataclass(frozen=True)
class IdaOptions:
    hunt_step: float = 0.2
    """Relative rise in intensity from run to run, until one collapses."""
    tolerance: float = 0.01
    """The bracket around the first collapse is halved until it is this narrow."""
    fill_step: float = 0.1
    """No two neighbouring runs between yield and collapse are further apart than this."""
    highest_multiple: float = 1000.0
    """The hunt gives up at this multiple of the intensity of first yield."""

    def __post_init__(self) -> None:
        for name, least in (("hunt_step", 0.02), ("fill_step", 0.02), ("tolerance", 1e-5)):
            if not least <= getattr(self, name) <= 1:
                raise InputError(f"{name} must lie between {least} and 1")
        if self.highest_multiple <= 1:
            raise InputError("highest_multiple must be greater than 1")


def trace(
    analyse: Callable[[float], str],
    first_yield: float,
    stripes: Iterable[float],
    options: IdaOptions,
) -> dict[float, str]:
    """Run the stripes, hunt for the first collapse, narrow its bracket and fill the curve.

    `analyse(intensity)` returns a run's status; the result has the status of every intensity run.
    A run that did not converge is no evidence of collapse, so the search goes on above it.
    """
    statuses = {intensity: analyse(intensity) for intensity in sorted({first_yield, *stripes})}
    while len(statuses) < _MOST_RUNS:
        intensity = _next_intensity(statuses, first_yield, options)
        if intensity is None:
            break
        statuses[intensity] = analyse(intensity)
    return statuses


def _next_intensity(
    statuses: dict[float, str], first_yield: float, options: IdaOptions
) -> float | None:
    collapse = min((i for i, status in statuses.items() if status == "collapsed"), default=math.inf)
    below = sorted(intensity for intensity in statuses if intensity < collapse)
    if not below:
        return collapse / 2 if collapse > first_yield / options.highest_multiple else None
    if math.isinf(collapse) and below[-1] < first_yield * options.highest_multiple:
        return below[-1] * (1 + options.hunt_step)
    # Filling first: it may find a lower collapse, which would waste a narrowed bracket.
    for low, high in pairwise(below):
        if low >= first_yield and high > low * (1 + options.fill_step):
            return math.sqrt(low * high)
    if math.isfinite(collapse) and collapse > below[-1] * (1 + options.tolerance):
        return math.sqrt(below[-1] * collapse)
    return None
