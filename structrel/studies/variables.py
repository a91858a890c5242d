"""A random variable as users write it."""

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from structrel.errors import InputError, located
from structrel.inputs.settings import Settings

if TYPE_CHECKING:
    from structrel.probability.laws import Distribution

DistributionName = Literal[
    "normal",
    "lognormal",
    "gamma",
    "gumbel",
    "gumbel_min",
    "frechet",
    "weibull",
    "uniform",
    "exponential",
    "beta",
    "constant",
]
DISTRIBUTIONS: tuple[str, ...] = get_args(DistributionName)
# A number, or an expression in the parameters of a study's case.
Quantity = Annotated[float | str, Field(union_mode="left_to_right")]
Parameters = Mapping[str, float | str]

_SPELLINGS = {"gumbel_max": "gumbel", "fréchet": "frechet", "log_normal": "lognormal"}


def distribution_name(written: str) -> str:
    """A distribution's name, whatever its capitals and hyphens."""
    name = written.strip().casefold().replace("-", "_").replace(" ", "_")
    return _SPELLINGS.get(name, name)


class Variable(Settings):
    """Given by mean and scatter, by a characteristic value, or by native parameters."""

    distribution: DistributionName
    """`gumbel` is for largest values and `gumbel_min` for smallest."""
    mean: Quantity | None = None
    """Mean of the variable itself, also for a lognormal one."""
    std: Quantity | None = None
    """Standard deviation of the variable itself."""
    cov: Quantity | None = None
    """Coefficient of variation, as a fraction."""
    characteristic: Quantity | None = None
    """The value at `percentile`, instead of the mean."""
    percentile: Quantity | None = None
    """Chance of not exceeding the characteristic value: 5 for 5%."""
    location: Quantity | None = None
    """Native to normal, gumbel, gumbel_min and exponential."""
    scale: Quantity | None = None
    """Native to normal, gamma, gumbel, gumbel_min, frechet and weibull."""
    shape: Quantity | None = None
    """Native to gamma, frechet and weibull."""
    median: Quantity | None = None
    """Native to lognormal."""
    sigma_ln: Quantity | None = None
    """Native to lognormal: standard deviation of the logarithm."""
    rate: Quantity | None = None
    """Native to exponential."""
    a: Quantity | None = None
    """First shape of beta."""
    b: Quantity | None = None
    """Second shape of beta."""
    lower: Quantity | None = None
    """Lower bound of uniform and beta."""
    upper: Quantity | None = None
    """Upper bound of uniform and beta."""
    value: Quantity | None = None
    """A constant's value."""
    unit: str = ""
    """Shown in the results; nothing is converted."""

    @model_validator(mode="before")
    @classmethod
    def _as_people_write_it(cls, data: Any) -> Any:
        if isinstance(data, int | float | str) and not isinstance(data, bool):
            return {"distribution": "constant", "value": data}
        if isinstance(data, dict) and isinstance(name := data.get("distribution"), str):
            return {**data, "distribution": cls._spelled(name)}
        return data

    @classmethod
    def _spelled(cls, name: str) -> str:
        return distribution_name(name)

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        formulas = any(isinstance(value, str) for value in self._given().values())
        if self.distribution in DISTRIBUTIONS and not formulas:
            self.build()
        return self

    def build(self, parameters: Parameters | None = None) -> "Distribution":
        """The law, with any expression evaluated at these `parameters`."""
        from structrel.probability.distributions import distribution

        given = {}
        for key, value in self._given().items():
            with located(key):
                given[key] = evaluate(value, parameters or {})
        return distribution(self.distribution, **given)

    def _given(self) -> dict[str, Quantity]:
        return self.model_dump(exclude={"distribution", "unit"}, exclude_none=True)


def evaluate(quantity: Quantity, parameters: Parameters) -> float:
    from structrel.probability.expression import Expression

    if not isinstance(quantity, str):
        return quantity
    expression = Expression(quantity, parameters)
    return float(expression(**numbers_among(parameters, expression.names)))


def numbers_among(parameters: Parameters, names: Collection[str]) -> Parameters:
    """The parameters with these names, none of which may be text."""
    used = {name: value for name, value in parameters.items() if name in names}
    for name, value in used.items():
        if isinstance(value, str):
            raise InputError(f"{name} should be a number, not {value!r:.40}")
    return used
