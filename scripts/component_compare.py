"""Set the results beside the published values."""

from structrel.studies.component.config import PublishedValue
from structrel.studies.component.derived import comparison
from structrel.studies.component.settings import in_study_of
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    published = job.load(list[PublishedValue])
    with in_study_of(job):
        job.write(comparison=comparison(published, job.read("reliability"), job.read("own")))


run(main)
