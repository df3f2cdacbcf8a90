"""What the terminal says once a handout is written."""

from refts.messages import Message
from refts.views.handout.folder import QUIZ_FILE, Handout
from refts.views.terminal import console
from refts.views.writer import Writer


def print_summary(handout: Handout) -> None:
    """Say what to give out, what to keep, and what the Moodle quiz lacks."""
    write, out, folder = Writer(handout.language), console(), handout.folder
    out.print(write.say("To give out, with no answers: {path}", path=str(folder / "students")))
    if any(name.startswith("instructor/") for name in handout.files):
        out.print(write.say("To keep: {path}", path=str(folder / "instructor")))
    if handout.roster:
        out.print(
            write.say("Copies: {count}. Grade with the same roster.", count=len(handout.roster))
        )
    elif handout.sheet.varied:
        out.print(write.say("Everybody gets the same variant. For one each, add --roster."))
    if labels := _in_quiz(handout):
        marked = Message(
            "Questions that Moodle can mark: {count} of {total}, in {path}",
            count=len(labels),
            total=len(handout.sheet.points),
            path=str(folder / QUIZ_FILE),
        )
        out.print(write(marked))
    for reason, left in handout.left_out.items():
        out.print(write.say("Not for Moodle ({why}): {labels}", why=reason, labels=tuple(left)))
    for problem in handout.problems:
        out.print(write.say("Warning: {problem}", problem=problem), style="yellow")


def as_json(handout: Handout) -> dict[str, object]:
    write = Writer(handout.language)
    left_out = {label: write(why) for why, labels in handout.left_out.items() for label in labels}
    return {
        "files": sorted(handout.files),
        "moodle": {"questions": _in_quiz(handout), "left_out": left_out},
        "problems": list(map(write, handout.problems)),
    }


def _in_quiz(handout: Handout) -> list[str]:
    return [label for category in handout.categories for label in category.labels]
