"""Settings of the dynamic solver. This module imports nothing heavy."""

import math
from dataclasses import dataclass
from typing import ClassVar

from structrel.errors import InputError


@dataclass(frozen=True)
class SolverOptions:
    __pydantic_config__: ClassVar = {"extra": "forbid", "use_attribute_docstrings": True}

    collapse_drift: float = 0.10
    """A run stops as collapsed once a storey's drift ratio reaches this."""
    max_step_s: float | None = None
    """Each step of a record is cut into equal parts no longer than this.

    The default is 0.01 s, or 1/40 of the first period if that is shorter.
    """
    free_vibration_s: float = 0.0
    """Time added after the record, with the ground at rest."""
    shortcuts: bool = True
    """False solves every step in full with a fresh factorisation: the same answer, slowly."""

    def __post_init__(self) -> None:
        if not 0 < self.collapse_drift <= 1:
            raise InputError("collapse_drift is a ratio, above 0 and at most 1 (10% is 0.10)")
        if self.max_step_s is not None and not 1e-5 <= self.max_step_s < math.inf:
            raise InputError("max_step_s must be at least 0.00001")
        if not 0 <= self.free_vibration_s <= 3600:
            raise InputError("free_vibration_s must lie between 0 and 3600")
