"""Labs as an instructor writes them: data files, statements, warnings and bad input."""

import pytest

from refts import numeric
from refts.grading.keys import key_of
from refts.grading.labs.keys import cautions
from refts.grading.variants import variant
from refts.messages import InputError
from refts.views import statements
from refts.views.writer import Writer


def task_of(sheet):
    return variant(sheet)[0].tasks[0]


def test_a_french_export_is_marked_like_the_bundled_series(tmp_path, mark_lab):
    rows = (
        f"01/{at % 12 + 1:02}/{1973 + at // 12};{value / 10:.1f};0".replace(".", ",")
        for at, value in enumerate(numeric.dataset("USAccDeaths"))
    )
    text = "\r\n".join(["Décès par accident", "", "Mois;Décès;Autre", *rows])
    (tmp_path / "décès.csv").write_bytes(text.encode("cp1252"))
    # The period comes from the dates. R gives −0.4303.
    pair, column = ("ma1", "-0,4303"), "column = 'Décès'"
    assert mark_lab("décès.csv", "SARIMA(0,1,1)(0,1,1)", pair, more=column).status == "right"


def test_the_window_is_cut_before_the_transforms(tmp_path, mark_lab):
    (tmp_path / "x.txt").write_text("\n".join(str(t**4) for t in range(1, 11)), encoding="utf-8")
    more = "window = [2, 5]\ntransform = ['sqrt', 'diff']"
    assert mark_lab("x.txt", "", ("mean", (25 - 4) / 3), more=more).status == "right"


def test_the_statement_says_all_that_a_student_needs(lab_sheet):
    lines = "series = 'co2'\nwindow = [1990, '1995-06']\ntransform = ['log', 'diff(12)']"
    (problem,) = variant(lab_sheet(f"{lines}\nmodel = 'AR(1)'", "phi_1"))
    said = " ".join(map(Writer("en"), statements.setting(problem)))
    assert "66 values from 1990-01 to 1995-06" in said
    assert "the natural logarithm, then the differences at lag 12" in said
    assert "with a mean" in said


@pytest.mark.parametrize(
    ("model", "ask", "warning"),
    [
        ("ETS(A,N,A)", "aic", "Optimisers disagree"),
        ("Holt-Winters, alpha = 0.5, beta = 0.1, gamma = 0.3", "forecast(12)", "another horizon"),
        ("SARIMA(0,1,1)(0,1,1)", "ma1 < -0.41", "statsmodels"),
        ("SARIMA(0,1,1)(0,1,1)", "ma1", None),
    ],
)
def test_the_author_is_warned_of_answers_that_will_need_review(model, ask, warning, lab_sheet):
    task = task_of(lab_sheet(f"series = 'USAccDeaths'\nmodel = '{model}'", ask))
    assert [warning in Writer("en")(each) for each in cautions(task)] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("lines", "ask", "cause"),
    [
        ("series = 'notem'", "mean", "Did you mean “nottem”"),
        ("series = 'absent.csv'", "mean", "absent.csv"),
        ("series = 'nottem'\nwindow = [1900, 1930]", "mean", "runs from 1920-01 to 1939-12"),
        ("series = 'nottem'\nwindow = [1930, 1925]", "mean", "begin before it ends"),
        ("series = 'nottem'\nwindow = [1930]", "mean", "first and its last"),
        ("series = 'nottem'\ntransform = 'logs'", "mean", "Did you mean “log”"),
        ("series = 'nottem'\ntransform = ['diff', 'log']", "mean", "positive"),
        ("series = 'lh'\ntransform = 'diff(47)'", "mean", "too little"),
        ("series = 'lh'", "acff(1)", "Did you mean “acf”"),
        ("series = 'lh'", "acf(h)", "with numbers"),
        ("series = 'lh'", "acf(100)", "47"),
        ("series = 'lh'", "aic", "needs a “model”"),
        ("series = 'lh'\nmodel = 'auto'", "aic", "must name one"),
        ("series = 'lh'\nmodel = 'ETS'", "aic", "must name one"),
        ("series = 'lh'\nmodel = 'AR(1)'", "ma1", "does not estimate “ma1”"),
        ("series = 'lh'\nmodel = 'AR(1)'", "rmse(3)", "End it earlier"),
        ("series = 'lh'\nmodel = 'Holt'", "aic", "no likelihood"),
        ("series = 'lh'\nmodel = 'Holt-Winters'", "sse", "length of the season"),
        ("series = 'lh'\nsigma2 = '1'", "mean", "takes no “sigma2”"),
    ],
)
def test_a_faulty_lab_is_refused_with_its_cause(lines, ask, cause, lab_sheet):
    with pytest.raises(InputError, match=cause):
        key_of(task_of(lab_sheet(lines, ask)))


def test_an_authors_key_is_checked_and_may_follow_any_convention(sheet_of):
    def with_key(key):
        question = f"{{ id = 'a', ask = 'sigma2', key = '{key}' }}"
        lines = f"id = 1\nseries = 'lh'\nmodel = 'AR(1)'\nquestions = [{question}]"
        return key_of(task_of(sheet_of(f"[[exercise]]\n{lines}")))

    assert str(with_key(0.2061).forms[0]) == "0.1975"
    with pytest.raises(InputError, match="disagrees"):
        with_key(0.25)
