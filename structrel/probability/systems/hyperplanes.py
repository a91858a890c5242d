"""Components that fail beyond hyperplanes in standard normal space."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from structrel.errors import InputError

System = Literal["series", "parallel"]
"""A series system fails when any component does, a parallel system when all do."""

# Φ(-β) underflows before this, so a component this far out never fails.
CERTAIN = 40.0


@dataclass(frozen=True)
class Hyperplanes:
    """Component i fails where alphas[i] · u ≥ betas[i], for independent standard normal u.

    The unit vectors `alphas` (component, dimension) may depend on one another, which is how a
    singular covariance is represented.
    """

    betas: np.ndarray
    alphas: np.ndarray

    @classmethod
    def from_margins(cls, means: ArrayLike, covariance: ArrayLike) -> "Hyperplanes":
        """Jointly normal safety margins, which fail below zero."""
        mean = np.atleast_1d(np.asarray(means, dtype=float))
        factor = covariance_factor(covariance)
        if mean.shape != factor.shape[:1] or np.isnan(mean).any():
            raise InputError(f"a covariance of {len(factor)} margins needs {len(factor)} means")
        return cls.from_factor(mean, factor)

    @classmethod
    def from_factor(cls, means: np.ndarray, factor: np.ndarray) -> "Hyperplanes":
        """The margins means + factor · u. One with no scatter fails always or never."""
        deviations = np.linalg.norm(factor, axis=1)
        certain = deviations == 0
        scale = np.where(certain, 1.0, deviations)
        alphas = -factor / scale[:, None]
        alphas[certain, 0] = 1
        betas = np.where(certain, np.where(means < 0, -CERTAIN, CERTAIN), means / scale)
        return cls(np.clip(betas, -1e6, 1e6), alphas)

    @classmethod
    def join(cls, parts: "list[Hyperplanes]") -> "Hyperplanes":
        """The components of all the parts, which must share their space."""
        return cls(np.hstack([p.betas for p in parts]), np.vstack([p.alphas for p in parts]))

    def __len__(self) -> int:
        return len(self.betas)

    def __getitem__(self, components: int | slice | list[int] | np.ndarray) -> "Hyperplanes":
        return Hyperplanes(
            np.atleast_1d(self.betas[components]), np.atleast_2d(self.alphas[components])
        )

    @property
    def correlation(self) -> np.ndarray:
        return np.clip(self.alphas @ self.alphas.T, -1, 1)

    @property
    def probabilities(self) -> np.ndarray:
        """Each component's own probability of failure."""
        from scipy.special import ndtr

        return ndtr(-self.betas)

    def survivals(self) -> "Hyperplanes":
        """The opposite events."""
        return Hyperplanes(-self.betas, -self.alphas)

    def likeliest_first(self) -> "Hyperplanes":
        return self[np.argsort(self.betas, kind="stable")]

    def first_failures(self) -> "list[Hyperplanes]":
        """The union as disjoint intersections: one component fails and likelier ones survive.

        Their probabilities add up, so that a tiny union is never found as 1 minus something.
        """
        ordered = self.likeliest_first()
        return [Hyperplanes.join([ordered[k], ordered[:k].survivals()]) for k in range(len(self))]


def covariance_factor(covariance: ArrayLike) -> np.ndarray:
    """A matrix F with F·Fᵀ equal to the covariance, which may be singular."""
    matrix = np.atleast_2d(np.asarray(covariance, dtype=float))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise InputError("the covariance must be a square matrix")
    if not np.isfinite(matrix).all() or (np.diag(matrix) < 0).any():
        raise InputError("the covariance must be finite, with no negative variance")
    deviations = np.sqrt(np.diag(matrix))
    scale = np.where(deviations > 0, deviations, 1.0)
    correlation = matrix / np.outer(scale, scale)
    if not np.allclose(correlation, correlation.T, atol=1e-8):
        raise InputError("the covariance must be symmetric")
    values, vectors = np.linalg.eigh(correlation)
    # A singular matrix printed to four digits is slightly indefinite.
    if values[0] < -1e-3:
        raise InputError(
            f"the covariance is impossible: its correlation has the eigenvalue {values[0]:.3g}"
        )
    factor = vectors * np.sqrt(np.where(values > 1e-13 * values[-1], values, 0))
    norms = np.linalg.norm(factor, axis=1)
    return factor * (deviations / np.where(norms > 0, norms, 1.0))[:, None]


def design_point(planes: Hyperplanes) -> tuple[np.ndarray, np.ndarray] | None:
    """The likeliest point where all the components fail, and each one's Lagrange multiplier.

    None if they cannot all fail.
    """
    from scipy.optimize import nnls

    # The least-distance problem, as non-negative least squares.
    matrix = np.vstack([planes.alphas.T, planes.betas])
    target = np.zeros(len(matrix))
    target[-1] = 1
    weights, residual = nnls(matrix, target, maxiter=30 * len(planes))
    if residual < 1 / CERTAIN:  # the residual is 1/√(1 + distance²)
        return None
    multipliers = weights / residual**2
    return multipliers @ planes.alphas, multipliers


def enclosing_half_space(planes: Hyperplanes) -> Hyperplanes:
    """The least probable half-space that holds the event that all the components fail."""
    found = design_point(planes)
    if found is None:
        return Hyperplanes(np.array([CERTAIN]), planes.alphas[:1])
    distance = np.linalg.norm(found[0])
    if distance < 1e-9:
        return planes[int(planes.betas.argmax())]
    return Hyperplanes(np.array([distance]), found[0][None] / distance)


def is_series(system: System) -> bool:
    if system not in ("series", "parallel"):
        raise InputError(f"a system is 'series' or 'parallel', not {system!r}")
    return system == "series"
