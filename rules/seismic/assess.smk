# From the analyses to reliability, risk and cost: one job for each stage of the whole study.


def peak_files(wildcards):
    """Each storey's and member's peaks, which only our own analyses have."""
    return [] if plan(wildcards.study).study.analyses else part_files("analyses", "peaks.npz")(wildcards)


def point_tables(wildcards):
    variant = project.study(f"{wildcards.study}/variants/{wildcards.variant}").variant
    points = [
        f"{wildcards.study}/variants/{wildcards.variant}/points/{file_stem(point)}"
        for point in variant.changes()
    ]
    return [
        f"results/{point}/tables/{name}.csv"
        for point in points
        for name in ("buildings", "dcfd", "risk", "costs", "life_cycle")
        if name in project.study(point).tables()
    ]


rule seismic_scaling:
    input:
        settings=with_parts("seismic_scaling", "motions"),
        motions=part_files("motions", "motion.npz"),
        intensities=TABLES + "intensities.csv",
    output:
        scaling=TABLES + "scaling.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_scaling.py"


rule seismic_damage:
    input:
        settings=with_parts("seismic_damage", "analyses", selections.damage),
        peaks=peak_files,
        analyses=TABLES + "analyses.csv",
        members=TABLES + "members.csv",
    output:
        damage=TABLES + "damage.csv",
        damage_counts=TABLES + "damage_counts.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_damage.py"


rule seismic_medians:
    input:
        settings=settings("seismic_medians", selections.medians),
        analyses=TABLES + "analyses.csv",
        intensities=TABLES + "intensities.csv",
    output:
        ida=TABLES + "ida.csv",
        capacity=TABLES + "capacity.csv",
        demand=TABLES + "demand.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_medians.py"


rule seismic_dcfd:
    input:
        settings=settings(
            "seismic_dcfd",
            lambda study: {
                "checks": selections.checks(study),
                "published": selections.published(study),
            },
        ),
        demand=TABLES + "demand.csv",
        capacity=TABLES + "capacity.csv",
        intensities=TABLES + "intensities.csv",
    output:
        dcfd=TABLES + "dcfd.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_dcfd.py"


rule seismic_risk:
    input:
        settings=settings("seismic_risk", selections.risk),
        analyses=TABLES + "analyses.csv",
        intensities=TABLES + "intensities.csv",
        hazard_curves=TABLES + "hazard_curves.csv",
    output:
        risk=TABLES + "risk.csv",
        fragility=TABLES + "fragility.csv",
        demand_hazard=TABLES + "demand_hazard.csv",
        intervals=TABLES + "intervals.csv",
        pairs=WORK + "pairs.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_risk.py"


rule seismic_prices:
    input:
        settings=settings("seismic_prices", lambda study, table: study.costs),
    output:
        table=TABLES + "{table}.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
        table="wages|price_cards",
    script:
        "../../scripts/seismic_prices.py"


rule seismic_costs:
    input:
        settings=settings("seismic_costs", selections.costs),
        buildings=TABLES + "buildings.csv",
    output:
        costs=TABLES + "costs.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_costs.py"


rule seismic_differences:
    input:
        settings=settings(
            "seismic_differences",
            lambda study: {
                "groups": {name: building.group for name, building in study.buildings.items()},
                "priced": study.costs is not None,
            },
        ),
        dcfd=TABLES + "dcfd.csv",
        costs=tables_of("costs"),
        pairs=WORK + "pairs.csv",
    output:
        differences=TABLES + "differences.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_differences.py"


rule seismic_life_cycle:
    input:
        settings=with_parts("seismic_life_cycle", "analyses", selections.life_cycle),
        peaks=peak_files,
        members=tables_of("members"),
        analyses=TABLES + "analyses.csv",
        hazard_curves=TABLES + "hazard_curves.csv",
        buildings=TABLES + "buildings.csv",
        costs=TABLES + "costs.csv",
    output:
        losses=TABLES + "losses.csv",
        life_cycle=TABLES + "life_cycle.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_life_cycle.py"


rule seismic_modelling_uncertainty:
    input:
        settings=with_parts(
            "seismic_modelling_uncertainty",
            "sample_analyses",
            lambda study: {"medians": selections.medians(study), "checks": selections.checks(study)},
        ),
        analyses=part_files("sample_analyses", "analyses.csv"),
        intensities=TABLES + "intensities.csv",
    output:
        modelling_uncertainty=TABLES + "modelling_uncertainty.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_modelling_uncertainty.py"


rule seismic_comparison:
    input:
        settings=settings("seismic_comparison", selections.comparison),
        tables=tables_of(
            *("dcfd", "costs", "buildings", "demand", "damage_counts", "scaling", "analyses")
        ),
    output:
        comparison=TABLES + "comparison.csv",
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_comparison.py"


rule seismic_variants:
    input:
        settings=settings(
            "seismic_variants",
            lambda study, variant: {
                "name": variant,
                "tables": study.tables(),
                "variant": study.variant(variant).variant.model_dump(exclude={"title", "description"}),
            },
        ),
        tables=point_tables,
    output:
        variants="results/{study}/variants/{variant}/tables/variants.csv",
    wildcard_constraints:
        study=SEISMIC,
        variant="[^/]+",
    script:
        "../../scripts/seismic_variants.py"
