"""Text, tables and figures as they go into a paper."""

import re

import matplotlib
import pandas as pd
import pytest
from markdown_it import MarkdownIt

from fdp.plots import subplots
from fdp_book.appendix.latex import paragraphs_tex, tex
from fdp_book.appendix.printing import MAX_HEIGHT, SMALLEST_TYPE, TEXT_WIDTH, save_pdf
from fdp_book.appendix.tables import facts_table, to_latex, to_markdown


@pytest.mark.parametrize(
    ("markdown", "latex"),
    [
        ('*one* **two $x$** "three"', r"\emph{one} \textbf{two $x$} ``three''"),
        (r"v* costs \$5, `--a_b`", r"v* costs \$5, \texttt{-{}-a\_\allowbreak{}b}"),
        ("see [notebook 2](02_trees.ipynb#Why) [sic]", "see notebook 2 {[}sic]"),
        ("§3, café, R₂ ☃", r"\S{}3, café, R$_2$ (snowman)"),
        (
            "so $$a,$$ $$b.$$",
            r"so\par\hangindent=3em\hspace*{1.5em}$a,$"
            r"\par\hangindent=3em\hspace*{1.5em}$b.$",
        ),
    ],
)
def test_markdown_becomes_latex(markdown, latex):
    assert tex(markdown) == latex


def test_paragraphs_and_lists_become_latex_and_anchors_become_labels():
    latex = paragraphs_tex("One\nline.\n\nSee [it](#here):\n\n- a\n- $n$ and n̄")
    assert latex.split("\n\n")[:2] == ["One line.", r"See \hyperref[here]{it}:"]
    assert (
        " ".join(latex.split()[4:])
        == r"\begin{itemize} \item a \item $n$ and $\bar{n}$ \end{itemize}"
    )
    with pytest.raises(ValueError, match="cannot typeset Markdown's heading"):
        paragraphs_tex("# A heading")


def test_tables_keep_maths_and_escape_the_rest():
    table = pd.DataFrame({"a_b": ["50% of $|x_1|$ & `f_g` | ε ≤ 1"]})
    latex = to_latex(table, "A $k$.", "tab:a")
    assert r"50\% of $|x_1|$ \& \texttt{f\_\allowbreak{}g} $|$ $\epsilon$ $\le$ 1" in latex
    assert r"\caption{A $k$.}\label{tab:a}" in latex and r"\caption" not in to_latex(table)
    assert MarkdownIt().enable("table").render(to_markdown(table)).count("<td") == 1


def test_numbers_line_up():
    latex = to_latex(pd.DataFrame({"n": [7, 12345], "x": [1.0, 0.25]}))
    assert "{@{}rr@{}}" in latex and "7 & 1.00" in latex and "12,345 & 0.25" in latex
    latex = to_latex(facts_table({"a": 24, "b": 24.07, "c": 1.5, "d": True}))
    assert r"24\phantom{.}\phantom{0}\phantom{0} " in latex and r"1.5\phantom{0} " in latex
    assert "yes" in latex and "True" not in latex


def page_of(path):
    return re.search(rb"stream\n(.*?)endstream", path.read_bytes(), re.S)[1]


def test_a_wide_figure_is_matplotlibs_own_drawing_at_a_smaller_scale(tmp_path):
    figure, ax = subplots(size=(9, 3))
    ax.plot([0, 1], [0, 1])
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    with matplotlib.rc_context({"pdf.compression": 0, "pdf.fonttype": 42}):
        figure.savefig(tmp_path / "plain.pdf")
        assert save_pdf(figure, tmp_path / "fitted.pdf") == TEXT_WIDTH
    fitted = re.sub(rb"0\.7222+ 0 0 0\.7222+ 0 0 cm\s", b"", page_of(tmp_path / "fitted.pdf"))
    assert fitted.split() == page_of(tmp_path / "plain.pdf").split()
    assert b"/MediaBox [ 0 0 468 156 ]" in (tmp_path / "fitted.pdf").read_bytes()


def test_small_type_stays_legible_and_a_tall_figure_fits_the_page(tmp_path):
    figure, ax = subplots(size=(4, 2 * MAX_HEIGHT))
    small, large = ax.text(0, 0, "small", size=7), ax.text(0, 0.5, "large", size=20)
    assert save_pdf(figure, tmp_path / "tall.pdf") == 2
    assert (small.get_fontsize(), large.get_fontsize()) == (2 * SMALLEST_TYPE, 20)
