"""One text in Markdown, which becomes a page of the site and a LaTeX document."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from fdp.plots.style import png

from ..appendix.latex import PREAMBLE, figure_tex, paragraphs_tex, tex
from ..appendix.printing import Pdf, pdf
from ..appendix.tables import to_latex, to_markdown
from .markup import element, folded, image, paragraphs

_SECTIONS = {2: "section", 3: "subsection"}


class Document:
    """Each method adds to both forms. What belongs in only one is appended to `page` or `latex`.

    Figures and tables are also written to files in `folder`.
    """

    def __init__(self, folder: Path, title: str) -> None:
        self.folder = folder
        self.title = title
        self.page = [f"# {title}"]
        self.latex: list[str] = []
        self._counts = {"Figure": 0, "Table": 0}
        for name in "figures/teaching", "tables":
            (folder / name).mkdir(parents=True)

    def heading(self, level: int, title: str, anchor: str, numbered: bool = True) -> None:
        """A section at level 2, or a subsection at level 3."""
        self.page.append(f"({anchor})=\n{'#' * level} {title}")
        command = _SECTIONS[level] if numbered else f"{_SECTIONS[level]}*"
        self.latex.append(rf"\{command}{{{tex(title)}}}\label{{{anchor}}}")

    def text(self, markdown: str) -> None:
        self.page.append(markdown)
        self.latex.append(paragraphs_tex(markdown))

    def pointers(self, anchors: Mapping[str, str]) -> None:
        """A list of texts, each of which ends in a link to the section with its anchor."""
        items = [f"- {text} [Details](#{anchor})" for text, anchor in anchors.items()]
        self.page.append(paragraphs(items))
        items = [rf"\item {tex(text)} See Section~\ref{{{at}}}." for text, at in anchors.items()]
        self.latex.append("\n".join([r"\begin{itemize}", *items, r"\end{itemize}"]))

    @contextmanager
    def folded(self, summary: str) -> Iterator[None]:
        """On the web page, what is added meanwhile stays out of sight until it is asked for."""
        start = len(self.page)
        yield
        self.page[start:] = [folded(summary, *self.page[start:])]

    def figure(self, name: str, figure: Figure, caption: str, alt: str) -> None:
        """Also writes figures/NAME.png, .pdf and .tex."""
        picture = png(figure)
        (self.folder / f"figures/{name}.png").write_bytes(picture)
        shown = image(f"figures/{name}.png", picture, alt)
        below = self._caption("Figure", caption, f"figures/{name}.pdf")
        self.page.append(element("figure", {"id": f"fig:{name}"}, shown, below))
        self.printed_figure(name, pdf(figure), caption)

    def printed_figure(self, name: str, figure: Pdf, caption: str) -> None:
        """A figure for the LaTeX alone. Writes figures/NAME.pdf and .tex."""
        file = f"figures/{name}.pdf"
        (self.folder / file).write_bytes(figure.content)
        label = f"fig:{name.rpartition('/')[2]}"
        self._input(f"figures/{name}", figure_tex(file, figure.width, caption, label))

    def table(
        self,
        name: str,
        data: pd.DataFrame,
        caption: str,
        on_page: pd.DataFrame,
        on_paper: pd.DataFrame | None = None,
    ) -> None:
        """Also writes tables/NAME.csv with all the `data`, and tables/NAME.tex."""
        data.to_csv(self.folder / f"tables/{name}.csv", index=False, encoding="utf-8")
        above = self._caption("Table", caption, f"tables/{name}.csv", f"tables/{name}.tex")
        self.page.append(element("figure", {"id": f"tab:{name}"}, above, to_markdown(on_page)))
        printed = on_page if on_paper is None else on_paper
        self._input(f"tables/{name}", to_latex(printed, caption, f"tab:{name}"))

    def _caption(self, kind: str, caption: str, *downloads: str) -> str:
        self._counts[kind] += 1
        links = ", ".join(f"[{file.rpartition('.')[2]}](/{file})" for file in downloads)
        return element("figcaption", {}, f"**{kind} {self._counts[kind]}.** {caption} ({links})")

    def _input(self, name: str, latex: str) -> None:
        (self.folder / f"{name}.tex").write_text(latex, encoding="utf-8")
        self.latex.append(rf"\input{{{name}}}")

    def save(self) -> str:
        """Write appendix.tex, and return the page."""
        title = rf"\title{{{tex(self.title)}}}\author{{}}\date{{}}"
        parts = [PREAMBLE + title, r"\begin{document}\maketitle", *self.latex, r"\end{document}"]
        (self.folder / "appendix.tex").write_text(paragraphs(parts) + "\n", encoding="utf-8")
        return paragraphs(self.page)
