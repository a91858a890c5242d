"""The probability law behind a statistic."""

import numpy as np

from structrel.errors import InputError
from structrel.probability import fitting
from structrel.probability.distributions import distribution
from structrel.probability.laws import Distribution
from structrel.studies.statistics.settings import Statistic


def resolve(statistic: Statistic) -> Distribution:
    """The law, fitted if need be. Its mean is finite."""
    return named_law(statistic)[1]


def named_law(statistic: Statistic) -> tuple[str, Distribution]:
    """The law with its name, which for `best` is known only after the fit."""
    name = statistic.distribution
    if name == "best":
        ranking = fitting.rank(statistic.sample, statistic.estimator)
        return next((each.name, each.law) for each in ranking if np.isfinite(each.law.mean))
    if name != "constant" and statistic.sample:
        law = fitting.fit(statistic.sample, name, statistic.estimator)
    elif name != "constant" and statistic.quantiles:
        law = fitting.fit_quantiles(statistic.quantiles, name)
    else:
        moments = statistic.model_dump(include={"mean", "std", "cov"}, exclude_none=True)
        law = distribution(name, **moments)
    if not np.isfinite(law.mean):
        raise InputError(f"the fitted {name} law has so long a tail that it has no mean")
    return name, law
