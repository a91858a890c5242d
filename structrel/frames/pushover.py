"""Static pushover: the capacity curve of a building, and the order in which its hinges form."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from structrel.errors import InputError
from structrel.frames.dynamics import Status
from structrel.frames.model import Building
from structrel.frames.solver import layout
from structrel.frames.solver.compiled import kernels
from structrel.frames.solver.structure import Structure

Pattern = Literal["mode", "triangular", "uniform"]

_EVENTS: tuple[Literal["yield", "failure"], ...] = ("yield", "failure")
_PARTS = 256  # a step that holds an event is halved, down to one of this many parts
_MOST_STEPS = 100_000


@dataclass(frozen=True)
class HingeEvent:
    """A hinge's first yield, or its failure."""

    member: int  # an index of `building.members`
    end: int  # 0 at the foot or the left, 1 at the head or the right
    event: Literal["yield", "failure"]
    roof_drift: float
    base_shear: float


@dataclass(frozen=True)
class Pushover:
    """The curve from the state after gravity. It ends as collapsed where no strength is left."""

    status: Status
    roof_drifts: np.ndarray
    """The roof's displacement over the building's height."""
    base_shears: np.ndarray
    storey_drifts: np.ndarray  # (point, storey)
    events: tuple[HingeEvent, ...]


def pushover(
    building: Building, roof_drift: float = 0.04, pattern: Pattern = "mode", steps: int = 400
) -> Pushover:
    """Push the roof to a drift, to the left if it is negative, by floor forces of a fixed pattern.

    Each force is the floor's mass times its first-mode sway, its height, or one. The curve has
    a point at each of the equal steps, and more around each event.
    """
    if not 0 < abs(roof_drift) <= 1:
        raise InputError("the roof drift is a ratio, not 0 and at most 1 in size (4% is 0.04)")
    if not 1 <= steps <= _MOST_STEPS:
        raise InputError(f"a pushover takes from 1 to {_MOST_STEPS:,} steps")
    structure = Structure(building)
    system, height = structure.system, sum(building.storey_heights)
    system.floors["pattern"][1:-1] = _shares(structure, pattern)
    system.state["pushing"] = True
    start = structure.sways(system)[-1]
    points = [(start / height, 0.0, structure.drifts(system))]
    happened = _happened(structure, system)
    events = _events(happened, *points[0][:2])

    status: Status = "completed"
    done, stride, strongest = 0, _PARTS, 0.0
    while done < steps * _PARTS and status == "completed":
        trial = layout.copied(system)
        roof = start + roof_drift * height * (done + stride) / (steps * _PARTS)
        trial.state["roof"] = roof
        converged = kernels().static_step(trial, False)
        new = _happened(structure, trial) & ~happened
        if stride > 1 and (new.any() or not converged):
            stride //= 2
        elif not converged:
            status = "not_converged"
        else:
            system, happened, done = trial, happened | new, done + stride
            shear = float(system.floors["load"].sum())
            points.append((roof / height, shear, structure.drifts(system)))
            events += _events(new, roof / height, shear)
            # Failure acts in the step after it, so that step is short.
            stride = 1 if new[-1].any() else min(done & -done, _PARTS)
            strongest = max(strongest, abs(shear))
            if shear * np.sign(roof_drift) < 1e-3 * strongest:
                status = "collapsed"
    roof_drifts, shears, drifts = map(np.array, zip(*points, strict=True))
    return Pushover(status, roof_drifts, shears, drifts, tuple(events))


def _shares(structure: Structure, pattern: Pattern) -> np.ndarray:
    shapes = {
        "mode": structure.modes.shapes[0],
        "triangular": np.cumsum(structure.building.storey_heights),
        "uniform": 1.0,
    }
    if pattern not in shapes:
        raise InputError(f"the load pattern must be one of {', '.join(get_args(Pattern))}")
    forces = structure.modes.masses * shapes[pattern]
    return forces / forces.sum()


def _happened(structure: Structure, system: layout.System) -> np.ndarray:
    """Whether each (event, member, end) has come about by the step just solved."""
    rotations = structure.rotations(system)[..., None] * (1, -1)
    beyond = rotations > structure.sides(system, "failure_rotation")
    failed = beyond & structure.sides(system, "degrades") | structure.sides(system, "failed")
    return np.stack([rotations > 0, failed]).max(axis=-1)


def _events(new: np.ndarray, roof_drift: float, base_shear: float) -> list[HingeEvent]:
    return [
        HingeEvent(member, end, _EVENTS[event], float(roof_drift), base_shear)
        for event, member, end in np.argwhere(new).tolist()
    ]
