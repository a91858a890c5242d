from functools import cache

from structrel.files import file_stem
from structrel.studies.seismic import selections
from structrel.studies.seismic.plan import Plan
from structrel.workflow.tasks import Tasks, task_folder, task_inputs

SEISMIC = project.pattern("seismic")
SEISMIC_OR_POINT = f"{SEISMIC}(?:/variants/[^/]+/points/[^/]+)?"


@cache
def plan(name):
    """A variant's points keep their tasks in the study's own folder, where they are shared."""
    with messages_for_users():
        return Plan(project.study(name), Tasks(settings, name.split("/")[0]))


def part_files(stage, file):
    """An input function for one file of every task of a stage."""
    return lambda wildcards: [part.folder + file for part in getattr(plan(wildcards.study), stage)]


def tables_of(*names):
    """An input function for those of these tables that the study has."""
    return lambda wildcards: [
        f"results/{wildcards.study}/tables/{name}.csv"
        for name in names
        if name in plan(wildcards.study).study.tables()
    ]


def with_parts(script, stage, select=lambda study: {}):
    """Like `settings`, for a job that also reads the tasks of one stage."""

    def settings_file(wildcards):
        planned = plan(wildcards.study)
        parts = getattr(planned, stage)
        text = settings.text(script, {**select(planned.study), "parts": parts})
        file = Path("results", wildcards.study, "work/settings", f"{script}-{stage}.json")
        return settings.write(file, text)

    return settings_file


include: "seismic/tasks.smk"
include: "seismic/gather.smk"
include: "seismic/assess.smk"
