# The tables of single tasks, stacked into the study's own: a job for each stage and list of tables.

GATHERED = [
    ("statistics", ["statistics"]),
    ("statistics", ["fits", "fit_points"]),
    ("design", ["sections", "utilisations", "quantities", "design_spectra"]),
    ("model", ["hinges", "moment_curvature", "materials", "members", "plan"]),
    ("records", ["records", "spectra", "accelerograms"]),
    ("hazard", ["hazard_curves", "intensities"]),
    ("analyses", ["analyses"]),
    ("hysteresis", ["hysteresis"]),
    ("pushover", ["pushover", "hinge_cycle"]),
    ("samples", ["samples"]),
]

for stage, names in GATHERED:

    rule:
        name:
            f"seismic_gather_{names[0]}"
        input:
            settings=with_parts("seismic_gather", stage),
            **{name: part_files(stage, f"{name}.csv") for name in names},
        output:
            **{name: f"{TABLES}{name}.csv" for name in names},
        wildcard_constraints:
            study=SEISMIC_OR_POINT,
        script:
            "../../scripts/seismic_gather.py"


rule seismic_buildings:
    input:
        settings=with_parts("seismic_buildings", "model", selections.buildings),
        summaries=part_files("design", "summary.csv"),
        periods=part_files("model", "period.csv"),
        models=part_files("model", "building.yaml"),
    output:
        buildings=TABLES + "buildings.csv",
        models=directory("results/{study}/models"),
    wildcard_constraints:
        study=SEISMIC_OR_POINT,
    script:
        "../../scripts/seismic_buildings.py"
