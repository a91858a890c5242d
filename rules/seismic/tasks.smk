# Tasks: one job for each building, record or pair of them. The plan says what each one reads.


rule seismic_statistics:
    """Distributions of loads, strengths and dimensions."""
    input:
        unpack(task_inputs("seismic_statistics")),
    output:
        statistics=task_folder("seismic_statistics") + "statistics.csv",
        fits=task_folder("seismic_statistics") + "fits.csv",
        fit_points=task_folder("seismic_statistics") + "fit_points.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_statistics.py"


rule seismic_samples:
    """Latin-hypercube samples of those, for the modelling uncertainty."""
    input:
        unpack(task_inputs("seismic_samples")),
    output:
        samples=task_folder("seismic_samples") + "samples.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_samples.py"


rule seismic_design:
    """One building's code design, checks and quantities."""
    input:
        unpack(task_inputs("seismic_design")),
    output:
        schedule=task_folder("seismic_design") + "schedule.json",
        summary=task_folder("seismic_design") + "summary.csv",
        sections=task_folder("seismic_design") + "sections.csv",
        utilisations=task_folder("seismic_design") + "utilisations.csv",
        quantities=task_folder("seismic_design") + "quantities.csv",
        design_spectra=task_folder("seismic_design") + "design_spectra.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_design.py"


rule seismic_model:
    """Its sections' moment–curvature curves, hinges and frames."""
    input:
        unpack(task_inputs("seismic_model")),
    output:
        building=task_folder("seismic_model") + "building.yaml",
        period=task_folder("seismic_model") + "period.csv",
        hinges=task_folder("seismic_model") + "hinges.csv",
        moment_curvature=task_folder("seismic_model") + "moment_curvature.csv",
        materials=task_folder("seismic_model") + "materials.csv",
        members=task_folder("seismic_model") + "members.csv",
        plan=task_folder("seismic_model") + "plan.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_model.py"


rule seismic_motion:
    """One record, read or synthesised."""
    input:
        unpack(task_inputs("seismic_motion")),
    output:
        motion=task_folder("seismic_motion") + "motion.npz",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_motion.py"


rule seismic_spectrum:
    """Its spectrum and measures."""
    input:
        unpack(task_inputs("seismic_spectrum")),
    output:
        records=task_folder("seismic_spectrum") + "records.csv",
        spectra=task_folder("seismic_spectrum") + "spectra.csv",
        accelerograms=task_folder("seismic_spectrum") + "accelerograms.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_spectrum.py"


rule seismic_hazard:
    """The hazard at one building's period."""
    input:
        unpack(task_inputs("seismic_hazard")),
    output:
        hazard_curves=task_folder("seismic_hazard") + "hazard_curves.csv",
        intensities=task_folder("seismic_hazard") + "intensities.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_hazard.py"


rule seismic_compile:
    """The solver compiles while the buildings are designed."""
    input:
        unpack(task_inputs("seismic_compile")),
    output:
        compiled=task_folder("seismic_compile") + "compiled",
    priority: 1
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_compile.py"


rule seismic_analyse:
    """The stripes and the IDA of one building under one record."""
    input:
        unpack(task_inputs("seismic_analyse")),
    output:
        analyses=task_folder("seismic_analyse") + "analyses.csv",
        peaks=task_folder("seismic_analyse") + "peaks.npz",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_analyse.py"


rule seismic_hysteresis:
    """One building's response in full, at its limit states' intensities."""
    input:
        unpack(task_inputs("seismic_hysteresis")),
    output:
        hysteresis=task_folder("seismic_hysteresis") + "hysteresis.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_hysteresis.py"


rule seismic_pushover:
    """Its pushover curve, and one of its hinges under growing cycles."""
    input:
        unpack(task_inputs("seismic_pushover")),
    output:
        pushover=task_folder("seismic_pushover") + "pushover.csv",
        hinge_cycle=task_folder("seismic_pushover") + "hinge_cycle.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_pushover.py"


rule seismic_outside:
    """Another program's analyses, in our columns."""
    input:
        unpack(task_inputs("seismic_outside")),
    output:
        analyses=task_folder("seismic_outside") + "analyses.csv",
    wildcard_constraints:
        study=SEISMIC,
    script:
        "../../scripts/seismic_outside.py"
