"""System probabilities against closed forms, quadrature and enumeration."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats
from scipy.special import ndtr, ndtri

from structrel.errors import InputError
from structrel.probability.systems import sets
from structrel.probability.systems.bounds import ditlevsen_bounds, simple_bounds
from structrel.probability.systems.hyperplanes import Hyperplanes
from structrel.probability.systems.margins import LognormalVariables
from structrel.probability.systems.multinormal import (
    cut_set_probability,
    dunnett_sobel,
    equivalent_hyperplane,
    hohenbichler_rackwitz,
    pair_probability,
)
from structrel.probability.systems.simulation import (
    conditional_simulation,
    sample_margins,
    sample_unions,
)

SYSTEMS = ("series", "parallel")


def close(expected, rel=1e-6):
    """pytest's default would pass anything under 1e-12."""
    return pytest.approx(expected, rel=rel, abs=0)


def correlated(betas, rho):
    return Hyperplanes.from_margins(betas, rho + (1 - rho) * np.eye(len(betas)))


def by_quadrature(betas, rho, system):
    def integrand(u):
        each = ndtr((rho**0.5 * u - np.array(betas)) / (1 - rho) ** 0.5)
        before = np.cumprod([1, *(1 - each[:-1])])
        return math.exp(-u * u / 2) * (each @ before if system == "series" else each.prod())

    area = integrate.quad(integrand, -10, 25, epsabs=0, points=range(-9, 25))[0]
    return area / math.sqrt(math.tau)


@given(st.floats(-1, 1))
def test_pair_at_the_origin_is_sheppards_formula(rho):
    assert pair_probability(0, 0, rho) == pytest.approx(0.25 + math.asin(rho) / math.tau)


@given(st.floats(-3, 4), st.floats(-3, 4), st.floats(-0.99, 0.99))
def test_pair_against_scipy(first, second, rho):
    expected = stats.multivariate_normal.cdf([-first, -second], cov=[[1, rho], [rho, 1]])
    assert pair_probability(first, second, rho) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("rho", [0.0, 0.5, 0.95])
@pytest.mark.parametrize("betas", [[2.0, 2.5, 3.0, 2.2], [11.4, 11.5, 11.6]])
def test_every_method_on_equally_correlated_components(betas, rho, system):
    planes, exact = correlated(betas, rho), by_quadrature(betas, rho, system)
    assert dunnett_sobel(betas, rho**0.5, system) == close(exact)
    estimate = conditional_simulation(planes, system, samples=4000)
    assert estimate.pf_cov < 0.03
    assert estimate.pf == close(exact, rel=4 * estimate.pf_cov + 1e-6)
    first_order = hohenbichler_rackwitz(planes, system)
    assert ndtri(first_order) == pytest.approx(ndtri(exact), abs=0.03)
    for lower, upper in (simple_bounds(planes, system), ditlevsen_bounds(planes, system)):
        assert lower * (1 - 1e-6) <= exact <= upper * (1 + 1e-6)


@pytest.mark.parametrize(("system", "beta"), [("series", 11.4), ("parallel", 11.6)])
def test_perfectly_correlated_and_repeated_components(system, beta):
    planes, exact = correlated([11.5, 11.4, 11.6, 11.4], 1.0), close(ndtr(-beta))
    assert dunnett_sobel(planes.betas, 1.0, system) == exact
    assert hohenbichler_rackwitz(planes, system) == exact
    assert conditional_simulation(planes, system, 100).pf == exact
    assert list(ditlevsen_bounds(planes, system)) == [exact, exact]
    assert equivalent_hyperplane(planes, system).betas[0] == close(beta)


def test_opposite_components_exclude_each_other():
    planes = correlated([11.0, 11.0], -1.0)
    assert hohenbichler_rackwitz(planes, "series") == close(2 * ndtr(-11))
    assert conditional_simulation(planes, "series", 100).pf == close(2 * ndtr(-11))
    assert conditional_simulation(planes, "parallel", 100).pf == 0


@pytest.mark.parametrize("seed", range(4))
def test_more_margins_than_variables_against_crude_sampling(seed):
    rng = np.random.default_rng(seed)
    factor = rng.normal(0.5, 1, (7, 3))
    means = rng.uniform(1.5, 2.5, 7) * np.linalg.norm(factor, axis=1)
    crude = (means + rng.standard_normal((200_000, 3)) @ factor.T < 0).any(axis=1).mean()
    planes = Hyperplanes.from_margins(means, factor @ factor.T)
    assert conditional_simulation(planes, "series", 5000).pf == close(crude, rel=0.04)
    assert hohenbichler_rackwitz(planes, "series") == close(crude, rel=0.05)
    lower, upper = ditlevsen_bounds(planes, "series")
    assert 0.97 * lower <= crude <= 1.03 * upper


def test_equivalent_hyperplane_of_two_independent_components():
    planes = Hyperplanes(np.array([3.0, 2.0]), np.eye(2))
    plane = equivalent_hyperplane(planes, "parallel")
    assert plane.probabilities[0] == close(ndtr(-3) * ndtr(-2))
    gradient = stats.norm.pdf([3, 2]) * ndtr([-2, -3])
    assert plane.alphas[0] == close(gradient / np.linalg.norm(gradient))


def test_cut_sets_that_share_a_component():
    planes, p = Hyperplanes(np.full(3, 8.0), np.eye(3)), ndtr(-8)
    assert cut_set_probability(planes, [[0, 1], [1, 2]]) == close(2 * p**2, rel=0.01)
    unions = np.array([[True, False], [True, True]])
    one, both = sample_unions([planes[[0, 1]], planes[[1, 2]]], unions, samples=40_000)
    assert one.pf == close(p**2, rel=4 * one.pf_cov)
    assert both.pf == close(2 * p**2, rel=4 * both.pf_cov)
    assert both.pf_cov < 0.05


def test_lognormal_margin_against_direct_minimisation():
    variables = LognormalVariables(np.array([5.0, 3, 1, 0.5]), np.diag([0.1, 0.15, 0.2, 0.25]))
    margin = np.array([1.0, 2, -1, -1])

    def distance(others):
        """To the point of the surface with these coordinates, the third being solved for."""
        r1, r2, median, load = variables.at(np.insert(others, 2, 0))
        return math.hypot(*others, math.log((r1 + 2 * r2 - load) / median) / 0.2)

    nearest = optimize.minimize(distance, [-3, -3, 1]).fun
    assert variables.hyperplanes(np.array([margin, -margin])).betas == close([nearest, -nearest])
    assert variables.hyperplanes(abs(margin[None])).probabilities[0] == 0


def test_sampling_finds_both_ways_for_two_lognormal_loads_to_be_large():
    variables = LognormalVariables(np.array([20.0, 1, 1]), np.diag([0, 0.5, 0.5]))
    law = stats.lognorm(0.5, scale=math.exp(-0.125))
    one_under_half = integrate.quad(lambda x: law.pdf(x) * law.sf(20 - x), 0, 10, epsabs=0)[0]
    estimate = sample_margins(variables, [np.array([[1.0, -1, -1]])])
    assert estimate.pf == close(2 * one_under_half + law.sf(10) ** 2, rel=0.1)


@given(st.lists(st.sets(st.integers(0, 5), min_size=1), min_size=1, max_size=6))
def test_sets_against_enumeration(cuts):
    paths, pf = sets.dual_sets(cuts), dict(enumerate([0.1, 0.2, 0.3, 0.4, 0.5, 0.6]))
    total = 0.0
    for state in itertools.product([False, True], repeat=6):
        failed = {k for k in pf if state[k]}
        fails = any(cut <= failed for cut in cuts)
        assert fails != any(not path & failed for path in paths)
        total += fails * math.prod(p if state[k] else 1 - p for k, p in pf.items())
    assert sets.independent_probability(cuts, pf) == close(total)
    assert sets.dual_sets(paths) == sets.minimal_sets(cuts)


def test_two_out_of_three():
    assert sets.k_out_of_n_probability(2, 3, 1e-15) == close(3e-30)


@pytest.mark.parametrize(
    ("covariance", "cause"),
    [([[1, 2], [2, 1]], "impossible"), ([[1, 0.5], [0, 1]], "symmetric"), ([[1]], "needs 1 means")],
)
def test_bad_covariance(covariance, cause):
    with pytest.raises(InputError, match=cause):
        Hyperplanes.from_margins([1, 2], covariance)
