"""The sheet `programming` passes right programs, and catches and explains wrong ones."""

import ast
from textwrap import indent

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refts import numeric
from refts.grading.programs.definition import definition_of
from refts.grading.programs.draws import Draw
from refts.grading.programs.runner.inside.plain import plain
from refts.grading.programs.values import agree
from refts.grading.sheet import read_sheet
from refts.views.programs import starter_file

# Slips made in solutions/programs/with_loops.py: what stood there, what replaces it, and the known
# mistake that should be named, if any.
SLIPS = {
    "sample_acf": [
        ("(n - h)) / n for", "(n - h)) / (n - h) for", "divisor"),
        ("y = [value - mean for value in x]", "y = x", "uncentred"),
        (
            "value / gamma[0] for value in gamma]",
            "value / gamma[0] for value in gamma[1:]]",
            "no-lag-zero",
        ),
        ("y[t + h] * y[t] for t in range(n - h)", "y[t - h] * y[t] for t in range(n)", "circular"),
    ],
    "psi_weights": [
        ("psi.append(own + sum", "psi.append(-own + sum", "ma-sign"),
        ("psi.append(own + sum", "psi.append(own - sum", "ar-sign"),
        ("for j in range(1, n):", "for j in range(1, n + 1):", "one-more"),
        ("if j <= len(theta)", "if j < len(theta)", ""),
    ],
    "moving_average": [
        ("total / order", "total / (2 * q + 1)", "divisor"),
        ("total -= (x[t - q] + x[t + q]) / 2", "total *= order / (order + 1)", "equal-weights"),
        ("total -= (x[t - q] + x[t + q]) / 2", "total -= x[t + q]", ""),
        ("range(q, len(x) - q)", "range(q, len(x) - q - 1)", ""),
    ],
    "seasonal_difference": [
        ("x[t] - x[t - period]", "x[t - period] - x[t]", "sign"),
        ("for _ in range(order):", "for period in [period * order]:", "longer-lag"),
        ("for _ in range(order):", "if order:", "once"),
        ("x[t] - x[t - period]", "x[t] - x[t - 1]", ""),
    ],
    "arma_acvf": [
        ("[sigma2 * sum", "[sum", "unit-variance"),
        ("[sigma2 * sum", "[sigma2**2 * sum", "squared-variance"),
        ("psi_weights(phi, theta, terms", "psi_weights(phi, [-v for v in theta], terms", "ma-sign"),
        ("terms = 200", "terms = 20", ""),
    ],
    "durbin_levinson": [
        ("[], [gamma[0]]", "[], [1]", ""),
        ("last * phi[k - 2 - j]", "last * phi[j]", ""),
        ("(1 - last**2)", "(1 - last) ** 2", ""),
        ("return phi, v\n", "return phi[::-1], v\n", "backwards"),
    ],
    "innovations": [
        ("theta[k, k - j] * v[j] for", "theta[k, k - j] for", ""),
        ("theta[i, i - j] *", "theta[i, j + 1] *", ""),
        (
            "[theta[n, j] for j in range(1, n + 1)]",
            "[theta[n, n - j] for j in range(n)]",
            "backwards",
        ),
        ("range(1, n + 1)], v", "range(1, n + 1)], v[1:]", "no-first-variance"),
    ],
    "yule_walker": [
        ("(n - h)) / n for", "(n - h)) / (n - h) for", "divisor"),
        ("levinson(autocovariances(x, p))", "levinson(sample_acf(x, p))", "unit-variance"),
        ("return phi, v[-1]", "return phi, math.sqrt(v[-1])", "deviation"),
        ("(n - h)) / n for", "(n - h)) / (n - 1) for", ""),
    ],
    "ljung_box": [
        ("n * (n + 2) * sum(rho[h] ** 2 / (n - h)", "n * sum(rho[h] ** 2", "box-pierce"),
        ("(q, lags - fitdf)", "(q, lags)", "all-degrees"),
        ("return q, chi", "return q, 1 - chi", "left-tail"),
        ("range(1, lags + 1)", "range(lags + 1)", ""),
    ],
    "arma_forecast": [
        ("forecast += sum(theta", "forecast -= sum(theta", "ma-sign"),
        ("z.append(y[t] - forecast)", "z.append(0)", "no-noise"),
        ("[mean + value for", "[value for", "centred"),
        ("z.append(y[t] - forecast)", "z.append(y[t] - forecast if t < len(x) else z[-1])", ""),
    ],
    "simple_smoothing": [
        ("(1 - w) * value + w *", "w * value + (1 - w) *", "alpha"),
        ("smoothed = [x[0]]", "smoothed = [(1 - w) * x[0]]", "zero-start"),
        ("for value in x[1:]:", "for value in x[:-1]:", "late"),
        ("w * smoothed[-1]", "w * smoothed[0]", ""),
    ],
    "double_smoothing": [
        ("(1 - w**2) * error", "(1 - w) ** 2 * error", "level-gain"),
        ("levels, slopes = [], []", "levels, slopes = [level], [slope]", "with-start"),
        ("value - level - slope", "value - level", ""),
        ("level += slope + (", "level += (", ""),
    ],
    "holt_winters": [
        ("gamma * (x[t] - level)", "gamma * (x[t] - previous)", ""),
        ("(len(x) + k - 1) % period", "(k - 1) % period", ""),
        ("level + k * slope", "level + slope", ""),
        (
            "level = sum(x[:period]) /",
            "alpha, beta, gamma = 1 - alpha, 1 - beta, 1 - gamma; level = sum(x[:period]) /",
            "past-weights",
        ),
    ],
}


@pytest.mark.parametrize("name", ["with_loops.py", "with_arrays.py"])
def test_the_model_programs_earn_every_point(name, mark, solutions):
    marks = mark("", (solutions / name).read_text(encoding="utf-8"))
    assert {label: each.status for label, each in marks.items()} == dict.fromkeys(SLIPS, "right")
    assert sum(each.points for each in marks.values()) == 65


@pytest.mark.parametrize("batch", list(zip(*SLIPS.values(), strict=True)), ids=list("abcd"))
def test_every_slip_is_caught_and_a_known_one_is_named(batch, mark, solutions):
    source, program = (solutions / "with_loops.py").read_text(encoding="utf-8"), ""
    for name, (right, wrong, _) in zip(SLIPS, batch, strict=True):
        assert source.count(right) == 1, right
        # Each function gets its own copy of the others, so that only its own slip can catch it.
        own = indent(source.replace(right, wrong), "    ")
        program += f"def make():\n{own}\n    return {name}\n{name} = make()\n"
    marks = mark("", program)
    for name, (_, wrong, mistake) in zip(SLIPS, batch, strict=True):
        assert marks[name].status in ("wrong", "partial"), wrong
        assert marks[name].points <= 1, wrong
        assert marks[name].mistake == mistake, wrong
        assert " returns " in str(marks[name].feedback), wrong


def public_results(name, arguments):
    """Return what the documented, compiled functions give, where a reference uses a bare loop."""
    if name == "psi_weights":
        return numeric.psi_weights(*arguments)
    if name == "yule_walker":
        estimate = numeric.yule_walker(*arguments)
        return estimate.phi, estimate.sigma2
    if name == "arma_forecast":
        x, phi, theta, mean, h = arguments
        return numeric.arma_forecast(x, phi, theta, h, mean=mean).mean
    x, period, alpha, beta, gamma, h = arguments
    fit = numeric.fit_holt_winters(x, period, "additive", alpha, beta, gamma, start="first-period")
    return fit.forecast(h).mean


@pytest.mark.parametrize("name", ["psi_weights", "yule_walker", "arma_forecast", "holt_winters"])
def test_a_reference_agrees_with_the_library(name, tasks):
    definition = definition_of(tasks[name].function)
    for case in definition.cases[::10]:
        expected = plain(public_results(name, case.arguments))
        # The same recursions in another order: only rounding differs.
        assert agree(definition.expected(case.arguments), expected, 1e-10)


@settings(max_examples=10)
@given(seed=st.text(max_size=8))
def test_under_any_seed_inputs_are_well_conditioned_and_the_laws_hold(seed, tasks, solutions):
    other = {}
    exec((solutions / "with_arrays.py").read_text(encoding="utf-8"), other)  # noqa: S102
    for name, task in tasks.items():
        definition = definition_of(task.function)
        case = definition.drawn(Draw(seed))
        # Two unrelated methods agree a thousand times more closely than a student has to.
        assert agree(plain(other[name](*case.arguments)), definition.expected(case.arguments), 1e-9)
        assert all(
            definition.obeys(law.name, definition.expected, case) for law in task.function.laws
        )


def test_the_sheet_passes_its_trial(refts_command):
    assert refts_command("sheets", "programming", "--json").json["findings"] == []


def test_every_text_is_in_both_languages():
    for table in read_sheet("programming").contents.function:
        for text in (table.title, table.text, *table.laws.values(), *table.mistakes.values()):
            assert text.en and text.fr and text.en != text.fr


@pytest.mark.parametrize(("language", "word"), [("en", "Return"), ("fr", "Renvoyer")])
def test_the_starter_file_states_each_function_and_is_blank(language, word, tasks, mark):
    starter = starter_file(read_sheet("programming"), language)
    _, *functions = ast.parse(starter).body
    assert [f"{f.name}({ast.unparse(f.args)})" for f in functions] == [
        task.function.signature for task in tasks.values()
    ]
    assert all(word in ast.get_docstring(function) for function in functions)
    assert {each.status for each in mark("", starter).values()} == {"blank"}
