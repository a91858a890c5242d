"""Digests of files, and of all the library code that a script can reach."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[2]


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


@cache
def file_digest(path: Path) -> str:
    return digest(path.read_bytes())


@cache
def code_digest(*sources: Path | str) -> str:
    """One digest for Python files or module names, their structrel imports and their data."""
    start = [source if isinstance(source, Path) else _module_file(source) for source in sources]
    return digest("".join(sorted(map(file_digest, reachable_files(start)))).encode())


def reachable_files(start: Iterable[Path | None]) -> set[Path]:
    """The given files and all that they import from structrel, directly or not."""
    found: set[Path] = set()
    pending = list(start)
    while pending:
        path = pending.pop()
        if path is not None and path not in found:
            found.add(path)
            pending.extend(_dependencies(path) if path.suffix == ".py" else ())
    return found


@cache
def _dependencies(path: Path) -> list[Path | None]:
    files: list[Path | None] = []
    for node in ast.walk(ast.parse(path.read_bytes(), filename=str(path))):
        if isinstance(node, ast.Import):
            files += [_module_file(alias.name) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            files += [
                _module_file(f"{node.module}.{alias.name}") or _module_file(node.module or "")
                for alias in node.names
            ]
        elif isinstance(node, ast.Call):
            files += _bundled_data(node, path)
    return files


@cache
def _module_file(name: str) -> Path | None:
    parts = name.split(".")
    if parts[0] != "structrel":
        return None
    stem = _ROOT.joinpath(*parts)
    candidates = (stem.with_suffix(".py"), stem / "__init__.py")
    # Compare names exactly: a class `Job` is not the module `job` where case is ignored.
    return next((p for p in candidates if p.is_file() and stem.name in _names(stem.parent)), None)


@cache
def _names(folder: Path) -> set[str]:
    return {path.stem for path in folder.iterdir()}


def _bundled_data(call: ast.Call, module: Path) -> Iterator[Path]:
    """The files behind `Path(__file__).with_name("...")`."""
    match call:
        case ast.Call(
            func=ast.Attribute(value=ast.Call(args=[ast.Name(id="__file__")]), attr="with_name"),
            args=[ast.Constant(value=str(name))],
        ):
            data = module.with_name(name)
            for path in (data, *data.rglob("*")):
                if path.is_file() and "__pycache__" not in path.parts:
                    yield path
