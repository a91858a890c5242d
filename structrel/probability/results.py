"""What the methods return. Each field is a number for one case, and an array for a grid."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structrel.probability.laws import Values


@dataclass(frozen=True, kw_only=True)
class Result:
    """Where a method did not converge, `note` says why, and `beta` and `pf` are NaN.

    Only a sampler that ran out of samples keeps its estimate, beside the `pf_cov` it reached.
    """

    method: str
    beta: Values
    """Reliability index; negative where failure is more likely than not."""
    pf: Values
    pf_cov: Values
    """Coefficient of variation of a sampled `pf`; NaN for the other methods."""
    converged: Any
    evaluations: Any
    """Points at which the limit state was evaluated."""
    note: Any


@dataclass(frozen=True, kw_only=True)
class MomentResult(Result):
    """`beta` is the limit state's mean over its standard deviation."""

    mean: Values
    std: Values


@dataclass(frozen=True, kw_only=True)
class FormResult(Result):
    design_point: dict[str, Values]
    """The most likely failure point, in the variables' own units."""
    sensitivities: dict[str, Values]
    """A unit vector, positive for loads and negative for resistances; squares are shares."""
    normal_point: Values
    """The design point in independent standard normal space; the last axis is the variable."""
    iterations: Any
    trace_beta: Values
    """Signed distance from the origin; the first axis is the iteration, NaN after the last."""
    trace_margin: Values
    """The limit state at each iteration."""


@dataclass(frozen=True, kw_only=True)
class SormResult(Result):
    form: FormResult
    curvatures: Values
    """Principal curvatures along the last axis; positive ones make the failure domain smaller."""


@dataclass(frozen=True, kw_only=True)
class InverseResult:
    parameter: Values
    """The value that gives the target; NaN where none was found."""
    converged: Any
    form: FormResult
    """The analysis at that value."""


def shaped(values: ArrayLike, shape: tuple[int, ...]) -> Any:
    """Values with one leading axis of cases, as a grid; a plain Python value for a single case."""
    array = np.asarray(values)
    array = array.reshape(shape + array.shape[1:])
    return array if array.ndim else array.item()
