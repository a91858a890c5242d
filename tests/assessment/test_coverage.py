"""Do 90% intervals from 14 records cover the truth of a known population?"""

import numpy as np
import pytest

from structrel.assessment.bootstrap import Bootstrap
from structrel.assessment.curves import CapacityRules, Curve, Run
from structrel.assessment.dcfd import Dcfd
from structrel.assessment.risk import DemandModel, HazardGrid
from structrel.assessment.suite import Suite

A, B, R, SIGMA_D, CAPACITY, SIGMA_C, EPISTEMIC = 0.02, 1.1, 2.5, 0.35, 0.04, 0.2, 0.35
GRID = np.geomspace(0.02, 30, 50)
HAZARD = HazardGrid(GRID, 1e-4 * GRID**-R, GRID < 0)
TRIALS = 500


def trial(rng):
    """Curves that are power laws up to their capacity drift; 0.1 g is the stripe."""
    bootstrap = Bootstrap(14, 600, rng.integers(2**32))
    curves = []
    for a, capacity in zip(
        *rng.lognormal(np.log([[A], [CAPACITY]]), [[SIGMA_D], [SIGMA_C]], (2, 14)), strict=True
    ):
        intensities = 0.01, (capacity / a) ** (1 / B)
        curves.append(Curve(Run(s, a * s**B, "completed") for s in intensities))
    suite = Suite(curves, CapacityRules(), bootstrap.counts)
    demand, capacity = suite.stripe(0.1), suite.capacity("collapse")
    _, b = suite.power_law([0.05, 0.1])
    check = Dcfd(demand.median, demand.dispersion, EPISTEMIC, *capacity, EPISTEMIC, b, R)
    spread = np.hypot(capacity.dispersion, check.sigma_ut)
    rate = HAZARD.integrate(DemandModel(suite, GRID, B).exceedance(capacity.median, spread))
    return {name: bootstrap.interval(value, 0.9) for name, value in quantities(check, rate).items()}


def quantities(check, rate):
    names = "median_demand", "median_capacity", "confidence_factor", "confidence_level"
    return {name: getattr(check, name) for name in names} | {"annual_rate": rate}


def test_ninety_percent_intervals_cover_the_truth():
    true = Dcfd(A * 0.1**B, SIGMA_D, EPISTEMIC, CAPACITY, SIGMA_C, EPISTEMIC, B, R)
    rate = 1e-4 * (CAPACITY / A) ** (-R / B) * np.exp(0.5 * (R / B * true.sigma_total) ** 2)
    rng = np.random.default_rng(2013)
    trials = [trial(rng) for _ in range(TRIALS)]
    coverage = {
        name: np.mean([found[name][0] <= truth <= found[name][1] for found in trials])
        for name, truth in quantities(true, rate).items()
    }
    print({name: float(share) for name, share in coverage.items()})  # for docs/verification.md
    assert coverage == pytest.approx(dict.fromkeys(coverage, 0.9), abs=0.05)
