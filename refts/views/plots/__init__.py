"""Figures from plain arrays. Matplotlib is loaded when the first one is drawn, and pyplot never.

`svg(figure)` goes in a page, and `save(figure, path)` writes any format that Matplotlib knows.
"""

from refts.views.plots.canvas import image, save, svg
from refts.views.plots.model import path, roots, spectrum, stems

__all__ = ["image", "path", "roots", "save", "spectrum", "stems", "svg"]
