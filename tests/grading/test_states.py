"""An answer about a smoothing method is right in any form that the state equations allow."""

import pytest

DOUBLE, SEASONAL = "double smoothing", "ETS(A,A,M)"


@pytest.mark.parametrize(
    ("model", "ask", "answer", "status"),
    [
        (DOUBLE, "level(t)", "(1-w^2) X_t + w^2 (level(t-1) + slope(t-1))", "right"),
        (DOUBLE, "level(t)", "(1-w)^2 X_t + w^2 (level(t-1) + slope(t-1))", "wrong"),
        (DOUBLE, "level", "level(t) = forecast(1, t-1) + (1-w^2) e_t", "right"),
        (DOUBLE, "level(t)", "sum_{j=0}^infinity (1 - w^2 - (1-w)^2 j) w^j X_{t-j}", "right"),
        (DOUBLE, "level(t)", "sum_{j=0}^infinity (1 - w^2 + (1-w)^2 j) w^j X_{t-j}", "wrong"),
        (DOUBLE, "level(t)", "level(t)", "wrong"),
        (DOUBLE, "level", "level(t) + 0", "wrong"),
        (DOUBLE, "forecast(h)", "smoothed(1,t) + (h + w/(1-w)) slope(t)", "right"),
        (DOUBLE, "forecast(h)", "level(t) + slope(t)", "wrong"),
        (f"{DOUBLE}, w = 0.7", "slope(t)", "0.4286 (smoothed(1,t) - smoothed(2,t))", "right"),
        ("simple smoothing", "forecast(h)", "smoothed(1, t)", "right"),
        ("simple smoothing", "level(t)", "(1-w) X_t + w level(t-1)", "right"),
        ("simple smoothing", "level(t)", "w X_t + (1-w) level(t-1)", "wrong"),
        (
            SEASONAL,
            "level(t)",
            "alpha X_t/season(t-m) + (1-alpha)(level(t-1) + slope(t-1))",
            "right",
        ),
        (SEASONAL, "forecast(h)", "(level(t) + h slope(t)) season(t + h - m ceil(h/m))", "right"),
        (SEASONAL, "forecast(h)", "(level(t) + h slope(t)) season(t + h - m)", "wrong"),
    ],
)
def test_an_answer_in_other_states(mark_one, model, ask, answer, status):
    assert mark_one(model, ask, answer).status == status


def test_on_given_numbers_the_answer_must_be_a_number(mark_one):
    def status(answer):
        return mark_one("simple smoothing, w = 0.8", "level(2)", answer, "data = [10, 12]").status

    assert (status("10.4"), status("11.6")) == ("right", "wrong")
    assert status("0.8 level(1) + 0.2 X_2") in ("wrong", "review")


def test_the_quantity_asked_is_no_answer_with_its_time_written(mark_one):
    assert mark_one(DOUBLE, "forecast(h)", "forecast(h, t)").status in ("wrong", "review")


@pytest.mark.parametrize("answer", ["(1-B) X_t = (1 - alpha B) e_t", "{}", "[1, 2]", "h > 0"])
def test_a_wrong_equivalent_arima_of_any_shape_earns_nothing(mark_one, answer):
    mark = mark_one("ETS(A,N,N)", "arima", answer)
    assert mark.status in ("wrong", "review") and mark.points == 0


@pytest.mark.parametrize(
    ("season", "status"),
    [("season(t - m + 1 + mod(h - 1, m))", "right"), ("season(t - m + 1 + mod(h, m))", "wrong")],
)
def test_a_season_counted_by_a_remainder(mark_one, season, status):
    assert mark_one("ETS(A,N,A)", "forecast(h)", f"level(t) + {season}").status == status


def test_a_state_that_must_be_positive_has_no_sign_to_lose(mark_one):
    assert mark_one("ETS(M,M,N)", "forecast(h)", "level(t) |slope(t)|^h").status == "right"
