"""Ruby's constants and types."""

from pairofcleats.languages.modules import OneNamespace
from pairofcleats.languages.typerules import TypeRules, words


class RubyModules(OneNamespace):
    constructors = ("initialize",)
    catch_all = "method_missing"
    type_rules = TypeRules(super_names=words(""), maker="new", calls_types=False)
