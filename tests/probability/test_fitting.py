import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from structrel.errors import InputError
from structrel.probability.fitting import bootstrap, fit, fit_quantiles, rank
from structrel.probability.samples import LAWS

ESTIMATORS = ("maximum_likelihood", "moments", "l_moments")
TRUE = {
    "normal": stats.norm(30, 4),
    "lognormal": stats.lognorm(0.4, scale=20),
    "gamma": stats.gamma(4, scale=15),
    "gumbel": stats.gumbel_r(25, 3),
    "frechet": stats.invweibull(7, scale=28),
    "weibull": stats.weibull_min(2.5, scale=12),
}
PROBABILITIES = np.array([0.02, 0.5, 0.98])


def draw(law, size, seed=1):
    return TRUE[law].rvs(size, random_state=np.random.default_rng(seed))


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize("law", LAWS)
def test_known_parameters_are_recovered(law, estimator):
    found = fit(draw(law, 40_000), law, estimator)
    assert found.quantile(PROBABILITIES) == pytest.approx(TRUE[law].ppf(PROBABILITIES), rel=0.02)


@pytest.mark.parametrize("law", LAWS)
def test_maximum_likelihood_agrees_with_scipy(law):
    sample, family = draw(law, 60), TRUE[law].dist
    theirs = family(*family.fit(sample, **({"floc": 0} if family.shapes else {})))
    (ours,) = (each for each in rank(sample) if each.name == law)
    assert ours.law.quantile(PROBABILITIES) == pytest.approx(theirs.ppf(PROBABILITIES), rel=1e-4)
    assert ours.log_likelihood == pytest.approx(theirs.logpdf(sample).sum(), abs=1e-5)
    assert ours.kolmogorov_smirnov == pytest.approx(stats.kstest(sample, theirs.cdf)[0], abs=1e-4)


@pytest.mark.parametrize("law", ["normal", "gumbel", "gamma"])
def test_moments_agree_with_scipy_but_for_the_divisor(law):
    sample, family = draw(law, 60), TRUE[law].dist
    theirs = family(*family.fit(sample, method="MM", **({"floc": 0} if family.shapes else {})))
    ours = fit(sample, law, "moments")
    assert (ours.mean, ours.std) == pytest.approx(
        (theirs.mean(), theirs.std() * np.sqrt(60 / 59)), rel=1e-3
    )


@pytest.mark.parametrize("law", LAWS)
def test_fit_by_l_moments_has_the_l_moments_that_scipy_finds(law):
    sample = draw(law, 40)
    found = fit(sample, law, "l_moments")
    second = integrate.quad(lambda p: found.quantile(p) * (2 * p - 1), 0, 1)[0]
    assert (found.mean, second) == pytest.approx(stats.lmoment(sample, [1, 2]), rel=1e-6)


@pytest.mark.parametrize("law", LAWS)
def test_two_quantiles_give_the_law_back(law):
    found = fit_quantiles({p: TRUE[law].ppf(p) for p in (0.98, 0.9)}, law)
    assert (found.mean, found.std) == pytest.approx((TRUE[law].mean(), TRUE[law].std()), rel=1e-7)


@pytest.mark.parametrize("law", LAWS)
def test_the_true_law_ranks_first_on_a_long_sample(law):
    assert rank(draw(law, 5000))[0].name == law


def test_ranking_leaves_out_laws_that_cannot_hold_the_sample():
    assert {each.name for each in rank([-1, 0, 2, 3, 7])} == {"normal", "gumbel"}


def test_anderson_darling_and_its_p_value_agree_with_scipy():
    sample = draw("lognormal", 40)
    theirs = stats.goodness_of_fit(stats.norm, sample, n_mc_samples=4000, rng=1)
    (ours,) = (each for each in rank(sample, "moments") if each.name == "normal")
    assert ours.anderson_darling == pytest.approx(theirs.statistic)
    found = bootstrap(sample, "normal", "moments", resamples=4000)
    assert found.p_value == pytest.approx(theirs.pvalue, abs=0.03)


def test_interval_of_a_normal_mean_is_students():
    sample = draw("normal", 8)
    means = bootstrap(sample, "normal", resamples=40_000).laws.mean
    expected = stats.t.interval(0.9, 7, sample.mean(), stats.sem(sample))
    assert np.quantile(means, [0.05, 0.95]) == pytest.approx(expected, abs=0.05 * stats.sem(sample))


@pytest.mark.parametrize("law", ["gumbel", "frechet", "gamma"])
def test_intervals_keep_their_coverage_for_twenty_values(law):
    def covers(seed):
        plausible = bootstrap(draw(law, 20, seed), law, resamples=100, seed=seed + 1000).laws
        low, high = np.quantile(plausible.quantile(0.98), [0.05, 0.95])
        return low < TRUE[law].ppf(0.98) < high

    assert 0.83 < np.mean([covers(seed) for seed in range(150)]) < 0.96


@given(
    st.lists(st.integers(1, 10_000), min_size=5, max_size=30, unique=True),
    st.sampled_from(LAWS),
    st.sampled_from(ESTIMATORS),
    st.floats(1e-3, 1e6),
)
def test_a_change_of_unit_only_scales_the_fit(sample, law, estimator, unit):
    plain, scaled = fit(sample, law, estimator), fit(unit * np.array(sample), law, estimator)
    assert scaled.quantile(0.9) == pytest.approx(unit * plain.quantile(0.9), rel=1e-6)


@pytest.mark.parametrize(
    ("sample", "law", "message"),
    [
        ([1, 2, 3], "gumbel", "too short: a fit needs 5 values, not 3"),
        ([4] * 9, "normal", "constant at 4"),
        ([3, 1, 0, 2, 5], "gamma", "value 3 of the sample is 0, but a gamma law"),
        ([3, 1, np.nan, 2, 5], "normal", "value 3 of the sample is nan"),
        ([1, 2, 3, 4, 5], "cauchy", "cannot fit with 'cauchy'"),
    ],
)
def test_unusable_samples_are_explained(sample, law, message):
    with pytest.raises(InputError, match=message):
        fit(sample, law)


def test_exceedance_probabilities_mistaken_for_quantiles_are_explained():
    with pytest.raises(InputError, match="not exceeding"):
        fit_quantiles({0.1: 153, 0.02: 309}, "frechet")
