"""`let`: the author's own letters, replaced on the tree by what they stand for.

In the key `a_T`, T is a pattern: the key also gives a meaning to a_{T-1}. In `c_1` and `mu_X`
the subscript is literal.
"""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import sympy

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import Vocabulary, read, read_for_display
from refts.notation.tree import Call, Indexed, Name, Node
from refts.symbolic.arma.dots import without_dots
from refts.symbolic.display import to_tree
from refts.symbolic.names import free_variables, substitute, variable_name
from refts.symbolic.translate import Scope, translate

MAX_EXPANDED_NODES = 20_000

# The letter, its number of subscripts, whether it has a `given` time, its number of arguments.
Shape = tuple[str, int, bool, int | None]


@dataclass(frozen=True)
class Definition:
    """`key` stands for `value`, whatever takes the place of its `patterns`."""

    key: Node
    value: Node
    patterns: frozenset[str]


def parts_of(node: Node) -> tuple[Shape, tuple[Node, ...]] | None:
    """Return the shape of a name, and what stands in its subscripts and brackets."""
    head, arguments = (node.function, node.arguments) if isinstance(node, Call) else (node, None)
    if isinstance(head, Name):
        head = Indexed(head, ())
    if not isinstance(head, Indexed):
        return None
    given = (head.given,) if head.given else ()
    shape = (str(variable_name(head.base)), len(head.indices), bool(given))
    count = None if arguments is None else len(arguments)
    return (*shape, count), (
        *head.indices,
        *given,
        *(arguments or ()),
    )


def vocabulary_with(keys: Iterable[str], known: Vocabulary) -> Vocabulary:
    """Add the words and the functions that the keys define."""
    functions, words = set(known.functions), set(known.words)
    for key in map(read_for_display, keys):
        head = key.function if isinstance(key, Call) else key
        base = head.base if isinstance(head, Indexed) else head
        if isinstance(base, Name):
            words |= {base.word} if len(base.word) > 1 else set()
            functions |= {key.function} if isinstance(key, Call) else set()
    return replace(known, functions=frozenset(functions), words=frozenset(words))


class Definitions:
    """The `let` of one claim. In a value, a letter of the model always means the model's."""

    def __init__(
        self, let: Mapping[str, str], vocabulary: Vocabulary, model_names: frozenset[str]
    ) -> None:
        self.model_names = model_names
        self.by_shape: dict[Shape, list[Definition]] = {}
        self._expanded: dict[Definition, Node] = {}
        self._opened: list[Definition] = []
        for typed, text in let.items():
            try:
                self._add(read(typed, vocabulary), without_dots(read(text, vocabulary)))
            except InputError as error:
                raise error.at(f"let {typed}") from None
        for definitions in self.by_shape.values():
            definitions.sort(key=lambda definition: len(definition.patterns))

    def _add(self, key: Node, value: Node) -> None:
        parts = parts_of(key)
        if parts is None:
            raise InputError(
                Message("Only a name can be defined, such as $beta$, $a_T$ or $gamma(h)$.")
            )
        shape, slots = parts
        used, patterns = set(free_variables(value)), set()
        for position, slot in enumerate(slots):
            is_label = position < shape[1] and _is_label(slot)
            patterns |= {name for name in free_variables(slot) if name in used or not is_label}
        self.by_shape.setdefault(shape, []).append(Definition(key, value, frozenset(patterns)))

    @property
    def variables(self) -> dict[str, Node]:
        """The single variables that are defined, with their values in the model's letters."""
        simple = (d for group in self.by_shape.values() for d in group if not d.patterns)
        return {name: self._value(d) for d in simple if (name := variable_name(d.key))}

    def expand(self, node: Node) -> Node:
        """Replace all that is defined."""
        return _within_limit(self._expand(node, frozenset()))

    def _expand(self, node: Node, kept: frozenset[str]) -> Node:
        if isinstance(node, tree.Iterated):
            bound = kept | {node.index.word}
            return replace(
                node,
                lower=self._expand(node.lower, kept),
                upper=self._expand(node.upper, kept),
                body=self._expand(node.body, bound),
                condition=node.condition and self._expand(node.condition, bound),
            )
        if isinstance(node, Call) and node.function == Name("diff") and len(node.arguments) == 2:
            return self._derivative(node.arguments[0], node.arguments[1], kept)
        node = self._with_two_subscripts(node)
        parts = parts_of(node)
        if parts is None:
            return tree.map_children(node, lambda child: self._expand(child, kept))
        shape, slots = parts
        hidden = shape[0] in kept if len(slots) == 0 else f"{shape[0]}_" in kept
        definitions = [] if hidden or variable_name(node) in kept else self.by_shape.get(shape, [])
        labels = {
            s for d in definitions for s in _slots(d.key) if _is_label(s) and not _is_pattern(s, d)
        }
        slots = tuple(slot if slot in labels else self._expand(slot, kept) for slot in slots)
        return self._defined(_with_slots(node, slots), slots, definitions)

    def _with_two_subscripts(self, node: Node) -> Node:
        """Where φ_{hh} is defined, φ_{22} has two subscripts too."""
        match node:
            case Indexed(base, (tree.Number(digits),), None) if len(digits) == 2:
                paired = (str(variable_name(base)), 2, False, None) in self.by_shape
                if paired and variable_name(node) not in self.model_names:
                    return replace(node, indices=tuple(map(tree.Number, digits)))
        return node

    def _derivative(self, function: Node, variable: Node, kept: frozenset[str]) -> Node:
        """Differentiate first, and only then give the variable its meaning or its value."""
        meaning, parts = self._expand(variable, kept), parts_of(variable)
        if parts is None or variable_name(meaning) in self.model_names:
            raise InputError(
                Message(
                    "Cannot differentiate with respect to {name}. Use a letter that is not a "
                    "parameter of the model.",
                    name=variable,
                )
            )
        free = Name(f"#{sum(name.startswith('#') for name in kept)}")
        freed = self._with({parts[0]: [Definition(variable, free, frozenset())]})
        for shape, group in self.by_shape.items():
            freed.by_shape[shape] = [*freed.by_shape.get(shape, ()), *group]
        inside = freed._expand(function, kept - {variable_name(variable)} | {free.word})
        return Call(Name("diff"), (inside, free, meaning))

    def _with(self, by_shape: dict[Shape, list[Definition]]) -> "Definitions":
        other = copy.copy(self)
        other.by_shape, other._expanded = by_shape, {}
        return other

    def in_authors_letters(self, node: Node) -> Node:
        """Undo the definitions that only rename, such as `a_T` for `level(T)`."""
        reverse: dict[Shape, list[Definition]] = {}
        for group in self.by_shape.values():
            for definition in group:
                value = self._value(definition)
                shape, slots = parts_of(value) or (None, ())
                plain = all(isinstance(slot, Name | tree.Number) for slot in slots)
                if shape and plain and definition.patterns <= set(free_variables(value)):
                    undone = replace(definition, key=value, value=definition.key)
                    reverse.setdefault(shape, []).append(undone)
        undoing = self._with(reverse)
        undoing._expanded = {d: d.value for group in reverse.values() for d in group}
        return undoing._expand(node, frozenset())

    def _defined(self, node: Node, slots: tuple[Node, ...], definitions: list[Definition]) -> Node:
        """Apply the first definition that fits. With `c_0` defined, c_k has two cases."""
        branches = []
        for definition in definitions:
            match = _match(definition, slots)
            if match is None:
                continue
            values, conditions = match
            value = substitute(self._value(definition), values)
            if not conditions:
                node = value
                break
            branches.append(tree.Branch(value, tree.Logic("and", conditions)))
        return tree.Cases((*branches, tree.Branch(node, None))) if branches else node

    def _value(self, definition: Definition) -> Node:
        if definition not in self._expanded:
            if definition in self._opened:
                problem = Message(
                    "{name} is defined in terms of itself. State the recurrence as a claim.",
                    name=definition.key,
                )
                raise InputError(problem)
            self._opened.append(definition)
            try:
                value = self._expand(definition.value, definition.patterns | self.model_names)
            finally:
                self._opened.pop()
            self._expanded[definition] = _within_limit(value)
        return self._expanded[definition]


def _within_limit(node: Node) -> Node:
    if any(position == MAX_EXPANDED_NODES for position, _ in enumerate(tree.walk(node))):
        raise InputError(Message("The definitions make the formula too long. Use simpler ones."))
    return node


def _slots(node: Node) -> tuple[Node, ...]:
    return (parts_of(node) or (None, ()))[1]


def _is_label(slot: Node) -> bool:
    """Tell whether a subscript is a letter that does not count, such as the X of mu_X."""
    return isinstance(slot, Name) and variable_name(Indexed(slot, (slot,))) is not None


def _is_pattern(slot: Node, definition: Definition) -> bool:
    return not definition.patterns.isdisjoint(free_variables(slot))


def _with_slots(node: Node, slots: tuple[Node, ...]) -> Node:
    if isinstance(node, Call):
        split = len(slots) - len(node.arguments)
        head = _with_slots(node.function, slots[:split])
        return replace(node, function=head, arguments=slots[split:])  # type: ignore[arg-type]
    if isinstance(node, Indexed):
        given = slots[-1] if node.given else None
        return replace(node, indices=slots[: len(node.indices)], given=given)
    return node


def _match(
    definition: Definition, slots: tuple[Node, ...]
) -> tuple[dict[str, Node], tuple[Node, ...]] | None:
    """Return the values of the patterns and the conditions for the key to fit, if it can."""
    values: dict[str, Node] = {}
    conditions = []
    pairs = zip(_slots(definition.key), slots, strict=True)
    for wanted, found in sorted(pairs, key=lambda pair: not isinstance(pair[0], Name)):
        unknown = sorted(definition.patterns.intersection(free_variables(wanted)) - set(values))
        if unknown:
            values[unknown[0]] = _solved(wanted, found, unknown[0], values)
            continue
        wanted = substitute(wanted, values)
        if wanted == found:
            continue
        if _is_label(wanted) or _is_label(found):
            return None
        gap = sympy.expand(_plain(wanted) - _plain(found))
        if gap.is_number and gap != 0:
            return None
        conditions += [tree.Relation((found, wanted), ("=",))] if gap != 0 else []
    return values, tuple(conditions)


def _plain(node: Node) -> sympy.Expr:
    return translate(node, Scope(values={"i": sympy.Symbol("i")}, operators=False))


def _solved(wanted: Node, found: Node, letter: str, values: Mapping[str, Node]) -> Node:
    """Return the value of the letter that makes `wanted`, such as T + h, equal to `found`."""
    if variable_name(wanted) == letter:
        return found
    held = Name("#")
    unknown = _plain(held)
    gap = _plain(substitute(wanted, {**values, letter: held})) - _plain(found)
    slope = gap.diff(unknown)
    if not slope.is_Rational or slope == 0:
        raise InputError(
            Message("Only a name can be defined, such as $beta$, $a_T$ or $gamma(h)$.")
        )
    return to_tree(sympy.expand(unknown - gap / slope))
