"""Show a figure or a panel with its caption and its alt text."""

from IPython.display import display
from matplotlib.figure import Figure
from traitlets import Unicode

from fdp.plots.style import png
from fdp.plots.widgets import Panel


def show(picture: Figure | Panel, caption: str, alt: str) -> None:
    """Display a picture, and under it a caption in Markdown that says what to see in it.

    `alt` describes the picture, in plain text, for someone who cannot see it.
    """
    _display(picture, caption, alt)


def _display(picture: Figure | Panel, caption: str, alt: str) -> None:
    if isinstance(picture, Panel):
        # A tooltip stands in for the alt text. JupyterLab draws none without a description.
        picture.image.add_traits(description=Unicode().tag(sync=True))
        picture.image.tooltip = alt
        data = picture._repr_mimebundle_()
    else:
        data = {"image/png": png(picture), "text/plain": alt}
    display(data, metadata={"image/png": {"alt": alt}}, raw=True)
    below = {"text/markdown": f"**Figure.** {caption}", "text/plain": caption}
    display(below, metadata={"caption": True}, raw=True)
