"""Price each building, from wages up."""

from structrel.studies.seismic.settings.prices import CostSettings
from structrel.studies.seismic.settings.published import PublishedRow
from structrel.studies.seismic.stages.costs import cost_rows
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    costs, published = job.load(CostSettings, "costs"), job.load(list[PublishedRow], "published")
    job.write(costs=cost_rows(costs, job.settings["items"], job.read("buildings"), published))


run(main)
