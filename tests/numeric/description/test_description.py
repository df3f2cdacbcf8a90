"""Sample statistics, against NIST, R 4.2.2, statsmodels and values derived exactly."""

import numpy as np
import pytest
from pytest import approx

from refts import numeric
from refts.messages import InputError

LH, AIR = numeric.dataset("lh"), numeric.dataset("AirPassengers")


def test_nist_numacc1():
    assert numeric.acf([10000001, 10000003, 10000002], 1)[1] == approx(-0.5, abs=1e-15)


@pytest.mark.parametrize("centre", ["1", "1000000", "10000000"])
def test_nist_numacc2_to_4(centre):
    x = [float(f"{centre}.2")] + [float(f"{centre}.1"), float(f"{centre}.3")] * 500
    # Reading 10000000.1 as a float already moves it by 10⁻⁸ of the spread, and ρ by 10⁻³ of that.
    assert numeric.acf(x, 1)[1] == approx(-0.999, abs=1e-10)


def test_the_pacf_stays_within_one_where_statsmodels_leaves_it():
    assert numeric.pacf([1, 3, 0, 3, 1, 2], 2) == approx([1, -29 / 33, -181 / 248])


def test_the_divisor_gives_the_pacf_of_r_or_of_statsmodels():
    assert round(numeric.pacf(AIR, 13)[13], 4) == -0.5397
    assert round(numeric.pacf(AIR, 13, divisor="n-h")[13], 4) == -0.7183


def test_the_constant_band_is_rs_and_bartletts_is_statsmodels():
    assert round(numeric.acf_band(LH, 2)[2], 3) == 0.283
    assert round(numeric.acf_band(LH, 2, kind="bartlett")[2], 3) == 0.365


def test_the_acf_of_a_constant_is_undefined():
    with pytest.raises(InputError, match="constant"):
        numeric.acf([0.1] * 12, 1)


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_the_acf_survives_units_whose_squares_are_not_floats(unit):
    assert numeric.acf(LH.values * unit, 5) == approx(numeric.acf(LH, 5))


def test_many_lags_by_fourier_transform_agree_with_the_definition():
    x = np.random.default_rng(0).normal(size=500)
    y = x - x.mean()
    assert numeric.acvf(x, 499) == approx(np.correlate(y, y, "full")[499:] / 500, abs=1e-14)


def test_a_gap_keeps_its_place_in_time():
    # The deviations are −2, ·, 0, 2: one pair at each lag, and three values.
    assert numeric.acvf([1, None, 3, 5], 3) == approx([8 / 3, 0, 0, -4 / 3])


def test_the_interval_of_the_mean_sums_weighted_autocovariances():
    # γ̂ = 1.25, 0.3125, −0.375, with weights 1, 2/3, 1/3.
    mean = numeric.sample_mean([1, 2, 3, 4])
    se = np.sqrt((1.25 + 2 * (2 / 3 * 0.3125 - 0.375 / 3)) / 4)
    assert (mean.mean, mean.se, mean.upper) == approx((2.5, se, 2.5 + 1.959964 * se))


def test_the_periodogram_is_rs_over_two_pi():
    result = numeric.periodogram(LH)
    assert result.omega[:2] == approx([2 * np.pi / 48, 4 * np.pi / 48])
    assert 2 * np.pi * result.density[:3] == approx([0.3265097071, 0.7986511425, 1.2568452311])


def test_the_corner_of_zeros_starts_past_both_orders():
    table = numeric.corner_table(numeric.arma_acf([0.5, -0.6], [0.7], 9), 5)
    zeros = np.zeros((5, 5), bool)
    zeros[1:, 2:] = True
    assert ((np.abs(table) < 1e-12) == zeros).all()


def test_the_corner_table_refuses_a_series_in_place_of_its_acf():
    with pytest.raises(InputError, match="start at lag 0"):
        numeric.corner_table(LH, 3)
