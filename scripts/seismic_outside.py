"""Put another program's analyses in our columns."""

from structrel.studies.seismic.settings.outside import AnalysisRow
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    rows = job.load(list[AnalysisRow], "rows")
    job.write(analyses=[row.result(job.settings["collapse_drift"]) for row in rows if row.sa_g > 0])


run(main)
