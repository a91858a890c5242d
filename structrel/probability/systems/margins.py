"""Safety margins that are linear in normal or lognormal variables, and fail below zero.

A margin is a row of coefficients on the variables. Each kind of variable maps a point u of
standard normal space to its values, and a margin to a hyperplane in that space.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from structrel.errors import InputError
from structrel.probability.systems.hyperplanes import CERTAIN, Hyperplanes, enclosing_half_space

_MAX_ITERATIONS = 5_000
_FURTHER_STARTS = 5


@dataclass(frozen=True)
class NormalVariables:
    """The variables means + factor · u."""

    means: np.ndarray
    factor: np.ndarray

    @property
    def covariance(self) -> np.ndarray:
        return self.factor @ self.factor.T

    def at(self, points: np.ndarray) -> np.ndarray:
        """The values (..., variable) at points (..., dimension)."""
        return self.means + points @ self.factor.T

    def hyperplanes(self, margins: np.ndarray) -> Hyperplanes:
        """The exact events that these margins (margin, variable) are negative."""
        means, factor = margins @ self.means, margins @ self.factor
        # Terms that cancel, as fully correlated strengths do, must cancel exactly.
        means[np.abs(means) < 1e-9 * (np.abs(margins) @ np.abs(self.means))] = 0
        factor[np.abs(factor) < 1e-9 * (np.abs(margins) @ np.abs(self.factor))] = 0
        return Hyperplanes.from_factor(means, factor)

    def approaches(self, margins: np.ndarray) -> Hyperplanes:
        """The half-space at the likeliest point where all these margins are negative."""
        return enclosing_half_space(self.hyperplanes(margins))


@dataclass(frozen=True)
class LognormalVariables:
    """Variables with these means, whose logarithms scatter as factor · u."""

    means: np.ndarray
    factor: np.ndarray

    @property
    def covariance(self) -> np.ndarray:
        return np.outer(self.means, self.means) * np.expm1(self.factor @ self.factor.T)

    def at(self, points: np.ndarray) -> np.ndarray:
        """The values (..., variable) at points (..., dimension)."""
        return self.means * np.exp(points @ self.factor.T - (self.factor**2).sum(axis=1) / 2)

    def hyperplanes(self, margins: np.ndarray) -> Hyperplanes:
        """Each margin's tangent hyperplane at its design point: the first-order approximation."""
        origin = np.zeros(self.factor.shape[1])
        return Hyperplanes.join([self._tangent(margin, origin, 1e-7) for margin in margins])

    def approaches(self, margins: np.ndarray) -> Hyperplanes:
        """The half-spaces at the likely points where all these margins are negative.

        A sum of lognormal loads is large when any one of them is, so there may be several.
        """
        nearest = enclosing_half_space(self.hyperplanes(margins))
        scatter = np.linalg.norm(self.factor, axis=1)
        pull = -margins[-1] * self.means * scatter
        loads = [k for k in np.argsort(-pull, kind="stable")[:_FURTHER_STARTS] if pull[k] > 0]
        starts = nearest.betas[0] * self.factor[loads] / scatter[loads, None]
        return Hyperplanes.join([nearest, *(self._tangent(margins[-1], u, 1e-2) for u in starts)])

    def _tangent(self, margin: np.ndarray, point: np.ndarray, tolerance: float) -> Hyperplanes:
        """Hasofer–Lind iteration on ln(positive terms / negative terms), which is nearly flat."""
        medians, nowhere = margin * self.at(0 * point), 0 * point[None]
        sides = [(medians[side], self.factor[side]) for side in (margin > 0, margin < 0)]
        if not all(len(terms) for terms, _ in sides):
            return Hyperplanes.from_factor(medians.sum(keepdims=True), nowhere)
        previous = np.inf
        for _ in range(_MAX_ITERATIONS):
            resisting, driving = (_LogSum.of(*side, point) for side in sides)
            value, slope = resisting.value - driving.value, resisting.slope - driving.slope
            steepness = math.sqrt(slope @ slope)
            if steepness < 1e-12:
                return Hyperplanes.from_factor(np.array([value]), nowhere)
            beta = max(-CERTAIN, min(CERTAIN, (value - slope @ point) / steepness))
            step = -beta * slope / steepness - point
            settled = step @ step < 1000 * tolerance or abs(beta) == CERTAIN
            if settled and abs(beta - previous) < tolerance:
                return Hyperplanes(np.array([beta]), -slope[None] / steepness)
            # The side that shrinks toward the design point curves so that a whole step overshoots.
            damping = 1 + abs(beta) / steepness * (resisting if beta > 0 else driving).curvature
            damped, normal = step / damping, slope / damping
            point = point + damped + normal * (slope @ (step - damped)) / (slope @ normal)
            previous = beta
        raise InputError("the design point of a lognormal margin did not converge")


Variables = NormalVariables | LognormalVariables


class _LogSum(NamedTuple):
    """The logarithm of the size of a sum of lognormal terms of one sign."""

    value: float
    slope: np.ndarray
    curvature: np.ndarray  # a bound on the second derivative along each axis

    @classmethod
    def of(cls, medians: np.ndarray, factor: np.ndarray, point: np.ndarray) -> "_LogSum":
        terms = medians * np.exp(factor @ point)
        total = terms.sum()
        return cls(math.log(abs(total)), terms @ factor / total, terms @ factor**2 / total)
