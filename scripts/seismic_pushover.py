"""Push one building over, and cycle one of its hinges."""

from structrel.frames.building_file import read_building
from structrel.studies.seismic.stages.pushover import hinge_cycle_rows, pushover_rows
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    building = read_building(job.path("building"))
    job.write(pushover=pushover_rows(building), hinge_cycle=hinge_cycle_rows(building))


run(main)
