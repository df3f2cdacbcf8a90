"""From a tree to text, in four notations and two languages.

Each printer highlights `marked`, which is one node of the tree, found by identity.
"""

from refts.notation.printing.latex_source import LatexPrinter
from refts.notation.printing.markup import MathMLPrinter
from refts.notation.printing.text import PlainPrinter, UnicodePrinter
from refts.notation.tree import Node

__all__ = ["latex", "mathml", "plain", "unicode"]


def plain(node: Node, language: str = "en", *, marked: Node | None = None) -> str:
    """Write what could be typed on any keyboard: `sigma^2/(1 - phi_1^2)`."""
    return PlainPrinter(language, marked).whole(node)


def unicode(node: Node, language: str = "en", *, marked: Node | None = None) -> str:
    """Write for a terminal: `σ²/(1 − φ₁²)`."""
    return UnicodePrinter(language, marked).whole(node)


def latex(node: Node, language: str = "en", *, marked: Node | None = None) -> str:
    """Write LaTeX for mathematics mode. It needs the packages amsmath and amssymb."""
    return LatexPrinter(language, marked).whole(node)


def mathml(
    node: Node, language: str = "en", *, display: bool = False, marked: Node | None = None
) -> str:
    """Write a `<math>` element, for the line of text or, with `display`, a line of its own."""
    opening = '<math display="block">' if display else "<math>"
    return f"{opening}{MathMLPrinter(language, marked).whole(node)}</math>"
