"""What breaks the users of Go code."""

from collections.abc import Iterator
from typing import ClassVar

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import Files, Graph, Place
from pairofcleats.languages.contracts import Break, Contracts, Side, declared, has
from pairofcleats.model import Chunk

_NOT_IMPORTED = frozenset({"testdata", "vendor", "third_party", "example", "examples"})


class GoContracts(Contracts):
    manifest = "go.mod"
    harmful_gains = harmful_losses = ""
    minds_bases = False
    has_subtypes = False
    top_types = frozenset({"any"})
    spellings: ClassVar = {"byte": "uint8", "rune": "int32"}
    no_result = Type("()")

    def named_part(self, code: Files, path: str, folder: str | None) -> str:
        """Any package can be imported, whatever its folder is called."""
        steps = path.split("/")
        is_skipped = any(step in _NOT_IMPORTED or step[0] in "._" for step in steps)
        return f"testdata/{steps[-1]}" if is_skipped else steps[-1].removeprefix("test_")

    def is_set_elsewhere(self, old: Graph, member: Place, new: Graph, successor: Place) -> bool:
        """An embedded type is a field that has its name."""
        embedded = [base for chunk in new.chunks(successor) for base in declared(chunk).bases]
        return any(declared(chunk).type in embedded for chunk in old.chunks(member)) and any(
            _name(base) == member.own_name for base in embedded
        )

    def is_alias(self, chunk: Chunk) -> bool:
        return has(chunk, "alias")

    def can_be_implemented(self, side: Side) -> bool:
        """Not with a method that is not exported."""
        family = [side.place, *(b for b in side.graph.bases(side.place) if isinstance(b, Place))]
        names = (name for each in family for name in side.graph.homes(each)[0].members(each.name))
        return side.chunk.kind == "InterfaceDeclaration" and all(n[0].isupper() for n in names)

    def own_breaks(self, was: Side, now: Side) -> Iterator[Break]:
        old, new = (each.declared.receiver for each in (was, now))
        if (
            old
            and new
            and old.declared
            and new.declared
            and old.declared.name != "*" == new.declared.name
        ):
            yield Break("type-changed", "receiver", "is now a method of the pointer alone")
        if was.chunk.kind == now.chunk.kind == "StructDeclaration":
            kept = {*map(_name, now.declared.bases), *now.members()}
            for name in (name for name in map(_name, was.declared.bases) if name[0].isupper()):
                if name not in kept:
                    yield Break("base-removed", name, f"no longer embeds {name}")


def _name(type: Type) -> str:
    return _name(type.arguments[0]) if type.name == "*" else type.name.rpartition(".")[2]
