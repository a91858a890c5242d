"""Write the page that links every study."""

import json

from structrel.reporting.html import write_index
from structrel.workflow.job import Job, run


def main(job: Job) -> None:
    entries = [json.loads(path.read_bytes()) for path in job.inputs["entries"]]
    write_index(job.outputs["page"], entries, job.settings["variants"], job.settings["language"])


run(main)
