"""Tabulate the codes, members and situations, and the illustrations."""

from structrel.studies.calibration.describe import describe
from structrel.studies.calibration.stages import DescribeStage
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**describe(job.load(DescribeStage)))


run(main)
