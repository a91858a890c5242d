"""Root finding for whole grids, without the import time of scipy.optimize."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray


def bisect(
    increasing: Callable[[NDArray], NDArray], low: ArrayLike, high: ArrayLike, halvings: int = 64
) -> NDArray:
    """Where a function crosses zero between `low` and `high`, element by element."""
    left, right = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _ in range(halvings):
        middle = (left + right) / 2
        below = increasing(middle) < 0
        left, right = np.where(below, middle, left), np.where(below, right, middle)
    return (left + right) / 2
