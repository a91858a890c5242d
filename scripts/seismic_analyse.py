"""Run the stripes and the IDA of one building under one record."""

from structrel.assessment.ida import IdaOptions
from structrel.frames.building_file import read_building
from structrel.frames.options import SolverOptions
from structrel.studies.seismic.stages.analyses import Shaking
from structrel.studies.seismic.stages.motions import load_motion, save_arrays
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    building, record = read_building(job.path("building")), load_motion(job.path("motion"))
    shaking = Shaking(building, record, job.rows("intensities"), job.load(SolverOptions, "solver"))
    rows, peaks = shaking.ida(job.load(IdaOptions, "ida"))
    save_arrays(job.outputs["peaks"], **peaks)
    job.write(analyses=rows)


run(main)
