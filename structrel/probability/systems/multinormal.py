"""Multinormal probabilities of series and parallel systems, accurate far into the tail."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri

from structrel.errors import InputError
from structrel.probability.systems.hyperplanes import CERTAIN, Hyperplanes, System, is_series

_NEGLIGIBLE_SHARE = 1e-7
_PARALLEL = 1e-7  # the sine of an angle below which two hyperplanes are parallel
_ABSCISSAE, _WEIGHTS = np.polynomial.legendre.leggauss(12)
# Panels that shrink toward both ends of (0, 1), where the pair integrand can change abruptly.
_EDGES = np.concatenate([[0], 2.0 ** np.arange(-26, -4), np.linspace(1 / 16, 0.5, 15)])
_EDGES = np.concatenate([_EDGES, 1 - _EDGES[-2::-1]])


def pair_probability(beta1: ArrayLike, beta2: ArrayLike, rho: ArrayLike) -> np.ndarray:
    """The probability that both of two components fail; the arguments broadcast."""
    first, second, correlation = np.broadcast_arrays(beta1, beta2, np.clip(rho, -1, 1))
    # Plackett's identity, integrated up from ρ = 0 or -1 so that no term is ever subtracted.
    negative = correlation < 0
    low, high = np.minimum(first, second), np.maximum(first, second)
    start = np.where(negative, np.maximum(ndtr(-high) - ndtr(low), 0), ndtr(-low) * ndtr(-high))
    # The angle is acos |ρ|, and the density is written to stay exact as it vanishes.
    angle = np.arccos(np.abs(correlation))
    begin, width = np.where(negative, 0, angle), np.where(negative, angle, np.pi / 2 - angle)
    fractions, weights = _gauss_rule(_EDGES)
    angles = np.maximum(begin[..., None] + width[..., None] * fractions, 1e-100)
    other = np.where(negative, -second, second)[..., None]
    gap, product = first[..., None] - other, first[..., None] * other
    density = np.exp(-0.5 * (gap / np.sin(angles)) ** 2 - product / (1 + np.cos(angles)))
    return start + width * (density @ weights) / (2 * np.pi)


def dunnett_sobel(betas: ArrayLike, loadings: ArrayLike, system: System) -> float:
    """The exact probability of failure when the correlations are ρij = loadings[i]·loadings[j].

    Equally correlated components share the one loading √ρ.
    """
    beta, loading = np.broadcast_arrays(np.atleast_1d(betas), np.asarray(loadings, dtype=float))
    if not (np.abs(loading) <= 1).all():
        raise InputError("Dunnett–Sobel loadings must lie between -1 and 1")
    spread = np.sqrt(1 - loading**2)
    # A component turns from safe to failed around u = β/λ, within a width that may be nil.
    steep = np.abs(loading) > 0.9
    turns = beta[steep] / loading[steep]
    offsets = np.outer([-1, 1], 2.0 ** np.arange(-20, 0)).ravel()
    edges = np.concatenate([np.linspace(-38, 38, 305), turns, np.add.outer(turns, offsets).ravel()])
    common, weights = _gauss_rule(np.unique(np.clip(edges, -38, 38)))
    excess = (np.outer(common, loading) - beta) / np.maximum(spread, 1e-100)
    if is_series(system):
        conditional = -np.expm1(log_ndtr(-excess).sum(axis=1))
    else:
        conditional = np.exp(log_ndtr(excess).sum(axis=1))
    return min(1.0, float(weights @ (conditional * _density(common))))


def hohenbichler_rackwitz(planes: Hyperplanes, system: System) -> float:
    """The first-order probability of failure, by conditioning on one component after another.

    Exact for one or two components, and for independent or perfectly correlated ones.
    """
    if not is_series(system):
        return _all_fail(planes)
    probabilities = planes.probabilities
    relevant = planes[probabilities >= _NEGLIGIBLE_SHARE * probabilities.max()]
    return min(1.0, sum(_all_fail(term) for term in relevant.first_failures()))


def equivalent_hyperplane(planes: Hyperplanes, system: System) -> Hyperplanes:
    """One component with the system's probability, and its sensitivity to a shift of u."""
    beta = -ndtri(hohenbichler_rackwitz(planes, system))
    # A component matters where it is on its boundary and the others leave the outcome to it.
    others = planes.survivals() if is_series(system) else planes
    log_density = -0.5 * planes.betas**2
    shares = np.array([_all_fail(_on_boundary(others, k)) for k in range(len(planes))])
    with np.errstate(divide="ignore"):
        log_shares = np.log(shares) + log_density
    direction = planes.alphas[0]
    if shares.any():
        gradient = np.exp(log_shares - log_shares.max()) @ planes.alphas
        direction = gradient / np.linalg.norm(gradient) if gradient.any() else direction
    return Hyperplanes(np.array([np.clip(beta, -CERTAIN, CERTAIN)]), direction[None])


def cut_set_probability(planes: Hyperplanes, cut_sets: Iterable[Iterable[int]]) -> float:
    """The first-order probability that all the components (indices) of some cut set fail."""
    cuts = [equivalent_hyperplane(planes[list(cut)], "parallel") for cut in cut_sets]
    return hohenbichler_rackwitz(Hyperplanes.join(cuts), "series")


def _all_fail(planes: Hyperplanes) -> float:
    probability = 1.0
    while len(planes) and probability > 0:
        planes = _without_repeats(planes.likeliest_first()[::-1])
        probability *= float(planes.probabilities[0])
        if probability > 0:
            planes = _given_first_fails(planes)
    return probability


def _without_repeats(planes: Hyperplanes) -> Hyperplanes:
    """Drop each component that an earlier, less likely one with its direction implies."""
    return planes[np.tril(planes.correlation > 1 - _PARALLEL**2, -1).sum(axis=1) == 0]


def _given_first_fails(planes: Hyperplanes) -> Hyperplanes:
    """The other components, given that the first fails, each made a hyperplane again.

    A component keeps its exact conditional probability and takes the direction of its design
    point, in a space where the first's variable is stretched back to a standard normal.
    """
    beta, alpha, others = planes.betas[0], planes.alphas[0], planes[1:]
    rho = others.alphas @ alpha
    conditional = np.minimum(pair_probability(beta, others.betas, rho) / ndtr(-beta), 1)
    across = others.alphas - np.outer(rho, alpha)
    spread = np.maximum(np.linalg.norm(across, axis=1), _PARALLEL)
    free = np.linspace(-8, 12, 801)
    truncated = -ndtri(np.maximum(ndtr(-beta) * ndtr(-free), 1e-320))
    distance = free**2 + ((others.betas[:, None] - np.outer(rho, truncated)) / spread[:, None]) ** 2
    nearest = distance.argmin(axis=1)
    stretch = ndtr(-beta) * np.exp(0.5 * np.minimum(truncated**2 - free**2, 1400)[nearest])
    along = np.where(spread > _PARALLEL, rho * stretch, np.sign(rho))
    directions = across + np.outer(along, alpha)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return Hyperplanes(-ndtri(conditional), directions)[conditional < 1 - 1e-12]


def _on_boundary(planes: Hyperplanes, component: int) -> Hyperplanes:
    """The other components, given that u lies on this one's hyperplane."""
    rest = np.delete(np.arange(len(planes)), component)
    rho = planes.alphas[rest] @ planes.alphas[component]
    across = planes.alphas[rest] - np.outer(rho, planes.alphas[component])
    across[np.linalg.norm(across, axis=1) < _PARALLEL] = 0
    # Of several components on one hyperplane, only the first counts.
    tie = 1e-9 * np.sign(component - rest)
    return Hyperplanes.from_factor(
        planes.betas[rest] - rho * planes.betas[component] + tie, -across
    )


def _gauss_rule(edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _ABSCISSAE)).ravel(), (half * _WEIGHTS).ravel()


def _density(u: np.ndarray) -> np.ndarray:
    return np.exp(-0.5 * u**2) / math.sqrt(2 * math.pi)
