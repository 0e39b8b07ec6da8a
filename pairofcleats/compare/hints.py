"""What a report needs to put a diff in order, and that its events do not say."""

from collections.abc import Callable

from msgspec import Struct, field

from pairofcleats.events import ChunkEvent

HINTS_VERSION = 1


class Hints(Struct, rename="camel"):
    """`public` has for each file the ids of its changed chunks that are declared public, before
    and after. Spaces part them, since a million of them in sets would take 250 MB.

    `roles` has what a file is for, where its path alone does not tell. In the files of
    `only_imports`, nothing but imports changed between the symbols. `modifiers` has, by a chunk's
    newer id, those that it lost and those that it gained.
    """

    version: int = HINTS_VERSION
    public: dict[str, tuple[str, str]] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)
    only_imports: set[str] = field(default_factory=set)
    modifiers: dict[str, tuple[list[str], list[str]]] = field(default_factory=dict)

    def update(self, other: "Hints") -> None:
        self.public |= other.public
        self.roles |= other.roles
        self.only_imports |= other.only_imports
        self.modifiers |= other.modifiers

    def note_public(self, path: str, before: set[str], after: set[str]) -> None:
        if before or after:
            was = " ".join(sorted(before))
            self.public[path] = was, was if before == after else " ".join(sorted(after))

    def publicity(self, path: str) -> Callable[[ChunkEvent], tuple[bool, bool]]:
        """Tells of an event in a file whether its symbol was public, and whether it is."""
        was, now = (set(ids.split()) for ids in self.public.get(path, ("", "")))
        return lambda event: (
            event.before is not None and event.before.chunk_id in was,
            event.after is not None and event.after.chunk_id in now,
        )
