"""Read demand and capacity from the analyses."""

from structrel.studies.seismic.settings.criteria import MedianSettings
from structrel.studies.seismic.stages.medians import median_tables
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.load(MedianSettings)
    job.write(**median_tables(settings, job.read("analyses"), job.read("intensities")))


run(main)
