import csv
import dataclasses
import itertools
import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError
from scipy import signal

from structrel.errors import InputError
from structrel.frames import elastic
from structrel.frames.building_file import read_building
from structrel.frames.dynamics import TimeHistory
from structrel.frames.model import Backbone
from structrel.frames.options import SolverOptions
from structrel.inputs.settings import Settings
from structrel.motions.readers import read_record

FINE = SolverOptions(max_step_s=0.001)
STRONG = Backbone(1e9, 0.0)
seeds = st.integers(0, 10**6)


def test_drifts_match_the_opensees_reference(shared):
    folder = shared / "benchmark"
    with (folder / "reference_drifts.csv").open() as file:
        rows = list(csv.DictReader(file))
    keys = ("building", "record", "units", "dt_s", "scale", "period_s")
    for case, storeys in itertools.groupby(rows, lambda row: [row[key] for key in keys]):
        name, path, units, dt, scale, period = case
        record = read_record(folder / path, units, float(dt))
        analysis = TimeHistory(
            read_building(folder / f"{name}.yaml"), record.acceleration, record.dt
        )
        expected = [float(row["peak_drift"]) for row in storeys]
        assert analysis.run(float(scale)).peak_drifts == pytest.approx(expected, rel=0.02)
        assert analysis.periods[0] == pytest.approx(float(period), rel=0.005)


@pytest.mark.parametrize(
    ("changes", "stiffness"),
    [
        ({}, 4e6),
        ({"p_delta": True}, 4e6 - 9.80665e5 / 3),
        ({"base_stiffness": 3.6e7}, 1 / (1 / 4e6 + 9 / 3.6e7)),
    ],
)
def test_an_elastic_cantilever_is_a_linear_oscillator(make, changes, stiffness):
    motion, building = make.motion(4), make.cantilever(STRONG, **changes)
    response = TimeHistory(building, motion, 0.01, FINE).run(1.0, histories=True)
    square = stiffness / 1e5
    damping = 2 * 0.05 * math.sqrt(40 if building.p_delta else square)
    times = 0.01 * np.arange(len(motion))
    _, sway, _ = signal.lsim(([-1], [1, damping, square]), motion, times)
    _, absolute, _ = signal.lsim(([damping, square], [1, damping, square]), motion, times)
    histories = response.histories
    assert histories.times[::10] == pytest.approx(times)
    assert histories.floor_displacements[::10, 0] == pytest.approx(sway, abs=1e-4 * abs(sway).max())
    assert response.peak_drifts == pytest.approx([abs(sway).max() / 3], rel=1e-3)
    assert response.peak_floor_accelerations == pytest.approx([abs(absolute).max()], rel=1e-3)
    assert abs(histories.base_shear).max() == pytest.approx(1e5 * abs(absolute).max(), rel=0.01)
    assert response.residual_drifts == pytest.approx([0], abs=1e-12)


def test_a_suddenly_loaded_elastoplastic_oscillator_has_the_closed_form_ductility(make):
    # Its strength is 1e5 N, at 0.025 m. A step load p gives a ductility of 1 / (2 (1 - p / Fy)).
    building = make.cantilever(Backbone(3e5, 0.0, 0.1), damping_ratio=0.0)
    analysis = TimeHistory(building, np.ones(300), 0.01, FINE)
    assert analysis.first_yield_scale == pytest.approx(0.5, rel=1e-4)
    response = analysis.run(0.875)
    assert response.peak_drifts == pytest.approx([4 * 0.025 / 3], rel=1e-3)
    assert response.residual_drifts == pytest.approx([0.025], rel=1e-3)
    assert response.member_rotations == pytest.approx([0.025], rel=1e-3)
    assert response.member_damage == pytest.approx([0.25], rel=1e-3)
    degrading = TimeHistory(
        dataclasses.replace(building, hinge="campos_esteva"), np.ones(300), 0.01
    )
    assert degrading.run(0.875).member_damage == pytest.approx(
        [1 - math.exp(-0.0671 / 4)], rel=0.01
    )


def test_free_vibration_dies_down_to_the_residual_drift(make):
    options = SolverOptions(free_vibration_s=25)
    response = TimeHistory(make.benchmark(p_delta=True), make.motion(4), 0.01, options).run(8, True)
    assert response.histories.times[-1] == pytest.approx(28.99)
    left = np.diff(response.histories.floor_displacements[-1], prepend=0) / 4
    assert response.residual_drifts.max() > 1e-4
    assert response.residual_drifts == pytest.approx(abs(left), abs=1e-6)


@settings(max_examples=15)
@given(seeds)
def test_periods_and_gravity_moments_match_the_elastic_library(make, seed):
    building = make.irregular(seed)
    members = [dataclasses.replace(m, positive=STRONG, negative=STRONG) for m in building.members]
    building = dataclasses.replace(building, members=tuple(members), p_delta=False)
    analysis = TimeHistory(building, [0, 0], 0.01)
    assert analysis.periods == pytest.approx(elastic.periods(building), rel=1e-8)
    expected = elastic.member_forces(building, beam_loads=[m.load for m in members]).moment
    for moments in analysis.run(1.0, histories=True).histories.hinge_moments:
        assert moments == pytest.approx(expected, abs=0.1)


@given(seeds, st.floats(1, 40))
def test_any_frame_converges_and_balances_its_energy(make, seed, multiple):
    analysis = TimeHistory(make.irregular(seed), make.motion(5, seed), 0.01)
    response = analysis.run(multiple * analysis.first_yield_scale)
    assert response.status == ("collapsed" if response.peak_drifts.max() >= 0.1 else "completed")
    assert response.energy_error < 1e-6
    assert ((response.member_damage >= 0) & (response.member_damage <= 1)).all()


@settings(max_examples=25)
@given(seeds, st.floats(0.5, 8))
def test_no_shortcut_changes_a_peak_drift(make, seed, multiple):
    inputs = make.irregular(seed), make.motion(4, seed), 0.01
    fast, plain = TimeHistory(*inputs), TimeHistory(*inputs, SolverOptions(shortcuts=False))
    scale = multiple * fast.first_yield_scale
    assert fast.run(scale).peak_drifts == pytest.approx(plain.run(scale).peak_drifts, rel=1e-3)


def test_first_yield_lies_between_no_hinge_and_one(make):
    analysis = TimeHistory(make.benchmark(p_delta=True), make.motion(), 0.01)
    assert not analysis.run(analysis.first_yield_scale).member_rotations.any()
    assert analysis.run(1.001 * analysis.first_yield_scale).member_rotations.any()
    assert TimeHistory(make.benchmark(), [0, 0], 0.01).first_yield_scale == math.inf


def test_a_beam_that_gravity_yields_does_not_set_first_yield(make):
    building = make.portal(Backbone(1e6, 1e6), Backbone(1e5, 1e6), load=1e5)
    analysis = TimeHistory(building, make.motion(), 0.01)
    assert (analysis.run(0.0).member_rotations > 0).tolist() == [False, False, True]
    assert 1 < analysis.first_yield_scale < 100


def test_a_run_depends_on_no_earlier_run_nor_on_keeping_histories(make):
    inputs = make.benchmark(hinge="campos_esteva"), make.motion(), 0.01
    used = TimeHistory(*inputs)
    used.run(500.0), used.run(0.1), used.first_yield_scale
    fresh, again, kept = TimeHistory(*inputs).run(6.0), used.run(6.0), used.run(6.0, histories=True)
    for name in ("peak_drifts", "residual_drifts", "member_rotations", "member_damage"):
        assert np.array_equal(getattr(fresh, name), getattr(again, name))
        assert getattr(kept, name) == pytest.approx(getattr(fresh, name), rel=1e-6, abs=1e-10)
    peaks = abs(kept.histories.hinge_rotations).max(axis=(0, 2))
    assert peaks.any() and peaks == pytest.approx(fresh.member_rotations)


def test_a_collapse_stops_the_run_and_has_no_residual_drift(make):
    options = SolverOptions(collapse_drift=0.03)
    response = TimeHistory(make.benchmark(), make.motion(), 0.01, options).run(40.0, histories=True)
    assert response.status == "collapsed"
    assert 0.03 <= response.peak_drifts.max() < 0.035
    assert response.histories.times[-1] < 7
    assert np.isnan(response.residual_drifts).all()


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_step_that_cannot_be_solved_is_not_a_collapse(make):
    assert TimeHistory(make.benchmark(), make.motion(), 0.01).run(1e306).status == "not_converged"


def test_the_error_falls_with_the_step(make):
    def drifts(step):
        options = SolverOptions(max_step_s=step)
        building = make.benchmark(hinge="campos_esteva")
        return TimeHistory(building, make.motion(), 0.01, options).run(6.0).peak_drifts

    coarse, half = (abs(drifts(step) / drifts(0.000625) - 1).max() for step in (None, 0.005))
    assert half < coarse / 2 and coarse < 0.05


def test_the_default_step_divides_the_records_and_suits_a_stiff_building(make):
    assert TimeHistory(make.benchmark(), [0, 1], 0.025).step == pytest.approx(0.025 / 3)
    assert TimeHistory(make.benchmark(), [0, 1], 0.005).step == 0.005
    light = dataclasses.replace(make.cantilever(), floor_masses=(1e3,))  # T = 0.099 s
    assert TimeHistory(light, [0, 1], 0.01).step == pytest.approx(0.002)


def test_memory_does_not_grow_with_the_record(make):
    def peak(repeats):
        analysis = TimeHistory(make.benchmark(), np.tile(make.motion(), repeats), 0.01)
        tracemalloc.start()
        analysis.run(3 * analysis.first_yield_scale)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(50) < 1.1 * peak(1)


def test_a_building_that_cannot_stand_is_refused(make):
    heavy = dataclasses.replace(make.cantilever(p_delta=True), floor_masses=(2e6,))
    with pytest.raises(InputError, match="cannot stand"):
        TimeHistory(heavy, [0, 1], 0.01)
    frame = make.benchmark()
    floating = [m for m in frame.members if (m.frame, m.kind, m.storey) != (2, "column", 3)]
    with pytest.raises(InputError, match="no path to the ground"):
        TimeHistory(dataclasses.replace(frame, members=tuple(floating)), [0, 1], 0.01)


@pytest.mark.parametrize(
    "given", [{"step": 0.01}, {"collapse_drift": 10}, {"max_step_s": 0}, {"free_vibration_s": -1}]
)
def test_options_are_checked_as_settings(given):
    class Study(Settings):
        solver: SolverOptions

    assert Study(solver={"max_step_s": 0.005}).solver == SolverOptions(max_step_s=0.005)
    with pytest.raises(ValidationError, match=next(iter(given))):
        Study(solver=given)
