"""Every message of the package has one French translation, with the same values in it."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import polib
import pytest
import typer

import refts
from refts.cli import application
from refts.messages import KEY_PARTS
from refts.views.language import CATALOGUES, catalogue

PACKAGE = Path(refts.__file__).parent
TEMPLATE_KEY = re.compile(r"""\b_\(\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')""")
# What is quoted may be text to type, which has its own rules.
TYPED = re.compile(r"(?<=«\xa0)[^»]+(?=\xa0»)")
# These two pass on a key that their caller gave.
FORWARDERS = {"messages.py", "writer.py"}


def message_calls(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and node.args:
            called = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            if called in {"Message", "say"}:
                yield node


def placeholders(wording):
    return {part["name"] for part in KEY_PARTS.finditer(wording) if part["name"]}


@pytest.fixture(scope="module")
def calls():
    return [(path, call) for path in sorted(PACKAGE.rglob("*.py")) for call in message_calls(path)]


@pytest.fixture(scope="module")
def keys(calls):
    found = {
        call.args[0].value: path for path, call in calls if isinstance(call.args[0], ast.Constant)
    }
    for path in (PACKAGE / "views" / "templates").rglob("*.*"):
        for literal in TEMPLATE_KEY.findall(path.read_text(encoding="utf-8")):
            found[ast.literal_eval(literal)] = path
    root = typer.main.get_command(application())
    for command in (root, *root.commands.values()):
        found |= {each.help: f"help of {command.name}" for each in (command, *command.params)}
    return found


def test_every_key_is_a_literal_given_the_values_that_it_names(calls):
    faults = []
    for path, call in calls:
        key, given = call.args[0], {keyword.arg for keyword in call.keywords}
        if not isinstance(key, ast.Constant):
            if path.name not in FORWARDERS:
                faults.append(f"{path}:{call.lineno}: the key is computed")
        elif None not in given and placeholders(key.value) != given:
            faults.append(f"{path}:{call.lineno}: the values do not match the key")
    assert not faults, "\n".join(faults)


def test_every_message_has_a_french_translation(keys):
    missing = [f"{path}: {key}" for key, path in keys.items() if key not in catalogue("fr")]
    assert not missing, "\n".join(missing)


def test_no_translation_outlives_its_message(keys):
    unused = sorted(catalogue("fr").keys() - keys.keys())
    assert not unused, "\n".join(unused)


def test_a_translation_holds_the_values_of_its_key():
    altered = [
        key for key, french in catalogue("fr").items() if placeholders(key) != placeholders(french)
    ]
    assert not altered, "\n".join(altered)


def test_a_key_is_translated_one_way():
    wordings = defaultdict(dict)
    for path in (CATALOGUES / "fr").glob("*.po"):
        for entry in polib.pofile(str(path), encoding="utf-8"):
            wordings[entry.msgid][entry.msgstr] = path.name
    assert not {key: found for key, found in wordings.items() if len(found) > 1}


@pytest.mark.parametrize(
    "fault",
    [r"[^\W\d]'[^\W\d]", r" [:;?!»]", r"«(?!\xa0)", r"(?<!\xa0)»", r"[^\W\d][:;?!](\s|$)", "[“”]"],
    ids=["apostrophe", "breaking space", "opening quote", "closing quote", "no space", "quotes"],
)
def test_the_french_follows_french_typography(fault):
    """One apostrophe, guillemets, and a no-break space inside them and before : ; ? and !."""
    wordings = (TYPED.sub("x", KEY_PARTS.sub("x", french)) for french in catalogue("fr").values())
    assert not [wording for wording in wordings if re.search(fault, wording)]
