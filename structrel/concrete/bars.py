"""Reinforcing bars and stirrups, and the way drawings write them. SI units."""

import math
import re
from dataclasses import dataclass

from structrel.errors import InputError
from structrel.units import CM, MM

_EIGHTH_INCH = 25.4 * MM / 8
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_SIZE = rf"(#|no\.?|[dø⌀φ]){_NUMBER}(?:mm)?"


@dataclass(frozen=True, order=True)
class BarSize:
    """`#8` is eight eighths of an inch across, and `d25` (or `Ø25`) is 25 mm."""

    diameter: float
    name: str

    @classmethod
    def parse(cls, text: str) -> "BarSize":
        match = re.fullmatch(_SIZE, _compact(text))
        if not match:
            raise InputError(
                f"'{text}' is not a bar size; write #8 (eighths of an inch) or d25 (mm)"
            )
        number = _decimal(match[2])
        mark, unit = ("#", _EIGHTH_INCH) if match[1][0] in "#n" else ("d", MM)
        if not 4 * MM <= number * unit <= 60 * MM:
            raise InputError(f"'{text}' is {number * unit / MM:.0f} mm across; bars are 4 to 60 mm")
        return cls(number * unit, f"{mark}{number:g}")

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class Bars:
    """Longitudinal bars, such as `6#8` or `4#8+2#6`: pairs of count and size."""

    parts: tuple[tuple[int, BarSize], ...]

    @classmethod
    def of(cls, count: int, size: BarSize) -> "Bars":
        return cls(((count, size),))

    @classmethod
    def parse(cls, text: str) -> "Bars":
        parts = [re.fullmatch(rf"([1-9]\d{{0,2}})({_SIZE})", p) for p in _compact(text).split("+")]
        if not all(parts):
            raise InputError(f"'{text}' is not a set of bars; write 6#8, 4#8+2#6 or 6d25")
        return cls(tuple((int(part[1]), BarSize.parse(part[2])) for part in parts if part))

    def __str__(self) -> str:
        return "+".join(f"{count}{size.name}" for count, size in self.parts)

    @property
    def count(self) -> int:
        return sum(count for count, _ in self.parts)

    @property
    def area(self) -> float:
        return sum(count * size.area for count, size in self.parts)

    @property
    def thickest(self) -> float:
        return max(size.diameter for _, size in self.parts)

    @property
    def thinnest(self) -> float:
        return min(size.diameter for _, size in self.parts)


@dataclass(frozen=True)
class Stirrups:
    """Closed hoops and ties. `4#3@15` is four legs of #3 every 15 cm."""

    legs: int
    size: BarSize
    spacing: float

    @classmethod
    def parse(cls, text: str) -> "Stirrups":
        pattern = rf"(?:e|(?P<legs>\d{{1,2}}))?(?P<size>{_SIZE})@(?P<spacing>{_NUMBER})(?:cm)?"
        match = re.fullmatch(pattern, _compact(text))
        if not match:
            raise InputError(f"'{text}' is not a stirrup; write legs, size and spacing: 2#3@15")
        legs, spacing = int(match["legs"] or 2), _decimal(match["spacing"])
        if legs < 2 or not 2 <= spacing <= 80:
            raise InputError(f"'{text}' needs two legs or more and a spacing of 2 to 80 cm")
        return cls(legs, BarSize.parse(match["size"]), spacing * CM)

    def __str__(self) -> str:
        return f"{self.legs}{self.size.name}@{self.spacing / CM:g}"

    @property
    def area_per_length(self) -> float:
        return self.legs * self.size.area / self.spacing


def _compact(text: str) -> str:
    return "".join(text.lower().split())


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))
