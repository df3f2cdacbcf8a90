import numpy as np
import pytest

from refts import numeric


def test_the_table_gives_method_witness_cases_and_error(refts_command):
    run = refts_command("crosscheck", "acf", "fit_tbats")
    assert run.status == 0
    rows = [" ".join(line.split()) for line in run.out.splitlines()]
    assert "acf symbolic no counterpart" in rows
    assert "fit_tbats symbolic 1 exact 0 agrees" in rows
    assert any(row.startswith("acf R 3 ") and row.endswith("1e-09 agrees") for row in rows)
    assert "R leaves β out of the intervals" in run.out
    assert rows[-1].endswith("Failures: 0.")


def test_json_is_in_english_whatever_the_language(refts_command):
    report = refts_command("crosscheck", "pacf", "--json", "--lang", "fr").json
    assert report["passed"]
    assert report["versions"].keys() == {"sympy", "statsmodels", "R", "forecast"}
    assert [check["status"] for check in report["checks"]] == ["absent", *["agrees"] * 3]
    assert report["checks"][1]["note"].startswith("By default statsmodels")


def test_the_table_speaks_french(refts_command):
    assert "Échecs\xa0: 0." in refts_command("crosscheck", "acf", "--lang", "fr").out


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        (lambda x, lag, order: np.diff(x), "difference disagrees with “R”, most of all in this"),
        (lambda x, lag, order: x[1000], "against “R” did not run: IndexError"),
    ],
)
def test_a_failure_is_named_and_gives_status_1(refts_command, monkeypatch, wrong, said):
    monkeypatch.setattr(numeric, "difference", wrong)
    run = refts_command("crosscheck", "difference")
    assert run.status == 1
    assert said in run.out
    assert refts_command("crosscheck", "difference", "--json").json["passed"] is False


def test_a_misspelt_method_gets_a_suggestion(refts_command):
    run = refts_command("crosscheck", "fit_arima")
    assert run.status == 2
    assert "Did you mean “fit_sarima”?" in run.err
