"""What breaks the users of JavaScript and TypeScript code."""

from collections.abc import Sequence

from pairofcleats.languages.contracts import Contracts
from pairofcleats.model import Chunk


class ScriptContracts(Contracts):
    implied = ("constructor",)

    def __init__(self) -> None:
        super().__init__(always_there=frozenset({"toString"}))


class JavaScriptContracts(ScriptContracts):
    forgives_missing_arguments = True

    def looks_the_same(self, before: Sequence[Chunk], after: Sequence[Chunk]) -> bool:
        """There are many ways to write one function, and callers see little of them."""
        old, new = (
            [("async" in c.modifiers, self.parameters(c)) for c in s] for s in (before, after)
        )
        return old == new
