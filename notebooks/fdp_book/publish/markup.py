"""Pieces of the Markdown that the site's pages are made of.

A link that begins with "/" is relative to the site's folder. `extension` makes it work anywhere.
"""

from collections.abc import Iterable
from html import escape
from io import BytesIO
from typing import NamedTuple

from PIL import Image


class Place(NamedTuple):
    """Something on the site that has a link of its own."""

    name: str
    """As the text mentions it and a reader searches for it, such as "Lemma 3.4"."""
    page: str
    """Such as "book/02_single_vehicle_trees"."""
    anchor: str = ""

    def link(self, text: str = "") -> str:
        url = f"/{self.page}.html#{self.anchor}".removesuffix("#")
        return f"[{text or self.name}]({url})"


def paragraphs(texts: Iterable[str]) -> str:
    return "\n\n".join(filter(None, texts))


def tag(name: str, attributes: dict[str, object]) -> str:
    """An opening tag."""
    pairs = "".join(f' {key}="{escape(str(value))}"' for key, value in attributes.items())
    return f"<{name}{pairs}>"


def element(name: str, attributes: dict[str, object], *texts: str) -> str:
    """An HTML element around Markdown without headings. The empty lines keep it Markdown."""
    return paragraphs([tag(name, attributes), *texts, f"</{name}>"])


def folded(summary: str, *texts: str) -> str:
    return element("details", {}, element("summary", {}, summary), *texts)


def size_of(picture: bytes) -> tuple[int, int]:
    return Image.open(BytesIO(picture)).size


def image(url: str, picture: bytes, alt: str) -> str:
    """A picture whose size is known before it has loaded, so that the page does not jump."""
    width, height = size_of(picture)
    attributes = {"src": url, "alt": alt, "width": width, "height": height}
    return f'<div class="picture">{tag("img", attributes)}</div>'


def toctree(caption: str, pages: Iterable[str]) -> str:
    """A part of the sidebar."""
    return "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```"])
