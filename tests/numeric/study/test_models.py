import pytest

from refts import numeric
from refts.messages import InputError
from refts.numeric.study.models import fit_named


@pytest.fixture(scope="module")
def x():
    return numeric.dataset("USAccDeaths").values


@pytest.mark.parametrize(
    ("typed", "model", "names"),
    [
        ("AR(2)", "ARIMA(2,0,0)", "ar1 ar2 mean"),
        ("ma(1) sans constante", "ARIMA(0,0,1)", "ma1"),
        ("ARMA(1; 1) with zero mean", "ARIMA(1,0,1)", "ar1 ma1"),
        ("ARIMA(0, 1, 1) with drift", "ARIMA(0,1,1)", "ma1 drift"),
        ("SARIMA(0,1,1)(0,1,1)", "SARIMA(0,1,1)(0,1,1)[12]", "ma1 sma1"),
        ("ARIMA(0,1,1)×(0,1,0)₆", "SARIMA(0,1,1)(0,1,0)[6]", "ma1"),
        ("sarima(0,1,1)(0,1,0)_{6}", "SARIMA(0,1,1)(0,1,0)[6]", "ma1"),
        ("SARIMA(0,1,1)(0,1,0,6)", "SARIMA(0,1,1)(0,1,0)[6]", "ma1"),
        ("lissage exponentiel simple", "simple smoothing", "discount"),
        ("Brown's double smoothing", "double smoothing", "discount"),
        ("damped Holt", "Holt(Ad,N)", "alpha beta phi"),
        ("Holt–Winters", "Holt-Winters(A,A)", "alpha beta gamma"),
        ("HoltWinters (multiplicatif)", "Holt-Winters(A,M)", "alpha beta gamma"),
        ("ETS(A,Ad,N)", "ETS(A,Ad,N)", "alpha beta phi"),
        ("MNM", "ETS(M,N,M)", "alpha gamma"),
    ],
)
def test_a_model_is_known_by_its_usual_names(x, typed, model, names):
    fit = fit_named(x, typed, [12])
    assert (fit.model, " ".join(fit.params)) == (model, names)


def test_settings_fix_coefficients(x):
    assert fit_named(x, "AR(3), ar2 = 0").params["ar2"] == 0
    assert fit_named(x, "Holt, α = 0,5; beta=.25").params == {"alpha": 0.5, "beta": 0.25}


def test_tbats_takes_periods_that_are_not_whole(x):
    fit = fit_named(x, "TBATS[12.5], trend = no, box_cox = no", [7])
    assert list(fit.periods) == [12.5]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Holt-Winter multiplicativ", "Did you mean “Holt-Winters multiplicative”"),
        ("ARIMA(1,1)", "not a model"),
        ("AR(1) damped", "not a model"),
        ("Holt-Winters additive multiplicative [12]", "not a model"),
        ("Holt, alfa = 0.5", "no setting “alfa”. Did you mean “alpha”"),
        ("Holt, beta = 0.5, beta = 0.2", "given twice"),
        ("Holt-Winters", "--period 12"),
        ("SARIMA(0,1,1)(0,1,1)", "--period 12"),
        ("ETS[7, 12]", "one whole period"),
    ],
)
def test_no_part_of_a_model_is_ignored(x, typed, cause):
    with pytest.raises(InputError, match=cause):
        fit_named(x, typed)


def test_the_search_for_a_sarima_reports_its_progress():
    calls = []
    fit = fit_named(
        numeric.dataset("lh").values, "auto", progress=lambda done, _: calls.append(done)
    )
    assert calls == list(range(1, len(fit.candidates) + 1))
