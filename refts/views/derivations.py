"""A derivation put in words: its steps and its result. For pages, see templates/derivation.html."""

from fractions import Fraction

import sympy

from refts.messages import Message, sentences
from refts.notation import printing, tree
from refts.symbolic.derivation import Derivation, Roots, Value
from refts.symbolic.display import chain, replaced, to_tree
from refts.symbolic.model import Model
from refts.symbolic.names import variables
from refts.symbolic.rounding import rounded
from refts.symbolic.translate import Scope, translate
from refts.views.writer import Writer

_DIGITS = 5
_ROOT = tree.Name("root")


def step_lines(derivation: Derivation, write: Writer) -> list[str]:
    """Write the steps as a numbered list, in plain text or in LaTeX."""
    lines = []
    for number, step in enumerate(derivation.steps, 1):
        formulas = [write.formula(formula, display=True) for formula in step.formulas]
        if write.medium == "latex":
            lines += [rf"\item {write(step.says)}", *formulas]
        else:
            lines += [f"{number}. {write(step.says)}", *(f"      {line}" for line in formulas)]
    listed = write.medium == "latex" and lines
    return [r"\begin{enumerate}", *lines, r"\end{enumerate}"] if listed else lines


def result(model: Model, ask: tree.Node, derivation: Derivation) -> Message:
    """State the value, with its decimals, the range of its lags and what it needs."""
    stated = _stated(ask, derivation)
    return sentences(*stated, *_in_decimals(derivation.value), *remarks(model, ask, derivation))


def _stated(ask: tree.Node, derivation: Derivation) -> list[Message]:
    value = derivation.value
    if isinstance(value, sympy.logic.boolalg.BooleanAtom):
        return [Message("Yes.") if value else Message("No.")]
    if isinstance(value, sympy.logic.boolalg.Boolean) and not isinstance(value, sympy.Expr):
        return [Message("Yes exactly when {condition}.", condition=value)]
    line = valued(ask, derivation)
    roots = [p for p in tree.walk(line) if isinstance(p, tree.Call) and p.function == _ROOT]
    if len(set(roots)) == len(roots):
        return [Message("{formula}.", formula=line)]
    # A root that comes back gets a letter.
    letter = tree.Name("xi" if "r" in variables(line) else "r")
    names: dict[tree.Node, tree.Node] = {
        root: tree.Indexed(letter, (tree.Number(str(n)),))
        for n, root in enumerate(dict.fromkeys(roots), 1)
    }
    meanings = tuple(tree.Relation((name, root), ("=",)) for root, name in names.items())
    return [
        Message("{formula}.", formula=replaced(line, names)),
        Message("Here {ranges}.", ranges=meanings),
    ]


def _in_decimals(value: Value) -> list[Message]:
    """Give again, in decimals, a formula or an equation that holds irrational numbers."""
    left: tuple[tree.Node, ...] = ()
    if isinstance(value, tree.Relation) and value.comparisons == ("=",):
        letters = {part.base.word for part in tree.walk(value) if isinstance(part, tree.Indexed)}
        left, value = (
            value.operands[:1],
            translate(value.operands[1], Scope(series=frozenset(letters))),
        )
    if not isinstance(value, sympy.Expr) or decimals(value)[0] is not None:
        return []
    near = rounded(value, _DIGITS)
    return [] if near is None else [Message("In decimals: {formula}.", formula=chain(*left, near))]


def valued(ask: tree.Node, derivation: Derivation) -> tree.Node:
    """Return `ask = value ≈ decimals`. An equation or an order stands alone."""
    value, exact = derivation.value, to_tree(derivation.value)
    if isinstance(value, tree.Node):
        return value
    near, is_exact = decimals(value)
    # `mean = 2` would only repeat the title.
    named = () if isinstance(ask, tree.Name) and len(ask.word) > 1 else (ask,)
    members = (*named, exact) if near is None or near == exact else (*named, exact, near)
    signs: list[tree.Comparison] = ["="] * (len(members) - 1)
    if members[-1] is near and not is_exact:
        signs[-1] = "≈"
    return tree.Relation(members, tuple(signs)) if signs else exact


def remarks(model: Model, ask: tree.Node, derivation: Derivation) -> list[Message]:
    """Give the range of the lags, and the condition that the assumptions leave open."""
    found = []
    if ranges := lag_ranges(model, ask, derivation):
        found.append(Message("Here {ranges}.", ranges=ranges))
    if derivation.valid_if != sympy.true:
        found.append(Message("This holds if {condition}.", condition=derivation.valid_if))
    return found


def lag_ranges(model: Model, ask: tree.Node, derivation: Derivation) -> tuple[tree.Node, ...]:
    """Return the default ranges of the lags, unless the value has cases beyond them."""
    ranges, value = model.lag_ranges(ask), derivation.value
    if ranges and isinstance(value, sympy.Piecewise):
        decide = model.assuming(ranges).assumptions.decide
        if any(decide(holds) is False for _, holds in value.args):
            return ()
    return tuple(part for part in ranges if variables(part) & variables(ask))


def decimals(value: object) -> tuple[tree.Node | None, bool]:
    """Return numbers, or a multiple of σ², in decimals, and whether no digit was lost."""
    if isinstance(value, sympy.MatrixBase):
        value = tuple(map(tuple, value.tolist()))
    if isinstance(value, Roots | tuple):
        items = [decimals(item) for item in (value.values if isinstance(value, Roots) else value)]
        shown = tuple(item for item, _ in items if item is not None)
        whole = tree.Collection(shown, "{}" if isinstance(value, Roots) else "[]")
        return whole if len(shown) == len(items) else None, all(exact for _, exact in items)
    if not isinstance(value, sympy.Expr) or value.has(sympy.Sum, sympy.Indexed):
        return None, False
    number, unit = value.as_independent(*value.free_symbols, as_Add=False)
    if not number.is_finite or not (
        unit == 1 or (unit.is_Pow and unit.base.is_Symbol and unit.exp == 2)
    ):
        return None, False
    real, imaginary = sympy.N(number, 3 * _DIGITS, chop=True).as_real_imag()
    parts = [(real, unit)] * bool(real or not imaginary) + [(imaginary, sympy.I * unit)] * bool(
        imaginary
    )
    terms = tuple(_decimal(part, factor) for part, factor in parts)
    exact = bool(number.is_Rational) and Fraction(_digits(number)) == abs(number)
    return tree.Add(terms) if terms[1:] else terms[0], exact


def _digits(number: sympy.Expr) -> str:
    size = abs(number)
    if size.is_Integer or size >= 10**_DIGITS:
        return str(round(size))
    tiny = 0 < size < 1e-300
    return str(sympy.Float(size, _DIGITS)) if tiny else f"{float(size):.{_DIGITS}g}"


def _decimal(number: sympy.Expr, unit: sympy.Expr) -> tree.Node:
    digits: tree.Node = tree.Number(_digits(number))
    if unit != 1:
        digits = (
            to_tree(unit) if digits == tree.Number("1") else tree.Multiply((digits, to_tree(unit)))
        )
    return tree.Negative(digits) if number < 0 else digits


def as_json(derivation: Derivation, write: Writer) -> dict[str, object]:
    """Return the derivation for programs. Formulas are in the notation that refts reads."""
    value, near = derivation.value, decimals(derivation.value)[0]
    is_truth = isinstance(value, sympy.logic.boolalg.BooleanAtom)
    return {
        "value": bool(value) if is_truth else plain(value),
        "latex": printing.latex(to_tree(value)),
        "decimals": near and plain(near),
        "valid_if": None if derivation.valid_if == sympy.true else plain(derivation.valid_if),
        "steps": [
            {"says": write(step.says), "formulas": list(map(plain, step.formulas))}
            for step in derivation.steps
        ],
    }


def plain(value: object) -> str:
    """Write a value in ASCII, as it could be typed."""
    return printing.plain(to_tree(value))
