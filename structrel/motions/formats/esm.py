"""The DYNA header of ESM, ITACA and AFAD: lines of KEY: value, then one value to a line."""

from structrel.motions.acceleration_units import find_units
from structrel.motions.formats.channel import (
    Channel,
    find_lines,
    not_acceleration,
    read_series,
    search,
    search_number,
)

SIGNATURE = r"^SAMPLING_INTERVAL_S *:"


def parse(lines: list[str]) -> list[Channel]:
    start = find_lines(r"^[A-Z][^:]*:|^SAMPLING_INTERVAL_S", lines[:500])[-1] + 1
    header = "\n".join(lines[:start])
    if quantity := search(r"^DATA_TYPE *:(.*(?:VELOCITY|DISPLACEMENT|SPECTR).*)", header):
        raise not_acceleration(quantity)
    channel = Channel(
        read_series(lines, start),
        search(r"^(?:STREAM|COMPONENT) *:(.*)", header) or "",
        find_units(search(r"^UNITS *:(.*)", header) or ""),
        search_number(r"^SAMPLING_INTERVAL_S *: *#", header),
        declared_samples=search_number(r"^NDATA *: *#", header),
    )
    return [channel]
