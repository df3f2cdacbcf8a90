from dataclasses import dataclass

from refts.notation.reader import read
from refts.notation.tree import Name, Node, map_children, walk


@dataclass(frozen=True)
class Pair(Node):
    label: str
    parts: tuple[Node, ...]


def test_a_walk_meets_parents_first_and_goes_from_left_to_right():
    assert list(map(str, walk(read("a/b + c_t")))) == [
        "a/b + c_t",
        "a/b",
        "a",
        "b",
        "c_t",
        "c",
        "t",
    ]


def test_a_kind_of_node_defined_elsewhere_is_walked_and_mapped():
    pair = Pair("x", (Name("a"), Name("b")))
    assert list(walk(pair)) == [pair, Name("a"), Name("b")]
    assert map_children(pair, lambda _: Name("c")) == Pair("x", (Name("c"), Name("c")))
