"""From a SymPy expression to a tree, arranged as a lecturer would write it."""

from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import groupby

import sympy
from sympy.core.alphabets import greeks
from sympy.core.function import AppliedUndef

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import read_for_display
from refts.symbolic.derivation import Roots
from refts.symbolic.names import variable_name, variable_tree
from refts.symbolic.symbols import TIMES, B, Filtered, Subscripted, z
from refts.symbolic.translate import FUNCTIONS

_FUNCTION_NAMES = {function: name for name, function in FUNCTIONS.items()}
_CONSTANTS = {sympy.pi: "pi", sympy.I: "i", sympy.oo: "infinity"}
_LOGIC: dict[type, str] = {sympy.And: "and", sympy.Or: "or", sympy.Not: "not"}
_NOISES = ("e", "epsilon", "eta", "a", "u", "w")
_ONE = tree.Number("1")


def to_tree(value: object) -> tree.Node:
    """Return the tree of an expression, a condition, a matrix, a list or a set of roots."""
    if isinstance(value, tree.Node):
        return value
    if isinstance(value, Roots):
        return tree.Collection(tuple(map(to_tree, value.values)), "{}")
    if isinstance(value, sympy.MatrixBase):
        return tree.Collection(tuple(to_tree(tuple(row)) for row in value.tolist()), "[]")
    if isinstance(value, tuple | list | sympy.Tuple):
        return tree.Collection(tuple(map(to_tree, value)), "[]")
    # Strict, so that text is never evaluated.
    return _tree(sympy.S(value, strict=True))


def formula(template: str, /, **values: object) -> tree.Node:
    """Return the tree of a fixed formula, with some letters replaced: `formula("x = A", A=a)`."""
    trees = {letter: to_tree(value) for letter, value in values.items()}

    def fill(node: tree.Node) -> tree.Node:
        return trees.get(variable_name(node) or "") or tree.map_children(node, fill)

    return fill(_template(template))


def chain(*values: object) -> tree.Node:
    """Return `a = b = c`, leaving out a member that repeats the one before it."""
    members = tuple(member for member, _ in groupby(map(to_tree, values)))
    signs: tuple[tree.Comparison, ...] = tuple("=" for _ in members[1:])
    return tree.Relation(members, signs) if signs else members[0]


def replaced(node: tree.Node, parts: Mapping[tree.Node, tree.Node]) -> tree.Node:
    """Return the tree with other nodes in place of some."""
    return parts.get(node) or tree.map_children(node, lambda child: replaced(child, parts))


_template = cache(read_for_display)


@lru_cache(maxsize=20_000)
def _tree(value: sympy.Basic) -> tree.Node:
    if value in _CONSTANTS:
        return tree.Name(_CONSTANTS[value])
    if value.is_Symbol and not isinstance(value, sympy.Indexed):
        function, _, argument = value.name.rpartition("_")
        if "_" in function and argument.isdigit():
            # A value of a given function, such as gamma_Y(2).
            return tree.Call(variable_tree(function), (tree.Number(argument),))
        return variable_tree(value.name)
    if value.is_Add:
        return tree.Add(tuple(map(_tree, _ordered_terms(value))))
    if value is sympy.E:
        return tree.Call(tree.Name("exp"), (_ONE,))
    if value.is_Float:
        digits = tree.Number(sympy.sstr(abs(value), full_prec=False))
        return tree.Negative(digits) if value < 0 else digits
    if value.is_Rational or value.is_Mul or value.is_Pow or value is -sympy.oo:
        return _product(value)
    if isinstance(value, sympy.logic.boolalg.Boolean):
        return _condition(value)
    return _application(value)


def _ordered_terms(total: sympy.Add) -> list[sympy.Expr]:
    """1 - φB + B², X_t - X_{t-1} and h - 1: by rising degree, but latest first for times."""
    # The letters are asked first, since SymPy is slow to decide that a sum is no integer.
    is_lag = all(letter.is_integer for letter in total.free_symbols) and total.is_integer

    def rank(term: sympy.Expr) -> tuple[object, ...]:
        observed = sorted(term.atoms(sympy.Indexed), key=sympy.default_sort_key)
        if observed:
            name, (*labels, time) = observed[0].base.name, observed[0].indices
            last = (name in _NOISES, name == "season")
            return (1, last, name, str(labels), -time.as_coeff_Add()[0])
        powers = [(base, n) for base, n in term.as_powers_dict().items() if not base.is_number]
        lag = sum(n for base, n in powers if base in (B, z) and n.is_Rational)
        degree = sum(n if n.is_Rational else 99 for _, n in powers)
        if not powers and not term.is_Rational:
            # 1 + √5 + 2^h
            degree = 99 if term.free_symbols else sympy.S.Half
        if is_lag and term in TIMES:
            return (-1,)
        return (0, term.has(sympy.I, sympy.sin), lag, -degree if is_lag else degree)

    terms = sorted(total.as_ordered_terms(), key=rank)
    varied = all(term.has(sympy.Indexed) for term in terms) or total.has(B, z, sympy.I)
    if len(terms) == 2 and not varied and not total.is_number:
        terms.sort(key=_is_negative)
    return terms


def _is_negative(term: sympy.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_extended_negative)


def _product(value: sympy.Expr) -> tree.Node:
    """A fraction, followed by what depends on the lag or is random: (16/3) (1/2)^h."""
    if _is_negative(value):
        return tree.Negative(_tree(-value))
    for factor in value.args if value.is_Mul else ():
        if factor.is_Add and all(map(_is_negative, factor.args)):
            # -(a + b) c, which SymPy turns into (-a - b) c.
            turned = _tree(sympy.Mul(*(-f if f is factor else f for f in value.args)))
            return turned.operand if isinstance(turned, tree.Negative) else tree.Negative(turned)
    coefficient, rest = value.as_coeff_Mul(rational=True)
    above: list[tree.Node] = [tree.Number(str(coefficient.p))] if coefficient.p != 1 else []
    below: list[tree.Node] = [tree.Number(str(coefficient.q))] if coefficient.q != 1 else []
    after: list[tree.Node] = []
    for factor in sorted(rest.as_ordered_factors(), key=_factor_order) if rest != 1 else []:
        base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
        if exponent.is_Rational and exponent < 0 and base != B:
            below.append(_power(base, -exponent))
        else:
            rank = _factor_rank(factor)
            follows = rank > 3 or (rank == 3 and base.is_number)
            (after if follows else above).append(_power(base, exponent))
    fraction = [tree.Divide(_joined(above), _joined(below))] if below else above
    return _joined(fraction + after)


def _factor_order(factor: sympy.Expr) -> tuple[int, bool, bool]:
    """σ² comes before the other letters, and θ before Θ."""
    name = min((letter.name for letter in factor.free_symbols), default="")
    return _factor_rank(factor), not name.startswith("sigma"), name[:1].isupper()


def _factor_rank(factor: sympy.Expr) -> int:
    if isinstance(factor, sympy.acos):
        return 4
    if factor.is_number and not isinstance(factor, sympy.Sum):
        return 0
    base, exponent = factor.as_base_exp()
    if factor.has(sympy.Indexed) or isinstance(factor, sympy.Sum | sympy.Piecewise):
        return 5
    if base in (B, z) or isinstance(factor, sympy.cos | sympy.sin):
        return 4
    if factor.has(sympy.cos, sympy.sin) and any(s.is_integer for s in factor.free_symbols):
        return 4
    if not exponent.is_number:
        return 3
    return 2 if base.is_Add else 1


def _joined(factors: list[tree.Node]) -> tree.Node:
    return tree.Multiply(tuple(factors)) if len(factors) > 1 else (factors or [_ONE])[0]


def _power(base: sympy.Expr, exponent: sympy.Expr) -> tree.Node:
    if exponent == 1:
        return _tree(base)
    if exponent == sympy.S.Half:
        return tree.Call(tree.Name("sqrt"), (_tree(base),))
    if base.is_Rational and base != 0 and _is_negative(exponent.as_coeff_Add()[1] or exponent):
        base, exponent = 1 / base, -exponent
    top, bottom = exponent.as_numer_denom()
    if exponent.is_Add and bottom != 1:
        return tree.Power(_tree(base), tree.Divide(_tree(top), _tree(bottom)))
    return tree.Power(_tree(base), _tree(exponent))


def _condition(value: sympy.Basic) -> tree.Node:
    if value in (sympy.true, sympy.false):
        return tree.Truth(bool(value))
    if isinstance(value, sympy.And) and (between := _between(*value.args)):
        return between
    operands = tuple(map(_tree, sympy.ordered(value.args) if value.func in _LOGIC else value.args))
    if value.is_Relational:
        return tree.Relation(operands, ("=" if value.rel_op == "==" else value.rel_op,))
    if value.func in _LOGIC:
        return tree.Logic(_LOGIC[value.func], operands)  # type: ignore[arg-type]
    return _condition(value.to_nnf())


def _between(*parts: sympy.Basic) -> tree.Node | None:
    """Return 1 <= h <= q, given these two comparisons and no other."""
    if len(parts) != 2 or not all(p.is_Relational and p.rel_op[0] in "<>" for p in parts):
        return None
    rising = [p.reversed if p.rel_op[0] == ">" else p for p in parts]
    for low, high in (rising, rising[::-1]):
        if low.rhs == high.lhs and low.rhs.is_Symbol:
            members = tuple(map(_tree, (low.lhs, low.rhs, high.rhs)))
            return tree.Relation(members, (low.rel_op, high.rel_op))
    return None


def _application(value: sympy.Basic) -> tree.Node:
    if isinstance(value, sympy.Piecewise):
        return tree.Cases(
            tuple(
                tree.Branch(_tree(piece), None if holds == sympy.true else _tree(holds))
                for piece, holds in value.args
            )
        )
    if isinstance(value, sympy.Sum | sympy.Product):
        body = _tree(value.function)
        for index, lower, upper in value.limits:
            operation = "sum" if isinstance(value, sympy.Sum) else "product"
            body = tree.Iterated(operation, body, tree.Name(index.name), _tree(lower), _tree(upper))  # type: ignore[arg-type]
        return body
    if isinstance(value, sympy.Indexed):
        return _with_subscript(value.base.name, value.indices)
    if isinstance(value, Subscripted):
        return _with_subscript(value.args[0].name, value.args[1:])
    if isinstance(value, Filtered):
        return tree.Multiply(tuple(map(_tree, value.args)))
    if isinstance(value, sympy.KroneckerDelta):
        return tree.Indicator(tree.Relation(tuple(map(_tree, value.args)), ("=",)))
    if isinstance(value, sympy.CRootOf):
        polynomial = _tree(value.poly.as_expr(z))
        return tree.Call(tree.Name("root"), (polynomial, tree.Number(str(value.index + 1))))
    if isinstance(value, sympy.Poly):
        return _tree(value.as_expr())
    if isinstance(value, AppliedUndef):
        return tree.Call(variable_tree(value.name), tuple(map(_tree, value.args)))
    if isinstance(value, sympy.floor | sympy.ceiling):
        # ⌊(h - 1)/m⌋, which SymPy spreads over two fractions.
        inside = _tree(sympy.together(value.args[0]))
        return tree.Call(tree.Name(_FUNCTION_NAMES[value.func]), (inside,))
    if value.func in _FUNCTION_NAMES:
        return tree.Call(tree.Name(_FUNCTION_NAMES[value.func]), tuple(map(_tree, value.args)))
    raise InputError(
        Message("{text} cannot be written in the notation. Use a simpler form.", text=str(value))
    )


def _with_subscript(name: str, indices: tuple[sympy.Expr, ...]) -> tree.Node:
    """X_t for a letter, and level(t) for a word."""
    base, arguments = variable_tree(name), tuple(map(_tree, indices))
    if isinstance(base, tree.Name) and _is_letter(base.word):
        return tree.Indexed(base, arguments)
    return tree.Call(base, arguments)


def _is_letter(word: str) -> bool:
    return len(word) == 1 or word.startswith("\\") or word.lower() in (*greeks, "ell")
