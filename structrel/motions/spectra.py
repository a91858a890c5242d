"""Elastic response spectra, exact for an acceleration that is linear between samples."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from structrel.errors import InputError
from structrel.motions.record import Record

MAX_PERIOD = 1000.0

_RIGID_BELOW = 1e-6
_LOOKS_PER_CYCLE = 40  # a sampled sine shows at least 99.7% of its peak
_MAX_LOOKS_PER_STEP = 40


def response_spectrum(
    record: Record, periods: ArrayLike, damping: float = 0.05
) -> NDArray[np.float64]:
    """Pseudo-acceleration in m/s², in the shape of `periods`. Period 0 gives the PGA.

    The oscillator starts at rest, and its peak is taken over the length of the record.
    """
    periods = np.asarray(periods, dtype=np.float64)
    if not np.all((periods >= 0) & (periods <= MAX_PERIOD)):
        raise InputError(f"periods must be from 0 to {MAX_PERIOD:g} s")
    if not 0 <= damping < 1:
        raise InputError(f"damping must be a fraction from 0 to below 1, not {damping:g}")
    peaks = [_peak(record, period, damping) for period in periods.flat]
    return np.reshape(peaks, periods.shape)


def _peak(record: Record, period: float, damping: float) -> float:
    """The complex coordinate z' = pole z + a(t) gives the displacement as -Im(z) / Im(pole)."""
    if period < _RIGID_BELOW:
        return float(np.abs(record.acceleration).max())
    omega = 2 * math.pi / period
    pole = omega * complex(-damping, math.sqrt(1 - damping**2))
    start = record.acceleration[:-1]
    slope = np.diff(record.acceleration) / record.dt

    def from_rest(time: float) -> NDArray[np.complex128]:
        """The response to each step's own load, at a time within the step."""
        step = np.expm1(pole * time) / pole
        return step * start + (step - time) / pole * slope

    states = _accumulate(from_rest(record.dt), np.exp(pole * record.dt))
    peak = np.abs(states.imag).max()
    looks = min(math.ceil(_LOOKS_PER_CYCLE * record.dt / period), _MAX_LOOKS_PER_STEP)
    for look in range(1, looks):
        time = record.dt * look / looks
        within = from_rest(time)
        within[1:] += np.exp(pole * time) * states[:-1]
        peak = max(peak, np.abs(within.imag).max())
    return float(omega**2 * peak / pole.imag)


def _accumulate(terms: NDArray[np.complex128], decay: complex) -> NDArray[np.complex128]:
    """z[k] = decay z[k-1] + terms[k], in place, by doubling.

    scipy.signal.lfilter does the same, but importing it takes longer than a whole spectrum.
    """
    shift = 1
    while shift < terms.size and abs(decay) > 1e-17:
        terms[shift:] += decay * terms[:-shift]
        decay *= decay
        shift *= 2
    return terms
