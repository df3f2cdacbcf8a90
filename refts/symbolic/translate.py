"""From a tree to a SymPy expression."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import singledispatch
from itertools import pairwise

import sympy

from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.filters import is_sum_of_shifts, write_out_operators
from refts.symbolic.names import OPERATORS, has_operators, variable_name
from refts.symbolic.symbols import TIMES, B, Filtered, series, subscripted, symbol

MAX_EXPONENT = 10_000
MAX_POWER_BITS = 1_000_000
MAX_WRITTEN_TERMS = 500

_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "i": sympy.I, "infinity": sympy.oo}
FUNCTIONS: Mapping[str, Callable[..., sympy.Expr]] = {
    "abs": sympy.Abs,
    "acos": sympy.acos,
    "arg": sympy.arg,
    "asin": sympy.asin,
    "atan": sympy.atan,
    "binomial": sympy.binomial,
    "ceil": sympy.ceiling,
    "conj": sympy.conjugate,
    "cos": sympy.cos,
    "exp": sympy.exp,
    "factorial": sympy.factorial,
    "floor": sympy.floor,
    "im": sympy.im,
    "log": sympy.log,
    "max": sympy.Max,
    "min": sympy.Min,
    "mod": sympy.Mod,
    "re": sympy.re,
    "sign": sympy.sign,
    "sin": sympy.sin,
    "sqrt": sympy.sqrt,
    "tan": sympy.tan,
}
_COMPARISONS = {
    "=": sympy.Eq,
    "!=": sympy.Ne,
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
}


@dataclass(frozen=True)
class Scope:
    """What the names of a tree mean. Any other name is a constant or a variable.

    `values` replaces variables by name. `functions` answers calls such as `acvf(h)`, subscripts
    such as `psi_2`, and `words`, which are those called with no argument, such as `mean`.
    A letter of `series` with a subscript is a random variable. With `operators`, B and L are the
    lag operator and Δ the difference.
    """

    values: Mapping[str, sympy.Expr] = field(default_factory=dict)
    functions: Mapping[str, Callable[..., sympy.Basic]] = field(default_factory=dict)
    words: frozenset[str] = frozenset()
    series: frozenset[str] = frozenset()
    operators: bool = True

    def binding(self, name: str, value: sympy.Expr) -> "Scope":
        return replace(self, values={**self.values, name: value})


def translate(node: tree.Node, scope: Scope | None = None) -> sympy.Basic:
    """Return the expression or the condition that a tree denotes."""
    try:
        return _translate(node, scope or Scope())
    except InputError:
        raise
    except (TypeError, ValueError, AttributeError, ZeroDivisionError) as error:
        # SymPy's way to refuse `2 + yes`, `i < 1` or `cos(1, 2)`.
        raise _meaningless(node) from error


def _meaningless(node: tree.Node) -> InputError:
    return InputError(
        Message("{formula} has no meaning here. Write a number or a formula.", formula=node)
    )


@singledispatch
def _translate(node: tree.Node, scope: Scope) -> sympy.Basic:
    raise _meaningless(node)


def _expression(node: tree.Node, scope: Scope) -> sympy.Expr:
    value = _translate(node, scope)
    if not isinstance(value, sympy.Expr):
        raise _meaningless(node)
    return value


def _condition(node: tree.Node, scope: Scope) -> sympy.Basic:
    value = _translate(node, scope)
    if isinstance(value, sympy.Expr):
        raise InputError(
            Message("{formula} is not a condition. Write one such as $h >= 1$.", formula=node)
        )
    return value


@_translate.register
def _number(node: tree.Number, scope: Scope) -> sympy.Basic:
    return sympy.Rational(*node.value.as_integer_ratio())


@_translate.register
def _truth(node: tree.Truth, scope: Scope) -> sympy.Basic:
    return sympy.true if node.value else sympy.false


@_translate.register
def _name(node: tree.Name, scope: Scope) -> sympy.Basic:
    name = str(variable_name(node))
    if name in scope.values:
        return scope.values[name]
    if name in scope.words:
        return scope.functions[name]()
    if scope.operators and name in OPERATORS:
        return 1 - B if name == "Delta" else B
    return _CONSTANTS.get(name) or symbol(name)


@_translate.register
def _indexed(node: tree.Indexed, scope: Scope) -> sympy.Basic:
    letter, name = str(variable_name(node.base)), variable_name(node)
    if name in scope.values:
        return scope.values[str(name)]
    if node.given is not None:
        raise _meaningless(node)
    indices = [_expression(index, scope) for index in node.indices]
    if letter in scope.series:
        return series(letter)[tuple(indices)]
    if letter == "Delta" and scope.operators:
        return 1 - B ** indices[0]
    bound = any(variable_name(index) in scope.values for index in node.indices)
    if name and not bound and not all(index.is_Integer for index in indices):
        return symbol(name)
    if letter in scope.functions:
        return scope.functions[letter](*indices)
    parameter = subscripted(letter, *indices)
    return scope.values.get(parameter.name, parameter) if parameter.is_Symbol else parameter


@_translate.register
def _negative(node: tree.Negative, scope: Scope) -> sympy.Basic:
    return -_expression(node.operand, scope)


@_translate.register
def _add(node: tree.Add, scope: Scope) -> sympy.Basic:
    terms = [_expression(term, scope) for term in node.terms]
    if tree.Name("I") in node.terms and any(map(_is_operator, terms)):
        # The identity, in I - φB.
        terms = [sympy.S.One if term == symbol("I") else term for term in terms]
    return sympy.Add(*terms)


@_translate.register
def _multiply(node: tree.Multiply, scope: Scope) -> sympy.Basic:
    # An operator acts on all that stands to its right, so work from that end.
    product = sympy.S.One
    for factor in reversed(node.factors):
        product = _times(_expression(factor, scope), product)
    return product


@_translate.register
def _divide(node: tree.Divide, scope: Scope) -> sympy.Basic:
    denominator = _expression(node.denominator, scope)
    if denominator == 0:
        raise InputError(Message("{formula} divides by zero. Check its values.", formula=node))
    return _times(1 / denominator, _expression(node.numerator, scope))


def _times(left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    if _is_operator(left) and _moves_in_time(right):
        return Filtered(left, right)
    if _is_operator(right) and left.has(sympy.Indexed):
        return Filtered(right, left)
    return left * right


def _is_operator(value: sympy.Expr) -> bool:
    return bool(value.has(B)) and not value.has(sympy.Indexed, Filtered)


def _moves_in_time(value: sympy.Expr) -> bool:
    return not _is_operator(value) and bool(value.has(sympy.Indexed, Filtered, *TIMES))


@_translate.register
def _power(node: tree.Power, scope: Scope) -> sympy.Basic:
    base, exponent = _expression(node.base, scope), _expression(node.exponent, scope)
    if exponent.is_Rational:
        sizes = (max(abs(part.p), part.q).bit_length() for part in base.atoms(sympy.Rational))
        if abs(exponent) > MAX_EXPONENT or abs(exponent) * max(sizes, default=1) > MAX_POWER_BITS:
            raise _too_large(node)
    return base**exponent


def _too_large(node: tree.Node) -> InputError:
    return InputError(
        Message("{formula} is too large to work with. Use smaller numbers.", formula=node)
    )


@_translate.register
def _call(node: tree.Call, scope: Scope) -> sympy.Basic:
    name = str(variable_name(node.function))
    if name == "root":
        polynomial, position = (_expression(argument, Scope()) for argument in node.arguments)
        return sympy.CRootOf(polynomial, position - 1)
    function = scope.functions.get(name) or FUNCTIONS.get(name)
    if function is None:
        raise InputError(
            Message(
                "{name} is not known here. Give a model that has this quantity.", name=node.function
            )
        )
    arguments = [_expression(argument, scope) for argument in node.arguments]
    if name in ("factorial", "binomial") and any(
        argument.is_Rational and abs(argument) > MAX_EXPONENT for argument in arguments
    ):
        raise _too_large(node)
    return function(*arguments)


@_translate.register
def _iterated(node: tree.Iterated, scope: Scope) -> sympy.Basic:
    """A short sum is written out. Beware that SymPy's own Sum is not 0 when upper < lower - 1."""
    lower, upper = _expression(node.lower, scope), _expression(node.upper, scope)
    adding = node.operation == "sum"

    def term(index: sympy.Expr) -> sympy.Expr:
        inner = scope.binding(node.index.word, index)
        kept = sympy.true if node.condition is None else _condition(node.condition, inner)
        value = sympy.S.Zero if kept == sympy.false else _term(node, scope, index)
        return sympy.Piecewise((value, kept), (0 if adding else 1, True))

    if lower.is_Integer and upper.is_Integer and upper - lower < MAX_WRITTEN_TERMS:
        terms = (term(sympy.Integer(index)) for index in range(lower, upper + 1))
        return sympy.Add(*terms) if adding else sympy.Mul(*terms)
    # A dummy cannot be taken for the free lag of the same letter.
    sign = {"positive": True} if lower.is_positive else {}
    sign |= {"nonnegative": True} if lower.is_nonnegative else {}
    index = sympy.Dummy(node.index.word, integer=True, **sign)
    body = term(index)
    total = _SumOfCases if len(body.atoms(sympy.Piecewise)) > 2 else sympy.Sum
    return (total if adding else sympy.Product)(body, (index, lower, upper))


def _term(node: tree.Iterated, scope: Scope, index: sympy.Expr) -> sympy.Expr:
    """In a sum over the time, as in Σ_t Δ t², an operator acts before t takes its value."""
    word = node.index.word
    if word in ("t", "T") and has_operators(node.body):
        time = symbol(word)
        general = _expression(node.body, scope.binding(word, time))
        operators = [part.args[0] for part in general.atoms(Filtered)]
        if operators and all(is_sum_of_shifts(each) and not each.has(time) for each in operators):
            return write_out_operators(general).subs(time, index)
    return _expression(node.body, scope.binding(word, index))


class _SumOfCases(sympy.Sum):  # type: ignore[misc]
    """A sum that keeps its term as written. SymPy's own lists every combination of its cases."""

    def __new__(cls, term: sympy.Expr, *limits: tuple[sympy.Expr, ...]) -> "_SumOfCases":
        total: _SumOfCases = sympy.Expr.__new__(cls, term, *(sympy.Tuple(*each) for each in limits))
        total.is_commutative = term.is_commutative
        return total


@_translate.register
def _relation(node: tree.Relation, scope: Scope) -> sympy.Basic:
    if "≈" in node.comparisons:
        raise _meaningless(node)
    links = zip(pairwise(node.operands), node.comparisons, strict=True)
    return sympy.And(
        *(_compared(_expression(left, scope), sign, right, scope) for (left, right), sign in links)
    )


def _compared(value: sympy.Expr, sign: str, right: tree.Node, scope: Scope) -> sympy.Basic:
    if sign in ("in", "not in"):
        member = _membership(value, right, scope)
        return member if sign == "in" else sympy.Not(member)
    if isinstance(right, tree.PlusMinus) and sign in ("=", "!="):
        return _COMPARISONS[sign](abs(value), abs(_expression(right.operand, scope)))
    return _COMPARISONS[sign](value, _expression(right, scope))


def _membership(value: sympy.Expr, where: tree.Node, scope: Scope) -> sympy.Basic:
    if isinstance(where, tree.Name) and where.word in ("N", "Z", "R"):
        whole = where.word == "R" or value.is_integer or sympy.Eq(sympy.floor(value), value)
        nonzero = "star" not in where.marks or sympy.Ne(value, 0)
        return sympy.And(whole, nonzero, where.word != "N" or value >= 0)
    if not isinstance(where, tree.Collection):
        raise _meaningless(where)
    if where.brackets not in ("{}", ""):
        lower, upper = (_expression(item, scope) for item in where.items)
        return sympy.And(
            value >= lower if where.brackets[0] == "[" else value > lower,
            value <= upper if where.brackets[1] == "]" else value < upper,
        )
    if tree.Dots() in where.items:
        lower = _expression(where.items[0], scope)
        last = where.items[-1]
        return sympy.And(value >= lower, last == tree.Dots() or value <= _expression(last, scope))
    return sympy.Or(*(_compared(value, "=", item, scope) for item in where.items))


@_translate.register
def _logic(node: tree.Logic, scope: Scope) -> sympy.Basic:
    operation = {"and": sympy.And, "or": sympy.Or, "not": sympy.Not}[node.operation]
    return operation(*(_condition(operand, scope) for operand in node.operands))


@_translate.register
def _cases(node: tree.Cases, scope: Scope) -> sympy.Basic:
    pieces = []
    for branch in node.branches:
        holds = sympy.true if branch.condition is None else _condition(branch.condition, scope)
        if holds != sympy.false:
            pieces.append((_expression(branch.value, scope), holds))
        if holds == sympy.true:
            break
    return sympy.Piecewise(*pieces) if pieces else sympy.nan


@_translate.register
def _indicator(node: tree.Indicator, scope: Scope) -> sympy.Basic:
    return sympy.Piecewise((1, _condition(node.condition, scope)), (0, True))
