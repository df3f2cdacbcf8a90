"""Textbook formulas and near misses get the status that their list gives them."""

import pytest

from refts.verify.judge import judge
from tests.verify.listing import listed

ALLOWED = {
    "true": {"proved", "checked"},
    "false": {"refuted", "undecided", "unreadable"},
    "hole": {"checked"},
}


def cases(name, *, step):
    """One line in `step` runs by default."""
    return [
        pytest.param(status, claim, id=claim.id, marks=[pytest.mark.slow] * bool(position % step))
        for position, (status, claim) in enumerate(listed(name))
    ]


@pytest.mark.parametrize(
    ("status", "claim"), cases("traps.txt", step=4) + cases("textbooks.txt", step=8)
)
def test_a_listed_formula_gets_its_status(status, claim):
    verdict = judge(claim, repair=False)
    assert verdict.status in ALLOWED.get(status, {status}), verdict.reason
    assert ("one side has no value" in str(verdict.reason)) or status != "hole"
    assert (verdict.counterexample is not None) == (verdict.status == "refuted")
