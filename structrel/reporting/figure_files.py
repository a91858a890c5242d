"""Which files earlier jobs wrote. The Snakefile imports this, so it stays light."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypedDict

from structrel.files import write_text

_FIGURE_SUFFIXES = {".png", ".pdf", ".svg"}


class Drawn(TypedDict):
    """A figure's files, and the base64 PNG that the report embeds, with its size in pixels."""

    files: list[str]
    preview: str
    width: int
    height: int


def write_manifest(path: Path, drawn: Mapping[str, Drawn]) -> None:
    write_text(path, json.dumps(drawn))


def read_manifests(paths: Iterable[Path]) -> dict[str, Drawn]:
    drawn: dict[str, Drawn] = {}
    for path in paths:
        drawn |= json.loads(path.read_text(encoding="utf-8"))
    return drawn


def remove_stale(folder: Path, drawn: Mapping[str, Drawn]) -> None:
    """Delete the figures of earlier runs that the study no longer has."""
    current = {name for figure in drawn.values() for name in figure["files"]}
    for path in folder.glob("*"):
        if path.suffix in _FIGURE_SUFFIXES and path.name not in current:
            path.unlink()


def remove_stale_tables(study: Path, tables: Iterable[Path]) -> None:
    """Delete the tables that the last run had and this one has not, and so never a user's file."""
    record, current = study / "work" / "tables.json", sorted(table.name for table in tables)
    earlier = json.loads(record.read_bytes()) if record.exists() else []
    for name in set(earlier) - set(current):
        (study / "tables" / name).unlink(missing_ok=True)
    write_text(record, json.dumps(current))


def redraw_request(manifest: Path, folder: Path) -> Path:
    """An input for a figure job that changes whenever one of the job's files has gone.

    The files depend on the tables, so they cannot be declared to Snakemake as outputs.
    """
    request = manifest.with_suffix(".request")
    state = request.read_text(encoding="utf-8") if request.exists() else None
    wanted = state or ""
    if manifest.exists():
        files = [name for figure in read_manifests([manifest]).values() for name in figure["files"]]
        if not all((folder / name).exists() for name in files):
            wanted = str(manifest.stat().st_mtime_ns)
    if wanted != state:
        write_text(request, wanted)
    return request
