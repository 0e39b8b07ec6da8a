"""Swift's modules and types."""

from pairofcleats.languages.modules import OneNamespace
from pairofcleats.languages.typerules import TypeRules, words


class SwiftModules(OneNamespace):
    constructors = ("init",)
    has_impl_blocks = True
    type_rules = TypeRules(
        own_type=words("Self"),
        anything=words("Any AnyObject"),
        wrappers=words("? ! any some Optional"),
        maps=words("Dictionary"),
        has_overloads=True,
    )
