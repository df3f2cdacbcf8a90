"""Numbers, and the comma between two digits, which is decimal or parts two items."""

from dataclasses import replace
from functools import cached_property

from refts.messages import Message
from refts.notation.grammar.cursor import Cursor
from refts.notation.limits import check_number
from refts.notation.tree import Number


class Numbers(Cursor):
    def number(self) -> Number:
        first = self.advance()
        digits = first.text
        if self.token.kind in (",", "*") and digits.isdigit():
            digits = (
                self._with_commas(digits) if self.comma_between_digits(0) else self._raised(digits)
            )
            check_number(digits, self.text, first.start)
        if (
            self.token.kind == "dots"
            and "." in digits
            and self.peek().kind not in ("number", "name")
        ):
            # 0.333… is a rounded number.
            self.advance()
        return Number("0" + digits if digits[0] == "." else digits, span=self.span(first))

    def _raised(self, whole: str) -> str:
        """`0·5` has the raised decimal point of British books."""
        point, decimals = self.token, self.peek()
        is_tight = not point.spaced and not decimals.spaced and decimals.text.isdigit()
        if is_tight and self.text[point.start] == "·" and self.choose("point", whole == "0"):
            self.advance()
            return f"{whole}.{self.advance().text}"
        return whole

    def whole_number(self) -> Number:
        """Read the digits of a subscript, which a comma never continues."""
        first = self.token
        if not first.text.isdigit():
            raise self.error(Message("expected a whole number. Put a sign before a decimal."))
        self.advance()
        return Number(first.text, span=self.span(first))

    def one_digit(self) -> Number:
        r"""Read one digit and leave the others, as LaTeX does in `\frac12`."""
        whole = self.token
        if len(whole.text) > 1 and whole.text.isdigit():
            middle = whole.start + 1
            self.token = replace(whole, text=whole.text[0], end=middle)
            rest = replace(whole, text=whole.text[1:], start=middle, spaced=False)
            self.tokens[self.index : self.index + 1] = [self.token, rest]
        return self.whole_number()

    def comma_between_digits(self, offset: int) -> bool:
        comma = self.peek(offset)
        if comma.kind != "," or comma.spaced:
            return False
        before, after = self.peek(offset - 1), self.peek(offset + 1)
        return before.kind == after.kind == "number" and not after.spaced

    def _with_commas(self, whole: str) -> str:
        if self.commas == "index":
            return whole
        if self._has_semicolon and self.commas == "decimal" and self._is_lone_comma():
            self.advance()
            return f"{whole}.{self.advance().text}"
        if self._thousands(whole):
            while self.comma_between_digits(0) and "." not in whole:
                self.advance()
                whole += self.advance().text
            return whole
        topic = "comma after zero" if whole == "0" else "comma"
        if "." in self.peek().text or not self.choose(topic, self._usually_decimal(whole)):
            return whole
        self.advance()
        return f"{whole}.{self.advance().text}"

    def _thousands(self, whole: str) -> bool:
        """`1,250` may be 1250, but is never taken so at first."""
        group = self.peek().text.partition(".")[0]
        possible = len(whole) <= 3 and whole[0] != "0" and len(group) == 3 and group.isdigit()
        return possible and self.choose("thousands")

    def _is_lone_comma(self) -> bool:
        """In `1,2,3` no comma stands out as the decimal one, nor does that of `1,2.5`."""
        in_a_run = self.comma_between_digits(2) or self.comma_between_digits(-2)
        return not in_a_run and "." not in self.peek().text

    def _usually_decimal(self, whole: str) -> bool:
        if not self._is_lone_comma():
            return False
        decimals = self.peek().text
        if len(decimals) > 1 and decimals[0] == "0":
            return True
        if self.commas == "separates":
            return False
        in_exponent = self.peek(-2).kind == "^"
        return not in_exponent or whole == "0"

    @cached_property
    def _has_semicolon(self) -> bool:
        return any(token.kind == ";" for token in self.tokens)
