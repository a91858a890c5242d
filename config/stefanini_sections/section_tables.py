"""The paper's tables, and the data of the figures."""

import itertools

import numpy as np
import pandas as pd
from sections import KN_PER_MPA_M2, column, resistance, steel_limits, strength_factor

from structrel.probability.distributions import distribution
from structrel.units import KN

# Table 11 collects these tables, from no eccentricity to tension.
SUMMARISED = ["T3", "T7", "T8", "T9", "T6", "T2"]


def _with_indices(cases, reliability):
    """The cases, with a column of β for each method."""
    indices = reliability.pivot(index="case", columns="method", values="beta")
    return cases.join(indices, on="case").assign(name=cases.case.str.split("/").str[0])


def paper_tables(cases, reliability):
    """Tables 2 to 4 and 6 to 10: each section under both readings, by every method."""
    rows = _with_indices(cases, reliability)
    first = rows.drop_duplicates("name").set_index("name")
    table = first.assign(rho_pct=100 * first.rho).filter(
        ["table", "fc_mpa", "rho_pct", "d_cm", "h_cm", "live_dead_ratio", "e_over_h"]
        + ["steel_strain_permille", "safety_factor"]
    )
    table["fc_mpa"] = table.fc_mpa.where(first.action != "tension")
    for reading, part in rows.groupby("reading"):
        for method in reliability.method.unique():
            table[f"{reading}_{method}"] = part.set_index("name")[method]
    return table.rename_axis("case").reset_index()


def summary(cases, reliability):
    """Table 11, with the other tables and methods too."""
    rows = _with_indices(cases, reliability)
    for (table, reading), part in rows.groupby(["table", "reading"], sort=False):
        yield {
            "table": table,
            "reading": reading,
            "safety_factor": part.safety_factor.mean(),
            **{method: part[method].mean(skipna=False) for method in reliability.method.unique()},
            "beta_cov_pct": 100 * part.rosenblueth.std() / part.rosenblueth.mean(),
        }


def eccentricity(cases, reliability):
    """The mean β of each table, in the order of Table 11."""
    means = pd.DataFrame(summary(cases, reliability))
    means = pd.concat([means[means.table == table] for table in SUMMARISED])
    means = means.assign(action="action_" + means.table)
    return means.melt(["action", "reading"], reliability.method.unique(), "method", "beta")


def interaction(cases):
    """Nominal and design interaction diagrams of the columns, over b·h and b·h²."""
    columns = cases[cases.action == "eccentric"].drop_duplicates(["fc_mpa", "h_cm", "rho"])
    share = np.linspace(0.002, 0.97, 160)
    for case in columns.to_dict("records"):
        section = column(case["fc_mpa"], case["fy_mpa"], case["d_m"], **case)
        depth = case["h_m"] * share / (1 - share)
        axial, moment = section.forces(depth)
        area = case["width_m"] * case["h_m"] * KN * KN_PER_MPA_M2
        phi = strength_factor(-1000 * section.strain(depth, case["d_m"]))
        for curve, factor in (("Sn", 1), ("φSn", phi)):
            for p, m in zip(factor * axial, factor * moment, strict=True):
                yield {
                    "section": f"f′c = {case['fc_mpa']:g} MPa, h = {case['h_cm']:g} cm",
                    "curve": f"{curve}, ρ = {case['rho']:.0%}",
                    "axial_mpa": p / area,
                    "moment_mpa": m / (area * case["h_m"]),
                }


def values(cases, variables, reliability):
    """Every number of the paper other than a single section's β."""
    rows = _with_indices(cases, reliability)
    rows = rows[rows.reading == "as_published"]
    rows = rows.assign(beta=rows.rosenblueth, e_over_h_pct=100 * rows.e_over_h)
    quantities = ["beta", "safety_factor", "steel_strain_permille", "e_over_h_pct"]
    found = {row["case"]: row[quantities[1:]].dropna() for _, row in rows.iterrows()}
    for table, part in rows.groupby("table"):
        mean, std = part[quantities].mean(skipna=False), part[quantities].std(skipna=False)
        found[f"{table}/mean"], found[f"{table}/std"] = mean.dropna(), std.dropna()
        found[f"{table}/cov_pct"] = (100 * std / mean).dropna()
    for percentile, cov in itertools.product((98, 95, 10, 5), (5, 10, 15, 20, 30)):
        alpha = distribution("normal", mean=1, cov=cov / 100).quantile(percentile / 100)
        found[f"p={percentile}%/V={cov}%"] = {"alpha": alpha}
    for fc, fy in rows[["fc_mpa", "fy_mpa"]].drop_duplicates().to_numpy():
        limits = steel_limits(fc, fy)
        found[f"f′c = {fc:g} MPa"] = {f"rho_{end}_pct": 100 * limits[end] for end in limits}
    for case in rows[rows.action == "tension"].to_dict("records"):
        found |= _worked_example(case, variables[variables.case == case["case"]])
    for case, numbers in found.items():
        for quantity, value in numbers.items():
            yield {"case": case, "quantity": quantity, "value": value}


def _worked_example(case, variables):
    """A tension member's eight points, one by one."""
    laws = variables.set_index("variable").loc[["fy", "D", "L"]]
    mean, std = laws["mean"].to_numpy(), laws["std"].to_numpy()
    fy, dead, live = (mean + std * np.array(list(itertools.product((-1, 1), repeat=3)))).T
    strength = resistance(case["fc_mpa"], fy, case["d_m"], **case)
    g = strength - dead - live
    totals = {
        **{
            f"nominal_{each}_kn": case[f"nominal_{each}"] for each in ("resistance", "dead", "live")
        },
        "mean_resistance_kn": strength.mean(),
        "mean_g_kn": g.mean(),
        "mean_g_squared_kn2": np.mean(g**2),
        "std_g_kn": g.std(),
        "cov_g_pct": 100 * g.std() / g.mean(),
    }
    levels = {"mean": mean, "std": std, "lower": mean - std, "upper": mean + std}
    for level, (steel, *loads) in levels.items():
        totals[f"{level}_fy_kpa"] = steel * KN_PER_MPA_M2
        totals[f"{level}_dead_kn"], totals[f"{level}_live_kn"] = loads
    points = {
        f"{case['name']}/i={number}": {"resistance_kn": r, "g_kn": m, "g_squared_kn2": m**2}
        for number, (r, m) in enumerate(zip(strength, g, strict=True), start=1)
    }
    return {case["name"]: totals, **points}
