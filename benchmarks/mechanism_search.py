"""Time the search for collapse mechanisms, with its default options, as frames grow.

The first two frames are those of the study rodriguez1993, given only geometry and loads. The time
is CPU time, and covers the tree, its bounds and the reliability of the system.
"""

import time
from pathlib import Path

from structrel.inputs.settings import read_settings, validate
from structrel.studies.frame_system.config import Frame, Reliability, Study
from structrel.studies.frame_system.reliability import reliability_tables

STUDY = Path(__file__).parents[1] / "config" / "rodriguez1993" / "study.yaml"


def regular_frame(storeys: int, bays: int) -> Frame:
    """Members get weaker with height, and the lateral loads stronger."""
    grid = [(line, level) for level in range(storeys + 1) for line in range(bays + 1)]
    nodes = [
        {"node": f"{x}-{y}", "x_m": 7 * x, "y_m": 3.5 * y, "support": "free" if y else "fixed"}
        for x, y in grid
    ]
    ends = [((x, y - 1), (x, y)) for x, y in grid if y]
    ends += [((x - 1, y), (x, y)) for x, y in grid if x and y]
    section = {"area_cm2": 200, "inertia_cm4": 60_000, "e_mpa": 200_000, "mp_cov": 0.11}
    members = [
        {"member": f"m{number}", "node_i": f"{i[0]}-{i[1]}", "node_j": f"{j[0]}-{j[1]}", **section}
        | {"mp_knm": 60 * storeys * (1.3 - j[1] / storeys)}
        for number, (i, j) in enumerate(ends)
    ]
    loads = [
        {"load": f"H{y}", "node": f"0-{y}", "fx_kn": 25 * bays * y / storeys, "cov": 0.2}
        for y in range(1, storeys + 1)
    ]
    return validate(Frame, {"nodes": nodes, "members": members, "loads": loads}, "benchmark")


def main() -> None:
    shipped = read_settings(STUDY, Study).frames
    bare = {"paths": [], "given_margins": [], "domains": ["bending"], "reliability": Reliability()}
    frames = {name: shipped[name].model_copy(update=bare) for name in ("portal", "ten_storey")}
    frames |= {f"{s} x {b}": regular_frame(s, b) for s, b in [(5, 3), (10, 3), (20, 4)]}
    print("frame,members,cpu_s,status,stages,beta,beta_lower")
    for name, frame in frames.items():
        start = time.process_time()
        tables = reliability_tables(frame)
        seconds = time.process_time() - start
        search, system = tables["search"][0], tables["system"][0]
        print(
            f"{name},{len(frame.members)},{seconds:.1f},{search['status']},{search['stages']},"
            f"{system['beta']:.3f},{search['beta_lower']:.3f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
