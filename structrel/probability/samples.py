"""What a sample must be like before a law can be fitted to it. Imports nothing heavy."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, get_args

from structrel.errors import InputError

Law = Literal["normal", "lognormal", "gamma", "gumbel", "frechet", "weibull"]
Estimator = Literal["maximum_likelihood", "moments", "l_moments"]

LAWS: tuple[Law, ...] = get_args(Law)
POSITIVE_LAWS: tuple[Law, ...] = ("lognormal", "gamma", "frechet", "weibull")
MIN_SAMPLE = 5
MAX_SAMPLE = 100_000

_SMALLEST_RANGE = 1e-5  # of the largest magnitude; below it the spread is round-off
_LARGEST_VALUE = 1e30


def check_sample(sample: Sequence[float], law: str | None = None) -> None:
    """Raise InputError unless the law, or else some law, can be fitted to the sample."""
    size = len(sample)
    if size < MIN_SAMPLE:
        raise InputError(f"the sample is too short: a fit needs {MIN_SAMPLE} values, not {size}")
    if size > MAX_SAMPLE:
        raise InputError(f"the sample has {size:,} values, over the limit of {MAX_SAMPLE:,}")
    for position, value in enumerate(sample, start=1):
        if not math.isfinite(value) or abs(value) > _LARGEST_VALUE:
            raise InputError(f"value {position} of the sample is {value:g}, not a usable number")
    low, high = min(sample), max(sample)
    if high - low <= _SMALLEST_RANGE * max(-low, high):
        raise InputError(f"the sample is constant at {low:g}, so it has no spread to fit")
    if law in POSITIVE_LAWS and low <= 0:
        raise InputError(
            f"value {list(sample).index(low) + 1} of the sample is {low:g}, but a {law} law has "
            "only values above 0; correct it, or choose normal or gumbel"
        )


def check_quantiles(quantiles: Mapping[float, float], law: str) -> None:
    """Raise InputError unless the law can pass through these values, by their probabilities."""
    if len(quantiles) != 2:
        raise InputError(f"give two quantiles, not {len(quantiles)}")
    (first, low), (second, high) = sorted(quantiles.items())
    if not 0 < first < second < 1:
        raise InputError("the probability of a quantile must lie between 0 and 1")
    if low >= high:
        raise InputError(
            f"the {second:g} quantile must be above the {first:g} quantile; "
            "the probabilities are those of not exceeding each value"
        )
    if law in POSITIVE_LAWS and low <= 0:
        raise InputError(f"a {law} law has only values above 0, not {low:g}")
