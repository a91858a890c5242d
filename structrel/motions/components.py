"""The names that agencies give to a record's components."""

import re
from collections.abc import Sequence

from structrel.errors import InputError

_SEED_CODE = "[hbes][nlgh]"
_DIRECTIONS = {
    "vertical": rf"v|z|u|up|ud|du|dwn|down|ver|vrt|vert|vertical|updo|{_SEED_CODE}z",
    "east": rf"e|ew|eo|we|east|este|90|270|[ns]90[ew]|{_SEED_CODE}e",
    "north": rf"n|ns|sn|north|norte|0|180|360|[ns]0+[ew]|{_SEED_CODE}n",
}


def direction(component: str) -> str | None:
    """The axis that the name gives, if any: 'vertical', 'east' or 'north'."""
    words = [_key(component)]
    if not re.fullmatch(r"[ns]\d+[ew]", words[0]):  # the E of N 45 E is not a direction
        words += map(_key, re.split(r"[\s_]+", component))
    for name, spellings in _DIRECTIONS.items():
        if any(re.fullmatch(spellings, word) for word in words):
            return name
    return None


def find_component(wanted: str, names: Sequence[str]) -> int:
    """The index of a component asked for by name, by direction, or by position from 1."""
    by_name = [index for index, name in enumerate(names) if _key(name) == _key(wanted)]
    by_position = [index for index in range(len(names)) if wanted.strip() == str(index + 1)]
    way = direction(wanted)
    by_direction = [index for index, name in enumerate(names) if way and direction(name) == way]
    for matches in (by_name, by_position, by_direction):
        if len(matches) == 1:
            return matches[0]
    raise InputError(f"has no single component '{wanted}'; its components are {', '.join(names)}")


def _key(name: str) -> str:
    """'090', '90 Deg' and '90' are one name, as are 'E-W' and 'ew'."""
    key = re.sub(r"\(.*\)|deg(rees)?|[\W_]", "", name.casefold())
    return re.sub(r"^0+(?=\d)", "", key)
