"""K-NET and KiK-net ASCII: counts, with an offset and a scale factor."""

from structrel.errors import InputError
from structrel.motions.acceleration_units import find_units
from structrel.motions.formats.channel import (
    Channel,
    find_lines,
    read_series,
    search,
    search_number,
)

SIGNATURE = r"^Sampling Freq\(Hz\)"

_KIKNET_DIRECTIONS = {
    "1": "NS borehole",
    "2": "EW borehole",
    "3": "UD borehole",
    "4": "NS surface",
    "5": "EW surface",
    "6": "UD surface",
}


def parse(lines: list[str]) -> list[Channel]:
    memos = find_lines(r"^Memo", lines)
    header = "\n".join(lines[: memos[0]]) if memos else ""
    scale = search(r"^Scale Factor(.*)", header) or ""
    full_scale, full_counts = search_number("^#", scale), search_number("/ *#", scale)
    rate = search_number(r"^Sampling Freq\(Hz\)\s*#", header)
    if not (full_scale and full_counts and rate):
        raise InputError("is a K-NET file without its Scale Factor, Sampling Freq or Memo line")
    counts = read_series(lines, memos[0] + 1)
    offset = counts.mean() if counts.size else 0
    direction = (search(r"^Dir\.(.*)", header) or "").replace("-", "")
    duration = search_number(r"^Duration Time\(s\)\s*#", header)
    channel = Channel(
        (counts - offset) * full_scale / full_counts,
        _KIKNET_DIRECTIONS.get(direction, direction),
        find_units(scale.partition("/")[0]),
        1 / rate,
        # The duration is in whole seconds, so a count within one second agrees with it.
        declared_samples=(
            duration * rate if duration and abs(duration * rate - counts.size) >= rate else None
        ),
    )
    return [channel]
