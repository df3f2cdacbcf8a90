"""A file or a cell cut into its top-level statements, so that a faulty one costs only itself."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

# A long string or a long bracket may hold this many lines that look like the start of a statement.
MAX_JOINED = 100

_START = re.compile(r"(?!(else|elif|except|finally)\b)[^\s#)\]}]")
_UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


@dataclass(frozen=True)
class Statement:
    """A statement that starts on `line`, or the error that kept it from being parsed."""

    line: int
    text: str
    parsed: ast.stmt | Exception

    @property
    def is_definition(self) -> bool:
        """Whether it imports, defines, or assigns without calling anything."""
        if isinstance(self.parsed, ast.Assign | ast.AnnAssign):
            return not any(isinstance(node, ast.Call) for node in ast.walk(self.parsed))
        return isinstance(self.parsed, ast.Import | ast.ImportFrom | ast.FunctionDef | ast.ClassDef)

    @property
    def is_stub(self) -> bool:
        """Whether it is a function with nothing written in it, as in a starter file."""
        return isinstance(self.parsed, ast.FunctionDef) and all(map(_is_filler, self.parsed.body))

    def attempts(self, name: str) -> bool:
        """Return whether it seems meant to define this name."""
        binding = rf"\bdef\s+{name}\b|^{name}\s*=|\bimport\b.*\b{name}\b"
        header = rf"^\w*\s*{name}\s*\(.*(:|{{)\s*$"
        return re.search(f"{binding}|{header}", self.text, re.MULTILINE) is not None


def _is_filler(node: ast.stmt) -> bool:
    if isinstance(node, ast.Raise):
        return ast.unparse(node).startswith("raise NotImplementedError")
    is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_text or isinstance(node, ast.Pass)


def statements(lines: list[str]) -> Iterator[Statement]:
    """Yield the statements in order. Around a syntax error, the margin shows where each starts."""
    whole = _parsed(lines, 0, len(lines))
    if not isinstance(whole, Exception):
        yield from whole
        return
    starts = [0, *(n for n, line in enumerate(lines) if n and _START.match(line)), len(lines)]
    done = 0
    for index, (start, end) in enumerate(pairwise(starts)):
        if start < done:
            continue
        errors = []
        for stop in starts[index + 1 : index + 1 + MAX_JOINED]:
            found = _parsed(lines, start, stop)
            if not isinstance(found, Exception):
                yield from found
                done = stop
                break
            errors.append(found)
        else:
            line = start + (getattr(errors[0], "lineno", None) or 1)
            yield Statement(line, "\n".join(lines[start:end]).rstrip(), errors[0])


def _parsed(lines: list[str], start: int, stop: int) -> list[Statement] | Exception:
    try:
        module = ast.increment_lineno(ast.parse("\n".join(lines[start:stop])), start)
    except _UNPARSABLE as error:
        return error
    return [
        Statement(node.lineno, "\n".join(lines[node.lineno - 1 : node.end_lineno]), part)
        for node in module.body
        for part in _one_import_each(node)
    ]


def _one_import_each(node: ast.stmt) -> list[ast.stmt]:
    """`import matplotlib, numpy` must still give NumPy."""
    if isinstance(node, ast.Import):
        return [ast.copy_location(ast.Import([name]), node) for name in node.names]
    return [node]
