from fractions import Fraction

import pytest

from refts.notation.reader import read
from refts.symbolic.equality.points import MAX_LAG_POINTS, sample_points


def points(formula, *assumed):
    return sample_points([read(formula)], [read(text) for text in assumed])


def test_a_constant_needs_one_point_and_a_smooth_formula_two():
    assert list(points("pi + 1")) == [{}]
    first, second = points("x y")
    assert len({*first.values(), *second.values()}) == 4
    assert all(Fraction(1, 8) < v < Fraction(7, 8) for v in [*first.values(), *second.values()])


def test_a_smooth_formula_is_not_tried_at_every_lag_twice():
    assert len(points("x^2 h")) == len(points("h")) + 1


def test_lags_start_at_0_and_sample_sizes_at_1():
    assert min(point["h"] for point in points("h")) == 0
    assert min(point["n"] for point in points("n")) == 1


def test_lags_come_nearest_first_and_reach_past_a_year_of_months():
    lags = [point["h"] for point in points("h", "h in Z")]
    assert lags[:7] == [0, 1, -1, 2, -2, 3, -3]
    assert min(lags) < -12 < 12 < max(lags)


def test_lags_are_tried_on_both_sides_of_a_change_of_form():
    assert {point["h"] for point in points("1_{h < 50}")} >= {48, 49, 50, 51, 52}


def test_lags_cover_two_whole_periods():
    assert {point["h"] for point in points("mod(h, 30)")} >= set(range(60))


def test_many_lags_are_thinned_but_keep_the_smallest():
    found = points("h j k l m")
    assert len(found) == MAX_LAG_POINTS
    assert found[0] == {"h": 0, "j": 0, "k": 0, "l": 0, "m": 1}
    assert any(sum(point.values()) > 40 for point in found)


@pytest.mark.parametrize("formula", ["sum(j, j=a..3)", "sum(j, j=0..a)", "X_{a+1}"])
def test_bounds_and_subscripts_are_whole_numbers(formula):
    assert {type(point["a"]) for point in points(formula)} == {int}


def test_a_set_of_numbers_is_no_variable():
    assert set(points("h", "h in N")[0]) == set(points("h", r"h \notin N", "h in Z")[0]) == {"h"}


def test_every_piece_of_the_line_and_every_end_is_tried():
    xs = [point["x"] for point in points("2 < x < 3")]
    assert 0 < xs[0] < 1
    assert {2, 3} <= set(xs)
    pieces = [(-3000, -1000), (-4, -1), (-1, 0), (0, 1), (1, 2), (2, 3), (3, 6), (1000, 3000)]
    assert all(any(low < x < high for x in xs) for low, high in pieces)


def test_every_point_meets_assumptions_that_tie_letters_together():
    found = points("|x| + |y| + h", "x + y < 1", "y - x < 1", "|y| < 1", "h > 10 x")
    assert len({point["x"] for point in found}) > 20
    for point in found:
        x, y, h = point["x"], point["y"], point["h"]
        assert x + y < 1 and y - x < 1 and abs(y) < 1 and h > 10 * x


def test_a_standard_deviation_is_positive_and_may_be_small():
    assert 0 < min(point["sigma"] for point in points("sigma > 0")) < 1
