"""A section cut into fibres of cover, core and steel. SI units; compression is positive."""

from dataclasses import dataclass

import numpy as np

from structrel.concrete.bars import Stirrups
from structrel.concrete.materials import KentParkConcrete, ManderSteel
from structrel.concrete.sections import Layers, Outline

_FIBRES = 50


@dataclass(frozen=True)
class Fibres:
    """Areas of one material, at depths below the compressed face."""

    material: KentParkConcrete | ManderSteel
    depths: np.ndarray
    areas: np.ndarray


@dataclass(frozen=True)
class FibreSection:
    """A section bent one way. Depths are measured from its compressed face."""

    cover: KentParkConcrete
    core: KentParkConcrete
    steel: ManderSteel
    fibres: tuple[Fibres, ...]
    depth: float
    centroid: float
    core_edge: float
    deepest_bar: float

    def axial(self, face_strain: np.ndarray, curvature: np.ndarray) -> np.ndarray:
        return sum(  # type: ignore[return-value]
            _stresses(part, face_strain, curvature) @ part.areas for part in self.fibres
        )

    def moment(self, face_strain: np.ndarray, curvature: np.ndarray) -> np.ndarray:
        """About the centroid of the gross section."""
        return sum(  # type: ignore[return-value]
            _stresses(part, face_strain, curvature) @ (part.areas * (self.centroid - part.depths))
            for part in self.fibres
        )


def confined_concrete(
    outline: Outline, stirrups: Stirrups, fc: float, fy: float, *, legs_both_ways: bool
) -> KentParkConcrete:
    """The core inside the stirrups. A column has all its legs both ways; a beam, two across."""
    width, depth = outline.core(stirrups)
    length = stirrups.legs * depth + (stirrups.legs if legs_both_ways else 2) * width
    ratio = length * stirrups.size.area / (width * depth * stirrups.spacing)
    return KentParkConcrete(fc, ratio, fy, min(width, depth) / stirrups.spacing)


def fibre_section(
    outline: Outline,
    layers: Layers,
    hoop_diameter: float,
    core: KentParkConcrete,
    steel: ManderSteel,
    *,
    top_compressed: bool = True,
) -> FibreSection:
    """Cut a section, whose `layers` are given from its top, finest near the compressed face."""
    height = outline.depth

    def from_face(depth: float | np.ndarray) -> np.ndarray:
        """Depth from the top to depth from the compressed face, and back."""
        return np.asarray(depth if top_compressed else height - depth)

    core_top = max(outline.top_cover - hoop_diameter, 0)
    core_bottom = min(height - outline.bottom_cover + hoop_diameter, height)
    core_width = min(outline.cage_width + 2 * hoop_diameter, outline.width)
    breaks = from_face(np.array([core_top, core_bottom, outline.slab_thickness]))
    edges = np.union1d(height * np.linspace(0, 1, _FIBRES + 1) ** 2, breaks)
    depths, thicknesses = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    from_top = from_face(depths)
    confined = core_width * ((from_top > core_top) & (from_top < core_bottom))
    widths = outline.width + outline.overhang * (from_top < outline.slab_thickness)

    places, bar_areas = np.array(layers + outline.slab_steel).T
    bar_depths = from_face(places)
    # A bar takes the place of concrete: of the core, or of the slab for the slab's own steel.
    in_core = np.arange(len(places)) < len(layers)
    cover = KentParkConcrete(core.fc)
    concrete = [
        Fibres(material, np.r_[depths, bar_depths[bars]], np.r_[b * thicknesses, -bar_areas[bars]])
        for material, b, bars in ((cover, widths - confined, ~in_core), (core, confined, in_core))
    ]
    return FibreSection(
        cover,
        core,
        steel,
        (*concrete, Fibres(steel, bar_depths, bar_areas)),
        height,
        float(from_face(outline.centroid)),
        float(breaks[:2].min()),
        float(bar_depths[in_core].max()),
    )


def _stresses(part: Fibres, face_strain: np.ndarray, curvature: np.ndarray) -> np.ndarray:
    return part.material.stress(face_strain[..., None] - curvature[..., None] * part.depths)
