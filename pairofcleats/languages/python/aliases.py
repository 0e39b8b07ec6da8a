"""The types that Python code holds as values: aliases made by assignment, and types in quotes.

Only a use as a type shows that a value is one, so they are read from their text when that is met.
"""

import ast
import warnings
from collections.abc import Iterator
from functools import lru_cache

from pairofcleats.declarations import Declaration, Type, TypeParameter
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Side
from pairofcleats.languages.python.declarations import quoted


def assigned_alias(side: Side, count: int) -> Declaration | None:
    """What a constant stands for, where it is used as a type with `count` arguments."""
    annotation, value = side.declared.type, side.declared.value
    is_marked = annotation is not None and annotation.name.endswith("TypeAlias")
    if not is_marked and (annotation or value == "None" or value.startswith(("'", '"'))):
        return None
    type = parsed(value)
    if type is None:
        return None
    if not type.arguments and count:  # Another name for a generic class passes them on.
        names = [f"#{at}" for at in range(count)]
        type = Type(type.name, tuple(map(Type, names)))
    else:
        names = list(dict.fromkeys(_variables(side, type))) if count else []
    return Declaration(type_parameters=tuple(map(TypeParameter, names)), type=type)


def _variables(side: Side, type: Type) -> Iterator[str]:
    found = side.graph.reference(side.file, side.scope, type.name)
    for chunk in side.graph.chunks(found) if isinstance(found, Place) else ():
        is_made = any(edge.to.endswith(("TypeVar", "ParamSpec")) for edge in chunk.edges)
        yield from [type.name] * (is_made and chunk.kind == "ConstantDeclaration")
    for each in type.arguments:
        yield from _variables(side, each)


@lru_cache(maxsize=1024)
def parsed(text: str) -> Type | None:
    """The tree that the same text has as an annotation. None unless it can be a type."""
    try:
        with warnings.catch_warnings(action="ignore"):
            node = ast.parse(text.strip(), mode="eval").body
        is_data = isinstance(node, ast.List | ast.Tuple | ast.UnaryOp) or (
            isinstance(node, ast.Constant) and not isinstance(node.value, str | None)
        )
        return None if is_data else _type(node)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _type(node: ast.expr) -> Type:
    match node:
        case ast.Name(name):
            return Type(name)
        case ast.Attribute(ast.Name() | ast.Attribute() as owner, name):
            return Type(f"{_type(owner).name}.{name}")
        case ast.Subscript(ast.Name() | ast.Attribute() as generic, inner):
            arguments = inner.elts if isinstance(inner, ast.Tuple) and inner.elts else [inner]
            return Type(_type(generic).name, tuple(map(_argument, arguments)))
        case ast.BinOp(left, ast.BitOr(), right):
            sides = _type(left), _type(right)
            return Type(
                "|", tuple(t for s in sides for t in (s.arguments if s.name == "|" else [s]))
            )
        case ast.Constant(str(text)):
            return quoted(text)
        case ast.Constant(None):
            return Type("None")
    raise ValueError("It is no type.")


def _argument(node: ast.expr) -> Type:
    """Beside types, there are lists of them, and the values in `Literal` and `Annotated`."""
    if isinstance(node, ast.List | ast.Tuple) and node.elts:
        return Type("()", tuple(map(_argument, node.elts)))
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return Type("-", (_argument(node.operand),))
    try:
        return _type(node)
    except ValueError:
        return Type(ast.unparse(node))
