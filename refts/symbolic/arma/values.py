"""The values that assumptions give to parameters: `phi = 0.5`, or `rho(1) = 0.4` in reverse."""

from collections.abc import Sequence

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.arma.equation import Equation
from refts.symbolic.derivation import Derivation, UndecidedError
from refts.symbolic.lag.circle import all_outside
from refts.symbolic.lag.polynomials import degree, polynomial, weights
from refts.symbolic.model import Model
from refts.symbolic.symbols import TIMES, sigma, z
from refts.symbolic.translate import translate

# Polynomial systems in more unknowns than this can take minutes.
MAX_UNKNOWNS = 4


def values_from(model: Model, statements: Sequence[tree.Node]) -> dict[sympy.Symbol, Expr]:
    """Return the values that the equalities fix. Those given outright come first, on their own."""
    parts = [p for s in statements for p in (tree.children(s) if _is_conjunction(s) else (s,))]
    equalities = [p for p in parts if isinstance(p, tree.Relation) and p.comparisons == ("=",)]
    if fitted := _by_yule_walker(model, equalities):
        return fitted
    used: list[Derivation] = []
    outright: dict[sympy.Symbol, Expr] = {}
    implied = []
    for equality in equalities:
        try:
            left, right = (translate(side, model.scope(used)) for side in equality.operands)
        except UndecidedError:
            continue
        if not isinstance(left, Expr) or not isinstance(right, Expr) or left == right:
            continue
        if not all(_is_parameter(model, letter) for letter in left.free_symbols):
            continue
        if left.is_Symbol and not right.has(left, *TIMES, *outright) and left not in outright:
            outright = {k: v.subs(left, right) for k, v in outright.items()} | {left: right}
        elif left.free_symbols and right.is_number and not left.has(sympy.Abs):
            implied.append(left - right)
    if outright or not implied:
        return outright
    others = [part for part in parts if part not in equalities]
    allowed = model.assuming(others).assumptions.condition
    return _only_solution(
        implied, sympy.And(allowed, *(part.valid_if for part in used)), equalities
    )


def _by_yule_walker(model: Model, equalities: Sequence[tree.Relation]) -> dict[sympy.Symbol, Expr]:
    """Solve γ(h) = φ_1 γ(h-1) + ... + φ_p γ(h-p) for an AR(p), given its γ or ρ up to lag p."""
    equation = getattr(model, "equation", None)
    if not isinstance(equation, Equation) or degree(equation.ma) > 0:
        return {}
    given: dict[str, dict[Expr, Expr]] = {"acvf": {}, "acf": {sympy.S.Zero: sympy.S.One}}
    for left, right in (equality.operands for equality in equalities):
        quantity, lags = model.quantity_at(left) or (None, ())
        if quantity is None or quantity.name not in given or len(lags) != 1:
            return {}
        given[quantity.name][translate(lags[0], model.scope())] = translate(right, model.scope())
    gamma = given["acvf"]
    known = {lag: gamma.get(0, 1) * value for lag, value in given["acf"].items()} | gamma
    ar = weights(equation.ar)
    unknowns = [x for a in ar for x in (a, -a) if x.is_Symbol]
    if len(unknowns) < len(ar) - 1 or set(known) != set(range(len(ar))):
        return {}
    if (gamma and 0 not in gamma) or not all(value.is_number for value in known.values()):
        return {}
    first, *rows = (
        sympy.Add(*(a * known[abs(h - k)] for k, a in enumerate(ar))) for h in range(len(ar))
    )
    found = sympy.solve(rows, unknowns, dict=True) if rows else []
    if len(found) != 1 or len(found[0]) < len(rows):
        return {}
    values: dict[sympy.Symbol, Expr] = found[0]
    if not all_outside(polynomial([a.xreplace(values) for a in ar], z)):
        raise _unsatisfied(equalities)
    if gamma and equation.variance == sigma**2:
        values[sigma] = sympy.sqrt(first.xreplace(values)) / abs(weights(equation.ma)[0])
    return values


def _is_conjunction(node: tree.Node) -> bool:
    return isinstance(node, tree.Logic) and node.operation == "and"


def _is_parameter(model: Model, letter: sympy.Symbol) -> bool:
    word = letter.name.partition("_")[0]
    return letter.name in model.letters or word in {*model.letters, "sigma", "phi", "theta"}


def _only_solution(
    equations: Sequence[Expr], allowed: sympy.Basic, stated: Sequence[tree.Node]
) -> dict[sympy.Symbol, Expr]:
    """Solve for the parameters. With several solutions they keep their letters."""
    unknowns = sorted(set().union(*(e.free_symbols for e in equations)), key=str)
    if not len(unknowns) <= min(len(equations), MAX_UNKNOWNS):
        return {}
    try:
        found = sympy.solve(equations, unknowns, dict=True, simplify=False)
    except NotImplementedError:
        return {}
    if any(len(values) < len(unknowns) for values in found):
        return {}
    kept = [values for values in found if allowed.subs(values) != sympy.false]
    if not kept:
        raise _unsatisfied(stated)
    return dict(kept[0]) if len(kept) == 1 else {}


def _unsatisfied(stated: Sequence[tree.Node]) -> InputError:
    return InputError(
        Message(
            "No values satisfy all of {assumptions}. Remove or correct one of them.",
            assumptions=tuple(stated),
        )
    )
