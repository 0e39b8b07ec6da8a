"""Go."""

from pairofcleats.languages.go.contracts import GoContracts
from pairofcleats.languages.go.declarations import GoDeclarations
from pairofcleats.languages.go.expressions import EXPRESSIONS
from pairofcleats.languages.go.modules import GoModules
from pairofcleats.languages.go.syntax import SYNTAX
from pairofcleats.languages.protocol import Language

LANGUAGES = {
    "go": Language(
        syntax=SYNTAX,
        is_public=lambda declared: declared.name[:1].isupper(),
        declarations=GoDeclarations,
        expressions=EXPRESSIONS,
        modules=GoModules,
        contracts=GoContracts(),
    )
}
