"""What Sphinx does for this site alone: turn mentions into links, and fill the index."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from pathlib import PurePosixPath
from urllib.parse import urlsplit

from docutils import nodes
from myst_parser.mdit_to_docutils.base import default_slugify
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.transforms import SphinxTransform
from sphinx.util import logging
from sphinx.util.osutil import relative_uri
from sphinx.util.typing import ExtensionMetadata

from .autodoc import prepare_docstring, skip_fields
from .markup import Place
from .mentions import mentions, target_of
from .processes import collect_garbage_rarely

FRONT = "book"
TERMS = "manual/terms"

_FOLDERS = {"book": "notebooks", "manual": "docs"}
"""Where the sources of the site's folders are in the repository."""

_NO_LINKS_IN = (
    nodes.reference,
    nodes.title,
    nodes.literal_block,
    nodes.doctest_block,
    nodes.math_block,
    nodes.raw,
    nodes.literal,
    nodes.math,
    addnodes.pending_xref,
    addnodes.desc_signature,
)

_EVERYDAY_WORDS = "cost", "cut", "line", "load", "optimum", "save", "span"
"""Public functions whose bare names as often stand for a parameter or a column."""

_log = logging.getLogger(__name__)


class _Transform(SphinxTransform):
    default_priority = 800  # before the index is collected

    @property
    def page(self) -> str:
        return self.env.docname

    @property
    def places(self) -> list[Place]:
        return [Place(*place) for place in self.config.fdp_places]

    def url(self, file: str, anchor: str) -> str:
        """The way from this page to a file in the site's folder."""
        path = relative_uri(f"{self.page}.html", file)
        return f"{path}#{anchor}" if anchor else path or "#"

    def link(self, place: Place, content: nodes.Node) -> nodes.reference:
        url = self.url(f"{place.page}.html", place.anchor)
        return nodes.reference("", "", content, refuri=url, internal=True)


class Anchors(_Transform):
    """Headings get the anchors that Jupyter or GitHub gives them, and places go into the index."""

    def apply(self, **options: object) -> None:
        taken = {anchor for node in self.document.findall(nodes.Element) for anchor in node["ids"]}
        for section in self.document.findall(nodes.section):
            title = section[0].astext()
            is_notebook = self.page.startswith("book/")
            anchor = title.replace(" ", "-") if is_notebook else default_slugify(title)
            if anchor not in taken and self.page.partition("/")[0] in _FOLDERS:
                section["ids"].append(anchor)
                taken.add(anchor)
        places = [place for place in self.places if place.page == self.page and place.anchor]
        if self.page == TERMS:
            places += self._terms()
        entries = [("single", place.name, place.anchor, "main", None) for place in places]
        self.document.append(addnodes.index(entries=entries))

    def _terms(self) -> Iterator[Place]:
        """Each row of a table defines the term in its first cell, and those in italics."""
        for body in self.document.findall(nodes.tbody):
            for row in body.findall(nodes.row):
                first = row[0].astext()
                anchor = f"term-{nodes.make_id(first)}"
                row["ids"].append(anchor)
                others = [italics.astext() for italics in row.findall(nodes.emphasis)]
                for term in first.split(", ") + others:
                    yield Place(term, self.page, anchor)


class Addresses(_Transform):
    """Links that were written for the repository, or from the site's folder, lead to the pages."""

    def apply(self, **options: object) -> None:
        for link in list(self.document.findall(nodes.reference)):
            address = link.get("refuri", "")
            if not address or urlsplit(address).scheme:
                continue
            path, _, anchor = address.partition("#")
            if not path:
                link["internal"] = True
                continue
            file = path[1:] if path.startswith("/") else self._on_the_site(path)
            if file:
                link["refuri"] = self.url(file, anchor)
                link["internal"] = True
            elif self.config.fdp_repository:
                file = self._in_the_repository(address)
                link["refuri"] = f"{self.config.fdp_repository}/blob/HEAD/{file}"
            else:
                link.replace_self(link.children)

    def _in_the_repository(self, path: str) -> str:
        folder = _FOLDERS.get(self.page.partition("/")[0], "")
        return posixpath.normpath(posixpath.join(folder, path))

    def _on_the_site(self, path: str) -> str | None:
        file = PurePosixPath(self._in_the_repository(path))
        for folder, source in _FOLDERS.items():
            if str(file.parent) == source and file.suffix in (".md", ".ipynb"):
                return f"{folder}/{file.stem}.html"
        return None


class LedgerRows(_Transform):
    """A cell of a chapter's table that holds just a claim's name leads to the ledger's entry."""

    default_priority = 801  # `Addresses` is not to see the new links

    def apply(self, **options: object) -> None:
        if not self.page.startswith("book/"):
            return
        entries = {place.name: place for place in map(Place._make, self.config.fdp_entries)}
        for cell in self.document.findall(nodes.entry):
            text = cell.next_node(nodes.paragraph)
            if text and text.astext() in entries and not text.next_node(nodes.reference):
                text[:] = [self.link(entries[text.astext()], nodes.Text(text.astext()))]


class Mentions(_Transform):
    """Words such as "Lemma 3.4", "Figures 2.3 and 2.4" and "notebook 3" become links."""

    default_priority = 802

    def apply(self, **options: object) -> None:
        places = self.places
        named = [place.name for place in places if place.name.endswith((" lemma", " theorem"))]
        for parent in list(self.document.findall(nodes.TextElement)):
            if not _may_hold_links(parent):
                continue
            children = []
            for child in _with_lines_joined(parent.children):
                if isinstance(child, nodes.Text):
                    children += self._linked(child, places, named)
                else:
                    children.append(child)
            parent[:] = children

    def _linked(self, text: str, places: list[Place], named: list[str]) -> list[nodes.Node]:
        pieces: list[nodes.Node] = []
        done = 0
        for name, start, end in mentions(text, named):
            place = target_of(name, places, self.page)
            if place:
                pieces.append(nodes.Text(text[done:start]))
                pieces.append(self.link(place, nodes.Text(text[start:end])))
                done = end
            elif self.config.root_doc == FRONT and re.search(r"\d\.\d|notebook", name):
                _log.warning(f"{name} is mentioned, but is not on the site", location=self.page)
        return [*pieces, nodes.Text(text[done:])]


class PublicNames(_Transform):
    """A public name that is set as code leads to the reference."""

    default_priority = 803

    def apply(self, **options: object) -> None:
        spellings = _spellings(tuple(self.config.fdp_reference))
        for code in list(self.document.findall(nodes.literal)):
            name = code.astext().partition("(")[0]
            is_clear = "." in name or name[:1].isupper() or not self.page.startswith("book/")
            if name in spellings and is_clear and _may_hold_links(code.parent):
                code.replace_self(self.link(spellings[name], code.deepcopy()))


@cache
def _spellings(reference: tuple[tuple[str, str, str], ...]) -> dict[str, Place]:
    """`fdp.trees.mst`, `trees.mst` and `mst` are one name. The shortest path has the first say."""
    spellings: dict[str, Place] = {}
    for place in map(Place._make, reference):
        parts = place.name.split(".")
        for start in range(len(parts)):
            spellings.setdefault(".".join(parts[start:]), place)
    for word in _EVERYDAY_WORDS:
        spellings.pop(word, None)
    return spellings


def _may_hold_links(node: nodes.Element) -> bool:
    """A fold's summary may not, since a click on it should unfold it."""
    before = node.previous_sibling()
    if isinstance(before, nodes.raw) and before.astext().rstrip().endswith("<summary>"):
        return False
    ancestor: nodes.Element | None = node
    while ancestor is not None:
        if isinstance(ancestor, _NO_LINKS_IN):
            return False
        ancestor = ancestor.parent
    return True


def _with_lines_joined(children: list[nodes.Node]) -> list[nodes.Node]:
    """Markdown makes a node of each line, and a mention may run over two."""
    joined: list[nodes.Node] = []
    for child in children:
        if isinstance(child, nodes.Text) and joined and isinstance(joined[-1], nodes.Text):
            joined[-1] = nodes.Text(joined[-1] + child)
        else:
            joined.append(child)
    return joined


def _link_the_repository(app: Sphinx, config: Config) -> None:
    if config.fdp_repository:
        icon = {"name": "Repository", "url": config.fdp_repository, "icon": "fa-solid fa-code"}
        config.html_theme_options["icon_links"] = [icon]


def setup(app: Sphinx) -> ExtensionMetadata:
    collect_garbage_rarely()
    app.add_config_value("fdp_places", [], "env")
    app.add_config_value("fdp_entries", [], "env")
    app.add_config_value("fdp_reference", [], "env")
    app.add_config_value("fdp_repository", "", "env")
    for transform in Anchors, Addresses, LedgerRows, Mentions, PublicNames:
        app.add_transform(transform)
    app.connect("config-inited", _link_the_repository)
    app.connect("autodoc-skip-member", skip_fields)
    app.connect("autodoc-process-docstring", prepare_docstring)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
