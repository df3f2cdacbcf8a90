"""What a model adds to the notation."""

from dataclasses import dataclass

from refts.notation.tree import Indexed, Name


@dataclass(frozen=True)
class Vocabulary:
    """`functions` are the names that a following bracket calls, where it would else multiply.

    `words` are names of several letters, such as `acvf` or `ar_roots`, that are not to be split.
    With `several_noises`, σ_Z keeps its subscript, where it would else be σ.
    """

    functions: frozenset[Name | Indexed] = frozenset()
    words: frozenset[str] = frozenset()
    several_noises: bool = False
