from decimal import Decimal
from typing import Literal

import pytest
from pydantic import Field, field_validator

from refts.files.documents import Document, read_toml, toml_from_text
from refts.messages import InputError, Message


class Question(Document):
    id: str
    points: Decimal = Field(Decimal(1), gt=0)
    expect: Literal["proved", "refuted"] | None = None

    @field_validator("id")
    @classmethod
    def _short(cls, value):
        if len(value) > 5:
            raise InputError(Message("Too long."))
        return value


class Exercise(Document):
    id: str
    model: str = ""
    data: tuple[Decimal, ...] = ()
    assume: list[str] = Field(default_factory=list)
    let: dict[str, str | Question] = Field(default_factory=dict)
    questions: tuple[Question, ...] = ()


class Sheet(Document):
    exercise: list[Exercise]


def exercise(lines):
    return toml_from_text(f"format = 1\n[[exercise]]\nid = 3\n{lines}", Sheet).exercise[0]


def test_keys_take_any_case_except_in_a_free_form_mapping(tmp_path):
    text = "FORMAT = 1\n[[Exercise]]\nID\xa0= 'é'\nLet = {Phi = 'a', phi = {ID = 1.10}}"
    (tmp_path / "sheet.toml").write_bytes(text.encode("utf-16"))
    (read,) = read_toml(tmp_path / "sheet.toml", Sheet).exercise
    assert (read.id, read.let) == ("é", {"Phi": "a", "phi": Question(id="1.10")})


def test_decimals_stay_exact():
    assert exercise("data = [0.1, 1e-30, 2]").data == (Decimal("0.1"), Decimal("1e-30"), 2)


def test_a_lone_value_is_a_list_of_one_and_a_choice_takes_any_case():
    read = exercise("assume = 'causal'\nquestions = {id = 'a', expect = 'Refuted'}")
    assert (read.assume, read.questions[0].expect) == (["causal"], "refuted")


def test_real_escapes_and_single_quoted_latex_are_kept():
    assert exercise(r'model = "one\ntwo \\beta \"\u00e9"').model == 'one\ntwo \\beta "é'
    assert exercise(r"""model = '\beta "\theta"' # "\rho" """).model == r'\beta "\theta"'


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        *(
            (f'model = "1 + \\{macro} x"', f"line 4: .*{macro}.*single quotes")
            for macro in ("beta", "theta", "frac", "rho", "nabla", "phi", "underline")
        ),
        ("model = “X_t”", "line 4: .*Curly quotes"),
        ("model = X_t", "between quotes"),
        ("data = [1,2, 0,4]", "decimal commas"),
        ("data = [1e999999]", "out of range"),
        ("data = " + "[" * 5000, "nested"),
        ("questions = [{id = 'b', points = 0,5}]", "decimals with a point"),
        ("id = 4", "given twice"),
        ("ID = 4", "two spellings"),
        ("questions = [{id = 'b', pionts = 2}]", "exercise 3, question b: .*mean “points”"),
        ("questions = [{id = 'b', points = 0}]", "exercise 3, question b, points: .*above 0"),
        ("questions = [{id = 'b', expect = 'refutd'}]", "mean “refuted”"),
        ("questions = [{points = 1}]", "exercise 3, question #1: The key “id” is missing"),
        ("questions = [{id = 'abcdef'}]", "question abcdef, id: Too long"),
        ("model = true", "exercise 3, model: Expected text"),
    ],
)
def test_an_error_names_the_place_and_the_remedy(lines, said):
    with pytest.raises(InputError, match=said):
        exercise(lines)


def test_a_later_format_asks_for_an_upgrade_before_any_key_is_judged():
    with pytest.raises(InputError, match=r"s\.toml: .*format 2.*Upgrade"):
        toml_from_text("format = 2\nnovelty = 1", Sheet, name="s.toml")
