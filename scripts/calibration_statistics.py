"""Fit and rank the laws of every sample."""

from structrel.studies.statistics.settings import STATISTICS_HEADERS, Statistic
from structrel.studies.statistics.tables import statistics_tables
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    job.write_all(statistics_tables(job.load(dict[str, Statistic])), STATISTICS_HEADERS)


run(main)
