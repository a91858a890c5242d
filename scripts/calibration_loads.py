"""Derive the law of each load over its nominal value."""

from structrel.studies.calibration.load_models import load_tables
from structrel.studies.calibration.stages import LoadsStage
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**load_tables(job.load(LoadsStage)))


run(main)
