import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from structrel.assessment.dcfd import Dcfd
from structrel.assessment.fragility import fit_to_stripes
from structrel.assessment.lognormal import Lognormal, summarise, summarise_censored
from structrel.assessment.losses import present_value, repair_ratio
from structrel.assessment.suite import dispersion_between


@given(st.lists(st.tuples(st.floats(1e-4, 0.1), st.integers(1, 3)), min_size=2, max_size=20))
def test_counts_repeat_records(sample):
    values, counts = np.array(sample).T
    logs = np.log(np.repeat(values, counts.astype(int)))
    fit = summarise(values, counts[None])
    assert fit.median[0] == pytest.approx(np.exp(logs.mean()))
    assert fit.dispersion[0] == pytest.approx(logs.std(ddof=1), abs=1e-7)


@pytest.mark.parametrize("collapses", [1, 4, 7, 11])
def test_a_stripe_with_collapses_agrees_with_scipys_censored_fit(collapses):
    rng = np.random.default_rng(collapses)
    drifts, capacities = rng.lognormal(-4, 0.3, 14), rng.lognormal(-3.2, 0.2, 14)
    standing = 14 - collapses
    data = stats.CensoredData(np.log(drifts[:standing]), right=np.log(capacities[standing:]))
    mean, spread = stats.norm.fit(data)
    drifts[standing:] = np.inf
    fit = summarise_censored(drifts, capacities, np.ones((1, 14)))
    assert fit.median[0] == pytest.approx(np.exp(mean), rel=1e-3)
    assert fit.dispersion[0] == pytest.approx(spread * (standing / (standing - 1)) ** 0.5, rel=1e-3)


def test_one_standing_run_gives_no_median():
    fit = summarise_censored(np.array([0.01, np.inf, np.inf]), np.full(3, 0.04), np.ones((1, 3)))
    assert fit.median[0] == np.inf


def test_life_safety_dispersion_of_thesis_table_4_7():
    ends = Lognormal(np.array([0.0043]), np.array([0.205])), Lognormal(0.0372, 0.256)
    assert dispersion_between(0.02, *ends) == pytest.approx(0.229, abs=5e-4)


def test_dcfd_of_thesis_table_4_15():
    check = Dcfd(0.0078, 0.461, 0.35, 0.0372, 0.256, 0.35, b=1.4, r=4.0)
    found = check.phi, check.gamma, check.confidence_factor, check.confidence_level
    assert found == pytest.approx((0.7644, 1.6138, 2.2591, 0.9907), abs=1e-4)


def test_fragility_is_recovered_from_its_own_expected_counts():
    intensities = np.array([0.2, 0.4, 0.6, 0.9, 1.3])
    failures = 20 * stats.lognorm.cdf(intensities, 0.4, scale=0.7)
    assert fit_to_stripes(intensities, failures, np.full(5, 20)) == pytest.approx((0.7, 0.4), 1e-4)


@pytest.mark.parametrize("failures", [[0, 0, 0], [0, 0, 9], [0, 4, 9], [9, 9, 9], [7, 5, 2]])
def test_counts_that_decide_no_fragility(failures):
    fit = fit_to_stripes(np.array([0.2, 0.4, 0.6]), np.array(failures), np.full(3, 9))
    assert np.isnan(fit).all()


def test_repair_ratio_steps_at_each_threshold():
    ratios = repair_ratio(np.array([0, 0.001, 0.01, 0.5]), {0.02: 1.0, 0.0: 0.1})
    assert list(ratios) == [0, 0.1, 0.1, 1.0]


def test_present_value_of_a_continuous_annuity():
    # The annuity-immediate for 50 years at 5% is 18.2559; continuous payment earns i/δ more.
    assert present_value(1, 0.05, 50) == pytest.approx(18.2559 * 1.024797, rel=1e-5)
    assert present_value(2, 0, 50) == 100
