"""Check a finished site: every link leads somewhere, and nothing is loaded from elsewhere."""

from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class _Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.links: set[str] = set()
        self.loaded: set[str] = set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value for name, value in attrs if value}
        self.anchors.add(values.get("id", ""))
        address = values.get("href") or values.get("src")
        if address:
            addresses = self.links if tag == "a" else self.loaded
            addresses.add(address)


def dead_links(folder: Path) -> list[str]:
    """One line for each fault. Links to other sites are not followed."""
    folder = folder.resolve()
    pages = {path: _Page(path) for path in sorted(folder.rglob("*.html"))}
    faults = []
    for path, page in pages.items():
        name = path.relative_to(folder).as_posix()
        for address in sorted(page.links | page.loaded):
            url = urlsplit(address)
            if url.netloc and address in page.loaded:
                faults.append(f"{name} loads {address}")
            elif not (url.scheme or url.netloc):
                target = (path.parent / unquote(url.path)).resolve() if url.path else path
                anchors = pages[target].anchors if target in pages else {""}
                if not target.exists() or unquote(url.fragment) not in anchors:
                    faults.append(f"{name} links to {address}, which is not there")
    return faults
