"""Time a grid of 1,000 FORM problems in structrel, OpenTURNS and Pystra (the `oracles` extra).

Each is R - D - L with a lognormal resistance, a normal dead load and a Gumbel live load. The
time is CPU time, and includes building the problems but not importing the programs.
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
import openturns as ot
import pystra
from numpy.typing import NDArray

from structrel.probability import Problem, distribution, form

SAFETY, LIVE = (
    axis.ravel() for axis in np.meshgrid(np.linspace(1.5, 3, 40), np.linspace(0.25, 4, 25))
)
RESISTANCE = SAFETY * (1 + LIVE)


def with_structrel(resistance: Any = RESISTANCE, live: Any = LIVE) -> Any:
    variables = {
        "R": distribution("lognormal", mean=resistance, cov=0.13),
        "D": distribution("normal", mean=1, cov=0.10),
        "L": distribution("gumbel", mean=live, cov=0.25),
    }
    return form(Problem(variables, "R - D - L")).beta


OPENTURNS_MARGIN = ot.SymbolicFunction(["R", "D", "L"], ["R - D - L"])


def with_openturns(resistance: float, live: float) -> float:
    joint = ot.JointDistribution(
        [
            ot.LogNormalMuSigma(resistance, 0.13 * resistance).getDistribution(),
            ot.Normal(1, 0.10),
            ot.GumbelMuSigma(live, 0.25 * live).getDistribution(),
        ]
    )
    vector = ot.CompositeRandomVector(OPENTURNS_MARGIN, ot.RandomVector(joint))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    analysis = ot.FORM(solver, ot.ThresholdEvent(vector, ot.Less(), 0))
    analysis.run()
    return analysis.getResult().getHasoferReliabilityIndex()


def with_pystra(resistance: float, live: float) -> float:
    model = pystra.StochasticModel()
    model.addVariable(pystra.Lognormal("R", resistance, 0.13 * resistance))
    model.addVariable(pystra.Normal("D", 1, 0.10))
    model.addVariable(pystra.Gumbel("L", live, 0.25 * live))
    analysis = pystra.Form(
        stochastic_model=model, limit_state=pystra.LimitState(lambda R, D, L: R - D - L)
    )
    analysis.run()
    return analysis.getBeta()


def one_by_one(solve: Callable[[float, float], float]) -> Callable[[], NDArray]:
    return lambda: np.array([solve(*case) for case in zip(RESISTANCE, LIVE, strict=True)])


def main() -> None:
    runs: dict[str, Callable[[], NDArray]] = {
        "structrel, as one grid": with_structrel,
        "structrel, one by one": one_by_one(with_structrel),
        "OpenTURNS": one_by_one(with_openturns),
        "Pystra": one_by_one(with_pystra),
    }
    print(f"OpenTURNS {ot.__version__}, Pystra {pystra.__version__}; {len(LIVE)} problems")
    first = None
    for name, run in runs.items():
        start = time.process_time()
        betas = run()
        seconds = time.process_time() - start
        first = first or (seconds, betas)
        print(
            f"{name:24} {seconds:7.3f} s {seconds / first[0]:6.0f} times the grid; "
            f"beta differs by at most {np.abs(betas - first[1]).max():.1e}"
        )


if __name__ == "__main__":
    main()
