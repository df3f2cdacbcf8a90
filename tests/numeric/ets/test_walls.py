"""The region of the smoothing constants, as the search meets it: projection, walls and ceiling."""

import numpy as np
import pytest
from pytest import approx

from refts.numeric.ets.region import admissible, confine, region_for, walls

FREE = None
EDGE = 1e-4  # R's ets keeps its estimates this far from 0 and 1, and φ within [0.8, 0.98]


def confined(given, point, bounds, period=1):
    return confine(region_for(given, len(point), period, bounds), np.array(point, float)).tolist()


def walls_at(given, point, bounds, period=1):
    return walls(region_for(given, len(point), period, bounds), np.array(point, float))


def ceiling(alpha, phi):
    """With no season θ(z) = 1 − (1 + φ − α − φβ) z + φ(1 − α) z², and θ(−1) = 0 at this β."""
    return (1 + phi) * (2 - alpha) / phi


@pytest.mark.parametrize(
    ("alpha", "beta", "expected"),
    [(0.5, 2.9, True), (0.5, 3.1, False), (1.9, 0, True), (2.1, 0, False), (-0.1, 0, False)],
)
@pytest.mark.parametrize("period", [1, 12])
def test_without_a_season_alpha_is_below_2_and_beta_below_4_minus_2_alpha(
    alpha, beta, period, expected
):
    assert admissible(alpha, beta, 0.0, 1.0, period) == expected


@pytest.mark.parametrize(
    ("given", "point", "expected"),
    [
        ((FREE, FREE, FREE, FREE), [0.5, 0.2, 0.3, 0.9, 7], [0.5, 0.2, 0.3, 0.9, 7]),
        ((FREE, FREE, FREE, FREE), [-1, -1, -1, -1], [EDGE, EDGE, EDGE, 0.8]),
        ((FREE, FREE, FREE, FREE), [2, 2, 2, 2], [1 - EDGE, 1 - EDGE, EDGE, 0.98]),
        ((FREE, FREE, FREE, 1.0), [0.3, 0.6, 0.9], [0.3, 0.3, 0.7]),
        ((FREE, 0.4, 0.0, 1.0), [0.1], [0.4]),
        ((FREE, 0.0, 0.0, 1.0), [1.5], [1 - EDGE]),
        ((FREE, 0.0, 0.25, 1.0), [0.9], [0.75]),
        ((FREE, 0.2, 0.8, 1.0), [0.9], [0.2]),  # in floats, 1 − 0.8 falls short of 0.2
        ((FREE, 0.6, 0.6, 1.0), [0.5], [np.nan]),
        ((0.6, FREE, FREE, 1.0), [0.9, 0.9], [0.6, 0.4]),
        ((1.0, 0.0, FREE, 1.0), [0.5], [0]),
        ((1.5, 0.0, FREE, 1.0), [0.5], [np.nan]),
    ],
)
def test_a_point_moves_to_where_beta_is_below_alpha_and_gamma_below_its_complement(
    given, point, expected
):
    assert confined(given, point, "usual", 4) == approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("given", "point", "expected"),
    [
        ((FREE, FREE, 0.0, 1.0), [0.5, 2], [0.5, 2]),
        ((FREE, FREE, 0.0, 1.0), [0.5, 9], [0.5, ceiling(0.5, 1)]),
        ((FREE, FREE, 0.0, FREE), [1.8, 9, 0.9], [1.8, ceiling(1.8, 0.9), 0.9]),
        ((FREE, 0.4, 0.0, 1.0), [0.1], [0.1]),
        ((FREE, 3.5, 0.0, 1.0), [0.5], [np.nan]),
        ((2.5, FREE, 0.0, 1.0), [0.5], [np.nan]),
        ((0.0, FREE, 0.0, 1.0), [0.5], [0.5]),
    ],
)
def test_admissible_bounds_lower_beta_to_its_ceiling(given, point, expected):
    # The bisection halves a range of 9 at most 38 times.
    assert confined(given, point, "admissible") == approx(expected, abs=1e-10, nan_ok=True)


def test_the_slack_of_a_flat_wall_is_the_distance_to_it_and_never_negative():
    rows, slack = walls_at((FREE, FREE, 0.0, 1.0), [0.3, 0.4], "usual")
    found = {tuple(row): room for row, room in zip(rows.tolist(), slack, strict=True)}
    expected = {(1, 0): 0.3 - EDGE, (0, 1): 0.4 - EDGE, (-1, 0): 0.7 - EDGE, (1, -1): 0, (0, 0): 1}
    assert found == approx(expected)


@pytest.mark.parametrize("share", [0.995, 1])
def test_near_the_ceiling_the_last_wall_is_its_tangent(share):
    alpha, phi = 1.8, 0.9
    top = ceiling(alpha, phi)
    rows, slack = walls_at((FREE, FREE, 0.0, FREE), [alpha, share * top, phi], "admissible")
    # The slopes are differences over 3e-6, of values known to 1e-11.
    assert rows[-1] == approx([-(1 + phi) / phi, -1, -(2 - alpha) / phi**2], abs=1e-4)
    assert slack[-1] == approx((1 - share) * top, abs=1e-10)


def test_with_a_season_the_tangent_follows_gamma_too():
    # For m = 2 and φ = 1, θ(z) = 1 + a z + b z² + c z³ with these coefficients, and a pair of its
    # roots is on the unit circle when 1 − c² = b − a c, which is linear in β.
    def top(alpha, gamma):
        a, b, c = alpha - 1, gamma - 1, 1 - alpha - gamma  # a and b, less β
        return (1 - c**2 - b + a * c) / (1 - c)

    alpha, gamma, step = 0.3, 0.4, 1e-6
    point = [alpha, top(alpha, gamma), gamma]
    rows, slack = walls_at((FREE, FREE, FREE, 1.0), point, "admissible", 2)
    by_alpha = (top(alpha + step, gamma) - point[1]) / step
    by_gamma = (top(alpha, gamma + step) - point[1]) / step
    assert [*rows[-1], slack[-1]] == approx([by_alpha, -1, by_gamma, 0], abs=1e-4)


@pytest.mark.parametrize(
    ("given", "point", "bounds"),
    [
        ((FREE, FREE, 0.0, 1.0), [0.5, 2.5], "admissible"),
        ((FREE, 2.99, 0.0, 1.0), [0.5], "admissible"),
        ((FREE, FREE, 0.0, 1.0), [0.5, 2.99], "usual"),
    ],
)
def test_the_ceiling_is_no_wall_when_far_or_out_of_play(given, point, bounds):
    rows, slack = walls_at(given, point, bounds)
    assert not rows[-1].any() and slack[-1] > 0
