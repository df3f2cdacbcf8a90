from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy as sp

from refts import numeric
from refts.numeric.smoothing.regression import discounted_regression, variance_factors

DEATHS = numeric.dataset("USAccDeaths").values
TIMES = np.arange(1, 72 + 14 + 1)
NOISE = np.random.default_rng(0).normal(size=(len(TIMES), 2))


def waves(period, count):
    angles = [2 * np.pi * k * TIMES / period for k in range(1, count + 1)]
    return [wave(angle) for angle in angles for wave in (np.cos, np.sin)]


INDICATORS = [j == TIMES % 12 for j in range(12)]
DESIGNS = [
    ({}, [TIMES**0]),
    ({"degree": 2}, [TIMES**0, TIMES, TIMES**2]),
    ({"period": 12, "harmonics": 1}, [TIMES**0, *waves(12, 1)]),
    ({"period": 7.3, "harmonics": 2, "degree": 1}, [TIMES**0, TIMES, *waves(7.3, 2)]),
    ({"period": 12, "harmonics": 6}, INDICATORS),
    ({"period": 12, "degree": None}, INDICATORS),
    ({"period": 12, "degree": 1}, [TIMES, *INDICATORS]),
    ({"regressors": NOISE[:72]}, [TIMES**0, *NOISE.T]),
]


def test_the_recursion_solves_the_normal_equations_of_a_finite_past():
    field, w, *x = sp.field("w, x1:5", sp.QQ)
    own = [3, 1, 4, 2]
    rows = np.array([[field(1), field(0), field(value)] for value in own], object)
    level, slope, effect = discounted_regression.py_func(np.array(x, object), rows, w, 1)[-1]
    errors = [w**j * (x[3 - j] - level + slope * j - effect * own[3 - j]) for j in range(4)]
    for column in ([1, 1, 1, 1], [0, 1, 2, 3], own[::-1]):
        assert sum(f * e for f, e in zip(column, errors, strict=True)) == 0


def weighted_forecast(x, columns, discount, origin, count):
    design = np.column_stack(columns).astype(float)
    seen = np.flatnonzero(~np.isnan(x[:origin]))
    roots = discount ** ((origin - seen) / 2)
    beta = np.linalg.lstsq(design[seen] * roots[:, None], x[seen] * roots)[0]
    return design[origin : origin + count] @ beta


@pytest.mark.parametrize("gaps", [[], [2, 30, 71]])
@pytest.mark.parametrize(("options", "columns"), DESIGNS)
def test_forecasts_are_those_of_weighted_least_squares(options, columns, gaps):
    x = DEATHS.copy()
    x[gaps] = np.nan
    fit = numeric.fit_discounted_regression(x, 0.9, **options)
    forecast = fit.forecast(14, regressors=NOISE[72:] if "regressors" in options else None)
    assert forecast.mean == pytest.approx(weighted_forecast(x, columns, 0.9, 72, 14), rel=1e-9)
    for origin in (fit.start_time, 50):
        assert fit.fitted[origin] == pytest.approx(weighted_forecast(x, columns, 0.9, origin, 1)[0])


def test_a_constant_takes_the_exact_weights_of_simple_smoothing():
    level = numeric.fit_discounted_regression(DEATHS, 0.95).params["level"]
    assert level == pytest.approx(numeric.smoothing_weights(72, 0.95) @ DEATHS)


def test_on_a_long_series_the_intervals_grow_as_in_double_smoothing():
    x = numeric.dataset("co2")
    se = numeric.fit_discounted_regression(x, 0.8, degree=1).forecast(5).se
    assert (se / se[0]) ** 2 == pytest.approx(
        numeric.smoothing_variance_factors(0.8, 5) / (2 * 3.8 / 1.8**3)
    )


def test_a_high_degree_stays_accurate_far_from_time_zero():
    x = np.random.default_rng(2).normal(size=20_000)
    exact = numeric.fit_discounted_regression(x, 0.8, degree=6).forecast(3).mean
    assert exact == pytest.approx(numeric.fit_polynomial_smoothing(x, 6, 0.8).forecast(3).mean)


def test_variance_factors_keep_their_digits_when_the_weights_are_far_apart():
    rows = [[1, t - 14, *(int(t % 6 == j) for j in range(5))] for t in range(16)]
    weights = [Fraction(1, 10**4) ** (14 - t) for t in range(15)]
    past, weight = sp.Matrix(rows[:15]), sp.diag(*weights)
    exact = weight * past * (past.T * weight * past).LUsolve(sp.Matrix(rows[15]))
    design = np.array(rows, float)
    found = variance_factors(design[:15], np.array(weights, float), design[15:])
    assert found == pytest.approx([float(1 + exact.dot(exact))])


def test_the_discount_chosen_minimises_the_errors_at_the_horizon():
    options, columns = DESIGNS[6]

    def criterion(w):
        ahead = [weighted_forecast(DEATHS, columns, w, t, 2)[1] for t in range(35, 71)]
        return np.sum((DEATHS[36:] - ahead) ** 2)

    fit = numeric.fit_discounted_regression(DEATHS, horizon=2, second_half=True, **options)
    assert fit.criterion == pytest.approx(criterion(fit.params["discount"]))
    assert fit.criterion <= min(map(criterion, [0.5, 0.7, 0.8, 0.9, 0.95, 1]))


def test_regressors_may_be_a_data_frame_or_a_single_column():
    frame = pd.DataFrame(NOISE[:72], columns=["a", "b"])
    x = 1 + 2 * frame["a"]
    for regressors in (frame, frame["a"], list(frame["a"])):
        fit = numeric.fit_discounted_regression(x, 0.9, regressors=regressors)
        assert fit.params["regressor1"] == pytest.approx(2)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"regressors": np.ones(72)}, "combination of the others"),
        ({"regressors": np.ones(70)}, "must have 72 values"),
        ({"regressors": ["a"] * 72}, "real numbers"),
        ({"degree": None}, "nothing to fit"),
        ({"harmonics": 2}, "period"),
        ({"period": 12, "harmonics": 7}, "harmonics ≤ 6"),
        ({"period": 12.5}, "whole number"),
        ({"period": 72}, "too short"),
        ({"discount": 0}, "discount > 0"),
    ],
)
def test_a_design_that_cannot_be_fitted_is_explained(options, complaint):
    with pytest.raises(ValueError, match=complaint):
        numeric.fit_discounted_regression(DEATHS, **options)


def test_a_forecast_asks_for_the_future_regressors():
    fit = numeric.fit_discounted_regression(DEATHS, 0.9, regressors=NOISE[:72])
    with pytest.raises(ValueError, match="3 rows and 2 columns"):
        fit.forecast(3)
