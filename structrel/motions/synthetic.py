"""Seeded synthetic records for a soft-soil site.

Noise under an envelope passes through a source spectrum, a path filter and one damped soil
layer. The constants are fitted to the response spectra of records from Mexico City's lake bed.
"""

import math

import numpy as np
from numpy.typing import NDArray

from structrel.errors import InputError
from structrel.motions import measures
from structrel.motions.record import Record
from structrel.motions.spectra import response_spectrum

DOMINANT_PERIOD_RANGE = (0.2, 6.0)
MAGNITUDE_RANGE = (4.0, 9.6)
DURATION_RANGE_IN_PERIODS = (5.0, 200.0)

_DEFAULT_MAGNITUDE = 7.0
_DEFAULT_DURATION_IN_PERIODS = 24.0
_SOIL_DAMPING = 0.045
# The rock motion's Fourier amplitude, against frequency over the site's.
_LOW_CORNER, _LOW_ORDER = 0.7, 2.0
_HIGH_DECAY = 0.7
_CUT_OFF = 20.0
# Times as multiples of the significant duration.
_ENVELOPE_PEAK_AT, _LENGTH = 0.35, 1.9
_CANDIDATES = 12


def synthesise(
    dominant_period: float,
    anchor_period: float,
    anchor_sa: float,
    seed: int,
    magnitude: float | None = None,
    duration: float | None = None,
    dt: float | None = None,
    component: str = "",
) -> Record:
    """A record whose 5% spectrum peaks at `dominant_period` and is `anchor_sa` at `anchor_period`.

    `anchor_sa` is in m/s². A larger `magnitude` adds long periods. `duration` is the significant
    duration (5 to 95%) to aim at. The ground starts and ends at rest, in the same place.
    """
    magnitude = _DEFAULT_MAGNITUDE if magnitude is None else magnitude
    duration = _DEFAULT_DURATION_IN_PERIODS * dominant_period if duration is None else duration
    dt = (0.01 if dominant_period >= 1 else 0.002) if dt is None else dt
    check_targets(dominant_period, magnitude, duration, dt)
    if not 0 < anchor_sa < math.inf or seed < 0:
        raise InputError("the anchor's Sa must be positive, and the seed not negative")
    generator = np.random.default_rng(seed)
    draws = [
        _ground_displacement(generator, dominant_period, magnitude, duration)
        for _ in range(_CANDIDATES)
    ]
    step = dominant_period / _STEPS_PER_PERIOD
    displacement = min(
        draws, key=lambda draw: _misfit(_accelerogram(draw, step), dominant_period, duration)
    )
    # Stretching time moves the spectrum's peak onto the target.
    step *= dominant_period / measures.dominant_period(_accelerogram(displacement, step))
    shape = _accelerogram(_resample(displacement, step, dt), dt)
    scale = anchor_sa / response_spectrum(shape, anchor_period)
    return Record(scale * shape.acceleration, dt, component)


_STEPS_PER_PERIOD = 100


def check_targets(
    dominant_period: float, magnitude: float | None, duration: float | None, dt: float | None
) -> None:
    """Refuse what `synthesise` cannot make, without making it."""
    shortest, longest = (cycles * dominant_period for cycles in DURATION_RANGE_IN_PERIODS)
    for name, value, (low, high) in (
        ("dominant period", dominant_period, DOMINANT_PERIOD_RANGE),
        ("magnitude", magnitude, MAGNITUDE_RANGE),
        ("duration", duration, (shortest, longest)),
        ("time step", dt, (dominant_period / 4000, dominant_period / 50)),
    ):
        if value is not None and not low <= value <= high:
            raise InputError(
                f"a synthetic record's {name} must be from {low:g} to {high:g}, not {value:g}"
            )


def _ground_displacement(
    generator: np.random.Generator, period: float, magnitude: float, duration: float
) -> NDArray[np.float64]:
    step = period / _STEPS_PER_PERIOD
    size = round(_LENGTH * duration / step)
    time = np.arange(size) * step / duration
    envelope = time / _ENVELOPE_PEAK_AT * np.exp(-time / _ENVELOPE_PEAK_AT)
    padded = 2 ** math.ceil(math.log2(2 * size))
    frequency = np.fft.rfftfreq(padded, step)[1:]
    spectrum = np.fft.rfft(envelope * generator.standard_normal(size), padded)
    spectrum[0] = 0
    spectrum[1:] *= _source(frequency, magnitude) * _site(frequency * period) / frequency**2
    fade = np.minimum(np.minimum(time / 0.1, (time[-1] - time) / 0.3), 1)
    return np.fft.irfft(spectrum)[:size] * np.sin(math.pi / 2 * fade) ** 2


def _source(frequency: NDArray[np.float64], magnitude: float) -> NDArray[np.float64]:
    """Brune's spectrum, for a stress drop of 100 bar and shear waves at 3.5 km/s."""
    moment_dyne_cm = 10 ** (1.5 * magnitude + 16.05)
    corner = 4.9e6 * 3.5 * (100 / moment_dyne_cm) ** (1 / 3)
    return frequency**2 / (frequency**2 + corner**2)


def _site(ratio: NDArray[np.float64]) -> NDArray[np.complex128]:
    """The path's filter times a layer on rigid rock, with resonances at 1, 3, 5... ."""
    path = ratio**-_HIGH_DECAY / np.sqrt(1 + (_LOW_CORNER / ratio) ** (2 * _LOW_ORDER))
    path /= np.sqrt(1 + (ratio / _CUT_OFF) ** 8)
    return path / np.cos(math.pi / 2 * ratio / (1 + 1j * _SOIL_DAMPING))


def _accelerogram(displacement: NDArray[np.float64], dt: float) -> Record:
    """Second differences of a motion from rest to rest integrate back to rest exactly."""
    return Record(np.diff(np.pad(displacement, 2), 2) / dt**2, dt)


def _misfit(record: Record, period: float, duration: float) -> float:
    periods = period * np.geomspace(1 / 1.5, 1.5, 21)
    peak = periods[response_spectrum(record, periods).argmax()]
    return abs(math.log(peak / period)) + abs(
        math.log(measures.significant_duration(record) / duration)
    )


def _resample(values: NDArray[np.float64], step: float, dt: float) -> NDArray[np.float64]:
    """By a cubic spline, since the result is differentiated twice."""
    from scipy.interpolate import CubicSpline

    times = step * np.arange(values.size)
    return CubicSpline(times, values, bc_type="clamped")(np.arange(0, times[-1], dt))
