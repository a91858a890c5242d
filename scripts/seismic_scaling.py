"""Scale every record to every building's intensities."""

from structrel.studies.seismic.stages.motions import load_motion, scaling_rows
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    intensities, rows = job.rows("intensities"), []
    for (labels, _), file in zip(job.settings["parts"], job.inputs["motions"], strict=True):
        rows += scaling_rows(labels, load_motion(file), intensities)
    buildings = [row["building"] for row in intensities]
    job.write(scaling=sorted(rows, key=lambda row: buildings.index(row["building"])))


run(main)
