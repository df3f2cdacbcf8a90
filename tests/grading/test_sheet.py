import pytest

from refts.grading.classroom import check_keys
from refts.grading.papers import mark_paper
from refts.grading.sheet import read_sheet
from refts.messages import InputError

AR1 = "[[exercise]]\nid = 3\nmodel = 'X_t = 0.5 X_{t-1} + Z_t'\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("title = 'x'", "no exercise"),
        (AR1, "exercise 3: The key “questions” is missing"),
        (AR1 + "questions = [{ id = 'a' }]", "exercise 3, question a: Give the question"),
        (AR1 + "questions = [{ id = 'a', aks = 'mean' }]", "Did you mean “ask”"),
        (AR1 + "questions = [{ id = 'a', ask = 'casual' }]", "question 3.a: .* “causal”"),
        (AR1 + "questions = [{ id = 'a', ask = 'mean' }, { id = 'A', ask = 'mean' }]", "twice"),
        (AR1 + "questions = [{ id = 'a', ask = 'acf(1)', key = '0.4' }]", "disagrees .* 1/2"),
        (AR1 + "questions = [{ id = 'a', ask = 'acf(<h>)' }]", "<h> is not drawn"),
        (AR1 + "questions = [{ id = 'a', ask = 'mean', points = -1 }]", "at least 0"),
        (AR1.replace("0.5", "") + "questions = [{ id = 'a', ask = 'acf(1)' }]", "question 3.a"),
        ("[[exercise]]\nid = 3\nquestions = [{ id = 'a', ask = 'mean' }]", "needs a “model”"),
        ("format = 2\n" + AR1, "Upgrade refts"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_place_and_cause(sheet_of, text, said):
    with pytest.raises(InputError, match=rf"sheet\.toml.*{said}"):
        check_keys(sheet_of(text))


def test_a_key_that_agrees_with_the_derivation_is_accepted(sheet_of, submission):
    sheet = sheet_of(
        AR1 + "questions = [{ id = 'a', ask = 'acf(1)', key = 0.5 }, "
        "{ id = 'b', ask = 'causal', key = true }, { id = 'c', key = [1, 0.5] }]"
    )
    assert mark_paper(sheet, submission({"3.a": "1/2", "3.b": "oui", "3.c": "1; 1/2"})).score == 3


def test_a_misspelt_bundled_sheet_gets_a_suggestion():
    with pytest.raises(InputError, match="box-jenkins"):
        read_sheet("box-jenkin")
