"""`fdp appendix` on a few of its checks, and with `--full` the whole of it under pdflatex."""

import dataclasses
import json
import os
import re
import shutil
import subprocess
from html import unescape
from pathlib import Path

import pandas as pd
import pytest

from fdp.cli import main
from fdp_book.appendix import report, teaching
from fdp_book.appendix.claims import CLAIMS, CONTROLS, beyond
from fdp_book.appendix.corrections import CORRECTIONS
from fdp_book.appendix.document import inline_html
from fdp_book.appendix.findings import NOTATION, findings_markdown
from fdp_book.appendix.printing import TEXT_WIDTH
from fdp_book.appendix.tables import run_claims, to_quotes
from fdp_book.shared.running import cells_of

QUICK = {"Section 3.1 (the split)", "Section 4.2 (the factor 3)", "8F in any order"}

LESSON = """
from fdp.plots import subplots
from fdp.plots.widgets import film
from fdp_book.shared.captions import show

def draw(time):
    figure, ax = subplots(size=(10, 1))
    ax.set_title(f"time {time}")
    return figure

open("mine.txt", "w").close()
show(draw(0), "A wait of $8F$, or 100% of it.", "alt")
show(film(draw, [1, 2]), "A film; see [notebook 2](02_other.ipynb).", "alt")
"""


def notebook(path, code):
    cells = [("markdown", "# 3. A lesson"), ("code", code)]
    text = json.dumps({"cells": [{"cell_type": kind, "source": source} for kind, source in cells]})
    path.write_text(text, encoding="utf-8")
    return path


def worst_cases(seen=7.5):
    columns = ["algorithm", "vehicles", "worst seen", "proven bound", "in units of", "source"]
    return pd.DataFrame([("TreeBundles(F)", 1, seen, 8.0, "F", "kept case")], columns=columns)


@pytest.fixture
def brief(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(report, "CLAIMS", [c for c in CLAIMS if c.name in QUICK])
    monkeypatch.setattr(report, "CONTROLS", [c for c in CONTROLS if c.name in QUICK])
    monkeypatch.setattr(beyond, "CLAIMS", [dataclasses.replace(report.CLAIMS[1], name="Ours")])
    monkeypatch.setattr(report, "CORRECTIONS", [*CORRECTIONS[:2], CORRECTIONS[-1]])
    monkeypatch.setattr(report, "tightness", lambda *_, **__: worst_cases())
    monkeypatch.setattr(report, "teaching_notebooks", list)


def files(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*.*")}


def assert_self_contained(html):
    assert not re.search(r"<script|<link|src=\"(?!data:)|url\(|@import", html)
    prose = re.sub(r"<(pre|code|style)\b.*?</\1>", "", html, flags=re.S)
    assert "<math" in prose and not re.findall(r".{20}(?:\$|\\[a-z]{2,}).{20}", prose)


def assert_links_lead_somewhere(folder):
    html = (folder / "index.html").read_text(encoding="utf-8")
    anchors = re.findall(r'\bid="(.*?)"', html)
    assert len(anchors) == len(set(anchors))
    for link in re.findall(r'href="(?!https?:)(.*?)"', html):
        assert link[1:] in anchors if link[0] == "#" else (folder / unescape(link)).exists(), link


def test_two_runs_write_the_same_files_to_new_folders(brief, tmp_path):
    assert main(["appendix"]) == main(["appendix"]) == 0
    first = files(tmp_path / "fdp-appendix")
    assert first == files(tmp_path / "fdp-appendix-2")
    assert first["figures/tightness.pdf"].startswith(b"%PDF")
    assert not re.search(b"/Subtype /(Image|Type3)", first["figures/tightness.pdf"])
    assert {"appendix.tex", "tables/ledger.tex", "tables/versions.csv"} <= first.keys()
    assert list(pd.read_csv("fdp-appendix/tables/ledger.csv")["claim"]) == [
        claim.name for claim in report.CLAIMS
    ]
    assert list(pd.read_csv("fdp-appendix/tables/beyond.csv")["claim"]) == ["Ours"]
    html = first["index.html"].decode()
    assert_self_contained(html)
    assert_links_lead_somewhere(tmp_path / "fdp-appendix")
    order = "findings-constant", "findings-reading", "findings-added", "contents", "ledger"
    assert sorted(order, key=lambda anchor: html.index(f'id="{anchor}"')) == list(order)


def test_each_kind_of_failure_gives_status_1_and_heads_the_findings(
    brief, monkeypatch, tmp_path, capsys
):
    wrong = dataclasses.replace(report.CONTROLS[0], name="Lemma 9", verdict="held as printed")
    missed = dataclasses.replace(report.CLAIMS[1], name="A true control", verdict="must fail")
    note = CORRECTIONS[-1]
    note = dataclasses.replace(
        note, evidence=lambda: CORRECTIONS[-1].evidence()._replace(confirmed=False)
    )
    monkeypatch.setattr(report, "CLAIMS", [wrong])
    monkeypatch.setattr(report, "CONTROLS", [missed])
    monkeypatch.setattr(report, "CORRECTIONS", [note])
    monkeypatch.setattr(report, "tightness", lambda *_, **__: worst_cases(seen=8.1))
    broken = notebook(tmp_path / "03_lesson.ipynb", "1 / 0")
    monkeypatch.setattr(report, "teaching_notebooks", lambda: [broken])
    assert main(["appendix", "out"]) == 1
    top = (tmp_path / "out/index.html").read_text("utf-8").partition('id="contents"')[0]
    said = capsys.readouterr().err
    for name in wrong.name, missed.name, note.title, "bound of TreeBundles", "ZeroDivisionError":
        assert name in said and name in top.partition("FAILED")[2]


def test_a_folder_in_use_is_refused(tmp_path):
    (tmp_path / "index.html").write_text("mine", encoding="utf-8")
    assert main(["appendix", str(tmp_path)]) == 2
    with pytest.raises(FileExistsError, match="index.html"):
        report.write_appendix(tmp_path)
    assert files(tmp_path) == {"index.html": b"mine"}


def test_each_figure_that_a_notebook_shows_is_exported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    still, film = teaching.export(notebook(Path("03_lesson.ipynb"), LESSON), Path())
    assert still == ("03-01", "A wait of $8F$, or 100% of it.", TEXT_WIDTH)
    assert film.name == "03-02" and film.caption.endswith(teaching.AS_IT_OPENS)
    written = files(tmp_path)
    assert written.keys() == {"03_lesson.ipynb", "03-01.pdf", "03-02.pdf"}
    assert written["03-01.pdf"] != written["03-02.pdf"]


def test_all_maths_of_the_ledger_and_the_corrections_renders():
    unrun = [dataclasses.replace(c, check=_no_cases(c)) for c in CLAIMS + CONTROLS + beyond.CLAIMS]
    table = run_claims(unrun)
    texts = [*table["statement"], *table["note"], *table["check"], NOTATION]
    texts += [text for c in CORRECTIONS for text in (c.printed, c.repair, c.caption)]
    texts += [findings_markdown(CORRECTIONS), to_quotes(table)]
    assert_self_contained("".join(map(inline_html, texts)))


def _no_cases(claim):
    def check(_):
        return []

    check.__doc__ = getattr(claim.check, "func", claim.check).__doc__
    return check


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """A copy of the appendix in FDP_BOOK, which .ci/run builds from the wheel, or a new one."""
    folder, built = tmp_path_factory.mktemp("whole"), Path(os.environ.get("FDP_BOOK", "nowhere"))
    if (built / "appendix.tex").exists():
        shutil.copytree(built, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("book*"))
    else:
        assert main(["appendix", str(folder)]) == 0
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
    assert_self_contained((whole / "index.html").read_text(encoding="utf-8"))
    assert_links_lead_somewhere(whole)
    for path in teaching.teaching_notebooks():
        outputs = [output for cell in cells_of(path) for output in cell.get("outputs", [])]
        shown = sum("caption" in output.get("metadata", {}) for output in outputs)
        assert len(list(whole.glob(f"figures/teaching/{path.name[:2]}-*.pdf"))) == shown > 0
    for path in whole.glob("figures/**/*.pdf"):
        width = float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", path.read_bytes())[1])
        assert width <= 72 * TEXT_WIDTH + 0.01, path
