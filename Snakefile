from pathlib import Path

from structrel.errors import messages_for_users
from structrel.studies.project import Project
from structrel.workflow.settings_files import SettingsFiles

# Bad input stops the run here, before any job is planned.
with messages_for_users():
    project = Project(Path("config"), overrides=config)
    project.check()

settings = SettingsFiles(project, Path(workflow.basedir) / "scripts")

TABLES = "results/{study}/tables/"
WORK = "results/{study}/work/"


onstart:
    # Snakemake's limit on submissions adds a timer for every finished job, and each wakes the
    # scheduler once a second for the rest of the run. A local run needs no limit.
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None


rule all:
    input:
        "results/index.html",
    default_target: True


include: "rules/seismic.smk"
include: "rules/component.smk"
include: "rules/calibration.smk"
include: "rules/frame_system.smk"
include: "rules/report.smk"
