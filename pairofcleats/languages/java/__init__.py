"""Java."""

from pairofcleats.languages.java.contracts import JavaContracts
from pairofcleats.languages.java.declarations import JavaDeclarations, is_public
from pairofcleats.languages.java.expressions import EXPRESSIONS
from pairofcleats.languages.java.modules import JavaModules
from pairofcleats.languages.java.syntax import SYNTAX
from pairofcleats.languages.protocol import Language

LANGUAGES = {
    "java": Language(
        syntax=SYNTAX,
        is_public=is_public,
        declarations=JavaDeclarations,
        expressions=EXPRESSIONS,
        modules=JavaModules,
        contracts=JavaContracts(),
    )
}
