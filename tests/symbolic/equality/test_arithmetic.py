import math
from fractions import Fraction

import pytest

from refts.notation.reader import read
from refts.symbolic.equality.arithmetic import (
    Arithmetic,
    NoValueError,
    OutOfReachError,
    as_fraction,
    settled,
)
from refts.symbolic.equality.evaluation import Evaluator, holds_at, value_at


def value(text):
    return value_at(read(text), {})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2", Fraction(3, 10)),
        ("(2/3)(9/4)", Fraction(3, 2)),
        ("(2/3)^(-2)", Fraction(9, 4)),
        ("(-1)^(1 + floor(10^9))", -1),
        ("sqrt(4/9)", Fraction(2, 3)),
        ("sqrt(0)", 0),
        ("(4/9)^(3/2)", Fraction(8, 27)),
        ("(4/9)^(-1/2)", Fraction(3, 2)),
        ("0^0", 1),
        ("0^(1/2)", 0),
        ("0^3", 0),
        ("3^(sqrt(2) sqrt(2))", 9),
        ("floor(10^400/3)", 10**400 // 3),
        ("floor(-1/2)", -1),
        ("floor(-sqrt(2))", -2),
        ("floor(sqrt(3) sqrt(3))", 3),
        ("floor(log(1000)/log(10))", 3),
        ("sign(-1/2)", -1),
        ("sign(1/2)", 1),
        ("sign(sqrt(2) sqrt(3) - sqrt(6))", 0),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_rational_result_is_exact(text, expected):
    found = value(text)
    assert isinstance(found, int | Fraction)
    assert found == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sqrt(5/4)", math.sqrt(1.25)),
        ("sqrt(-4)", 2j),
        ("2^(1/3)", 2 ** (1 / 3)),
        ("2^pi", 2**math.pi),
        ("pi^(-3)", math.pi**-3),
        ("pi/e", math.pi / math.e),
        ("(1 + 2i)(3 - i)", 5 + 5j),
        ("tan(1/2)", math.tan(0.5)),
        ("acos(1/2)", math.pi / 3),
        ("asin(-1)", -math.pi / 2),
        ("log(-1)", math.pi * 1j),
        ("log(i)", math.pi * 0.5j),
        ("log(2)", math.log(2)),
        ("cos(10^6)", math.cos(1e6)),
        ("log(10^7)", 7 * math.log(10)),
    ],
)
def test_an_irrational_result_is_that_of_the_standard_library(text, expected):
    assert complex(value(text)) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(2) sqrt(3) - sqrt(6)",
        "sin(pi)",
        "cos(3 pi/2)",
        "sin(1000 pi)",
        "exp(i pi) + 1",
        "im((1 + sqrt(3) i)^3)",
        "re(exp(i pi/2))",
        "im((sqrt(2) + i sqrt(3))(sqrt(6) - 3i))",
        "im((sqrt(2) + i sqrt(3))/(sqrt(6) + 3i))",
        *(f"{f}(sqrt({n}) sqrt({n})/{n})" for f in ("log", "acos") for n in (2, 3, 5, 7)),
        *(f"asin(sqrt({n}) sqrt({n})/{n}) - pi/2" for n in (2, 3, 5, 7)),
    ],
)
def test_rounding_error_is_not_taken_for_a_value(text):
    assert value(text) == 0


@pytest.mark.parametrize(
    "condition",
    [
        "sqrt(2) + 10^(-300) > sqrt(2)",
        "sqrt(2) + 10^300 > 10^300",
        "sqrt(2) + exp(-700) > sqrt(2)",
        "exp(700) + sqrt(2) > exp(700)",
        "cos(10^(-200)) < 1",
        "sin(10^(-200)) > 0",
        "sqrt(1 + 10^(-300)) > 1",
        "1/(sqrt(2) + 10^(-300) - sqrt(2)) = 10^300",
        # Each side has the size 1, and only the number of digits shows how near they are.
        f"sqrt(2) > {math.isqrt(2 * 10**180)}e-90",
        f"sqrt(2) < {math.isqrt(2 * 10**180) + 1}e-90",
    ],
    ids=lambda text: text[:45],
)
def test_no_real_difference_is_lost_to_rounding(condition):
    assert holds_at(read(condition), {})


@pytest.mark.parametrize(
    "text", ["1/0", "1/sin(pi)", "0^(-1)", "0^(-1/2)", "log(0)", "tan(pi/2)", "sign(i)", "floor(i)"]
)
def test_what_is_undefined_has_no_value(text):
    with pytest.raises(NoValueError):
        value(text)


@pytest.mark.parametrize(
    "text",
    [
        "2^floor(10^7)",
        "pi^floor(10^7)",
        "exp(10^7)",
        "cos(10^7)",
        "sin(10^7)",
        "sqrt(2) + 10^(-6000)",
        "floor(exp(10^5))",
        " * ".join(["2^floor(999999)"] * 5),
    ],
)
def test_what_is_too_large_is_out_of_reach(text):
    with pytest.raises(OutOfReachError):
        value(text)


def test_exact_numbers_need_no_precision():
    assert value("10^9000 + 1/3 - 10^9000") == Fraction(1, 3)


def test_the_steps_of_one_calculation_add_up_to_its_limit():
    arithmetic = Arithmetic(512)
    arithmetic.count(49_999)
    arithmetic.count(1)
    with pytest.raises(OutOfReachError):
        arithmetic.count(1)


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("sqrt(-2)^2", True),
        ("log(-2) + sqrt(2)", True),
        ("acos(2)", True),
        ("sqrt(2)", False),
        ("exp(i)", False),
        ("1/3", False),
    ],
)
def test_a_root_of_a_negative_number_leaves_the_reals_but_a_typed_i_does_not(text, left):
    arithmetic = Arithmetic(512)
    Evaluator(arithmetic, {}).value(read(text))
    assert arithmetic.left_the_reals is left


def test_roots_come_real_ones_first_then_by_conjugate_pairs():
    # (z − 3)(z + 1/2)(z² + 1)(z² + 4)
    coefficients = [Fraction(n, 2) for n in (2, -5, 7, -25, -7, -20, -12)]
    roots = settled(lambda arithmetic: arithmetic.roots(coefficients))
    assert list(map(complex, roots)) == pytest.approx([-0.5, 3, -1j, 1j, -2j, 2j])


def test_a_float_becomes_a_fraction_with_all_its_digits():
    assert abs(as_fraction(value("sqrt(2)")) ** 2 - 2) < Fraction(1, 10**150)
    assert as_fraction(value("2/3")) == Fraction(2, 3)


def test_the_precision_covers_every_digit_of_a_typed_number():
    arithmetic = Arithmetic(512)
    arithmetic.literal(Fraction(2**100 + 1, 2**100))
    arithmetic.constant("pi")
    assert arithmetic.bits_needed >= 4 * 200


def test_a_computed_fraction_counts_by_its_size_alone():
    arithmetic = Arithmetic(512)
    arithmetic.sqrt(arithmetic.add([1, Fraction(1, 3**700)]))
    assert arithmetic.bits_needed <= 512


def test_the_root_of_0_needs_no_float():
    arithmetic = Arithmetic(512)
    assert arithmetic.sqrt(0) == arithmetic.bits_needed == 0


def test_a_power_too_long_for_a_fraction_is_a_float():
    assert 0 < Arithmetic(512).power(Fraction(1, 1000), 900_000) < 1e-300


@pytest.mark.parametrize(
    "calculation",
    [
        lambda a: a.power(3, 10**7),
        lambda a: a.function("exp", 10**7),
        lambda a: a.whole(a.function("exp", 10**5)),
        lambda a: a.add([Fraction(2**2_100_000 + 1, 2**2_100_000)]),
    ],
    ids=["power", "exponential", "integer part", "long fraction near 1"],
)
def test_a_huge_number_is_out_of_reach_at_once(calculation):
    with pytest.raises(OutOfReachError):
        calculation(Arithmetic(512))


@pytest.mark.parametrize(("name", "expected"), [("acos", 0), ("log", 0), ("asin", math.pi / 2)])
def test_a_1_that_rounding_has_moved_is_still_1(name, expected):
    arithmetic = Arithmetic(512)
    one = arithmetic.add([arithmetic.function("cos", 0), Fraction(1, 2**400)])
    assert float(arithmetic.function(name, one)) == expected
    assert not arithmetic.left_the_reals
