import json

import nbformat
import pytest

from fdp.cli import main
from fdp.plots.widgets import UNRUN, WIDGET
from fdp_book.commands import notebooks
from fdp_book.commands.lab import keep_pictures
from fdp_book.shared.cells import tags_of
from fdp_book.shared.running import cells_of
from tests.limits import file_size_limit


def test_copies_never_replace_a_readers_edits(tmp_path, capsys):
    assert main(["lab", str(tmp_path / "mine"), "--copy-only"]) == 0
    first, second, *_ = copies = sorted((tmp_path / "mine").iterdir())
    assert [path.name for path in copies] == [path.name for path in notebooks.originals()]
    first.write_text("my notes", encoding="utf-8")
    second.unlink()
    main(["lab", str(tmp_path / "mine"), "--copy-only"])
    assert first.read_text(encoding="utf-8") == "my notes" and second.exists()
    assert f"Kept your {first.name}" in capsys.readouterr().out


def test_a_full_disk_leaves_no_cut_copy(tmp_path, capsys):
    with file_size_limit(2048):
        assert main(["lab", str(tmp_path), "--copy-only"]) != 0
    assert notebooks.originals()[0].name in capsys.readouterr().err
    assert not any(tmp_path.iterdir())
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    assert "Kept" not in capsys.readouterr().out


def test_copies_for_a_class_lack_the_solutions_and_nothing_else(tmp_path, capsys):
    for _ in range(2):
        assert main(["lab", str(tmp_path), "--copy-only", "--no-solutions"]) == 0
    assert "Kept" not in capsys.readouterr().out
    for original in notebooks.originals():
        rest = [cell for cell in cells_of(original) if "solution" not in tags_of(cell)]
        assert cells_of(tmp_path / original.name) == rest
    first = tmp_path / notebooks.originals()[0].name
    nbformat.validate(nbformat.read(first, as_version=4))
    assert "<summary>Solution" not in first.read_text(encoding="utf-8")


def test_copies_for_a_class_never_replace_notebooks_and_it_says_so(tmp_path, capsys):
    main(["lab", str(tmp_path), "--copy-only"])
    main(["lab", str(tmp_path), "--copy-only", "--no-solutions"])
    assert "may hold solutions" in capsys.readouterr().out
    assert main(["lab", "--copy-only", "--no-solutions"]) == 2
    assert "name a folder" in capsys.readouterr().err


def test_a_checkout_opens_its_own_notebooks(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    main(["lab", "--copy-only"])
    assert str(notebooks.folder()) in capsys.readouterr().out
    assert list(tmp_path.iterdir()) == []


def test_mistakes_end_in_one_line(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["lab", str(tmp_path / "file")]) == 2
    assert main(["lab", "--port", "8899"]) == 2
    with pytest.raises(SystemExit):
        main(["cook"])
    assert len(capsys.readouterr().err.splitlines()) == 3


def test_it_tells_an_outdated_copy_from_an_edited_one(tmp_path, capsys):
    main(["lab", str(tmp_path), "--copy-only"])
    edited, old, older, *_ = sorted(tmp_path.iterdir())
    for path, change in (edited, {}), (old, {"fdp_edition": "other"}), (older, None):
        notebook = json.loads(path.read_text(encoding="utf-8"))
        notebook["metadata"] = {} if change is None else notebook["metadata"] | change
        path.write_text(json.dumps(notebook | {"cells": []}), encoding="utf-8")
    before = [path.read_bytes() for path in (edited, old, older)]
    main(["lab", str(tmp_path), "--copy-only"])
    (news,) = [line for line in capsys.readouterr().out.splitlines() if "newer" in line]
    assert f"your {old.name}, {older.name}." in news and "fdp lab new-notebooks" in news
    assert before == [path.read_bytes() for path in (edited, old, older)]


def test_saving_keeps_a_panels_picture_and_leaves_other_widgets():
    outputs = [{"data": {WIDGET: {}, "image/png": "AAAA"}}, {"data": {WIDGET: {}}}, {"text": "hi"}]
    outputs.append({"data": {WIDGET: {}, "text/plain": UNRUN}})
    keep_pictures({"type": "notebook", "content": {"cells": [{}, {"outputs": outputs}]}})
    assert outputs == [{"data": {"image/png": "AAAA"}}, {"data": {WIDGET: {}}}, {"text": "hi"}]
    keep_pictures({"type": "file", "content": "text"})
