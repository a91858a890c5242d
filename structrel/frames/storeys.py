"""A frame as a stack of storeys: their stiffness, and Holzer's method. Any consistent units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from structrel._roots import bisect
from structrel.errors import InputError
from structrel.frames.plane import PlaneFrame, bar_lengths, solve

_SAME_PLACE = 1e-6  # of the frame's size


@dataclass(frozen=True)
class Storeys:
    """Each storey's height, and the sums of EI/L over its columns and over the beams above it."""

    heights: np.ndarray
    columns: np.ndarray
    beams: np.ndarray
    pinned_base: bool = False


def floor_nodes(frame: PlaneFrame, elevations: Sequence[float]) -> list[list[int]]:
    """The nodes of each floor, from left to right."""
    x, y, tolerance = _places(frame)
    floors = [[n for n in np.argsort(x).tolist() if abs(y[n] - z) <= tolerance] for z in elevations]
    for elevation, nodes in zip(elevations, floors, strict=True):
        if not nodes:
            raise InputError(f"the floor at y = {elevation:g} has no node")
        if held := [frame.nodes[node].name for node in nodes if frame.nodes[node].fixed[0]]:
            raise InputError(f"the floor at y = {elevation:g} cannot sway: node {held[0]} is held")
    return floors


def storeys_of(frame: PlaneFrame, elevations: Sequence[float]) -> Storeys:
    """The storeys of a rectangular frame on one level base, given the y of its floors."""
    x, y, tolerance = _places(frame)
    ends = np.array([(bar.start, bar.end) for bar in frame.bars])
    vertical, level = np.ptp(x[ends], axis=1) <= tolerance, np.ptp(y[ends], axis=1) <= tolerance
    if not (vertical | level).all():
        name = frame.bars[int((vertical | level).argmin())].name
        raise InputError(f"storey formulas need a rectangular frame, but member {name} slopes")
    supports = [node for node in frame.nodes if any(node.fixed)]
    kinds = {node.fixed for node in supports}
    on_base = all(node.y - y.min() <= tolerance for node in supports)
    if not on_base or kinds not in ({(True, True, True)}, {(True, True, False)}):
        raise InputError("storey formulas need supports at one level, all fixed or all pinned")

    # Nodes within a column or a span split it into pieces, whose flexibilities add.
    flexibility = bar_lengths(frame) / [bar.bending_stiffness for bar in frame.bars]
    middle_x, middle_y = x[ends].mean(axis=1), y[ends].mean(axis=1)
    levels = np.array([y.min(), *elevations])
    columns, beams = [], []
    for bottom, top in zip(levels[:-1], levels[1:], strict=True):
        inside = vertical & (bottom < middle_y) & (middle_y < top)
        lines = np.sort(middle_x[inside])
        lines = lines[np.diff(lines, prepend=-np.inf) > tolerance]
        above = level & (abs(middle_y - top) <= tolerance)
        pieces = [inside & (abs(middle_x - line) <= tolerance) for line in lines]
        bays = zip(lines[:-1], lines[1:], strict=True)
        spans = [above & (left < middle_x) & (middle_x < right) for left, right in bays]
        columns.append(sum(1 / flexibility[piece].sum() for piece in pieces))
        beams.append(sum(1 / flexibility[span].sum() for span in spans if span.any()))
        if not beams[-1]:
            raise InputError(f"storey formulas need a beam between columns at y = {top:g}")
    return Storeys(np.diff(levels), np.array(columns), np.array(beams), not supports[0].fixed[2])


def wilbur_stiffness(storeys: Storeys, plain_top: bool = False) -> np.ndarray:
    """Wilbur's storey stiffness, which takes neighbouring joints to rotate alike.

    The top storey is taken to carry half the shear of the one below, unless `plain_top`.
    """
    height, beams = storeys.heights, storeys.beams.astype(float)
    below, above = np.append(0, height[:-1]), np.append(height[1:], 0)
    if storeys.pinned_base:
        below[1:2] *= 2
    else:
        beams[0] += storeys.columns[0] / 12
    if not plain_top:
        below[-1] *= 2
    under = np.append(0, (below + height)[1:] / beams[:-1])
    flexibility = 4 * height / storeys.columns + under + (height + above) / beams
    if storeys.pinned_base:
        flexibility[0] = 16 * height[0] / storeys.columns[0]
        flexibility[0] += 2 * (2 * height[0] + above[0]) / beams[0]
    return 48 / (height * flexibility)


def rigid_beam_stiffness(storeys: Storeys) -> np.ndarray:
    """The storey stiffness if no joint above the base rotates."""
    stiffness = 12 * storeys.columns / storeys.heights**2
    if storeys.pinned_base:
        stiffness[0] /= 4
    return stiffness


def spring_matrix(storey_stiffness: ArrayLike) -> np.ndarray:
    """The lateral stiffness matrix of floors joined by storey springs."""
    springs = np.asarray(storey_stiffness, dtype=float)
    drifts = np.eye(len(springs)) - np.eye(len(springs), k=-1)
    return drifts.T @ (springs[:, None] * drifts)


def condensed_matrix(frame: PlaneFrame, elevations: Sequence[float]) -> np.ndarray:
    """The lateral stiffness matrix of the frame itself, with rigid floors."""
    floors = floor_nodes(frame, elevations)
    leaders = [nodes[0] for nodes in floors]
    loads = np.zeros((len(floors), len(frame.nodes), 3))
    loads[range(len(floors)), leaders, 0] = 1
    tied = replace(frame, ties=tuple(map(tuple, floors)))
    return np.linalg.inv(solve(tied, loads).displacements[:, leaders, 0])


def holzer(
    storey_stiffness: ArrayLike, masses: ArrayLike, omega_squared: ArrayLike
) -> tuple[np.ndarray, np.ndarray]:
    """Holzer's table for trial values of ω², climbing from a unit first-floor amplitude.

    Returns the amplitudes (floor, ...) and the force left at the roof, zero at a natural frequency.
    """
    springs, trial = np.asarray(storey_stiffness), np.asarray(omega_squared, dtype=float)
    amplitude, shear = np.zeros(trial.shape), np.full(trial.shape, float(springs[0]))
    amplitudes = []
    for spring, mass in zip(springs, np.asarray(masses), strict=True):
        amplitude = amplitude + shear / spring
        shear = shear - trial * mass * amplitude
        amplitudes.append(amplitude)
    return np.array(amplitudes), shear


def holzer_frequencies(storey_stiffness: ArrayLike, masses: ArrayLike) -> np.ndarray:
    """Every natural circular frequency, lowest first, by bisection on Holzer's table."""
    springs, mass = np.asarray(storey_stiffness, dtype=float), np.asarray(masses, dtype=float)

    def frequencies_passed(trial: np.ndarray) -> np.ndarray:
        """The table changes sign once for each natural frequency under the trial."""
        amplitudes, residual = holzer(springs, mass, trial)
        return np.diff(np.vstack([amplitudes, residual]) < 0, axis=0).sum(axis=0)

    modes = np.arange(1, len(mass) + 1)
    highest = np.full(len(mass), (2 * (springs + np.append(springs[1:], 0)) / mass).max())
    return np.sqrt(bisect(lambda trial: frequencies_passed(trial) - modes, 0, highest, halvings=80))


def _places(frame: PlaneFrame) -> tuple[np.ndarray, np.ndarray, float]:
    x, y = np.array([(node.x, node.y) for node in frame.nodes], dtype=float).T
    return x, y, _SAME_PLACE * max(np.ptp(x), np.ptp(y))
