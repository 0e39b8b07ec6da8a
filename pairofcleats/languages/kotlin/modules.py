"""Kotlin's packages and types."""

from pairofcleats.languages.modules import OneNamespace
from pairofcleats.languages.typerules import TypeRules, words


class KotlinModules(OneNamespace):
    type_rules = TypeRules(
        nothing=words("null"),
        maps=words("Map MutableMap HashMap"),
        gives_element=words("get first last single firstOrNull"),
        gives_same=words("filter toList sorted"),
        gives={"toString": "String"},
        gives_self=words("apply also"),
        has_overloads=True,
        top="Any",
        conversions={"Int": "Long Short Byte Number", "String": "CharSequence", "Boolean": ""},
    )
