"""Follow one building through one record at its limit states' intensities."""

from structrel.frames.building_file import read_building
from structrel.frames.options import SolverOptions
from structrel.studies.seismic.stages.analyses import Shaking
from structrel.studies.seismic.stages.motions import load_motion
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    building, record = read_building(job.path("building")), load_motion(job.path("motion"))
    shaking = Shaking(building, record, job.rows("intensities"), job.load(SolverOptions, "solver"))
    job.write(hysteresis=[r for t in job.settings["return_periods"] for r in shaking.hysteresis(t)])


run(main)
