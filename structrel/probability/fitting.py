"""Fit a two-parameter law to a sample or to two quantiles, and judge the fit.

Every law is handled as a centre and a spread: the location and scale of the variable (normal,
Gumbel) or of its logarithm (lognormal, Fréchet, Weibull), or the log of the mean and the
coefficient of variation (gamma). Samples lie along the last axis, so a bootstrap is one call.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from structrel._roots import bisect
from structrel.errors import InputError
from structrel.probability import laws
from structrel.probability.distributions import distribution
from structrel.probability.laws import Distribution, Values
from structrel.probability.samples import (
    LAWS,
    POSITIVE_LAWS,
    Estimator,
    Law,
    check_quantiles,
    check_sample,
)

_Pair = tuple[Values, Values]
_LOG_COV_RANGE = (-16.0, 3.0)  # searched for a gamma law
_NEWTON_STEPS = 100
_VALUES_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Candidate:
    """A law fitted to a sample, and how well it fits."""

    name: Law
    law: Distribution
    log_likelihood: float
    kolmogorov_smirnov: float
    anderson_darling: float


@dataclass(frozen=True)
class Bootstrap:
    laws: Distribution
    """A grid of plausible laws. Percentiles of any property of theirs bound that property."""
    p_value: float
    """The chance of so large an Anderson–Darling statistic if the fitted law is the true one."""


def fit(sample: ArrayLike, law: Law, estimator: Estimator = "maximum_likelihood") -> Distribution:
    """The law fitted to a sample. Moments use the standard deviation with n − 1."""
    return _law(law, *_estimate(_checked(sample, law, estimator), law, estimator))


def fit_quantiles(quantiles: Mapping[float, float], law: Law) -> Distribution:
    """The law through two values, each under its probability of not being exceeded."""
    check_quantiles(quantiles, law)
    probabilities, values = np.array(sorted(quantiles.items())).T
    scale = np.log if law in POSITIVE_LAWS else np.asarray
    gap = np.diff(scale(values))[0]

    def standard(spread: Values) -> NDArray:
        return scale(_law(law, 0.0, spread).quantile(probabilities))

    if law == "gamma":
        with np.errstate(all="ignore"):
            log_cov = bisect(lambda t: np.diff(standard(np.exp(t)))[0] - gap, *_LOG_COV_RANGE)
        spread = np.exp(log_cov)
    else:
        spread = gap / np.diff(standard(1.0))[0]
    return _law(law, scale(values)[0] - standard(spread)[0], spread)


def rank(sample: ArrayLike, estimator: Estimator = "maximum_likelihood") -> list[Candidate]:
    """Every law that can hold the sample, the smallest Anderson–Darling statistic first."""
    values = np.sort(_checked(sample, "normal", estimator))
    steps = np.arange(len(values) + 1) / len(values)
    candidates = []
    for name in LAWS:
        if values[0] > 0 or name not in POSITIVE_LAWS:
            law = _law(name, *_estimate(values, name, estimator))
            cdf = law.cdf(values)
            with np.errstate(divide="ignore"):
                log_likelihood = float(np.log(law.pdf(values)).sum())
            distance = float(max(np.max(steps[1:] - cdf), np.max(cdf - steps[:-1])))
            statistic = float(_anderson_darling(law, values))
            candidates.append(Candidate(name, law, log_likelihood, distance, statistic))
    return sorted(candidates, key=lambda candidate: candidate.anderson_darling)


def bootstrap(
    sample: ArrayLike,
    law: Law,
    estimator: Estimator = "maximum_likelihood",
    *,
    resamples: int = 1000,
    seed: int = 0,
) -> Bootstrap:
    """Refit the law to samples drawn from the fitted one.

    Each refit's error, in units of its own spread, is taken back out of the estimate (the
    bootstrap-t). Unlike plain percentiles, this keeps its coverage for a short record.
    """
    values = np.sort(_checked(sample, law, estimator))
    centre, spread = _estimate(values, law, estimator)
    fitted, generator = _law(law, centre, spread), np.random.default_rng(seed)
    batch = max(1, _VALUES_AT_ONCE // len(values))
    refits = []
    for start in range(0, resamples, batch):
        normal = generator.standard_normal((min(batch, resamples - start), len(values)))
        drawn = fitted.from_normal(np.sort(normal))
        if law in POSITIVE_LAWS:
            drawn = np.clip(drawn, 1e-150, 1e150)
        pair = np.array(_estimate(drawn, law, estimator))
        refits.append([*pair, _anderson_darling(_law(law, *pair[..., None]), drawn)])
    centres, spreads, statistics = np.concatenate(refits, axis=1)
    shrink = spread / spreads
    worse = np.sum(statistics >= _anderson_darling(fitted, values))
    return Bootstrap(
        _law(law, centre - (centres - centre) * shrink, spread * shrink),
        float((worse + 1) / (resamples + 1)),
    )


def plotting_positions(size: int) -> NDArray:
    """Gringorten's probabilities for the sorted values of a sample."""
    return (np.arange(1, size + 1) - 0.44) / (size + 0.12)


def _checked(sample: ArrayLike, law: str, estimator: str) -> NDArray:
    choices: dict[str, Sequence[str]] = {law: LAWS, estimator: get_args(Estimator)}
    for name, known in choices.items():
        if name not in known:
            raise InputError(f"cannot fit with '{name}'; the choices are {', '.join(known)}")
    values = np.asarray(sample, dtype=float).ravel()
    check_sample(values.tolist(), law)
    return values


def _law(name: Law, centre: Values, spread: Values) -> Distribution:
    match name:
        case "normal":
            return laws.Normal(centre, spread)
        case "gumbel":
            return laws.Gumbel(centre, spread)
        case "lognormal":
            return laws.Lognormal(np.exp(centre), spread)
        case "frechet":
            return laws.Frechet(1 / spread, np.exp(centre))
        case "weibull":
            return laws.Weibull(1 / spread, np.exp(centre))
        case "gamma":
            return laws.Gamma(spread**-2, np.exp(centre) * spread**2)


def _estimate(x: NDArray, law: Law, estimator: Estimator) -> _Pair:
    if estimator == "maximum_likelihood":
        return _maximum_likelihood(x, law)
    mean = x.mean(axis=-1)
    if estimator == "moments":
        spread = _spread_from_std(law, mean, x.std(axis=-1, ddof=1))
    else:
        size = x.shape[-1]
        weights = np.linspace(-1, 1, size) / size
        spread = _spread_from_l_scale(law, mean, np.sort(x) @ weights)
    standard_mean = _law(law, 0.0, spread).mean
    return np.log(mean / standard_mean) if law in POSITIVE_LAWS else mean - standard_mean, spread


def _spread_from_std(law: Law, mean: Values, std: Values) -> Values:
    if law == "gamma":
        return std / mean
    native = distribution(law, mean=mean, std=std).parameters
    return 1 / native["shape"] if "shape" in native else native.get("sigma_ln", native.get("scale"))


def _spread_from_l_scale(law: Law, mean: Values, l_scale: Values) -> Values:
    """Invert each law's second L-moment, or its ratio to the mean."""
    if law not in POSITIVE_LAWS:
        return l_scale * np.sqrt(np.pi) if law == "normal" else l_scale / np.log(2)
    ratio = np.minimum(l_scale / mean, 1 - 1e-12)  # 1 only by round-off
    if law == "lognormal":
        return 2 * special.erfinv(ratio)
    if law == "gamma":

        def excess(log_cov: NDArray) -> NDArray:
            return special.beta(np.exp(-2 * log_cov) + 0.5, 0.5) / np.pi - ratio

        return np.exp(bisect(excess, *_LOG_COV_RANGE))
    return np.log2(1 + ratio) if law == "frechet" else -np.log2(1 - ratio)


def _maximum_likelihood(x: NDArray, law: Law) -> _Pair:
    y = np.log(x) if law in POSITIVE_LAWS else x
    if law in ("normal", "lognormal"):
        return y.mean(axis=-1), y.std(axis=-1)
    if law == "gamma":
        log_mean = np.log(x.mean(axis=-1))
        gap = log_mean - y.mean(axis=-1)

        def excess(log_cov: NDArray) -> NDArray:
            return -2 * log_cov - special.digamma(np.exp(-2 * log_cov)) - gap

        return log_mean, np.exp(bisect(excess, *_LOG_COV_RANGE))
    side = -1 if law == "weibull" else 1
    location, scale = _gumbel_likelihood(side * y)
    return side * location, scale


def _gumbel_likelihood(x: NDArray) -> _Pair:
    """Newton's method on the scale equation, whose slope is never below 1, inside a bracket."""
    lowest = x.min(axis=-1)
    above = x - lowest[..., None]
    mean = above.mean(axis=-1)
    low, high, scale = np.zeros_like(mean), mean, mean / 2
    for _ in range(_NEWTON_STEPS):
        weights = np.exp(-above / scale[..., None])
        first, second = (np.average(above**power, axis=-1, weights=weights) for power in (1, 2))
        excess = scale - mean + first
        if np.all(np.abs(excess) <= 1e-12 * mean):
            return lowest - scale * np.log(weights.mean(axis=-1)), scale[()]
        low, high = np.where(excess < 0, scale, low), np.where(excess > 0, scale, high)
        newton = scale - excess / (1 + (second - first**2) / scale**2)
        scale = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
    raise InputError("the maximum-likelihood fit did not converge; try the l_moments estimator")


def _anderson_darling(law: Distribution, ordered: NDArray) -> Values:
    z, size = law.to_normal(ordered), ordered.shape[-1]
    logs = special.log_ndtr(z) + special.log_ndtr(-z[..., ::-1])
    return -size - logs @ np.arange(1, 2 * size, 2) / size
