"""Var, Cov and E of a model, by writing its series out and expanding."""

import sympy
from sympy import Expr

from refts.messages import Message
from refts.notation import tree
from refts.symbolic.arma.base import EquationModel
from refts.symbolic.arma.process import unsettled
from refts.symbolic.arma.trends import without_time
from refts.symbolic.derivation import Derivation, Step, UndefinedError
from refts.symbolic.display import chain, to_tree
from refts.symbolic.explicit.sources import Moments
from refts.symbolic.filters import write_out_operators
from refts.symbolic.lag.folding import folded
from refts.symbolic.lag.forms import gathered, in_each_case
from refts.symbolic.lag.sides import Decide
from refts.symbolic.symbols import Subscripted, t


class BilinearModel(EquationModel):
    """A model whose moments follow by bilinearity from those of the series that it is made of."""

    formulas: dict[str, Expr]

    def moments(self, *values: Expr) -> Moments:
        """Return what works out the moments of these expressions, once written out."""
        raise NotImplementedError

    def written_out(self, value: Expr) -> Expr:
        """Replace each series that has a formula by that formula."""
        value = write_out_operators(value)
        defined = [x for x in value.atoms(sympy.Indexed) if x.base.name in self.formulas]
        formulas = {x: self.formulas[x.base.name].subs(t, x.indices[0]) for x in defined}
        return self.written_out(value.xreplace(formulas)) if defined else value

    def expectation(self, value: Expr) -> Derivation:
        moments, full = self.moments(value), self.written_out(value)
        mean = _neat(moments.mean(full), self.assumptions.decide)
        says = Message("The expectation is linear: replace each random value by its mean.")
        return self._result(
            mean, moments, Step(says, (chain(applied("E", value), applied("E", full), mean),))
        )

    def covariance(self, first: Expr, second: Expr) -> Derivation:
        moments = self.moments(first, second)
        full = tuple(map(self.written_out, (first, second)))
        value = _neat(moments.covariance(*full), self.assumptions.decide)
        says = Message(
            "The covariance is bilinear, and ignores what is not random. Expand it: two values "
            "of a noise count only when their times are equal."
        )
        line = chain(applied("Cov", first, second), applied("Cov", *full), value)
        return self._result(value, moments, Step(says, (line,)))

    def _result(self, value: Expr, moments: Moments, step: Step) -> Derivation:
        valid_if = unsettled(sympy.And(*moments.conditions), self.assumptions)
        if valid_if == sympy.false:
            raise UndefinedError(
                Message("A sum in this expression diverges, or ends before it starts.")
            )
        return Derivation(value, (step,), valid_if)


def applied(name: str, *arguments: Expr) -> tree.Node:
    """Return the tree of E(...) or Cov(..., ...)."""
    return tree.Call(tree.Name(name), tuple(map(to_tree, arguments)))


def _neat(value: Expr, decide: Decide) -> Expr:
    """Bring the cases to the front, and drop t from those in which it cancels."""

    def piece(formula: Expr) -> Expr:
        constant = without_time(formula) if formula.has(sympy.cos, sympy.sin) else None
        if constant is not None:
            return constant
        letters = formula.atoms(Subscripted)
        if formula.xreplace({x: sympy.Dummy() for x in letters}).is_polynomial():
            return sympy.factor_terms(sympy.expand(formula))
        return _by_noise(formula)

    cases = value.atoms(sympy.Piecewise)
    if not any(holds.has(t) for case in cases for _, holds in case.args):
        return folded(value, decide, piece)
    return in_each_case(sympy.piecewise_fold(value) if len(cases) == 1 else value, piece)


def _by_noise(value: Expr) -> Expr:
    """Gather the terms in which the same variances stand."""
    groups: dict[frozenset[Expr], Expr] = {}
    for term in sympy.Add.make_args(value):
        variances = frozenset(x for x in term.free_symbols if x.name.startswith("sigma"))
        groups[variances] = groups.get(variances, 0) + term
    return sympy.Add(*(gathered(x) if variances else x for variances, x in groups.items()))
