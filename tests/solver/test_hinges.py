import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from structrel.errors import InputError
from structrel.frames.dynamics import TimeHistory
from structrel.frames.hinges import trace_hinge
from structrel.frames.model import Backbone

POSITIVE = Backbone(100.0, 500.0, 0.04)
NEGATIVE = Backbone(200.0, 1000.0, 0.05)


def last_moment(*rotations, law="campos_esteva"):
    return trace_hinge(POSITIVE, NEGATIVE, rotations, law).moments[-1]


def retained(cumulative):
    return math.exp(-0.0671 * cumulative)


def test_first_loading_is_rigid_and_then_follows_the_envelope():
    trace = trace_hinge(POSITIVE, NEGATIVE, [0.02])
    assert trace.rotations.tolist() == [0, 0, 0.02]
    assert trace.moments.tolist() == [0, 100, 110]
    assert not trace.damage.any()


def test_unloading_is_rigid_and_an_unused_direction_heads_for_its_yield_point():
    trace = trace_hinge(POSITIVE, NEGATIVE, [0.02, -0.01])
    corners = list(dict.fromkeys(zip(trace.rotations, trace.moments, strict=True)))
    assert corners[2:] == [(0.02, 110), (0.02, 0), (0, -200), (-0.01, -210)]
    assert last_moment(0.02, 0.015) == pytest.approx(-50)
    assert trace.damage[-1] == pytest.approx(1 - retained(0.5))


def test_reloading_heads_for_the_weakened_envelope_and_keeps_its_slope_until_it_meets_it():
    target = 110 * retained(0.5)
    assert last_moment(0.02, -0.01, 0.005) == pytest.approx(target / 2)
    assert last_moment(0.02, -0.01, 0.02) == pytest.approx(target)
    assert last_moment(0.02, -0.01, 0.021) == pytest.approx(target * 31 / 30)
    assert last_moment(0.02, -0.01, 0.03) == pytest.approx(115)


def test_damage_adds_up_in_each_direction_and_is_not_compounded():
    cycles = (0.02, -0.01, 0.01, -0.01)
    assert last_moment(*cycles) == pytest.approx(-210 * retained(0.2))
    assert last_moment(*cycles, 0.02) == pytest.approx(110 * retained(0.5 + 0.25))


def test_an_excursion_that_stays_on_the_other_side_of_zero_does_no_damage():
    assert last_moment(0.02, 0.01, 0.015, -0.01) == pytest.approx(-210)


def test_a_failed_direction_has_no_strength_and_the_other_keeps_its_own():
    trace = trace_hinge(POSITIVE, NEGATIVE, [0.05])
    assert trace.moments[-3:] == pytest.approx([120, 0, 0])
    assert trace.damage[-1] == 1
    assert last_moment(0.05, 0.025) == pytest.approx(-100)
    assert last_moment(0.05, -0.01, 0.01) == 0


def test_the_bilinear_hinge_hardens_kinematically_and_never_fails():
    assert last_moment(0.06, law="bilinear") == pytest.approx(130)
    assert last_moment(0.06, 0.02, law="bilinear") == pytest.approx(-200 + 10)
    assert last_moment(0.06, -0.02, law="bilinear") == pytest.approx(-200 - 20)
    assert last_moment(0.06, -0.02, -0.01, law="bilinear") == pytest.approx(100 - 10)


def test_a_rotation_must_be_finite():
    with pytest.raises(InputError, match="finite"):
        last_moment(math.nan)


backbones = st.builds(
    Backbone, st.floats(50, 300), st.floats(0, 1000), st.floats(0.01, 0.1) | st.just(math.inf)
)
turns = st.lists(st.integers(-80, 80).map(lambda n: n / 1000), min_size=1, max_size=20)


@given(backbones, backbones, turns)
def test_the_moment_stays_within_the_envelope_and_damage_never_falls(positive, negative, rotations):
    trace = trace_hinge(positive, negative, rotations)
    for sign, side in ((1, positive), (-1, negative)):
        envelope = side.yield_moment + side.hardening * np.maximum(sign * trace.rotations, 0)
        assert (sign * trace.moments <= envelope * (1 + 1e-12)).all()
    assert (np.diff(trace.damage) >= 0).all()
    assert 0 <= trace.damage[-1] <= 1


@given(backbones, backbones, turns, turns, st.sampled_from(["bilinear", "campos_esteva"]))
def test_a_closed_cycle_never_creates_energy(positive, negative, before, cycle, law):
    def work(rotations):
        trace = trace_hinge(positive, negative, rotations, law)
        return np.trapezoid(trace.moments, trace.rotations)

    assert work([*before, *cycle, before[-1]]) >= work(before) - 1e-9


@pytest.mark.parametrize("law", ["bilinear", "campos_esteva"])
@pytest.mark.parametrize("hardening", [2e6, 0.0, -1e6])
def test_a_hinge_in_a_shaken_frame_obeys_the_same_law(make, law, hardening):
    side = Backbone(3e5, hardening, 0.08)
    analysis = TimeHistory(make.cantilever(side, hinge=law), make.motion(), 0.01)
    response = analysis.run(4 * analysis.first_yield_scale, histories=True)
    moments = response.histories.hinge_moments[:, 0, 0]
    rotations = response.histories.hinge_rotations[:, 0, 0]
    turning = np.flatnonzero(np.abs(np.diff(rotations)) > 1e-9) + 1
    assert len(turning) > 50 and moments[turning].min() < 0 < moments[turning].max()
    expected = [
        trace_hinge(side, side, rotations[turning[turning <= i]], law).moments[-1] for i in turning
    ]
    # Softening acts one step late.
    late = max(-hardening, 0) * np.abs(np.diff(rotations)).max()
    assert moments[turning] == pytest.approx(expected, abs=1 + late)
