"""Printing a tree and reading it back gives the same tree, in each notation and language."""

from xml.etree import ElementTree

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from refts.notation import printing
from refts.notation import tree as t
from refts.notation.reader import Vocabulary, read

pytestmark = pytest.mark.filterwarnings("ignore:Generating overly large repr")

CALLED = [t.Name("acvf"), t.Name("rho"), t.Indexed(t.Name("X", ("hat",)), (t.Name("T"),))]
VOCABULARY = Vocabulary(frozenset(CALLED), frozenset({"acvf", "ar_roots", "mean"}))
WORDS = "a b e h i n o s t x E I X Z B phi Phi theta sigma pi Delta epsilon ell infinity \\e mean"


def several(items, least=2):
    return st.lists(items, min_size=least, max_size=3).map(tuple)


numbers = st.sampled_from(["0", "1", "2", "12", "250", "0.5", "1.250", "1.2e-3"]).map(t.Number)
lags = st.sampled_from("hjk").map(t.Name)
marks = st.sampled_from([(), (), ("hat",), ("bar",), ("star",), ("prime",), ("tilde", "prime")])
names = st.sampled_from(WORDS.split()).map(t.Name) | st.builds(
    t.Name, st.sampled_from(["S", "beta", "y"]), marks, st.sampled_from(["", "", "2"])
)
letters = names.filter(lambda name: name.word not in ("sigma", "mean"))
comparisons = st.sampled_from(["=", "!=", "<", "<=", ">", ">=", "≈"])


def relations(sides, left=None):
    return st.builds(
        t.Relation, st.tuples(sides if left is None else left, sides), st.tuples(comparisons)
    )


def conditions(sides):
    simple = relations(sides, lags)
    return simple | st.builds(t.Logic, st.sampled_from(["and", "or"]), several(simple))


def cases(values):
    branches = several(st.builds(t.Branch, values, conditions(values)), least=1)
    last = st.tuples(st.builds(t.Branch, values, st.none() | conditions(values)))
    return st.builds(lambda first, last: t.Cases(first + last), branches, last)


def compound(inner):
    unary = "sqrt abs exp log cos acos floor ceil factorial sign re conj Var E"
    binary = st.sampled_from(["min", "mod", "binomial", "Cov", "root"]).map(t.Name)
    small = st.sampled_from(["2", "12", "0.5"]).map(t.Number)
    operations = st.sampled_from(["sum", "product"])
    exponents = small | inner.filter(lambda node: not is_large_number(node))
    return st.one_of(
        st.builds(t.Add, several(inner)),
        st.builds(t.Multiply, several(inner)),
        st.builds(t.Multiply, st.tuples(inner, inner)),
        st.builds(t.Negative, inner),
        st.builds(t.PlusMinus, inner, st.booleans()),
        st.builds(t.Divide, inner, inner),
        st.builds(t.Power, inner, exponents),
        st.builds(t.Indexed, letters, st.tuples(inner) | st.tuples(lags, inner), st.none() | lags),
        st.builds(t.Call, st.sampled_from(unary.split()).map(t.Name), st.tuples(inner)),
        st.builds(t.Call, binary, st.tuples(inner, inner)),
        st.builds(t.Call, st.sampled_from(CALLED), several(inner, least=1)),
        st.builds(t.Iterated, operations, inner, lags, inner, inner, st.none() | relations(lags)),
        st.builds(t.Indicator, conditions(inner)),
        cases(inner),
    )


def is_large_number(node):
    """An exponent such as 250^12 is beyond the reader's limit."""
    parts = list(t.walk(node))
    return len(parts) > 1 and not any(isinstance(part, t.Name) for part in parts)


expressions = st.recursive(numbers | names, compound, max_leaves=10)
orders = st.builds(t.Order, st.just("ARMA"), st.tuples(lags, lags)) | st.builds(
    t.Order, st.just("SARIMA"), st.tuples(*[lags] * 3), st.tuples(*[lags] * 3), st.none() | lags
)
trees = st.one_of(
    expressions,
    expressions,
    relations(expressions),
    conditions(expressions),
    st.builds(t.Collection, several(expressions), st.sampled_from(["{}", "[]", "()", ""])),
    st.builds(t.Collection, st.tuples(numbers, numbers), st.sampled_from(["[)", "(]"])),
    orders | st.builds(t.Truth, st.booleans()),
)


def flat(node):
    """A sum within a sum that code has built is printed with no brackets, and so is a product."""
    node = t.map_children(node, flat)
    if not isinstance(node, t.Add | t.Multiply):
        return node
    groups = (t.children(p) if type(p) is type(node) else [p] for p in t.children(node))
    return type(node)(tuple(part for group in groups for part in group))


@settings(max_examples=250, deadline=None, derandomize=True, database=None)
@given(trees)
@example(read("0 if h = 0; ∓1 otherwise"))
def test_what_is_printed_reads_back_the_same(node):
    for language in ("en", "fr"):
        for printer in (printing.plain, printing.unicode, printing.latex):
            text = printer(node, language)
            assert flat(read(text, VOCABULARY)) == flat(node), text
        assert_well_formed(printing.mathml(node, language))


def assert_well_formed(markup):
    parts = {"mfrac": 2, "msub": 2, "msup": 2, "mover": 2, "msubsup": 3, "munderover": 3}
    for element in ElementTree.fromstring(markup).iter():
        assert len(element) == parts.get(element.tag, len(element))


@pytest.mark.slow
@settings(max_examples=10_000, deadline=None, database=None)
@given(trees)
def test_many_more_trees_read_back_the_same(node):
    test_what_is_printed_reads_back_the_same.hypothesis.inner_test(node)
