"""Repair costs of analyses, and the present value of an annual loss."""

import math
from collections.abc import Mapping

import numpy as np

from structrel.assessment.curves import Curve
from structrel.assessment.lognormal import Array


def repair_ratio(damage: Array, consequences: Mapping[float, float]) -> Array:
    """The cost ratio of the highest threshold that each damage exceeds; zero below them all."""
    thresholds = sorted(consequences)
    ratios = np.array([0.0, *(consequences[threshold] for threshold in thresholds)])
    return ratios[np.searchsorted(thresholds, damage, side="left")]


def loss_along(curve: Curve, losses: Array, replacement: float, intensities: Array) -> Array:
    """The losses of a curve's standing runs at any intensities; collapse costs the replacement."""
    repair = np.interp(intensities, [0, *curve.intensities], [0, *losses])
    collapsed = intensities >= curve.collapse_intensity
    return np.where(collapsed, replacement, np.minimum(repair, replacement))


def present_value(annual_loss: float, discount_rate: float, years: float) -> float:
    """Of losses that arrive evenly in time, with the building restored after each."""
    force = math.log1p(discount_rate)
    return annual_loss * (-math.expm1(-force * years) / force if force else years)
