"""Laws that the ARMA methods obey for every series and every model."""

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import toeplitz

from refts import numeric

series = st.lists(st.integers(-1000, 1000), min_size=12, max_size=40).map(np.array).filter(np.ptp)
units = st.sampled_from([1e-8, -1e-3, 0.7, -3.0, 1e9])
offsets = st.floats(-1e5, 1e5)
seeds = st.integers(0, 10**6)


def polynomials(moduli):
    """Coefficients c of 1 + Σ c_j z^j, from real or conjugate reciprocal roots."""
    real = st.tuples(moduli, st.sampled_from([-1, 1])).map(lambda r: [r[0] * r[1]])
    pair = st.tuples(moduli, st.floats(0.3, 2.8)).map(
        lambda r: r[0] * np.exp([1j * r[1], -1j * r[1]])
    )
    factors = st.lists(real | pair, min_size=1, max_size=2)
    return factors.map(lambda roots: np.poly(np.concatenate(roots))[1:].real)


stable = polynomials(st.floats(0.1, 0.9))
off_circle = polynomials(st.floats(0.1, 0.9) | st.floats(1.1, 3))


@given(series, units, offsets)
def test_correlations_do_not_depend_on_unit_or_offset(x, unit, offset):
    y = unit * (x + offset)
    assert numeric.acf(y, 5) == approx(numeric.acf(x, 5), abs=1e-9)
    assert numeric.pacf(y, 5) == approx(numeric.pacf(x, 5), abs=1e-8)
    assert numeric.acvf(y, 0) == approx(unit**2 * numeric.acvf(x, 0), abs=0, rel=1e-9)


@given(series)
def test_the_acf_is_the_same_backwards(x):
    assert numeric.acf(x[::-1], 6) == approx(numeric.acf(x, 6), abs=1e-12)


@given(series)
def test_sample_autocovariances_are_positive_definite(x):
    assert np.linalg.eigvalsh(toeplitz(numeric.acf(x, len(x) - 1)))[0] > -1e-12
    assert (np.abs(numeric.pacf(x, 8)[1:]) < 1).all()
    assert not numeric.yule_walker(x, 3).warnings


@given(series)
def test_the_periodogram_sums_to_the_variance(x):
    density = numeric.periodogram(x).density
    total = 2 * density.sum() - (density[-1] if len(x) % 2 == 0 else 0)
    assert 2 * np.pi * total / len(x) == approx(x.var())


@given(series, st.integers(1, 4), st.integers(0, 2))
def test_differences_can_be_undone(x, lag, order):
    y = numeric.difference(x, lag, order)
    assert (numeric.undifference(y, x[: lag * order], lag, order) == x).all()


@given(series, st.floats(-1, 2, allow_subnormal=False))
def test_box_cox_can_be_undone(x, power):
    x = np.abs(x) + 0.5
    assert numeric.inverse_box_cox(numeric.box_cox(x, power), power) == approx(x)


@given(series, st.integers(2, 5))
def test_the_parts_add_up_to_the_series(x, period):
    parts = numeric.decompose(x, period)
    known = ~np.isnan(parts.trend)
    assert (parts.trend + parts.seasonal + parts.remainder)[known] == approx(x[known], abs=1e-9)
    assert parts.coefficients.sum() == approx(0, abs=1e-9)


@given(off_circle, off_circle)
def test_theoretical_autocovariances_are_positive_definite(ar, ma):
    assert np.linalg.eigvalsh(toeplitz(numeric.arma_acf(-ar, ma, 8)))[0] > 0


@given(off_circle)
def test_the_acf_of_a_moving_average_vanishes_past_its_order(ma):
    rho = numeric.arma_acf([], ma, len(ma) + 3)
    assert rho[len(ma)] != 0 and not rho[len(ma) + 1 :].any()


@given(stable)
def test_the_pacf_of_an_autoregression_vanishes_past_its_order(ar):
    partials = numeric.arma_pacf(-ar, [], len(ar) + 3)
    assert partials[len(ar) :] == approx([-ar[-1], 0, 0, 0], abs=1e-15)


@given(stable)
def test_durbin_levinson_recovers_an_autoregression(ar):
    predictor = numeric.durbin_levinson(numeric.arma_acvf(-ar, [], len(ar), 2))
    assert [*predictor.phi, predictor.variances[-1]] == approx([*-ar, 2], abs=1e-6)


@given(stable, stable)
def test_psi_and_pi_are_inverse_filters(ar, ma):
    product = np.convolve(numeric.psi_weights(-ar, ma, 10), numeric.pi_weights(-ar, ma, 10))
    assert product[:10] == approx([1] + [0] * 9, abs=1e-9)


@given(off_circle, off_circle)
def test_the_canonical_form_keeps_the_autocovariances(ar, ma):
    form, gamma = numeric.canonical_form(-ar, ma, 2), numeric.arma_acvf(-ar, ma, 5, 2)
    for side in (-form.phi, form.theta):
        assert (np.abs(np.roots([1, *side])) < 1).all()
    # Roots within 10⁻⁷ of each other are taken as common.
    assert numeric.arma_acvf(form.phi, form.theta, 5, form.sigma2) == approx(
        gamma, abs=1e-5 * gamma[0]
    )


@given(seeds, units, offsets, st.sampled_from([(1, 0, 1), (2, 0, 0), (0, 1, 1)]), st.booleans())
def test_a_fit_follows_a_change_of_unit_and_offset(seed, unit, offset, order, gap):
    x = numeric.simulate_arma([0.6], [0.4], 60, seed=seed)
    x[20] = np.nan if gap else x[20]
    fit, moved = numeric.fit_sarima(x, order), numeric.fit_sarima(unit * (x + offset), order)
    assume(not fit.warnings)
    assert moved.loglik == approx(fit.loglik - fit.n * np.log(abs(unit)), abs=1e-6)
    assert [*moved.phi, *moved.theta] == approx([*fit.phi, *fit.theta], abs=1e-5)
    ahead, other = fit.forecast(3), moved.forecast(3)
    assert other.mean / unit - offset == approx(ahead.mean, abs=1e-4)
    assert other.se / abs(unit) == approx(ahead.se, rel=1e-4)


@given(seeds)
def test_the_likelihood_is_the_same_backwards_and_no_lower_than_at_the_truth(seed):
    x = numeric.simulate_arma([0.7], [0.3], 80, seed=seed)
    fit = numeric.fit_sarima(x, (1, 0, 1))
    assert numeric.fit_sarima(x[::-1], (1, 0, 1), fixed=fit.params).loglik == approx(fit.loglik)
    assert fit.loglik >= numeric.fit_sarima(x, (1, 0, 1), fixed={"ar1": 0.7, "ma1": 0.3}).loglik
