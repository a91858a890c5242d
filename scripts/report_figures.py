"""Draw one job's share of a study's figures."""

import importlib

from structrel.reporting.drawing import draw
from structrel.reporting.figure_files import write_manifest
from structrel.reporting.results import Results
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    settings, manifest = job.settings, job.outputs["manifest"]
    results = Results(job.inputs["tables"], **settings["reading"])
    sections = importlib.import_module(settings["module"]).sections(results)
    figures = [figure for section in sections for figure in section.figures]
    folder = manifest.parents[2] / "figures"
    share = figures[settings["part"] :: settings["parts"]]
    write_manifest(manifest, {f.id: draw(f, folder, settings["formats"]) for f in share})


run(main)
