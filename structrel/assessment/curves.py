"""An IDA curve, and the rules that read yield and collapse from it.

The rules need only each run's intensity, drift and status, so they apply alike to our analyses
and to those of another program. Intensities are in any one unit.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from structrel.errors import InputError

_SAME_INTENSITY = 1e-9  # relative; tables keep twelve digits
_ROUNDED_INTENSITY = 0.01  # how far past its last run a curve still answers


class Run(NamedTuple):
    intensity: float
    drift: float
    status: str  # completed, collapsed or not_converged


class Point(NamedTuple):
    intensity: float
    drift: float


@dataclass(frozen=True)
class CapacityRules:
    bend: float = 0.05
    """Yield is where the drift first leaves the elastic line by this fraction."""
    flat_slope: float = 0.05
    """Capacity is the last run reached with this fraction of the elastic slope (FEMA: 0.2)."""
    slope_step: float = 0.05
    """Slopes are taken over this relative step in intensity."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not 0 < value < 1:
                raise InputError(f"{name} must lie between 0 and 1, not {value}")


class Curve:
    """The runs of one building under one record. The curve ends at its first collapse."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = sorted(runs)
        collapses = [run.intensity for run in self.runs if run.status == "collapsed"]
        self.collapse_intensity = min(collapses, default=math.inf)
        standing = [
            run
            for run in self.runs
            if run.status == "completed" and run.intensity < self.collapse_intensity
        ]
        if not standing:
            raise InputError("no run was completed below the first collapse")
        self.intensities = np.array([run.intensity for run in standing])
        self.drifts = np.array([run.drift for run in standing])
        self.elastic_slope = self.intensities[0] / self.drifts[0]

    def drift_at(self, intensity: ArrayLike, exponent: float = 1.0) -> NDArray[np.float64]:
        """Interpolated in logarithms, and infinite from the first collapse on.

        Below the first run the building is elastic. Past the last one the drift grows as the
        intensity to the power `exponent`.
        """
        x, known = np.log(intensity), np.log(self.intensities)
        beyond = np.minimum(x - known[0], 0) + exponent * np.maximum(x - known[-1], 0)
        drift = np.exp(np.interp(x, known, np.log(self.drifts)) + beyond)
        return np.where(np.asarray(intensity) >= self.collapse_intensity, np.inf, drift)

    def stripe_drift(self, intensity: float) -> float:
        """The drift of the run at this intensity, or else of the curve.

        Infinite for a collapse. NaN where nothing is known: the run did not converge, or the
        analyses stop short of the intensity without a collapse.
        """
        for run in self.runs:
            if math.isclose(run.intensity, intensity, rel_tol=_SAME_INTENSITY):
                return {"completed": run.drift, "collapsed": math.inf}.get(run.status, math.nan)
        if intensity <= self.intensities[-1] * (1 + _ROUNDED_INTENSITY):
            return float(self.drift_at(intensity))
        return math.inf if math.isfinite(self.collapse_intensity) else math.nan

    def yield_point(self, rules: CapacityRules) -> Point:
        """Where the curve first bends, either way; its last point if it never does."""
        departure = self.drifts * self.elastic_slope / self.intensities - 1
        bent = np.flatnonzero(np.abs(departure) >= rules.bend)
        if not bent.size:
            return self._point(-1)
        after = int(bent[0])
        limit = math.copysign(rules.bend, departure[after])
        share = (limit - departure[after - 1]) / (departure[after] - departure[after - 1])
        intensity = float(np.interp(share, [0, 1], self.intensities[after - 1 : after + 1]))
        return Point(intensity, float((1 + limit) * intensity / self.elastic_slope))

    def capacity_point(self, rules: CapacityRules) -> Point:
        """The last run that the curve reaches before it goes flat."""
        earlier = self.intensities / (1 + rules.slope_step)
        growth = self.drifts - self.drift_at(earlier)
        rising = self.intensities - earlier >= rules.flat_slope * self.elastic_slope * growth
        return self._point(int(np.flatnonzero(rising)[-1]))

    def still_rising(self, rules: CapacityRules) -> bool:
        """Whether the curve never went flat, so that the end of the runs set its capacity."""
        return self.capacity_point(rules) == self._point(-1)

    def intensity_at(self, drift: float) -> float:
        """The lowest intensity that reaches a drift or collapses; infinite if none does."""
        reached = np.flatnonzero(self.drifts >= drift)
        if not reached.size:
            return self.collapse_intensity
        after = int(reached[0])
        if after == 0:
            return float(drift * self.elastic_slope)
        pair = slice(after - 1, after + 1)
        logs = np.log(self.drifts[pair]), np.log(self.intensities[pair])
        return math.exp(np.interp(math.log(drift), *logs))

    def _point(self, index: int) -> Point:
        return Point(float(self.intensities[index]), float(self.drifts[index]))
