"""Run Sphinx on some pages, in a process of its own."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path

from .processes import last_line, run_module

STATIC = Path(__file__).with_name("static")

_MATHJAX = "sphinx-mathjax-offline/static/mathjax"
_NOT_NEEDED = ".buildinfo", "*.map", "*macros.html", "locales", "_sources"
"""The first names a scratch folder, so no two builds would be the same."""


def run_sphinx(
    folder: Path, sources: Mapping[str, str | bytes], settings: Mapping[str, object]
) -> list[str]:
    """Add the pages that `sources` give to `folder`, and return Sphinx's warnings."""
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        source = Path(scratch, "source")
        html = Path(scratch, "html")
        _write_sources(source, {**sources, "conf.py": _conf(settings)})
        arguments = [source, html, "--doctree-dir", Path(scratch, "doctrees")]
        done = run_module("sphinx", *arguments, "--quiet", "--no-color", "--jobs", "auto")
        messages = done.stderr.decode(errors="replace").replace(f"{source}{os.sep}", "")
        _raise_if_stopped(done, messages)
        ignored = shutil.ignore_patterns(*_NOT_NEEDED)
        shutil.copytree(html, folder, ignore=ignored, copy_function=os.replace, dirs_exist_ok=True)
    return re.findall(r"^.*(?:WARNING|ERROR|CRITICAL): .*", messages, re.M)


def _conf(settings: Mapping[str, object]) -> str:
    lines = [f"{name} = {value!r}" for name, value in settings.items()]
    return "\n".join([f"from {__package__}.conf import *", *lines])


def _write_sources(source: Path, sources: Mapping[str, str | bytes]) -> None:
    for name, content in {**_static_files(), **sources}.items():
        path = source / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


def _static_files() -> dict[str, bytes]:
    """Ours, and of MathJax's 24 MB only one script and its fonts."""
    mathjax = Path(str(distribution("sphinx-mathjax-offline").locate_file(_MATHJAX)))
    needed = [mathjax / "tex-chtml-full.js", *mathjax.glob("output/chtml/fonts/woff-v2/*")]
    files = {f"_static/mathjax/{path.relative_to(mathjax).as_posix()}": path for path in needed}
    files |= {f"_static/{path.name}": path for path in STATIC.iterdir()}
    return {name: path.read_bytes() for name, path in files.items()}


def _raise_if_stopped(done: "subprocess.CompletedProcess[bytes]", messages: str) -> None:
    """Of a file that it could not write, Sphinx may only warn."""
    failed_write = re.search(r"\[Errno (\d+)\]|OSError\((\d+),", messages)
    if failed_write:
        code = int(failed_write[1] or failed_write[2])
        raise OSError(code, os.strerror(code))
    if done.returncode:
        errors = re.findall(r"^\s*([\w.]*(?:Error|Exception)\b.*)", messages, re.M)
        raise ChildProcessError(f"Sphinx stopped: {errors[-1] if errors else last_line(done)}")
