"""Input far past a limit is refused with a message, within a cap on memory and processor time."""

import json
import subprocess
import sys
import zipfile

import pytest

resource = pytest.importorskip("resource", reason="the caps need Unix")

# Each input would take minutes or gigabytes if it were accepted. Starting Python takes a second.
SECONDS, BYTES = 15, 2 * 1024**3
AR = "X_t = 0.5 X_{t-1} + Z_t"
SHEET = f"""format = 1
[[exercise]]
id = "1"
model = '{AR}'
questions = [{", ".join(f'{{ id = "{letter}", ask = "acvf(h)" }}' for letter in "abcdefgh")}]
"""
# One process runs all of a test's commands, so that its imports are paid for once.
DRIVER = """
import contextlib, io, json, sys
from refts.cli import main
for arguments in json.load(sys.stdin):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(out):
        status = main(arguments)
    print(json.dumps([status, out.getvalue()]), flush=True)
"""


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))


@pytest.fixture
def capped(tmp_path):
    (tmp_path / "sheet.toml").write_text(SHEET)

    def run(*commands):
        done = subprocess.run(
            [sys.executable, "-c", DRIVER],
            input=json.dumps(commands),
            capture_output=True,
            text=True,
            cwd=tmp_path,
            preexec_fn=cap,
        )
        outcomes = [json.loads(line) for line in done.stdout.splitlines()]
        assert len(outcomes) == len(commands), (commands[len(outcomes)], done.stderr)
        return outcomes

    return run


def assert_refused(capped, *commands):
    for command, (status, said) in zip(commands, capped(*commands), strict=True):
        assert status == 2, (command[:3], said)
        assert 0 < len(said) < 2000, said[:2000]


def test_a_huge_answer_goes_to_a_person(capped, tmp_path):
    answers = [
        "9^9^9^9",
        "(" * 5000 + "1" + ")" * 5000,
        "7" * 500_000,
        "1e999999999",
        "((10^9999)^9999)^9999",
        "(10^9)!",
        r"\sum_{j=0}^{10^{12}} \cos(j^2)",
        "2^(2^(2^(2^(h+5))))",
    ]
    lines = (f"1.{letter}: {answer}" for letter, answer in zip("abcdefgh", answers, strict=True))
    (tmp_path / "answers.txt").write_text("\n".join(lines))
    ((status, said),) = capped(["check", "sheet.toml", "answers.txt", "--json"])
    assert status == 0
    for mark in json.loads(said)["answers"]:
        assert mark["status"] in ("unreadable", "review"), mark
        assert "out of time" not in mark["feedback"], mark


def test_a_huge_model_or_lag_is_refused(capped):
    assert_refused(
        capped,
        ["explain", "X_t = 0.5 X_{t-1000000000} + Z_t", "causal"],
        ["explain", "((1 - B)^9999)^9999 X_t = Z_t", "order"],
        ["explain", "AR(1000000000)", "causal"],
        ["explain", "X_t = 9^9^9 X_{t-1} + Z_t", "causal"],
        ["explain", AR, "acvf(1000000000)"],
        ["explain", AR, "pacf(1000000000)"],
        ["explain", AR, "corner(2, 1000000)"],
        ["explain", AR, "yule_walker(1000000)"],
        ["explain", AR, "forecast_variance(1000000000)"],
        ["explain", "ETS(A,A,A), m = 1000000000", "forecast_variance(3)"],
        ["explain", "smoothing of degree 1000", "level(t)"],
    )


def test_a_quantity_out_of_reach_names_its_limit(capped):
    (_, roots), (_, variance) = capped(
        ["explain", "AR(30)", "causal"], ["explain", "ETS(M,A,N)", "forecast_variance(500)"]
    )
    assert "up to degree 6" in roots
    assert "up to 12" in variance


def test_a_huge_sheet_is_refused(capped, tmp_path):
    sheets = {
        "long": SHEET + "#" * 9_000_000,
        "deep": SHEET + "data = " + "[" * 100_000,
        "range": SHEET + "draw.a = { from = 0, to = 1e18 }",
        "exponent": SHEET + "sigma2 = 1e999999999",
        "digits": SHEET.replace("format = 1", "format = 1\ndigits = 1000000"),
    }
    for name, text in sheets.items():
        (tmp_path / f"{name}.toml").write_text(text)
    assert_refused(capped, *(["sheets", f"{name}.toml"] for name in sheets))


def test_a_huge_claim_is_unreadable_and_the_others_go_on(capped, tmp_path):
    (tmp_path / "notes.tex").write_text(
        "\\newcommand{\\again}{\\again\\again}\n"
        "% refts:\n\\[ \\again = 1 \\]\n"
        "% refts:\n\\[ 9^{9^{9^9}} = 1 \\]\n"
        "% refts: model = MA(100000)\n\\[ \\gamma(0) = 1 \\]\n"
        "% refts:\n\\[ (1-B)(1+B) = 1 - B^2 \\]\n"
    )
    ((_, said),) = capped(["verify", "notes.tex", "--json"])
    statuses = [claim["status"] for claim in json.loads(said)["claims"]]
    assert statuses == ["unreadable", "unreadable", "unreadable", "proved"]


def test_a_member_of_an_archive_that_expands_past_the_limit_is_reported(capped, tmp_path):
    with zipfile.ZipFile(
        tmp_path / "class.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as file:
        file.writestr("student-01.txt", "1.a: (4/3) sigma^2 (1/2)^h")
        with file.open("student-02.txt", "w") as member:
            member.writelines(b"0" * 2**20 for _ in range(100))
    ((status, said),) = capped(["grade", "sheet.toml", "class.zip", "-o", "results", "--json"])
    first, second = json.loads(said[said.index("{") :])["students"]
    assert (status, first["score"]) == (0, 1)
    assert second["problems"]
    assert {mark["status"] for mark in second["answers"]} == {"review"}


def test_a_huge_fit_is_refused(capped):
    assert_refused(
        capped,
        ["fit", "lh", "--model", "AR(1000000000)"],
        ["fit", "lh", "--model", "SARIMA(0,0,0)(1,0,0)[1000000000]"],
        ["fit", "lh", "--model", "ARIMA(0,1000000,0)"],
        ["fit", "lh", "--model", "AR(1)", "--horizon", "1000000000000"],
        ["fit", "lh", "--model", "Holt-Winters", "--period", "1000000000"],
        ["fit", "co2", "--model", "BATS", "--period", "1000000000"],
    )
