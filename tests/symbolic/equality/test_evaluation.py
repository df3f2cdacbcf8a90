import math
from fractions import Fraction

import pytest

from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.equality.arithmetic import NoValueError, OutOfReachError
from refts.symbolic.equality.evaluation import (
    Earlier,
    Recurrence,
    arbitrary_value,
    holds_at,
    value_at,
)

H = tree.Name("h")


def case(condition):
    """After `if`, `h = 1, 3` is one condition and not a list."""
    return read(f"1 if {condition}; 0 otherwise").branches[0].condition


def value(text, **point):
    return value_at(read(text), point)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("min(3, 1, 2)", 1),
        ("max(1, 3/2, sqrt(2))", 1.5),
        ("ceil(5/2)", 3),
        ("ceil(-5/2)", -2),
        ("abs(3 - 4i)", 5),
        ("re(3 - 4i)", 3),
        ("im(3 - 4i)", -4),
        ("conj(3 - 4i)", 3 + 4j),
        ("arg(-i)", -math.pi / 2),
        ("atan(1)", math.pi / 4),
        ("exp(1)", math.e),
        ("sin(pi/6)", 0.5),
        ("factorial(0)", 1),
        ("factorial(5)", 120),
        ("binomial(5, 2)", 10),
        ("binomial(5, 0)", 1),
        ("binomial(5, -1)", 0),
        ("binomial(2, 5)", 0),
        ("binomial(1/2, 2)", -1 / 8),
        ("mod(17, 5)", 2),
        ("mod(-1, 12)", 11),
        ("sum(j^2, j=2..4)", 29),
        ("sum(j, j=3..2)", 0),
        (r"\prod_{j=2}^{4} j", 24),
        ("sum(sum(j k, k=1..j), j=1..3)", 25),
        ("1_{2 > 1} + 2 * 1_{1 > 2}", 1),
        ("5 if 1 > 2; 6 if 2 > 1; 7 otherwise", 6),
        ("5 if 1 > 2; 7 otherwise", 7),
        ("root(z^2 - 2, 1)", -math.sqrt(2)),
        ("root(z^3 - 7z + 6, 2)", 1),
        ("root(z^3 - 7z + 6, 3)", 2),
        ("root(2z - 3, 1)", 1.5),
    ],
)
def test_each_function_has_its_textbook_value(text, expected):
    assert complex(value(text)) == pytest.approx(expected, rel=1e-14)


def test_a_sum_keeps_the_terms_that_meet_its_condition():
    total = tree.Iterated("sum", H, H, read("1"), read("4"), read("h != 3"))
    assert value_at(total, {}) == 7


@pytest.mark.parametrize(
    ("condition", "lags"),
    [
        ("h < -1", [-3, -2]),
        ("h <= -2", [-3, -2]),
        ("h > 4", [5, 6]),
        ("h >= 5", [5, 6]),
        ("0 < h <= 2", [1, 2]),
        ("h = 2", [2]),
        ("h = ±2", [-2, 2]),
        ("h = 1, 3", [1, 3]),
        ("h in {1, 3}", [1, 3]),
        ("h in (1, 3)", [2]),
        ("h in [1, 3]", [1, 2, 3]),
        ("h in [1, 3)", [1, 2]),
        ("h in (1, 3]", [2, 3]),
        ("h in (4, inf)", [5, 6]),
        ("h in (-inf, -1)", [-3, -2]),
        ("inf > h > 4", [5, 6]),
        ("-1 > h > -inf", [-3, -2]),
        ("h > inf or inf < h or h < -inf or -inf > h", []),
        ("h != 1 and |h| < 2", [-1, 0]),
        (r"h \notin [-2, 5]", [-3, 6]),
        ("h < -2 or h > 5", [-3, 6]),
        ("not h > -2", [-3, -2]),
        ("h/2 in Z", [-2, 0, 2, 4, 6]),
        ("h/2 in N", [0, 2, 4, 6]),
        ("h/2 in N*", [2, 4, 6]),
        ("h/2 in R and h < 0", [-3, -2, -1]),
        ("sqrt(h - 5) in R", [5, 6]),
        ("i h = ±2", []),
        ("h = 4, ...", [4, 5, 6]),
        ("h = 1, ..., 3", [1, 2, 3]),
        ("h = 1, 3, ...", [1, 3, 5]),
        ("h = -2, 1, ..., 4", [-2, 1, 4]),
        ("1/h > 1/3", [1, 2]),
    ],
)
def test_a_condition_holds_at_its_own_lags_only(condition, lags):
    assert [h for h in range(-3, 7) if holds_at(case(condition), {"h": h})] == lags


@pytest.mark.parametrize(
    "condition", ["h = 1, 2, 4, ...", "h = 3, 2, ...", "h in {1; 1; ...}", "h in A"]
)
def test_a_set_with_no_plain_rule_is_not_guessed(condition):
    with pytest.raises(OutOfReachError):
        holds_at(case(condition), {"h": 2})


def test_a_number_is_no_condition():
    assert holds_at(read("1"), {}) is False


@pytest.mark.parametrize(
    "text",
    [
        "1 < 2",
        "1 if 1 > 2",
        "factorial(-1)",
        "sum(j, j=1..5/2)",
        "root(z^2 - 2, 0)",
        "root(z^2 - 2, 3)",
    ],
)
def test_what_is_no_number_has_no_value(text):
    with pytest.raises(NoValueError):
        value(text)


@pytest.mark.parametrize(
    "text",
    [
        "inf",
        "AR(1)",
        "det(A)",
        "factorial(1/2)",
        "factorial(10001)",
        "sum(1, j=10000..70000)",
        "root(z^2 - a, 1)",
        "root(2^z - 3, 1)",
        "root(z - z + 1, 1)",
    ],
)
def test_what_cannot_be_worked_out_is_out_of_reach(text):
    with pytest.raises(OutOfReachError):
        value(text)


def test_a_short_sum_is_within_reach_wherever_it_starts():
    assert value("sum(j, j=60000..60001)") == 120_001


def test_a_subscript_is_worked_out_before_the_letter_is_looked_up():
    assert value("theta_{h-1} + 10 theta_h", h=2, theta_1=3, theta_2=4) == 43
    assert value("a_{1,h}", h=2, **{"a_1,2": 7}) == 7
    assert value("X_{T+1|T}", T=2, **{"X_3|2": 7}) == 7
    assert value("mu_X", X=1, mu_X=7) == 7
    assert value("c_{X,h}", h=2, **{"c_X,2": 7}) == 7


def test_symbols_that_the_point_omits_have_unrelated_values():
    texts = ["X", r"\hat X", "X^{[2]}", "X_3", "X_4", "X_{3|2}", "X_{3|1}", "X_{3,4}", "X_{34}"]
    texts += ["Var(X)", "Var(Y)", "E(X)", "Cov(X, Y)"]
    assert len({value(text) for text in texts}) == len(texts)
    assert value("Var(X_{h+1})", h=2) == value("Var(X_3)")
    assert all(0 < arbitrary_value(f"X_{t}") < 1 for t in range(100))


def recurrence(first, *lags):
    """u(h) = 1 where `first` holds, and the sum of u at the `lags` elsewhere."""
    rest = tree.Add(tuple(Earlier(read(lag)) for lag in lags))
    return Recurrence(H, tree.Cases((tree.Branch(read("1"), read(first)), tree.Branch(rest, None))))


def test_a_recurrence_gives_fibonacci_numbers_without_repeating_work():
    assert value_at(recurrence("h <= 2", "h - 1", "h - 2"), {"h": 50}) == 12_586_269_025


def test_a_recurrence_may_hold_a_sum_over_its_own_past():
    past = tree.Iterated("sum", Earlier(tree.Name("j")), tree.Name("j"), read("0"), read("h - 1"))
    assert value_at(Recurrence(H, tree.Add((read("1"), past))), {"h": 10}) == 2**10


@pytest.mark.parametrize(
    "node", [recurrence("h = 0", "h"), recurrence("h = 0", "h + 1"), Earlier(read("1"))]
)
def test_a_recurrence_that_never_reaches_its_start_has_no_value(node):
    with pytest.raises(NoValueError):
        value_at(node, {"h": 3})


def test_a_recurrence_too_deep_is_out_of_reach():
    with pytest.raises(OutOfReachError):
        value_at(recurrence("h = 0", "h - 1"), {"h": Fraction(10_000)})


def test_a_whole_number_is_not_outside_the_integers():
    assert not holds_at(read(r"x \notin Z"), {"x": 2})


def test_two_values_with_no_brackets_are_no_interval():
    listed = tree.Relation((read("h"), tree.Collection((read("1"), read("3")), "")), ("=",))
    assert [holds_at(listed, {"h": h}) for h in (1, 2, 3)] == [True, False, True]


def test_the_steps_of_recurrences_count_towards_the_limit():
    h = read("h")
    body = tree.Cases(
        (tree.Branch(read("1"), read("h = 0")), tree.Branch(Earlier(read("h - 1")), None))
    )
    assert value_at(Recurrence(h, body), {"h": 20}) == 1
    many = tree.Add((Recurrence(h, body),) * 3000)
    with pytest.raises(OutOfReachError):
        value_at(many, {"h": 20})
