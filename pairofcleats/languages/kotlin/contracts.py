"""What breaks the users of Kotlin code."""

from typing import ClassVar

from pairofcleats.languages.contracts import Contracts


class KotlinContracts(Contracts):
    manifest = "pom.xml"
    named_arguments = True
    always_there = frozenset({"toString", "equals", "hashCode"})
    constructor = "constructor"
    has_overloads = True
    override_mark = "override"
    harmful_gains = "abstract async final readonly sealed"
    harmful_losses = "open"
    has_closed_enums = True
    top_types = frozenset({"Any"})
    primitives = frozenset(
        {
            "Byte",
            "Short",
            "Int",
            "Long",
            "Float",
            "Double",
            "Char",
            "Boolean",
            "String",
            "Unit",
            "null",
        }
    )
    widenings: ClassVar = {
        "String": "CharSequence",
        **dict.fromkeys(("List", "Set"), "Collection Iterable"),
        "MutableList": "List Collection Iterable",
        "Collection": "Iterable",
    }
