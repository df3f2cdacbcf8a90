"""An example sheet and an invented class that answers it."""

import random
from pathlib import Path

SHEET = Path(__file__).parent / "sheet.toml"
STUDENTS = 24

# The first few of each are right, in as many notations. The rest are slips that students make.
_RIGHT_AND_WRONG = {
    "1.a": (("1.64 sigma^2", "σ²(1 + 0,8²)", r"\frac{41}{25}\sigma^2"), ("1.64", "0.36 σ²")),
    "1.b": (("-20/41", "rho(1) = -0.8/1.64 ≈ -0.488", "-0,488"), ("0.488", "-0.49", "-0.8 σ²")),
    "1.c": (("yes", "oui"), ("no", "")),
    "2.a": (
        ("{-5/4, -10/11}", "-1,25 ; -0,909", "z = -1.25 or z = -1/1.1"),
        ("-0.8, -1.1", "-1.25"),
    ),
    "2.b": (("yes", "true"), ("no",)),
    "2.c": (("no", "non"), ("yes",)),
    "3.a": (("yes", "oui"), ("",)),
    "3.b": (
        ("(16/3) (1/2)^h", r"\frac{4 \cdot 0.5^h}{1-0.25}", "γ(0) = 16/3, γ(h) = γ(h-1)/2"),
        ("0.5^h", "(4/3) 0.5^h", "16/(3*2^h", "16/3 2^h"),
    ),
    "3.c": (("0,5", "0.5^2 × 2 = 0.5", "1/2"), ("1", "0.3")),
}


def invented_answers() -> dict[str, str]:
    """Return the text of each invented student's file, by id. It is the same on every run."""
    dice = random.Random(7)
    files = {}
    for number in range(1, STUDENTS + 1):
        skill = 0.45 + 0.55 * dice.random()
        lines = ["# An invented student's answers."]
        for label, (right, wrong) in _RIGHT_AND_WRONG.items():
            answers = right if dice.random() < skill else wrong
            lines.append(f"{label}: {answers[int(dice.random() * len(answers))]}".strip())
        files[f"student-{number:02}"] = "\n".join(lines) + "\n"
    return files
