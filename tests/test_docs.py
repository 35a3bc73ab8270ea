"""The README and the manual: every block runs when pasted, and every link leads somewhere."""

import re
import shlex
from argparse import ArgumentParser
from pathlib import Path

import pytest

from fdp.cli import main
from fdp.cli.verbs import VERBS
from run import TASKS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks_of(page):
    """Each fenced block's language and text."""
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def blocks(language):
    return [
        pytest.param(code, id=f"{page.name}-{n}")
        for page in PAGES
        for n, (kind, code) in enumerate(blocks_of(page))
        if kind == language
    ]


@each_page
def test_every_block_is_of_a_kind_that_is_run_or_is_no_code(page):
    assert {kind for kind, _ in blocks_of(page)} <= {"python", "sh", "text", "csv"}


@pytest.mark.parametrize("code", blocks("python"))
def test_a_python_block_runs_alone_and_prints_what_its_comments_say(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = []
    exec(code, {"__name__": "__main__", "print": lambda *x: printed.append(" ".join(map(str, x)))})
    promised = re.findall(r"^print\(.*\)  # ([-\d.]+)$", code, re.M)
    assert [line for line in printed if line in promised] == promised


@pytest.mark.parametrize("code", blocks("sh"))
def test_a_shell_block_runs(code, tmp_path, monkeypatch):
    """`fdp compare` runs here. .ci/run itself runs `run.py`, `fdp lab` and `fdp appendix`."""
    monkeypatch.chdir(tmp_path)
    for line in code.replace("\\\n", " ").splitlines():
        match shlex.split(line, comments=True):
            case ["fdp", "lab", *options]:
                assert main(["lab", "copies", "--copy-only", *options]) == 0
            case ["fdp", "appendix", *options]:
                VERBS["appendix"].add_arguments(parser := ArgumentParser())
                parser.parse_args(options)
            case ["fdp", *arguments]:
                assert main(arguments) == 0
            case ["python3", "run.py", task, *_]:
                assert task in TASKS
            case ["python", "-m", module, *_]:
                assert (ROOT / f"{module.replace('.', '/')}.py").exists()
            case words:
                assert not words, f"no test runs: {line}"


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), f"{page.name} links to {file}"
        assert not anchor or target.suffix != ".md" or anchor in anchors_of(target), anchor
