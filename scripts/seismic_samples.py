"""Draw Latin-hypercube samples of a building's loads, strengths and dimensions."""

from structrel.studies.seismic.stages.samples import sample_rows
from structrel.studies.statistics.settings import Statistic
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    statistics = job.load(dict[str, Statistic], "statistics")
    job.write(samples=sample_rows(statistics, job.settings["samples"], job.settings["seed"]))


run(main)
