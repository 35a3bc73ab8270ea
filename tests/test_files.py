"""A file appears whole or not at all."""

import stat

import pytest

from fdp.core.files import write_file, writing, writing_folder
from tests.limits import file_size_limit


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_full_disk_keeps_the_old_file_and_names_it(tmp_path):
    path = tmp_path / "old.csv"
    write_file(path, "good")
    with file_size_limit(2048), pytest.raises(OSError, match="cannot write .*old.csv: File too"):
        write_file(path, "x" * 5000, overwrite=True)
    assert path.read_bytes() == b"good"
    assert names_in(tmp_path) == ["old.csv"]


@pytest.mark.parametrize("writer", [writing, writing_folder])
def test_an_interrupted_write_leaves_nothing_and_can_be_repeated(writer, tmp_path):
    def fill(draft):
        (draft / "page" if draft.is_dir() else draft).write_bytes(b"some")

    with pytest.raises(KeyboardInterrupt), writer(tmp_path / "new") as draft:
        fill(draft)
        raise KeyboardInterrupt
    assert names_in(tmp_path) == []
    with writer(tmp_path / "new") as draft:
        fill(draft)
    assert names_in(tmp_path) == ["new"]


def test_nothing_is_replaced_unasked_even_if_it_appears_meanwhile(tmp_path):
    path = tmp_path / "mine.txt"
    with pytest.raises(ValueError, match="mine.txt exists already"), writing(path) as draft:
        draft.write_bytes(b"ours")
        path.write_bytes(b"mine")
    with pytest.raises(FileExistsError):
        write_file(path, "ours")
    with pytest.raises(ValueError, match="no empty folder"), writing_folder(tmp_path):
        pass
    assert path.read_bytes() == b"mine"


def test_a_link_stays_a_link_and_a_private_file_stays_private(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link.csv"
    real.write_bytes(b"old")
    real.chmod(0o600)
    link.symlink_to(real)
    with writing(link, overwrite=True) as draft:
        assert draft.suffix == ".csv"
        draft.write_bytes(b"new")
    assert link.is_symlink() and real.read_bytes() == b"new"
    assert stat.S_IMODE(real.stat().st_mode) == 0o600


def test_an_empty_folder_is_filled(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    with writing_folder(".") as draft:
        (draft / "page").write_bytes(b"")
    assert names_in(tmp_path / "here") == ["page"]
    assert names_in(tmp_path) == ["here"]


def test_errors_name_their_cause(tmp_path):
    with pytest.raises(FileNotFoundError, match="cannot write .*a.csv: there is no folder .*lost"):
        write_file(tmp_path / "lost" / "a.csv", "")
    with pytest.raises(ValueError, match="it is a folder"):
        write_file(tmp_path, "", overwrite=True)
    with pytest.raises(FileNotFoundError, match="source.txt"), writing(tmp_path / "copy") as draft:
        draft.write_bytes((tmp_path / "source.txt").read_bytes())
