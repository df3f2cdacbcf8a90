"""Verdicts on lab answers. The figures were printed by R 4.2.2 and by statsmodels 0.15.0."""

import numpy as np
import pytest

from refts import numeric
from refts.views.writer import Writer

LOG = "transform = 'log'"
AIRLINE = "SARIMA(0,1,1)(0,1,1)[12]"
GIVEN = "Holt-Winters additive, alpha = 0.5, beta = 0.1, gamma = 0.3"


def said(mark, language="en"):
    return Writer(language)(mark.feedback)


@pytest.mark.parametrize(
    ("series", "model", "ask", "answer", "convention"),
    [
        ("AirPassengers", "", "pacf(13)", -0.5397, "R (divisor n)"),
        ("AirPassengers", "", "pacf(13)", -0.7183, "statsmodels (divisor n − h)"),
        ("lh", "", "band(2)", 0.283, "R (the band of white noise)"),
        ("lh", "", "band(2)", 0.365, "Bartlett"),
        ("LakeHuron", "", "yule_walker(2, 1)", 1.0803, "statsmodels"),
        ("LakeHuron", "", "yule_walker_variance(2)", 0.5075, "R (multiplied by"),
        ("lh", "AR(1)", "intercept", 2.4133, "; R;"),
        ("lh", "AR(1)", "intercept", 1.0281, "SARIMAX"),
        ("lh", "AR(1)", "sigma2", 0.2061, "forecast package (divisor n − k)"),
        ("lh", "AR(1)", "se(ar1)", 0.1435, "outer product"),
        ("USAccDeaths", AIRLINE, "ma1", -0.3924, "Convention: statsmodels."),
        ("USAccDeaths", AIRLINE, "theta_1", -0.4303, "; R;"),
        ("USAccDeaths", GIVEN, "forecast(1)", 7958.04, "Convention: R."),
        ("USAccDeaths", GIVEN, "forecast(1)", 8318.27, "statsmodels"),
        ("LakeHuron", "Holt, alpha = 0.5, beta = 0.2", "forecast(1)", 580.603, "forecast package"),
        ("lh", "ETS(A,N,N)", "loglik", -59.364, "without the constant"),
        ("lh", "ETS(A,N,N)", "loglik", -34.564, "statsmodels"),
        ("LakeHuron", "Holt, alpha = 0.2, beta = 0.1", "sse", 406.39, "the simple start"),
    ],
)
def test_each_convention_is_right_and_is_named(series, model, ask, answer, convention, mark_lab):
    mark = mark_lab(series, model, (ask, answer))
    assert (mark.status, mark.points) == ("right", 1)
    assert convention in said(mark)
    assert said(mark, "fr").startswith("Juste")


@pytest.mark.parametrize(("answer", "named"), [(13.709, "kept"), (12.888, "left out")])
def test_the_first_residuals_may_be_kept_or_left_out(answer, named, mark_lab):
    model, window = "SARIMA(1,0,0)(2,1,0)[12]", "window = [1920, 1936]"
    mark = mark_lab("nottem", model, ("box_pierce(15)", answer), more=window)
    assert mark.status == "right"
    assert f"first residuals {named}" in said(mark)


def test_no_convention_is_named_where_the_tools_agree(mark_lab):
    assert said(mark_lab("lh", "AR(1)", ("ar1", 0.5739))) == "Right."


@pytest.mark.parametrize(
    ("series", "model", "more", "ask", "answer", "feedback"),
    [
        ("lh", "", "", "acf(2)", 0.576, "at lag 1"),
        ("lh", "", "", "pacf(2)", 0.182, "not the answer"),
        ("lh", "", "", "ljung_box(10)", 23.09, "mixes up"),
        ("lh", "", "window = [1, 30]", "acf(1)", 0.576, "whole series"),
        ("AirPassengers", "", LOG, "acf(1)", 0.948, "before it is transformed"),
        ("AirPassengers", AIRLINE, LOG, "ma1", 0.4018, "opposite sign"),
        ("AirPassengers", AIRLINE, LOG, "ma1", -0.3772, "not the answer"),  # by CSS
        ("AirPassengers", AIRLINE, LOG, "aic", -485.4, "not the answer"),  # σ² not counted
        ("AirPassengers", AIRLINE, LOG, "forecast(2)", 6.1102, "at horizon 1"),
        ("AirPassengers", AIRLINE, LOG, "sigma2", 0.0367, "not the answer"),  # σ
        ("lh", "AR(1)", "", "mean", 1.0281, "not the answer"),  # the constant
        ("lh", "AR(1)", "", "ar1", 0, "not the answer"),
    ],
)
def test_a_plausible_slip_is_wrong(series, model, more, ask, answer, feedback, mark_lab):
    mark = mark_lab(series, model, (ask, answer), more=more)
    assert (mark.status, mark.points) == ("wrong", 0)
    assert feedback in said(mark)


def test_the_last_value_is_not_taken_for_the_forecast_of_a_fitted_smoothing(mark_lab):
    december_1981 = numeric.dataset("UKDriverDeaths")[155]
    pair, window = ("forecast(1)", december_1981), "window = [1969, 1981]"
    assert not mark_lab("UKDriverDeaths", "ETS(M,N,N)", pair, more=window).points


def smoothed(alpha):
    """Return the sum of squares and the forecast of simple smoothing on the drivers' series."""
    level, *later = np.array(numeric.dataset("UKDriverDeaths"))
    sse = 0
    for value in later:
        sse += (value - level) ** 2
        level += alpha * (value - level)
    return sse, level


def test_a_constant_is_marked_by_the_criterion_that_it_reaches(mark_lab):
    sums = {k / 100: smoothed(k / 100)[0] for k in range(2, 100, 2)}
    losses = {alpha: 191 / 2 * np.log(sse / min(sums.values())) for alpha, sse in sums.items()}
    marks = {a: mark_lab("UKDriverDeaths", "simple smoothing", ("alpha", a)) for a in losses}
    good = [marks[alpha].status for alpha, loss in losses.items() if loss < 0.04]
    assert len(good) > 1
    assert set(good) == {"right"}
    assert {marks[alpha].status for alpha, loss in losses.items() if loss > 1} == {"wrong"}


@pytest.mark.parametrize("answer", [-0.1, 1.5, 1e300])
def test_a_constant_outside_its_range_is_wrong(answer, mark_lab):
    assert mark_lab("lh", "simple smoothing", ("alpha", answer)).status == "wrong"


def test_the_discount_is_told_from_the_constant(mark_lab):
    best = min((k / 1000 for k in range(700, 1000)), key=lambda alpha: smoothed(alpha)[0])
    assert mark_lab("UKDriverDeaths", "simple smoothing", ("w", 1 - best)).status == "right"
    assert "1 minus" in said(mark_lab("UKDriverDeaths", "simple smoothing", ("w", best)))
    swapped = ("forecast(1)", smoothed(0.8)[1])
    assert "1 − α" in said(mark_lab("UKDriverDeaths", "simple smoothing, alpha = 0.2", swapped))


@pytest.mark.parametrize(("alpha", "status", "points"), [(0.3, "partial", 0.5), (None, "right", 1)])
def test_a_figure_follows_from_the_students_own_constant(alpha, status, points, mark_lab):
    alpha = alpha or 0.02 + min((k / 100 for k in range(70, 100)), key=lambda a: smoothed(a)[0])
    constant, sse = ("alpha", alpha), ("sse", smoothed(alpha)[0])
    mark = mark_lab("UKDriverDeaths", "simple smoothing", constant, sse)
    assert (mark.status, mark.points) == (status, points)
    assert "constants" in said(mark)
    assert not mark_lab(
        "UKDriverDeaths", "simple smoothing", constant, ("sse", 1.3 * sse[1])
    ).points


@pytest.mark.parametrize(
    ("series", "model", "ask", "answer"),
    [
        ("nottem", "Holt", "forecast(7)", 39.2),  # HoltWinters stops at α = 1, β = 0
        ("nottem", "ETS(A,N,N)", "alpha", 0.0001),  # ETSModel stops at α = 0
        ("LakeHuron", "ARMA(1,1)", "ar1", 0.79911),  # SARIMAX with a constant
        ("USAccDeaths", "Holt", "alpha", 0.96317),  # holt
        ("AirPassengers", "ETS(A,N,A)", "forecast(7)", 523.93),  # ets
    ],
)
def test_the_figure_of_a_tool_that_stops_early_goes_to_a_person(
    series, model, ask, answer, mark_lab
):
    assert mark_lab(series, model, (ask, answer)).status == "review"


@pytest.mark.parametrize("ask", ["forecast(12)", "rmse(12)"])
def test_the_seasonal_update_that_statsmodels_loses_goes_to_a_person(ask, mark_lab):
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    x = np.array(numeric.dataset("USAccDeaths"))
    model = ExponentialSmoothing(x[:60], trend="add", seasonal="add", seasonal_periods=12)
    ahead = model.fit(0.5, 0.1, 0.3, optimized=False).forecast(12)
    answer = ahead[-1] if "forecast" in ask else np.sqrt(np.mean((x[60:] - ahead) ** 2))
    mark = mark_lab("USAccDeaths", GIVEN, (ask, answer), more="window = [1973, 1977]")
    assert mark.status == "review"
    assert "last seasonal update" in said(mark)


def test_a_yes_or_no_on_which_conventions_differ_is_never_wrong(mark_lab):
    """With its first 12 residuals kept, statsmodels rejects the Nottingham model."""
    model, white = "SARIMA(1,0,0)(2,1,0)[12]", "pvalue(ljung_box(15)) > 0.05"
    assert mark_lab("nottem", model, (white, "oui")).status == "right"
    assert mark_lab("nottem", model, (white, "no")).status == "review"
    assert mark_lab("nottem", "", (white, "TRUE")).status == "wrong"


@pytest.mark.parametrize(
    ("ask", "typed", "status"),
    [
        ("sigma2", "sigma^2 estimated as 0.1975", "right"),
        ("ar1", "ar1 = 0,5739", "right"),
        ("ar1", "[1] 0.5739296", "right"),
        ("ar1", "np.float64(0.5739296)", "right"),
        ("ar1", "0.574 (avec arima)", "right"),
        ("mean", "2.41 ppm (R)", "right"),
        ("ljung_box(10)", "X-squared = 9.3564, df = 10, p-value = 0.4986", "right"),
        ("pvalue(ljung_box(10))", "X-squared = 9.3564, df = 10, p-value = 0.4986", "right"),
        ("pvalue(ljung_box(10))", "X-squared = 0.4986, df = 10, p-value = 0.9", "wrong"),
        ("pvalue(mean)", "p-value < 2.2e-16", "right"),
        ("pvalue(ljung_box(10))", "< 0.9", "review"),
        ("ar1", "0.57", "partial"),
        ("ar1", "0.6", "wrong"),
        ("ar1", "0.574 or 0.3", "wrong"),
        ("ar1", "0.3 = 0.574", "review"),
        ("ar1", "0.574; 0.3", "review"),
        ("ar1", "0.574 (negative)", "unreadable"),
        ("ar1", "1/0", "review"),
    ],
)
def test_a_figure_is_read_as_students_paste_it(ask, typed, status, mark_lab):
    assert mark_lab("lh", "AR(1)", (ask, typed)).status == status
