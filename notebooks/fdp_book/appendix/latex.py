"""The appendix's Markdown as LaTeX that pdflatex takes with its standard packages."""

import re
import unicodedata

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .printing import TEXT_WIDTH

DIGIT_SPACE = "\u2007"
POINT_SPACE = "\u2008"
"""As wide as a digit and as a decimal point. They pad numbers so that their points line up."""

_MATHS = {
    **{c: c for c in "<>|"},
    **{"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "×": r"\times", "−": "-"},
    **{"√": r"\surd", "²": "^2", "³": "^3", "ℓ": r"\ell", "·": r"\cdot", "′": "'", "±": r"\pm"},
    **{"∞": r"\infty", "→": r"\to", "←": r"\gets", "∪": r"\cup", "∩": r"\cap", "∈": r"\in"},
    **{"∅": r"\emptyset", "⊆": r"\subseteq", "⌈": r"\lceil", "⌉": r"\rceil", "⌊": r"\lfloor"},
    **{"⌋": r"\rfloor", "Ω": r"\Omega", "Θ": r"\Theta", "Δ": r"\Delta", "Σ": r"\Sigma"},
    **{digit: f"_{n}" for n, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_TEXT = {
    **{c: "\\" + c for c in "&%#_{}$"},
    **{c: f"${tex}$" for c, tex in _MATHS.items()},
    **{"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "§": r"\S{}", "…": r"\dots{}"},
    **{"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "\n": " ", "\xa0": "~"},
    **{"[": "{[}", DIGIT_SPACE: r"\phantom{0}", POINT_SPACE: r"\phantom{.}"},
}
_MARKDOWN = (
    MarkdownIt("commonmark", {"typographer": True})
    .enable("smartquotes")
    .use(dollarmath_plugin, double_inline=True, allow_labels=False)
)
_COMMANDS = {"strong": "textbf", "em": "emph"}
_ENVIRONMENTS = {"bullet_list": "itemize", "ordered_list": "enumerate", "blockquote": "quote"}

PREAMBLE = rf"""\documentclass[a4paper]{{article}}
\usepackage[T1]{{fontenc}}
\usepackage{{lmodern}}
\usepackage[textwidth={TEXT_WIDTH}in,vmargin=1in]{{geometry}}
\usepackage{{amsmath,amssymb,array,booktabs,float,graphicx,longtable,microtype,xcolor}}
\usepackage[font=small,labelfont=bf]{{caption}}
\usepackage[colorlinks,allcolors=blue!50!black,bookmarksnumbered]{{hyperref}}
\floatplacement{{figure}}{{H}}
\setlength{{\emergencystretch}}{{3em}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.5em}}
\raggedbottom
"""


def tex(text: str) -> str:
    """Markdown within a line, as in a caption or a cell. Of a link, only the words remain."""
    return _tidied(_render(SyntaxTreeNode(_MARKDOWN.parseInline(text)), links=False))


def paragraphs_tex(text: str) -> str:
    """Markdown with paragraphs and lists. A link to an anchor leads to the label of that name."""
    return _tidied(_render(SyntaxTreeNode(_MARKDOWN.parse(text)), links=True)).strip()


def _render(node: SyntaxTreeNode, links: bool) -> str:
    """Maths carries over as it is, and the rest is escaped."""
    inner = "".join(_render(child, links) for child in node.children)
    match node.type:
        case "root" | "inline":
            return inner
        case "paragraph":
            return f"{inner}\n\n"
        case "softbreak":
            return " "
        case "text":
            return _escaped(node.content)
        case "math_inline":
            return f"${node.content}$"
        case "math_inline_double" | "math_block":  # on a line of its own, which may break
            return rf"\par\hangindent=3em\hspace*{{1.5em}}${node.content.strip()}$\par "
        case "code_inline":
            code = _escaped(node.content).replace("--", "-{}-")
            code = code.replace(r"\_", r"\_\allowbreak{}")
            return rf"\texttt{{{code}}}"
        case "strong" | "em":
            return rf"\{_COMMANDS[node.type]}{{{inner}}}"
        case "bullet_list" | "ordered_list" | "blockquote":
            name = _ENVIRONMENTS[node.type]
            return f"\\begin{{{name}}}\n{inner}\\end{{{name}}}\n\n"
        case "list_item":
            return rf"\item {inner}"
        case "link":
            target = str(node.attrs["href"])
            if links and target.startswith("#"):
                return rf"\hyperref[{target[1:]}]{{{inner}}}"
            return inner
        case "hardbreak":
            return r"\par "
        case "html_inline":
            return r"\par " if node.content == "<br>" else _escaped(node.content)
    raise ValueError(f"the appendix cannot typeset Markdown's {node.type}")


def _tidied(latex: str) -> str:
    """Without the spaces and the doubled breaks around formulas."""
    latex = re.sub(r"(?:\s*\\par\b\s*)+", r"\\par ", latex)
    return latex.replace(r"\par \hangindent", r"\par\hangindent").removesuffix(r"\par ")


def _escaped(text: str) -> str:
    return "".join(map(_character, re.findall("(?s).\u0304?", text)))


def _character(c: str) -> str:
    """One character, or a letter with a bar above it."""
    if len(c) > 1:
        return rf"$\bar{{{c[0]}}}$"
    name = unicodedata.name(c, "")
    greek = re.fullmatch(r"GREEK SMALL LETTER (\w+)", name)
    if greek:
        return f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
    known = c.isascii() or name.startswith("LATIN")
    return _TEXT.get(c, c if known else f"({name.lower()})")


def caption_tex(caption: str, label: str) -> str:
    latex = rf"\caption{{{tex(caption.replace('$$', '$'))}}}"
    if label:
        latex += rf"\label{{{label}}}"
    return latex


def figure_tex(file: str, width: float, caption: str, label: str) -> str:
    """A figure that needs the package graphicx. `width` is the PDF's, in inches."""
    lines = [
        r"\begin{figure}",
        r"\centering",
        rf"\includegraphics[width={width / TEXT_WIDTH:.3f}\linewidth]{{{file}}}",
        caption_tex(caption, label),
        r"\end{figure}",
    ]
    return "\n".join(lines) + "\n"
