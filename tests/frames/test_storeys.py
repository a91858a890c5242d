"""Storey stiffness, Holzer's method, the design spectrum and the static method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import eigh

from structrel.errors import InputError
from structrel.frames import storeys
from structrel.frames.plane import Bar, Node, PlaneFrame
from structrel.frames.static_method import static_forces
from structrel.loads.spectra import DesignSpectrum

SPECTRUM = DesignSpectrum(a0_g=0.1, c_g=0.4, ta_s=0.6, tb_s=3.9, r=1)


def tower(floors, beam, pinned=False, lean=0.0):
    nodes = tuple(
        Node(f"{x}-{k}", x + lean * k, 3.0 * k, (k == 0, k == 0, k == 0 and not pinned))
        for k in range(floors + 1)
        for x in (0, 6)
    )
    bars = [Bar(f"C{n}", n, n + 2, 1e15, 1e7) for n in range(2 * floors)]
    bars += [Bar(f"V{k}", 2 * k, 2 * k + 1, 1e15, beam) for k in range(1, floors + 1)]
    return PlaneFrame(nodes, tuple(bars)), [3.0 * k for k in range(1, floors + 1)]


@pytest.mark.parametrize("pinned", [False, True])
def test_every_model_agrees_when_beams_are_rigid(pinned):
    frame = tower(3, beam=1e13, pinned=pinned)
    column = 2 * 12 * 1e7 / 3**3
    expected = [column / 4 if pinned else column, column, column]
    assert storeys.rigid_beam_stiffness(storeys.storeys_of(*frame)) == approx(expected)
    assert storeys.wilbur_stiffness(storeys.storeys_of(*frame)) == approx(expected, rel=1e-4)
    matrix = storeys.spring_matrix(expected)
    assert storeys.condensed_matrix(*frame) == approx(matrix, abs=1e-4 * column)


@pytest.mark.parametrize("pinned", [False, True])
def test_wilbur_is_exact_for_one_storey(pinned):
    frame = tower(1, beam=1.5e7, pinned=pinned)
    exact = storeys.condensed_matrix(*frame)[0]
    assert storeys.wilbur_stiffness(storeys.storeys_of(*frame)) == approx(exact)


def test_storey_formulas_name_a_sloping_member():
    with pytest.raises(InputError, match="member C0 slopes"):
        storeys.storeys_of(*tower(2, beam=1e7, lean=0.2))


@given(st.lists(st.tuples(st.floats(1e3, 1e5), st.floats(1, 50)), min_size=1, max_size=12))
def test_holzer_finds_every_eigenvalue(floors):
    springs, masses = np.array(floors).T
    squares = eigh(storeys.spring_matrix(springs), np.diag(masses), eigvals_only=True)
    assert storeys.holzer_frequencies(springs, masses) == approx(np.sqrt(squares))


def test_spectrum_on_each_branch():
    periods = [0, 0.3, 0.6, 3.9, 7.8]
    assert SPECTRUM.ordinate(periods) == approx([0.1, 0.25, 0.4, 0.4, 0.2])
    assert SPECTRUM.reduction(periods, 4) == approx([1, 2.5, 4, 4, 4])
    flat = DesignSpectrum(a0_g=0.5, c_g=0.5, tb_s=0.6, r=0.5)
    assert flat.reduced_ordinate([0, 2.4], 2) == approx([0.25, 0.125])
    with pytest.raises(InputError, match="ta_s must lie"):
        DesignSpectrum(a0_g=0.1, c_g=0.4, ta_s=2, tb_s=1, r=1)


@pytest.mark.parametrize(
    ("period", "share"), [(None, 0.2), (0.3, 0.25 / 1.5), (7.8, 0.2 * 0.5 * (1 + 0.5 * 0.5))]
)
def test_static_base_shear(period, share):
    """Beyond the plateau the shear is (c/Q)·q·(1 + r(1 − q)/2) of the weight."""
    weights, heights = np.array([5.0, 4, 3]), np.array([4.0, 7, 10])
    assert static_forces(weights, heights, SPECTRUM, 2, period).forces.sum() == approx(12 * share)
