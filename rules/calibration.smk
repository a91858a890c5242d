from structrel.studies.calibration import stages as calibration
from structrel.studies.calibration.config import STAGE_TABLES as CALIBRATION_TABLES

CALIBRATION_STUDY = project.pattern("calibration")


def calibration_outputs(stage):
    return {name: f"{TABLES}{name}.csv" for name in CALIBRATION_TABLES[stage]}


def calibration_optimised(wildcards):
    """Only a comparison with the optimised code waits for the new factors."""
    codes = [row.code for row in project.study(wildcards.study).comparisons]
    table = f"results/{wildcards.study}/tables/factor_sets.csv"
    return {"factor_sets": table} if "optimised" in codes else {}


def calibration_compared(wildcards):
    names = sorted({row.table for row in project.study(wildcards.study).published})
    return {name: f"results/{wildcards.study}/tables/{name}.csv" for name in names}


rule calibration_statistics:
    input:
        settings=settings("calibration_statistics", lambda study: study.variables_to_fit()),
    output:
        **calibration_outputs("statistics"),
    wildcard_constraints:
        study=CALIBRATION_STUDY,
    script:
        "../scripts/calibration_statistics.py"


rule calibration_loads:
    input:
        settings=settings("calibration_loads", calibration.LoadsStage.of),
    output:
        **calibration_outputs("loads"),
    wildcard_constraints:
        study=CALIBRATION_STUDY,
    script:
        "../scripts/calibration_loads.py"


rule calibration_describe:
    input:
        settings=settings("calibration_describe", calibration.DescribeStage.of),
    output:
        **calibration_outputs("describe"),
    wildcard_constraints:
        study=CALIBRATION_STUDY,
    script:
        "../scripts/calibration_describe.py"


rule calibration_assess:
    input:
        settings=settings("calibration_assess", calibration.AssessStage.of),
        load_models=TABLES + "load_models.csv",
    output:
        **calibration_outputs("assess"),
    wildcard_constraints:
        study=CALIBRATION_STUDY,
    script:
        "../scripts/calibration_assess.py"


rule calibration_factors:
    input:
        settings=settings("calibration_factors", calibration.FactorsStage.of),
        load_models=TABLES + "load_models.csv",
        assessments=TABLES + "assessments.csv",
    output:
        **calibration_outputs("factors"),
    wildcard_constraints:
        study=CALIBRATION_STUDY,
    script:
        "../scripts/calibration_factors.py"


rule calibration_compare:
    input:
        unpack(calibration_optimised),
        settings=settings("calibration_compare", calibration.CompareStage.of),
        load_models=TABLES + "load_models.csv",
    output:
        **calibration_outputs("compare"),
    wildcard_constraints:
        study=CALIBRATION_STUDY,
    script:
        "../scripts/calibration_compare.py"


rule calibration_published:
    input:
        unpack(calibration_compared),
        settings=settings("calibration_published", calibration.PublishedStage.of),
    output:
        comparison=TABLES + "comparison.csv",
    wildcard_constraints:
        study=CALIBRATION_STUDY,
    script:
        "../scripts/calibration_published.py"
