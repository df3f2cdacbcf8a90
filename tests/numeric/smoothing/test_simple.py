import numpy as np
import pytest
import sympy as sp

from refts import numeric
from refts.numeric.smoothing.simple import smooth

LH = numeric.dataset("lh").values


def test_the_recursion_is_a_geometric_sum_plus_the_discounted_start():
    w, start, *x = sp.symbols("w S0 x1:6")
    closed = (1 - w) * sum(w**j * x[4 - j] for j in range(5)) + w**5 * start
    assert sp.expand(smooth.py_func(np.array(x), w, start)[-1] - closed) == 0


@pytest.mark.parametrize(
    ("discount", "weights"), [(0.5, [1 / 7, 2 / 7, 4 / 7]), (1, [1 / 3] * 3), (0, [0, 0, 1])]
)
def test_the_exact_weights_are_geometric_and_sum_to_one(discount, weights):
    assert numeric.smoothing_weights(3, discount) == pytest.approx(weights)


@pytest.mark.parametrize(
    ("options", "levels"),
    [
        ({}, [2, 3, 6]),
        ({"start": "mean"}, [3.5, 3.75, 6.375]),
        ({"start": "mean", "start_time": 1}, [5, 4.5, 6.75]),
        ({"start": 0}, [1, 2.5, 5.75]),
    ],
)
def test_each_start_gives_the_levels_worked_out_on_paper(options, levels):
    assert numeric.fit_simple_smoothing([2, 4, 9], 0.5, **options).level == pytest.approx(levels)


def criterion(w, horizon, second_half):
    levels = [LH[0]]
    for value in LH[1:]:
        levels.append((1 - w) * value + w * levels[-1])
    first = -((horizon - len(LH)) // 2) if second_half else 1
    times = range(first, len(LH) - horizon + 1)
    return sum((LH[t + horizon - 1] - levels[t - 1]) ** 2 for t in times)


@pytest.mark.parametrize("second_half", [False, True])
@pytest.mark.parametrize("horizon", [1, 3])
def test_the_discount_chosen_minimises_the_squared_errors_at_the_horizon(horizon, second_half):
    options = {"horizon": horizon, "second_half": second_half}
    grid = np.arange(1, 20) / 20
    on_grid = numeric.fit_simple_smoothing(LH, grid=grid, **options)
    assert on_grid.params["discount"] == min(grid, key=lambda w: criterion(w, **options))
    best = numeric.fit_simple_smoothing(LH, **options)
    assert best.criterion == pytest.approx(criterion(best.params["discount"], **options))
    assert best.criterion <= min(criterion(w, **options) for w in np.linspace(0.001, 0.999, 300))
    given = numeric.fit_simple_smoothing(LH, 0.3, **options)
    assert given.criterion == pytest.approx(criterion(0.3, **options))


def test_the_interval_is_the_level_give_or_take_the_spread_of_the_errors():
    # The errors are 0, 2 and 6, whose variance is 56/9.
    forecast = numeric.fit_simple_smoothing([2, 4, 9], 0.5, start_time=0).forecast(2)
    assert forecast.upper == pytest.approx([6 + 1.959964 * (56 / 9) ** 0.5] * 2)


def test_a_discount_at_the_end_of_the_grid_is_pointed_out():
    fit = numeric.fit_simple_smoothing(LH, grid=[0.7, 0.8, 0.95])
    assert "discount = 0.7 lies on the boundary" in str(fit.warnings[0])


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"discount": 1.2}, "discount ≤ 1"),
        ({"discount": 0.5, "grid": [0.1]}, "not both"),
        ({"horizon": 48}, "horizon ≤ 47"),
        ({"start": "meen"}, "mean"),
        ({"start": [1, 2]}, "start must have 1"),
    ],
)
def test_bad_options_are_named(options, complaint):
    with pytest.raises(ValueError, match=complaint):
        numeric.fit_simple_smoothing(LH, **options)
