"""Compile the solver, unless its cache already holds it."""

from structrel.files import write_text
from structrel.frames.dynamics import compile_solver
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    compile_solver()
    write_text(job.outputs["compiled"], "")


run(main)
