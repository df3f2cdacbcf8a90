"""A class's work, from a folder, a zip or a table. Nobody is dropped."""

import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from refts.files.archives import MAX_MEMBER_BYTES, Member, folder_members, open_zip, zip_members
from refts.files.responses import Handed, nothing_handed_in, read_responses
from refts.files.roster import Directory, Student, name_key, with_distinct_ids
from refts.files.tables import tables_in
from refts.files.text import folded, read_bytes
from refts.files.work import Questions, Work, combined, read_file, read_members
from refts.messages import InputError, Message

_MOODLE = re.compile(r"(?P<name>.*?)_(?P<participant>\d+)_assignsubmission_[a-z]+_?(?P<rest>.*)")
_DOCUMENTS = (".xlsx", ".xlsm", ".ods", ".docx", ".xls", ".csv")
_COPY = re.compile(r"\s*\(\d\)$| - cop(y|ie)$", re.IGNORECASE)
_NAMESAKE = Message("Another student has the same name.")


@dataclass(frozen=True, kw_only=True)
class Submission(Work):
    """One student's work. `id` is distinct within a class, and the roster's if there is one.

    A student who is on the roster and handed in nothing is `missing`. Work that fits no single
    student of the roster is `unlisted`, and its id may not be the one that seeded its variant.
    The code of a `trusted` student may run where it cannot be confined. `variants` gives, by
    exercise, any other id than `id` that its numbers were drawn for.
    """

    id: str
    name: str
    email: str = ""
    participant: str = ""
    source: str = ""
    missing: bool = False
    unlisted: bool = False
    trusted: bool = False
    variants: Mapping[str, str] = field(default_factory=dict)
    variant_doubt: Message | None = None

    @property
    def own_problems(self) -> list[Message]:
        """The problems to tell the student: not those of the roster, which can name others."""
        of_the_roster = (_NAMESAKE.key, _unmatched([]).key, _unmatched([Student("", "")]).key)
        return [problem for problem in self.problems if problem.key not in of_the_roster]


@dataclass(frozen=True)
class Submissions:
    """The students in order of name, and the problems that belong to none of them."""

    students: tuple[Submission, ...]
    problems: tuple[Message, ...] = ()


def read_submission(
    path: Path | str, labels: Iterable[str], *, prose: Collection[str] = ()
) -> Submission:
    """Read one student's file. Raises `InputError` if it cannot be read at all."""
    path = Path(path)
    data = read_bytes(path, MAX_MEMBER_BYTES)
    try:
        work = read_file(path.name, data, Questions(tuple(labels), prose))
    except InputError as error:
        raise error.at(str(path)) from None
    return _submission(Handed(Student(path.stem, path.stem), work, path.name))


def read_submissions(
    path: Path | str,
    labels: Iterable[str],
    *,
    prose: Collection[str] = (),
    roster: Sequence[Student] | None = None,
    varied: Collection[str] = (),
    ignored: Iterable[Path] = (),
) -> Submissions:
    """Read a folder, a zip, or a table with a row for each student.

    `prose` are the labels answered in free text, and `varied` those that have variants.
    The `ignored` files and folders are the instructor's, even if they lie among the work.
    """
    path, questions = Path(path), Questions(tuple(labels), prose, varied)
    is_archive = path.is_dir() or _is_plain_zip(path)
    data = b"" if is_archive else read_bytes(path)
    try:
        if path.is_dir():
            with ExitStack() as archives:
                found = folder_members(path, ignored)
                members = [each for file in found for each in _opened(path, file, archives)]
                handed, problems = _from_files(members, questions)
        elif is_archive:
            with open_zip(path) as archive:
                handed, problems = _from_files(_unwrapped(zip_members(archive)), questions)
        else:
            handed, problems = read_responses(tables_in(data), questions)
        if not handed:
            raise InputError(Message("No submission was found here."))
    except InputError as error:
        raise error.at(str(path)) from None
    students = _identified(handed, roster)
    students.sort(key=lambda each: (folded(each.name), each.id))
    return Submissions(tuple(students), tuple(problems))


def _is_plain_zip(path: Path) -> bool:
    suffix = path.suffix.lower()
    if suffix == ".zip":
        return path.is_file()
    return suffix not in _DOCUMENTS and zipfile.is_zipfile(path)


def _opened(folder: Path, file: Member, archives: ExitStack) -> list[Member]:
    """Stand the files of Moodle's zip in its place, when it lies in a folder beside late work."""
    path = folder / file.name
    is_zip = path.suffix.lower() == ".zip" and path.is_file() and not path.is_symlink()
    if is_zip and len(file.parts) == 1 and not _MOODLE.match(file.name):
        with suppress(InputError), ExitStack() as opened:
            members = zip_members(opened.enter_context(open_zip(path)))
            if any(_owner(member)[0].participant for member in members):
                archives.push(opened.pop_all())
                return members
    return [file]


def _unwrapped(members: list[Member]) -> list[Member]:
    """Leave out the one folder that holds everything, which zipping a folder adds."""
    tops = {member.parts[0] if len(member.parts) > 1 else "" for member in members}
    if len(members) < 2 or len(tops) != 1 or not (top := tops.pop()) or _MOODLE.match(top):
        return members
    return [replace(member, parts=member.parts[1:]) for member in members]


def _owner(member: Member) -> tuple[Student, Member]:
    """Return whose file it is, and the file under the name that the student gave it."""
    for depth, part in enumerate(member.parts):
        if found := _MOODLE.fullmatch(part):
            own = tuple(filter(None, (found["rest"], *member.parts[depth + 1 :]))) or (part,)
            who = Student("", found["name"].strip(), participant=found["participant"])
            return who, replace(member, parts=own)
    top = member.parts[0]
    name = top if len(member.parts) > 1 else PurePosixPath(top).stem
    return Student("", _COPY.sub("", name).strip() or name), member


def _from_files(members: list[Member], questions: Questions) -> tuple[list[Handed], list[Message]]:
    owned = [(member, *_owner(member)) for member in members]
    from_moodle = any(who.participant for _, who, _ in owned)
    groups: defaultdict[str, list[tuple[Member, Student, Member]]] = defaultdict(list)
    problems = []
    for member, who, own in owned:
        is_table = member.name.lower().endswith((".csv", ".xlsx")) and from_moodle
        if not who.participant and (is_table or re.fullmatch(r"[^/]*\.toml", member.name)):
            problems.append(
                Message("“{name}” is no student's work and was not read.", name=member.name)
            )
        else:
            groups[f"_{who.participant}" if who.participant else who.name.casefold()].append(
                (member, who, own)
            )
    handed = []
    for group in groups.values():
        member, who, _ = group[0]
        work = read_members([own for _, _, own in group], questions)
        handed.append(Handed(who, work, member.name))
    return handed, problems


def _identified(handed: list[Handed], roster: Sequence[Student] | None) -> list[Submission]:
    """Give each piece of work to a student of the roster, or else to one of its own."""
    directory = Directory(roster or ())
    claims: dict[Student, list[Handed]] = {student: [] for student in roster or ()}
    strays, others, contested = [], [], set()
    for each in handed:
        fits = directory.find(each.who)
        if not fits and each.source and not each.who.participant:
            fits = directory.find_within(each.who.name)
        if len(fits) == 1:
            claims[fits[0]].append(each)
        else:
            strays.append((each, fits))
    stamped = Counter(_stamped(each, directory) for each, _ in strays)
    for each, fits in strays:
        owner = _stamped(each, directory)
        if owner and stamped[owner] == 1 and not claims[owner] and (owner in fits or not fits):
            claims[owner].append(each if fits or owner.name == owner.id else _renamed(each))
        else:
            others.append(each if roster is None else _noted(each, _unmatched(fits)))
            contested.update(fits)
    listed = []
    for student, claimed in claims.items():
        # Moodle knows these to be different people, though the roster has one of that name.
        if len({each.who.participant or each.who.email for each in claimed} - {""}) > 1:
            others += [_noted(each, _unmatched([student])) for each in claimed]
            claimed = []
            contested.add(student)
        listed.append(_of_student(student, claimed, contested=student in contested))
    students = with_distinct_ids([*claims, *(each.who for each in others)])[len(claims) :]
    listed += [
        replace(_submission(replace(each, who=who)), unlisted=roster is not None)
        for each, who in zip(others, students, strict=True)
    ]
    names = Counter(name_key(each.name) for each in listed if not each.missing)
    return [_finally_checked(each, names[name_key(each.name)]) for each in listed]


def _stamped(handed: Handed, directory: Directory) -> Student | None:
    """Return the student of the roster whose answer template this is."""
    ids = {stamp.id for stamp in handed.work.stamps if not stamp.labels}
    who = Student(ids.pop(), "", participant=handed.who.participant) if len(ids) == 1 else None
    fits = directory.find(who) if who else []
    return fits[0] if len(fits) == 1 else None


def _renamed(handed: Handed) -> Handed:
    note = Message(
        "This was handed in as “{name}”, and was matched by the variant that it names.",
        name=handed.who.name or handed.who.id,
    )
    return _noted(handed, note)


def _unmatched(fits: Sequence[Student]) -> Message:
    if not fits:
        return Message("This student is not on the roster.")
    return Message(
        "It is unclear which student of the roster this is ({ids}). Use Moodle's grading "
        "worksheet as the roster, or name the file by the student's id.",
        ids=tuple(student.id for student in fits),
    )


def _noted(handed: Handed, note: Message) -> Handed:
    return replace(handed, work=combined([Work(problems=(note,)), handed.work]))


def _of_student(student: Student, claimed: list[Handed], *, contested: bool) -> Submission:
    if not claimed:
        note = nothing_handed_in()
        if contested:
            note = Message("No work could be given to this student, but some bears the same name.")
        return _submission(Handed(student, Work(problems=(note,)), "", absent=True))
    participant = student.participant or max(each.who.participant for each in claimed)
    who = replace(student, participant=participant, email=student.email or claimed[0].who.email)
    # Moodle and tables give a student's name, where a file's name is anybody's guess.
    named = (each.who.name for each in claimed if each.who.participant or not each.source)
    if who.name == who.id:
        who = replace(who, name=next(named, "") or who.name)
    absent = all(each.absent for each in claimed)
    handed = Handed(who, combined(each.work for each in claimed), claimed[0].source, absent)
    if len(claimed) > 1:
        names = tuple(each.source or each.who.name or each.who.id for each in claimed)
        note = Message("Several submissions were put together: {names}.", names=names)
        handed = _noted(handed, note)
    return _submission(handed)


def _submission(handed: Handed) -> Submission:
    return Submission(
        **vars(handed.work), **vars(handed.who), source=handed.source, missing=handed.absent
    )


def _finally_checked(submission: Submission, namesakes: int) -> Submission:
    notes = []
    if namesakes > 1 and not submission.missing:
        notes.append(_NAMESAKE)
    answered = any(answer.text for answer in submission.answers.values())
    if not (answered or submission.code or submission.problems):
        notes.append(Message("What was handed in holds no answer."))
    return replace(submission, problems=(*submission.problems, *notes))
