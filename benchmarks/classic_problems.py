"""Classic reliability problems, with answers that owe nothing to structrel.

An answer is a closed form, a one-dimensional integral, or a number from OpenTURNS that
`reliability_accuracy.py --references` prints again.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import integrate, optimize, stats

from structrel.probability import Problem, distribution

Variable = tuple[str, dict[str, float]]
Phi = stats.norm.cdf


@dataclass(frozen=True)
class Classic:
    name: str
    variables: dict[str, Variable]
    limit_state: str
    beta: float
    """Distance to the nearest design point."""
    pf: float
    pf_cov: float = 0.0
    """Of `pf`, where OpenTURNS sampled it."""
    correlation: Any = None

    def problem(self) -> Problem:
        laws = {key: distribution(law, **given) for key, (law, given) in self.variables.items()}
        return Problem(laws, self.limit_state, self.correlation)


def law(name: str, mean: float, std: float) -> Variable:
    return name, {"mean": mean, "std": std}


def expectation(conditional_pf: Callable[[Any], Any]) -> float:
    """The mean over one standard normal variable."""
    z = np.linspace(-10, 10, 200_001)
    return float(integrate.trapezoid(conditional_pf(z) * stats.norm.pdf(z), z))


def nearest(height: Callable[[Any], Any], low: float, high: float) -> float:
    """The distance from the origin to the curve (x, height(x))."""
    return optimize.minimize_scalar(lambda x: np.hypot(x, height(x)), bounds=(low, high)).fun


def lognormal_ratio(mean_ratio: float, first: float, second: float, pearson: float) -> float:
    """β of R - S for lognormal variables with these COVs."""
    logs = np.log1p([first**2, second**2, pearson * first * second])
    return (np.log(mean_ratio) + (logs[1] - logs[0]) / 2) / np.sqrt(logs @ [1, 1, -2])


def product_limit(z: Any) -> Any:
    """The standardised second factor at which the product's limit state is zero."""
    return (146.14 / np.maximum(78064 + 11710 * z, 1e-6) - 0.0104) / 0.00156


STANDARD = law("normal", 0, 1)
PLANE = {"x": STANDARD, "y": STANDARD}
TWENTY = [f"x{i}" for i in range(1, 21)]
RARE, CORRELATED = lognormal_ratio(3.2, 0.1, 0.2, 0), lognormal_ratio(2, 0.3, 0.5, 0.6)

PROBLEMS = [
    Classic(
        "linear, mean fails",
        {"R": law("normal", 100, 30), "S": law("normal", 150, 40)},
        "R - S",
        beta=-1,
        pf=Phi(1),
    ),
    Classic(
        "lognormal, rare",
        {"R": law("lognormal", 320, 32), "S": law("lognormal", 100, 20)},
        "R - S",
        beta=RARE,
        pf=Phi(-RARE),
    ),
    Classic(
        "correlated lognormals",
        {"R": law("lognormal", 200, 60), "S": law("lognormal", 100, 50)},
        "R - S",
        beta=CORRELATED,
        pf=Phi(-CORRELATED),
        correlation=[[1, 0.6], [0.6, 1]],
    ),
    Classic(
        "correlated lognormal and Gumbel",
        {"R": law("lognormal", 300, 30), "S": law("gumbel", 150, 40)},
        "R - S",
        beta=2.62724,
        pf=4.2693e-03,
        pf_cov=0.0048,
        correlation=[[1, 0.2], [0.2, 1]],
    ),
    Classic(
        "five distributions",
        {
            "R": ("weibull", {"shape": 12, "scale": 420}),
            "k": ("beta", {"a": 4, "b": 2, "lower": 0.7, "upper": 1.1}),
            "D": ("uniform", {"lower": 60, "upper": 100}),
            "L": law("gamma", 30, 18),
            "W": ("frechet", {"shape": 5, "scale": 60}),
        },
        "k * R - D - L - W",
        beta=3.20631,
        pf=1.4052e-03,
        pf_cov=0.0084,
    ),
    Classic(
        "quartic",
        {"x": law("normal", 10, 5), "y": law("normal", 10, 5)},
        "x^4 + 2 * y^4 - 20",
        beta=2.36545,
        pf=1.8539e-03,
        pf_cov=0.0073,
    ),
    Classic(
        "cubic",
        {"x": law("normal", 10, 5), "y": law("normal", 9.9, 5)},
        "x^3 + y^3 - 18",
        beta=2.22599,
        pf=5.7018e-03,
        pf_cov=0.0042,
    ),
    Classic(
        "convex parabola",
        PLANE,
        "2.5 - (x + y) / sqrt(2) + 0.1 * (x - y)^2",
        beta=2.5,
        pf=expectation(lambda z: Phi(-2.5 - 0.2 * z**2)),
    ),
    Classic(
        "concave parabola, two design points",
        PLANE,
        "5 - y - 0.5 * (x - 0.1)^2",
        beta=nearest(lambda x: 5 - 0.5 * (x - 0.1) ** 2, -4, -1),
        pf=expectation(lambda z: Phi(0.5 * (z - 0.1) ** 2 - 5)),
    ),
    Classic(
        "product, rare",
        {"x": law("normal", 78064, 11710), "y": law("normal", 0.0104, 0.00156)},
        "x * y - 146.14",
        beta=nearest(product_limit, -5.6, -4.5),
        pf=expectation(lambda z: Phi(product_limit(z))),
    ),
    Classic(
        "series of four branches",
        PLANE,
        "min(3 + 0.1 * (x - y)^2 - (x + y) / sqrt(2), 3 + 0.1 * (x - y)^2 + (x + y) / sqrt(2),"
        " x - y + 7 / sqrt(2), y - x + 7 / sqrt(2))",
        beta=3,
        pf=expectation(lambda z: np.where(np.abs(z) > 3.5, 1, 2 * Phi(-3 - 0.2 * z**2))),
    ),
    Classic(
        "series of 20, rare",
        dict.fromkeys(TWENTY, STANDARD),
        f"5.7 - max({', '.join(TWENTY)})",
        beta=5.7,
        pf=-np.expm1(20 * stats.norm.logcdf(5.7)),
    ),
    Classic("parallel", PLANE, "max(2 - x, 25 - 10 * y)", np.hypot(2, 2.5), Phi(-2) * Phi(-2.5)),
    Classic(
        "20 exponentials",
        dict.fromkeys(TWENTY, ("exponential", {"rate": 1})),
        " + ".join(TWENTY) + " - 8.951",
        beta=-np.sqrt(20) * stats.norm.ppf(stats.expon.cdf(8.951 / 20)),
        pf=stats.gamma.cdf(8.951, 20),
    ),
    Classic(
        "20 correlated normals, rare",
        dict.fromkeys(TWENTY, STANDARD),
        "60 - " + " - ".join(TWENTY),
        beta=60 / np.sqrt(20 + 380 * 0.3),
        pf=Phi(-60 / np.sqrt(20 + 380 * 0.3)),
        correlation=0.3 + 0.7 * np.eye(20),
    ),
]
