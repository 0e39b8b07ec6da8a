"""PHP."""

from pairofcleats.languages import access
from pairofcleats.languages.codebase import CodeFile
from pairofcleats.languages.modules import OneNamespace
from pairofcleats.languages.php.contracts import PhpContracts
from pairofcleats.languages.php.declarations import EXPRESSIONS, PhpDeclarations
from pairofcleats.languages.php.syntax import SYNTAX
from pairofcleats.languages.protocol import Language
from pairofcleats.languages.typerules import TypeRules, words


class _PhpModules(OneNamespace):
    constructors = ("__construct",)
    catch_all = "__call"
    type_rules = TypeRules(
        super_names=words("parent"),
        own_type=words("self static"),
        field_prefix="$",
        anything=words("mixed object"),
        nothing=words("null false"),
    )

    def declares_by_parameter(self, file: CodeFile, owner: str, name: str) -> bool:
        return super().declares_by_parameter(file, f"{owner}.__construct", name)


LANGUAGES = {
    "php": Language(
        syntax=SYNTAX,
        is_public=access.unless_hidden,
        declarations=PhpDeclarations,
        expressions=EXPRESSIONS,
        modules=_PhpModules,
        contracts=PhpContracts(),
    )
}
