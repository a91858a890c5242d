"""Unbiased, seeded estimates of system probabilities, as precise at 1e-30 as at 1e-3."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtr, ndtri, ndtri_exp

from structrel.errors import InputError
from structrel.probability.systems.hyperplanes import (
    Hyperplanes,
    System,
    design_point,
    enclosing_half_space,
    is_series,
)
from structrel.probability.systems.margins import Variables

_NEGLIGIBLE_SHARE = 1e-9
_DEPENDENT = 1e-7  # what is left of a unit vector that lies in the span of others
_BATCH_CELLS = 2_000_000


class Estimate(NamedTuple):
    """A sampled probability of failure and its coefficient of variation."""

    pf: float
    pf_cov: float


def conditional_simulation(
    planes: Hyperplanes, system: System, samples: int = 20_000, seed: int = 0
) -> Estimate:
    """Draw one margin after another given the earlier ones; each one's probability is analytic.

    A series system is the sum over its components of failing while the likelier ones survive.
    """
    _check_samples(samples)
    rng = np.random.default_rng(seed)
    terms = [planes]
    if is_series(system):
        each = planes.probabilities
        terms = planes[each >= _NEGLIGIBLE_SHARE * each.max()].first_failures()
    weights = np.sum([_intersection_weights(term, samples, rng) for term in terms], axis=0)
    pf = weights.mean()
    cov = (weights / pf).std(ddof=1) / math.sqrt(samples) if pf else 0.0
    return Estimate(min(1.0, float(pf)), float(cov))


def sample_unions(
    events: Sequence[Hyperplanes], unions: np.ndarray, samples: int = 20_000, seed: int = 0
) -> list[Estimate]:
    """The probabilities of several unions of events, all from one importance sample.

    An event is the failure of all its components, such as a cut set or a failure path.
    `unions` (union, event) is true where an event belongs to a union. Points are drawn from the
    half-spaces that enclose the events. A union that no point hit has an infinite `pf_cov`.
    """
    _check_samples(samples)
    rng = np.random.default_rng(seed)
    covers = Hyperplanes.join([enclosing_half_space(event) for event in events])
    # Each event is drawn as often as the union in which it weighs most needs it.
    sizes = np.where(unions, np.maximum(covers.probabilities, 1e-300), 0)
    shares = (sizes / np.maximum(sizes.sum(axis=1, keepdims=True), 1e-300)).max(axis=0)
    shares /= shares.sum()
    density = shares / np.maximum(covers.probabilities, 1e-300)
    planes = Hyperplanes.join(list(events))
    starts = np.cumsum([0] + [len(event) for event in events[:-1]])
    membership = unions.T.astype(np.float32)

    total, squares = np.zeros((2, len(unions)))
    scale = np.maximum(sizes.sum(axis=1), 1e-300)  # keeps the squares from underflowing
    batch = max(1, _BATCH_CELLS // max(len(planes), len(unions)))
    for done in range(0, samples, batch):
        drawn = covers[rng.choice(len(events), min(batch, samples - done), p=shares)]
        points = _beyond(drawn, rng)
        weights = 1 / ((points @ covers.alphas.T >= covers.betas - 1e-9) @ density)
        inside = np.logical_and.reduceat(planes.alphas @ points.T >= planes.betas[:, None], starts)
        terms = np.where(inside.T.astype(np.float32) @ membership > 0, weights[:, None], 0) / scale
        total += terms.sum(axis=0)
        squares += (terms**2).sum(axis=0)
    return [
        Estimate(min(1.0, unit * hit / samples), math.sqrt(max(square / hit**2 - 1 / samples, 0)))
        if hit
        else Estimate(0.0, math.inf)
        for hit, square, unit in zip(total.tolist(), squares.tolist(), scale.tolist(), strict=True)
    ]


def sample_margins(
    variables: Variables, events: Sequence[np.ndarray], samples: int = 20_000, seed: int = 0
) -> Estimate:
    """The probability that all the margins (margin, variable) of some event are negative.

    Points are drawn around the events' design points and the margins are evaluated there, so the
    estimate is free of the first-order approximation. With no hit, `pf_cov` is infinite.
    """
    _check_samples(samples)
    rng = np.random.default_rng(seed)
    covers = Hyperplanes.join([variables.approaches(margins) for margins in events])
    centres = np.maximum(covers.betas, 0)[:, None] * covers.alphas
    # A tenth of the draws is shared equally, in case first order misjudges an event.
    likelihoods = log_ndtr(-covers.betas)
    shares = 0.9 * np.exp(likelihoods - logsumexp(likelihoods)) + 0.1 / len(covers)
    offsets = np.log(shares) - (centres**2).sum(axis=1) / 2
    batch = max(1, _BATCH_CELLS // centres.shape[1])
    log_weights = []
    for done in range(0, samples, batch):
        points = centres[rng.choice(len(covers), min(batch, samples - done), p=shares)]
        points += rng.standard_normal(points.shape)
        values = variables.at(points)
        fails = np.any([(values @ margins.T < 0).all(axis=1) for margins in events], axis=0)
        log_weights.append(-logsumexp(points[fails] @ centres.T + offsets, axis=1))
    hits = np.concatenate(log_weights)
    if not len(hits):
        return Estimate(0.0, math.inf)
    weights = np.exp(hits - hits.max())
    cov = math.sqrt(max((weights @ weights) / weights.sum() ** 2 - 1 / samples, 0))
    return Estimate(min(1.0, math.exp(hits.max()) * float(weights.sum()) / samples), cov)


def _check_samples(samples: int) -> None:
    if not 2 <= samples <= 10_000_000:
        raise InputError(f"samples must be between 2 and 10,000,000, not {samples}")


def _beyond(planes: Hyperplanes, rng: np.random.Generator) -> np.ndarray:
    """One standard normal point beyond each hyperplane."""
    points = rng.standard_normal(planes.alphas.shape)
    depth = -ndtri_exp(log_ndtr(-planes.betas) - rng.exponential(size=len(planes)))
    return points + (depth - (points * planes.alphas).sum(axis=1))[:, None] * planes.alphas


def _intersection_weights(
    planes: Hyperplanes, samples: int, rng: np.random.Generator
) -> np.ndarray:
    """Samples whose mean is the probability that all the components fail."""
    found = design_point(planes)
    if found is None:
        return np.zeros(samples)
    multipliers = found[1]
    order = np.lexsort((-planes.betas, -multipliers))
    betas, multipliers = planes.betas[order], multipliers[order]
    loadings = _triangular(planes.alphas[order])
    # A margin limits the last variable it depends on; dependent margins share a variable.
    last = loadings.shape[1] - 1 - (np.abs(loadings[:, ::-1]) > _DEPENDENT).argmax(axis=1)
    variables = np.zeros((loadings.shape[1], samples))
    log_weights = np.zeros(samples)
    for k in range(loadings.shape[1]):
        own, later = last == k, last > k
        slopes = loadings[own, k, None]
        limits = (betas[own, None] - loadings[own, :k] @ variables[:k]) / slopes
        lower = np.where(slopes > 0, limits, -np.inf).max(axis=0)
        upper = np.where(slopes < 0, limits, np.inf).min(axis=0)
        # Lean toward where the later margins fail, or few draws would get there.
        shift = multipliers[later] @ loadings[later, k]
        draws, log_mass = _truncated_normal(lower - shift, upper - shift, rng)
        variables[k] = draws + shift
        log_weights += log_mass - shift * draws - shift**2 / 2
    return np.exp(log_weights)


def _triangular(alphas: np.ndarray) -> np.ndarray:
    """The vectors in an orthonormal basis built from them in order, skipping dependent ones."""
    basis = np.zeros((0, alphas.shape[1]))
    for alpha in alphas:
        rest = alpha - basis @ alpha @ basis
        rest -= basis @ rest @ basis
        if np.linalg.norm(rest) > 2 * _DEPENDENT:
            basis = np.vstack([basis, rest / np.linalg.norm(rest)])
    return alphas @ basis.T


def _truncated_normal(
    lower: np.ndarray, upper: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Standard normal draws between the limits, and the logarithm of the mass between them."""
    mirrored = lower > 0  # work in the lower tail, where Φ keeps its digits
    below = ndtr(np.where(mirrored, -upper, lower))
    mass = np.maximum(ndtr(np.where(mirrored, -lower, upper)) - below, 0)
    draws = ndtri(np.clip(below + mass * rng.random(len(mass)), 1e-320, 1 - 1e-16))
    with np.errstate(divide="ignore"):
        return np.where(mirrored, -draws, draws), np.log(mass)
