"""What breaks the users of a language, beyond the rules that all languages share."""

from collections.abc import Sequence

from pairofcleats.declarations import Parameter
from pairofcleats.languages.codebase import Graph, Place
from pairofcleats.model import Chunk


class Contracts:
    # Constructors that a class is given if it defines none.
    implied: tuple[str, ...] = ()
    # What a first parameter is called when it is the receiver.
    receivers: tuple[str, ...] = ()
    # Whether a caller may leave out any argument.
    forgives_missing_arguments = False

    def __init__(
        self, *, named_arguments: bool = False, always_there: frozenset[str] = frozenset()
    ) -> None:
        # Whether a caller can pass an argument by its name.
        self.named_arguments = named_arguments
        # What every object has, so that removing one's own version breaks no caller.
        self.always_there = always_there

    def is_called(self, chunk: Chunk) -> bool:
        """False for a definition that only accompanies the one that callers use."""
        return True

    def parameters(self, chunk: Chunk) -> Sequence[Parameter] | None:
        """None for what users do not call."""
        return chunk.symbol.parameters if chunk.symbol else None

    def looks_the_same(self, before: Sequence[Chunk], after: Sequence[Chunk]) -> bool:
        """Whether two signatures are only two ways to write one thing."""
        return False

    def is_incidental(self, chunk: Chunk) -> bool:
        """Whether it is public only because nobody thought to hide it."""
        return False

    def is_set_elsewhere(self, old: Graph, member: Place, new: Graph, successor: Place) -> bool:
        """Whether something other than a member's own type answers for that member."""
        return False

    def made_constructor(self, graph: Graph, owner: Place) -> list[Parameter] | None:
        """The parameters of a constructor that is made from a type's fields.

        One of the `type` "?" may or may not be among them.
        """
        return None
