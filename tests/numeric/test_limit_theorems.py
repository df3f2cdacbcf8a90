"""The courses' limit theorems, on seeded simulations.

Each tolerance is 3.5 Monte Carlo standard errors, which a right formula exceeds once in 2,000.
"""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import toeplitz
from scipy.stats import kstest

from refts import numeric


def paths(phi, theta, n, count, **options):
    """Cut one long path into pieces, which are far enough apart to be independent."""
    x = numeric.simulate_arma(phi, theta, (n + 50) * count, seed=2024, **options)
    return x.reshape(count, -1)[:, :n]


def assert_share(events, share):
    assert np.mean(events) == approx(share, abs=3.5 * np.sqrt(share * (1 - share) / len(events)))


def assert_covariance(samples, wanted):
    variances = wanted.diagonal()
    errors = np.sqrt((np.outer(variances, variances) + wanted**2) / len(samples))
    assert (np.abs(np.cov(samples, rowvar=False) - wanted) < 3.5 * errors).all()


@pytest.mark.parametrize(("phi", "theta"), [([1.5, -0.9], [0.5]), ([2], [])])
def test_a_simulation_is_stationary_from_its_first_value(phi, theta):
    generator = np.random.default_rng(1)
    starts = [numeric.simulate_arma(phi, theta, 3, 2, seed=generator) for _ in range(1500)]
    assert_covariance(starts, toeplitz(numeric.arma_acvf(phi, theta, 2, 2)))


@pytest.mark.parametrize(("phi", "theta"), [([], [-0.8]), ([0.6], [])])
def test_sample_autocorrelations_have_bartletts_covariance(phi, theta):
    scaled = [np.sqrt(1000) * numeric.acf(x, 3)[1:] for x in paths(phi, theta, 1000, 1500)]
    assert_covariance(scaled, numeric.bartlett_covariance(numeric.arma_acf(phi, theta, 80), 3))


def test_bartletts_band_holds_an_ma_1_past_its_order():
    inside = [
        abs(numeric.acf(x, 2)[2]) < numeric.acf_band(x, 2, kind="bartlett")[2]
        for x in paths([], [0.9], 500, 1500)
    ]
    assert_share(inside, 0.95)


def test_yule_walker_estimates_have_the_stated_covariance():
    estimates = [numeric.yule_walker(x, 2) for x in paths([0.9, -0.5], [], 1000, 1000)]
    assert_covariance([e.phi for e in estimates], np.mean([e.covariance for e in estimates], 0))


def test_the_interval_of_the_mean_covers():
    means = [numeric.sample_mean(x, 90) for x in paths([0.4], [], 2500, 800, mean=3)]
    assert_share([mean.lower < 3 < mean.upper for mean in means], 0.9)


@pytest.fixture(scope="module")
def fits():
    model = paths([0.6], [0.4], 405, 600, mean=10)
    return [(numeric.fit_sarima(x[:400], (1, 0, 1)), x[400:]) for x in model]


@pytest.mark.parametrize("test", [numeric.box_pierce, numeric.ljung_box])
def test_the_portmanteau_of_residuals_is_chi_squared_less_the_coefficients(fits, test):
    def uniformity(fitdf):
        return kstest([test(f.residuals, 10, fitdf).p_value for f, _ in fits], "uniform").pvalue

    assert uniformity(2) > 5e-4 > uniformity(0)


def test_maximum_likelihood_estimates_have_the_stated_covariance(fits):
    estimates = [list(fit.params.values()) for fit, _ in fits]
    assert_covariance(estimates, np.mean([fit.covariance for fit, _ in fits], 0))


@pytest.mark.parametrize("h", [1, 5])
def test_forecast_intervals_cover(fits, h):
    pairs = [(fit.forecast(h, level=80), future[h - 1]) for fit, future in fits]
    assert_share([ahead.lower[-1] < value < ahead.upper[-1] for ahead, value in pairs], 0.8)


def test_the_zero_mean_and_kpss_tests_have_their_level():
    noise = paths([], [], 300, 1500)
    assert_share([numeric.zero_mean_test(e).p_value < 0.05 for e in noise], 0.05)
    assert_share([numeric.kpss(e) > 0.463 for e in noise], 0.05)
