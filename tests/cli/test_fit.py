import math
from pathlib import Path

import pytest

from refts import numeric

NOTTINGHAM = ("--model", "SARIMA(1,0,0)(2,1,0)[12]", "--holdout", 36)


@pytest.fixture
def fit(refts_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: refts_command("fit", *arguments)


def saved(values, name="x.txt"):
    Path(name).write_text("\n".join(map(str, values)))
    return name


def test_the_nottingham_study_is_printed_as_published_and_reported(fit, tmp_path):
    out = fit("nottem", *NOTTINGHAM).out
    for figure in ("0.3240", "-0.8848", "-0.3042", "-445.44", "898.88", "1937-01", "Anderson"):
        assert figure in out
    assert "(1 − 0.324B)(1 + 0.8848B¹² + 0.3042B²⁴)(1 − B¹²)" in out
    assert (tmp_path / "nottem-fit.html").read_text(encoding="utf-8").count("<svg") == 4


def test_the_tests_follow_r_when_asked(fit):
    model = "SARIMA(1,0,0)(2,1,0)[12], convention = R"
    tests = fit("nottem", "--model", model, "--holdout", 36, "--lags", 15, "--json").json["tests"]
    assert round(tests["box_pierce"]["statistic"], 3) == 13.709
    assert round(tests["shapiro_wilk"]["statistic"], 5) == 0.99196


def test_a_french_export_gives_the_result_of_the_clean_series(fit, tmp_path):
    rows = [
        f"01/{t % 12 + 1:02}/{1920 + t // 12};{value}".replace(".", ",")
        for t, value in enumerate(numeric.dataset("nottem").values)
    ]
    text = "\r\n".join(["Températures à Nottingham;", ";", "Date;Température", *rows])
    (tmp_path / "relevé.csv").write_bytes(text.encode("cp1252"))
    clean = fit("nottem", *NOTTINGHAM, "--json").json
    assert fit("relevé.csv", *NOTTINGHAM, "--json").json == clean
    assert (clean["n"], clean["period"], len(clean["forecast"]["mean"])) == (204, 12, 36)
    assert not list(tmp_path.glob("*.html"))


def test_a_random_walk_is_scored_on_its_held_out_tail(fit):
    # Every step is ±1, so σ = 1 and each forecast is the last value, 2. The errors are 1 and 6.
    data = saved([2, 3, 4, 3, 2, 3, 2, 3, 8])
    result = fit(data, "--model", "ARIMA(0,1,0)", "--holdout", 2, "--horizon", 3, "--json").json
    assert result["forecast"]["time"] == ["8", "9", "10"]
    assert result["forecast"]["se"] == pytest.approx([1, 2**0.5, 3**0.5])
    assert result["holdout"] == pytest.approx(
        {"n": 2, "rmse": 18.5**0.5, "mae": 3.5, "mape": 50 * (1 / 3 + 6 / 8), "covered": 1}
    )


def test_forecasts_of_the_logarithm_are_transformed_back(fit):
    data = saved([1, 2, 4, 2, 4, 8])
    result = fit(data, "--model", "ARIMA(0,1,0)", "--box-cox", 0, "--horizon", 1, "--json").json
    assert result["forecast"]["mean"] == pytest.approx([8])
    assert result["forecast"]["upper"] == pytest.approx([8 * math.exp(1.959964 * math.log(2))])


@pytest.mark.parametrize(
    "model", ["auto", "simple smoothing", "double smoothing", "Holt-Winters", "ETS", "BATS"]
)
def test_every_family_forecasts_two_seasons(fit, model):
    forecast = fit("USAccDeaths", "--model", model, "--json").json["forecast"]
    assert (forecast["time"][0], forecast["time"][-1]) == ("1979-01", "1980-12")
    assert 6000 < forecast["mean"][0] < 11000
    assert forecast["lower"][0] < forecast["mean"][0] < forecast["upper"][0]


def test_a_french_report_keeps_names_as_text_and_its_bytes_from_run_to_run(fit, tmp_path):
    data = saved(["<b>$x^$</b>", *numeric.dataset("lh").values])
    for name in ("one.html", "two.html"):
        out = fit(data, "--model", "AR(1)", "--lang", "fr", "-o", name).out
    page = (tmp_path / "one.html").read_text(encoding="utf-8")
    assert page == (tmp_path / "two.html").read_text(encoding="utf-8")
    assert "0,5739" in out and "0,5739" in page and "Résidus" in page
    assert "<b>" not in page


def test_a_perfect_fit_has_a_report_and_says_that_it_cannot_be_tested(fit, tmp_path):
    run = fit(saved([5] * 12), "--model", "simple smoothing, w = 0.5", "-o", "out")
    assert "too alike" in run.out
    assert (tmp_path / "out" / "forecasts.csv").read_text().splitlines()[1] == "13,5,5,5"
    assert (tmp_path / "out" / "residuals.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["notem"], "Did you mean “nottem”"),
        (["absent.csv"], "no such file"),
        (["lh", "--holdout", 48], "Cannot hold out 48 of 48"),
        (["lh", "--horizon", 0], "horizon"),
        (["lh", "--level", 0.95], "percentage"),
        (["lh", "--decimal", "x"], "point or comma"),
        (["lh", "--model", "AR(2)", "--lags", 2], "lags"),
    ],
)
def test_bad_input_is_refused_with_its_cause(fit, arguments, cause):
    run = fit(*arguments)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err
