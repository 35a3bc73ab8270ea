"""Save a figure as a PDF that fits a column of text."""

import logging
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_pdf import Op, PdfFile, RendererPdf
from matplotlib.figure import Figure
from matplotlib.text import Text

from fdp.core.files import write_file

TEXT_WIDTH = 6.5
"""In inches: the width of the preprint's own text."""

MAX_HEIGHT = 7.5
"""In inches. It leaves room for a caption."""

SMALLEST_TYPE = 6.0
"""In points, on paper."""

POINTS_PER_INCH = 72
RASTER_DPI = 300
"""For what cannot be drawn as lines, such as a heat map."""

# It remarks on the dates within Matplotlib's own maths fonts whenever one is embedded.
logging.getLogger("fontTools.ttLib.tables._h_e_a_d").setLevel(logging.ERROR)


class Pdf(NamedTuple):
    content: bytes
    width: float
    """On paper, in inches."""


def save_pdf(figure: Figure, path: Path) -> float:
    """Write the figure's `pdf`, and return its width."""
    content, width = pdf(figure)
    write_file(path, content, overwrite=True)
    return width


def pdf(figure: Figure) -> Pdf:
    """The figure at a size that fits the page. The figure may be changed.

    A figure that is too large shrinks as a whole, so its labels stay as far apart as they were.
    Only type that would then be below `SMALLEST_TYPE` is made larger.
    """
    width, height = figure.get_size_inches()
    scale = min(1, TEXT_WIDTH / width, MAX_HEIGHT / height)
    for text in figure.findobj(Text):
        text.set_fontsize(max(float(text.get_fontsize()), SMALLEST_TYPE / scale))
    dpi = figure.dpi
    figure.dpi = POINTS_PER_INCH
    stream = BytesIO()
    # `savefig` cannot scale a page, so this does its steps. Publishers refuse Type 3 fonts.
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        file = PdfFile(stream, metadata={"CreationDate": None})
        file.newPage(scale * width, scale * height)
        file.width, file.height = width, height  # lines are clipped to these before scaling
        file.output(scale, 0, 0, scale, 0, 0, Op.concat_matrix)
        lines = RendererPdf(file, RASTER_DPI, height, width)
        figure.draw(MixedModeRenderer(figure, width, height, RASTER_DPI, lines))  # type: ignore[arg-type]
        lines.finalize()
        file.finalize()
        file.close()
    figure.dpi = dpi
    return Pdf(stream.getvalue(), float(scale * width))
