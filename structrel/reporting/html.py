"""Fill the HTML templates. Every value is escaped."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2

from structrel.files import file_stem, write_text


def render(template: str, language: str, **values: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates"), encoding="utf-8"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["stem"] = file_stem
    environment.globals["say"] = lambda english, spanish: spanish if language == "es" else english
    return environment.get_template(template).render(language=language, **values)


def write_index(
    path: Path, entries: Sequence[Mapping[str, Any]], variants: Sequence[str], language: str
) -> None:
    """`variants` names the variant reports that exist, as `<study>/variants/<name>`."""
    write_text(path, render("index.html", language, studies=entries, variants=variants))
