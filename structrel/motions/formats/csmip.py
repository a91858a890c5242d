"""California's CSMIP volumes 1 and 2, and Chile's RENADIC, which follows volume 1."""

import re

from structrel.errors import InputError
from structrel.motions.acceleration_units import find_units
from structrel.motions.formats.channel import (
    Channel,
    field_width,
    find_lines,
    read_series,
    search,
    search_number,
)

SIGNATURE = r"^ *(UN)?CORRECTED ACCELEROGRAM[\s\S]*^ *CHAN +\d+ *:"

_END_OF_CHANNEL = r"^\s*/&|END OF DATA"
_ACCELERATION = r"POINTS OF ACCEL DATA|ACCELEROGRAM POINTS AT"
_VELOCITY = r"POINTS OF (VELOC|DISPL) DATA"
# In volume 1, between the text and the data: 100 integers at 16 a line, 50 reals at 8.
_NUMERIC_HEADER_LINES = 7 + 7


def parse(lines: list[str]) -> list[Channel]:
    if search("^ *(RESPONSE AND FOURIER)", "\n".join(lines[:5])):
        raise InputError("holds spectra (volume 3), not a record; use the V2 file")
    ends = [*find_lines(_END_OF_CHANNEL, lines), len(lines)]
    starts = [0, *(end + 1 for end in ends[:-1])]
    return [
        _channel(lines, start, end)
        for start, end in zip(starts, ends, strict=True)
        if any(re.search(r"\d", line) for line in lines[start:end])
    ]


def _channel(lines: list[str], start: int, end: int) -> Channel:
    block = lines[start:end]
    header = "\n".join(block[:60])
    name = " ".join((search(r"^ *CHAN +\d+ *: *(.*?)(?:\(|  |$)", header) or "").split())
    titles = find_lines(_ACCELERATION, block)
    if not titles:
        return _time_value_pairs(lines, start, end, name, header)
    title = block[titles[0]]
    stop = start + min([*find_lines(_VELOCITY, block), len(block)])
    rate = search_number("# *PTS/SEC", title)
    return Channel(
        read_series(lines, start + titles[0] + 1, stop, field_width(title) or 10),
        name,
        find_units(title) or find_units(search("^ *PEAK ACCELERATION(.*)", header) or ""),
        1 / rate if rate else search_number("SPACED AT *#", title),
        declared_samples=search_number("#", title),
    )


def _time_value_pairs(lines: list[str], start: int, end: int, name: str, header: str) -> Channel:
    """Volume 1 as it was written for film records, in fields of width 7."""
    numeric = find_lines(r"^[-\d .]*\d[-\d .]*$", lines[start:end])
    units = search(r"UNITS OF UNCOR.*? AND +(\S+)", header)
    numeric = [index for index in numeric if len(lines[start + index].strip()) > 20]
    if not numeric or units is None:
        raise InputError(f"line {start + 1}: this CSMIP channel has no acceleration data")
    filled = [index for index in range(start + numeric[0], end) if lines[index].strip()]
    first = filled[_NUMERIC_HEADER_LINES] if len(filled) > _NUMERIC_HEADER_LINES else end
    pairs = read_series(lines, first, end, width=7)
    return Channel(
        pairs[1::2],
        name,
        find_units(units),
        times=pairs[:-1:2],
        declared_samples=search_number(r"NO\. OF POINTS *= *#", header),
    )
