"""What stands between two operands: a product, spelt or implied, or the end of an item."""

from refts.messages import Message
from refts.notation.grammar.sums import Sums
from refts.notation.spellings import COMPARISONS, LAG_LETTERS, OPERANDS


class Joints(Sums):
    # Whether a space between two numbers parts the items of a list, as in `1 0.5 -0.25`.
    spaces_separate = False

    def at_spaced_item(self) -> bool:
        token = self.token
        if not self.spaces_separate or not token.spaced:
            return False
        return token.kind == "number" or (token.kind == "-" and not self.peek().spaced)

    def check_dot(self) -> None:
        """A dot multiplies in `a.b` and `a . b`. In `1. 5` it ends a sentence or is a slip."""
        is_odd = self.peek().spaced != self.token.spaced or self.peek(-1).text == "0"
        if self.token.kind == "." and is_odd:
            raise self.error(Message("expected an operator or the end of the formula."))

    def at_letter_for_times(self) -> bool:
        """The x of `2 x 0.5^h`."""
        if self.token.text != "x" or self.lenient:
            return False
        following = self.peek()
        if following.kind not in OPERANDS or following.spaced != self.token.spaced:
            return False
        is_decimal = following.text == "10" or "." in following.text
        usual = following.kind == "number" and (following.spaced or is_decimal)
        return self.choose("times", usual)

    def at_modulo(self) -> bool:
        if self.token.kind == "%":
            return True
        if self.token.text != "mod" or self.token.kind != "function":
            return False
        return not (self.at_open("(", 1) and any(t.kind in (",", ";") for t in self.inside(1)))

    def at_implied_factor(self) -> bool:
        kind = self.token.kind
        if self.at_lost_separator():
            return False
        if kind == "|":
            return not self.in_bars
        if kind == "dots":
            return self.peek().kind in ("open", "name") and self.peek(-1).kind == "close"
        if kind == "open":
            # In `phi^h (h >= 0)` the bracket gives a condition.
            return not self.at_remark()
        if kind != "number":
            return kind in OPERANDS
        if self.at_spaced_item():
            return False
        previous = self.peek(-1)
        if previous.kind == "number" and self.peek(-2).kind not in ("^", "_", "name"):
            if not (self.token.spaced and (self.peek().kind == "^" or self.at_indicator())):
                raise self.error(Message("expected an operator or a comma between two numbers."))
        elif self.text[self.token.start] == "." and not self.token.spaced:
            raise self.error(Message("this dot may be a product or a decimal point. Write * or 0."))
        return True

    def at_remark(self) -> bool:
        if not (self.token.spaced and self.at_open("(")):
            return False
        # The `(x2)` after a double root is no factor either.
        is_count = (
            self.peek().text == "x"
            and self.peek(2).kind == "number"
            and self.peek(3).kind == "close"
        )
        return self.peek().kind in ("if", "otherwise") or is_count or self.holds_condition()

    def at_lost_separator(self) -> bool:
        """Whether a comma is missing, as in `rho(1) = 0.4 rho(2) = 0.2` or `phi^h h >= 0`."""
        token = self.token
        if not token.spaced or token.kind not in ("name", "|") or self.in_bars:
            return False
        if token.kind == "|":
            is_lag, end = self.peek().text in LAG_LETTERS, 3
        elif self.peek().kind in ("_", "open", "number"):
            is_lag, end = False, self.past(1 + (self.peek().kind == "_"))
        else:
            is_lag, end = token.text in LAG_LETTERS, 1
        if self.peek(end).kind not in (COMPARISONS if is_lag else ("=",)):
            return False
        if not is_lag and self.text.find("=", 0, token.start) < 0:
            return False
        gap = self.text[self.peek(-1).end : token.start]
        return self.choose("lost separator", gap == "\t" or (gap.isspace() and len(gap) > 2))
