import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from structrel.errors import InputError, InputWarning
from structrel.probability import Problem, distribution
from structrel.probability.distributions import _LAWS
from structrel.studies.variables import DISTRIBUTIONS

NATIVE = [
    ("normal", {"location": 3, "scale": 2}, stats.norm(3, 2)),
    ("lognormal", {"median": 3, "sigma_ln": 0.4}, stats.lognorm(0.4, scale=3)),
    ("gamma", {"shape": 2.5, "scale": 3}, stats.gamma(2.5, scale=3)),
    ("gumbel", {"location": 3, "scale": 2}, stats.gumbel_r(3, 2)),
    ("gumbel_min", {"location": 3, "scale": 2}, stats.gumbel_l(3, 2)),
    ("frechet", {"shape": 5, "scale": 2}, stats.invweibull(5, scale=2)),
    ("weibull", {"shape": 2.2, "scale": 4}, stats.weibull_min(2.2, scale=4)),
    ("uniform", {"lower": 0, "upper": 5}, stats.uniform(0, 5)),
    ("exponential", {"rate": 0.5}, stats.expon(scale=2)),
    ("beta", {"a": 2, "b": 5, "lower": 0, "upper": 4}, stats.beta(2, 5, 0, 4)),
]
NAMES = [name for name, _, _ in NATIVE]
each_law = pytest.mark.parametrize(("name", "native", "expected"), NATIVE, ids=NAMES)


def test_users_can_write_every_law():
    assert set(DISTRIBUTIONS) == set(_LAWS) == {*NAMES, "constant"}


@each_law
def test_agrees_with_scipy(name, native, expected):
    law = distribution(name, **native)
    x = np.array([-1.5, *expected.ppf([0.001, 0.3, 0.9, 0.9999]), 30])
    for function in ("pdf", "cdf", "sf"):
        assert getattr(law, function)(x) == pytest.approx(getattr(expected, function)(x), abs=1e-12)
    assert law.quantile(0.05) == pytest.approx(expected.ppf(0.05))
    mean, variance, skewness = expected.stats("mvs")
    assert (law.mean, law.std**2, law.skewness) == pytest.approx((mean, variance, skewness))


@each_law
def test_tails_keep_their_digits_at_twelve_standard_deviations(name, native, expected):
    law, tail = distribution(name, **native), stats.norm.sf(12)
    assert law.from_normal(-12.0) == pytest.approx(expected.ppf(tail), rel=1e-9, abs=0)
    assert law.from_normal(12.0) == pytest.approx(expected.isf(tail), rel=1e-9)
    # Next to an upper bound, floats themselves cannot tell such values apart.
    z = np.linspace(-12, 5 if "upper" in native else 12, 49)
    assert law.to_normal(law.from_normal(z)) == pytest.approx(z, abs=1e-7)


@given(st.sampled_from(NAMES), st.floats(0.05, 0.45), st.floats(0.01, 1))
def test_a_law_has_the_moments_it_was_given(name, mean, cov):
    law = distribution(name, mean=mean, cov=cov)
    assert (law.mean, law.std) == pytest.approx((mean, mean * cov), rel=1e-7)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("scatter", [{"cov": 0.2}, {"std": 0.05}])
@pytest.mark.parametrize("percentile", [5, 98])
def test_a_characteristic_value_lies_at_its_percentile(name, scatter, percentile):
    law = distribution(name, characteristic=0.4, percentile=percentile, **scatter)
    assert law.cdf(0.4) == pytest.approx(percentile / 100)
    assert {key: getattr(law, key) for key in scatter} == pytest.approx(scatter)


def test_a_percentile_written_as_a_fraction_is_questioned():
    with pytest.warns(InputWarning, match="write 5 for 5%"):
        distribution("normal", characteristic=30, percentile=0.05, cov=0.1)


def test_no_scatter_makes_a_constant():
    assert distribution("lognormal", mean=3, std=0).from_normal(2.0) == 3


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("normal", {"mean": 1, "std": -1}, r"std must not be negative \(got -1\)"),
        ("normal", {"mean": 1, "std": [1, -2]}, r"got -2"),
        ("normal", {"mean": 1}, "takes mean with std or cov"),
        ("normal", {"mean": 1, "std": 1, "cov": 1}, "given: mean, std, cov"),
        ("normal", {"mean": 0, "cov": 0.1}, "give std"),
        ("normal", {"mean": np.nan, "std": 1}, "finite"),
        ("normal", {"characteristic": 1, "percentile": 5, "cov": 0.7}, "no such distribution"),
        ("normal", {"characteristic": 1, "percentile": 100, "cov": 0.1}, "percentile"),
        ("lognormal", {"mean": -1, "std": 1}, "mean must be above 0"),
        ("weibull", {"shape": 0, "scale": 1}, "shape must be above 0"),
        ("uniform", {"lower": 2, "upper": 1}, "lower must be below upper"),
        ("beta", {"mean": 0.5, "std": 0.6}, "beta variable needs"),
        ("cauchy", {}, "unknown distribution"),
    ],
)
def test_bad_parameters(name, given, message):
    with pytest.raises(InputError, match=message):
        distribution(name, **given)


def normal_correlation(first, second, pearson):
    return Problem({"a": first, "b": second}, "a - b", [[1, pearson], [pearson, 1]])._factor[
        0, 1, 0
    ]


@given(st.floats(0.05, 1.5), st.floats(-0.25, 0.95))
def test_nataf_matches_the_closed_forms(cov, pearson):
    pearson = pearson or 0.5
    lognormal, uniform = (distribution(name, mean=1, cov=cov) for name in ("lognormal", "uniform"))
    expected = np.log1p(pearson * cov**2) / np.log1p(cov**2)
    assert normal_correlation(lognormal, lognormal, pearson) == pytest.approx(expected, abs=1e-8)
    expected = 2 * np.sin(np.pi * pearson / 6)
    assert normal_correlation(uniform, uniform, pearson) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], "not positive definite"),
        ([[1, 0.2, 0], [0.3, 1, 0], [0, 0, 1]], "not symmetric"),
        ([[1, 2, 0], [2, 1, 0], [0, 0, 1]], "2 for a and b must be between -1 and 1"),
        ([[0.5, 0, 0], [0, 1, 0], [0, 0, 1]], "must be 1"),
        ([[1, 0], [0, 1]], "3 rows of 3"),
        ([[1, 0, 0], [0, 1], [0, 0, 1]], "3 rows of 3"),
        ([[1, -0.8, 0], [-0.8, 1, 0], [0, 0, 1]], "allow only -0.500 to 1.000"),
    ],
)
def test_bad_correlation(matrix, message):
    with pytest.raises(InputError, match=message):
        Problem(dict.fromkeys("abc", distribution("lognormal", mean=1, cov=1)), "a - b", matrix)
