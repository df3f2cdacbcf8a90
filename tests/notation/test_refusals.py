"""Any text gives a tree or a NotationError, which points at the fault."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refts.notation import limits
from refts.notation.reader import NotationError, read
from tests.notation.fuzz_reader import FRAGMENTS, exercise


@pytest.mark.parametrize(
    ("pointed", "said"),
    [
        ("▸(1-phi", "never closed"),
        ("1-phi▸)", "never opened"),
        ("(1-phi▸]", "expected “)”"),
        ("1 + ▸", "expected a number"),
        ("▸", "expected a number"),
        ("1 ▸1/2", "between two numbers"),
        ("(1/2)▸.3", "product or a decimal point"),
        (r"0▸.\overline{3}", "expected an operator"),
        ("φ₁ ▸? 2", "“?”"),
        ("a ▸\\to b", "\\to"),
        ("▸\\foo{x}", "\\foo"),
        ("x_▸", "subscript"),
        ("|a▸", "expected “|”"),
        ("cos▸(1, 2)", "single argument"),
        ("max▸(1)", "second argument"),
        ("MA▸(1,2)", "number of orders"),
        ("1 if ▸2", "expected a condition"),
        ("2 (▸x2)", "expected a condition"),
        ("1 if h = 0, 0▸", "otherwise"),
        ("sum ▸a", "range of the index"),
    ],
)
def test_an_error_points_at_the_character_and_says_what_was_expected(pointed, said):
    with pytest.raises(NotationError) as caught:
        read(pointed.replace("▸", ""))
    assert caught.value.position == pointed.index("▸")
    assert pointed in str(caught.value)
    assert said in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        *("I don't know", "je ne sais pas", "see attached", "idk", "N/A", "ok", "no idea", "what"),
        *("yes it is", "2 is a root", "à faire", "Rho(1)", "acf(1)", "cdf(x)", "sinh(x)", "AR"),
    ],
)
def test_prose_is_not_a_product_of_letters(text):
    with pytest.raises(NotationError):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "2^(10^5)",
        "2^(1e200*1e200)",
        "1e999999999",
        "(" * 5000 + "1" + ")" * 5000,
        "1" * 1_000_000,
        "1" * 2000,
        "-" * 5000 + "1",
        "a" + "^a" * 3000,
        "1" + "/2" * 3000,
        "1" + "!" * 3000,
        "sqrt " * 1000 + "2",
        "not " * 1000 + "a",
        "\\hat" * 1000 + " a",
        "|" * 3000,
        "a" * 5000,
    ],
    ids=lambda text: text[:12],
)
def test_a_text_beyond_the_limits_is_refused(text):
    with pytest.raises(NotationError):
        read(text)


@pytest.mark.parametrize(
    ("opening", "closing"),
    [("(", ")"), ("1+2(", ")"), ("sqrt(", ")"), (r"\frac{1}{", "}"), ("a_{", "}"), ("(1, ", ")")],
)
def test_all_that_is_within_the_limits_can_be_printed(opening, closing):
    for depth in (10, limits.MAX_NESTING // 2 - 1, limits.MAX_NESTING - 1, limits.MAX_NESTING + 1):
        was_read = exercise(opening * depth + "x" + closing * depth)
        assert was_read or depth > 10


def test_a_long_flat_formula_is_read():
    assert len(read(" + ".join(f"0.5^{k} Z_{{t-{k}}}" for k in range(400))).terms) == 400


def test_an_error_crosses_between_processes():
    with pytest.raises(NotationError) as caught:
        read("1 +")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.position, str(copy)) == (3, str(caught.value))


@settings(max_examples=400)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_tree_or_a_notation_error(text):
    exercise(text)


@pytest.mark.parametrize("text", ["even " * 29 + "h", "(even " * 22 + "h" + " > 1)" * 22])
def test_a_condition_that_doubles_at_each_level_is_refused(text):
    with pytest.raises(NotationError):
        read(text)
