"""A symbol that became another kind of thing."""

from pairofcleats.check.shapes.change import ALIAS, TYPES, Change
from pairofcleats.check.wording import noun
from pairofcleats.languages.codebase import FUNCTIONS, VALUES
from pairofcleats.languages.contracts import Break

_LITERAL_STARTS = tuple("0123456789\"'[{")


def kind_breaks(change: Change) -> list[Break] | None:
    """None if it is of the same kind, so that the two can be compared further."""
    was, now, contracts = change.was, change.now, change.contracts
    old, new = was.chunk.kind, now.chunk.kind
    was_called, is_called = (contracts.parameters(each.chunk) is not None for each in (was, now))
    if old in FUNCTIONS and new in FUNCTIONS:
        problem = f"is {'now' if was_called else 'no longer'} a property"
        return None if was_called == is_called else [Break("kind-changed", "", problem)]
    if old == new or (old in VALUES and new in VALUES):
        return None
    nouns = [noun([each.chunk], article=True) for each in (was, now)]
    sure = Break("kind-changed", "", f"changed from {nouns[0]} to {nouns[1]}")
    if old in TYPES and new in TYPES:
        return [sure._replace(unsure=contracts.is_structural and old == "InterfaceDeclaration")]
    if old in VALUES and is_called and was.declared.value.startswith(_LITERAL_STARTS):
        return [sure._replace(unsure=True)]
    # A value, an alias or a property can stand for nearly anything.
    if {old, new} & {*VALUES, ALIAS} or not (
        contracts.enforces_types and (was_called or is_called)
    ):
        return []
    return [sure._replace(unsure=contracts.is_structural)]
