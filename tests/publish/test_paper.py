"""The whole appendix under pdflatex."""

import re
import shutil
import subprocess

import pytest

from fdp_book.appendix.printing import TEXT_WIDTH
from fdp_book.commands.notebooks import originals
from fdp_book.publish.chapters import outline
from fdp_book.publish.notebook import Notebook
from fdp_book.publish.runs import NOT_TEACHING


@pytest.fixture(scope="module")
def whole(site, tmp_path_factory):
    """A copy of what LaTeX needs, so that its files stay out of the site."""
    folder = tmp_path_factory.mktemp("paper")
    shutil.copy(site / "appendix.tex", folder)
    for name in "figures", "tables":
        shutil.copytree(site / name, folder / name)
    return folder


def pdflatex(folder, name):
    """The log of the last of three passes, which a table of contents needs."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    for options in ["-draftmode"], ["-draftmode"], []:
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", *options, name]
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=600)
        assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]
    return (folder / f"{name}.log").read_text(encoding="utf-8", errors="replace")


@pytest.mark.full
def test_the_whole_appendix_compiles_without_overfull_boxes(whole):
    log = pdflatex(whole, "appendix")
    assert re.findall(r"^.*(?:Overfull|LaTeX Warning|Missing character).*", log, re.M) == []


@pytest.mark.full
def test_the_tables_and_a_figure_go_into_a_narrower_paper(whole):
    names = [f"tables/{path.stem}" for path in (whole / "tables").glob("*.tex")]
    inputs = "".join(rf"\input{{{name}}}" for name in [*sorted(names), "figures/tight-day"])
    paper = r"\documentclass{article}\usepackage{amsmath,array,booktabs,graphicx,longtable}"
    paper += rf"\setlength{{\textwidth}}{{5.5in}}\begin{{document}}{inputs}\end{{document}}"
    (whole / "paper.tex").write_text(paper, encoding="utf-8")
    assert re.findall(r"^.*(?:Overfull|Missing character).*", pdflatex(whole, "paper"), re.M) == []


@pytest.mark.full
def test_the_whole_appendix_has_every_figure_at_the_width_of_the_text(whole):
    for notebook in map(Notebook, originals()):
        exported = list(whole.glob(f"figures/teaching/{notebook.number:02}-*.pdf"))
        shown = [] if notebook.number in NOT_TEACHING else outline(notebook).figures
        assert len(exported) == len(shown), notebook.path
    for path in whole.glob("figures/**/*.pdf"):
        width = float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", path.read_bytes())[1])
        assert width <= 72 * TEXT_WIDTH + 0.01, path
