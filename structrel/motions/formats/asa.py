"""Mexico's Archivo Estándar de Aceleración (ASA) 2.0: up to twelve channels side by side."""

import math
import re

import numpy as np

from structrel.errors import InputError
from structrel.motions.acceleration_units import find_units
from structrel.motions.formats.channel import (
    Channel,
    check_size,
    end_of_numbers,
    find_lines,
    not_numbers,
    search,
    search_number,
    split_numbers,
)

SIGNATURE = r"ARCHIVO EST.NDAR DE ACELERACI.N"

_WIDTH = 10


def parse(lines: list[str]) -> list[Channel]:
    rulers = find_lines(r"^\s*-{5,}\+-{5,}", lines)
    if not rulers:
        raise InputError("is an ASA file without its block DATOS DE ACELERACION")
    header = "\n".join(lines[: rulers[0]])
    names = _per_channel("ORIENTACI.N", header)
    while names and not names[-1]:
        names.pop()
    names = names or lines[rulers[-1] - 1].split()
    units = find_units(search(r"^UNIDADES DE LOS DATOS *:(.*)", header) or "")
    return [
        Channel(
            np.array(values),
            names[index],
            units,
            _time_step(header, index, len(values)),
            declared_samples=_number(r"N.M\. TOTAL DE MUESTRAS", header, index),
        )
        for index, values in enumerate(_columns(lines, rulers[-1] + 1, len(names)))
        if values
    ]


def _per_channel(label: str, header: str) -> list[str]:
    """The values of a line for C1-C6 and one for C7-C12, each written /a/b/c."""
    found = re.findall(rf"^{label}[^:\n]*: *(.*)", header, flags=re.IGNORECASE | re.MULTILINE)
    return [
        value.strip() for line in found if line.strip() for value in line.strip().split("/")[1:7]
    ]


def _number(label: str, header: str, index: int) -> float | None:
    values = _per_channel(label, header)
    return search_number("#", values[index]) if index < len(values) else None


def _time_step(header: str, index: int, samples: int) -> float | None:
    interval = _number("INTERVALO DE MUESTREO", header, index)
    rate = _number(r"VEL\. DE MUESTREO", header, index)
    # The interval is printed rounded: 0.0078 for 128 samples a second.
    if rate and (not interval or math.isclose(interval, 1 / rate, rel_tol=0.03)):
        interval = 1 / rate
    # Whether the interval is from before or after decimation shows in the duration.
    factor = search_number(r"^FACTOR DE DECIMACI.N *: *#", header) or 1
    duration = _number("DURACI.N DEL REGISTRO", header, index) or 0
    if interval and math.isclose(samples * interval * factor, duration, rel_tol=0.03):
        return interval * factor
    return interval


def _columns(lines: list[str], start: int, count: int) -> list[list[float]]:
    """A channel that ends before the others leaves its fields blank."""
    columns: list[list[float]] = [[] for _ in range(count)]
    rows = 0
    for number, line in enumerate(lines[start : end_of_numbers(lines, start)], start=start + 1):
        values = split_numbers(line, _WIDTH)
        if values is None:
            raise not_numbers(number, line)
        if not values:
            continue
        filled = columns
        if len(values) != count:
            fields = (line[index * _WIDTH : (index + 1) * _WIDTH] for index in range(count))
            filled = [
                column for column, field in zip(columns, fields, strict=True) if field.strip()
            ]
        if len(values) != len(filled):
            raise InputError(f"line {number}: has {len(values)} values for {count} channels")
        for column, value in zip(filled, values, strict=True):
            if len(column) != rows:
                raise InputError(f"line {number}: a channel has a gap above this line")
            column.append(value)
        rows += 1
        check_size(rows)
    return columns
