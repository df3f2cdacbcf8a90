"""What the letters of a statement are, from the places where they stand."""

from collections.abc import Collection, Iterable, Iterator

from refts.notation import tree
from refts.notation.tree import Node
from refts.symbolic.model import Model
from refts.symbolic.names import (
    FUNCTION_NAMES,
    INTEGER_LETTERS,
    OPERATORS,
    TIME_LETTERS,
    free_variables,
    has_operators,
    variable_name,
)

MAX_NAMED = 200
_NO_VARIABLES = OPERATORS | {"pi", "e", "infinity"}
_LAGS = frozenset("hijkld") | {"ell"}


def timeless_operand(left: Node, right: Node) -> Node | None:
    """Return the μ of (1 - φB) μ = c. With no time to shift, B would only multiply it."""
    if has_operators(left) and has_operators(right):
        return None
    for side in (left, right):
        term, times = side, TIME_LETTERS
        if isinstance(side, tree.Iterated) and side.index.word not in ("t", "T"):
            term, times = side.body, times - {side.index.word}
        if isinstance(term, tree.Multiply) and has_operators(term):
            operands = [factor for factor in term.factors if not has_operators(factor)]
            is_timeless = all(times.isdisjoint(free_variables(each)) for each in operands)
            if is_timeless and term.factors[-1] in operands:
                return term.factors[-1]
    return None


def named_orders(formula: Node, assumed: Iterable[Node], orders: Collection[str]) -> set[int]:
    """Return the orders at which a claim may start to fail, from the lags and bounds in it.

    γ(5) = 0 fails from order 5 on, and a claim made for h > 5 or for min(q, 5) from order 6.
    """
    reached: list[Node] = []
    passed = list(assumed)
    for node in tree.walk(formula):
        match node:
            case tree.Branch(condition=Node() as test) | tree.Indicator(test):
                passed.append(test)
            case tree.Iterated(lower=lower, upper=upper):
                passed += (lower, upper)
            case tree.Call(function, parts) | tree.Indexed(function, parts):
                if variable_name(function) not in FUNCTION_NAMES:
                    reached += parts
                elif not set(orders).isdisjoint(free_variables(node)):
                    passed += parts
    bounds = {n + step for part in passed for n in whole_numbers(part) for step in (0, 1)}
    return bounds.union(*map(whole_numbers, reached))


def whole_numbers(node: Node) -> Iterator[int]:
    """Yield the whole numbers above 2 that could be lags."""
    for part in tree.walk(node):
        if isinstance(part, tree.Number) and part.digits.isdigit() and 2 < part.value <= MAX_NAMED:
            yield int(part.value)


def _within(
    nodes: Iterable[Node], bound: frozenset[str] = frozenset()
) -> Iterator[tuple[Node, frozenset[str]]]:
    """Yield each node, with the indices of the sums around it."""
    for node in nodes:
        yield node, bound
        if isinstance(node, tree.Iterated):
            yield from _within((node.lower, node.upper), bound)
            inner = filter(None, (node.body, node.condition))
            yield from _within(inner, bound | {node.index.word})
        else:
            yield from _within(tree.children(node), bound)


def _whole(node: Node) -> Iterator[str]:
    """Yield the letters that must be whole for the expression to be."""
    if isinstance(node, tree.Add | tree.Multiply | tree.Negative):
        for child in tree.children(node):
            yield from _whole(child)
    elif isinstance(node, tree.Call) and variable_name(node.function) in ("abs", "min", "max"):
        for argument in node.arguments:
            yield from _whole(argument)
    elif (name := variable_name(node)) and name != "infinity":
        yield name


class Letters:
    """The variables of a formula and of its assumptions."""

    def __init__(self, formula: Node, assumed: Iterable[Node], model: Model) -> None:
        self.lengths: set[str] = set()
        self.subscripts: set[str] = set()
        self.counted: set[str] = set()
        self.arguments: set[str] = set()
        self._formula, self._model = formula, model
        self._indexed: list[tuple[str, set[str]]] = []
        self._summed_over_time: set[str] = set()
        for node, bound in _within((formula, *assumed)):
            self._note(node, bound)
        words = {name for name, quantity in model.named_quantities.items() if quantity.stands_alone}
        named = {name for name in free_variables(formula) if not name.startswith("#")}
        # γ_0 is a value of a quantity, and X_1 or X_N one of a series.
        series = model.series | self.series
        for name in named - model.letters:
            stem, _, subscript = name.rpartition("_")
            if stem in series or (stem in model.named_quantities and subscript.isdigit()):
                words.add(name)
        if has_operators(formula):
            words.add("I")  # The identity, in I - B.
        self.typed = frozenset(named) - _NO_VARIABLES - words - set(model.values)
        counters = self.lengths | self.subscripts | self.counted
        self.integers = (counters | (self.typed & INTEGER_LETTERS)) - set(model.values)
        self.typed -= {"i"} - self.integers - model.letters

    def _note(self, node: Node, bound: frozenset[str]) -> None:
        def whole(*parts: Node) -> set[str]:
            return {name for part in parts for name in _whole(part)} - bound

        match node:
            case tree.Iterated(lower=lower, upper=upper):
                self.lengths |= whole(lower, upper)
            case tree.Indexed(base, indices) if variable_name(node) is None:
                self.subscripts |= whole(*indices)
                self._indexed.append((str(variable_name(base)), whole(*indices)))
                if not bound.isdisjoint({"t", "T"}.intersection(*map(_whole, indices))):
                    self._summed_over_time.add(str(variable_name(base)))
            case tree.Power(tree.Name(word), exponent) if word in OPERATORS:
                self.counted |= whole(exponent)
            case tree.Relation((tree.Name() as letter, tree.Name("N" | "Z")), ("in",)):
                self.counted |= whole(letter)
            case tree.Relation((tree.Name() as letter, tree.Collection(items)), ("in",)):
                self.counted |= whole(letter) if tree.Dots() in items else set()
            case tree.Call(function, arguments):
                quantity = self._model.named_quantities.get(variable_name(function) or "")
                for parameter, argument in zip(
                    quantity.parameters if quantity else (), arguments, strict=False
                ):
                    self.arguments.update(free_variables(argument))
                    if parameter.letter in TIME_LETTERS and parameter.start is None:
                        self.subscripts |= whole(argument)
                    elif parameter.start is not None:
                        self.counted |= whole(argument)

    def outside_subscripts(self, letter: str) -> bool:
        """Tell whether a letter is used as a number, or a series also has a fixed subscript."""

        def uses(node: Node) -> bool:
            if isinstance(node, tree.Indexed):
                return (
                    str(variable_name(node.base)) in self.series and variable_name(node) is not None
                )
            return node == tree.Name(letter) or any(map(uses, tree.children(node)))

        return uses(self._formula)

    @property
    def series(self) -> frozenset[str]:
        """The letters that have a time as a subscript. Beside t or T, n is no time."""
        times = self.subscripts & {"t", "T"} or {"n"}
        letters = {letter for letter, indices in self._indexed if indices & times}
        if has_operators(self._formula):
            letters |= self._summed_over_time
        families = {name.partition("_")[0] for name in self._model.letters if "_" in name}
        return frozenset(letters - OPERATORS - families - set(self._model.named_quantities))

    @property
    def is_timed(self) -> bool:
        """Whether the formula is about functions of time, and so no identity between operators."""
        counts = self.lengths | self.counted | self.subscripts
        return bool(self.series or (self.typed & {"t", "T"}) - counts)

    @property
    def starts(self) -> dict[str, int]:
        """Where each integer starts: a lag at 0, a length or an order at 1, and a time nowhere."""
        starts = {}
        for letter in self.integers - self._model.letters:
            if letter not in TIME_LETTERS or letter in self.lengths:
                starts[letter] = int(letter not in _LAGS)
            elif letter == "n" and letter not in self.subscripts:
                starts[letter] = 0
        return starts
