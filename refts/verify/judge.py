"""The verdict on one claim.

>>> verdict = judge(Claim(formula="(1 - B)(1 + B) = 1 + B^2"))
>>> verdict.status, verdict.repair.text
('refuted', '(1 - B)(1 + B) = 1 - B^2')
"""

from dataclasses import replace

from refts.messages import InputError
from refts.verify.claims import Claim
from refts.verify.findings import examine
from refts.verify.reading import Reading
from refts.verify.repair.search import find_repair
from refts.verify.reporting import verdict_of
from refts.verify.verdict import Repair, Verdict

__all__ = ["Claim", "Verdict", "judge", "mend"]


def judge(claim: Claim, *, repair: bool = True) -> Verdict:
    """Prove, check or refute a claim, and look for the smallest edit that mends a false one.

    This sets no time limit: `refts.verify.running.judge_all` does.
    """
    formula = None
    try:
        reading = Reading(claim)
        formula = reading.formula
        findings = examine(reading, formula)
        verdict = verdict_of(reading, findings)
    except InputError as error:
        return Verdict("unreadable", error.message, formula)
    if repair and verdict.status == "refuted":
        return replace(verdict, repair=find_repair(reading, findings))
    return verdict


def mend(claim: Claim) -> Repair | None:
    """Return the repair of a claim that is known to be refuted."""
    reading = Reading(claim)
    return find_repair(reading, examine(reading, reading.formula))
