"""Find the DCFD factors and confidence levels, on both bases."""

from structrel.studies.seismic.settings.criteria import CheckSettings
from structrel.studies.seismic.settings.published import PublishedRow
from structrel.studies.seismic.stages.checks import published_rows, simulated_rows
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    published = published_rows(job.load(list[PublishedRow], "published"))
    tables = map(job.read, ("demand", "capacity", "intensities"))
    job.write(dcfd=published + simulated_rows(job.load(CheckSettings, "checks"), *tables))


run(main)
