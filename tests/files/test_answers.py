import pytest
from hypothesis import given
from hypothesis import strategies as st

from refts.files.answers import parse_answers

LABELS = ("3.a", "3.b", "3.c", "4.a", "4.b")
NUMBERED = ("3.4", "3.5", "3.50")


def texts(text, labels=LABELS, **options):
    answers = parse_answers(text, labels, **options)
    assert not answers.problems
    assert not any(answer.doubt for answer in answers.by_label.values())
    return {label: answer.text for label, answer in answers.by_label.items()}


@pytest.mark.parametrize(
    "label",
    [
        *("3.a:", "3a)", "3.a =", "Q3 a.", "**3.a**", "**3.a:**", "**3.a**:", "- 3.a:", "3.A :"),
        *("* **3a)**", "3(a)", "(3a)", "3.a\xa0:", "Question 3.a:", "Exercice 3, question a :"),
        *("3.a", "3a", "3-a:", "3.a\t", "### 3.a", "1. 3.a:", "`3.a`", "3) a)", "[3.a]", "3.a."),
    ],
)
def test_a_label_is_read_however_it_is_typed(label):
    assert texts(f"{label} -0.5") == {"3.a": "-0.5"}


def test_titles_comments_and_fences_are_no_answers():
    text = "Tutorial 2\nName: s7\n21/12/2026\n\n```\n# 3.a: Is it causal?\n3.a: oui # sure\n```"
    assert texts(text) == {"3.a": "oui"}


@pytest.mark.parametrize(
    "answer",
    [
        "1 if h = 0\n0.5 if |h| = 1\n0 otherwise",
        "(1 +\n0.5)",
        "1 +\n3a + 2",
        "-0.8/1.64\n= -0.488",
        "\\begin{cases}\n1 & h = 0 \\\\\n0 & \\text{elsewhere}\n\\end{cases}",
    ],
)
def test_an_answer_runs_over_several_lines(answer):
    assert texts(f"3.a: {answer}\n3.b: 2") == {"3.a": answer, "3.b": "2"}


@pytest.mark.parametrize("number", ["3.5", "0.5", "3.5 * 2", "3.55"])
def test_a_number_on_the_next_line_is_no_label(number):
    assert texts(f"3.4:\n{number}\n3.5: 1", NUMBERED) == {"3.4": number, "3.5": "1"}


def test_numeric_labels_need_no_punctuation_where_none_has_any():
    assert texts("3.4 yes\n3.5 0.2\n3.50 7", NUMBERED) == {"3.4": "yes", "3.5": "0.2", "3.50": "7"}


@pytest.mark.parametrize("heading", ["Exercise {}", "## Exercice {} : AR(1)", "{}.", "# Exo {}"])
def test_a_heading_gives_its_number_to_the_letters_under_it(heading):
    text = f"{heading.format(3)}\na) 1\n(b) 2\n\n{heading.format(4)}\na. 3\nb: 4"
    assert texts(text) == {"3.a": "1", "3.b": "2", "4.a": "3", "4.b": "4"}


def test_answers_may_share_a_line_or_fill_a_table():
    assert texts("3.a: oui; 3.b: |h|") == {"3.a": "oui", "3.b": "|h|"}
    table = "| Question | Answer |\n|---|---|\n| 3.a | oui |\n| 3.b | 2^|h| |"
    assert texts(table) == {"3.a": "oui", "3.b": "2^|h|"}


@pytest.mark.parametrize("label", ["3.z:", "5a)", "3.z =", "7.2:", "**3.z**", "3.a.ii)", "3.z"])
def test_an_unknown_label_is_reported_and_not_glued_to_the_answer_before(label):
    answers = parse_answers(f"3.a: 1\n{label} 0.25\n3.b: 2", LABELS)
    assert [answer.text for answer in answers.by_label.values()] == ["1", "2"]
    (problem,) = map(str, answers.problems)
    assert "line 2" in problem
    assert "0.25" in problem


def test_two_different_answers_are_left_to_a_person():
    answers = parse_answers("3.a: 1\n3.b: 2\n3a) 5\n3.b: 2", LABELS)
    assert "“1” and “5”" in str(answers.by_label["3.a"].doubt)
    assert answers.by_label["3.b"].doubt is None
    assert len(answers.problems) == 2


def test_stray_text_is_reported_and_doubted_only_if_it_could_be_an_answer():
    answers = parse_answers("3.a: 1\nThank you\n3.b: 2\n\n0.7", LABELS)
    first, second = answers.by_label.values()
    assert (first.text, first.stray, first.doubt) == ("1", "Thank you", None)
    assert (second.text, second.stray) == ("2", "0.7")
    assert second.doubt
    assert len(answers.problems) == 2


def test_a_text_with_no_label_is_reported():
    assert len(parse_answers("it is causal\n0.5", LABELS).problems) == 2


def test_a_proof_keeps_its_paragraphs_and_steps():
    proof = "We show it in steps.\n\n1) The mean is constant.\n2) So is the variance."
    assert texts(f"3.a: {proof}\n3.b: 2", prose={"3.a"}) == {"3.a": proof, "3.b": "2"}


@given(st.lists(st.sampled_from(["3.a:", "3b)", "9.z:", "", "(", "words here", "=", "- "])))
def test_no_value_is_ever_lost(starts):
    lines = [f"{start} 7{number}7" for number, start in enumerate(starts)]
    answers = parse_answers("\n".join(lines), LABELS)
    everything = repr(answers)
    assert all(f"7{number}7" in everything for number in range(len(lines)))


@pytest.mark.parametrize("text", ["3.a - 0.5", "3.a:\n- 0.5\n- 2"])
def test_a_dash_that_may_be_a_minus_sign_is_left_to_a_person(text):
    assert "minus sign" in str(parse_answers(text, LABELS).by_label["3.a"].doubt)
