"""What breaks the users of Java code."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Break, Contracts, Side, ancestor_names, declared
from pairofcleats.model import Chunk

NUMBERS = ("byte", "short", "int", "long", "float", "double")
_UNCHECKED = (
    "Error RuntimeException IllegalArgumentException IllegalStateException NullPointerException "
    "UnsupportedOperationException IndexOutOfBoundsException NumberFormatException "
    "ClassCastException ArithmeticException NoSuchElementException SecurityException "
    "UncheckedIOException ConcurrentModificationException DateTimeException"
)
_CHECKED = (
    "Exception Throwable IOException SQLException InterruptedException ParseException "
    "TimeoutException ExecutionException FileNotFoundException ClassNotFoundException "
    "GeneralSecurityException URISyntaxException CloneNotSupportedException"
)


class JavaContracts(Contracts):
    manifest = "pom.xml"
    always_there = frozenset({"toString", "equals", "hashCode", "clone", "finalize"})
    constructor = "*"
    has_overloads = has_raw_types = True
    plain_bases = frozenset({"Object"})
    override_mark = "@Override"
    top_types = frozenset({"Object"})
    primitives = frozenset({*NUMBERS, "char", "boolean", "void", "String"})
    widenings: ClassVar = {
        **{name: " ".join([*NUMBERS[at + 1 :], name.title()]) for at, name in enumerate(NUMBERS)},
        "int": "long float double Integer",
        "boolean": "Boolean",
        "String": "CharSequence",
        **dict.fromkeys(("List", "Set"), "Collection Iterable"),
        "Collection": "Iterable",
    }

    def parameters(self, chunk: Chunk) -> Sequence[Parameter] | None:
        """A record's are its components."""
        return declared(chunk).fields or super().parameters(chunk)

    def spelled(self, type: Type) -> Type:
        """`?` is a wildcard."""
        return type if type.name[0] == "?" else super().spelled(type)

    def own_breaks(self, was: Side, now: Side) -> Iterator[Break]:
        old, new = ({t.name.rpartition(".")[2] for t in s.declared.throws} for s in (was, now))
        for name in sorted(new - old) if not old & {"Exception", "Throwable"} else ():
            family = _family(now, name)
            if family.isdisjoint((*old, *_UNCHECKED.split())):
                is_sure = not family.isdisjoint(_CHECKED.split()) and "IOException" not in old
                yield Break("modifier-changed", name, f"now throws {name}", not is_sure)
        for name in sorted(old - new) if not new else ():
            # Code that catches a checked exception which cannot be thrown does not compile.
            if not _family(was, name).isdisjoint(_CHECKED.split()[2:]):
                yield Break("modifier-changed", name, f"no longer throws {name}", unsure=True)


def _family(side: Side, name: str) -> set[str]:
    """The names of an exception and of its bases."""
    found = side.graph.reference(side.file, side.chunk, name)
    if not (isinstance(found, Place) and found.name):
        return {name}
    return {name, *ancestor_names(Side(side.graph, found, side.graph.chunks(found)[0]))}
