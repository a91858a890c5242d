"""Seeded synthetic records for a soft-soil site.

Noise under an envelope passes through a rock spectrum and one damped soil layer. Every time in
the model is a multiple of the dominant period, so one draw can be stretched to any other.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from structrel.errors import InputError
from structrel.motions import measures
from structrel.motions.record import Record
from structrel.motions.spectra import response_spectrum

_PERIOD_RANGE = (0.2, 6.0)
_CYCLES_RANGE = (5.0, 200.0)  # significant duration over dominant period
_DEFAULT_CYCLES = 24.0

# Fitted to the mean response spectrum of 23 records from Mexico City's lake bed. Frequencies are
# multiples of the soil layer's first.
_SOIL_DAMPING = 0.065  # of the first mode; it grows with the square root of frequency
_ROCK_CORNER = 0.8
_ROCK_SLOPE = 0.5

# Multiples of the significant duration.
_RISE, _FADE_IN, _FADE_OUT, _LENGTH = 0.37, 0.1, 0.3, 1.9

_DRAFT_STEPS_PER_PERIOD = 40
_TOLERANCE = 0.1  # on the logarithms of a draw's dominant period and duration
_MAX_DRAWS = 200


def synthesise(
    dominant_period: float,
    anchor_period: float,
    anchor_sa: float,
    seed: int,
    duration: float | None = None,
    dt: float | None = None,
    component: str = "",
) -> Record:
    """A record whose 5% spectrum peaks at `dominant_period` and is `anchor_sa` at `anchor_period`.

    `anchor_sa` is in m/s². `duration` is the significant duration (5 to 95%), met within about
    10%. The ground starts and ends at rest, in the same place.
    """
    check_targets(dominant_period, duration, dt)
    if not 0 < anchor_sa < math.inf or seed < 0:
        raise InputError("the anchor's Sa must be positive, and the seed not negative")
    cycles = _DEFAULT_CYCLES if duration is None else duration / dominant_period
    dt = dt or (0.01 if dominant_period >= 1 else 0.002)
    for draw, length in _fitting_draws(np.random.default_rng(seed), cycles):
        shape = _accelerogram(draw, length * dominant_period, dt)
        # Of two peaks of nearly one height, the other may win at the final time step.
        if math.isclose(measures.dominant_period(shape), dominant_period, rel_tol=0.005):
            scale = anchor_sa / response_spectrum(shape, anchor_period)
            return Record(scale * shape.acceleration, dt, component)
    raise InputError(
        f"none of {_MAX_DRAWS} draws met a synthetic record's targets; change its seed"
    )


def check_targets(dominant_period: float, duration: float | None, dt: float | None) -> None:
    """Refuse what `synthesise` cannot make, without making it."""
    shortest, longest = (cycles * dominant_period for cycles in _CYCLES_RANGE)
    for name, value, (low, high) in (
        ("dominant period", dominant_period, _PERIOD_RANGE),
        ("duration", duration, (shortest, longest)),
        ("time step", dt, (dominant_period / 4000, dominant_period / _DRAFT_STEPS_PER_PERIOD)),
    ):
        if value is not None and not low <= value <= high:
            raise InputError(
                f"a synthetic record's {name} must be from {low:g} to {high:g} s, not {value:g}"
            )


def _fitting_draws(
    generator: np.random.Generator, cycles: float
) -> Iterator[tuple[NDArray[np.complex128], float]]:
    """Draws near the targets, each with its length in its own dominant periods."""
    length = _LENGTH * cycles
    for _ in range(_MAX_DRAWS):
        draw = _draw(generator, cycles)
        draft = _accelerogram(draw, length, 1 / _DRAFT_STEPS_PER_PERIOD)
        period = measures.dominant_period(draft)
        duration = measures.significant_duration(draft) / period
        if max(abs(math.log(period)), abs(math.log(duration / cycles))) <= _TOLERANCE:
            yield draw, length / period


def _draw(generator: np.random.Generator, cycles: float) -> NDArray[np.complex128]:
    """The Fourier series of a ground displacement, over twice the record's length.

    The second half keeps the layer's ringing from wrapping round to the start.
    """
    size = round(_LENGTH * cycles * _DRAFT_STEPS_PER_PERIOD)
    rises = np.linspace(0, _LENGTH / _RISE, size)
    series = np.fft.rfft(rises * np.exp(-rises) * generator.standard_normal(size), 2 * size)
    frequency = np.fft.rfftfreq(2 * size, 1 / _DRAFT_STEPS_PER_PERIOD)[1:]
    rock = frequency**-_ROCK_SLOPE / np.hypot(1, (_ROCK_CORNER / frequency) ** 2)
    layer = 1 / np.cos(math.pi / 2 * frequency / (1 + 1j * _SOIL_DAMPING * np.sqrt(frequency)))
    return series * np.append(0, rock * layer / frequency**2)


def _accelerogram(draw: NDArray[np.complex128], length: float, dt: float) -> Record:
    """Second differences of a motion from rest to rest integrate back to rest exactly."""
    size = round(length / dt)
    time = np.linspace(0, _LENGTH, size)
    fade = np.minimum(np.minimum(time / _FADE_IN, (_LENGTH - time) / _FADE_OUT), 1)
    displacement = np.fft.irfft(draw, 2 * size)[:size] * np.sin(math.pi / 2 * fade) ** 2
    return Record(np.diff(np.pad(displacement, 2), 2) / dt**2, dt)
