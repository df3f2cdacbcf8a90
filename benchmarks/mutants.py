"""Small faults to put into the source, one at a time, for mutation.py."""

import ast
import copy
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SWAPS = {
    ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Div], ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult], ast.Mod: [ast.FloorDiv], ast.Pow: [ast.Mult],
    ast.BitAnd: [ast.BitOr], ast.BitOr: [ast.BitAnd], ast.And: [ast.Or], ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.GtE], ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE], ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq], ast.NotEq: [ast.Eq], ast.Is: [ast.IsNot], ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn], ast.NotIn: [ast.In],
}  # fmt: skip
OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any"}
DROPPED = (ast.Expr, ast.Assign, ast.AugAssign, ast.Raise, ast.Break, ast.Continue)


@dataclass(frozen=True)
class Mutant:
    """`new` stands for `old` in `unit`, which is a function, a method or a module's constant.

    `key` names the mutant for as long as its unit is unchanged, wherever that moves in the file.
    """

    key: str
    path: Path
    unit: ast.stmt
    statement: ast.stmt
    old: ast.AST
    new: ast.AST

    def __str__(self) -> str:
        place = f"{self.path}:{self.old.lineno}:{self.old.col_offset}"
        return f"{place}  {ast.unparse(self.old)}  ->  {ast.unparse(self.new)}"

    def changed_unit(self) -> ast.stmt:
        # deepcopy takes what its memo holds for an object as the copy of that object.
        return copy.deepcopy(self.unit, {id(self.old): ast.copy_location(self.new, self.old)})


def mutants_of(path: Path, decorator: str | None = None) -> Iterator[Mutant]:
    """Yield the mutants of a file, or only of its functions that have the decorator."""
    for unit in _units(ast.parse(path.read_text(encoding="utf-8")).body):
        if decorator is None or decorator in map(ast.unparse, getattr(unit, "decorator_list", ())):
            digest = zlib.crc32(ast.dump(unit).encode())
            name = f"{path.as_posix()} {getattr(unit, 'name', 'constant')} {digest:08x}"
            changes = (
                (statement, old, new)
                for statement, old in _parts(unit, unit)
                if old is not unit
                for new in _changes(old)
            )
            for number, change in enumerate(changes):
                yield Mutant(f"{name} {number}", path, unit, *change)


def _units(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    for node in body:
        if isinstance(node, ast.ClassDef):
            yield from (method for method in node.body if isinstance(method, ast.FunctionDef))
        elif isinstance(node, ast.FunctionDef | ast.Assign | ast.AnnAssign):
            yield node


def _parts(node: ast.AST, statement: ast.stmt) -> Iterator[tuple[ast.stmt, ast.AST]]:
    """Yield each node with its statement, but no type, decorator, docstring or message text."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    statement = node if isinstance(node, ast.stmt) else statement
    yield statement, node
    skipped = [getattr(node, "annotation", None), getattr(node, "returns", None)]
    skipped += getattr(node, "decorator_list", [])
    if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Message", "TypeVar", "cast"):
        skipped += node.args[:1]
    for child in ast.iter_child_nodes(node):
        if child not in skipped:
            yield from _parts(child, statement)


def _changes(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op):
            yield from (_with(node, op=other()) for other in SWAPS.get(type(op), ()))
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                for other in SWAPS[type(op)]:
                    yield _with(node, ops=[*ops[:k], other(), *ops[k + 1 :]])
        case ast.UnaryOp(op=ast.USub() | ast.Not(), operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield ast.Constant(value + 1)
        case ast.Constant(value=str(value)):
            yield ast.Constant(f"X{value}")
        case ast.Name(id=name) if name in OPPOSITES:
            yield _with(node, id=OPPOSITES[name])
        case ast.IfExp(body=body, orelse=otherwise):
            yield _with(node, body=otherwise, orelse=body)
        case ast.Return(value=value) if value and ast.unparse(value) != "None":
            yield ast.Return(None)
    if isinstance(node, DROPPED):
        yield ast.Pass()


def _with(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed
