"""A building as plane frames of members with end hinges, tied by rigid floors. SI units."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, get_args

from structrel.errors import InputError

HingeLaw = Literal["bilinear", "campos_esteva"]
MemberKind = Literal["column", "beam"]
Joint = tuple[int, int, int]  # frame and column line from 1, floor from 0 at the base
END_NAMES = {"column": ("foot", "head"), "beam": ("left", "right")}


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

    @property
    def joints(self) -> tuple[Joint, Joint]:
        """The foot and head, or the left and right ends."""
        frame, floor, line = self.frame, self.storey, self.position
        if self.kind == "column":
            return (frame, floor - 1, line), (frame, floor, line)
        return (frame, floor, line), (frame, floor, line + 1)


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


MAX_STOREYS = 500
MAX_JOINTS_PER_FLOOR = 400


def check_building(building: Building) -> None:
    """Raise an InputError unless the building is fit for nonlinear analysis."""
    storeys, lines = len(building.storey_heights), len(building.bays) + 1
    if not 1 <= storeys <= MAX_STOREYS:
        raise InputError(f"a building must have from 1 to {MAX_STOREYS} storeys")
    if len(building.floor_masses) != storeys:
        raise InputError(f"there are {storeys} storeys but {len(building.floor_masses)} masses")
    sizes = (*building.storey_heights, *building.floor_masses, *building.bays)
    if not all(0 < size < math.inf for size in sizes):
        raise InputError("storey heights, floor masses and bays must be positive")
    if building.hinge not in get_args(HingeLaw):
        raise InputError(f"the hinge law must be one of {', '.join(get_args(HingeLaw))}")
    if not 0 <= building.damping_ratio < 1 or min(building.damping_modes) < 1:
        raise InputError("the damping ratio must be from 0 to below 1, and modes count from 1")
    if not building.base_stiffness > 0:
        raise InputError("the base stiffness must be positive")
    seen = set()
    for member in building.members:
        place = (member.frame, member.kind, member.storey, member.position)
        problem = "is given twice" if place in seen else _member_problem(member, storeys, lines)
        if problem:
            raise InputError(
                f"frame {member.frame}, storey {member.storey}, {member.kind} {member.position} "
                f"{problem}"
            )
        seen.add(place)
    bare = set(range(1, storeys + 1)) - {storey for _, kind, storey, _ in seen if kind == "column"}
    if bare:
        raise InputError(f"storey {min(bare)} has no columns")
    if max(frame for frame, *_ in seen) * lines > MAX_JOINTS_PER_FLOOR:
        raise InputError(f"frames times column lines may be at most {MAX_JOINTS_PER_FLOOR}")
    if loose := _loose_joints(building):
        frame, floor, line = min(loose)
        raise InputError(
            f"frame {frame}, floor {floor}, column line {line} has no path to the ground"
        )


def _loose_joints(building: Building) -> set[Joint]:
    """The joints that no chain of members ties to the ground."""
    neighbours = defaultdict(list)
    for member in building.members:
        first, second = member.joints
        neighbours[first].append(second)
        neighbours[second].append(first)
    held = [joint for joint in neighbours if joint[1] == 0]
    while held:
        held += neighbours.pop(held.pop(), ())
    return set(neighbours)


def _member_problem(member: Member, storeys: int, lines: int) -> str | None:
    positions = lines if member.kind == "column" else lines - 1
    if member.frame < 1 or not (
        1 <= member.storey <= storeys and 1 <= member.position <= positions
    ):
        return f"is outside the building's {storeys} storeys and {lines - 1} bays"
    if not (0 < member.axial_stiffness < math.inf and 0 < member.bending_stiffness < math.inf):
        return "needs a positive axial and bending stiffness"
    if not math.isfinite(member.load) or (member.load and member.kind == "column"):
        return "has a load, which must be finite and on a beam"
    for side in (member.positive, member.negative):
        if not (0 < side.yield_moment < math.inf and side.failure_rotation > 0):
            return "needs a positive yield moment and failure rotation"
        if not math.isfinite(side.hardening):
            return "needs a finite hardening"
    return None
