"""Check the files that the command is to write, before the long work."""

import os
from collections.abc import Collection
from pathlib import Path

from .._moved import on_demand

__getattr__ = on_demand(__name__)  # released names that are now in fdp.comparison.saving


def check_target(path: Path, kinds: Collection[str], overwrite: bool, inputs: list[Path]) -> None:
    """Raise now whatever would stop this file from being written later."""
    if path.suffix.lower() not in kinds:
        raise ValueError(f"{path} must end in {' or '.join(kinds)}")
    if path.is_dir():
        raise ValueError(f"{path} is a folder")
    if not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: there is no folder {path.parent}")
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        raise ValueError(f"{path} is an input: save under another name")
    if os.path.lexists(path) and not overwrite:
        raise ValueError(f"{path} exists already: choose another name, or pass --overwrite")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")
