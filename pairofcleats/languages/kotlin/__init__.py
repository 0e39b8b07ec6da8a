"""Kotlin."""

from pairofcleats.languages import access
from pairofcleats.languages.kotlin.contracts import KotlinContracts
from pairofcleats.languages.kotlin.declarations import EXPRESSIONS, KotlinDeclarations
from pairofcleats.languages.kotlin.modules import KotlinModules
from pairofcleats.languages.kotlin.syntax import SYNTAX
from pairofcleats.languages.protocol import Language

LANGUAGES = {
    "kotlin": Language(
        syntax=SYNTAX,
        is_public=access.unless_hidden,
        declarations=KotlinDeclarations,
        expressions=EXPRESSIONS,
        modules=KotlinModules,
        contracts=KotlinContracts(),
    )
}
