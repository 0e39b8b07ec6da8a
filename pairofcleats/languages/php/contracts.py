"""What breaks the users of PHP code."""

from typing import ClassVar

from pairofcleats.languages.contracts import Contracts


class PhpContracts(Contracts):
    manifest = "composer.json"
    named_arguments = True
    constructor = "__construct"
    harmful_gains = "abstract final readonly"
    numbers_enums = True
    top_types = frozenset({"mixed"})
    primitives = frozenset({"int", "float", "string", "bool", "array", "void", "null", "false"})
    widenings: ClassVar = {"int": "float", "array": "iterable", "false": "bool", "static": "self"}
