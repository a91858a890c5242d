"""Reduction of the nominal live load with the area that a member carries."""

from dataclasses import dataclass

from structrel.errors import InputError


@dataclass(frozen=True)
class LiveLoadReduction:
    """The factor base + coefficient / A^exponent, for an influence area A."""

    base: float
    """The factor for a very large area."""
    coefficient: float
    """Coefficient of the term that falls with the area, in the code's unit of area."""
    exponent: float = 0.5
    """Power of the influence area."""
    area_units_per_m2: float = 1.0
    """How many of the code's units of area make a square metre: 10.764 for square feet."""
    minimum: float = 0.0
    """The smallest factor allowed."""
    maximum: float | None = 1.0
    """The largest factor allowed; null lets a small area increase the load."""

    def __post_init__(self) -> None:
        for name in ("coefficient", "exponent", "area_units_per_m2"):
            if getattr(self, name) <= 0:
                raise InputError(f"{name} must be above 0")
        if min(self.base, self.minimum) < 0:
            raise InputError("base and minimum cannot be negative")
        if self.exponent > 2:
            raise InputError("exponent cannot be above 2")
        if self.maximum is not None and self.maximum <= self.minimum:
            raise InputError("maximum must be above minimum")

    @property
    def metric_coefficient(self) -> float:
        """The coefficient for an influence area in square metres."""
        return self.coefficient / self.area_units_per_m2**self.exponent

    def factor(self, influence_area: float) -> float:
        """Reduced over unreduced nominal load, for an influence area in square metres."""
        factor = self.base + self.metric_coefficient / influence_area**self.exponent
        return max(self.minimum, factor if self.maximum is None else min(factor, self.maximum))
