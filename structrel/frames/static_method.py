"""Lateral seismic forces by the static method of the Mexican codes."""

import math
from dataclasses import dataclass

import numpy as np

from structrel.loads.spectra import DesignSpectrum

_CODE_TWO_PI = 6.3
_LEAST_SHARE_OF_C = 0.25


@dataclass(frozen=True)
class StaticForces:
    """Floor forces, each a seismic coefficient times W·(k1·z + k2·z²) for its weight and height."""

    forces: np.ndarray
    q: float  # the spectrum's fall beyond its plateau
    k1: float
    k2: float


def static_forces(
    weights: np.ndarray,
    heights: np.ndarray,
    spectrum: DesignSpectrum,
    behaviour_factor: float,
    period: float | None = None,
) -> StaticForces:
    """The forces on floors at these heights above the base; a known period reduces them."""
    coefficient, q = spectrum.c_g / behaviour_factor, 1.0
    if period is not None and period <= spectrum.tb_s:
        coefficient = float(spectrum.reduced_ordinate(period, behaviour_factor))
    elif period is not None:
        q = max((spectrum.tb_s / period) ** spectrum.r, _LEAST_SHARE_OF_C)
    k1 = q * (1 - spectrum.r * (1 - q)) * weights.sum() / (weights @ heights)
    k2 = 1.5 * spectrum.r * q * (1 - q) * weights.sum() / (weights @ heights**2)
    return StaticForces(coefficient * weights * (k1 * heights + k2 * heights**2), q, k1, k2)


def rayleigh_period(
    weights: np.ndarray, forces: np.ndarray, displacements: np.ndarray, gravity: float
) -> float:
    """The codes' estimate of the first period, from the displacements under lateral forces."""
    return _CODE_TWO_PI * math.sqrt(weights @ displacements**2 / (gravity * forces @ displacements))
