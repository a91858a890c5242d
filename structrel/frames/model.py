"""A building as plane frames of members with end hinges, tied by rigid floors. SI units."""

import math
from dataclasses import dataclass
from typing import Literal

HingeLaw = Literal["bilinear", "campos_esteva"]
MemberKind = Literal["column", "beam"]


@dataclass(frozen=True)
class Backbone:
    """A hinge's envelope in one direction: rigid up to yield, then a straight line."""

    yield_moment: float
    hardening: float  # N·m per radian of plastic rotation
    failure_rotation: float = math.inf


@dataclass(frozen=True)
class Member:
    """An elastic member between two equal end hinges.

    Frames, storeys and positions count from 1. The position is the column line or the bay.
    A beam belongs to the storey below it, and its positive moment is sagging.
    """

    frame: int
    kind: MemberKind
    storey: int
    position: int
    axial_stiffness: float
    bending_stiffness: float
    positive: Backbone
    negative: Backbone
    load: float = 0.0  # N/m, downward on a beam


@dataclass(frozen=True)
class Building:
    """Frames that share their storeys and bays, with lateral mass at the floors."""

    storey_heights: tuple[float, ...]
    floor_masses: tuple[float, ...]
    bays: tuple[float, ...]
    members: tuple[Member, ...]
    hinge: HingeLaw = "bilinear"
    damping_ratio: float = 0.05
    damping_modes: tuple[int, int] = (1, 2)
    p_delta: bool = False
    base_stiffness: float = math.inf  # N·m/rad under each column; infinite is a fixed base
