"""Help and usage errors, in both languages."""

import pytest

from refts.cli import COMMANDS


@pytest.fixture
def french_locale(monkeypatch):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", "fr_FR.UTF-8")


def test_the_help_lists_every_command(refts_command):
    run = refts_command("--help")
    assert run.status == 0
    assert set(COMMANDS) <= {line.split()[0] for line in run.out.splitlines() if line.strip()}


def test_the_help_of_a_command_gives_its_arguments_options_and_defaults(refts_command):
    shown = " ".join(refts_command("serve", "--help").out.split())
    assert shown.startswith("Usage: refts serve [SHEET] [OPTIONS]")
    assert "--port N The port, or 0 for any free one. By default, 8642." in shown


def test_french_help_names_the_values_in_french(refts_command):
    shown = refts_command("grade", "--help", "--lang", "fr").out
    assert "refts grade FEUILLE COPIES --output DOSSIER" in shown
    assert "--roster LISTE" in shown


@pytest.mark.parametrize(
    "line", ["check --help --lang fr", "--lang fr check --help", "--lang=fr check -h"]
)
def test_french_may_be_asked_before_or_after_the_command(refts_command, line):
    assert "Corriger les réponses d’un étudiant." in refts_command(*line.split()).out


def test_a_language_given_before_the_command_reaches_it(refts_command):
    assert "bruit blanc" in refts_command("--lang", "fr", "explain", "X_t = Z_t", "mean").out


@pytest.mark.usefixtures("french_locale")
def test_a_french_locale_is_followed_unless_english_is_asked(refts_command):
    assert "Commandes" in refts_command("--help").out
    assert "Commands" in refts_command("--help", "--lang", "en").out
    assert "0,5" in refts_command("explain", "X_t = 0.5 X_{t-1} + Z_t", "mean").out


@pytest.mark.parametrize(
    ("line", "english", "french"),
    [
        ("chek", "Did you mean “check”?", "Vouliez-vous dire « check » ?"),
        ("check sheet", "ANSWERS is missing.", "Il manque RÉPONSES."),
        ("check a b --solutio", "Did you mean “--solution”?", "--solutio n’existe pas."),
        ("check a b c", "too many arguments", "trop d’arguments"),
        ("check a b --json=1", "--json takes no value.", "--json ne prend pas de valeur."),
        ("serve --port", "--port needs a value.", "--port demande une valeur."),
        ("serve --port x", "--port x: Expected a whole number.", "Il faut un nombre entier."),
        ("serve --port 70000", "at most 65535", "au plus égale à 65535"),
        ("serve --port -1", "at least 0", "au moins égale à 0"),
        ("fit nottem --level 97,5", "with a decimal point", "avec un point décimal"),
    ],
)
def test_a_usage_error_names_its_cause(refts_command, line, english, french):
    for language, expected in (("en", english), ("fr", french)):
        run = refts_command("--lang", language, *line.split())
        assert (run.status, run.out) == (2, "")
        assert expected in " ".join(run.err.split())
