import pytest

TRUE = "[[claim]]\nid = 'true'\nformula = '(1-B)(1+B) = 1 - B^2'\n"
FALSE = "[[claim]]\nid = 'false'\nformula = '(x+1)^2 = x^2 + x + 1'\n"


@pytest.fixture
def verify(tmp_path, refts_command):
    def run(text, *options, name="claims.toml"):
        header = "format = 1\n" if name.endswith(".toml") else ""
        (tmp_path / name).write_text(header + text, encoding="utf-8")
        return refts_command("verify", tmp_path / name, *options)

    return run


def test_json_gives_the_counterexample_and_a_repair_that_can_replace_the_formula(verify):
    run = verify(TRUE + FALSE, "--json", "--lang", "fr")
    true, false = run.json["claims"]
    assert run.status == 1
    assert (true["status"], true["counterexample"], true["repair"]) == ("proved", None, None)
    assert (false["id"], false["status"]) == ("false", "refuted")
    assert false["counterexample"] == {
        "values": {"x": "1"},
        "left": "4",
        "right": "3",
        "note": None,
    }
    assert verify(f"[[claim]]\nformula = '{false['repair']}'").status == 0


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (FALSE + "expect = 'refuted'", 0),
        (TRUE + "expect = 'refuted'", 1),
        (TRUE + "[[claim]]\nformula = '1 = (2'", 1),
        (TRUE + TRUE, 2),
        (TRUE + "asume = []", 2),
        ("", 2),
    ],
)
def test_the_exit_status_tells_a_failed_claim_from_an_unusable_file(verify, text, status):
    run = verify(text)
    assert run.status == status
    assert ("claims.toml" in run.err) == (status == 2)


def test_a_misspelt_course_gets_a_suggestion(refts_command):
    run = refts_command("verify", "box-jenkin")
    assert (run.status, "box-jenkins" in run.err) == (2, True)


def test_a_claim_past_its_time_is_undecided_and_the_next_is_judged(verify):
    endless = "[[claim]]\nformula = '(a+b+c+d+f+g)^{200} = (a+b+c+d+f+g)^{199} a + "
    endless += "(a+b+c+d+f+g)^{199} (b+c+d+f+g)'\n"
    slow, quick = verify(endless + TRUE, "--json", "--time-limit", "3").json["claims"]
    assert (slow["status"], quick["status"]) == ("undecided", "proved")
    assert "--time-limit" in slow["reason"]


def test_notes_are_reported_by_file_and_line(verify):
    text = "$$x$$\n<!-- refts: -->\n$$\n1 + 1 = 2 \\\\\n = 3\n$$\n"
    out = verify(text, name="notes.md").out
    assert "notes.md:5" in out.replace("\n", "")
    assert "Displays left unchecked: 1 (lines: 1)." in out


def test_the_page_is_typeset_self_contained_and_keeps_text_as_text(verify, tmp_path):
    path = tmp_path / "report.html"
    verify(FALSE + "title = '<script>x</script>'", "--html", path, "--lang", "fr")
    page = path.read_text(encoding="utf-8")
    assert all(part in page for part in ("<math", "<mark>", "Contre-exemple", "&lt;script&gt;"))
    assert not any(part in page for part in ("<script>x", " src=", "<link"))
