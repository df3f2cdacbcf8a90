"""Comparisons, and the words that join them."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple, cast

from refts.messages import Message
from refts.notation.grammar.arithmetic import Arithmetic
from refts.notation.layout import SEPARATORS
from refts.notation.spellings import COMPARISONS, LAG_LETTERS, OPERANDS
from refts.notation.tokens import Token
from refts.notation.tree import Call, Collection, Logic, Name, Node, Number, Relation, Truth

_BREAKS = SEPARATORS | {"and", "or", "if", "otherwise", "then", ":", "close", "stop"}

# A condition on a lag has this shape: a bound or none, then the lag h, perhaps within bars.
_SHAPES = {"<": "<", "<=": "<", "number": "0", "name": "a", "-": "-", "+": "-", "parity": "|"}
_SHAPES |= {"|": "|", "abs": "|", "mod": "|", "open": "(", "_": "_"}
_LAG_CONDITION = re.compile(r"(-?[0a](-0)?<)?(\|\(?)?h(?![_(0])")


class Clause(NamedTuple):
    """The tokens up to the next comma or joining word, and the offset of that break."""

    tokens: list[Token]
    end: int

    @property
    def compares(self) -> bool:
        return any(token.kind in COMPARISONS or token.kind == "parity" for token in self.tokens)


class Conditions(Arithmetic):
    def logic(self) -> Node:
        return self._joined("or", lambda: self._joined("and", self._negation, self.take), self.take)

    def _joined(self, word: str, operand: Callable[[], Node], take: Callable[[str], bool]) -> Node:
        first = self.token
        operands = [operand()]
        while take(word):
            operands.append(operand())
        if len(operands) == 1:
            return operands[0]
        return Logic(cast("Any", word), tuple(operands), span=self.span(first))

    def _negation(self) -> Node:
        first = self.token
        is_french_not = first.text == "no" and self.text[first.start : first.end].lower() != "no"
        if first.kind == "not" or (is_french_not and self.peek().kind in OPERANDS | {"|", "truth"}):
            self.advance()
            return Logic("not", (self.nested(self._negation),), span=self.span(first))
        if self.take("truth"):
            return Truth(first.text == "yes", span=self.span(first))
        return self._relation()

    def _relation(self) -> Node:
        first = self.token
        if self.take("parity"):
            # `for even h`, and `for even h >= 2`
            if self.token.kind == "parity":
                raise self.error(Message("expected a number, a name or an opening bracket."))
            rest = self.nested(self._relation)
            subject = rest.operands[0] if isinstance(rest, Relation) else rest
            return self._with_parity(subject, rest, first, first)
        operands, signs = [self.expression()], []
        while self.token.kind in COMPARISONS:
            signs.append(self.advance().kind)
            is_truth = self.token.kind == "truth"
            operands.append(self.nested(self._negation) if is_truth else self.expression())
        node = operands[0]
        if signs:
            node = Relation(tuple(operands), cast("Any", tuple(signs)), span=self.span(first))
        if self.token.kind == "parity":
            return self._with_parity(operands[len(operands) // 3], node, self.advance(), first)
        return node

    def _with_parity(self, subject: Node, rest: Node, parity: Token, first: Token) -> Node:
        remainder = Call(Name("mod"), (subject, Number("2")), span=subject.span)
        node = Relation((remainder, Number(parity.text)), ("=",), span=self.span(first))
        return node if rest is subject else Logic("and", (rest, node), span=node.span)

    def condition(self) -> Node:
        """Read what follows `if`. It stops where the next branch or equation begins."""
        return self._joined(
            "or",
            lambda: self._joined("and", self._listed_values, self._take_joint),
            self._take_joint,
        )

    def _take_joint(self, word: str) -> bool:
        if self.token.kind != word and (word != "and" or self.token.kind != ","):
            return False
        clause = self.clause(1)
        if not clause.tokens or self.is_branch_value(clause) or self._is_equation(clause):
            return False
        head = clause.tokens[0]
        is_word = head.kind in ("not", "truth") or head.text in self.vocabulary.words
        is_condition = clause.compares or self.holds_condition(1) or is_word
        return is_condition and self.take(self.token.kind)

    def _is_equation(self, clause: Clause) -> bool:
        """`gamma(1) = 2` and `psi_0 = 1` define something, and `h = 2` restricts a lag."""
        kinds = [token.kind for token in clause.tokens]
        is_defined = kinds[0] in ("name", "mark") and clause.tokens[0].text not in LAG_LETTERS
        return is_defined and "=" in kinds and (kinds[1] != "=" or self.token.kind == ",")

    def _listed_values(self) -> Node:
        """`h = 1, 2` and `h = 1 or 2` mean that h is in {1, 2}."""
        outer = self.commas
        subject = [self.peek(offset).text for offset in range(4) if self.peek(offset).text != "|"]
        if subject[1:] and subject[0] in LAG_LETTERS and subject[1] in ("=", "!="):
            self.commas = "index"
        node = self._with_further_values(self.token, self._negation())
        self.commas = outer
        return node

    def _with_further_values(self, first: Token, node: Node) -> Node:
        if not isinstance(node, Relation) or node.comparisons not in (("=",), ("!=",)):
            return node
        subject, value = node.operands
        values = [value]
        while self._at_listed_value():
            self.advance()
            values.append(self.expression())
            if values[-1] in values[:-1]:
                raise self.error(Message("expected “if” or “otherwise” after this value."))
        if len(values) == 1:
            return node
        where = Collection(tuple(values), "{}", span=self.span(first))
        sign = "in" if node.comparisons == ("=",) else "not in"
        return Relation((subject, where), (cast("Any", sign),), span=where.span)

    def _at_listed_value(self) -> bool:
        if self.token.kind not in (",", "or", "and"):
            return False
        clause = self.clause(1)
        if not clause.tokens or clause.compares or self.holds_condition(1):
            return False
        if any(token.kind in ("not", "truth", "^") for token in clause.tokens):
            return False
        bare_condition = self.peek(clause.end).kind in (",", "&") and self.at_lag_condition(
            clause.end + 1
        )
        remark = clause.tokens[-1].text == "(" and clause.tokens[-1].spaced and clause.tokens[1:]
        return not (self.is_branch_value(clause) or bare_condition or remark)

    def clause(self, offset: int) -> Clause:
        tokens: list[Token] = []
        # In `h = 0, 0,4 si h = 1` the space marks the one comma that separates.
        has_decimals = self.peek(offset).spaced
        for end, token in self.level(offset):
            if token.kind in _BREAKS and not (has_decimals and self.comma_between_digits(end)):
                return Clause(tokens, end)
            tokens.append(token)
        return Clause(tokens, offset)

    def is_branch_value(self, clause: Clause) -> bool:
        """Whether `if` or `otherwise` follows the clause and refers back to it."""
        end = clause.end + (self.peek(clause.end).kind in (",", "&"))
        if self.peek(end).kind == "otherwise":
            return self.peek(end + 1).kind in _BREAKS - {":"}
        return self.peek(end).kind == "if"

    def at_lag_condition(self, offset: int) -> bool:
        """Whether something like `h = 0`, `|h| > 1` or `1 <= k <= q` starts at this offset."""
        clause = self.clause(offset)
        if not clause.compares or self.is_branch_value(clause):
            return False
        spelt = (self.peek(position) for position in range(offset, clause.end))
        shape = "".join(
            "h" if t.text in LAG_LETTERS else _SHAPES.get(t.text) or _SHAPES.get(t.kind, "?")
            for t in spelt
        )
        return bool(_LAG_CONDITION.match(shape))
