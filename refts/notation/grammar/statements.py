"""Lists, and functions defined by cases: the largest units of a text."""

from dataclasses import replace

from refts.messages import Message
from refts.notation.grammar.conditions import Conditions
from refts.notation.layout import SEPARATORS
from refts.notation.spellings import LAG_LETTERS, OPERANDS
from refts.notation.tokens import Token
from refts.notation.tree import Branch, Cases, Collection, Logic, Name, Node, Relation

_VALUES = OPERANDS | {"-", "+", "±", "∓", "|"}


class Statements(Conditions):
    def whole_text(self) -> Node:
        if self.token.kind in ("=", "≈"):
            self.advance()
        first = self.token
        items = self.statements()
        if self.token.kind != "stop":
            raise self.error(Message("expected an operator or the end of the formula."))
        return items[0] if len(items) == 1 else Collection(tuple(items), span=self.span(first))

    def statements(self) -> list[Node]:
        items = self._item()
        while self._take_separator(items[-1]):
            items += self._item()
        if any(isinstance(item, Branch) for item in items):
            return _gathered(items)
        *listed, last = items
        is_enumeration = listed and not any(isinstance(item, Logic) for item in listed)
        if is_enumeration and isinstance(last, Logic) and last.operation == "and":
            # `1, 2 and 3`
            return [*listed, *last.operands]
        return items

    def _take_separator(self, last: Node) -> bool:
        if self.token.kind in SEPARATORS:
            self.advance()
            self.take("and")
            return True
        if isinstance(last, Branch):
            return self.take("and") or self.take("or") or self.token.kind == "otherwise"
        return self.at_spaced_item() or self.at_lost_separator()

    def _item(self) -> list[Node]:
        """Read a value, as a `Branch` if it comes with a condition."""
        first = self.token
        if first.kind in ("if", "otherwise") or self._at_labelled_value():
            return [self._condition_first()]
        value = self.logic()
        offset = 1 if self.token.kind in (",", "&") else 0
        keyword = self.peek(offset).kind
        if keyword == "if" or (keyword == "otherwise" and self._ends_item(offset + 1)):
            self.take(",") or self.take("&")
            condition = self._stated_condition()
        elif self.at_remark():
            condition = self.enclosed(self._stated_condition)
        elif self.token.kind in (",", ";", "&") and self._restricts(value):
            self.advance()
            condition = self._stated_condition()
        elif self.at_lost_separator() and self.at_lag_condition(0):
            condition = self._stated_condition()
        else:
            return [value]
        earlier: tuple[Node, ...] = ()
        if (
            isinstance(value, Logic)
            and value.operation == "and"
            and _is_equation(value.operands[-1])
        ):
            # `gamma(0) = 1 and gamma(h) = 0 for h > 0`
            earlier, value = value.operands[:-1], value.operands[-1]
        start = value.span[0] if earlier and value.span else first.start
        return [*earlier, Branch(value, condition, span=(start, self.span(first)[1]))]

    def _ends_item(self, offset: int) -> bool:
        return self.peek(offset).kind not in _VALUES | {":"}

    def _at_labelled_value(self) -> bool:
        """`h = 0: 1`"""
        if ":" not in self.text:
            return False
        return self.peek(self.clause(0).end).kind == ":" and self.at_lag_condition(0)

    def _condition_first(self) -> Branch:
        """Read `if h = 0 then 1`, `for h > 1, gamma(h) = 0` or `otherwise 0`."""
        first = self.token
        condition = self._stated_condition()
        self.take(",") or self.take(":") or self.take("&")
        self.take("then")
        value = self.logic()
        if condition is None and self.token.kind == "if":
            # `1 if h = 0 else 2 if h = 1 else 0`
            condition = self._stated_condition()
        return Branch(value, condition, span=self.span(first))

    def _stated_condition(self) -> Node | None:
        if self.take("otherwise"):
            return None
        self.take("if")
        self.take("if")
        first = self.token
        condition = self.condition()
        if isinstance(condition, Name) and len(condition.word) == 1:
            return self._any_value(condition, first)
        if not isinstance(condition, Relation | Logic | Name) and first.kind != "truth":
            self.token = first
            raise self.error(Message("expected a condition, such as $h >= 1$."))
        return condition

    def _any_value(self, letter: Name, first: Token) -> Node:
        """`for all h` means `h in Z`."""
        numbers = Name("Z" if letter.word in LAG_LETTERS else "R")
        return Relation((letter, numbers), ("in",), span=self.span(first))

    def _restricts(self, value: Node) -> bool:
        """Whether a condition with no `if` follows, as in `phi^h, h >= 0` or a row of cases."""
        if isinstance(value, Logic) or (isinstance(value, Relation) and not _is_equation(value)):
            return False
        if self.token.kind == "&" and not isinstance(value, Relation):
            return self.clause(1).compares or self.holds_condition(1)
        if not self.at_lag_condition(1):
            return False
        # `m = 12, h = 2` is a list of two equations.
        names_a_value = isinstance(value, Relation) and isinstance(value.operands[0], Name)
        return not (names_a_value and self.peek(2).kind == "=")


def _is_equation(node: Node) -> bool:
    return isinstance(node, Relation) and node.comparisons[0] in ("=", "≈")


def _gathered(items: list[Node]) -> list[Node]:
    """Join each run of branches into `Cases`. A branch that is an equation starts a new run."""
    runs: list[list[Node]] = []
    for item in items:
        last = runs[-1][-1] if runs else None
        value = item.value if isinstance(item, Branch) else item
        is_open = isinstance(last, Branch) and last.condition is not None
        if is_open and not _is_equation(value) and isinstance(item, Branch):
            runs[-1].append(item)
        else:
            runs.append([item])
    return [_cases(run) if isinstance(run[0], Branch) else run[0] for run in runs]  # type: ignore[arg-type]


def _cases(branches: list[Branch]) -> Node:
    head, *rest = branches
    span = _between(head, branches[-1])
    if not rest or not isinstance(head.value, Relation) or not _is_equation(head.value):
        return Cases(tuple(branches), span=span)
    # In `gamma(h) = 1 if h = 0; 0 otherwise`, the left side serves every branch.
    left, *chain = head.value.operands
    value = chain[0]
    if chain[1:]:
        value = Relation(tuple(chain), head.value.comparisons[1:], span=_between(value, chain[-1]))
    head = replace(head, value=value, span=_between(value, head))
    cases = Cases((head, *rest), span=_between(head, rest[-1]))
    return Relation((left, cases), branches[0].value.comparisons[:1], span=span)  # type: ignore[attr-defined]


def _between(first: Node, last: Node) -> tuple[int, int] | None:
    return (first.span[0], last.span[1]) if first.span and last.span else None
