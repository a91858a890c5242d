from structrel.studies.frame_system.config import TABLE_GROUPS as FRAME_TABLES

FRAME_STUDY = project.pattern("frame_system")
FRAME_PART = WORK + "reliability/{frame}/{domain}/"
FRAME_RELIABILITY = FRAME_TABLES["search"] + FRAME_TABLES["system"]
FRAME_ANALYSIS = [
    name
    for group in ("describe", "seismic", "holzer", "collapse", "paths", "sets")
    for name in FRAME_TABLES[group]
]


def frame_parts(wildcards):
    """Each reliability table's parts: one for every frame and domain."""
    assessed = project.study(wildcards.study).assessed()
    folders = [FRAME_PART.format(study=wildcards.study, frame=f, domain=d) for f, d in assessed]
    return {name: [f"{folder}{name}.csv" for folder in folders] for name in FRAME_RELIABILITY}


def frame_compared(wildcards):
    names = sorted({row.table for row in project.study(wildcards.study).published})
    return {name: f"results/{wildcards.study}/tables/{name}.csv" for name in names}


rule frame_system_analyse:
    input:
        settings=settings(
            "frame_system_analyse",
            lambda study: {
                "frames": {name: frame.deterministic() for name, frame in study.frames.items()},
                "binary_systems": study.binary_systems,
            },
        ),
    output:
        **{name: f"{TABLES}{name}.csv" for name in FRAME_ANALYSIS},
    wildcard_constraints:
        study=FRAME_STUDY,
    script:
        "../scripts/frame_system_analyse.py"


rule frame_system_reliability:
    input:
        settings=settings(
            "frame_system_reliability",
            lambda study, frame, domain: {frame: study.frames[frame].for_reliability(domain)},
        ),
    output:
        **{name: f"{FRAME_PART}{name}.csv" for name in FRAME_RELIABILITY},
    wildcard_constraints:
        study=FRAME_STUDY,
        frame=r"\w+",
        domain=r"\w+",
    script:
        "../scripts/frame_system_reliability.py"


rule frame_system_gather:
    input:
        unpack(frame_parts),
        settings=settings("frame_system_gather", lambda study: study.assessed()),
    output:
        **{name: f"{TABLES}{name}.csv" for name in FRAME_RELIABILITY},
    wildcard_constraints:
        study=FRAME_STUDY,
    script:
        "../scripts/frame_system_gather.py"


rule frame_system_compare:
    input:
        unpack(frame_compared),
        settings=settings("frame_system_compare", lambda study: study.published),
    output:
        comparison=TABLES + "comparison.csv",
    wildcard_constraints:
        study=FRAME_STUDY,
    script:
        "../scripts/frame_system_compare.py"
