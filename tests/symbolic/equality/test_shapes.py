import pytest

from refts.notation.reader import read
from refts.symbolic.equality.shapes import is_series_equation, needs_algebra, series_in, times_in


def test_series_are_the_letters_with_a_time_in_their_order():
    equation = read("Y_n = phi_1 Y_{n-1} + Z_n + theta_j W_{T-j}")
    assert series_in(equation) == ["Y", "Z", "W"]
    assert times_in(equation) == {"n", "T"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X_t = 0.5 X_{t-1} + Z_t", True),
        ("(1 - B) X_t = 0", True),
        ("X_t + Z_t", False),
        ("X_t < Z_t", False),
        ("psi_j = X_t", False),
        (r"\hat X_{T+1} = 0.5 X_T", False),
        ("X_{T+1|T} = 0.5 X_T", False),
        ("Var(X_t) = 2", False),
    ],
)
def test_a_forecast_or_a_moment_is_no_equation_of_a_series(text, expected):
    assert is_series_equation(read(text)) is expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + w + w^2 + ...", True),
        ("2 sum(w^j, j=0..inf)", True),
        ("sum(w^(-j), j=-inf..0)", True),
        ("sum(w^j, j=0..n)", False),
        ("B X_t", True),
        ("L X_t", True),
        ("Delta X_t", True),
        ("1 - B", False),
        ("a X_t", False),
    ],
)
def test_dots_infinite_sums_and_applied_operators_need_algebra(text, expected):
    assert needs_algebra(read(text)) is expected
