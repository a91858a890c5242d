"""Tasks: jobs whose folder is named after everything that they depend on.

Two studies or variants that need the same task name the same folder, so it is done once.
"""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from structrel.errors import InputError, messages_for_users
from structrel.files import file_stem
from structrel.workflow.fingerprint import digest
from structrel.workflow.settings_files import SettingsFiles


class Tasks:
    """Plans the tasks of one study and of its variants."""

    def __init__(self, settings: SettingsFiles, study: str) -> None:
        self._settings = settings
        self._study = study

    def add(self, script: str, label: str, settings: Any, **inputs: str) -> str:
        """Write a task's settings file, and return its folder with a closing slash.

        `inputs` are files of other tasks. The label only makes the folder recognisable.
        """
        text = self._settings.text(script, settings, inputs=inputs)
        task = f"{file_stem(label)}-{digest(text.encode('utf-8'))[:12]}"
        folder = task_folder(script).format(study=self._study, task=task)
        self._settings.write(Path(folder, "settings.json"), text)
        return folder


def task_folder(script: str) -> str:
    """The start of a task rule's outputs."""
    return f"results/{{study}}/work/{script}/{{task}}/"


def task_inputs(script: str) -> Callable[[Mapping[str, str]], dict[str, str]]:
    """A task rule's input function. It reads the disk, so it also works on a cluster's nodes."""

    def inputs(wildcards: Mapping[str, str]) -> dict[str, str]:
        file = Path(task_folder(script).format(**dict(wildcards.items())), "settings.json")
        with messages_for_users():
            if not file.is_file():
                raise InputError(f"{file.parent}: is no planned task; ask for a table or a report")
        return {"settings": file.as_posix(), **json.loads(file.read_bytes())["inputs"]}

    return inputs
