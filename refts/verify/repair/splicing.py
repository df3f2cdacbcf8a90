"""An edit of the tree, carried into the author's own text."""

import re
from collections.abc import Iterator
from dataclasses import replace

from refts.notation import printing, tree
from refts.notation.tree import Add, Divide, Multiply, Negative, Node, Power

_BRACKETS = (("(", ")"), ("\\left(", "\\right)"), ("{", "}"), ("[", "]"))
_DECIMAL_COMMA = re.compile(r"^\d+(?:,|\{,\})\d+$")


def spliced(text: str, old: Node, new: Node, source: str) -> Iterator[str]:
    """Yield ways to write `new` in the place of `old`, the plainest first.

    The spans of `new` are those of `source`. Brackets leave no node, so that only reading each one
    again tells which is right.
    """
    if old.span is None:
        return
    before, after = text[: old.span[0]], text[old.span[1] :]
    written = _Writer(source, old).write(new)
    for opening, closing in _BRACKETS[:2]:
        inside = before.endswith(opening) and after.startswith(closing)
        if inside and not isinstance(new, Add | Negative) and isinstance(old, Add | Negative):
            yield f"{before.removesuffix(opening)}{written}{after.removeprefix(closing)}"
    if written.startswith("-") and before.rstrip().endswith("+"):
        stem = before.rstrip()
        yield f"{stem[:-1]}-{before[len(stem) :]}{written[1:]}{after}"
    if isinstance(old, Negative) and not written.startswith("-") and not _opens(before):
        gap = " " if text[old.span[0] + 1 :].startswith(" ") else ""
        yield f"{before}+{gap}{written}{after}"
    scripted = before.endswith(("^", "_"))
    if not (scripted and len(written) > 1 and "\\" in text):
        yield f"{before}{written}{after}"
    wrappings = [("(", ")"), ("{", "}")]
    if scripted and ("\\" in text or before.endswith("_")):
        wrappings.reverse()
    yield from (f"{before}{opening}{written}{closing}{after}" for opening, closing in wrappings)
    yield f"{before} {written} {after}"


def _opens(before: str) -> bool:
    return not before.strip() or before.rstrip()[-1] in "=<>({[,;&|^_"


class _Writer:
    """Writes a new node in the style of a text, copying the parts that come from it."""

    def __init__(self, text: str, old: Node) -> None:
        self.text, self.old, self.latex = text, old, "\\" in text

    def write(self, node: Node) -> str:
        if node.span is not None:
            return self.text[slice(*node.span)]
        match node:
            case Negative(operand):
                return f"-{self._factor(operand)}"
            case Add((first, *rest)):
                gap = "" if len(self.write(first)) < 4 else " "
                terms = (
                    f"{gap}-{gap}{self._factor(term.operand)}"
                    if isinstance(term, Negative)
                    else f"{gap}+{gap}{self.write(term)}"
                    for term in rest
                )
                return self.write(first) + "".join(terms)
            case Multiply(factors):
                written = [self._factor(factor) for factor in factors]
                sign = " \\cdot " if self.latex else " * "
                return written[0] + "".join(
                    (sign if w[0].isdigit() else " ") + w for w in written[1:]
                )
            case Divide(numerator, denominator) if "\\frac" in self.text:
                return f"\\frac{{{self.write(numerator)}}}{{{self.write(denominator)}}}"
            case Divide(numerator, denominator):
                below = (
                    self.write(denominator)
                    if isinstance(denominator, Power)
                    else self._atom(denominator)
                )
                return f"{self._factor(numerator)}/{below}"
            case Power(base, exponent):
                power = self.write(exponent)
                braced = (
                    power if len(power) == 1 else f"{{{power}}}" if self.latex else f"({power})"
                )
                return f"{self._atom(base)}^{braced}"
        language = "fr" if _DECIMAL_COMMA.search(self.write(self.old)) else "en"
        printed = printing.latex if self.latex else printing.plain
        return self._in_kind(node) or printed(node, language)

    def _in_kind(self, node: Node) -> str | None:
        """Where only the letter of X_{t-1} or f(x) changes, keep the rest as it was typed."""
        if type(node) is not type(self.old) or not isinstance(node, tree.Indexed | tree.Call):
            return None
        head, *rest = tree.children(node)
        former, *kept = tree.children(self.old)
        if rest != kept or former.span is None or self.old.span is None:
            return None
        return self.write(head) + self.text[former.span[1] : self.old.span[1]]

    def _factor(self, node: Node) -> str:
        return f"({self.write(node)})" if isinstance(node, Add | Negative) else self.write(node)

    def _atom(self, node: Node) -> str:
        grouped = isinstance(node, Multiply | Divide | Power | tree.Iterated)
        return f"({self.write(node)})" if grouped else self._factor(node)


def flattened(node: Node) -> Node:
    """Return a tree that is the same for all the ways of bracketing one formula."""
    node = tree.map_children(node, flattened)
    match node:
        case Negative(Negative(operand)):
            return operand
        case Add(terms):
            return Add(
                tuple(
                    t for term in terms for t in (term.terms if isinstance(term, Add) else (term,))
                )
            )
        case Multiply(factors):
            return Multiply(
                tuple(f for x in factors for f in (x.factors if isinstance(x, Multiply) else (x,)))
            )
        case Divide(Negative(operand), _):
            return Negative(replace(node, numerator=operand))
    return node


def changed_slice(old: str, new: str) -> tuple[int, int]:
    """Return the slice of the new text that differs from the old."""
    start = _shared_length(old, new)
    return start, len(new) - _shared_length(old[start:][::-1], new[start:][::-1])


def _shared_length(first: str, second: str) -> int:
    differences = (k for k, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


def node_around(formula: Node, changed: tuple[int, int]) -> Node | None:
    """Return the smallest node that holds a slice of the text. A sign goes with its term."""
    spanned = [(node, node.span) for node in tree.walk(formula) if node.span]
    start, end = changed
    if end - start <= 1:
        # What was taken out, or a plus sign, belongs to no node: take the one that follows.
        inside = [
            node for node, span in spanned if span[0] <= start < span[1] and not tree.children(node)
        ]
        following = [node for node, span in spanned if 0 <= span[0] - start <= 2]
        if end > start and (inside or following):
            return (inside or following)[0]
    holders = [
        (span[1] - span[0], k)
        for k, (_, span) in enumerate(spanned)
        if span[0] <= start and end <= span[1]
    ]
    return spanned[min(holders)[1]][0] if holders else None
