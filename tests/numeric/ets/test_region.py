import numpy as np
import pytest

from refts import numeric
from refts.numeric.ets.region import admissible


def forgets(alpha, beta, gamma, phi, m):
    """Say whether F − g w' is stable, but for the unit root that trades level against season."""
    transition = np.zeros((m + 2, m + 2))
    transition[:2, :2] = [[1, phi], [0, phi]]
    transition[2:, 2:] = np.roll(np.eye(m), 1, axis=0)
    g, w = np.zeros(m + 2), np.zeros(m + 2)
    g[:3], w[[0, 1, -1]] = [alpha, beta, gamma], [1, phi, 1]
    roots = np.linalg.eigvals(transition - np.outer(g, w))
    return np.abs(np.delete(roots, np.abs(roots - 1).argmin())).max() < 1


@pytest.mark.parametrize("period", [2, 4, 12])
def test_admissible_constants_are_those_that_forget_the_past(period):
    draws = np.random.default_rng(0).uniform([0, 0, 0, 0.8], [1.5, 0.8, 1, 1], (200, 4))
    verdicts = [admissible(*draw, period) for draw in draws]
    assert verdicts == [forgets(*draw, period) for draw in draws]
    assert 10 < sum(verdicts) < 190


@pytest.mark.parametrize("model", ["AAdA", "MAM"])
@pytest.mark.parametrize("seed", range(3))
def test_estimates_keep_within_the_bounds_asked_for(model, seed):
    # A slope that wanders calls for a β that a season makes inadmissible.
    x = 5000 + np.random.default_rng(seed).normal(size=90).cumsum().cumsum()
    fits = {b: numeric.fit_ets(x, model, 12, bounds=b) for b in ("both", "usual", "admissible")}
    for bounds, fit in fits.items():
        alpha, beta, gamma, phi = {**fit.params, "phi": fit.params.get("phi", 1)}.values()
        assert bounds == "admissible" or (0 < beta <= alpha < 1 and 0 < gamma <= 1 - alpha)
        assert bounds == "usual" or forgets(alpha, beta - 1e-6, gamma, phi, 12)
        assert fit.loglik >= fits["both"].loglik - 1e-6
    assert "not admissible" in str(fits["usual"].warnings[-1])
    assert any("beta" in str(warning) for warning in fits["both"].warnings)


def test_admissible_bounds_let_alpha_exceed_one():
    x = numeric.dataset("LakeHuron")
    assert numeric.fit_ets(x, "ANN").params["alpha"] == pytest.approx(0.9999)
    assert 1.1 < numeric.fit_ets(x, "ANN", bounds="admissible").params["alpha"] < 2


def test_a_given_constant_narrows_the_range_of_the_others():
    x = numeric.dataset("USAccDeaths")
    assert numeric.fit_ets(x, "ANA", gamma=0.9).params["alpha"] == pytest.approx(0.1)
    with pytest.raises(ValueError, match="no others within the bounds"):
        numeric.fit_ets(x, "AAA", beta=0.6, gamma=0.6)
