"""The base of every model that a user fills in, and its validation."""

import unicodedata
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, ValidationInfo

from structrel.errors import InputError
from structrel.inputs.problems import Problem, explain, first_problems
from structrel.inputs.yaml_file import read_yaml


class Settings(BaseModel):
    """Frozen and finite values under known keys. An attribute's docstring describes it."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )


Model = TypeVar("Model", bound=BaseModel)


def validate(model: type[Model], data: Any, source: Path | str) -> Model:
    """Build the model from data read from `source`, beside which relative paths start."""
    try:
        return model.model_validate(data, context={"folder": Path(source).parent})
    except ValidationError as error:
        problems = [describe(problem, source) for problem in explain(error, model, data)]
        raise InputError(*first_problems(problems)) from None


def read_settings(path: Path | str, model: type[Model]) -> Model:
    """Read a YAML file into the model."""
    return validate(model, read_yaml(path), path)


def existing_file(path: Path, info: ValidationInfo) -> Path:
    """Find a file named on any system, relative to the file that is being validated."""
    folder = (info.context or {}).get("folder", Path())
    written = str(path).replace("\\", "/")
    for name in (str(path), written, unicodedata.normalize("NFD", written)):
        try:
            candidate = folder / Path(name).expanduser()
            if candidate.is_file():
                return candidate.resolve()
        except (OSError, RuntimeError):
            break
    raise InputError(f"no such file: {folder / written}")


InputPath = Annotated[Path, AfterValidator(existing_file)]
"""An existing file; absolute after validation."""


def describe(problem: Problem, source: Path | str) -> str:
    """One line with the file, the place and the cause."""
    if problem.in_other_file:
        return problem.cause
    place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in problem.keys)
    return ": ".join(part for part in (str(source), place.removeprefix("."), problem.cause) if part)
