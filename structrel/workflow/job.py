"""A script's view of its job: settings, input files and output files."""

import json
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from structrel.errors import InputError, messages_for_users
from structrel.studies.tables import Rows, read_result, write_result

if TYPE_CHECKING:
    import pandas as pd

_T = TypeVar("_T")


@dataclass(frozen=True)
class Job:
    settings: Any  # what the rule selected, as plain JSON values
    inputs: Mapping[str, list[Path]]
    outputs: Mapping[str, Path]

    def load(self, kind: type[_T]) -> _T:
        """The settings as the model or dataclass that they came from."""
        from pydantic import TypeAdapter

        return TypeAdapter(kind).validate_python(self.settings)

    def path(self, name: str) -> Path:
        """The file of an input that has exactly one."""
        (path,) = self.inputs[name]
        return path

    def read(self, name: str) -> "pd.DataFrame":
        """An input's table; the tables of an input with several files are stacked."""
        return read_result(*self.inputs[name])

    def write(self, **tables: Rows) -> None:
        """Write each table to the output of the same name."""
        for name, rows in tables.items():
            write_result(self.outputs[name], rows)


def run(main: Callable[[Job], None]) -> None:
    """Call a script's `main` with the job that Snakemake has handed to the script."""
    rule = sys.modules["__main__"].snakemake
    inputs = {
        name: [Path(file) for file in ([files] if isinstance(files, str) else files)]
        for name, files in rule.input.items()
    }
    outputs = {name: Path(file) for name, file in rule.output.items()}
    (settings_file,) = inputs["settings"]
    content = settings_file.read_bytes()
    with messages_for_users():
        main(Job(json.loads(content)["settings"], inputs, outputs))
        if settings_file.read_bytes() != content:
            raise InputError(f"{settings_file}: the settings changed while the job ran; run again")
