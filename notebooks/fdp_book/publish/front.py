"""The front page, book.html, which also holds the sidebar."""

from collections.abc import Sequence
from pathlib import Path

from .film import film
from .markup import paragraphs, toctree
from .notebook import Notebook

IN_A_CLONE = """In a clone of the fdp repository, this sets everything up and opens the notebooks:

```sh
python3 run.py lab
```"""

FROM_THE_REPOSITORY = """These commands fetch [the repository]({address}), set everything up and
open the notebooks:

```sh
git clone {address} fdp
cd fdp
python3 run.py lab
```"""


def front_page(
    notebooks: Sequence[Notebook], sidebar: dict[str, list[str]], repository: str
) -> str:
    chapters = [f"{book.number}. {book.place.link(book.title)}" for book in notebooks]
    parts = {
        "film": film(),
        "chapters": "\n".join(chapters),
        "setup": FROM_THE_REPOSITORY.format(address=repository) if repository else IN_A_CLONE,
    }
    text = Path(__file__).with_name("front.md").read_text(encoding="utf-8")
    for name, part in parts.items():
        text = text.replace(f"<!-- {name} -->", part)
    return paragraphs([text, *(toctree(caption, pages) for caption, pages in sidebar.items())])
