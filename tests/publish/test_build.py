"""`fdp appendix`, on a few of its checks and on small notebooks."""

import dataclasses
import re

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import fdp
from fdp.cli import main
from fdp_book.appendix import results
from fdp_book.appendix.claims import CLAIMS, CONTROLS, beyond
from fdp_book.appendix.corrections import CORRECTIONS
from fdp_book.appendix.printing import TEXT_WIDTH
from fdp_book.commands import notebooks
from fdp_book.publish import build, legacy, runs
from fdp_book.publish.notebook import Notebook
from tests.limits import file_size_limit
from tools.save_notebooks import save

QUICK = {"Section 3.1 (the split)", "Section 4.2 (the factor 3)", "8F in any order"}

LESSON = """
import os
from fdp.plots import subplots
from fdp.plots.widgets import film
from fdp_book.shared.captions import show
from fdp_book.shared.stepper import narrate

def draw(time):
    figure, ax = subplots(size=(10, 1))
    ax.set_title(f"time {time}")
    return narrate(figure, f"<b>At {time}.")

open("mine.txt", "w").close()
os.write(1, b"a solver's noise")
show(draw(0), "A wait of $8F$, or 100% of it.", "<alt>", number="3.1")
show(film(draw, [1, 2]), "A film; see [notebook 3](03_lesson.ipynb).", "alt", number="3.2")
"""


def notebook(path, code, text=""):
    cells = [new_markdown_cell(f"# 3. A lesson\n\n{text}"), new_code_cell(code)]
    nbformat.write(new_notebook(cells=cells), path)
    return path


def worst_cases(seen=7.5):
    columns = ["algorithm", "vehicles", "worst seen", "proven bound", "in units of", "source"]
    return pd.DataFrame([("TreeBundles(F)", 1, seen, 8.0, "F", "kept case")], columns=columns)


@pytest.fixture
def brief(monkeypatch, tmp_path):
    """The command works in an empty folder, with a few quick checks and no notebooks."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    claims = [claim for claim in CLAIMS if claim.name in QUICK]
    linked = "drive-home", "long-jobs", CORRECTIONS[-1].key  # the text leads to the first two
    notes = [note for note in CORRECTIONS if note.key in linked]
    notes = [dataclasses.replace(note, claims=(claims[0].name,)) for note in notes]
    monkeypatch.setattr(results, "CLAIMS", claims)
    monkeypatch.setattr(results, "CONTROLS", [claim for claim in CONTROLS if claim.name in QUICK])
    monkeypatch.setattr(beyond, "CLAIMS", [dataclasses.replace(claims[1], name="Ours")])
    monkeypatch.setattr(results, "CORRECTIONS", notes)
    monkeypatch.setattr(results, "tightness", lambda *_, **__: worst_cases())
    monkeypatch.setattr(notebooks, "originals", list)
    monkeypatch.delenv(build.REPOSITORY, raising=False)
    return tmp_path / "work"


def files(folder):
    paths = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.mark.full
def test_two_runs_write_the_same_bytes_to_new_folders(brief, monkeypatch):
    lesson = notebook(brief.parent / "03_lesson.ipynb", LESSON)
    monkeypatch.setattr(notebooks, "originals", lambda: [lesson])
    assert main(["appendix"]) == main(["appendix"]) == 0
    first = files(brief / "fdp-appendix")
    assert first == files(brief / "fdp-appendix-2")
    assert not re.search(b"/Subtype /(Image|Type3)", first["figures/tightness.pdf"])
    assert {"appendix.tex", "tables/ledger.tex", "figures/teaching/03-02.pdf"} <= first.keys()
    ledger = pd.read_csv("fdp-appendix/tables/ledger.csv")
    assert list(ledger["claim"]) == [claim.name for claim in results.CLAIMS]
    assert list(pd.read_csv("fdp-appendix/tables/beyond.csv")["claim"]) == ["Ours"]
    html = first["index.html"].decode()
    order = ["findings-constant", "findings-reading", "findings-added", "drive-home", "ledger"]
    assert sorted(order, key=lambda anchor: html.index(f'id="{anchor}"')) == order


@pytest.mark.full
def test_each_kind_of_failure_gives_status_1_and_heads_the_findings(brief, monkeypatch, capsys):
    wrong = dataclasses.replace(results.CONTROLS[0], name="Lemma 9", verdict="held as printed")
    missed = dataclasses.replace(results.CLAIMS[1], name="A true control", verdict="must fail")
    note = dataclasses.replace(
        CORRECTIONS[-1],
        evidence=lambda: CORRECTIONS[-1].evidence()._replace(confirmed=False),
        claims=(wrong.name,),
    )
    monkeypatch.setattr(results, "CLAIMS", [wrong])
    monkeypatch.setattr(results, "CONTROLS", [missed])
    monkeypatch.setattr(results, "CORRECTIONS", [note])
    monkeypatch.setattr(results, "tightness", lambda *_, **__: worst_cases(seen=8.1))
    broken = notebook(brief.parent / "03_lesson.ipynb", "1 / 0")
    monkeypatch.setattr(notebooks, "originals", lambda: [broken])
    assert main(["appendix", "out"]) == 1
    html = (brief / "out/index.html").read_text("utf-8")
    notice = re.sub("<.*?>", "", html.partition("<strong>FAILED")[2].partition("</p>")[0])
    said = capsys.readouterr().err
    for name in wrong.name, missed.name, note.title, "bound of TreeBundles", "ZeroDivisionError":
        assert name in said and name in notice
    assert "index.html links to #drive-home, which is not there" in said


def test_a_folder_in_use_is_refused(tmp_path):
    (tmp_path / "index.html").write_text("mine", encoding="utf-8")
    assert main(["appendix", str(tmp_path)]) == 2
    with pytest.raises(FileExistsError, match="index.html"):
        legacy.write_appendix(tmp_path)
    assert files(tmp_path) == {"index.html": b"mine"}


@pytest.mark.parametrize("address", ["me/fdp", "javascript:x", "https://a.example/b c"])
def test_a_repository_that_is_no_web_address_is_refused(brief, monkeypatch, capsys, address):
    monkeypatch.setenv(build.REPOSITORY, address)
    assert main(["appendix", "--book"]) == 2
    assert build.REPOSITORY in capsys.readouterr().err and not any(brief.iterdir())


@pytest.mark.parametrize(
    "size", [2048, pytest.param(1_400_000, marks=pytest.mark.full)], ids=["figure", "sphinx"]
)
def test_a_full_disk_leaves_nothing(brief, monkeypatch, capsys, size):
    """The larger limit lets through all that we write, but not all that Sphinx does."""
    monkeypatch.setattr(results, "CORRECTIONS", results.CORRECTIONS[-1:])
    with file_size_limit(size):
        status = main(["appendix", "out"])
    assert status == 2 and not any(brief.iterdir())
    assert capsys.readouterr().err == "fdp appendix: cannot write out: File too large\n"


def test_an_interrupted_command_leaves_an_empty_folder_empty(brief, monkeypatch):
    def interrupt(folder, *_):
        (folder / "appendix.tex").touch()
        raise KeyboardInterrupt

    monkeypatch.setattr(results, "CORRECTIONS", [])
    monkeypatch.setattr(build, "write_report", interrupt)
    (brief / "out").mkdir()
    assert main(["appendix", "out"]) == main(["appendix", "out"]) == 130
    assert list(brief.rglob("*")) == [brief / "out"]


@pytest.mark.full
def test_one_run_gives_the_figures_and_the_frames(brief):
    done = runs.run(Notebook(notebook(brief / "03_lesson.ipynb", LESSON)), with_frames=True)
    (still, caption), (film, film_caption) = done.exported
    assert caption == "A wait of $8F$, or 100% of it. <b>At 0." and still.width == TEXT_WIDTH
    assert film_caption.endswith(runs.INTERACTIVE) and film.content != still.content
    narrations = [drawn.narration for drawn in done.frames["3.2"].drawn.values()]
    assert narrations == ["<b>At 1.", "<b>At 2."]
    assert list(files(brief)) == ["03_lesson.ipynb"]


@pytest.mark.full
def test_a_small_book_runs_its_notebook_once_and_fails_on_each_gap(brief, monkeypatch, capsys):
    log = brief.parent / "runs.txt"
    text = "[a](03_lesson.ipynb#No-such) [b](../run.py) Figure 3.9 and Figure\n3.2 `fdp.Fifo`"
    code = f"{LESSON}\nprint('ran', file=open({str(log)!r}, 'a'), flush=True)"
    lesson = notebook(brief.parent / "03_lesson.ipynb", code, text)
    save(lesson)
    log.unlink()
    monkeypatch.setattr(notebooks, "originals", lambda: [lesson])
    monkeypatch.setattr(fdp.simulate, "__doc__", None)
    monkeypatch.setenv(build.REPOSITORY, "https://code.example/me/fdp.git")
    assert main(["appendix", "--book", "out"]) == 1
    assert log.read_text(encoding="utf-8") == "ran\n"
    said = capsys.readouterr().err
    assert "fdp.simulate lacks a docstring" in said
    assert "Figure 3.9 is mentioned, but is not on the site" in said
    assert "book/03_lesson.html links to #No-such" in said
    html = (brief / "out/book/03_lesson.html").read_text(encoding="utf-8")
    assert 'href="https://code.example/me/fdp/blob/HEAD/run.py"' in html
    assert 'href="#figure-3-2">Figure\n3.2</a>' in html and "policies.html#fdp.Fifo" in html
    assert 'alt="&lt;alt&gt;"' in html and "&lt;b&gt;At 2." in html
    assert "git clone https://code.example/me/fdp " in re.sub(
        "<.*?>", "", (brief / "out/book.html").read_text(encoding="utf-8")
    )


@pytest.mark.full
def test_the_released_functions_still_write_their_pages(brief, monkeypatch):
    lesson = notebook(brief.parent / "03_lesson.ipynb", "1 + 1", "Some words.")
    monkeypatch.setattr(legacy, "originals", list)
    (brief / "notes.txt").write_text("mine", encoding="utf-8")
    assert legacy.write_appendix(brief) == []
    before = files(brief)
    legacy.write_book(brief, [lesson])
    after = files(brief)
    assert before.items() <= after.items() and b"Some words." in after["book/03_lesson.html"]
    assert "Some words." in legacy.book([lesson])
