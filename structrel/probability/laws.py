"""Probability laws in their native parameters. `distribution` builds and checks them.

A parameter may be an array: the law then stands for a grid of laws. Each tail is computed from
its own side, never as 1 - F, so the maps to and from normal space keep their digits far out.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Self

import numpy as np
from scipy import special

from structrel._roots import bisect

# A float, or an array of floats with one element for each case of a grid.
Values = Any

_GUMBEL_STD = np.pi / np.sqrt(6)
_GUMBEL_SKEWNESS = 2 * special.zeta(3) / _GUMBEL_STD**3


class Distribution(ABC):
    """The law of one variable. Every law has `mean`, `std` and `skewness`."""

    _positive_parameters: ClassVar[tuple[str, ...]] = ()
    _positive_values: ClassVar[bool] = False
    __dataclass_fields__: ClassVar[dict[str, Any]]

    @classmethod
    @abstractmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self: ...

    @abstractmethod
    def _moments(self) -> tuple[Values, Values, Values]:
        """Mean, standard deviation and skewness."""

    @abstractmethod
    def from_normal(self, z: Values) -> Values:
        """The value with the same probability as the standard normal value `z`."""

    @abstractmethod
    def to_normal(self, x: Values) -> Values:
        """The standard normal value with the same probability as `x`; infinite off the support."""

    @abstractmethod
    def pdf(self, x: Values) -> Values:
        """Probability density."""

    def cdf(self, x: Values) -> Values:
        """Probability of not exceeding `x`."""
        return special.ndtr(self.to_normal(x))

    def sf(self, x: Values) -> Values:
        """Probability of exceeding `x`."""
        return special.ndtr(-self.to_normal(x))

    def quantile(self, probability: Values) -> Values:
        """The value that is not exceeded with this probability."""
        return self.from_normal(special.ndtri(probability))

    @property
    def mean(self) -> Values:
        return self._moments()[0]

    @property
    def std(self) -> Values:
        return self._moments()[1]

    @property
    def skewness(self) -> Values:
        return self._moments()[2]

    @property
    def cov(self) -> Values:
        """Coefficient of variation."""
        return self.std / np.abs(self.mean)

    @property
    def parameters(self) -> dict[str, Values]:
        """The native parameters."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


@dataclass(frozen=True)
class Constant(Distribution):
    value: Values

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        return cls(mean)

    def _moments(self) -> tuple[Values, Values, Values]:
        return self.value, 0.0, 0.0

    def from_normal(self, z: Values) -> Values:
        return self.value + np.zeros_like(z)

    def to_normal(self, x: Values) -> Values:
        return np.where(x < self.value, -np.inf, np.inf)[()]

    def pdf(self, x: Values) -> Values:
        return np.where(x == self.value, np.inf, 0.0)[()]


@dataclass(frozen=True)
class Normal(Distribution):
    location: Values
    scale: Values
    _positive_parameters = ("scale",)

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        return cls(mean, std)

    def _moments(self) -> tuple[Values, Values, Values]:
        return self.location, self.scale, 0.0

    def from_normal(self, z: Values) -> Values:
        return self.location + self.scale * z

    def to_normal(self, x: Values) -> Values:
        return (x - self.location) / self.scale

    def pdf(self, x: Values) -> Values:
        return normal_pdf(self.to_normal(x)) / self.scale


@dataclass(frozen=True)
class Lognormal(Distribution):
    median: Values
    sigma_ln: Values
    _positive_parameters = ("median", "sigma_ln")
    _positive_values = True

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        variance_ln = np.log1p((std / mean) ** 2)
        return cls(mean * np.exp(-variance_ln / 2), np.sqrt(variance_ln))

    def _moments(self) -> tuple[Values, Values, Values]:
        mean = self.median * np.exp(self.sigma_ln**2 / 2)
        cov = np.sqrt(np.expm1(self.sigma_ln**2))
        return mean, mean * cov, 3 * cov + cov**3

    def from_normal(self, z: Values) -> Values:
        return self.median * np.exp(self.sigma_ln * z)

    def to_normal(self, x: Values) -> Values:
        return _log(x / self.median) / self.sigma_ln

    def pdf(self, x: Values) -> Values:
        return normal_pdf(self.to_normal(x)) / (self.sigma_ln * _positive(x))


@dataclass(frozen=True)
class Gamma(Distribution):
    shape: Values
    scale: Values
    _positive_parameters = ("shape", "scale")
    _positive_values = True

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        return cls((mean / std) ** 2, std**2 / mean)

    def _moments(self) -> tuple[Values, Values, Values]:
        root = np.sqrt(self.shape)
        return self.shape * self.scale, root * self.scale, 2 / root

    def from_normal(self, z: Values) -> Values:
        shape, z = np.broadcast_arrays(self.shape, z)
        low, reduced = z < 0, np.empty(z.shape)
        reduced[low] = special.gammaincinv(shape[low], special.ndtr(z[low]))
        reduced[~low] = special.gammainccinv(shape[~low], special.ndtr(-z[~low]))
        return self.scale * reduced

    def to_normal(self, x: Values) -> Values:
        y = np.maximum(x, 0) / self.scale
        return _from_tails(special.gammainc(self.shape, y), special.gammaincc(self.shape, y))

    def pdf(self, x: Values) -> Values:
        y = _positive(x) / self.scale
        log_density = (self.shape - 1) * np.log(y) - y - special.gammaln(self.shape)
        return (x > 0) * np.exp(log_density) / self.scale


@dataclass(frozen=True)
class Gumbel(Distribution):
    """Type I, largest values: F = exp(-exp(-(x - location) / scale))."""

    location: Values
    scale: Values
    _positive_parameters = ("scale",)
    _side: ClassVar[int] = 1

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        scale = std / _GUMBEL_STD
        return cls(mean - cls._side * np.euler_gamma * scale, scale)

    def _moments(self) -> tuple[Values, Values, Values]:
        mean = self.location + self._side * np.euler_gamma * self.scale
        return mean, _GUMBEL_STD * self.scale, self._side * _GUMBEL_SKEWNESS

    def from_normal(self, z: Values) -> Values:
        return self.location + self._side * self.scale * _gumbel_from_normal(self._side * z)

    def to_normal(self, x: Values) -> Values:
        return self._side * _gumbel_to_normal(self._side * (x - self.location) / self.scale)

    def pdf(self, x: Values) -> Values:
        return _gumbel_pdf(self._side * (x - self.location) / self.scale) / self.scale


class GumbelMin(Gumbel):
    """Type I, smallest values: F = 1 - exp(-exp((x - location) / scale))."""

    _side = -1


@dataclass(frozen=True)
class Frechet(Distribution):
    """Type II, largest values: F = exp(-(scale / x)^shape). Its logarithm is a Gumbel variable."""

    shape: Values
    scale: Values
    _positive_parameters = ("shape", "scale")
    _positive_values = True
    _side: ClassVar[int] = 1
    _largest_inverse_shape: ClassVar[float] = 0.5  # where the variance becomes infinite

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        def excess(inverse_shape: Values) -> Values:
            power = -cls._side * inverse_shape
            log_ratio = special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power)
            return log_ratio - np.log1p((std / mean) ** 2)

        inverse_shape = bisect(excess, 0.0, cls._largest_inverse_shape)
        return cls(1 / inverse_shape, mean / special.gamma(1 - cls._side * inverse_shape))

    def _moments(self) -> tuple[Values, Values, Values]:
        # gamma(0) is infinite, as is a moment whose order is not below a Fréchet law's shape.
        first, second, third = (
            special.gamma(np.maximum(1 - self._side * order / self.shape, 0)) for order in (1, 2, 3)
        )
        with np.errstate(all="ignore"):
            variance = np.where(np.isinf(second), np.inf, second - first**2)
            skewness = (third - 3 * first * variance - first**3) / variance**1.5
        skewness = np.where(np.isinf(third), np.inf, skewness)[()]
        return self.scale * first, self.scale * np.sqrt(variance), skewness

    def from_normal(self, z: Values) -> Values:
        return self.scale * np.exp(self._side * _gumbel_from_normal(self._side * z) / self.shape)

    def to_normal(self, x: Values) -> Values:
        return self._side * _gumbel_to_normal(self._side * self.shape * _log(x / self.scale))

    def pdf(self, x: Values) -> Values:
        reduced = self._side * self.shape * np.log(_positive(x) / self.scale)
        return (x > 0) * _gumbel_pdf(reduced) * self.shape / _positive(x)


class Weibull(Frechet):
    """Type III, smallest values: F = 1 - exp(-(x / scale)^shape); a Fréchet variable's inverse."""

    _side = -1
    _largest_inverse_shape = 50.0


@dataclass(frozen=True)
class Exponential(Distribution):
    rate: Values
    location: Values = 0.0
    _positive_parameters = ("rate",)

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        return cls(1 / std, mean - std)

    def _moments(self) -> tuple[Values, Values, Values]:
        return self.location + 1 / self.rate, 1 / self.rate, 2.0

    def from_normal(self, z: Values) -> Values:
        return self.location - special.log_ndtr(-z) / self.rate

    def to_normal(self, x: Values) -> Values:
        return -special.ndtri_exp(-self.rate * np.maximum(x - self.location, 0))

    def pdf(self, x: Values) -> Values:
        return (x >= self.location) * self.rate * np.exp(-self.rate * np.abs(x - self.location))


@dataclass(frozen=True)
class Uniform(Distribution):
    lower: Values
    upper: Values

    @classmethod
    def _from_moments(cls, mean: Values, std: Values) -> Self:
        return cls(mean - np.sqrt(3) * std, mean + np.sqrt(3) * std)

    def _moments(self) -> tuple[Values, Values, Values]:
        return (self.lower + self.upper) / 2, (self.upper - self.lower) / np.sqrt(12), 0.0

    def from_normal(self, z: Values) -> Values:
        return self.lower * special.ndtr(-z) + self.upper * special.ndtr(z)

    def to_normal(self, x: Values) -> Values:
        return _from_tails(*_shares(x, self.lower, self.upper))

    def pdf(self, x: Values) -> Values:
        return ((self.lower <= x) & (x <= self.upper)) / (self.upper - self.lower)


@dataclass(frozen=True)
class Beta(Distribution):
    a: Values
    b: Values
    lower: Values = 0.0
    upper: Values = 1.0
    _positive_parameters = ("a", "b")

    @classmethod
    def _from_moments(
        cls, mean: Values, std: Values, lower: Values = 0.0, upper: Values = 1.0
    ) -> Self:
        total = (mean - lower) * (upper - mean) / std**2 - 1
        below, above = _shares(mean, lower, upper)
        return cls(total * below, total * above, lower, upper)

    def _moments(self) -> tuple[Values, Values, Values]:
        total, width = self.a + self.b, self.upper - self.lower
        root = np.sqrt(self.a * self.b / (total + 1))
        skewness = 2 * (self.b - self.a) / ((total + 2) * root)
        return self.lower + width * self.a / total, width * root / total, skewness

    def from_normal(self, z: Values) -> Values:
        low = z < 0
        near, far = np.where(low, self.a, self.b), np.where(low, self.b, self.a)
        inward = (self.upper - self.lower) * special.betaincinv(near, far, special.ndtr(-abs(z)))
        return np.where(low, self.lower + inward, self.upper - inward)[()]

    def to_normal(self, x: Values) -> Values:
        below, above = _shares(x, self.lower, self.upper)
        return _from_tails(
            special.betainc(self.a, self.b, below), special.betainc(self.b, self.a, above)
        )

    def pdf(self, x: Values) -> Values:
        below, above = _shares(x, self.lower, self.upper)
        log_kernel = (self.a - 1) * np.log(_positive(below)) + (self.b - 1) * np.log(
            _positive(above)
        )
        density = np.exp(log_kernel - special.betaln(self.a, self.b)) / (self.upper - self.lower)
        return (below * above > 0) * density


def normal_pdf(z: Values) -> Values:
    return np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)


def _positive(x: Values) -> Values:
    """`x`, with a harmless 1 where it is off a positive law's support."""
    return np.where(x > 0, x, 1.0)


def _log(x: Values) -> Values:
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(x, 0))


def _shares(x: Values, lower: Values, upper: Values) -> tuple[Values, Values]:
    """The parts of an interval below and above `x`."""
    x = np.clip(x, lower, upper)
    return (x - lower) / (upper - lower), (upper - x) / (upper - lower)


def _from_tails(cdf: Values, sf: Values) -> Values:
    return np.where(cdf < sf, special.ndtri(cdf), -special.ndtri(sf))[()]


def _gumbel_from_normal(z: Values) -> Values:
    return -_log(-special.log_ndtr(z))


def _gumbel_to_normal(reduced: Values) -> Values:
    with np.errstate(over="ignore"):
        return special.ndtri_exp(-np.exp(-reduced))


def _gumbel_pdf(reduced: Values) -> Values:
    with np.errstate(over="ignore"):
        return np.exp(-reduced - np.exp(-reduced))
