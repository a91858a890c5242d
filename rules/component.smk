from structrel.errors import InputError
from structrel.studies.component.config import BUILT_IN_TABLES, SOLVED_TABLES

COMPONENT_SOLVED = {name: f"{TABLES}{name}.csv" for name in SOLVED_TABLES}


def component_function(study, table):
    if table not in study.own_tables:
        raise InputError(f"own_tables: the study has no table '{table}'")
    return study.own_tables[table].function


def component_values(wildcards):
    own = project.study(wildcards.study).own_tables
    return [TABLES + "values.csv"] if "values" in own else []


rule component_solve:
    input:
        settings=settings(
            "component_solve",
            lambda study: study.analysis(),
            code=lambda study: study.python_files(),
        ),
    output:
        **COMPONENT_SOLVED,
    wildcard_constraints:
        study=project.pattern("component"),
    script:
        "../scripts/component_solve.py"


rule component_design:
    input:
        settings=settings(
            "component_design",
            lambda study: [study.analysis(), study.solve_for, study.target_beta],
            code=lambda study: study.python_files(),
        ),
    output:
        design=TABLES + "design.csv",
    wildcard_constraints:
        study=project.pattern("component"),
    script:
        "../scripts/component_design.py"


rule component_table:
    input:
        **COMPONENT_SOLVED,
        settings=settings(
            "component_table",
            component_function,
            code=lambda study: study.python_files(
                *(table.function for table in study.own_tables.values())
            ),
        ),
    output:
        table=TABLES + "{table}.csv",
    wildcard_constraints:
        study=project.pattern("component"),
        table=rf"(?!(?:{'|'.join(BUILT_IN_TABLES)})\.csv)\w+",
    script:
        "../scripts/component_table.py"


rule component_compare:
    input:
        settings=settings("component_compare", lambda study: study.published),
        reliability=TABLES + "reliability.csv",
        own=component_values,
    output:
        comparison=TABLES + "comparison.csv",
    wildcard_constraints:
        study=project.pattern("component"),
    script:
        "../scripts/component_compare.py"
