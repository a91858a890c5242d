"""The .gra files of CRISIS: blocks of sites, of intensities within them, and of level and rate."""

import functools
import re
import warnings
from pathlib import Path

from structrel.errors import InputError, InputWarning
from structrel.motions.acceleration_units import UNITS
from structrel.motions.formats.channel import search, search_number, split_numbers
from structrel.motions.hazard_formats.site import Given, Point, Site, poisson_rate
from structrel.units import GRAVITY

SIGNATURE = r"^[ \t]*INTENSITY +\d+\b"

_FIRST_INTENSITY = re.compile(r"\s*INTENSITY +1\b", re.IGNORECASE)


def parse(text: str, path: Path, given: Given) -> list[Site]:
    measure = search(r"^ *Hazard measure *:(.*)", text[:20_000]) or "exceedance rate"
    if search("(non.?exceed)", measure):
        raise InputError(f"{path}: holds {measure}; export exceedance rates from R-CRISIS")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    # A site's line, which older versions do not label, stands above its first intensity.
    starts = [index for index, (_, line) in enumerate(lines[1:]) if _FIRST_INTENSITY.match(line)]
    read = functools.partial(_points, path, given, "rate" not in measure.lower())
    return [
        Site(
            " ".join(lines[start][1].rpartition(":")[2].split()),
            functools.partial(read, lines[start + 1 : end]),
        )
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=False)
    ]


def _points(
    path: Path, given: Given, has_probabilities: bool, lines: list[tuple[int, str]]
) -> list[Point]:
    """Of several time frames, the first is read."""
    found = []
    period = None
    for number, line in lines:
        place, line = f"{path}, line {number}", line.replace(",", ".")
        if (intensity := search_number(r"^\s*INTENSITY +#", line)) is not None:
            period = search_number("T *= *#", line)
            if period is None and intensity > 1:
                raise InputError(f"{place}: states no period; end the line with one, as T=1.5")
        elif re.match(r"\s*[-.\d]", line):
            values = split_numbers(" ".join(line.split()[:2]))
            if values is None or len(values) != 2:
                raise InputError(f"{place}: expected a level and its rate")
            level, rate = values
            rate = poisson_rate(rate, given.time_span, place) if has_probabilities else rate
            found.append((period, level, rate))
    units = given.units or _units(max((level for _, level, _ in found), default=0), path)
    return [Point(period, level * UNITS[units] / GRAVITY, rate) for period, level, rate in found]


def _units(highest_level: float, path: Path) -> str:
    """The format has no units. Levels in the hundreds rule out g and m/s²."""
    advice = "(--units, or the key units)"
    if not 100 <= highest_level <= 20_000:
        raise InputError(f"{path}: R-CRISIS files do not state their units; give them {advice}")
    message = f"{path}: states no units; levels up to {highest_level:g} are taken as cm/s2 {advice}"
    warnings.warn(message, InputWarning, stacklevel=2)
    return "cm/s2"
