"""How a language writes the expressions through which a value is reached."""

from collections.abc import Callable, Mapping

from msgspec import Struct, field
from tree_sitter import Node

from pairofcleats.languages import nodes
from pairofcleats.languages.notes import Binding, Notes
from pairofcleats.references import RETURNED

# A child of a node: the name of its field, its place among the named children, or a function.
Part = str | int | Callable[[Node], Node | None]


def part(node: Node, which: Part | None) -> Node | None:
    if which is None:
        return None
    if isinstance(which, str):
        return node.child_by_field_name(which)
    if isinstance(which, int):
        found = nodes.parts(node)
        return found[which] if -len(found) <= which < len(found) else None
    return which(node)


class Call(Struct, frozen=True):
    """With a `receiver`, the callee is only the name of a method."""

    callee: Part
    arguments: Part | None
    receiver: Part | None = None


class Expressions(Struct, frozen=True, eq=False, kw_only=True):
    """Keys and values that name node kinds hold any number of them, parted by spaces."""

    # Nodes whose text is a name, qualified or not.
    names: str
    # Further such nodes, which name only types.
    types: str = ""
    # Nodes whose names use nothing, as in an import.
    not_read: str = ""
    # The route that a name ends, if it is called in code that the grammar leaves as tokens.
    unparsed: Callable[[Node], str | None] | None = None
    # The object and the name of a member.
    members: Mapping[str, tuple[Part, Part]]
    calls: Mapping[str, Call]
    # Nodes that are, for this purpose, the same as one part of theirs.
    passes: Mapping[str, Part] = field(default_factory=dict)
    # The type of an expression that states it, and the collection of an element.
    typed: Mapping[str, Part] = field(default_factory=dict)
    elements: Mapping[str, Part] = field(default_factory=dict)
    # For each type, the kinds of literal that have it.
    literals: Mapping[str, str] = field(default_factory=dict)
    # The name of an expression's type, where its kind alone does not tell.
    evident: Mapping[str, Callable[[Node], str | None]] = field(default_factory=dict)
    # An argument's label, if it has one, and its value.
    arguments: Mapping[str, tuple[Part | None, Part]] = field(default_factory=dict)
    spreads: str = ""
    # Nodes that end the local variables in them, and readers that note those variables.
    scopes: str
    locals: Mapping[str, Callable[[Node, Node, Notes], None]]


def binds(
    name: Part | None,
    type: Part | None = None,
    value: Part | None = None,
    *,
    names: str = "identifier",
    element: bool = False,
    hoisted: bool = False,
) -> Callable[[Node, Node, Notes], None]:
    """Reads a variable, or each of the `names` in a pattern. With no `name`, the node is that.

    It is visible after its value, or if it is `hoisted`, in all of its scope.
    """
    wanted = frozenset(names.split())

    def read(node: Node, parent: Node, notes: Notes) -> None:
        target = node if name is None else part(node, name)
        if target is None:
            return
        source = part(node, value)
        start = 0 if hoisted else max(target.end_byte, source.end_byte if source else 0)
        if target.type in wanted:
            notes.bindings.append(Binding(target, start, part(node, type), source, element))
        else:
            inside = nodes.descendants(target, wanted, _NOT_BOUND)
            notes.bindings += [Binding(each, start) for each in inside]

    return read


def returns(functions: str) -> Callable[[Node, Node, Notes], None]:
    """Reads a `return` right in the body of one of the `functions`, if that declares no result."""
    kinds = frozenset(functions.split())

    def read(node: Node, parent: Node, notes: Notes) -> None:
        function = parent.parent
        if function and function.type in kinds and not nodes.field(function, "return_type"):
            notes.bindings.append(Binding(node, 0, None, nodes.first(node), called=RETURNED))

    return read


# Fields of a pattern that use names, and do not bind them.
_NOT_BOUND = ("type", "right", "key", "default_value", "object", "subscript", "index")
