"""Units of acceleration, as files and people spell them."""

import re
import unicodedata

from structrel.errors import InputError
from structrel.units import CM, GRAVITY, MM

UNITS = {
    "g": GRAVITY,
    "m/s2": 1.0,
    "cm/s2": CM,
    "mm/s2": MM,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
    "g/10": GRAVITY / 10,
    "%g": GRAVITY / 100,
    "mg": GRAVITY / 1000,
}
"""Each unit in m/s²."""

_SECOND = r"(?:seg|sec|s)"
_SPELLING = re.compile(
    rf"(?<![^\W_])(?<![/%])(?:(?P<length>mm|cm|m|in|ft)(?: ?/ ?|_| )?{_SECOND}"
    rf"(?:(?:\^|\*\*)?-?2|/{_SECOND}|s)|(?P<gal>gals?)|(?P<g>g/10|% ?g|mg|g))(?![^\W_]|/)"
)


def find_units(text: str) -> str | None:
    """The first unit of acceleration in the text, as a key of UNITS."""
    found = _SPELLING.search(_plain(text))
    return _name(found) if found else None


def is_units(text: str) -> bool:
    return _SPELLING.fullmatch(_plain(text)) is not None


def parse_units(spelling: str) -> str:
    """The key of UNITS for a spelling such as gal, cm/s/s or m/s²."""
    found = _SPELLING.fullmatch(_plain(spelling))
    if not found:
        raise InputError(f"unknown units '{spelling}'; the choices are gal, {', '.join(UNITS)}")
    return _name(found)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _name(found: re.Match[str]) -> str:
    return found["g"].replace(" ", "") if found["g"] else f"{found['length'] or 'cm'}/s2"
