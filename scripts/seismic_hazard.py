"""Interpolate the hazard to one building's period."""

from structrel.motions.hazard import Hazard
from structrel.studies.seismic.stages.hazard import hazard_tables
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    period = job.settings["period"] or float(job.rows("period")[0]["period_s"])
    hazard = Hazard({t: list(map(tuple, pairs)) for t, pairs in job.settings["points"]})
    job.write(**hazard_tables(hazard, period, job.settings["return_periods"]))


run(main)
