"""Demand and capacity of one building from its IDA curves, for any samples of the records."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from structrel.assessment.curves import CapacityRules, Curve
from structrel.assessment.lognormal import Array, Lognormal, summarise, summarise_censored

# A limit state's capacity: where the curves bend, where they go flat, or a given drift.
Capacity = Literal["yield", "collapse"] | float


@dataclass(frozen=True)
class Stripe:
    """The demand at one intensity. Every field has one value for each sample of records."""

    median: Array
    dispersion: Array
    collapses: Array
    known: Array

    @property
    def mostly_standing(self) -> NDArray[np.bool_]:
        """Whether the median is a drift that standing runs reach, not an extrapolation."""
        return (2 * self.collapses < self.known) & np.isfinite(self.median)


class Suite:
    """One curve for each record. `counts` defaults to the suite itself; see `lognormal`."""

    def __init__(
        self, curves: Sequence[Curve], rules: CapacityRules, counts: Array | None = None
    ) -> None:
        self.curves, self.rules = curves, rules
        self.counts = np.ones((1, len(curves))) if counts is None else counts
        self._stripes: dict[float, Stripe] = {}

    @cached_property
    def _points(self) -> dict[str, Array]:
        """Intensity and drift of each record's yield and capacity."""
        return {
            "yield": np.array([curve.yield_point(self.rules) for curve in self.curves]),
            "collapse": np.array([curve.capacity_point(self.rules) for curve in self.curves]),
        }

    def stripe_drifts(self, intensity: float) -> Array:
        return np.array([curve.stripe_drift(intensity) for curve in self.curves])

    def stripe(self, intensity: float) -> Stripe:
        """A collapsed run counts as a drift beyond the capacity of its own curve."""
        if intensity not in self._stripes:
            drifts = self.stripe_drifts(intensity)
            fit = summarise_censored(drifts, self.capacity_drifts("collapse"), self.counts)
            collapses, known = self.counts @ np.isinf(drifts), self.counts @ ~np.isnan(drifts)
            self._stripes[intensity] = Stripe(*fit, collapses, known)
        return self._stripes[intensity]

    def power_law(self, intensities: Sequence[float]) -> tuple[Array, Array]:
        """a and b of median = a·intensity^b, over the stripes where most runs stand."""
        stripes = [self.stripe(intensity) for intensity in intensities]
        used = np.array([stripe.mostly_standing for stripe in stripes])
        x = np.log(intensities)[:, None]
        y = np.log(np.where(used, [stripe.median for stripe in stripes], 1.0))
        size = np.where(used.sum(axis=0) >= 2, used.sum(axis=0), np.nan)
        mean_x, mean_y = (used * x).sum(axis=0) / size, y.sum(axis=0) / size
        offsets = used * (x - mean_x)
        b = (offsets * y).sum(axis=0) / (offsets**2).sum(axis=0)
        return np.exp(mean_y - b * mean_x), b

    def capacity(self, capacity: Capacity) -> Lognormal:
        """A given drift takes its dispersion from the line between yield and collapse."""
        if isinstance(capacity, str):
            return summarise(self.capacity_drifts(capacity), self.counts)
        dispersion = dispersion_between(capacity, self.capacity("yield"), self.capacity("collapse"))
        return Lognormal(np.full_like(dispersion, capacity), dispersion)

    def capacity_drifts(self, capacity: Capacity) -> Array:
        if isinstance(capacity, str):
            return self._points[capacity][:, 1]
        return np.full(len(self.curves), capacity)

    def capacity_intensities(self, capacity: Capacity) -> Array:
        if isinstance(capacity, str):
            return self._points[capacity][:, 0]
        return np.array([curve.intensity_at(capacity) for curve in self.curves])


def dispersion_between(drift: float, first: Lognormal, last: Lognormal) -> Array:
    """Linear in the median capacity between two limit states, and constant outside them."""
    span = np.maximum(last.median - first.median, 1e-12)
    share = np.clip((drift - first.median) / span, 0, 1)
    return first.dispersion + share * (last.dispersion - first.dispersion)
