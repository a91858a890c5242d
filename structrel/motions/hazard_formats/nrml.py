"""OpenQuake's XML export of hazard curves."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from structrel.errors import InputError
from structrel.motions.formats.channel import search_number, split_numbers
from structrel.motions.hazard_formats.site import (
    Given,
    Point,
    Site,
    agreed,
    poisson_rate,
    required_period,
)

SIGNATURE = r"<nrml\b"


def parse(text: str, path: Path, given: Given) -> list[Site]:
    if "<!DOCTYPE" in text:
        raise InputError(f"{path}: has a DOCTYPE, which OpenQuake's exports do not")
    try:
        root = ElementTree.fromstring(re.sub(r"<\?xml.*?\?>", "", text, count=1))
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: is not XML: {error}") from None
    agreed("g", given.units, "units", path)
    by_place: dict[str, list[tuple[ElementTree.Element, ElementTree.Element]]] = {}
    for group in root.iterfind(".//{*}hazardCurves"):
        for curve in group.iterfind("{*}hazardCurve"):
            place = " ".join(curve.findtext(".//{*}pos", "").split())
            by_place.setdefault(place, []).append((group, curve))
    return [
        Site(place, functools.partial(_points, curves, path, given))
        for place, curves in by_place.items()
    ]


def _points(
    curves: list[tuple[ElementTree.Element, ElementTree.Element]], path: Path, given: Given
) -> Iterator[Point]:
    for group, curve in curves:
        period = required_period(group.get("IMT", "") + group.get("saPeriod", ""), path)
        stated_span = search_number("^#$", group.get("investigationTime", ""))
        years = agreed(stated_span, given.time_span, "time span", path)
        levels = split_numbers(group.findtext(".//{*}IMLs", ""))
        probabilities = split_numbers(curve.findtext("{*}poEs", ""))
        if not levels or not probabilities or len(levels) != len(probabilities):
            raise InputError(f"{path}: a curve's IMLs and poEs are not equally many numbers")
        for level, probability in zip(levels, probabilities, strict=True):
            yield Point(period, level, poisson_rate(probability, years, path))
