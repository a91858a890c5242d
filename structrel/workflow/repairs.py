"""Two faults of Snakemake 9 that the Snakefile works around."""

from typing import Any

from snakemake.script import PythonScript, ScriptBase


def quote_interpreter() -> None:
    """Snakemake starts scripts by Python's unquoted path, which fails if that has a space."""

    def execute(script: Any, command: str, **arguments: Any) -> Any:
        quoted = command.replace("{py_exec}", "{py_exec:q}")
        return ScriptBase._execute_cmd(script, quoted, **arguments)

    setattr(PythonScript, "_execute_cmd", execute)  # noqa: B010 (mypy forbids the assignment)


def lift_submission_limit(workflow: Any) -> None:
    """A local run needs none, and with hundreds of jobs it keeps a whole core busy.

    The limit adds a timer for every finished job, and each wakes the scheduler once a second.
    """
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None
