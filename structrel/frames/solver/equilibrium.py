"""Find the branch of every hinge at the end of a step.

With the branches chosen the step is linear, so each iteration is exact: solve, move every hinge
that has left its branch to the neighbouring one, and solve again. That can cycle. When it stops
making progress, only the first such hinge moves (Murty's rule), which cannot cycle on a positive
definite problem.
"""

import numpy as np

from structrel.frames.solver import laws, members, tangent
from structrel.frames.solver.lanes import entry_point, inlined, kernel
from structrel.frames.solver.layout import (
    BASE,
    BEAM,
    CARRY_OVER,
    COLUMN,
    DIRECTION,
    FLEXIBILITY,
    HIGH,
    HINGES_PER_ROW,
    LANES,
    LOW,
    MOMENT,
    OFFSET,
    PER_LENGTH,
    ROTATION,
    STIFFNESS,
    System,
)
from structrel.frames.solver.tangent import BELOW, HERE

# A hinge must pass the end of its branch by more than rounding error to leave it.
_MOMENT_SLACK = 1e-9  # of the yield moment
_ROTATION_SLACK = 1e-10
_PATIENCE = 4  # iterations without fewer strays, before they move one at a time
_ITERATIONS_PER_HINGE = 20
_UPDATES_PER_FACTORISATION = 30  # of one floor's inverse, at equal cost
_MOST_UPDATES = 20_000  # before their rounding errors are wiped


@inlined
def _place(hinge: int) -> tuple[int, int]:
    """The hinge's row of `System.members`, and its place within each field."""
    return hinge // HINGES_PER_ROW, hinge % HINGES_PER_ROW


@inlined
def _draw_branch(system: System, hinge: int, branch: int) -> tuple[float, float]:
    """Set the hinge's bounds on this branch. Returns the branch's base and flexibility."""
    table, (row, place) = system.members, _place(hinge)
    rotation = table[row, ROTATION + place]
    if branch == 0:
        table[row, DIRECTION + place] = 0.0
        table[row, HIGH + place] = laws.strength(system.sides[2 * hinge], rotation)
        table[row, LOW + place] = -laws.strength(system.sides[2 * hinge + 1], -rotation)
        return rotation, 0.0
    sign = 1.0 if branch > 0 else -1.0
    side = laws.side_of(system.sides, hinge, sign)
    first, moment, slope, last = laws.line(side, abs(branch) == 2, sign * rotation)
    if slope < 0:
        last = first  # so that a softening hinge is visited, and weakened, at every step
    elif side.degrades and not side.failed:
        last = min(last, side.failure_rotation)
    slope = max(slope, system.hinges[hinge].least_slope)
    limit = moment + slope * (last - first)
    table[row, DIRECTION + place] = sign
    table[row, LOW + place] = moment if branch > 0 else -limit
    table[row, HIGH + place] = limit if branch > 0 else -moment
    return sign * (first - moment / slope), 1 / slope


@kernel
def _switch(system: System, hinge: int, branch: int) -> None:
    """Put the hinge on a branch, and correct the tangent stiffness and the residual."""
    state, table, own = system.state[0], system.members, system.hinges[hinge]
    row, place = _place(hinge)
    far, lane, grow = place ^ LANES, place & (LANES - 1), 1 + state.lag
    base, flexibility = _draw_branch(system, hinge, branch)
    state.sliding += (branch != 0) - (own.branch != 0)
    own.branch = branch
    # With damping, the member feels the hinge's rotation plus `lag` times its change in the step.
    shift = grow * (base - table[row, BASE + place])
    softer = grow * (flexibility - table[row, FLEXIBILITY + place])
    table[row, BASE + place], table[row, FLEXIBILITY + place] = base, flexibility
    table[row, OFFSET + place] += shift

    # The member's flexibilities, its hinges included, give its new tangent.
    here = own.own_flexibility + grow * flexibility
    there = system.hinges[hinge ^ LANES].own_flexibility + grow * table[row, FLEXIBILITY + far]
    scale = 1 / (here * there - own.far_flexibility**2)
    stiffness, carried = there * scale, -own.far_flexibility / there
    # The moment falls by `release` on the new branch, until the joints move to make up for it.
    release = stiffness * (shift + softer * table[row, MOMENT + place])
    table[row, MOMENT + place] -= release
    table[row, MOMENT + far] -= release * carried
    first, second = (1.0, carried) if place < LANES else (carried, 1.0)
    floor = own.storey
    _scatter(system, hinge, release * first, release * second, system.residual, floor, floor - 1)
    state.top, state.bottom = max(state.top, floor), min(state.bottom, max(floor - 1, 1))
    if softer == 0:
        return
    state.stale |= not state.shortcuts
    if not state.stale:
        _scatter(system, hinge, first, second, system.work, HERE, BELOW)
        tangent.update(system, floor, row & 1 == COLUMN, stiffness - table[row, STIFFNESS + place])
    table[row, STIFFNESS + place], table[row, STIFFNESS + far] = stiffness, here * scale
    table[row, CARRY_OVER + lane] = stiffness * carried


@inlined
def _scatter(
    system: System, hinge: int, first: float, second: float, out: np.ndarray, here: int, below: int
) -> None:
    """Add the joint forces of these end moments to the rows of the member's floors."""
    row, place = _place(hinge)
    width, slot = system.state[0].width, system.hinges[hinge].slot
    shear = (second - first) * system.members[row, PER_LENGTH + (place & (LANES - 1))]
    if row & 1 == BEAM:
        out[here, slot] -= first
        out[here, slot + 1] += second
        out[here, width + slot] += shear
        out[here, width + slot + 1] -= shear
    else:
        out[below, slot] -= first
        out[here, slot] += second
        out[below, 2 * width] -= shear
        out[here, 2 * width] += shear


@inlined
def _neighbour(system: System, hinge: int) -> int:
    """The branch that the hinge's moment points to: its own, or one next to it."""
    table, branch = system.members, system.hinges[hinge].branch
    row, place = _place(hinge)
    moment, rotation = table[row, MOMENT + place], table[row, ROTATION + place]
    if branch == 0:
        sign = 1 if moment > table[row, HIGH + place] else -1
        side = laws.side_of(system.sides, hinge, sign)
        excess = sign * (moment - table[row, (HIGH if sign > 0 else LOW) + place])
        if excess <= _MOMENT_SLACK * side.yield_moment:
            return 0
        return sign if sign * rotation < side.corner else 2 * sign
    sign = 1 if branch > 0 else -1
    side = laws.side_of(system.sides, hinge, sign)
    side.peak = max(side.peak, sign * rotation)
    flexibility = table[row, FLEXIBILITY + place]
    slack = min(_ROTATION_SLACK, _MOMENT_SLACK * side.yield_moment * flexibility)
    if sign * (table[row, (LOW if sign > 0 else HIGH) + place] - moment) * flexibility > slack:
        return sign if branch == 2 * sign and sign * rotation < side.corner else 0
    if sign * (table[row, BASE + place] + flexibility * moment) > side.corner + slack:
        return 2 * sign
    return branch


@kernel
def pivot(system: System, strays: int, most: int) -> int:
    """Move up to `most` strays to a neighbouring branch. Returns how many wanted to move."""
    state, hinges = system.state[0], system.hinges
    movers = depth = 0
    for i in range(strays):
        hinge = system.strays[i]
        own = hinges[hinge]
        if not own.touched:
            own.touched = True
            system.touched[state.touched] = hinge
            state.touched += 1
        own.next_branch = _neighbour(system, hinge)
        if own.next_branch != own.branch:
            system.strays[movers] = hinge
            movers += 1
            if movers <= most:
                depth += abs(own.storey - state.middle) + 1
    state.stale |= depth > _UPDATES_PER_FACTORISATION * state.storeys
    for i in range(min(movers, most)):
        _switch(system, system.strays[i], hinges[system.strays[i]].next_branch)
    return movers


@kernel
def commit(system: System) -> None:
    """Accept the step just solved, and let the hinges that it touched remember it."""
    state, sides = system.state[0], system.sides
    members.accept(system)
    for i in range(state.touched):
        hinge = system.touched[i]
        own = system.hinges[hinge]
        own.touched = False
        if own.branch != 0:
            sign = 1 if own.branch > 0 else -1
            row, place = _place(hinge)
            side = laws.side_of(sides, hinge, sign)
            rotation = sign * system.members[row, ROTATION + place]
            laws.remember(side, laws.side_of(sides, hinge, -sign), rotation)
            branch = sign if rotation < side.corner else 2 * sign
            # Failure and softening, which the step left out, move the branch itself.
            if branch != own.branch or side.failed or side.hardening < 0 or side.inner_slope < 0:
                _switch(system, hinge, branch)
    state.touched = 0


@inlined
def _move_roof(system: System) -> None:
    """Add as much of the load pattern as brings the roof to its place."""
    state, sway = system.state[0], 2 * system.state[0].width
    factor = 1.0
    for _ in range(2):  # a trial amount, then the rest
        before = system.unknowns[state.storeys, sway]
        for number in range(1, state.storeys + 1):
            floor = system.floors[number]
            floor.load += factor * floor.pattern
            system.residual[number, sway] = factor * floor.pattern
        state.bottom, state.top = 1, state.storeys
        tangent.solve(system)
        after = system.unknowns[state.storeys, sway]
        factor *= (state.roof - after) / (after - before)


@kernel
def equilibrate(system: System) -> bool:
    """Balance the floors' loads. False if no stable balance was found."""
    state = system.state[0]
    if state.updates > _MOST_UPDATES:
        state.stale = True
    members.assemble(system)
    fewest, patience, repairs = len(system.hinges) + 1, _PATIENCE, 0
    for _ in range(_ITERATIONS_PER_HINGE * len(system.hinges)):
        if state.stale and not tangent.factorise(system) and not state.pushing:
            return False
        tangent.solve(system)
        if state.pushing:
            _move_roof(system)
        strays = members.evaluate(system)
        movers = pivot(system, strays, strays if patience > 0 else 1) if strays else 0
        if movers:
            patience = _PATIENCE if movers < fewest else patience - 1
            fewest = min(fewest, movers)
        elif members.balanced(system):
            return True
        elif repairs == _PATIENCE:
            return False
        else:  # rounding errors have built up in the inverses
            repairs += 1
            state.stale = True
            members.assemble(system)
    return False


@entry_point
def static_step(system: System, lock: bool) -> bool:
    """Accept the last step and balance the present loads. `lock` then makes every hinge rigid."""
    commit(system)
    members.evaluate(system)
    if not equilibrate(system):
        return False
    if lock:
        commit(system)
        for hinge in range(len(system.hinges)):
            if system.hinges[hinge].branch != 0:
                _switch(system, hinge, np.int64(0))
    return True
