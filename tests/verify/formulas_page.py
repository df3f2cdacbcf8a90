"""Write docs/formulas.md: `python -m tests.verify.formulas_page`."""

from pathlib import Path

from refts.notation.printing import latex
from refts.verify.running import verify
from refts.views import verdicts

PAGE = Path(__file__).parents[2] / "docs" / "formulas.md"
OPENING = """\
# The courses' formulas

refts bundles the formulas of four courses as [claims](claims.md), and judges them like others.
`refts verify` judges all four, and `refts verify box-jenkins` one.
[Their files](../refts/verify/courses) give each formula's model, letters and assumptions.

These misprints circulate in copies of such courses, and some may come from the copying.
A repair is the first small edit that refts could verify, not always the one that was meant.
So each misprint also has its corrected form.

`python -m tests.verify.formulas_page` writes this page from the verdicts.

## Misprints that are no formula

[A test](../tests/verify/test_prose_misprints.py) establishes each one.

| Course | Printed | Correct |
| --- | --- | --- |
| `box-jenkins` | The portmanteau test of the Nottingham model has 15 degrees of freedom at \
15 lags. | It has 12, as three coefficients were fitted: p = 0.3197, not 0.5477. |
| `box-jenkins` | The start value of a smoothing is forgotten faster for a discount β near 1. \
| Its weight after T steps is β to the power T, which falls faster for β near 0. |
| `arma-theory` | An ARIMA(p,d,q) process needs p + q initial values. | It needs p + d + q. |
"""


def typeset(formula):
    """A bar would end a cell of a table."""
    return "$`" + " ".join(latex(formula).replace("|", r"\vert ").split()) + "`$"


def misprint(result, corrected):
    verdict = result.verdict
    example = "; ".join(
        str(line).rstrip(".") for line in verdicts.counterexample_lines(verdict.counterexample)
    )
    yield f"- **{result.claim.title}** (`{result.claim.id}`)"
    yield f"  - Printed: {typeset(verdict.formula)}"
    yield f"  - `{example}`"
    repair = verdict.repair and verdict.repair.formula
    if repair == corrected:
        yield f"  - Repair, which is the corrected form: {typeset(repair)}"
    else:
        yield f"  - Repair: {typeset(repair) if repair else 'none found'}"
        yield f"  - Corrected: {typeset(corrected)}"


def section(report, source):
    results = {r.claim.id: r for r in report.results if r.source is source}
    lines = [f"## {source.title}", "", f"`refts verify {source.name}`", "", "### Misprints", ""]
    for name, result in results.items():
        if result.claim.expect == "refuted":
            lines += misprint(result, results[name.removesuffix("-as-printed")].verdict.formula)
    lines += ["", "### Formulas", "", "| Claim | Formula | Status |", "| --- | --- | --- |"]
    for result in results.values():
        if result.claim.expect != "refuted":
            title = result.claim.title.replace("|", r"\|")
            lines.append(
                f"| {title} | {typeset(result.verdict.formula)} | {result.verdict.status} |"
            )
    return "\n".join(lines) + "\n"


def page(report):
    return "\n".join([OPENING, *(section(report, source) for source in report.sources)])


if __name__ == "__main__":
    PAGE.write_text(page(verify(seconds=300)), encoding="utf-8")
