"""Read or synthesise one record."""

import warnings

from structrel.errors import InputWarning
from structrel.studies.seismic.catalogue import CatalogueRow, load_record
from structrel.studies.seismic.stages.motions import save_motion
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    warnings.simplefilter("ignore", InputWarning)  # they were given when the study was validated
    record = load_record(job.load(CatalogueRow, "row"), job.settings["seed"])
    save_motion(job.outputs["motion"], record)


run(main)
