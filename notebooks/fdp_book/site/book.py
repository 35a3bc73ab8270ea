"""The site: book.html lists the chapters, and book/ holds a page for each, with the pictures."""

import os
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib.resources import files
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from ..appendix.pages import Heading, markdown_html, page, text_of, with_anchors
from ..shared.running import cells_of
from .cells import TITLE, cell_html, linked_image, panel_html
from .frames import Frames, draw_notebook, store

MAX_WORKERS = 4


class Chapter(NamedTuple):
    file: str
    body: str
    headings: list[Heading]

    @property
    def title(self) -> str:
        return self.headings[0].html


def write_book(
    folder: Path, notebooks: Sequence[Path], report: Callable[[str], object] = lambda _: None
) -> None:
    """Write the site into `folder`, and `report` each step.

    Text and figures are those that the notebooks were saved with. Each notebook is also run, in a
    process of its own, to draw the frames of its panels.
    """
    pictures = folder / "book" / "pictures"
    pictures.mkdir(parents=True)
    workers, chapters = min(os.cpu_count() or 1, MAX_WORKERS), []
    report(f"Drawing every step and slider of {len(notebooks)} notebooks. This takes some minutes.")
    with ProcessPoolExecutor(workers, get_context("spawn"), max_tasks_per_child=1) as pool:
        drawn = pool.map(draw_notebook, notebooks, [pictures] * len(notebooks))
        for path, panels in zip(notebooks, drawn, strict=True):
            chapters.append(_chapter(path, panels, pictures))
            count = sum(len(frames.files) for some in panels.values() for frames in some)
            report(f"{len(chapters)} of {len(notebooks)}: {path.stem}, {count} frames")
    for n, chapter in enumerate(chapters):
        (folder / "book" / chapter.file).write_text(_page(chapters, n), encoding="utf-8")
    (folder / "book.html").write_text(_front_page(chapters), encoding="utf-8")


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _chapter(path: Path, panels: dict[int, list[Frames]], pictures: Path) -> Chapter:
    queue = [frames for n in sorted(panels) for frames in panels[n]]

    def picture(png: bytes, alt: str, is_panel: bool) -> str:
        if not is_panel:
            return linked_image(png, store(png, pictures), alt)
        frames = queue.pop(0)
        first = frames.files.get(",".join(str(control.start) for control in frames.controls))
        return panel_html(frames, linked_image(png, first or store(png, pictures), alt))

    body = "\n".join(cell_html(cell, picture) for cell in cells_of(path))
    body = re.sub(r'href="(\d\d_\w+)\.ipynb', r'href="\1.html', body)
    numbers = iter(range(1, len(body)))
    body = re.sub(
        r"<strong>Figure\.", lambda _: f"<strong>Figure {int(path.name[:2])}.{next(numbers)}.", body
    )
    return Chapter(f"{path.stem}.html", body, with_anchors(body)[1])


def _contents(chapter: Chapter, file: str = "") -> str:
    links = (f'<a href="{file}#{h.anchor}">{h.html}</a>' for h in chapter.headings if h.level == 2)
    return f"<ul>{''.join(f'<li>{link}</li>' for link in links)}</ul>"


def _page(chapters: list[Chapter], n: int) -> str:
    chapter, links = chapters[n], ['<a href="../book.html">All chapters</a>']
    for relation, word, other in ("prev", "Previous", n - 1), ("next", "Next", n + 1):
        if 0 <= other < len(chapters):
            file, title = chapters[other].file, chapters[other].title
            links.append(f'<a rel="{relation}" href="{file}">{word}: {title}</a>')
    turn = f"<nav class='turn'>{''.join(links)}</nav>"
    contents = f"<details open><summary>Contents</summary>{_contents(chapter)}</details>"
    body = chapter.body.replace("<h2>", f"<nav class='contents'>{contents}</nav>\n<h2>", 1)
    style, script = f"<style>{_asset('book.css')}</style>", f"<script>{_asset('book.js')}</script>"
    return page(text_of(chapter.title), [style, turn, "<main>", body, "</main>", turn, script])


def _front_page(chapters: list[Chapter]) -> str:
    listed = "".join(
        f'<li><a href="book/{c.file}">{c.title}</a>'
        f"<details><summary>Sections</summary>{_contents(c, f'book/{c.file}')}</details></li>"
        for c in chapters
    )
    text = markdown_html(_asset("front.md")).replace(
        "<p>CHAPTERS</p>", f"<ul class='chapters'>{listed}</ul>"
    )
    return page(TITLE, [f"<style>{_asset('book.css')}</style><h1>{TITLE}</h1>", text])
