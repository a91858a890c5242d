"""Settings files: everything that one job depends on, as a file that Snakemake can watch.

A settings file holds the job's settings, a digest of each input file they name and a digest of
the job's code. It is rewritten only when that content changes, so its age alone decides a rerun,
with or without Snakemake's own records.
"""

import dataclasses
import json
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from structrel.errors import messages_for_users
from structrel.files import write_text
from structrel.studies.project import Project
from structrel.workflow.fingerprint import code_digest, file_digest

Code = Iterable[Path | str]
_RESULTS = Path("results")


class SettingsFiles:
    """Makes the settings files of a project's rules."""

    def __init__(self, project: Project, scripts: Path) -> None:
        self._project = project
        self._scripts = scripts

    def __call__(
        self, script: str, select: Callable[..., Any], code: Callable[[Any], Code] = lambda _: ()
    ) -> Callable[[Mapping[str, str]], str]:
        """A rule's input function.

        `select(study, **other_wildcards)` picks the settings that the script uses, and
        `code(study)` names the modules or files that it loads without an import statement.
        """

        def settings_file(wildcards: Mapping[str, str]) -> str:
            others = dict(wildcards.items())
            name = others.pop("study")
            with messages_for_users():
                study = self._project.study(name)
                text = self.text(script, select(study, **others), code(study))
            file = "-".join([script, *others.values()]) + ".json"
            return self.write(_RESULTS / name / "work" / "settings" / file, text)

        return settings_file

    def text(
        self, script: str, settings: Any, code: Code = (), inputs: Mapping[str, str] | None = None
    ) -> str:
        """The content of a settings file."""
        files: dict[str, str] = {}

        def plain(value: Any) -> Any:
            if isinstance(value, BaseModel):
                return value.model_dump(by_alias=True)
            if dataclasses.is_dataclass(value) and not isinstance(value, type):
                return dataclasses.asdict(value)
            if isinstance(value, Path):
                files[_portable(value)] = file_digest(value)
                return _portable(value)
            raise TypeError(f"a {type(value).__name__} cannot go in a settings file")

        content = {
            "settings": json.loads(json.dumps(settings, default=plain)),
            "files": files,
            "inputs": inputs or {},
            "code": code_digest(self._scripts / f"{script}.py", *code),
        }
        return json.dumps(content, ensure_ascii=False) + "\n"

    @staticmethod
    def write(path: Path, text: str) -> str:
        """Write a settings file unless it already says this; return its name for a rule."""
        if not path.is_file() or path.read_bytes() != text.encode("utf-8"):
            write_text(path, text)
        return path.as_posix()


def _portable(path: Path) -> str:
    """Relative inside the project, so that moving the project's folder reruns nothing."""
    path, here = path.resolve(), Path.cwd().resolve()
    return (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()
