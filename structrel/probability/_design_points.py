"""Design points from several starts: the nearest for FORM, and all of them for sampling."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from structrel.errors import InputError
from structrel.probability._corner import settle_in_corner
from structrel.probability._search import Searches, search
from structrel.probability.problem import Problem

_START_RADIUS = 3.0
_RESCUE_STARTS = 8
_RAY = np.arange(1, 73) / 2  # distances at which a ray from the origin is probed
_SAME_POINT = 0.05  # design points nearer than this, in standard deviations, are one
_NUMBERS_AT_ONCE = 4_000_000
_SCOUTS = 2000
_SCOUTING_ROUNDS = 8
_STARTS_PER_ROUND = 32


@dataclass(frozen=True)
class DesignPoints:
    """The outcome of all searches; the first axis is the case."""

    nearest: Searches
    side: NDArray
    """1 where the origin is safe, -1 where it fails."""
    points: NDArray
    """(case, start, variable): the distinct design points, nearest first, then NaN."""


def design_points(
    problem: Problem, starts: int, tolerance: float, max_iterations: int
) -> DesignPoints:
    if starts < 1 or max_iterations < 1 or not tolerance > 0:
        raise InputError("starts, max_iterations and tolerance must be above 0")
    cases, size = problem._size, len(problem.random_names)
    side = np.where(problem._margin(np.zeros((cases, size))) < 0, -1.0, 1.0)
    offsets = _starting_points(starts + _RESCUE_STARTS, size)
    start = np.tile(offsets[:starts], (cases, 1, 1))
    found = _search_from(problem, side, start, tolerance, max_iterations)
    lost = np.flatnonzero(~found.nearest.converged)
    if lost.size:  # by a gradient at the medians that is zero, or that points the wrong way
        part = problem._take(lost)
        start = _onto_surface(part, side[lost], offsets[starts:])
        again = _search_from(part, side[lost], start, tolerance, max_iterations)
        again.nearest.evaluations += _RESCUE_STARTS * len(_RAY)
        found.nearest.evaluations[lost] += again.nearest.evaluations
        again.nearest.evaluations = found.nearest.evaluations[lost]
        rescued = again.nearest.converged
        found.nearest.put(lost[rescued], again.nearest.take(rescued))
        points = np.full((cases, max(starts, _RESCUE_STARTS), size), np.nan)
        points[:, :starts], points[lost, :_RESCUE_STARTS] = found.points, again.points
        found = DesignPoints(found.nearest, side, points)
    for case in np.flatnonzero(~found.nearest.converged).tolist():
        undefined = found.nearest.undefined_at[[case]]
        if np.isfinite(undefined).all():
            problem._take([case])._margin(undefined)  # raises, naming the point
    return found


def _starting_points(count: int, size: int) -> NDArray:
    """The origin, then opposite pairs of fixed directions that are orthogonal in sets."""
    generator = np.random.default_rng(0)
    points = [np.zeros(size)]
    while len(points) < count:
        for direction in np.linalg.qr(generator.standard_normal((size, size)))[0]:
            points += [_START_RADIUS * direction, -_START_RADIUS * direction]
    return np.array(points[:count])


def _onto_surface(problem: Problem, side: NDArray, offsets: NDArray) -> NDArray:
    """Starts (case, start, variable): each offset, moved along its ray to where it crosses."""
    starts = np.tile(offsets, (problem._size, 1, 1))
    for index, offset in enumerate(offsets):
        ray = np.outer(_RAY / _START_RADIUS, offset)
        points = np.repeat(ray[:, None], problem._size, axis=1)
        beyond = side * problem._margin(points, allow_nan=True) < 0
        crosses = beyond.any(axis=0)
        starts[crosses, index] = ray[beyond.argmax(axis=0)[crosses]]
    return starts


def _search_from(
    problem: Problem, side: NDArray, start: NDArray, tolerance: float, max_iterations: int
) -> DesignPoints:
    cases, starts, size = start.shape
    case_of, start = np.repeat(np.arange(cases), starts), start.reshape(-1, size)
    batches = np.array_split(
        np.arange(len(start)), min(len(start), 1 + len(start) * size**2 // _NUMBERS_AT_ONCE)
    )
    found = Searches.joined(
        [search(problem._take(case_of[b]), start[b], tolerance, max_iterations) for b in batches]
    )
    # At a nearest point the margin falls outward; otherwise it is the far side of a failure zone.
    found.converged &= side[case_of] * np.sum(found.point * found.gradient, axis=1) <= 0
    unsolved = ~np.isin(case_of, case_of[found.converged])
    for row in np.flatnonzero(found.stalled & (unsolved | ~start.any(axis=1))).tolist():
        settle_in_corner(problem._take([case_of[row]]), found, row, side[case_of[row]])
    distance = np.where(found.converged, np.linalg.norm(found.point, axis=1), np.inf)
    # Rounded, so that the search from the medians wins a tie.
    order = np.argsort(distance.reshape(cases, starts).round(5), axis=1, kind="stable")
    rows = order + starts * np.arange(cases)[:, None]
    nearest = found.take(rows[:, 0])
    nearest.evaluations = found.evaluations[rows].sum(axis=1)
    points = np.where(found.converged[rows, None], found.point[rows], np.nan)
    for later in range(1, starts):
        gaps = np.linalg.norm(points[:, :later] - points[:, [later]], axis=2)
        points[(gaps < _SAME_POINT).any(axis=1), later] = np.nan
    return DesignPoints(nearest, side, points)


def scout_for_more(
    case: Problem,
    found: DesignPoints,
    generator: np.random.Generator,
    tolerance: float,
    max_iterations: int,
) -> tuple[NDArray, int]:
    """All the design points (point, variable) of one case, and the evaluations they took.

    Points are scattered widely. One that fails, but behind no known design point, starts a search.
    """
    points = found.points[0][np.isfinite(found.points[0, :, 0])]
    spent = int(found.nearest.evaluations[0])
    for _ in range(_SCOUTING_ROUNDS if len(points) else 0):
        squares = np.sum(points**2, axis=1)
        u = generator.normal(0, max(1, np.sqrt(squares.min()) / 1.8), (_SCOUTS, points.shape[1]))
        u = u[(u @ points.T < 0.9 * squares).all(axis=1)]
        spent += len(u)
        u = u[found.side[0] * case._margin(u[:, None], allow_nan=True)[:, 0] < 0] if len(u) else u
        if not len(u):
            break
        start = u[np.argsort(np.sum(u**2, axis=1))[:_STARTS_PER_ROUND]]
        more = _search_from(case, found.side, start[None], tolerance, max_iterations)
        spent += int(more.nearest.evaluations[0])
        gaps = np.linalg.norm(more.points[0][:, None] - points, axis=2)
        new = more.points[0][(gaps >= _SAME_POINT).all(axis=1)]
        if not len(new):
            break
        points = np.vstack([points, new])
    return points, spent
