"""Search one frame's mechanisms in one domain, and find its reliability as a system."""

from structrel.studies.frame_system.config import Frame, for_each_frame
from structrel.studies.frame_system.reliability import reliability_tables
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    tables = for_each_frame(job.load(dict[str, Frame]), reliability_tables)
    job.write(**{name: tables.get(name, []) for name in job.outputs})


run(main)
