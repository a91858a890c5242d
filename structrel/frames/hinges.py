"""Follow one hinge through a history of plastic rotation, by the solver's own laws."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from structrel.errors import InputError
from structrel.frames.model import Backbone, HingeLaw
from structrel.frames.solver.compiled import kernels
from structrel.frames.solver.structure import new_sides

_MOST_POINTS_PER_TURN = 10


@dataclass(frozen=True)
class HingeTrace:
    """Every corner of the hinge's path, from the origin; it is straight between them."""

    rotations: np.ndarray
    moments: np.ndarray
    damage: np.ndarray
    """The damage index of the worse direction, which grows as the moment changes sign."""


def trace_hinge(
    positive: Backbone, negative: Backbone, rotations: ArrayLike, law: HingeLaw = "campos_esteva"
) -> HingeTrace:
    """Turn an unused hinge to each plastic rotation in order. The turning points are enough."""
    targets = np.array(rotations, dtype=float).ravel()
    if not np.isfinite(targets).all():
        raise InputError("a hinge's rotations must be finite")
    path = np.zeros((_MOST_POINTS_PER_TURN * len(targets) + 1, 3))
    path = path[: kernels().trace(new_sides([positive, negative], law), targets, path)]
    is_new = np.diff(path, axis=0, prepend=np.nan).any(axis=1)
    return HingeTrace(*path[is_new].T)
