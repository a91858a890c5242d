"""COSMOS 1.20, volumes 1 and 2. A file may join several channels and quantities."""

import numpy as np
from numpy.typing import NDArray

from structrel.errors import InputError
from structrel.motions.acceleration_units import find_units
from structrel.motions.formats.channel import (
    Channel,
    field_width,
    find_lines,
    not_acceleration,
    read_series,
    search,
    search_number,
)

SIGNATURE = r"\(Format v[0-9.]+ with +\d+ text lines"

# Positions in the numeric headers, which count from 1.
_AZIMUTH = 54
_RAW_INTERVAL_S = 34
_INTERVAL_MS = 62
_VERTICAL_AZIMUTHS: dict[float, str] = {400: "Up", 401: "Down", 402: "Vertical"}


def parse(lines: list[str]) -> list[Channel]:
    starts = find_lines(SIGNATURE, lines)
    channels = [
        _channel(lines, start, end)
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=True)
        if search("(accel)", lines[start][:26])
    ]
    if not channels:
        raise not_acceleration(lines[starts[0]].partition("(")[0].strip())
    return channels


def _channel(lines: list[str], start: int, end: int) -> Channel:
    marks = ("Integer.header values", "Real.header values", "Comment line", r"^ *\d+ .*units *=")
    found = [find_lines(mark, lines[start:end]) for mark in marks]
    if not all(found):
        raise InputError(f"line {start + 1}: this COSMOS channel's headers are incomplete")
    integers_at, reals_at, comments_at, data_at = (start + each[0] for each in found)
    integers = read_series(lines, integers_at + 1, reals_at, field_width(lines[integers_at]))
    reals = read_series(lines, reals_at + 1, comments_at, field_width(lines[reals_at]))
    if integers.size < _AZIMUTH or reals.size < _INTERVAL_MS:
        raise InputError(f"line {start + 1}: this COSMOS channel's numeric headers are too short")
    title = lines[data_at]
    units = search(r"units *= *([^,(]*)", title) or ""
    if "count" in units.lower():
        raise InputError("holds raw counts (volume 0); use the V1 or V2 file")
    samples = search_number("#", title) or 0
    return Channel(
        read_series(lines, data_at + 1, end, field_width(title)),
        _component("\n".join(lines[start:data_at]), integers[_AZIMUTH - 1]),
        find_units(units),
        _time_step(reals, samples, search_number("approx *#", title) or 0),
        declared_samples=samples,
    )


def _time_step(reals: NDArray[np.float64], samples: float, seconds: float) -> float | None:
    """The raw interval is the recorder's: it counts only if it fits this series' length."""
    if reals[_INTERVAL_MS - 1] > 0:
        return float(reals[_INTERVAL_MS - 1]) / 1000
    raw = float(reals[_RAW_INTERVAL_S - 1])
    return raw if raw > 0 and abs(raw * samples - seconds) <= 1 else None


def _component(header: str, azimuth: float) -> str:
    if code := search(r"<SCNL> *[^.\s]+\.(\w+)", header):
        return code
    if 0 <= azimuth <= 360:
        return f"{azimuth:g} deg"
    written = search(r"^Sta Cha[^:]*:(?: *\d+:)?([^(\n]*)", header) or ""
    return _VERTICAL_AZIMUTHS.get(azimuth, written)
