"""Compare sections with other programs: python benchmarks/sections.py

Moment–curvature is run in OpenSeesPy, and column strength in concreteproperties. The oracles are
given only the figures of a case, and place their own fibres and bars. SI units.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from structrel.concrete.bars import Bars, Stirrups
from structrel.concrete.checks import DesignBasis
from structrel.concrete.codes import ACI_318_08
from structrel.concrete.curvature import moment_curvature
from structrel.concrete.fibres import confined_concrete, fibre_section
from structrel.concrete.interaction import biaxial_utilisation, column_diagram
from structrel.concrete.materials import ManderSteel
from structrel.concrete.sections import Outline, beam_layers, column_layers

FC, FY, FSU, ES, HARDENING, ULTIMATE, POWER = 26e6, 460e6, 740e6, 200e9, 0.01, 0.12, 3.5
COVER, BAR, HOOP, SPACING, SLAB = 0.05, 0.0254, 0.0127, 0.10, 0.13
BAR_AREA = math.pi * BAR**2 / 4
SHARES = (0.1, 0.3, 0.6)  # of the failure curvature
POINTS = ("φy", "My", *(f"M at {share} φF" for share in SHARES), "φF", "MF")
AXIAL_LOADS = (-1e6, 0.0, 1.5e6, 3e6, 6e6)


@dataclass(frozen=True)
class Case:
    """With #8 bars and #4 hoops. `rows` counts the bars of evenly spaced rows, from the top."""

    width: float
    depth: float
    rows: tuple[int, ...]
    legs: int
    overhang: float = 0.0
    axial: float = 0.0
    sagging: bool = True


CASES = {
    "rectangular beam": Case(0.35, 0.70, (2, 4), 2),
    "T beam, sagging": Case(0.45, 0.80, (6, 4), 2, overhang=2.0),
    "T beam, hogging": Case(0.45, 0.80, (6, 4), 2, overhang=2.0, sagging=False),
    "column, 0.1 f'c Ag": Case(0.60, 0.60, (4, 2, 2, 4), 4, axial=0.936e6),
    "column, 0.5 f'c Ag": Case(0.60, 0.60, (4, 2, 2, 4), 4, axial=4.68e6),
}


def our_curve(case: Case) -> list[float]:
    """The values of POINTS."""
    outline = Outline(case.width, case.depth, COVER, COVER, COVER, case.overhang, SLAB)
    is_column = len(case.rows) > 2
    if is_column:
        layers = column_layers(outline, Bars.parse(f"{sum(case.rows)}#8"))
    else:
        layers = beam_layers(outline, *(Bars.parse(f"{count}#8") for count in case.rows))
    hoops = Stirrups.parse(f"{case.legs}#4@10")
    core = confined_concrete(outline, hoops, FC, FY, legs_both_ways=is_column)
    steel = ManderSteel(FY, FSU, ES, HARDENING, ULTIMATE, POWER)
    section = fibre_section(outline, layers, HOOP, core, steel, top_compressed=case.sagging)
    curve = moment_curvature(section, case.axial)
    return _points(curve.curvatures, curve.moments, curve.yield_curvature, curve.failure_curvature)


def opensees_curve(case: Case) -> list[float]:
    """A zero-length fibre section with Concrete01, which unloads where our curves retrace."""
    import openseespy.opensees as ops

    edge, top = COVER - HOOP, case.depth / 2
    core_width, core_depth = case.width - 2 * edge, case.depth - 2 * edge
    hoop_length = case.legs * (core_width + core_depth)
    ratio = hoop_length * math.pi * HOOP**2 / 4 / (core_width * core_depth * SPACING)
    gain = 1 + ratio * FY / FC
    half_strength = (3 + 0.29 * FC / 1e6) / (145 * FC / 1e6 - 1000)  # the formula's MPa version
    confined = half_strength + 0.75 * ratio * math.sqrt(min(core_width, core_depth) / SPACING)

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete01", 1, -FC, -0.002, 0.0, 0.002 - 2 * half_strength)
    peak = 0.002 * gain
    flat = peak + 1.6 * (confined - peak)
    ops.uniaxialMaterial("Concrete01", 2, -gain * FC, -peak, -0.2 * gain * FC, -flat)
    strains = np.linspace(HARDENING, ULTIMATE, 200)
    stresses = FSU - (FSU - FY) * ((ULTIMATE - strains) / (ULTIMATE - HARDENING)) ** POWER
    ops.uniaxialMaterial("MultiLinear", 3, FY / ES, FY, *np.c_[strains, stresses].ravel().tolist())

    side = 1 if case.sagging else -1

    def patch(material: int, low: float, high: float, width: float) -> None:
        low, high = sorted((side * low, side * high))
        ops.patch("rect", material, math.ceil((high - low) / 0.001), 1, low, 0, high, width)

    ops.section("Fiber", 1, "-noCentroid")
    patch(2, edge - top, top - edge, core_width)
    patch(1, edge - top, top - edge, 2 * edge)
    patch(1, top - edge, top, case.width)
    patch(1, -top, edge - top, case.width)
    if case.overhang:
        patch(1, top - SLAB, top, case.overhang)
    outer_bar = top - COVER - BAR / 2
    for count, y in zip(case.rows, np.linspace(outer_bar, -outer_bar, len(case.rows)), strict=True):
        ops.fiber(side * y, 0, count * BAR_AREA, 3)
        ops.fiber(side * y, 0, -count * BAR_AREA, 2)

    for node, fixed in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0, 0)
        ops.fix(node, *fixed)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-2, 100)
    ops.algorithm("Newton")
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -case.axial, 0, 0)
    ops.integrator("LoadControl", 0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0, 0, 1)
    ops.integrator("DisplacementControl", 2, 3, 2e-5)

    crushing = 0.004 + 0.9 * ratio * FY / 300e6
    history = [(0.0, 0.0, 0.0, 0.0)]
    while history[-1][3] < 1:
        if ops.analyze(1):
            raise RuntimeError("OpenSees did not converge")
        strain, _, curvature = ops.nodeDisp(2)
        bar = strain + curvature * outer_bar
        yielded = max(bar * ES / FY, (curvature * top - strain) / peak)
        failed = max(bar / ULTIMATE, (curvature * (top - edge) - strain) / crushing)
        history.append((curvature, ops.getLoadFactor(2), yielded, failed))
    curvatures, moments, *events = np.array(history).T
    first_yield, failure = (float(np.interp(1, event, curvatures)) for event in events)
    return _points(curvatures, moments, first_yield, failure)


def _points(curvatures: np.ndarray, moments: np.ndarray, first: float, last: float) -> list[float]:
    at = np.interp([first, *(share * last for share in SHARES), last], curvatures, moments).tolist()
    return [first, *at[:-1], last, at[-1]]


def our_strengths(axial: float) -> list[float]:
    """Nominal moments of the 60 cm column: about one axis, and about each of two at once."""
    basis = DesignBasis(ACI_318_08, FC, FY, ES, (), ())
    outline = Outline.rectangle(0.6, 0.6, COVER)
    diagram = column_diagram(outline, Bars.parse("12#8"), basis, level="nominal")
    one_axis = float(diagram.moment_at(axial))
    trials = np.linspace(0, one_axis, 2001)[1:]
    used = biaxial_utilisation(diagram, diagram, np.full_like(trials, axial), trials, trials)
    return [one_axis, float(trials[used <= 1].max())]


def concreteproperties_strengths(axial: float) -> list[float]:
    """It works in N and mm, and turns the neutral axis for bending about both axes."""
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar_rectangular_array
    from sectionproperties.pre.library import rectangular_section

    block = profiles.RectangularStressBlock(FC / 1e6, 0.85, 0.85, 0.003)
    concrete: Any = Concrete("concrete", 0, profiles.ConcreteLinear(24e3), "grey", block, 3)
    steel = SteelBar("steel", 0, profiles.SteelElasticPlastic(FY / 1e6, ES / 1e6, 1), "black")
    first = 1e3 * (COVER + BAR / 2)
    pitch = (600 - 2 * first) / 3
    square = rectangular_section(600, 600, concrete)
    geometry: Any = add_bar_rectangular_array(
        square, 1e6 * BAR_AREA, steel, 4, pitch, 4, pitch, (first, first), exterior_only=True
    )
    section = ConcreteSection(geometry)
    return [abs(section.ultimate_bending_capacity(t, axial).m_x) / 1e3 for t in (0, math.pi / 4)]


def main() -> None:
    print("case,quantity,structrel,other,difference_percent")
    compared = [
        (f'"{name}"', POINTS, our_curve(case), opensees_curve(case)) for name, case in CASES.items()
    ]
    compared += [
        (f"column at {p / 1e3:.0f} kN", ("Mn", "Mnx = Mny"), ours, concreteproperties_strengths(p))
        for p, ours in zip(AXIAL_LOADS, map(our_strengths, AXIAL_LOADS), strict=True)
    ]
    for name, *columns in compared:
        for point, ours, other in zip(*columns, strict=True):
            print(f"{name},{point},{ours:.5g},{other:.5g},{100 * (ours / other - 1):+.2f}")


if __name__ == "__main__":
    main()
