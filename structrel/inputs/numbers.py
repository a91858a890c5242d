"""Read numbers written with a decimal point or a decimal comma, never guessing between them."""

import re
from collections.abc import Iterable

from structrel.errors import InputError

_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
_PLAIN = {
    mark: re.compile(rf"[-+]?(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}")
    for mark in ".,"
}
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\u2019": "'"})


def is_number(cell: object) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return bool(_readings(cell)) if isinstance(cell, str) else isinstance(cell, int | float)


class NumberStyle:
    """How one table writes numbers. 1,250 is read as the table's other numbers show it must be."""

    def __init__(self, cells: Iterable[object], delimiter: str) -> None:
        marks: set[str] = set()
        self._groups_digits = False
        for cell in cells:
            if isinstance(cell, str) and len(readings := _readings(cell)) == 1:
                (mark,) = readings
                marks.add(mark)
                self._groups_digits |= not _PLAIN[mark].fullmatch(cell.translate(_TYPOGRAPHY))
        self._usual_mark = {",": ".", ";": ","}.get(delimiter)
        self._is_shown = len(marks) == 1
        self._mark = marks.pop() if self._is_shown else None if marks else self._usual_mark or "."

    def read(self, cell: str) -> float | None:
        """The cell's value, or None if it is not a number."""
        readings = _readings(cell)
        if len(set(readings.values())) < 2:
            return next(iter(readings.values()), None)
        if self._mark is not None:
            is_decimal = self._mark in cell
            is_usual = self._is_shown and self._mark == self._usual_mark
            if is_decimal or self._groups_digits or is_usual:
                return readings[self._mark]
        low, high = sorted(readings.values(), key=abs)
        raise InputError(
            f"'{cell}' could mean {low:g} or {high:g}; "
            "use one decimal mark throughout and no thousands separators"
        )


def _readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that makes it a number."""
    cell = cell.translate(_TYPOGRAPHY)
    readings = {}
    for mark in ".,":
        if _PLAIN[mark].fullmatch(cell):
            readings[mark] = float(cell.replace(",", "."))
        elif _GROUPED[mark].fullmatch(cell):
            readings[mark] = float(re.sub(rf"[^-0-9{mark}]", "", cell).replace(",", "."))
    return readings
