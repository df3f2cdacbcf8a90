"""The statements in the text of a model: equations, laws, and conditions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import Vocabulary, read
from refts.symbolic.arguments import MOMENT_NAMES
from refts.symbolic.arma import phrases
from refts.symbolic.arma.dots import without_dots
from refts.symbolic.explicit.laws import Law, read_law
from refts.symbolic.names import TIME_LETTERS, variable_name, variables

_JOINT = r"(?:\\text\{\s*)?\b(?:where|with|and|avec|où|et)\b(?:\s*\})?"
_TOKEN = re.compile(rf"(?P<open>[({{\[]|\\begin)|(?P<close>[)}}\]]|\\end)|;|\n|,\s|{_JOINT}")
_CONDITION = re.compile(r"\b(?:if|si|when|lorsque|quand|for|pour|otherwise|sinon)\b")
_TILDE = re.compile(r"~|∼|\\sim\b")
_STATIONARY = re.compile(r"(?P<series>.+?)\s+(?:is |est )?station(?:ary|naire)\W*")
_OPENS = re.compile(rf"[=<>≤≥]|\\[lg]eq?\b|{_TILDE.pattern}|station|causal|inver|noise|bruit")


@dataclass
class Statements:
    """`X_t = Y_t + Z_t; Y_t stationary; Z_t ~ N(0, 1); t >= 1`, sorted by kind."""

    named: tree.Order | None = None
    # Whether a model named by its orders has the constant c.
    has_constant: bool = False
    equations: list[tree.Node] = field(default_factory=list)
    laws: dict[str, Law] = field(default_factory=dict)
    stationary: list[str] = field(default_factory=list)
    # Values at a given time, such as X_0 = 0, and conditions on the parameters.
    others: list[tree.Node] = field(default_factory=list)


def read_statements(text: str, *, several_noises: bool = False) -> Statements:
    """Read the text of a model."""
    known = Vocabulary(several_noises=several_noises)
    plain = phrases.restated(text)
    found = Statements(has_constant=bool(phrases.CONSTANT.search(plain)))
    pieces = phrases.with_polynomials(_pieces(phrases.CONSTANT.sub("", plain)))
    for piece in filter(None, map(phrases.as_law, pieces)):
        if len(sides := _TILDE.split(piece, maxsplit=1)) == 2:
            subject = read(phrases.one_value(sides[0]))
            found.laws[letter_of(subject)] = read_law(
                subject, _TILDE.sub("", sides[1].replace(sides[0].strip(), "")), known
            )
        elif given := _STATIONARY.fullmatch(piece):
            found.stationary.append(letter_of(read(phrases.one_value(given["series"]))))
        else:
            _add(
                found, tree.Name(word) if (word := piece.strip()).isalpha() else read(piece, known)
            )
    if found.has_constant and found.named is None:
        raise InputError(Message("Write the constant in the equation itself."))
    if not (found.named or found.equations or found.laws):
        raise InputError(
            Message(
                "“{text}” is not a model. Write an equation such as $X_t = 0.5 X_{t-1} + Z_t$, "
                "orders such as ARMA(1,1), or a method such as simple smoothing.",
                text=text,
            )
        )
    return found


def _add(found: Statements, node: tree.Node) -> None:
    if isinstance(node, tree.Cases) and len(node.branches) == 1:
        # `X_t = ..., t in Z`
        (branch,) = node.branches
        if branch.condition is None or _is_time_range(branch.condition):
            _add(found, branch.value)
        elif variables(branch.condition) & TIME_LETTERS:
            _add_case(found, branch)
        else:
            _add(found, branch.value)
            found.others.append(branch.condition)
    elif isinstance(node, tree.Cases) and all(_is_equation(b.value) for b in node.branches):
        for branch in node.branches:
            _add_case(found, branch)
    elif isinstance(node, tree.Order) and found.named is None:
        found.named = node
    elif _is_equation(node):
        found.equations.append(without_dots(node))
    else:
        found.others += _one_by_one(node)


def _one_by_one(node: tree.Node) -> list[tree.Node]:
    """Return φ_1 = 0.5 and φ_2 = 0.2, given φ = (0.5, 0.2)."""
    match node:
        case tree.Relation((tree.Name() as letter, tree.Collection(values)), ("=",)):
            return [
                tree.Relation((tree.Indexed(letter, (tree.Number(str(n)),)), value), ("=",))
                for n, value in enumerate(values, 1)
            ]
    return [node]


def _is_equation(node: tree.Node) -> bool:
    """Var(Z_t) = 4 is not one, but an assumption."""
    if not (isinstance(node, tree.Relation) and node.comparisons == ("=",)):
        return False
    left = node.operands[0]
    is_moment = isinstance(left, tree.Call) and variable_name(left.function) in MOMENT_NAMES
    return not is_moment and any(timed(node))


def _is_time_range(condition: tree.Node) -> bool:
    """Tell `t in Z` and `t >= 1`, which only say where the equation holds, from `t even`."""
    return (
        isinstance(condition, tree.Relation)
        and variable_name(condition.operands[0]) in TIME_LETTERS
        and condition.comparisons in (("in",), (">=",), (">",))
    )


def _add_case(found: Statements, case: tree.Branch) -> None:
    """Join `X_t = a if t even` and `X_t = b if t odd` into one equation."""
    if not _is_equation(case.value):
        found.others.append(tree.Cases((case,)))
        return
    left, right = tree.children(without_dots(case.value))
    earlier: tuple[tree.Branch, ...] = ()
    for equation in found.equations[-1:]:
        before, cases = tree.children(equation)
        if before == left and isinstance(cases, tree.Cases):
            earlier = cases.branches
            found.equations.pop()
    joined = tree.Cases((*earlier, tree.Branch(right, case.condition)))
    found.equations.append(tree.Relation((left, joined), ("=",)))


def timed(node: tree.Node) -> Iterator[tree.Indexed]:
    """Yield the letters that carry a time, such as X_t and Z_{t-1}, from left to right."""
    for part in tree.walk(node):
        if isinstance(part, tree.Indexed) and any(
            variables(i) & TIME_LETTERS for i in part.indices
        ):
            yield part


def letter_of(node: tree.Node) -> str:
    """Return the X of X_t."""
    name = variable_name(node.base if isinstance(node, tree.Indexed) else node)
    if name is None:
        raise InputError(
            Message("{formula} is not a series. Write one such as $Z_t$.", formula=node)
        )
    return name


def _pieces(text: str) -> list[str]:
    """Cut the text at each separator, outside brackets, that a new statement follows."""
    text = re.sub(r"\$|\\q?quad\b", " ", text)
    depth, cuts = 0, [(0, 0)]
    for token in _TOKEN.finditer(text):
        depth += bool(token["open"]) - bool(token["close"])
        if depth == 0 and not token.lastgroup:
            cuts.append(token.span())
    pieces: list[str] = []
    for (cut, start), (end, _) in zip(cuts, [*cuts[1:], (len(text), 0)], strict=True):
        head = _CONDITION.split(text[start:end])[0]
        if pieces and not head.strip() and start == end:
            continue
        # A law may be restated for each case: `X_t ~ Exp(1) if t even; X_t ~ N(1, 1) if t odd`.
        same_law = pieces and _TILDE.search(head) and _subject(head) == _subject(pieces[-1])
        if not pieces or (_OPENS.search(head) and not same_law):
            pieces.append(text[start:end])
        else:
            pieces[-1] += text[cut:end]
    return [stripped for piece in pieces if (stripped := piece.strip(" \t\r\n;,"))]


def _subject(law: str) -> str:
    return _TILDE.split(law)[0].strip()
