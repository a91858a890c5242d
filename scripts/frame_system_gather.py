"""Stack the reliability tables of every frame and domain."""

from structrel.studies.frame_system.headers import HEADERS
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    job.write_all({name: job.read(name) for name in job.outputs}, HEADERS)


run(main)
