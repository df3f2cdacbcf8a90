"""A fitted SARIMA as the equation that a course would print, which settles its signs."""

from decimal import Decimal

from refts.numeric.results import Fit


def equation(fit: Fit, series: str = "X_t") -> str:
    """Return the equation in the reader's notation, or nothing for another family."""
    orders = getattr(fit, "orders", None)
    if orders is None:
        return ""

    def factor(name: str, count: int, lag: int, sign: int) -> str:
        terms = (
            _term(sign * fit.params[f"{name}{k}"], _power("B", k * lag))
            for k in range(1, count + 1)
        )
        return f"(1{inside})" if (inside := "".join(terms)) else ""

    if drift := _term(-fit.params.get("drift", 0), "t"):
        series = f"({series}{drift})"
    differences = _power("(1 - B)", orders.d) + _power(f"(1 - {_power('B', orders.s)})", orders.D)
    series = f"{differences} {series}"
    if mean := _term(-fit.params.get("mean", 0), ""):
        series = f"({series}{mean})"
    left = factor("ar", orders.p, 1, -1) + factor("sar", orders.P, orders.s, -1)
    right = factor("ma", orders.q, 1, 1) + factor("sma", orders.Q, orders.s, 1)
    return " ".join(f"{left} {series} = {right} Z_t".split())


def _power(base: str, exponent: int) -> str:
    return f"{base}^{{{exponent}}}" if exponent > 1 else base * exponent


def _term(value: float, symbol: str) -> str:
    digits = Decimal(f"{abs(value):.{4 if symbol else 6}g}")
    return f" {'-' if value < 0 else '+'} {digits:f} {symbol}" if value else ""
