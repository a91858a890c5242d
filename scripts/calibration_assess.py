"""Find the β of the codes in force."""

from structrel.studies.calibration.assess import assess
from structrel.studies.calibration.stages import AssessStage
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**assess(job.load(AssessStage), job.rows("load_models")))


run(main)
