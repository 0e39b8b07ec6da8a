"""Each language's rule for what is public. A member is public only if its parent is, too."""

from collections.abc import Container

from msgspec import Struct


class Declared(Struct, frozen=True, gc=False):
    """A definition, as the rules see it.

    `exports` holds the names that the file lists as exported, or is None if it has no such list.
    `hint` is what the query says of it: "public", "private", or nothing.
    """

    name: str
    kind: str
    modifiers: tuple[str, ...]
    parent_kind: str | None
    exports: Container[str] | None
    hint: str

    def has(self, *modifiers: str) -> bool:
        return any(modifier in self.modifiers for modifier in modifiers)


_CONTRACTS = ("interface", "trait")
_VALUES = ("constant", "field")


def always(declared: Declared) -> bool:
    return True


def never(declared: Declared) -> bool:
    return False


def unless_underscored(declared: Declared) -> bool:
    return not declared.name.startswith("_")


def python(declared: Declared) -> bool:
    name = declared.name
    if declared.parent_kind is None and declared.exports is not None:
        return name in declared.exports
    return not name.startswith("_") or (name.startswith("__") and name.endswith("__"))


def exported(declared: Declared) -> bool:
    if declared.parent_kind is None:
        if declared.exports is None:  # A script, whose ambient declarations are global.
            return declared.has("declare")
        return declared.name in declared.exports or declared.hint == "public"
    if declared.parent_kind == "namespace":
        return declared.has("export") or declared.hint == "public"
    if declared.parent_kind in _VALUES and declared.hint != "public":
        return False
    return not (declared.has("private") or declared.name.startswith(("#", "_")))


def capitalised(declared: Declared) -> bool:
    return declared.name[:1].isupper()


def rust(declared: Declared) -> bool:
    return (
        declared.kind == "impl"
        or declared.hint == "public"
        or declared.parent_kind in _CONTRACTS
        or declared.has("pub")
    )


def declared_public(declared: Declared) -> bool:
    if declared.has("private"):  # C# has `private protected`.
        return False
    if declared.has("public", "protected", "open") or declared.kind in ("namespace", "impl"):
        return True
    implied = declared.hint == "public" or declared.parent_kind in _CONTRACTS
    return implied and unless_hidden(declared)


def java(declared: Declared) -> bool:
    """The methods of an anonymous class cannot be named from outside."""
    return declared.parent_kind not in _VALUES and declared_public(declared)


def unless_hidden(declared: Declared) -> bool:
    return declared.hint != "private" and not declared.has("private", "internal", "fileprivate")


def linked(declared: Declared) -> bool:
    """In a C or C++ source file. Types, macros and variables are offered by headers."""
    hidden = declared.hint == "private" or declared.has("static")
    return declared.kind in ("function", "namespace") and not hidden
