"""Root finding for whole grids, without the import time of scipy.optimize."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

_HALVINGS = 64


def bisect(increasing: Callable[[NDArray], NDArray], low: ArrayLike, high: ArrayLike) -> NDArray:
    """Where a function crosses zero between `low` and `high`, element by element."""
    left, right = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _ in range(_HALVINGS):
        middle = (left + right) / 2
        below = increasing(middle) < 0
        left, right = np.where(below, middle, left), np.where(below, right, middle)
    return (left + right) / 2
