"""Every file or folder that fdp writes appears whole, or not at all.

The content goes to a draft beside the target, which takes the target's name only once it is
complete. So a full disk or a Ctrl-C leaves what was there before, and the command can run again.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

StrPath = str | os.PathLike[str]


class AlreadyExists(FileExistsError, ValueError):
    """The target is there already, and nobody asked for it to be replaced."""


@contextmanager
def writing(path: StrPath, overwrite: bool = False) -> Iterator[Path]:
    """A draft of the same name to write to, which becomes `path` if the block ends well."""
    named = Path(path)
    target = _resolved(named)
    if target.is_dir():
        raise ValueError(f"cannot write {named}: it is a folder")
    if target.exists() and not target.is_file():
        raise ValueError(f"cannot write {named}: it is not an ordinary file")
    _refuse_to_replace(named, overwrite)
    with _scratch_beside(target, named) as scratch:
        draft = scratch / named.name
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        _refuse_to_replace(named, overwrite)  # it may have appeared in the meantime
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def write_file(path: StrPath, content: str | bytes, overwrite: bool = False) -> None:
    """Write bytes, or text as UTF-8, whole or not at all."""
    data = content.encode("utf-8") if isinstance(content, str) else content
    with writing(path, overwrite) as draft:
        draft.write_bytes(data)


@contextmanager
def writing_folder(path: StrPath) -> Iterator[Path]:
    """A draft folder to fill, which becomes `path`. That must be new, or an empty folder."""
    named = Path(path)
    target = _resolved(named)
    _refuse_unless_empty(named)
    target.parent.mkdir(parents=True, exist_ok=True)
    with _scratch_beside(target, named) as scratch:
        draft = scratch / target.name
        draft.mkdir()
        yield draft
        _refuse_unless_empty(named)
        if target.exists():  # keep the folder itself: a shell may be standing in it
            for entry in list(draft.iterdir()):
                entry.replace(target / entry.name)
        else:
            draft.replace(target)


def _resolved(path: Path) -> Path:
    """Where the content goes. A symbolic link stays a link, to the new content."""
    return Path(os.path.realpath(path))


def _refuse_to_replace(path: Path, overwrite: bool) -> None:
    if os.path.lexists(path) and not overwrite:
        raise AlreadyExists(f"{path} exists already: choose another name, or ask to overwrite it")
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(f"cannot write {path}: it is read-only")


def _refuse_unless_empty(path: Path) -> None:
    is_empty_folder = path.is_dir() and not any(path.iterdir())
    if os.path.lexists(path) and not is_empty_folder:
        raise AlreadyExists(f"{path} exists already and is no empty folder: choose another name")


@contextmanager
def _scratch_beside(target: Path, named: Path) -> Iterator[Path]:
    """A hidden folder on the target's file system. An error of that system names the target."""
    try:
        with tempfile.TemporaryDirectory(
            prefix=".fdp-draft-", dir=target.parent, ignore_cleanup_errors=True
        ) as scratch:
            yield Path(scratch)
    except OSError as error:
        if error.errno is None or _concerns_another_file(error, target):
            raise
        cause = error.strerror
        if not target.parent.is_dir():
            cause = f"there is no folder {named.parent}"
        failure = type(error)(f"cannot write {named}: {cause}")
        raise failure from error


def _concerns_another_file(error: OSError, target: Path) -> bool:
    """Whether the block failed on something else, such as a file that it reads."""
    names = [name for name in (error.filename, error.filename2) if isinstance(name, str | Path)]
    drafts = str(target.parent / ".fdp-draft-")
    return bool(names) and not any(str(name).startswith(drafts) for name in names)
