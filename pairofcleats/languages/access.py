"""Rules for what is public, where languages share them. A member also needs a public parent."""

from collections.abc import Container

from msgspec import Struct


class Declared(Struct, frozen=True, gc=False):
    """A definition, as the rules see it.

    `exports` holds the names that the file lists as exported, or is None if it has no such list.
    `hint` is what the reader or a label says of it: "public", "private", or nothing.
    """

    name: str
    kind: str
    modifiers: tuple[str, ...]
    parent_kind: str | None
    exports: Container[str] | None
    hint: str

    def has(self, *modifiers: str) -> bool:
        return any(modifier in self.modifiers for modifier in modifiers)

    @property
    def is_in_contract(self) -> bool:
        return self.parent_kind in ("interface", "trait")

    @property
    def is_in_value(self) -> bool:
        return self.parent_kind in ("constant", "field")


def never(declared: Declared) -> bool:
    return False


def if_declared(declared: Declared) -> bool:
    """It has to say that it is public."""
    if declared.has("private"):  # Also as `private protected`.
        return False
    if declared.has("public", "protected", "open") or declared.kind in ("namespace", "impl"):
        return True
    return (declared.hint == "public" or declared.is_in_contract) and unless_hidden(declared)


def unless_hidden(declared: Declared) -> bool:
    return declared.hint != "private" and not declared.has("private", "internal", "fileprivate")
