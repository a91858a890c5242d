"""Linear statics and modes against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from structrel.errors import InputError
from structrel.frames import elastic
from structrel.frames.modal import natural_modes, rayleigh_coefficients, spectral_response
from structrel.frames.model import Backbone, Building, Member
from structrel.frames.plane import Bar, Node, PlaneFrame, solve, uniform_load_forces
from structrel.frames.storeys import spring_matrix

FIXED, PINNED = (True, True, True), (True, True, False)
EA, EI = 2e9, 3e7


def bar_between(start, end):
    return PlaneFrame((start, end), (Bar("AB", 0, 1, EA, EI),))


@given(st.floats(0, 2 * math.pi), st.floats(1, 20))
def test_cantilever_at_any_angle(angle, length):
    along = np.array([math.cos(angle), math.sin(angle)])
    across = np.array([-along[1], along[0]])
    frame = bar_between(Node("A", 0, 0, FIXED), Node("B", *(length * along)))
    result = solve(frame, [[0, 0, 0], [*(500 * along + 200 * across), 0]])
    tip = result.displacements[1]
    assert tip[:2] @ along == approx(500 * length / EA)
    assert tip[:2] @ across == approx(200 * length**3 / (3 * EI))
    assert tip[2] == approx(200 * length**2 / (2 * EI))
    assert result.end_forces[0] == approx([-500, -200, -200 * length, 500, 200, 0], abs=1e-5)


def test_propped_cantilever_under_uniform_load():
    frame = bar_between(Node("A", 0, 0, FIXED), Node("B", 8, 0, PINNED))
    forces = solve(frame, fixed_end_forces=uniform_load_forces(frame, [10])).end_forces[0]
    assert forces == approx([0, 5 / 8 * 80, 10 * 8**2 / 8, 0, 3 / 8 * 80, 0], abs=1e-9)


def test_a_base_spring_adds_its_rotation():
    frame = bar_between(Node("A", 0, 0, PINNED, rotational_spring=5e6), Node("B", 0, 4))
    sway = solve(frame, [[0, 0, 0], [1, 0, 0]]).displacements[1, 0]
    assert sway == approx(4**3 / (3 * EI) + 4**2 / 5e6)


def test_faults_are_named():
    base, top = Node("A", 0, 0, FIXED), Node("B", 0, 4)
    with pytest.raises(InputError, match="node C is loose"):
        replace(bar_between(base, top), nodes=(base, top, Node("C", 1, 1)))
    with pytest.raises(InputError, match="member AB has zero length"):
        bar_between(base, Node("B", 0, 0))
    with pytest.raises(InputError, match="unstable: node B is free"):
        solve(bar_between(Node("A", 0, 0, PINNED), top))


def portal(beam_stiffness, frames=1):
    hinge = Backbone(1e5, 0)
    parts = [("column", 1, EI), ("column", 2, EI), ("beam", 1, beam_stiffness)]
    members = tuple(
        Member(frame + 1, kind, 1, position, 1e16, bending, hinge, hinge)
        for frame in range(frames)
        for kind, position, bending in parts
    )
    return Building((4.0,), (2e4,), (8.0,), members)


@pytest.mark.parametrize("beam", [EI / 4, EI, 10 * EI])
def test_portal_stiffness_and_period(beam):
    ratio = (beam / 8) / (2 * EI / 4)
    stiffness = 2 * 24 * EI / 4**3 * (12 * ratio + 1) / (12 * ratio + 4)
    assert elastic.lateral_stiffness(portal(beam, frames=2))[0, 0] == approx(stiffness)
    assert elastic.periods(portal(beam, frames=2)) == approx([math.tau * (2e4 / stiffness) ** 0.5])


def test_portal_under_gravity():
    forces = elastic.member_forces(portal(EI), beam_loads=30.0, joint_loads=50.0)
    corner = 30 * 8**2 / (6 * (2 + 4 / 8))  # wL²/6(2 + k), with k the beam's share of stiffness
    assert forces.moment[2] == approx([-corner, -corner])
    assert forces.moment[0] == approx([corner / 2, -corner])
    assert forces.shear[2] == approx([120, -120])
    assert forces.axial[:2] == approx([-170, -170])


@given(st.integers(1, 30))
def test_modes_of_a_uniform_shear_building(floors):
    modes = natural_modes(spring_matrix([800.0] * floors), [2.0] * floors)
    odd = 2 * np.arange(floors) + 1
    assert modes.circular_frequencies == approx(40 * np.sin(odd * np.pi / (4 * floors + 2)))
    # One acceleration for every mode adds up to the rigid body's forces.
    assert spectral_response(modes, 3.0).forces.sum(axis=0) == approx([6.0] * floors)
    a, b = rayleigh_coefficients(modes, 0.05)
    omega = modes.circular_frequencies[:2]
    assert a / (2 * omega) + b * omega / 2 == approx(0.05)
