"""The design of one beam and one column against examples worked by hand."""

from dataclasses import astuple, replace

import numpy as np
import pytest
from pytest import approx

from structrel.concrete.bars import Bars, BarSize, Stirrups
from structrel.concrete.beams import BeamDemand, check_beam, design_beam_bars, design_beam_hoops
from structrel.concrete.checks import DesignBasis, worst
from structrel.concrete.codes import ACI_318_08, RCDF_04
from structrel.concrete.columns import (
    ColumnDemand,
    check_column,
    design_column_bars,
    design_column_hoops,
)
from structrel.concrete.interaction import biaxial_utilisation, column_diagram
from structrel.concrete.quantities import beam_take_off, column_take_off
from structrel.concrete.sections import Beam, BeamBars, Column, Hoops, Outline
from structrel.errors import InputError
from structrel.units import KGF, KGF_PER_CM2

SIZES = (BarSize.parse("#8"),), (BarSize.parse("#3"), BarSize.parse("#4"))
ACI = DesignBasis(ACI_318_08, 28e6, 420e6, 200e9, *SIZES)
RCDF = DesignBasis(RCDF_04, 250 * KGF_PER_CM2, 4200 * KGF_PER_CM2, 2e6 * KGF_PER_CM2, *SIZES)
BEAM = Outline.rectangle(0.4, 0.7, 0.05)  # d = 637.3 mm
COLUMN = Outline.rectangle(0.6, 0.6, 0.05)
BAR = 506.7e-6


def named(checks, name):
    return worst(check for check in checks if check.name == name)


def designed_beam(basis):
    demand = BeamDemand(500e3, 150e3, 0, 200e3, *np.array([[7.0], [200e3], [120e3]]))
    bars = design_beam_bars(BEAM, demand, basis)
    beam = Beam(BEAM, bars, design_beam_hoops(BEAM, bars, demand, basis))
    return beam, check_beam(beam, demand, basis)


def test_aci_beam_in_bending():
    # Rn = 500e6/(0.9 × 400 × 637.3²) = 3.42 MPa gives ρ = 0.00883: 2251 mm², so 5#8.
    # The bottom needs half of their strength, so 3#8; the middle 850 mm² at least, so 2#8.
    beam, checks = designed_beam(ACI)
    assert [bars.count for bars in vars(beam.bars).values()] == [5, 3, 2, 2]
    # With 3#8 in compression, 8092 c + 1520 (600 (c − 62.7)/c − 23.8) = 1064 kN: c = 95.8 mm.
    # Mn = 775.4 × (0.6373 − 0.0407) + 288.7 × 0.5746 = 628.5 kN·m.
    assert named(checks, "end_hogging").capacity == approx(0.9 * 628.5e3, rel=0.002)
    assert named(checks, "min_steel").demand == approx(1.4 / 420 * 0.4 * 0.6373)
    assert all(check.passes for check in checks)


def test_aci_beam_in_shear():
    # At 1.25 fy the ends give 778.7 and 479.5 kN·m. Ve = 1258.2/7 + 120 = 299.7 kN, more than
    # half from sway, so Vc = 0: Av/s = 299.7e3/(0.75 × 420 × 637.3) = 1.49 mm; 2#4 at d/4.
    beam, checks = designed_beam(ACI)
    shear = named(checks, "end_shear")
    assert str(beam.hoops.ends) == "2#4@15"
    assert shear.demand == approx(299.7e3, rel=0.005)
    assert shear.capacity == approx(0.75 * 253.35 * 420 * 637.3 / 150, rel=0.001)
    concrete = 0.17 * 28**0.5 * 400 * 637.3
    steel = beam.hoops.middle.area_per_length * 420e6 * 0.6373
    assert named(checks, "middle_shear").capacity == approx(0.75 * (concrete + steel))


def test_rcdf_beam_in_kgf_and_cm():
    beam, checks = designed_beam(RCDF)
    web, steel = 40 * 63.73, beam.bars.middle_top.area * 1e4
    assert named(checks, "min_steel").demand * 1e4 == approx(0.7 * 250**0.5 / 4200 * web)
    # MR = FR As fy d (1 − q/2), with f"c = 0.85 × 0.8 × 250; the top bars add little.
    q = steel / web * 4200 / 170
    by_formula = 0.9 * steel * 4200 * 0.6373 * (1 - q / 2) * KGF
    assert named(checks, "middle_sagging").capacity == approx(by_formula, rel=0.01)
    concrete = 0.8 * web * (0.2 + 20 * steel / web) * 200**0.5
    stirrups = 0.8 * beam.hoops.middle.area_per_length * 100 * 4200 * 63.73
    assert named(checks, "middle_shear").capacity == approx((concrete + stirrups) * KGF)
    assert named(checks, "web_shear").capacity == approx(2.5 * 0.8 * web * 200**0.5 * KGF)
    # Three quarters of the balanced steel, and of the yielded compression bars net of concrete.
    balanced = 170 / 4200 * 6000 * 0.85 / 10200 * web
    compressed = beam.bars.bottom.area * 1e4 * (1 - 170 / 4200)
    assert named(checks, "max_steel").capacity * 1e4 == approx(0.75 * (balanced + compressed))


@pytest.mark.parametrize(
    ("code", "gaps", "expected"),
    [
        (ACI_318_08, (10, 10), 2 * 8 * 0.13),
        (ACI_318_08, (10,), 6 * 0.13),
        (ACI_318_08, (2, 10), 0.8 + 8 * 0.13),
        (RCDF_04, (10,), 8 * 0.13),
    ],
)
def test_slab_overhang(code, gaps, expected):
    assert code.overhang(0.4, 10, 0.13, gaps) == approx(expected)


def column_demand(axial=2500e3, moment=400e3, beams=0.0, shear=100e3, sway=np.inf):
    """One column under another that has 800 kN·m of strength."""
    return ColumnDemand(
        np.full((1, 1, 1), axial),
        np.full((2, 1, 1), axial),
        np.reshape([moment, 0], (2, 1, 1, 1)),
        np.full((2, 1, 1), shear),
        np.full((2, 1, 1), 3.0),
        np.full((2, 1, 1), beams),
        np.full((2, 2, 1, 1), sway),
        np.full((2, 1), 800e3),
    )


def designed_column(demand, basis=ACI):
    bars = design_column_bars(COLUMN, demand, basis)
    column = Column(COLUMN, bars, design_column_hoops(COLUMN, bars, demand, basis))
    return column, check_column(column, demand, basis)


def test_aci_column_with_the_least_steel():
    column, checks = designed_column(column_demand(sway=300e3))
    assert str(column.bars) == "8#8"  # 1% is 3600 mm²
    squash = 0.85 * 28e6 * (0.36 - 8 * BAR) + 420e6 * 8 * BAR
    assert named(checks, "max_axial").capacity == approx(0.8 * 0.65 * squash, rel=1e-4)
    # bc = 525.4 mm; 0.3 (Ag/Ach − 1) = 0.0912; Ash/s = 3.196 mm, so 3#4 at 119 mm or less.
    assert named(checks, "confinement").demand == approx(3.196e-3, rel=0.001)
    assert str(column.hoops.ends) == "3#4@10"
    assert named(checks, "end_shear").demand == approx(2 * 300e3 / 3)


def test_strong_beams_add_bars_to_a_column():
    column, checks = designed_column(column_demand(beams=1500e3))
    joint = named(checks, "strong_column")
    assert column.bars.count > 8
    assert joint.demand == approx(1.2 * 1500e3)
    assert joint.passes


def test_rcdf_column_limits():
    _, checks = designed_column(column_demand(beams=100e3), RCDF)
    assert named(checks, "axial_stress").capacity == approx(0.5 * 250 * 3600 * KGF)
    assert named(checks, "strong_column").demand == approx(1.5 * 100e3)
    assert named(checks, "end_shear").demand == approx(100e3 * 0.8 / 0.5)


def test_an_overloaded_column_fails_its_checks():
    _, checks = designed_column(column_demand(axial=12e6))
    assert not named(checks, "max_axial").passes


def test_breslers_reciprocal_load():
    diagram = column_diagram(COLUMN, Bars.parse("12#8"), ACI)
    point = np.searchsorted(diagram.axial, 3500e3)
    uniaxial, eccentricity = diagram.axial[point], diagram.moment[point] / diagram.axial[point]
    load = 1 / (2 / uniaxial - 1 / diagram.axial[-1])
    moment = load * eccentricity
    assert biaxial_utilisation(diagram, diagram, load, moment, moment) == approx(1)


def test_beam_take_off_by_hand():
    bars = BeamBars(*map(Bars.parse, ["5#8", "3#8", "2#8", "3#8"]))
    beam = Beam(BEAM, bars, Hoops(Stirrups.parse("2#3@10"), Stirrups.parse("2#3@20")))
    # In metres of #8, at 3.978 kg/m. Three more top bars reach 0.3 + 1.85 + 0.7 m from each end.
    lengths = [5 * 8 + 3 * 2 * 2.85, 5 * 1.27 * 8 / 12, 8 * (0.25 + 0.381)]
    # 28 + 23 hoops of 2 × (0.319 + 0.619) + 0.19 m, at 0.559 kg/m.
    expected = [0.28 * 7.4, *(3.978 * length for length in lengths), 51 * 2.067 * 0.5594]
    assert astuple(beam_take_off(beam, 8, 7.4, 1)) == approx(expected, rel=0.001)


def test_column_take_off_by_hand():
    column = Column(COLUMN, Bars.parse("8#8"), Hoops(*map(Stirrups.parse, ["3#4@10", "3#4@15"])))
    one_set = 4 * 0.5254 + 0.254 + 2 * (0.5254 + 0.254)
    lengths = [8 * 3.5, 8 * 1.27 / 2, 8 * 0.381]
    expected = [0.36 * 3.5, *(3.978 * length for length in lengths), 30 * one_set * 0.9944]
    assert astuple(column_take_off(column, 3.5, 2.0, 1)) == approx(expected, rel=0.001)


def test_a_code_with_impossible_factors_is_an_error():
    with pytest.raises(InputError, match="shear_factor multiplies a strength"):
        replace(ACI_318_08, shear_factor=7.5)
