"""Stack the reliability tables of every frame and domain."""

from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    job.write(**{name: job.read(name) for name in job.outputs})


run(main)
