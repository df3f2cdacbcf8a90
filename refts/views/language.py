"""The choice of language, and its catalogue of translations."""

import locale
import os
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "fr")
CATALOGUES = Path(__file__).parent / "locale"


def default_language() -> str:
    """Return the language of the user's locale, or English if refts does not speak it."""
    settings = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    chosen = next(filter(None, settings), None) or locale.getlocale()[0] or ""
    # Windows names the locale French_France, and others fr_FR.
    return "fr" if chosen.lower().startswith("fr") else "en"


@cache
def catalogue(language: str) -> dict[str, str]:
    """Return the translation of every message key, from the language's gettext files."""
    if language == "en":
        return {}
    import polib

    return {
        entry.msgid: entry.msgstr
        for path in sorted((CATALOGUES / language).glob("*.po"))
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries()
    }
