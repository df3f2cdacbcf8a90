from fractions import Fraction
from itertools import product

import pytest

from refts.notation.reader import read
from refts.symbolic.equality.points import MAX_CELLS, MAX_LAG_POINTS, sample_points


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


def values(letter, formula, *assumed):
    return {point[letter] for point in points(formula, *assumed)}


def test_the_lags_are_a_run_the_seasonal_ones_and_those_around_a_change():
    assert values("h", "h", "h in Z") == {*range(-3, 4), 13, 24, -13}
    assert values("h", "1_{h < 50}") == {*range(4), 13, 24, *range(48, 53)}


def test_the_end_of_a_long_period_is_tried():
    assert values("h", "mod(h, 200)") >= {199, 200, 201}


def test_each_draw_meets_the_nearest_and_the_farthest_lags():
    found = points("|x| h")
    assert [p["h"] for p in found if p["x"] == found[-1]["x"]] == [0, 1, 2, 13, 24]


def test_thinning_keeps_every_combination_of_small_lags():
    found = {tuple(p[letter] for letter in "hjkl") for p in points("h j k l")}
    assert found >= set(product(range(2), repeat=4))


def test_a_change_of_form_in_a_lag_needs_no_more_real_values():
    assert len(values("x", "x |h|")) == 2


def test_only_a_comparison_of_several_letters_gets_many_draws():
    for few in ("x < 1", "|x + y|"):
        assert len(points(few)) < 50
    for many in ("x + y < 1", "x + y < 1 and |z| > 0"):
        assert len(values("y", many)) > 80


def test_corners_are_tried_but_not_without_limit():
    assert any(p["x"] == 2 and p["y"] == 3 for p in points("x < 2 and y < 3"))
    assert len(points("a < 2 and b < 2 and c < 2 and d < 2")) < MAX_CELLS + 50


def test_far_values_lie_beyond_the_last_change_of_form():
    assert max(values("x", "x > 5000")) > 6000
    assert min(values("x", "x < -5000")) < -6000


def test_draws_spread_over_a_piece():
    inside = list(values("x", "|x|", "0 < x < 1"))
    assert min(inside) < Fraction(1, 4) and max(inside) > Fraction(3, 4)


def test_a_real_that_bounds_a_lag_leaves_room_for_it():
    assert max(values("h", "h x", "h <= x - 100", "x > 100")) >= 30
    assert not any(10 < x < 900 for x in values("x", "|x|"))


def test_an_excluded_real_value_does_not_cut_the_line():
    assert points("|x|", "x != 500") == points("|x|")


def test_an_assumption_is_tested_once_all_its_letters_have_values():
    assert all(p["x"] + p["y"] > 100 for p in points("x y", "x + y > 100"))
    assert points("x y", "x + y > 100")


def test_a_conjunction_is_split_and_a_disjunction_is_not():
    assert set(points("x", "x > 0 and y < 0")[0]) == {"x"}
    assert {x > 0 for x in values("x", "|x|", "x < -1 or x > 1")} == {True, False}
