import pytest

ARMA = "model = 'X_t = <a> X_{t-1} + Z_t + <b> Z_{t-1}'\nexpand = true"
AR1 = "model = 'X_t = <a> X_{t-1} + Z_t'"
# With w = 0.8 the level is 100.0, and with the weights swapped it is 100.9.
CLOSE = "model = 'simple smoothing, w = 0.8'\ndata = [99.7, 101.2]"


@pytest.fixture
def tried(refts_command, tmp_path):
    """Test a sheet of one exercise with one question."""

    def run(exercise, question, *options, head=""):
        path = tmp_path / "sheet.toml"
        text = f"{head}\n[[exercise]]\nid = 1\n{exercise}\nquestions = [{{ id = 'a', {question} }}]"
        path.write_text(text, encoding="utf-8")
        return refts_command("sheets", path, *options)

    return run


def found(run):
    return [(each["id"], each["kind"], each["fails"]) for each in run.json["findings"]]


def test_the_bundled_sheets_are_listed(refts_command):
    assert "box-jenkins" in [s["name"] for s in refts_command("sheets", "--json").json["sheets"]]


def test_a_sound_sheet_passes_on_a_hundred_draws(tried):
    run = tried(f"{AR1}\ndraw.a = [0.4, -0.7]", "ask = 'acf(1)', key = '<a>'", "--json")
    assert (run.status, run.json) == (0, {"passed": True, "draws": 100, "findings": []})


def test_the_model_is_shown_as_read_with_its_key(tried):
    printed = tried("model = 'X_t=0,5X_(t-1)+Z_t'", "ask = 'acf(3)'").out
    assert "Xₜ = 0.5Xₜ₋₁ + Zₜ" in printed
    assert "1/8" in printed


def test_a_key_that_disagrees_in_one_variant_fails_and_names_it(tried):
    run = tried(f"{AR1}\ndraw.a = [0.4, -0.4]", "ask = 'acf(2)', key = '0.4 <a>'", "--json")
    (finding,) = run.json["findings"]
    assert (run.status, finding["kind"], finding["variant"]) == (1, "key", {"a": "-0.4"})
    assert "4/25" in finding["message"]
    assert 30 < finding["draws"] < 70


def test_a_variant_with_no_answer_fails(tried):
    run = tried(f"{AR1}\ndraw.a = [0.4, 1]", "ask = 'acvf(0)'", "--json")
    assert (run.status, found(run)) == (1, [("1", "degenerate", True), ("1.a", "key", True)])


@pytest.mark.parametrize(
    ("draws", "words", "odd"),
    [
        ("{ a = [0.4], b = [0.3, -0.4] }", "share a factor", "a = 0.4; b = -0.4"),
        ("{ a = [0.4], b = [0.3, 0] }", "coefficient is 0", "a = 0.4; b = 0."),
        ("{ a = [0.4, -1], b = [0.3] }", "on the unit circle", "a = -1; b = 0.3"),
    ],
)
def test_a_degenerate_variant_fails(tried, draws, words, odd):
    run = tried(f"{ARMA}\ndraw = {draws}", "ask = 'forecast_variance(2)'")
    assert run.status == 1
    assert words in run.out
    assert odd in run.out


@pytest.mark.parametrize(
    ("exercise", "ask"),
    [
        (
            f"{ARMA}\ndraw = {{ a = [0.4], b = [0.3, -0.4] }}\nrequire = ['<a> + <b> != 0']",
            "psi(1)",
        ),
        (f"{AR1}\ndraw.a = [0.4, 1, 2]", "stationary"),
        ("model = '(1 - <a> B) X_t = (1 - <a> B)(1 + 0.3B) Z_t'\ndraw.a = [0.4, 0.5]", "psi(1)"),
    ],
)
def test_what_the_author_excludes_or_means_is_not_degenerate(tried, exercise, ask):
    assert found(tried(exercise, f"ask = '{ask}'", "--json")) == []


def test_a_variant_that_hides_a_common_mistake_gets_a_warning(tried):
    exercise = "model = 'simple smoothing, w = <w>'\ndata = [10, 20]\ndraw.w = [0.5, 0.8]"
    run = tried(exercise, "ask = 'level'", "--json")
    assert (run.status, found(run)) == (0, [("1", "degenerate", False)])
    assert run.json["findings"][0]["variant"] == {"w": "0.5"}


def test_a_tolerance_that_lets_a_mistake_through_fails_until_it_is_tightened(tried):
    run = tried(CLOSE, "ask = 'level'", "--json")
    assert (run.status, found(run)) == (1, [("1.a", "tolerance", True)])
    assert "“discount-swapped”" in run.json["findings"][0]["message"]
    assert "Set digits = 4" in run.json["findings"][0]["message"]
    assert tried(CLOSE, "ask = 'level', digits = 4").status == 0


def test_one_digit_cannot_tell_neighbouring_lags_apart(tried):
    # 0.9² = 0.81, and 0.9 is within 0.1 of it.
    run = tried("model = 'X_t = 0.9 X_{t-1} + Z_t'", "ask = 'acf(2)', digits = 1")
    assert run.status == 1
    assert "lag-off-by-one" in run.out


def test_a_forecast_that_has_settled_is_only_warned_of(tried):
    # 5 + 3/2²⁰ differs from the next forecast in its seventh digit.
    exercise = "model = 'X_t = 2.5 + 0.5 X_{t-1} + Z_t'\ndata = [8]"
    run = tried(exercise, "ask = 'forecast(20)'", "--json")
    assert (run.status, set(found(run))) == (0, {("1.a", "tolerance", False)})


def test_every_unknown_credit_is_reported(tried):
    head = "credit = { folow-through = 1, ma_sign = 0.5 }"
    run = tried("", "key = '1', credit = { signs = 1 }", "--json", head=head)
    assert (run.status, found(run)) == (1, [("", "credit", True), ("1.a", "credit", True)])
    assert "Did you mean “follow-through”" in run.json["findings"][0]["message"]


def test_a_repeated_lag_is_pointed_out(tried):
    run = tried("model = 'X_t = 0.5 X_{t-1} + 0.2 X_{t-1} + Z_t'", "ask = 'causal'", "--json")
    assert (run.status, found(run)) == (0, [("1", "model", False)])


def test_a_model_that_cannot_be_read_fails_without_a_traceback(tried):
    run = tried("model = 'X_t = + *'", "text = 'Comment.' }, { id = 'b', ask = 'mean'")
    assert (run.status, run.err) == (1, "")
    assert "1.b" in run.out


def test_findings_are_given_in_french(tried):
    assert "serait comptée juste" in tried(CLOSE, "ask = 'level'", "--lang", "fr").out
