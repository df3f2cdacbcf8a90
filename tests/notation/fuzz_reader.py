"""Fuzz the reader and the printers: any text gives a tree that prints, or a NotationError.

pip install atheris
python tests/notation/fuzz_reader.py -max_total_time=600 -timeout=10 -len_control=0 -max_len=40
"""

import sys
from xml.etree import ElementTree

_SPELLINGS = r"""
0 1 2 12 0.5 1,250 1e3 x h j t X Z B e E I c phi sigma pi gamma mean \e ( ) [ ] { } \{ \} | + - ± *
/ ^ _ ! % ' . , ; : & \\ ... = ≈ != < <= in ² ₁ ½ √ ∑ 𝟙 ∅ · ~ $ \frac \binom \sqrt \hat \bar \over
\left \right \text{ \mathbb \quad \begin{cases} \end{cases} \begin{pmatrix} \end{pmatrix} \lfloor
\rfloor \begin{array}{l} \end{array} cos log min mod root sum AR SARIMA process
"""
_WORDS = "if otherwise then and or not even yes with from to of"
FRAGMENTS = [*_SPELLINGS.split(), *(f" {word} " for word in _WORDS.split()), " ", "\n"]


def exercise(text):
    """Put the text through everything, and return whether it was readable."""
    from refts.notation import printing, reader, tree

    functions = frozenset(map(tree.Name, ["gamma", "pi"]))
    vocabulary = reader.Vocabulary(functions, frozenset({"mean"}))
    nodes = []
    for attempt in (
        lambda: [reader.read_for_display(text)],
        lambda: [reader.read(text, vocabulary), *reader.other_readings(text, vocabulary)],
        lambda: [reader.read(text, length=2)],
    ):
        try:
            nodes += attempt()
        except reader.NotationError as error:
            assert 0 <= error.position <= len(text)
    for node in nodes:
        for part in tree.walk(node):
            assert part.span is None or 0 <= part.span[0] <= part.span[1] <= len(text)
            assert not isinstance(part, tree.Number) or part.value >= 0
        assert printing.plain(node) and printing.unicode(node, "fr") and printing.latex(node)
        ElementTree.fromstring(printing.mathml(node))
    return bool(nodes)


def _one_input(data):
    """The first byte says whether the others are text, or each the number of a fragment."""
    if data[:1] < b"\x30":
        exercise(data[1:].decode(errors="ignore"))
    else:
        exercise("".join(FRAGMENTS[byte % len(FRAGMENTS)] for byte in data[1:]))


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["refts.notation"]):
        exercise("x")
    atheris.Setup(sys.argv, _one_input)
    atheris.Fuzz()
