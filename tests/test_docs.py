"""Run the examples of every page of the manual, in a fresh working copy.

A python block runs, as does each `structrel` or `snakemake` line of a console block. A block
that has `title=PATH` is written to that file, or added to its end with `append=PATH`.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from structrel.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "results/README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: (title|append)=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_line(line):
    words = shlex.split(line, comments=True)
    if words[:1] == ["cd"]:
        os.chdir(words[1])
    elif words[:1] == ["structrel"]:
        try:
            main(words[1 : words.index(">")] if ">" in words else words[1:])
        except SystemExit as stop:
            assert not stop.code, line
    elif words[:1] == ["snakemake"]:
        # The workflow tests do the jobs themselves; here a command must make a valid plan.
        done = subprocess.run([sys.executable, "-m", *words, "--dry-run"], capture_output=True)
        assert done.returncode == 0, (line, done.stdout, done.stderr)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(python|console)", page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    main(["init", str(tmp_path)])
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for language, action, path, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if action:
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            with Path(path).open("w" if action == "title" else "a", encoding="utf-8") as file:
                file.write(text)
        elif language == "python":
            exec(compile(text, str(page), "exec"), namespace)
        elif language == "console":
            for line in text.replace("\\\n", " ").splitlines():
                run_line(line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
