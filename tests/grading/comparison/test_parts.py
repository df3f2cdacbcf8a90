"""The parts of the comparison that whole answers seldom reach."""

import pytest

from refts import compare
from refts.grading.comparison.chains import lag_letter
from refts.grading.comparison.definitions import statements
from refts.grading.comparison.rounding import is_rounding_of, may_be_rounding, simplest_fractions
from refts.grading.comparison.stated import stated_value
from refts.grading.comparison.verdict import Standard
from refts.notation import tree
from refts.notation.reader import read


def conditions(*texts):
    found = statements(tree.Logic("and", tuple(map(read, texts))))
    return [line.condition for line in found]


@pytest.mark.parametrize("condition", ["h >= 1", "h = 1", "j = 1", "k = 1", "l = 1"])
def test_a_range_belongs_to_the_statement_before_it(condition):
    assert conditions("a = 1", "b = 2", "c = 3", condition) == [None, None, read(condition)]
    *_, last = statements(tree.Logic("and", tuple(map(read, ["a=1", "b=2", "c=3", condition]))))
    assert last.value == read("c = 3")


def test_a_statement_takes_one_range_and_only_a_lag_makes_one():
    assert conditions("a = 1", "h > 1", "h < 5") == [read("h > 1"), None]
    assert conditions("a = 1", "b = h") == [None, None]


@pytest.mark.parametrize(("asked", "lag"), [("t + h", "h"), ("T", "T"), ("h + k", None)])
def test_the_lag_is_the_one_letter_that_is_no_time(asked, lag):
    standard = Standard(asked=tree.Call(tree.Name("f"), (read(asked),)))
    assert lag_letter(read("1"), standard) == (lag and tree.Name(lag))


@pytest.mark.parametrize(
    ("typed", "fractions"),
    [("0.667", ["2/3"]), ("0.429", ["3/7"]), ("2.000", ["2"])],
)
def test_the_simplest_fraction_that_rounds_to_a_decimal(typed, fractions):
    assert list(map(str, simplest_fractions(read(typed)))) == fractions


def test_no_small_fraction_rounds_to_many_digits_of_pi():
    assert list(simplest_fractions(read("3.14159265"))) == []


@pytest.mark.parametrize(
    ("answer", "key"), [("1,500", "3/2"), ("1,2", "[1; 2]"), ("1,2,3", "ARIMA(1,2,3)")]
)
def test_the_key_tells_a_decimal_comma_from_a_list(answer, key):
    assert compare(answer, key).status == "right"


def test_nothing_is_the_rounding_of_what_has_no_value():
    assert is_rounding_of(read("1"), read("1/0")) is False
    assert is_rounding_of(read("x"), read("1")) is False
    assert may_be_rounding(read("0.333 x"), read("x/0"), (), 3) is False


def test_an_error_of_rounding_needs_a_decimal_inside_a_formula():
    assert may_be_rounding(read("0.333"), read("1/3"), (), 3) is False
    assert may_be_rounding(read("0.333 if h = 0; 0.333 x otherwise"), read("1/3"), (), 3) is False
    mixed = read("0.333 if h = 0; 2 * 0.167 otherwise")
    assert may_be_rounding(mixed, read("1/3"), (), 3) is True


def test_an_answer_that_defines_no_function_states_itself():
    standard = Standard(asked=tree.Call(tree.Name("rho"), (read("h"),)))
    called = tree.Collection(
        tuple(
            tree.Relation((tree.Call(tree.Name("rho"), (read(lag),)), read("1")), ("=",))
            for lag in ("0", "k^2")
        ),
        "",
    )
    assert stated_value(called, read("h"), standard) == called


@pytest.mark.parametrize(
    ("answer", "key", "status"),
    [
        ("1 if h = 0; 2 if h > j; 0 otherwise", "2^h", "review"),
        (
            "1 if h = 0; 0.333 if h = 1; 7 otherwise",
            "2 if h = 0; 1/3 if h = 1; 0 otherwise",
            "partial",
        ),
        ("rho(h) = rho(h-1)/2 if h > 0; 1 otherwise", "2^(-h)", "right"),
        ("r = s = 0.5^h, h >= 0", "2^(-h)", "right"),
        ("x = 0.333", "x = 1/3", "right"),
        ("2 rho(1)", "rho(1) + rho(1)", "right"),
        ("rho(2)", "2 a", "wrong"),
        ("-(0.3338i)", "-i/3", "right"),
        ("1 - (0.3338i)", "1 - i/3", "right"),
        ("0.1429 x + 0.14 y", "x/7 + 0.14 y", "right"),
        ("0.14 x + 0.1429 y", "0.14 x + y/7", "right"),
    ],
)
def test_further_spellings(answer, key, status):
    assert compare(answer, key).status == status
