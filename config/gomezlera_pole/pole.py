"""A tapered cantilever pole under wind and ice, with second-order bending. Units: kgf and m.

Positions run from the tip (0) to the base (1), and a curve along the pole is held as its values
at Chebyshev nodes, along the last axis.
"""

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

GRAVITY = 9.81
CM = 0.01
NODES = (1 + chebyshev.chebpts2(17)) / 2
TO_SERIES = np.linalg.inv(chebyshev.chebvander(2 * NODES - 1, len(NODES) - 1))
# Integrates a curvature twice, for no slope at the base and no offset at the tip.
SLOPE = chebyshev.chebint(TO_SERIES, lbnd=1, scl=0.5)
BEND = -chebyshev.chebval(2 * NODES - 1, chebyshev.chebint(SLOPE, lbnd=-1, scl=0.5))
# Each pass shrinks the error by the load over the buckling load, about 1/20 here.
SECOND_ORDER_PASSES = 12


def loads(DT, DB, W, RI, **pole):
    """Wind along the pole, and the vertical force, horizontal force and moment at its tip."""
    pressure = pole["air_density"] * pole["drag"] * W**2 / (2 * GRAVITY)
    length, diameter = pole["conductors"] * pole["conductor_length"], pole["conductor_diameter"]
    conductor = pole["conductor_density"] * np.pi * diameter**2 / 4
    ice = pole["ice_density"] * np.pi * RI * (RI + diameter)
    vertical = length * (conductor + ice)
    above_tip = (DT + pole["top_diameter"]) / 2 * (pole["full_height"] - pole["height"])
    horizontal = pressure * (length * (diameter + 2 * RI) + above_tip)
    return pressure * (DT + DB) / 2, vertical, horizontal, vertical * pole["eccentricity"]


def response(E, DT, DB, passes=SECOND_ORDER_PASSES, **pole):
    """Deflection and extreme-fibre stress at the nodes."""
    wind, vertical, horizontal, tip_moment, E, top, base = (
        np.asarray(value)[..., None] for value in (*loads(DT, DB, **pole), E, DT, DB)
    )
    depth = pole["height"] * NODES
    diameter = top + (base - top) * NODES
    # A normal modulus can be sampled below zero; such a pole must fail, not bend backwards.
    stiffness = np.maximum(E, 1.0) * np.pi * diameter**4 / 64
    moment = first_order = tip_moment + horizontal * depth + wind * depth**2 / 2
    offset = pole["height"] ** 2 * (moment / stiffness) @ BEND
    for _ in range(passes):
        moment = first_order + vertical * offset
        offset = pole["height"] ** 2 * (moment / stiffness) @ BEND
    stress = 4 * vertical / (np.pi * diameter**2) + 32 * np.abs(moment) / (np.pi * diameter**3)
    return offset[..., -1:] - offset, stress


def peak(curve):
    """The largest value between the nodes too, so that it is a smooth function of the inputs."""
    series = np.moveaxis(curve @ TO_SERIES.T, -1, 0)
    slope, bend = chebyshev.chebder(series), chebyshev.chebder(series, 2)
    x = 2 * NODES[np.argmax(curve, axis=-1)] - 1
    for _ in range(4):
        step = chebyshev.chebval(x, slope, tensor=False) / chebyshev.chebval(x, bend, tensor=False)
        x = np.clip(x - step, -1, 1)
    return np.fmax(chebyshev.chebval(x, series, tensor=False), curve.max(axis=-1))


def margin(R, **pole):
    """The limit state: strength less the peak stress."""
    return R - peak(response(**pole)[1])


def state(cases, case, points, column):
    """A case's parameters, with its variables at one column of a table."""
    rows = points[points.case == case]
    parameters = cases.set_index("case").loc[case].to_dict()
    return parameters | dict(zip(rows.variable, rows[column], strict=True))


def profiles(cases, variables, design_points):
    """Deflection and stress along the pole, at the means and at each design point."""
    means = state(cases, cases.case[0], variables, "mean")
    states = {"first_order": means | {"passes": 0}, "second_order": means}
    for case in design_points.dropna().case.unique():
        states[f"failure_{case}"] = state(cases, case, variables, "mean") | state(
            cases, case, design_points, "value"
        )
    positions = np.linspace(0, 1, 101)
    for name, pole in states.items():
        curves = [chebyshev.chebval(2 * positions - 1, TO_SERIES @ c) for c in response(**pole)]
        for position, deflection, stress in zip(positions, *curves, strict=True):
            yield {
                "state": name,
                "height_m": pole["height"] * (1 - position),
                "deflection_cm": round(deflection / CM, 9),
                "stress_kgf_cm2": stress * CM**2,
            }


def values(cases, variables, design_points):
    """The paper's other numbers, in its units."""
    pole = state(cases, cases.case[0], variables, "mean")
    stds = state(cases, cases.case[0], variables, "std")
    wind, vertical, horizontal, tip_moment = loads(**pole)
    deflection, stress = response(**pole)
    share = pole["height"] / pole["full_height"]
    found = {
        "means": {
            "model_height_m": pole["height"],
            "eccentricity_m": pole["eccentricity"],
            "mean_dt_m": share * pole["top_diameter"] + (1 - share) * pole["DB"],
            "std_dt_m": np.hypot(share * pole["top_diameter_std"], (1 - share) * stds["DB"]),
            "wind_load_kgf_m": wind,
            "vertical_load_kgf": vertical,
            "horizontal_load_kgf": horizontal,
            "tip_moment_kgfm": tip_moment,
            "tip_deflection_cm": deflection[0] / CM,
            "peak_stress_kgf_cm2": peak(stress) * CM**2,
        }
    }
    units = {"R": ("kgf_cm2", CM**2), "E": ("kgf_cm2", CM**2), "W": ("m_s", 1)}
    for row in design_points.itertuples():
        unit, factor = units.get(row.variable, ("m", 1))
        found.setdefault(row.case, {})[f"design_{row.variable.lower()}_{unit}"] = row.value * factor
    for beta in (1, 1.5, 2, 2.5, 3, 4):
        found[f"β={beta}"] = {
            "pf_pct": 100 * special.ndtr(-beta),
            "reliability_pct": 100 * special.ndtr(beta),
        }
    for case, quantities in found.items():
        for quantity, value in quantities.items():
            yield {"case": case, "quantity": quantity, "value": value}
