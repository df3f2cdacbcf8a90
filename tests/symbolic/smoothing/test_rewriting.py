"""True formulas become identities, false ones do not, and examples show them false."""

import pytest
import sympy

from refts.symbolic.catalogue import model
from refts.symbolic.symbols import h, symbol
from refts.symbolic.translate import translate

n, m = symbol("n"), symbol("m")


def sides(smoothing, formula):
    return [translate(side, smoothing.scope()) for side in smoothing.read(formula).operands]


def is_proved(smoothing, formula):
    found = smoothing.for_proof(*sides(smoothing, formula))
    if found is None or found.valid_if != sympy.true:
        return False
    difference = sympy.expand(sympy.numer(sympy.together(found.values[0] - found.values[1])))
    return sympy.expand(sympy.powsimp(difference)) == 0


def has_counterexample(smoothing, formula):
    for integers in ({h: 5, m: 2}, {h: 5, m: 2, n: 3}):
        if found := smoothing.for_example(*sides(smoothing, formula), integers=integers):
            gap = found.values[0] - found.values[1]
            atoms = sorted(gap.atoms(sympy.Indexed), key=str)
            gap = gap.xreplace({atom: sympy.prime(k + 1) for k, atom in enumerate(atoms)})
            letters = sorted(gap.free_symbols, key=str)
            point = {s: sympy.Rational(1, k + 3) for k, s in enumerate(letters)}
            return abs(gap.xreplace(point).evalf(60)) > 1e-45
    raise AssertionError("no example was built")


# The model, a formula with a blank, what makes it true, and what makes it false.
CASES = [
    ("simple smoothing", "level(n) = level(n-1) + # (X_n - level(n-1))", "(1-w)", "w"),
    ("simple smoothing", "level(n) = (1-w) sum_{j=#}^infinity w^j X_{n-j}", "0", "1"),
    ("simple smoothing", "level(n) = (1-w)/(1 - # B) X_n", "w", "w^2"),
    ("simple smoothing", "level(n) = (1-w) sum_{j=0}^{n-1} w^j X_{n-j} + #", "w^n level(0)", "0"),
    ("simple smoothing", "(1-B) X_n = e_n # w e_{n-1}", "-", "+"),
    ("simple smoothing, start = zero", "level(n) = # sum_{i=1}^n w^(n-i) X_i", "(1-w)", "w"),
    (
        "simple smoothing, start = exact",
        "level(n) = (1-w)/(#) sum_{j=0}^{n-1} w^j X_{n-j}",
        "1-w^n",
        "1",
    ),
    ("double smoothing", "level(n) = forecast(1, n-1) + # e_n", "(1-w^2)", "(1-w)^2"),
    ("double smoothing", "level(n) = 2 smoothed(1,n) - smoothed(2,n) + #", "0", "1e-30 X_{n-13}"),
    ("double smoothing", "(slope(n) - slope(n-1))/e_n = #", "(1-w)^2", "1-w^2"),
    (
        "double smoothing",
        "sum_{j=0}^infinity j w^j (X_{n-j} - level(n) # j slope(n)) = 0",
        "+",
        "-",
    ),
    (
        "double smoothing, start = exact",
        "sum_{j=0}^{n-1} j w^j (X_{n-j} - level(n) # j slope(n)) = 0",
        "+",
        "-",
    ),
    (
        "double smoothing, start = zero",
        "smoothed(2,n) = (1-w)^2 sum_{k=0}^{n-1} sum_{i=0}^{#} w^k X_{n-k}",
        "k",
        "n-1",
    ),
    ("smoothing of degree 2", "(1-B)^3 X_n = (1 - w B)^# e_n", "3", "2"),
    ("ETS(A,N,N)", "level(n) = alpha sum_{j=0}^infinity #^j X_{n-j}", "(1-alpha)", "alpha"),
    (
        "ETS(A,N,A)",
        "X_n - X_{n-m} = e_n + alpha sum_{j=1}^m e_{n-j} + (#) e_{n-m}",
        "gamma - 1",
        "gamma",
    ),
    (
        "ETS(M,A,M)",
        "season(n) = gamma X_n/(level(n-1) # slope(n-1)) + (1-gamma) season(n-m)",
        "+",
        "-",
    ),
    (
        "ETS(M,Md,A)",
        "slope(n) = # level(n)/level(n-1) + (1 - #) slope(n-1)^phi",
        "(beta/alpha)",
        "beta",
    ),
    (
        "Holt-Winters additive",
        "forecast(h, n) = level(n) + h slope(n) + season(#)",
        "n - m + mod(h-1, m) + 1",
        "n",
    ),
    (
        "smoothing(Md,N)",
        "forecast(h, n) = level(n) slope(n)^(sum_{j=#}^h phi^j)",
        "1",
        "0",
    ),
    ("smoothing(N,M)", "forecast(h, n) = level(n) season(n + h - m #(h/m))", "ceil", "floor"),
]


@pytest.mark.parametrize(("text", "formula", "right", "wrong"), CASES)
def test_a_true_formula_is_proved_and_its_false_twin_is_refuted(text, formula, right, wrong):
    smoothing = model(text, ["n >= 1", "h >= 1"])
    true, false = formula.replace("#", right), formula.replace("#", wrong)
    assert is_proved(smoothing, true)
    assert not has_counterexample(smoothing, true)
    assert not is_proved(smoothing, false)
    assert has_counterexample(smoothing, false)


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        # Each is true of the filters alone, which is to say from a start at 0, and not otherwise.
        ("ETS(A,N,A), m = 2", "alpha (season(n) + season(n-1)) = gamma level(n)"),
        ("ETS(A,A,N), beta = 0", "level(n) = level(n-h) + alpha sum_{j=0}^{h-1} e_{n-j}"),
        ("simple smoothing, start = first", "level(n) = (1-w) sum_{j=0}^{n-1} w^j X_{n-j}"),
        ("simple smoothing, start = zero", "level(n) = (1-w) sum_{j=0}^{n-2} w^j X_{n-j}"),
    ],
)
def test_the_start_is_not_forgotten(text, formula):
    smoothing = model(text, ["n >= 1", "h >= 1"])
    assert not is_proved(smoothing, formula)
    assert has_counterexample(smoothing, formula)


def test_an_example_reaches_the_lag_at_which_a_weight_is_wrong():
    formula = "level(n) = (1-w) sum_{j=0}^infinity (w^j if j != 13; 0 otherwise) X_{n-j}"
    smoothing = model("simple smoothing")
    assert not is_proved(smoothing, formula)
    assert has_counterexample(smoothing, formula)


def test_a_sum_that_may_diverge_is_proved_only_where_it_converges():
    formula = "level(n) = alpha sum_{j=0}^infinity (1-alpha)^j X_{n-j}"
    assert not is_proved(model("ETS(A,N,N)", ["alpha > 0"]), formula)


def test_no_example_is_built_before_the_start():
    smoothing = model("double smoothing, start = first")
    both = sides(smoothing, "level(n) = level(n-1)")
    assert smoothing.for_example(*both, integers={n: 2}) is None
    assert smoothing.for_example(*both, integers={n: 3}) is not None
