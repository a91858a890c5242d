"""Check FORM and the samplers on the classic problems, and whether a reported COV is true."""

import argparse
from typing import Any

import numpy as np
from classic_problems import PROBLEMS, Classic
from scipy import optimize, stats

from structrel.probability import form, importance_sampling, monte_carlo, subset_simulation

SAMPLERS = (monte_carlo, importance_sampling, subset_simulation)
RAREST_FOR_MONTE_CARLO = 1e-5


def check(seeds: int) -> None:
    print("problem, beta, FORM error, pf, then each sampler's error in standard errors at seed 0")
    errors: dict[str, list[float]] = {sampler.__name__: [] for sampler in SAMPLERS}
    for classic in PROBLEMS:
        problem = classic.problem()
        miss = form(problem, starts=17).beta - classic.beta
        line = f"{classic.name:36} {classic.beta:7.4f} {miss:+.0e} {classic.pf:.3e}"
        for sampler in SAMPLERS:
            if sampler is monte_carlo and classic.pf < RAREST_FOR_MONTE_CARLO:
                line += "     -"
                continue
            for seed in range(seeds):
                result = sampler(problem, seed=seed)
                spread = np.hypot(result.pf * result.pf_cov, classic.pf * classic.pf_cov)
                errors[sampler.__name__].append((result.pf - classic.pf) / spread)
            line += f" {errors[sampler.__name__][-seeds]:+5.1f}"
        print(line, flush=True)
    for name, scores in errors.items():
        print(
            f"{name}: {len(scores)} runs, mean {np.mean(scores):+.2f}, std {np.std(scores):.2f}, "
            f"{np.mean(np.abs(scores) <= 3):.1%} within three standard errors"
        )


def references() -> None:
    """FORM and 10⁷ samples by OpenTURNS, for the problems that have no closed form."""
    import openturns as ot

    for classic in (each for each in PROBLEMS if each.pf_cov):
        marginals = [marginal(law, **given) for law, given in classic.variables.values()]
        copula = ot.CorrelationMatrix(len(marginals))
        if classic.correlation:
            copula[0, 1] = normal_correlation(marginals, classic)
        joint = ot.JointDistribution(marginals, ot.NormalCopula(copula))
        margin = ot.SymbolicFunction(list(classic.variables), [classic.limit_state])
        vector = ot.CompositeRandomVector(margin, ot.RandomVector(joint))
        solver = ot.Cobyla()
        solver.setMaximumCallsNumber(100_000)
        solver.setMaximumAbsoluteError(1e-10)
        solver.setMaximumRelativeError(1e-10)
        solver.setMaximumResidualError(1e-10)
        solver.setStartingPoint(joint.getMean())
        analysis = ot.FORM(solver, ot.ThresholdEvent(vector, ot.Less(), 0))
        analysis.run()
        beta = analysis.getResult().getHasoferReliabilityIndex()
        pf = np.mean([np.mean(np.array(vector.getSample(100_000)) < 0) for _ in range(100)])
        print(f"{classic.name}: beta={beta:.5f}, pf={pf:.4e}, pf_cov={(1e7 * pf) ** -0.5:.4f}")


def marginal(law: str, **given: float) -> Any:
    import openturns as ot

    by_moments = {
        "normal": ot.Normal,
        "lognormal": lambda *moments: ot.LogNormalMuSigma(*moments).getDistribution(),
        "gumbel": lambda *moments: ot.GumbelMuSigma(*moments).getDistribution(),
        "gamma": lambda *moments: ot.GammaMuSigma(*moments).getDistribution(),
    }
    if law in by_moments:
        return by_moments[law](given["mean"], given["std"])
    if law in ("weibull", "frechet"):
        return (ot.WeibullMin if law == "weibull" else ot.Frechet)(given["scale"], given["shape"])
    return (ot.Beta if law == "beta" else ot.Uniform)(*given.values())


def normal_correlation(pair: list[Any], classic: Classic) -> float:
    """Nataf's integral by Gauss-Hermite quadrature, on OpenTURNS' own quantiles."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(12)
    weights = np.outer(weights, weights).ravel() / (2 * np.pi)
    first, second = (axis.ravel() for axis in np.meshgrid(nodes, nodes))

    def standardised(law: Any, z: Any) -> Any:
        values = np.ravel(law.computeQuantile(stats.norm.cdf(z)))
        return (values - law.getMean()[0]) / law.getStandardDeviation()[0]

    def excess(rho: float) -> float:
        other = standardised(pair[1], rho * first + np.sqrt(1 - rho**2) * second)
        return weights @ (standardised(pair[0], first) * other) - classic.correlation[0][1]

    return optimize.brentq(excess, -0.9, 0.9)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--references", action="store_true", help="needs openturns")
    args = parser.parse_args()
    if args.references:
        references()
    else:
        check(args.seeds)
