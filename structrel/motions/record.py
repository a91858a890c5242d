"""One component of a ground motion."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from structrel.errors import InputError

MAX_SAMPLES = 2_000_000
MIN_DT, MAX_DT = 1e-5, 1.0


@dataclass(frozen=True, eq=False)
class Record:
    """Ground acceleration at equal steps, linear between its samples."""

    acceleration: NDArray[np.float64]
    """In m/s²."""
    dt: float
    """In seconds."""
    component: str = ""

    def __post_init__(self) -> None:
        acceleration = np.ascontiguousarray(self.acceleration, dtype=np.float64)
        object.__setattr__(self, "acceleration", acceleration)
        if acceleration.ndim != 1 or acceleration.size < 2:
            raise InputError("a record needs one series of at least two samples")
        if acceleration.size > MAX_SAMPLES:
            raise InputError(f"a record may have at most {MAX_SAMPLES:,} samples")
        if not math.isfinite(np.abs(acceleration).max()):
            raise InputError("a record's accelerations must be finite")
        if not MIN_DT <= self.dt <= MAX_DT:
            raise InputError(
                f"the time step must be from {MIN_DT:g} to {MAX_DT:g} s, not {self.dt:g}"
            )

    @property
    def times(self) -> NDArray[np.float64]:
        return self.dt * np.arange(self.acceleration.size, dtype=np.float64)
