"""Build a law from its moments, a characteristic value or its native parameters."""

import warnings
from dataclasses import MISSING, fields

import numpy as np

from structrel._roots import bisect
from structrel.errors import InputError, InputWarning
from structrel.probability import laws
from structrel.probability.laws import Distribution, Values

_LAWS: dict[str, type[Distribution]] = {
    "normal": laws.Normal,
    "lognormal": laws.Lognormal,
    "gamma": laws.Gamma,
    "gumbel": laws.Gumbel,
    "gumbel_min": laws.GumbelMin,
    "frechet": laws.Frechet,
    "weibull": laws.Weibull,
    "uniform": laws.Uniform,
    "exponential": laws.Exponential,
    "beta": laws.Beta,
    "constant": laws.Constant,
}
_SEARCHED_STDS = 40  # how far a mean may lie from a characteristic value


def distribution(name: str, /, **parameters: Values) -> Distribution:
    """The law `name`, given in one of three ways. Any parameter may be an array.

    - `mean` with `std` or `cov`; without scatter the result is a constant.
    - `characteristic` and its `percentile` (5 for 5%), with `std` or `cov`.
    - The law's native parameters.
    """
    if name not in _LAWS:
        raise InputError(f"unknown distribution '{name}'; the choices are {', '.join(_LAWS)}")
    law = _LAWS[name]
    given = {key: _finite(key, value) for key, value in parameters.items()}
    if "lower" in given and "upper" in given:
        _require(given["lower"] < given["upper"], "lower must be below upper", given["lower"])
    native = {field.name: field.default is MISSING for field in fields(law)}
    if {key for key in native if native[key]} <= given.keys() <= native.keys():
        for key in law._positive_parameters:
            _require(given[key] > 0, f"{key} must be above 0", given[key])
        return law(**given)
    if given.keys() == {"mean"} and law is laws.Constant:
        return laws.Constant(given["mean"])
    if given.keys() == {"mean"} and law is laws.Exponential:
        _require(given["mean"] > 0, "mean must be above 0", given["mean"])
        return laws.Exponential(1 / given["mean"])
    bounds = {key: given[key] for key in given if key in ("lower", "upper") and law is laws.Beta}
    scatter = {key: given[key] for key in ("std", "cov") if key in given}
    centre = given.keys() - bounds.keys() - scatter.keys()
    if len(scatter) != 1 or centre not in ({"mean"}, {"characteristic", "percentile"}):
        ways = "mean with std or cov; or characteristic and percentile with std or cov; or "
        raise InputError(
            f"a {name} variable takes {ways * (law is not laws.Constant)}{', '.join(native)} "
            f"(given: {', '.join(given) or 'nothing'})"
        )
    ((measure, amount),) = scatter.items()
    _require(amount >= 0, f"{measure} must not be negative", amount)
    if not np.any(amount):
        return laws.Constant(given.get("mean", given.get("characteristic")) + amount)
    if law is laws.Constant:
        raise InputError(f"a constant has no {measure}")
    if law is not laws.Normal:
        _require(
            amount > 0, f"{measure} must be above 0 in every case of a grid, or in none", amount
        )
    return _from_scatter(law, given, bounds)


def _from_scatter(
    law: type[Distribution], given: dict[str, Values], bounds: dict[str, Values]
) -> Distribution:
    key = "mean" if "mean" in given else "characteristic"
    if law._positive_values:
        _require(given[key] > 0, f"{key} must be above 0 for this distribution", given[key])
    if "cov" in given:
        _require(given[key] != 0, f"cov needs a {key} other than 0; give std", given[key])
    mean = given["mean"] if key == "mean" else _mean_from_characteristic(law, given, bounds)
    if law is laws.Beta:
        low, high = _beta_means(given, **bounds)
        cause = "a beta variable needs std² < (mean - lower)(upper - mean), by default on 0 to 1"
        _require((low < mean) & (mean < high), cause, mean)
    with np.errstate(all="ignore"):
        built = law._from_moments(mean, _std(given, mean), **bounds)
    for value in built.parameters.values():
        _require(np.isfinite(value), "the scatter is too large for this mean", mean)
    return built


def _std(given: dict[str, Values], mean: Values) -> Values:
    return given["std"] if "std" in given else given["cov"] * np.abs(mean)


def _beta_means(
    given: dict[str, Values], lower: Values = 0.0, upper: Values = 1.0
) -> tuple[Values, Values]:
    """The range of means with which a beta law can have the given scatter."""
    factor = 1 + given.get("cov", 0) ** 2
    middle = (lower + upper) / (2 * factor)
    half = np.sqrt(np.maximum(middle**2 - (lower * upper + given.get("std", 0) ** 2) / factor, 0))
    return middle - half, middle + half


def _mean_from_characteristic(
    law: type[Distribution], given: dict[str, Values], bounds: dict[str, Values]
) -> Values:
    value, percentile = given["characteristic"], given["percentile"]
    _require((percentile > 0) & (percentile < 100), "percentile must be in (0, 100)", percentile)
    if np.any(percentile < 1):
        message = f"percentile {np.min(percentile):g} is read as {np.min(percentile):g}%"
        warnings.warn(f"{message}; write 5 for 5%", InputWarning, stacklevel=4)

    def quantile(mean: Values) -> Values:
        return law._from_moments(mean, _std(given, mean), **bounds).quantile(percentile / 100)

    with np.errstate(all="ignore"):
        if law is laws.Beta:
            mean = bisect(lambda mean: quantile(mean) - value, *_beta_means(given, **bounds))
        elif "cov" in given:
            mean = np.abs(value) / np.abs(quantile(np.sign(value))) * np.sign(value)
        else:
            reach = _SEARCHED_STDS * given["std"]
            low = np.maximum(value - reach, 0) if law._positive_values else value - reach
            mean = bisect(lambda mean: quantile(mean) - value, low, value + reach)
        found = np.abs(quantile(mean) - value) <= 1e-8 * (np.abs(value) + _std(given, mean))
    _require(found, "no such distribution has this characteristic value and scatter", value)
    return mean


def _finite(key: str, value: Values) -> Values:
    try:
        number = np.asarray(value, dtype=float)[()]
    except (TypeError, ValueError):
        raise InputError(f"{key} must be a number, not {value!r:.40}") from None
    _require(np.isfinite(number), f"{key} must be a finite number", number)
    return number


def _require(holds: Values, rule: str, value: Values) -> None:
    if not np.all(holds):
        holds, value = np.broadcast_arrays(holds, value)
        raise InputError(f"{rule} (got {value[~holds][0]:g})")
