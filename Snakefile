from pathlib import Path

from structrel.errors import messages_for_users
from structrel.studies.project import Project
from structrel.workflow import repairs
from structrel.workflow.settings_files import SettingsFiles

# Bad input stops the run here, before any job is planned.
with messages_for_users():
    project = Project(Path("config"), overrides=config)
    project.check()

settings = SettingsFiles(project, Path(workflow.basedir) / "scripts")
repairs.quote_interpreter()

TABLES = "results/{study}/tables/"
WORK = "results/{study}/work/"


onstart:
    repairs.lift_submission_limit(workflow)


rule all:
    input:
        "results/index.html",
    default_target: True


include: "rules/seismic.smk"
include: "rules/component.smk"
include: "rules/calibration.smk"
include: "rules/frame_system.smk"
include: "rules/report.smk"
