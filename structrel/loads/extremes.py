"""Maxima over a reference period, and the pressure of a random wind speed."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from structrel.probability.distributions import distribution
from structrel.probability.laws import Distribution, Frechet, Gumbel, Values

_NODES, _WEIGHTS = special.roots_hermitenorm(64)


def maximum(law: Distribution, periods: float) -> Distribution:
    """The largest of `periods` independent values: the law F^periods.

    A fraction gives the maximum over part of a period. Gumbel and Fréchet laws keep their type.
    """
    if type(law) is Gumbel:
        return Gumbel(law.location + law.scale * np.log(periods), law.scale)
    if type(law) is Frechet:
        return Frechet(law.shape, law.scale * periods ** (1 / law.shape))
    return law if periods == 1 else _Maximum(law, periods)


def pressure(speed: Distribution, coefficient: float) -> Distribution:
    """The law of coefficient × speed².

    Exact for a Fréchet speed. Any other gives a Gumbel law with the exact mean and deviation.
    """
    if type(speed) is Frechet:
        return Frechet(speed.shape / 2, coefficient * speed.scale**2)
    mean, std, _ = _moments_of(coefficient * speed.from_normal(_NODES) ** 2)
    return distribution("gumbel", mean=mean, std=std)


@dataclass(frozen=True)
class _Maximum(Distribution):
    parent: Distribution
    periods: float

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        raise TypeError("a maximum is built from its parent law")

    def _moments(self) -> tuple[Values, Values, Values]:
        return _moments_of(self.from_normal(_NODES))

    def from_normal(self, z: Values) -> Values:
        return self.parent.from_normal(special.ndtri_exp(special.log_ndtr(z) / self.periods))

    def to_normal(self, x: Values) -> Values:
        return special.ndtri_exp(self.periods * special.log_ndtr(self.parent.to_normal(x)))

    def pdf(self, x: Values) -> Values:
        return self.periods * self.parent.cdf(x) ** (self.periods - 1) * self.parent.pdf(x)


def _moments_of(values: Values) -> tuple[Values, Values, Values]:
    """Mean, deviation and skewness of a function's values at the Gauss–Hermite nodes."""
    mean = np.average(values, weights=_WEIGHTS)
    second, third = (np.average((values - mean) ** power, weights=_WEIGHTS) for power in (2, 3))
    return mean, np.sqrt(second), third / second**1.5
