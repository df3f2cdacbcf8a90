"""Tests of residuals, against R 4.2.2 and statsmodels."""

import numpy as np
import pytest
from pytest import approx

from refts import numeric
from refts.messages import InputError

LH = numeric.dataset("lh").values


def test_box_pierce_is_rs_default_and_ljung_box_is_statsmodels():
    assert round(numeric.box_pierce(LH, 10).statistic, 2) == 23.09
    assert round(numeric.ljung_box(LH, 10).statistic, 2) == 25.35


@pytest.mark.parametrize("test", [numeric.box_pierce, numeric.ljung_box])
def test_missing_values_do_not_count_in_n(test):
    assert test(np.append(LH, [np.nan] * 48), 10).statistic == approx(test(LH, 10).statistic)


def test_a_portmanteau_needs_more_lags_than_coefficients():
    with pytest.raises(InputError, match="lags ≥ 4"):
        numeric.ljung_box(LH, 3, fitdf=3)


def test_shapiro_wilk_does_not_depend_on_the_unit():
    assert numeric.shapiro_wilk(LH * 1e-30).p_value == approx(numeric.shapiro_wilk(LH).p_value)


def test_the_zero_mean_statistic_divides_by_n():
    # ē = 1 and s = 1, so the statistic is √4.
    outcome = numeric.zero_mean_test([0, 2, None, 0, 2])
    assert (outcome.statistic, outcome.p_value) == approx((2, 0.04550026))


def test_the_student_form_is_rs_t_test():
    outcome = numeric.zero_mean_test(np.diff(numeric.dataset("LakeHuron")), law="student")
    assert (outcome.statistic, outcome.p_value) == approx((-0.05693155407, 0.954718047))
