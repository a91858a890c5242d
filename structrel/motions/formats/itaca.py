"""ITACA's older corrected files: ten header lines, then fields of width 14."""

from structrel.errors import InputError
from structrel.motions.acceleration_units import find_units
from structrel.motions.formats.channel import (
    Channel,
    find_lines,
    not_acceleration,
    read_series,
    search,
    search_number,
)

SIGNATURE = r"^Time Increment \(s\) *:.*\n+Number of Data"


def parse(lines: list[str]) -> list[Channel]:
    titles = find_lines("time series in", lines)
    if not titles:
        raise InputError("is an ITACA file without the line that starts its time series")
    header, title = "\n".join(lines[: titles[0]]), lines[titles[0]]
    if quantity := search("(velocity|displacement)", title):
        raise not_acceleration(quantity)
    channel = Channel(
        read_series(lines, titles[0] + 1, width=14),
        search(r"^Orientation *:(.*)", header) or "",
        find_units(title),
        search_number(r"^Time Increment \(s\) *: *#", header),
        declared_samples=search_number(r"^Number of Data *: *#", header),
    )
    return [channel]
