import pytest

from refts import numeric


def test_the_bias_statistic_is_root_n_times_the_mean_over_the_standard_deviation():
    outcome = numeric.fit_simple_smoothing([1, 1, 3, 3, 5], 0).bias_test()  # errors 0, 2, 0, 2
    assert outcome.statistic == pytest.approx(2)
    assert outcome.p_value == pytest.approx(0.0455, abs=5e-5)  # the normal table


def test_the_autocorrelations_are_those_of_the_centred_one_step_errors():
    # With no memory, the errors are the differences 1, 2, 3.
    fit = numeric.fit_simple_smoothing([0, 1, 3, 6], 0)
    assert fit.error_acf(2) == pytest.approx([1, 0, -0.5])


def test_simple_smoothing_lags_behind_a_trend_and_double_smoothing_does_not():
    co2 = numeric.dataset("co2")
    assert numeric.fit_simple_smoothing(co2, 0.9).bias_test().statistic > 1.96
    assert numeric.fit_double_smoothing(co2, 0.9, start="regression").bias_test().p_value > 0.05
