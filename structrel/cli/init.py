"""structrel init: copy the workflow and its studies from the installed package."""

import argparse
import re
from pathlib import Path

from structrel.cli.schema import write_schemas
from structrel.errors import InputError
from structrel.files import atomic
from structrel.studies.project import KINDS

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the workflow inside the package; a checkout has it beside the package.
_SOURCE = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent
_WORKFLOW = ("Snakefile", "rules", "scripts", "profiles", "results/README.md")
_CONFIG = Path("config/config.yaml")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", type=Path, help="made if it is not there")
    parser.add_argument(
        "--kind", choices=KINDS, help="start one minimal study in place of the publications"
    )
    parser.add_argument("--name", help="that study's folder; by default my_<kind>")


def run(args: argparse.Namespace) -> None:
    if args.name and not args.kind:
        raise InputError("--name needs --kind")
    name = args.name or f"my_{args.kind}"
    if not re.fullmatch(r"\w[\w .-]*(?<![ .])", name):
        raise InputError(f"--name: use letters, digits, spaces, '-' and '_', not '{name}'")
    files = {path: text for part in _WORKFLOW for path, text in _bundled(part, part).items()}
    files |= _minimal_study(args.kind, name) if args.kind else _bundled("config", "config")
    try:
        kept = _write_missing(args.directory, files)
        if not (args.directory / "schemas").exists():
            write_schemas(args.directory / "schemas")
    except OSError as error:
        raise InputError(f"{args.directory}: cannot write there: {error.strerror}") from None
    for path in kept:
        print(f"Kept your {path.as_posix()}")
    if args.kind and _CONFIG in kept:
        print(f"Add {name} to its list of studies.")
    print(f"Ready. In {args.directory}, run: snakemake --cores all")


def _bundled(source: str, target: str) -> dict[Path, bytes]:
    """The content of a bundled file or folder, by its place in the new copy."""
    root = _SOURCE / source
    return {
        Path(target) / file.relative_to(root): file.read_bytes()
        for file in (root, *sorted(root.rglob("*")))
        if file.is_file() and "__pycache__" not in file.parts
    }


def _minimal_study(kind: str, name: str) -> dict[Path, bytes]:
    config = (_SOURCE / _CONFIG).read_text(encoding="utf-8")
    config = re.sub(r"(?m)(^  - .*\n)+", f'  - "{name}"\n', config)
    return {_CONFIG: config.encode("utf-8"), **_bundled(f"examples/{kind}", f"config/{name}")}


def _write_missing(folder: Path, files: dict[Path, bytes]) -> list[Path]:
    """Never overwrite. Returns the files that were there already, with other content."""
    kept = []
    for path, content in files.items():
        target = folder / path
        if not (target.exists() or target.is_symlink()):
            with atomic(target) as scratch:
                scratch.write_bytes(content)
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(path)
    return kept
