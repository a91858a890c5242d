"""The JSON of the USGS Unified Hazard Tool: one site, with annual rates at each period."""

import json
from pathlib import Path

from structrel.errors import InputError
from structrel.motions.hazard_formats.site import Given, Point, Site, agreed, period_of

SIGNATURE = r"\A\s*\{"


def parse(text: str, path: Path, given: Given) -> list[Site]:
    agreed("g", given.units, "units", path)
    try:
        points = [
            Point(period, float(level), float(rate))
            for measure in json.loads(text)["response"]
            if (period := period_of(measure["metadata"]["imt"]["value"])) is not None
            for curve in measure["data"]
            if curve["component"] == "Total"
            for level, rate in zip(measure["metadata"]["xvalues"], curve["yvalues"], strict=True)
        ]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: is not JSON: {error.msg}") from None
    except (ArithmeticError, AttributeError, KeyError, RecursionError, TypeError, ValueError):
        raise InputError(
            f"{path}: is not the JSON of the USGS Unified Hazard Tool; export the curves as CSV"
        ) from None
    return [Site("unnamed", lambda: points)]
