"""What a student's file earns, and what the student is told."""

import sys

import pytest

from refts.files.work import CodeFile
from refts.grading.programs.in_memory import mark_function
from refts.messages import InputError
from refts.views.writer import Writer

SMOOTHING = """
def simple_smoothing(x, w):
    s = [x[0]]
    for value in x[1:]:
        s.append((1 - w) * value + w * s[-1])
    return s
"""
DIFFERENCE = """
def seasonal_difference(x, period, order):
    for _ in range(order):
        x = [x[t] - x[t - period] for t in range(period, len(x))]
    return x
"""
BOTH = "seasonal_difference simple_smoothing"


def smoothed(x, w):
    levels = [x[0]]
    for value in x[1:]:
        levels.append((1 - w) * value + w * levels[-1])
    return levels


def in_memory(finish):
    return mark_function(lambda x, w: finish(smoothed(x, w)), name="simple_smoothing")


def test_feedback_gives_a_smallest_input_both_results_and_the_mistake(mark):
    source = """
        def sample_acf(x, nlags):
            n, y = len(x), [v - sum(x) / len(x) for v in x]
            g = [sum(a * b for a, b in zip(y, y[h:])) / (n - h) for h in range(nlags + 1)]
            return [v / g[0] for v in g]
    """
    first, again = (mark("sample_acf", source)["sample_acf"] for _ in range(2))
    # For 1, 0, 0 the sums of products are 2/3 and −1/9.
    assert Writer()(first.feedback).splitlines()[:3] == [
        "sample_acf(x=[1, 0, 0], nlags=1) returns [1, -0.25].",
        "The answer is [1, -0.166667].",
        "It looks as if you divide by n − h instead of n.",
    ]
    assert (first.status, first.points) == ("partial", 1)
    assert first == again


class Agreeable:
    def __eq__(self, other):
        return True


class AgreeableFloat(Agreeable, float):
    pass


@pytest.mark.parametrize(
    ("finish", "said"),
    [
        (lambda s: Agreeable(), "type Agreeable"),
        (lambda s: [Agreeable()] * len(s), "type Agreeable"),
        (lambda s: [AgreeableFloat(0)] * len(s), "constants"),
        (lambda s: [float("nan")] * len(s), "NaN"),
        (lambda s: s[1:], "The length is 1, not 2"),
        (lambda s: [[value] for value in s], "shape"),
        (lambda s: [str(value) for value in s], "type str"),
        (lambda s: [value + 1j for value in s], "type complex"),
        (lambda s: None, "return missing"),
        (lambda s: range(10**9), "too many"),
    ],
)
def test_a_result_that_is_not_the_numbers_earns_nothing(finish, said):
    found = in_memory(finish)
    assert (found.status, found.points) == ("wrong", 0)
    assert said in str(found.feedback)


def test_handing_back_the_input_earns_nothing_though_it_obeys_a_law():
    assert mark_function(lambda x, w: x, name="simple_smoothing").points == 0


def test_rounded_results_earn_half():
    found = in_memory(lambda s: [round(value, 4) for value in s])
    assert found.points == 2.5
    assert "rounded" in str(found.feedback)
    assert in_memory(lambda s: [round(value + 0.0001, 4) for value in s]).points < 2.5


def test_a_function_in_memory_is_found_by_its_name_and_told_its_line():
    def simple_smoothing(x, w):
        return x[len(x)]

    assert "return x[len(x)]" in str(mark_function(simple_smoothing).feedback)
    with pytest.raises(InputError, match="simple_smoothing"):
        mark_function(simple_smoothing, name="simple_smooting")


def test_series_arrays_printing_and_changed_inputs_do_no_harm(mark):
    pytest.importorskip("pandas")
    source = """
        import os, sys
        import pandas as pd
        print("x" * 100_000)
        def simple_smoothing(x, w):
            print('{"value": 0}'); os.write(1, b"noise"); sys.stderr.write("noise")
            return pd.Series(x, index=range(5, 5 + len(x))).ewm(alpha=1 - w, adjust=False).mean()
        def seasonal_difference(x, period, order):
            for _ in range(order):
                x[period:] = x[period:] - x[:-period]
                x = x[period:]
            return x
    """
    assert {each.status for each in mark(BOTH, source).values()} == {"right"}


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("return 1 / 0", "work.py, line 2: return 1 / 0"),
        ("return x +", "SyntaxError"),
        ("while True:\n        try: sum(x)\n        except BaseException: pass", "endless loop"),
        ("return seasonal_difference(x, period, order)", "RecursionError"),
        ("raise SystemExit", "SystemExit"),
        ("import os; os._exit(0)", "brings Python down"),
        ("return input()", "EOFError"),
    ],
)
def test_a_failure_in_one_function_costs_only_that_function(body, said, mark):
    source = f"def seasonal_difference(x, period, order):\n    {body}\n{SMOOTHING}"
    failed, other = mark(BOTH, source, computing=0.3).values()
    assert failed.points == 0
    assert said in str(failed.feedback) or sys.platform == "win32"
    assert other.status == "right"


def test_a_function_that_waits_goes_to_a_person(mark):
    source = "import time\ndef seasonal_difference(*given):\n    time.sleep(60)"
    assert mark("seasonal_difference", source, waiting=1)["seasonal_difference"].status == "review"


def test_statements_outside_the_functions_cost_nothing(mark):
    source = f"""
import matplotlib_of_mine, math
data = open("absent.csv")
print "old style"
name = input()
while True: pass
{SMOOTHING}
simple_smoothing = simple_smoothing([1, 2], math.sqrt(0.25))
exit()
if __name__ == "__main__":
    def simple_smoothing(x, w): return 0
"""
    assert mark("simple_smoothing", source, computing=0.3)["simple_smoothing"].status == "right"


def test_a_missing_name_is_traced_to_the_statement_that_failed(mark):
    source = "import statsmodels.api as sm\ndef sample_acf(x, nlags):\n    return sm.tsa.acf(x)"
    assert "statsmodels is not allowed" in str(mark("sample_acf", source)["sample_acf"].feedback)


def test_a_cell_with_a_syntax_error_costs_only_what_it_defines(mark):
    cells = ("x = (", f"def sample_acf(x, nlags)\n    return 1\n{DIFFERENCE}", SMOOTHING)
    marks = mark(f"sample_acf {BOTH}", CodeFile("work.ipynb", "\n\n".join(cells), cells))
    assert [each.status for each in marks.values()] == ["wrong", "right", "right"]
    assert "work.ipynb, code cell 2, line 1" in str(marks["sample_acf"].feedback)


def test_one_file_may_import_another_and_versions_that_differ_go_to_a_person(mark):
    files = [
        CodeFile("main.py", f"from tools import smooth as simple_smoothing\n{DIFFERENCE}"),
        CodeFile("tools.py", SMOOTHING.replace("simple_smoothing", "smooth")),
        CodeFile("old.py", DIFFERENCE.replace("range(order)", "[0]")),
    ]
    assert [each.status for each in mark(BOTH, *files).values()] == ["review", "right"]


def test_a_misnamed_function_goes_to_a_person_and_an_absent_one_is_blank(mark):
    marks = mark(BOTH, SMOOTHING.replace("simple_smoothing", "simpleSmoothing"))
    assert [each.status for each in marks.values()] == ["blank", "review"]
