"""Build the site: compute the appendix, run the notebooks, and hand the pages to Sphinx."""

import os
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fdp.core.files import writing_folder

from ..appendix.results import Results, compute, watched
from .chapters import chapter_source, outline
from .crosslinks import APPENDIX, CODE, Crosslinks, entry_place
from .deadlinks import dead_links
from .docstrings import gaps
from .extension import FRONT, TERMS
from .figures import Pictures
from .front import front_page
from .listings import code_page, statements_page
from .manual import manual_files
from .markup import paragraphs, toctree
from .notebook import Notebook
from .reference import reference_pages, reference_places
from .report import write_report
from .runs import Run, run
from .sphinx_site import run_sphinx

MAX_WORKERS = 4

REPOSITORY = "FDP_REPOSITORY"
"""The environment variable with the repository's address. Without it, no page links there."""


def write_site(
    folder: Path,
    paths: Sequence[Path],
    seed: int,
    book: bool,
    progress: bool = False,
    say: Callable[[str], object] = lambda _: None,
) -> list[str]:
    """Write the appendix, and with `book` all the rest, into a new or empty folder.

    `paths` are the notebooks. The folder appears whole or not at all. Returns what failed: a check,
    a notebook, a docstring or a link.
    """
    repository = repository_address()
    with writing_folder(folder) as draft:
        say("Checking the claims and running the notebooks. This takes some minutes.")
        results, runs = _compute(list(map(Notebook, paths)), seed, book, progress)
        say("Writing the pages.")
        if book:
            faults = write_everything(draft, results, runs, repository)
        else:
            faults = write_appendix_alone(draft, results, runs)
        faults += dead_links(draft)
    return [*results.failures, *(done.failure for done in runs if done.failure), *faults]


def repository_address() -> str:
    address = os.environ.get(REPOSITORY, "").removesuffix("/").removesuffix(".git")
    if address and not re.fullmatch(r"https?://[\w.:-]+(/[\w.~-]+)+", address):
        raise ValueError(
            f"{REPOSITORY} must be like https://github.com/OWNER/NAME, not {address!r}"
        )
    return address


def _compute(
    notebooks: list[Notebook], seed: int, with_frames: bool, progress: bool
) -> tuple[Results, list[Run]]:
    """The checks run here, while other processes run the notebooks."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MAX_WORKERS))
    try:
        jobs = [pool.submit(run, notebook, with_frames) for notebook in notebooks]
        results = compute(seed, progress)
        return results, [job.result() for job in watched(jobs, "notebooks", progress)]
    finally:
        pool.shutdown(cancel_futures=True)


def write_appendix_alone(folder: Path, results: Results, runs: Sequence[Run]) -> list[str]:
    links = Crosslinks(results.claims, list(results.evidence))
    appendix = write_report(folder, results, runs, links)
    sources = {
        f"{APPENDIX}.md": paragraphs([appendix, toctree("Look up", [CODE])]),
        f"{CODE}.md": code_page(links, reference={}),
    }
    places = [tuple(entry_place(claim)) for claim in links.claims]
    return run_sphinx(folder, sources, {"root_doc": APPENDIX, "fdp_places": places})


def write_everything(
    folder: Path, results: Results, runs: Sequence[Run], repository: str
) -> list[str]:
    notebooks = [done.notebook for done in runs]
    outlines = list(map(outline, notebooks))
    statements = [statement for chapter in outlines for statement in chapter.statements]
    chapters = [notebook.place for notebook in notebooks]
    links = Crosslinks(results.claims, list(results.evidence), statements, chapters)
    reference = reference_places()

    pictures = Pictures()
    book = {}
    for done in runs:
        book[f"{done.notebook.place.page}.ipynb"] = chapter_source(done, links, pictures)
    (folder / "book" / "pictures").mkdir(parents=True)
    for name, picture in pictures.items():
        (folder / "book" / name).write_bytes(picture)

    manual = manual_files()
    manual_pages = [name.removesuffix(".md") for name in manual if name.endswith(".md")]
    described = reference_pages()
    sidebar = {
        "The book": [chapter.page for chapter in chapters],
        "Look up": ["statements", TERMS, APPENDIX, CODE, "Index <genindex>"],
        "Manual": [page for page in manual_pages if page != TERMS],
        "Reference": list(described),
    }
    sources: dict[str, str | bytes] = {
        f"{FRONT}.md": front_page(notebooks, sidebar, repository),
        f"{APPENDIX}.md": write_report(folder, results, runs, links),
        f"{CODE}.md": code_page(links, reference),
        "statements.md": statements_page(outlines, results, links),
        **book,
        **manual,
        **{f"{page}.rst": text for page, text in described.items()},
    }
    places = [
        *links.proved_places(),
        *(place for chapter in outlines for place in chapter.places),
        *map(entry_place, links.claims),
    ]
    settings = {
        "root_doc": FRONT,
        "fdp_places": list(map(tuple, dict.fromkeys(places))),
        "fdp_entries": [(claim.name, *entry_place(claim)[1:]) for claim in links.claims],
        "fdp_reference": list(map(tuple, reference.values())),
        "fdp_repository": repository,
    }
    return gaps() + run_sphinx(folder, sources, settings)
