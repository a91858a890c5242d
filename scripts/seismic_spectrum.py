"""Find one record's spectrum, intensity and duration."""

from structrel.studies.seismic.stages.motions import load_motion
from structrel.studies.seismic.stages.records import record_tables
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**record_tables(load_motion(job.path("motion")), job.settings))


run(main)
