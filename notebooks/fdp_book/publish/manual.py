"""The manual's pages, which are the repository's docs/ as they stand."""

from pathlib import Path

from ..commands import notebooks

ORDER = [
    "input",
    "compare",
    "policies",
    "guarantees",
    "optimum",
    "replan",
    "format",
    "appendix",
    "teaching",
    "architecture",
    "benchmarks",
    "contributing",
]
"""In the sidebar. Any other page comes after these."""


def manual_files() -> dict[str, bytes]:
    """The pages and their pictures, by their paths on the site."""
    if notebooks.in_checkout():
        folder = notebooks.folder().parent / "docs"
    else:
        folder = Path(__file__).parents[1] / "_docs"
    ranks = {name: rank for rank, name in enumerate(ORDER)}
    paths = sorted(folder.glob("[!.]*.*"), key=lambda p: (ranks.get(p.stem, len(ranks)), p.name))
    if not paths:
        raise FileNotFoundError(f"no manual in {folder}: reinstall fdp")
    return {f"manual/{path.name}": path.read_bytes() for path in paths}
