"""What a question asks: one figure, a formula in figures, or a condition on them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product

from refts.grading.labs.descriptions import DESCRIPTIONS
from refts.grading.labs.diagnostics import RESIDUAL_ACF, SIGNIFICANCE, TESTS
from refts.grading.labs.estimates import COEFFICIENT, CONSTANT, CONSTANTS, ESTIMATES
from refts.grading.labs.forecasts import FORECASTS
from refts.grading.labs.lab import Lab
from refts.grading.labs.readings import Figure, Reading
from refts.grading.labs.run import Run
from refts.grading.labs.runs import runs_of
from refts.grading.labs.sample import sample_of
from refts.messages import InputError, Message, sentences, suggestion
from refts.notation import tree
from refts.notation.reader import Vocabulary, read
from refts.symbolic.equality.evaluation import holds_at, value_at
from refts.symbolic.names import FUNCTION_NAMES, number_tree, variables

_OF_A_FIT = {**ESTIMATES, **FORECASTS, "residual_acf": RESIDUAL_ACF}
_FIGURES = {**DESCRIPTIONS, **_OF_A_FIT, **TESTS}
_LETTERS = {"ar": "phi", "ma": "theta", "sar": "Phi", "sma": "Theta"}
_KINDS = {letter: kind for kind, letter in _LETTERS.items()}
_WORDS = (*_FIGURES, "pvalue", *CONSTANTS)
_KNOWN = {*_WORDS, *_LETTERS, *_KINDS, *FUNCTION_NAMES, "sigma", "and", "or", "not"}
_VOCABULARY = Vocabulary(
    frozenset(
        tree.Name(word) for word in ("pvalue", *(w for w in _FIGURES if _FIGURES[w].letters))
    ),
    frozenset({*_FIGURES, "pvalue", *_LETTERS} - {"sigma2"}),
)
_SIGMA2 = read("sigma2")
_STEP = 1e-6


@dataclass(frozen=True)
class Part:
    """A figure with its arguments. `read` takes a run if it is `fitted`, and else the sample."""

    title: Message
    how: Message
    read: Callable[..., Iterable[Reading]]
    fitted: bool


@dataclass(frozen=True)
class Asked:
    """`readings` begin with the key. Those of a condition are 1 or 0."""

    node: tree.Node
    parts: Mapping[tree.Node, Part]
    readings: tuple[Reading, ...]

    @property
    def is_condition(self) -> bool:
        return isinstance(self.node, tree.Relation | tree.Logic)

    @property
    def dissenting(self) -> list[Message]:
        """The conventions by which a condition has the other answer than the key."""
        return [each.convention for each in self.readings if each.value != self.readings[0].value]

    @property
    def constant(self) -> str | None:
        """The name of the smoothing constant that is asked, if that is the whole question."""
        return str(self.node) if str(self.node) in CONSTANTS else None


@lru_cache(maxsize=4096)
def asked_of(lab: Lab, text: str) -> Asked:
    """Work out what is asked, under every convention."""
    for word in re.findall(r"[A-Za-z_]{2,}", text):
        if word.rstrip("_") not in _KNOWN:
            unknown = Message("A lab has no figure “{name}”.", name=word.rstrip("_"))
            raise InputError(sentences(unknown, suggestion(word, _WORDS)))
    node = read(text, _VOCABULARY)
    parts = dict(_parts(node, lab))
    if not parts or variables(_with_values(node, dict.fromkeys(parts, 1.0))):
        unknown = Message("A lab has no figure “{name}”.", name=text)
        raise InputError(sentences(unknown, suggestion(text, _WORDS)))
    runs = runs_of(lab) if any(part.fitted for part in parts.values()) else (None,)
    readings = [each for run in runs for each in _readings(node, parts, lab, run, runs[0])]
    if not math.isfinite(readings[0].value + readings[0].scale):
        raise InputError(Message("This figure does not exist for these data. Change the model."))
    return Asked(node, parts, tuple(r for r in readings if math.isfinite(r.value + r.scale)))


def _parts(node: tree.Node, lab: Lab) -> Iterator[tuple[tree.Node, Part]]:
    if part := _part(node, lab):
        if part.fitted and not lab.model:
            raise InputError(Message("“{text}” needs a “model” in the exercise.", text=str(node)))
        yield node, part
    else:
        for child in tree.children(node):
            yield from _parts(child, lab)


def _part(node: tree.Node, lab: Lab) -> Part | None:
    match node:
        case tree.Call(function=tree.Name(word="pvalue"), arguments=(tested,)):
            return _p_value(tested, lab)
        case tree.Call(function=tree.Name(word="se"), arguments=(estimate,)):
            return _of_coefficient(ESTIMATES["se"], estimate)
        case tree.Indexed(base=tree.Name(word=word)) if word in _LETTERS | _KINDS:
            return _of_coefficient(COEFFICIENT, node)
        case tree.Name(word=word) if word in CONSTANTS:
            return _of_coefficient(CONSTANT, node)
    name, arguments = _call(node)
    if name not in _FIGURES:
        return None
    fitted = name not in DESCRIPTIONS and name not in TESTS
    fitted |= bool(lab.model) and (name in TESTS or name == "mean")
    figure = _FIGURES[name] if fitted else {**DESCRIPTIONS, **TESTS}[name]
    numbers = _numbers(name, figure, arguments)
    title = figure.title(*numbers)
    if fitted and name in TESTS:
        title = Message("{statistic}, for the residuals", statistic=title)
    return Part(
        title, figure.how, lambda source, **more: figure.read(source, *numbers, **more), fitted
    )


def _call(node: tree.Node) -> tuple[str, tuple[tree.Node, ...]]:
    if isinstance(node, tree.Call):
        return str(node.function), node.arguments
    return "sigma2" if node == _SIGMA2 else getattr(node, "word", ""), ()


def _numbers(name: str, figure: Figure, arguments: Sequence[tree.Node]) -> list[int | float]:
    needed = sum(not letter.startswith("[") for letter in figure.letters)
    if not needed <= len(arguments) <= len(figure.letters) or any(map(variables, arguments)):
        usage = f"{name}({', '.join(figure.letters)})"
        raise InputError(Message("Write {usage}, with numbers.", usage=usage))
    values = (_evaluated(argument, {}) for argument in arguments)
    return [int(value) if value.is_integer() else value for value in values]


def _of_coefficient(figure: Figure, node: tree.Node) -> Part:
    """`ar1` is named so in a fit, and shown as φ₁. A question may write either."""
    if isinstance(node, tree.Indexed) and node.base.word in _KINDS:
        node = replace(node, base=tree.Name(_KINDS[node.base.word]))
    name = str(node).replace("_", "")
    shown: tree.Node = node
    if isinstance(node, tree.Indexed) and node.base.word in _LETTERS:
        shown = replace(node, base=tree.Name(_LETTERS[node.base.word]))
    words = {"mean": Message("the mean"), "drift": Message("the drift")}
    title = figure.title(words.get(name, shown))
    return Part(title, figure.how, partial(figure.read, name=name), fitted=True)


def _p_value(tested: tree.Node, lab: Lab) -> Part:
    name, arguments = _call(tested)
    if name not in TESTS or not (test := _part(tested, lab)):
        return _of_coefficient(SIGNIFICANCE, tested)
    title = Message("the p-value of {statistic}", statistic=test.title)
    if arguments[1:]:
        df = int(_evaluated(arguments[0], {}) - _evaluated(arguments[1], {}))
        title = Message("{p_value}, with {df} degrees of freedom", p_value=title, df=df)
    return replace(test, title=title, read=partial(test.read, p_value=True))


def _readings(
    node: tree.Node, parts: Mapping[tree.Node, Part], lab: Lab, run: Run | None, first: Run | None
) -> Iterator[Reading]:
    """Yield one tool's values. Only the first tool, which gives the key, must have one."""
    try:
        options = [list(p.read(run if p.fitted else sample_of(lab))) for p in parts.values()]
    except InputError:
        if run is first:
            raise
        return
    for choice in product(*options):
        each = (
            choice[0] if node in parts else _combined(node, dict(zip(parts, choice, strict=True)))
        )
        yield replace(each, faulty=True) if run and run.stuck else each


def _combined(node: tree.Node, readings: Mapping[tree.Node, Reading]) -> Reading:
    """Return a formula's value, and carry the scales and the slacks through its derivatives."""
    values = {part: reading.value for part, reading in readings.items()}
    value, named = math.nan, list(dict.fromkeys(each.convention for each in readings.values()))
    convention = Message("{text}", text=tuple(named)) if named[1:] else named[0]
    faulty = any(each.faulty for each in readings.values())
    if not all(map(math.isfinite, values.values())):
        return Reading(value, 1, convention)
    if isinstance(node, tree.Relation | tree.Logic):
        holds = holds_at(_with_values(node, values), {})
        return Reading(float(holds), 1, convention, faulty=faulty)
    value, scale, slack, doubt = _evaluated(node, values), 0.0, 0.0, 0.0
    for part, each in readings.items():
        step = _STEP * (each.scale or 1)
        slope = abs(_evaluated(node, values | {part: each.value + step}) - value) / step
        scale = max(scale, slope * each.scale)
        slack, doubt = slack + slope * each.slack, doubt + slope * each.doubt
    return Reading(value, scale, convention, slack, doubt, faulty)


def _with_values(node: tree.Node, values: Mapping[tree.Node, float]) -> tree.Node:
    if node in values:
        return number_tree(Fraction(values[node]))
    return tree.map_children(node, lambda child: _with_values(child, values))


def _evaluated(node: tree.Node, values: Mapping[tree.Node, float]) -> float:
    try:
        value = complex(value_at(_with_values(node, values), {}))
    except ArithmeticError:
        return math.nan
    return math.nan if value.imag else value.real
