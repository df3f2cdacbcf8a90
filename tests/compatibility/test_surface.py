"""A program written against a release keeps working: no line ever leaves `promised/`."""

import shlex
import shutil
from pathlib import Path

import pytest

import refts
from refts import numeric
from tests.compatibility.surface import OFFERED, key_paths, promised

RUNS = {
    "check": "check sheet.toml work/student-01.txt",
    "crosscheck": "crosscheck acf",
    "demo": "demo",
    "explain": "explain 'X_t = 0.5 X_{t-1} + Z_t' causal 'acvf(1)' ar_roots",
    "fit": "fit lh --model 'ARMA(1,0)' --holdout 4",
    "grade": "grade sheet.toml work --roster roster.csv -o results",
    "handout": "handout sheet.toml",
    "sheet": "sheets sheet.toml",
    "sheets": "sheets",
    "verify": "verify claims.toml notes.tex",
}

SERIES = [10 + t / 4 + t % 4 + (t * t % 7) / 5 for t in range(40)]
RESULTS = {
    "compare": lambda: refts.compare("1", "1"),
    "equation": lambda: refts.model("X_t = 0.5 X_{t-1} + Z_t"),
    "smoother": lambda: refts.model("double smoothing"),
    "exercise": lambda: refts.exercise("box-jenkins"),
    "canonical_form": lambda: numeric.canonical_form([2], []),
    "criteria": lambda: numeric.criteria(numeric.fit_sarima(SERIES, (1, 0, 0))),
    "dataset": lambda: numeric.dataset("lh"),
    "decompose": lambda: numeric.decompose(SERIES, 4),
    "durbin_levinson": lambda: numeric.durbin_levinson([2, 1]),
    "fit_ets": lambda: numeric.fit_ets(SERIES, model="AAA", period=4),
    "fit_holt_winters": lambda: numeric.fit_holt_winters(SERIES, period=4),
    "fit_sarima": lambda: numeric.fit_sarima(SERIES, (1, 0, 0)),
    "fit_simple_smoothing": lambda: numeric.fit_simple_smoothing(SERIES),
    "fit_tbats": lambda: numeric.fit_tbats(SERIES, periods=[4]),
    "fit_trend": lambda: numeric.fit_trend(SERIES, 1),
    "forecast": lambda: numeric.fit_sarima(SERIES, (1, 0, 0)).forecast(2, level=90),
    "innovations": lambda: numeric.innovations([2, 1]),
    "ljung_box": lambda: numeric.ljung_box(SERIES, 3),
    "periodogram": lambda: numeric.periodogram(SERIES),
    "sample_mean": lambda: numeric.sample_mean(SERIES),
    "select_sarima": lambda: numeric.select_sarima(SERIES),
    "yule_walker": lambda: numeric.yule_walker(SERIES, 1),
}


def promised_of(kind, name):
    lines = (line.split() for line in promised(kind))
    return {word for owner, *words in lines if owner == name for word in words}


@pytest.mark.parametrize("kind", OFFERED)
def test_what_was_promised_is_still_offered(kind):
    assert promised(kind) - set(OFFERED[kind]()) == set()


@pytest.mark.parametrize("kind", OFFERED)
def test_nothing_is_offered_without_a_promise(kind):
    assert set(OFFERED[kind]()) - promised(kind) == set()


@pytest.mark.parametrize("name", RUNS)
def test_json_keeps_its_keys(name, refts_command, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).parent / "format-1", tmp_path / "stored"))
    printed = refts_command(*shlex.split(RUNS[name]), "--json").json
    keys = promised_of("json", name)
    assert keys
    assert keys - set(key_paths(printed)) == set()


@pytest.mark.parametrize("name", RESULTS)
def test_results_keep_their_attributes(name):
    result, attributes = RESULTS[name](), promised_of("attributes", name)
    assert attributes
    assert [each for each in attributes if not hasattr(result, each)] == []
