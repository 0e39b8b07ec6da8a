"""What a report needs to put a diff in order, and that its events do not say."""

from msgspec import Struct, field

from pairofcleats.events import ChunkEvent

HINTS_VERSION = 1


class Hints(Struct, rename="camel"):
    """`public_before` and `public_after` have the ids of changed chunks that are declared public.

    `roles` has what a file is for, where its path alone does not tell. In the files of
    `only_imports`, nothing but imports changed between the symbols. `modifiers` has, by a chunk's
    newer id, those that it lost and those that it gained.
    """

    version: int = HINTS_VERSION
    public_before: set[str] = field(default_factory=set)
    public_after: set[str] = field(default_factory=set)
    roles: dict[str, str] = field(default_factory=dict)
    only_imports: set[str] = field(default_factory=set)
    modifiers: dict[str, tuple[list[str], list[str]]] = field(default_factory=dict)

    def update(self, other: "Hints") -> None:
        self.public_before |= other.public_before
        self.public_after |= other.public_after
        self.roles |= other.roles
        self.only_imports |= other.only_imports
        self.modifiers |= other.modifiers

    def publicity(self, event: ChunkEvent) -> tuple[bool, bool]:
        """Whether its symbol was public, and whether it is."""
        before, after = event.before, event.after
        return (
            before is not None and before.chunk_id in self.public_before,
            after is not None and after.chunk_id in self.public_after,
        )
