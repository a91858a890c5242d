"""Materials and sections against hand arithmetic and other programs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from benchmarks.sections import CASES, our_curve, our_strengths
from structrel.concrete.bars import Bars, BarSize, Stirrups
from structrel.concrete.curvature import moment_curvature
from structrel.concrete.fibres import confined_concrete, fibre_section
from structrel.concrete.materials import KentParkConcrete, ManderSteel
from structrel.concrete.sections import Outline, beam_layers, column_layers
from structrel.concrete.stress_block import BlockSection, block_depth_factor
from structrel.errors import InputError

STEEL = ManderSteel(420e6, 720e6, 200e9, 0.01, 0.12, 3.5)

# As benchmarks/sections.py prints them: φy, My, three moments, φF and MF; 1/m and N·m.
OPENSEES = {
    "rectangular beam": [0.0052584, 529480, 548190, 664280, 746990, 0.15502, 789860],
    "T beam, sagging": [0.0035562, 656610, 708390, 959140, 1045300, 0.17866, 1025200],
    "T beam, hogging": [0.0044981, 924330, 956100, 1174500, 1341800, 0.13146, 1429000],
    "column, 0.1 f'c Ag": [0.0069056, 726300, 848040, 903910, 988650, 0.19105, 1039500],
    "column, 0.5 f'c Ag": [0.0078523, 1086200, 1156000, 1100300, 1075500, 0.097832, 1033500],
}
# Under each axial load: the moment about one axis, and about each of two.
CONCRETEPROPERTIES = {
    -1e6: (452270, 342490),
    0.0: (680180, 460780),
    1.5e6: (914250, 571370),
    3e6: (1028400, 604760),
    6e6: (844190, 534450),
}


@pytest.mark.parametrize("name", OPENSEES)
def test_moment_curvature_agrees_with_opensees(name):
    assert our_curve(CASES[name]) == approx(OPENSEES[name], rel=0.03)


@pytest.mark.parametrize("axial", CONCRETEPROPERTIES)
def test_column_strength_agrees_with_concreteproperties(axial):
    one_axis, both_axes = our_strengths(axial)
    assert one_axis == approx(CONCRETEPROPERTIES[axial][0], rel=0.002)
    # The codes' biaxial rules are approximate, and safe under light loads.
    assert 0.65 < both_axes / CONCRETEPROPERTIES[axial][1] < 1.02


def test_kent_park_by_hand():
    # K = 1 + 0.01 × 420/30; ε50u = 11.7/3350; ε50h = 0.75 × 0.01 × 2; Zm = 0.5/0.016213.
    core = KentParkConcrete(30e6, 0.01, 420e6, 4)
    assert core.falling_slope == approx(30.84, rel=0.001)
    strains = [-0.001, 0.00114, 0.00228, 0.01849, 0.2]
    assert core.stress(strains) / 34.2e6 == approx([0, 0.75, 1, 0.5, 0.2], abs=0.001)
    assert KentParkConcrete(30e6).stress(0.01) == 0


def test_mander_steel_by_hand():
    halfway = 720 - 300 * 0.5**3.5
    strains = np.array([0.001, -0.005, 0.065, 0.12])
    assert STEEL.stress(strains) / 1e6 == approx([200, -420, halfway, 720])


def pure_bending(section):
    return section.forces(section.neutral_axis_where(lambda depth: section.forces(depth)[0]))[1]


def test_singly_reinforced_beam_by_hand():
    # a = 1500 × 420/(0.85 × 28 × 300) = 88.24 mm; Mn = 630 kN × (500 − 44.12) mm.
    section = BlockSection(0.3, 0.56, [(0.5, 1500e-6)], 0.85 * 28e6, 0.85, 420e6)
    assert pure_bending(section) == approx(287.21e3, rel=1e-4)


def test_t_beam_with_the_block_in_its_web_by_hand():
    # Of T = 2100 kN the flange takes 892.5, so a = 1207.5/(17.85 × 0.3) = 225.5 mm.
    # Mn = 892.5 × 0.600 + 1207.5 × (0.650 − 0.1127).
    flange = {"overhang": 0.5, "flange_thickness": 0.1}
    section = BlockSection(0.3, 0.72, [(0.65, 5000e-6)], 0.85 * 21e6, 0.85, 420e6, **flange)
    assert pure_bending(section) == approx(1184.2e3, rel=1e-4)


def test_balanced_column_by_hand():
    # c = 0.003/0.0051 × 440 = 258.8 mm, a = 220 mm, Cc = 2094.4 kN; both layers yield:
    # Cs = 1500 × (420 − 23.8) = 594.3 kN and T = 630 kN, each 190 mm from the centre.
    layers = [(0.06, 1500e-6), (0.44, 1500e-6)]
    section = BlockSection(0.4, 0.5, layers, 0.85 * 28e6, 0.85, 420e6)
    assert section.forces(0.44 * 3 / 5.1) == approx((2058.7e3, 525.83e3), rel=1e-4)


def test_block_depth_factor():
    assert block_depth_factor(np.array([21e6, 35e6, 80e6])) == approx([0.85, 0.80, 0.65])


def test_t_section_inertia_by_hand():
    outline = Outline(0.4, 0.8, 0.05, 0.05, 0.05, overhang=1.6, slab_thickness=0.1)
    own = 0.4 * 0.8**3 / 12 + 1.6 * 0.1**3 / 12
    assert outline.inertia == approx(own + 0.32 * 0.16 / 0.48 * 0.35**2)


def test_beam_bars_that_do_not_fit_go_in_a_second_layer():
    layers = beam_layers(Outline.rectangle(0.3, 0.6, 0.05), Bars.parse("6d25"), Bars.parse("2d25"))
    bar = 490.87e-6
    expected = [(0.0625, 4 * bar), (0.1125, 2 * bar), (0.5375, 2 * bar)]
    assert np.array(layers) == approx(np.array(expected), rel=1e-4)


def column(side=0.5, bars="12#8", spacing=10):
    outline, hoops = Outline.rectangle(side, side, 0.05), Stirrups.parse(f"3#3@{spacing}")
    core = confined_concrete(outline, hoops, 25e6, 420e6, legs_both_ways=True)
    return fibre_section(outline, column_layers(outline, Bars.parse(bars)), 0.0095, core, STEEL)


@given(st.floats(0.3, 1.5), st.sampled_from(["8#6", "12#8"]), st.integers(5, 40), st.floats(0, 0.8))
def test_a_column_yields_before_it_fails(side, bars, spacing, load):
    curve = moment_curvature(column(side, bars, spacing), load * 25e6 * side**2)
    assert 0 < curve.yield_curvature <= curve.failure_curvature
    assert 0 < curve.yield_moment <= curve.moments.max()
    assert curve.failure_moment >= 0.79 * curve.moments.max()
    assert (np.diff(curve.curvatures) >= 0).all()


def test_hoops_add_ductility_and_axial_load_removes_it():
    close, wide = column(spacing=8), column(spacing=30)
    cases = ((close, 1e6), (close, 3e6), (wide, 3e6))
    light, heavy, unconfined = (moment_curvature(*case).failure_curvature for case in cases)
    assert light > heavy > 2 * unconfined


def test_the_nominal_yield_point_lies_further_along_the_same_secant():
    first = moment_curvature(column(), 1e6)
    nominal = moment_curvature(column(), 1e6, yield_point="nominal")
    scale = nominal.yield_moment / first.yield_moment
    assert scale > 1.05
    assert nominal.yield_curvature == approx(scale * first.yield_curvature)


def test_a_crushed_column_is_an_error():
    with pytest.raises(InputError, match="cannot carry an axial load of 20000 kN"):
        moment_curvature(column(), 20e6)


@pytest.mark.parametrize(
    ("text", "tidy", "area_cm2"),
    [("4 # 8", "4#8", 20.27), ("2 No. 8 + 2#6", "2#8+2#6", 15.83), ("3Ø25 mm", "3d25", 14.73)],
)
def test_bars_as_drawings_write_them(text, tidy, area_cm2):
    bars = Bars.parse(text)
    assert (str(bars), bars.area * 1e4) == (tidy, approx(area_cm2, abs=0.01))


@pytest.mark.parametrize("text", ["#3@12,5", "2 #3 @ 12.5 cm", "E#3@12.5"])
def test_stirrups_as_drawings_write_them(text):
    assert str(Stirrups.parse(text)) == "2#3@12.5"


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (BarSize.parse, "#25", "79 mm across"),
        (Bars.parse, "six", "write 6#8"),
        (Stirrups.parse, "2#3@150", "2 to 80 cm"),
    ],
)
def test_unreadable_bars(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)
