"""Write a study's report and LaTeX tables, and delete the figures and tables it no longer has."""

import importlib
import json

from structrel.files import write_text
from structrel.reporting.figure_files import read_manifests, remove_stale, remove_stale_tables
from structrel.reporting.page import write_report
from structrel.reporting.results import Results
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    page = job.outputs["page"]
    drawn = read_manifests(job.inputs["manifests"])
    remove_stale(page.with_name("figures"), drawn)
    remove_stale_tables(page.parent, job.inputs["tables"])
    entry = write_report(
        page,
        job.outputs["latex"],
        name=page.parent.relative_to("results").as_posix(),
        config=job.settings["config"],
        report=importlib.import_module(job.settings["module"]),
        results=Results(job.inputs["tables"], **job.settings["reading"]),
        drawn=drawn,
    )
    write_text(job.outputs["entry"], json.dumps(entry))


run(main)
