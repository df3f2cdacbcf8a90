"""Write solutions/worked/ from the derivations: python solutions/regenerate.py."""

from pathlib import Path

from refts.grading.classroom import check_keys
from refts.grading.sheet import bundled_names, read_sheet
from refts.grading.variants import variant
from refts.views.handout.copies import ANYONE, Copy
from refts.views.handout.plain import solutions_markdown
from refts.views.language import LANGUAGES

WORKED = Path(__file__).parent / "worked"


def worked_solutions(name: str) -> dict[str, str]:
    """Return a bundled sheet's solutions by file name, for the variant of a common handout."""
    sheet = read_sheet(name)
    if not sheet.contents.exercise:
        return {}  # The solutions of a programming sheet are in programs/.
    check_keys(sheet)
    copy = Copy(sheet, ANYONE, variant(sheet, ANYONE.id))
    return {f"{name}.{language}.md": solutions_markdown(copy, language) for language in LANGUAGES}


def main() -> None:
    files = {
        file: text for name in bundled_names() for file, text in worked_solutions(name).items()
    }
    WORKED.mkdir(exist_ok=True)
    for earlier in WORKED.glob("*.md"):
        earlier.unlink()
    for file, text in files.items():
        (WORKED / file).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
