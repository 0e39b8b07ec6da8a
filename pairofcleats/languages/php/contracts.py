"""What breaks the users of PHP code."""

from collections.abc import Sequence
from typing import ClassVar

from msgspec import structs

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.contracts import Contracts
from pairofcleats.model import Chunk


class PhpContracts(Contracts):
    manifest = "composer.json"
    named_arguments = True
    constructor = "__construct"
    harmful_gains = "abstract final readonly"
    numbers_enums = True
    top_types = frozenset({"mixed"})
    primitives = frozenset({"int", "float", "string", "bool", "array", "void", "null", "false"})
    widenings: ClassVar = {"int": "float", "array": "iterable", "false": "bool", "static": "self"}

    def parameters(self, chunk: Chunk) -> Sequence[Parameter] | None:
        """A default of null makes a type nullable."""
        listed = super().parameters(chunk)
        return listed and [
            structs.replace(each, declared=Type("?", (each.declared,)))
            if each.declared and each.default.lower() == "null"
            else each
            for each in listed
        ]
