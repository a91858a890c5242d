"""Set our values beside the published ones."""

from structrel.studies.frame_system.published import comparison_rows
from structrel.studies.frame_system.rows import PublishedRow
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    published = job.load(list[PublishedRow])
    tables = {name: job.read(name) for name in {row.table for row in published}}
    job.write(comparison=comparison_rows(published, tables))


run(main)
