import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from structrel.errors import InputError
from structrel.loads.combinations import required_resistance, turkstra
from structrel.loads.extremes import maximum, pooled, pressure, scaled
from structrel.loads.live import LiveLoadReduction
from structrel.probability.distributions import distribution
from structrel.probability.samples import LAWS


@given(st.sampled_from(LAWS), st.floats(0.5, 500), st.floats(0.01, 0.999))
def test_the_maximum_has_the_parent_cdf_to_a_power(name, periods, probability):
    parent = distribution(name, mean=20, cov=0.2)
    law = maximum(parent, periods)
    value = law.quantile(probability)
    assert parent.cdf(value) ** periods == pytest.approx(probability, rel=1e-7)
    assert law.cdf(value) == pytest.approx(probability, rel=1e-7)


def test_the_larger_of_two_normal_values_is_skew_normal():
    law, exact = maximum(distribution("normal", mean=0, std=1), 2), stats.skewnorm(1)
    assert (law.mean, law.std, law.skewness) == pytest.approx(
        (exact.mean(), exact.std(), exact.stats("s"))
    )
    assert law.pdf(0.7) == pytest.approx(exact.pdf(0.7))


@pytest.mark.parametrize(("name", "error"), [("frechet", 1e-9), ("gumbel", 0.045)])
def test_pressure_follows_the_squared_speed_above_the_median(name, error):
    speed, probabilities = distribution(name, mean=30, cov=0.1), np.array([0.5, 0.9, 0.99, 0.999])
    exact = 0.613 * speed.quantile(probabilities) ** 2
    assert pressure(speed, 0.613).quantile(probabilities) == pytest.approx(exact, rel=error)


@pytest.mark.parametrize("name", LAWS)
def test_scaling_keeps_the_cov(name):
    law = scaled(distribution(name, mean=20, cov=0.2), 1.5)
    assert (law.mean, law.cov) == pytest.approx((30, 0.2))


def test_pooling_averages_the_parameters():
    laws = [distribution("frechet", shape=k, scale=u) for k, u in ((4, 1.0), (8, 1.4))]
    assert pooled(laws).parameters == pytest.approx({"shape": 6, "scale": 1.2})


def test_live_load_reduction_and_its_limits():
    rule = LiveLoadReduction(base=0.25, coefficient=15, area_units_per_m2=10, minimum=0.5)
    assert [rule.factor(area) for area in (10, 40, 90, 1000)] == pytest.approx([1, 1, 0.75, 0.5])
    with pytest.raises(InputError, match="maximum must be above minimum"):
        LiveLoadReduction(base=0.25, coefficient=15, minimum=1)


def test_the_largest_combination_governs_in_each_direction():
    code = [{"D": 1.4}, {"D": 1.2, "W": 1.3}, {"D": 0.9, "W": -1.3}]
    nominal = {"D": np.ones(2), "W": np.array([0.1, 2])}
    assert required_resistance(code, nominal, 0.5) == pytest.approx([2.8, 7.6])
    assert required_resistance(code, nominal, 0.5, reversal=True) == pytest.approx([0, 3.4])


def test_turkstra_takes_each_maximum_in_turn():
    companions = {"L": "Lapt", "E": None, "G": "G"}
    assert turkstra(["G", "L", "E"], companions) == [["G", "L", None], ["G", "Lapt", "E"]]
    assert turkstra(["D"], companions) == [["D"]]
