"""The choice of the sizes that the table leaves open: first for strength, then for drift.

Each group has a ladder of sizes. A round analyses the building, finds each group's lowest rung
that works under those forces, and then climbs where concrete buys the most stiffness.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from structrel.concrete.checks import all_pass, worst
from structrel.concrete.sections import Beam, Outline
from structrel.studies.seismic.structure.demands import Demands
from structrel.studies.seismic.structure.layout import Layout
from structrel.studies.seismic.structure.reinforcement import Reinforced, reinforce
from structrel.studies.seismic.structure.structure import Structure, nominal_modulus
from structrel.units import CM

_STEP_CM = 5
_SPAN_OVER_DEPTH = 18.5  # the slenderest end span that needs no check of its deflection
_DEPTH_OVER_WIDTH = 2.5
_LARGEST_CM = 300
_ECONOMICAL_BEAM_STEEL = 0.0125  # of one face
_ECONOMICAL_COLUMN_STEEL = 0.02
_FREE_ROUNDS = 3  # after these, sizes only grow, so the search ends


def size_and_reinforce(layout: Layout) -> tuple[Demands, Sequence[Reinforced]]:
    """The final analysis and each group's section. Checks may fail where no size would do."""
    ladders = [_ladder(layout, number) for number in range(len(layout.groups))]
    modulus = nominal_modulus(layout.settings)
    rungs = [_first_guess(layout, number, ladder) for number, ladder in enumerate(ladders)]
    strong, free_rounds = list(rungs), _FREE_ROUNDS
    while True:
        outlines = [ladder[rung] for ladder, rung in zip(ladders, rungs, strict=True)]
        demands = Demands(Structure(layout, outlines, modulus))
        floors = [0] * len(rungs) if free_rounds > 0 else rungs
        sections = reinforce(demands, partial(_lowest_that_works, layout, ladders, floors, strong))
        wanted = _stiffened(demands, ladders, strong)
        if wanted == rungs == strong:
            return demands, sections
        free_rounds = 0 if wanted == rungs else free_rounds - 1
        rungs = wanted


def _ladder(layout: Layout, number: int) -> list[Outline]:
    """The sizes that a group may take, smallest first."""
    settings, group = layout.settings, layout.groups[number]
    row, spans = group.given, settings.spans_m("x") + settings.spans_m("y")
    least = _rounded_up(max(0.25, (2 * settings.cover_cm + 15) * CM))
    widest = max(least, min(_LARGEST_CM, int(min(spans) / 2 / CM)))
    if group.member == "column":
        sizes = [(side, side) for side in range(least, widest + 1, _STEP_CM)]
    else:
        own = [span for span, _ in layout.beam_places(number)]
        shallowest = max(least, _rounded_up(max(own) / _SPAN_OVER_DEPTH))
        shallowest = max(shallowest, _rounded_up(settings.slab.thickness_cm * CM) + 10)
        headroom = layout.heights.min()
        shallowest = min(shallowest, _rounded_up(0.7 * headroom))
        deepest = max(shallowest, _rounded_up(min(min(own) / 5, 0.4 * headroom)))
        sizes = [
            (max(least, _rounded_up(depth * CM / _DEPTH_OVER_WIDTH)), depth)
            for depth in range(shallowest, deepest + 1, _STEP_CM)
        ]
        narrowest = _rounded_up(max(own) / settings.design.code.max_beam_span_over_width)
        sizes = [(min(max(width, narrowest), widest), depth) for width, depth in sizes]
        broader = range(sizes[-1][0] + _STEP_CM, min(2 * deepest, widest) + 1, _STEP_CM)
        sizes += [(width, deepest) for width in broader]
        if row.depth_cm:
            sizes = [(width, deepest) for width in range(least, sizes[-1][0] + 1, _STEP_CM)]

    if settings.design.table_sizes == "minimum" and not row.has_reinforcement:
        first = (row.width_cm or sizes[0][0], row.depth_cm or sizes[0][1])
        growth = range(_STEP_CM, _LARGEST_CM, _STEP_CM)
        largest = np.maximum(first, sizes[-1])
        allowed = [first] + [
            tuple(np.minimum(np.round(np.multiply(first, 1 + more / first[1]) / 5) * 5, largest))
            for more in growth
        ]
        if not (row.width_cm or row.depth_cm):
            allowed = list(sizes)
    else:
        allowed = [(row.width_cm or width, row.depth_cm or depth) for width, depth in sizes]
    return [layout.outline(number, w * CM, d * CM) for w, d in dict.fromkeys(allowed)]


def _rounded_up(length: float) -> int:
    """In cm."""
    return _STEP_CM * math.ceil(length / CM / _STEP_CM - 1e-9)


def _first_guess(layout: Layout, number: int, ladder: list[Outline]) -> int:
    """A twelfth of the longest span, so that the first forces are of a plausible frame."""
    if _is_sized(layout, number):
        return 0
    depth = max(frames.spans.max() for frames in layout.frames.values()) / 12
    return int(np.argmin([abs(outline.depth - depth) for outline in ladder]))


def _is_sized(layout: Layout, number: int) -> bool:
    row = layout.groups[number].given
    return bool(row.width_cm and row.depth_cm)


def _lowest_that_works(
    layout: Layout,
    ladders: list[list[Outline]],
    floors: list[int],
    rungs: list[int],
    number: int,
    design: Callable[[Outline], Reinforced],
) -> Reinforced:
    """Search from the group's entry in `rungs`, which is updated."""
    ladder = ladders[number]

    @cache
    def at(rung: int) -> Reinforced:
        return design(ladder[rung])

    def works(rung: int) -> bool:
        return all_pass(at(rung).checks) and (_is_sized(layout, number) or _is_light(at(rung)))

    lowest = max(floors[number], _least_under(layout, ladders, rungs, number))
    rung = max(rungs[number], lowest)
    while rung > lowest and works(rung - 1):
        rung -= 1
    found = next(filter(works, range(rung, len(ladder))), None)
    if found is None:
        found = min(
            range(lowest, len(ladder)), key=lambda r: max(worst(at(r).checks).utilisation, 1)
        )
    rungs[number] = found
    return at(found)


def _is_light(reinforced: Reinforced) -> bool:
    section = reinforced.section
    web = section.outline.width * section.outline.depth
    if isinstance(section, Beam):
        return (
            max(bars.area for bars in vars(section.bars).values()) <= _ECONOMICAL_BEAM_STEEL * web
        )
    return section.bars.area <= _ECONOMICAL_COLUMN_STEEL * web


def _least_under(
    layout: Layout, ladders: list[list[Outline]], rungs: list[int], number: int
) -> int:
    """The lowest rung at which an open column is no smaller than the column that it carries."""
    group = layout.groups[number]
    if group.member == "beam" or group.storeys[-1] == len(layout.heights):
        return 0
    if _is_sized(layout, number):
        return 0
    carried = ladders[number + 1][rungs[number + 1]]
    smaller = sum(outline.area < carried.area - 1e-9 for outline in ladders[number])
    return min(smaller, len(ladders[number]) - 1)


def _stiffened(demands: Demands, ladders: list[list[Outline]], start: list[int]) -> list[int]:
    """Climb from `start` until the drifts predicted by virtual work are within the limit."""
    structure = demands.structure
    layout, rungs = structure.layout, list(start)
    limit = layout.settings.design.drift_limit
    lengths = np.bincount(
        layout.columns.ravel(), np.repeat(layout.heights, layout.columns[0].size), len(ladders)
    )
    for direction, beams in layout.beams.items():
        lengths += np.bincount(
            beams.ravel(), structure.clear_spans(direction).ravel(), len(ladders)
        )

    @cache
    def change(number: int, rung: int) -> np.ndarray:
        """In the drifts of both directions, were the group on this rung."""
        now, then = structure.outlines[number], ladders[number][rung]
        return np.concatenate(
            [
                analysis.drifts
                * np.maximum(analysis.drift_shares[:, number], 0)
                * (structure.inertia(number, now, way) / structure.inertia(number, then, way) - 1)
                for way, analysis in demands.analyses.items()
            ]
        )

    drifts = np.concatenate([analysis.drifts for analysis in demands.analyses.values()])
    drifts = drifts + sum(change(number, rung) for number, rung in enumerate(rungs))
    while (over := drifts > limit).any():
        gains = {}
        for number, (ladder, rung) in enumerate(zip(ladders, rungs, strict=True)):
            if rung + 1 < len(ladder):
                now, then = ladder[rung : rung + 2]
                relief = (change(number, rung) - change(number, rung + 1))[over]
                volume = lengths[number] * (then.width * then.depth - now.width * now.depth)
                gains[number] = np.minimum(relief, (drifts - limit)[over]).sum() / volume
        if max(gains.values(), default=0) <= 0:
            break
        best = max(gains, key=gains.__getitem__)
        drifts += change(best, rungs[best] + 1) - change(best, rungs[best])
        rungs[best] += 1
    for number in reversed(range(len(rungs))):
        rungs[number] = max(rungs[number], _least_under(layout, ladders, rungs, number))
    return rungs
