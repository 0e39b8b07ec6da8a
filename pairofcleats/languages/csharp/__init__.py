"""C#."""

from pairofcleats.languages import access
from pairofcleats.languages.csharp.contracts import CSharpContracts
from pairofcleats.languages.csharp.declarations import CSharpDeclarations
from pairofcleats.languages.csharp.expressions import EXPRESSIONS
from pairofcleats.languages.csharp.modules import CSharpModules
from pairofcleats.languages.csharp.syntax import SYNTAX
from pairofcleats.languages.protocol import Language

LANGUAGES = {
    "csharp": Language(
        syntax=SYNTAX,
        is_public=access.if_declared,
        declarations=CSharpDeclarations,
        expressions=EXPRESSIONS,
        modules=CSharpModules,
        contracts=CSharpContracts(),
    )
}
