"""Concrete sections loaded to the limit of CIRSOC 201-05. Units: MPa, kN and m; 1 MPa m² = 1 MN.

The reading `as_published` makes the choices that reproduce the paper's tables, which were inferred
from them. The reading `as_stated` follows the paper's text.
"""

import numpy as np

from structrel.concrete.stress_block import BlockSection, block_depth_factor
from structrel.units import KN, MPA

KN_PER_MPA_M2 = MPA / KN
NOMINAL_YIELD_STRAIN = 0.0021
# A normal f'c can be sampled below zero, where only a formula that is linear in it still holds.
LEAST_STRENGTH = 1e-3


def beta1(fc_mpa):
    return block_depth_factor(fc_mpa * MPA, up_to=30 * MPA)


def steel_limits(fc_mpa, fy_mpa):
    """The least and the greatest steel ratio of a beam."""
    return {
        "min": max(1.4, np.sqrt(fc_mpa) / 4) / fy_mpa,
        "max": 3 / 8 * 0.85 * beta1(fc_mpa) * fc_mpa / fy_mpa,
    }


def column(fc, fy, d, *, fc_mpa, rho, width_m, h_m, d_m, cover_m, yield_strain=None, **_):
    """Equal steel on two faces, as a ratio of b·d; β1 stays that of the nominal strength."""
    area = rho * width_m * d_m / 2
    return BlockSection(
        width=width_m,
        height=h_m,
        layers=[(cover_m, area), (d, area)],
        block_stress=0.85 * fc * MPA,
        beta1=beta1(fc_mpa),
        fy=fy * MPA,
        deduct_displaced_concrete=False,
        yield_strain=yield_strain,
    )


def resistance(fc, fy, d, **case):
    action, rho, width = case["action"], case["rho"], case["width_m"]
    if action == "tension":
        return rho * width * case["h_m"] * fy * KN_PER_MPA_M2
    if action == "compression":
        return width * case["h_m"] * (0.85 * fc * (1 - rho) + rho * fy) * KN_PER_MPA_M2
    if action == "bending":
        tension = rho * width * case["d_m"] * fy
        return (
            tension * (d - tension / (1.7 * np.maximum(fc, LEAST_STRENGTH) * width)) * KN_PER_MPA_M2
        )
    if case["reading"] == "as_published":
        # The neutral axis and the yield strain stay nominal, and kN are added to kN·m.
        section = column(fc, fy, d, yield_strain=NOMINAL_YIELD_STRAIN, **case)
        return np.hypot(*section.forces(case["neutral_axis_m"])) / KN
    section = column(np.maximum(fc, LEAST_STRENGTH), fy, d, **case)
    depth = section.neutral_axis_at_eccentricity(case["e_over_h"] * case["h_m"])
    return section.forces(depth)[0] / KN


def margin(fc, fy, d, D, L, **case):
    """The limit state."""
    return resistance(fc, fy, d, **case) - D - L


def design(**case):
    """The nominal resistance, the loads that use all of it, and the scatter of this reading."""
    published, action = case["reading"] == "as_published", case["action"]
    rho = case["rho_pct"]
    rho = steel_limits(case["fc_mpa"], case["fy_mpa"])[rho] if rho in ("min", "max") else rho / 100
    found = {
        "rho": rho,
        "d_m": case["d_cm"] / 100 if "d_cm" in case else case["h_cm"] / 100 - case["cover_m"],
        "phi": 0.65 if action == "compression" else 0.9,
        "fy_cov": case["fy_cov_inferred" if published and action != "tension" else "fy_cov_stated"],
    }
    if "h_cm" in case:
        found["h_m"] = case["h_cm"] / 100
    if action == "eccentric":
        found |= nominal_column(case | found)
    d_varies = action == "bending" or (action == "eccentric" and not published)
    found["d_std_m"] = case["depth_std_m"] * d_varies
    found["fc_std"] = case["fc_cov"] * case["fc_mean"] * (action != "tension")

    case |= found
    cap = case["axial_cap"]
    # As published, the cap reduces only the concrete's part.
    concrete, whole = (cap, 1) if published else (1, cap)
    nominal = whole * resistance(concrete * case["fc_mpa"], case["fy_mpa"], case["d_m"], **case)
    ratio = case["live_dead_ratio"]
    dead = case["phi"] * nominal / (case["dead_factor"] + case["live_factor"] * ratio)
    return found | {
        "nominal_resistance": nominal,
        "nominal_dead": dead,
        "nominal_live": ratio * dead,
        "safety_factor": nominal / (dead * (1 + ratio)),
    }


def nominal_column(case):
    """Neutral axis and φ at the given eccentricity; without one, at a steel strain of 2‰."""
    section = column(case["fc_mpa"], case["fy_mpa"], case["d_m"], **case)
    if "e_over_h" in case:
        depth = section.neutral_axis_at_eccentricity(case["e_over_h"] * case["h_m"])
    else:
        depth = 0.6 * case["d_m"]
    axial, moment = section.forces(depth)
    strain = -1000 * section.strain(depth, case["d_m"])
    return {
        "neutral_axis_m": depth,
        "steel_strain_permille": strain,
        "e_over_h": moment / axial / case["h_m"],
        "phi": strength_factor(strain),
    }


def strength_factor(steel_strain_permille):
    return np.clip(0.65 + 0.25 * (steel_strain_permille - 2) / 3, 0.65, 0.9)
