import itertools

import pytest

from refts import numeric
from refts.numeric import convert_smoothing

SEASONAL = {
    "holt-winters": {"alpha": 0.4, "beta": 0.1, "gamma": 0.3, "phi": 0.9},
    "past-weights": {"alpha": 0.6, "beta": 0.9, "gamma": 0.7, "phi": 0.9},
    "component": {"alpha": 0.4, "beta": 0.1, "gamma": 0.18, "phi": 0.9},
    "state-space": {"alpha": 0.4, "beta": 0.04, "gamma": 0.18, "phi": 0.9},
}
DOUBLE = {
    "double": {"discount": 0.6},
    "holt-winters": {"alpha": 0.64, "beta": 0.25},
    "past-weights": {"alpha": 0.36, "beta": 0.75},  # w² and 2w/(1 + w)
    "state-space": {"alpha": 0.64, "beta": 0.16},
}
SIMPLE = {"simple": {"discount": 0.7}, "component": {"alpha": 0.3}, "past-weights": {"alpha": 0.7}}


@pytest.mark.parametrize("forms", [SEASONAL, DOUBLE, SIMPLE])
def test_one_method_converts_between_any_two_conventions_both_ways(forms):
    for source, target in itertools.product(forms, repeat=2):
        assert convert_smoothing(forms[source], source, target) == pytest.approx(forms[target])


def test_converted_constants_give_the_same_forecasts():
    x = numeric.dataset("USAccDeaths")
    start = {"start_level": 9000, "start_slope": -10, "start_season": range(-550, 650, 100)}
    new = numeric.fit_holt_winters(x, **SEASONAL["holt-winters"], **start, start_time=0)
    old = numeric.fit_holt_winters(
        x, **SEASONAL["component"], **start, start_time=0, update="old-level"
    )
    ets = numeric.fit_ets(x, "AAdA", **SEASONAL["state-space"], **start)
    assert old.forecast(25).mean == pytest.approx(new.forecast(25).mean, rel=1e-12)
    assert ets.forecast(25).mean == pytest.approx(new.forecast(25).mean, rel=1e-12)


def test_double_smoothing_is_holts_method():
    x = numeric.dataset("LakeHuron")
    holt = numeric.fit_holt(x, **DOUBLE["holt-winters"]).forecast(3).mean
    assert numeric.fit_double_smoothing(x, 0.6).forecast(3).mean == pytest.approx(holt, rel=1e-12)


@pytest.mark.parametrize(
    ("params", "source", "target"),
    [
        ({"alpha": 0.5, "beta": 0.5}, "holt-winters", "double"),
        ({"alpha": 0.5, "beta": 0.5}, "holt-winters", "simple"),
        ({"alpha": 1, "gamma": 0.2}, "state-space", "holt-winters"),
    ],
)
def test_constants_without_a_counterpart_are_refused(params, source, target):
    with pytest.raises(ValueError, match="no counterpart"):
        convert_smoothing(params, source, target)
