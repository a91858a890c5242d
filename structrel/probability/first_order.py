"""FORM and inverse FORM, for one case or a whole grid at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from structrel.errors import InputError
from structrel.probability._corner import settle_in_corner
from structrel.probability._search import Searches, search
from structrel.probability.laws import Values
from structrel.probability.problem import Problem
from structrel.probability.results import FormResult, InverseResult, shaped

TOLERANCE = 1e-7
MAX_ITERATIONS = 100

_START_RADIUS = 3.0
_RESCUE_STARTS = 8
_RAY = np.arange(1, 73) / 2  # distances at which a ray from the origin is probed
_SAME_POINT = 0.05  # design points nearer than this, in standard deviations, are one
_NOTABLE_SHARE = 0.05  # of the nearest design point's pf
_NUMBERS_AT_ONCE = 4_000_000
_INVERSE_ITERATIONS = 60


@dataclass(frozen=True)
class DesignPoints:
    """The outcome of all searches; the first axis is the case."""

    nearest: Searches
    side: NDArray
    """1 where the origin is safe, -1 where it fails."""
    points: NDArray
    """(case, start, variable): the distinct design points, nearest first, then NaN."""


def form(
    problem: Problem,
    *,
    starts: int = 1,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
) -> FormResult:
    """The first-order reliability method.

    The search starts at the medians, and at `starts - 1` further points around them; the nearest
    design point is kept. It has converged within `tolerance` standard deviations of the surface.
    Derivatives take steps of 100 times that, so a noisy limit state needs a larger one.
    """
    return form_result(problem, design_points(problem, starts, tolerance, max_iterations))


def design_points(
    problem: Problem,
    starts: int,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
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


def form_result(problem: Problem, found: DesignPoints) -> FormResult:
    nearest, shape = found.nearest, problem.shape
    u = np.where(nearest.converged[:, None], nearest.point, np.nan)
    beta = found.side * np.linalg.norm(u, axis=1)
    steepest = np.where(nearest.converged[:, None], -nearest.gradient, np.nan)
    if problem._factor is not None:
        # By the correlated normal variables, so that the order of the variables does not matter.
        steepest = np.linalg.solve(problem._factor.mT, steepest[..., None])[..., 0]
    steepest = steepest / np.linalg.norm(steepest, axis=1, keepdims=True) + 0.0
    iterations = np.maximum(np.isfinite(nearest.distances).sum(axis=1) - 1, 0)

    def by_name(values: NDArray) -> dict[str, Values]:
        return {name: shaped(values[:, i], shape) for i, name in enumerate(problem.random_names)}

    def trace(values: NDArray) -> NDArray:
        return values[:, : iterations.max() + 1].T.reshape(-1, *shape)

    return FormResult(
        method="form",
        beta=shaped(beta, shape),
        pf=shaped(special.ndtr(-beta), shape),
        pf_cov=shaped(np.full(len(beta), np.nan), shape),
        converged=shaped(nearest.converged, shape),
        evaluations=shaped(nearest.evaluations + 1, shape),
        note=shaped(_notes(found), shape),
        design_point=by_name(problem._physical(u)),
        sensitivities=by_name(steepest),
        normal_point=shaped(u, shape),
        iterations=shaped(iterations, shape),
        trace_beta=trace(found.side[:, None] * nearest.distances),
        trace_margin=trace(nearest.margins),
    )


def _notes(found: DesignPoints) -> NDArray:
    tails = special.ndtr(-np.linalg.norm(found.points, axis=2))
    several = (tails[:, 1:] > _NOTABLE_SHARE * tails[:, :1]).any(axis=1)
    notes = np.full(len(several), "", dtype=object)
    notes[several] = "there are several design points, and pf counts only the nearest"
    notes[found.nearest.at_corner] = "the design point is a corner, so pf is only a bound"
    notes[~found.nearest.converged] = "no design point was found"
    return notes


def inverse_form(
    problem_at: Callable[[Values], Problem],
    target_beta: Values,
    guess: Values,
    *,
    positive: bool = True,
    starts: int = 1,
    tolerance: float = TOLERANCE,
    max_iterations: int = MAX_ITERATIONS,
) -> InverseResult:
    """The value of a design parameter at which FORM gives `target_beta`.

    `problem_at(parameter)` builds the problem, with the parameter in a distribution or as a
    constant. Targets and guesses may be arrays. The parameter stays above zero if `positive`.
    """
    if positive and np.any(np.asarray(guess) <= 0):
        raise InputError("guess must be above 0, unless positive=False")
    shape = np.broadcast_shapes(problem_at(guess).shape, np.shape(target_beta), np.shape(guess))
    unit = np.where(np.equal(guess, 0), 1.0, np.abs(guess))

    def parameter(t: NDArray) -> Values:
        return guess * np.exp(t) if positive else guess + unit * np.sinh(t)

    def analysis(t: NDArray) -> FormResult:
        return form(
            problem_at(parameter(t)),
            starts=starts,
            tolerance=tolerance,
            max_iterations=max_iterations,
        )

    # Secant steps on t from the last point solved, kept inside the bracket once there is one.
    last, t = np.zeros(shape), np.full(shape, 0.05)
    last_miss = analysis(last).beta - np.asarray(target_beta)
    over, under = np.where(last_miss > 0, last, np.nan), np.where(last_miss < 0, last, np.nan)
    for _ in range(_INVERSE_ITERATIONS):
        result = analysis(t)
        miss = result.beta - np.asarray(target_beta)
        done = np.abs(miss) <= 10 * tolerance
        if done.all():
            break
        over, under = np.where(miss > 0, t, over), np.where(miss < 0, t, under)
        with np.errstate(all="ignore"):
            secant = t - np.clip(miss * (t - last) / (miss - last_miss), -1, 1)
        outside = np.isfinite(over + under) & ~((secant - over) * (secant - under) < 0)
        following = np.where(outside, (over + under) / 2, secant)
        following = np.where(np.isfinite(following), following, (t + last) / 2)
        solved = np.isfinite(miss)
        last, last_miss = np.where(solved, t, last), np.where(solved, miss, last_miss)
        t = np.where(done, t, following)
    return InverseResult(
        parameter=shaped(np.where(done, parameter(t), np.nan).ravel(), shape),
        converged=shaped(np.ravel(done), shape),
        form=result,
    )
