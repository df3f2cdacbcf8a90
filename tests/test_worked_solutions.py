"""solutions/worked/ says what the derivations now say."""

import re
from decimal import Decimal

import pytest

from refts.grading.sheet import bundled_names, read_sheet
from solutions.regenerate import WORKED, worked_solutions

REMEDY = "Out of date: run python solutions/regenerate.py"
DECIMAL = re.compile(r"\d+[.,]\d+")


def decimals(text):
    return [Decimal(number.replace(",", ".")) for number in DECIMAL.findall(text)]


@pytest.mark.parametrize("name", bundled_names())
def test_the_worked_solutions_are_current(name):
    derived = worked_solutions(name)
    assert {path.name for path in WORKED.glob(f"{name}.*")} == set(derived), REMEDY
    for file, text in derived.items():
        stored = (WORKED / file).read_text(encoding="utf-8")
        if read_sheet(name).has_labs:
            # An optimiser's last digit can round the other way on another processor.
            for old, new in zip(decimals(stored), decimals(text), strict=False):
                assert abs(old - new) <= Decimal(1).scaleb(old.as_tuple().exponent), REMEDY
            stored, text = DECIMAL.sub("#", stored), DECIMAL.sub("#", text)
        assert stored.splitlines() == text.splitlines(), REMEDY


def test_no_solutions_outlive_their_sheet():
    assert {path.name.split(".")[0] for path in WORKED.iterdir()} <= set(bundled_names()), REMEDY
