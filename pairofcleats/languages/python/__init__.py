"""Python."""

from pairofcleats.languages.protocol import Language
from pairofcleats.languages.python.contracts import PythonContracts
from pairofcleats.languages.python.declarations import PythonDeclarations, is_public
from pairofcleats.languages.python.expressions import EXPRESSIONS
from pairofcleats.languages.python.modules import PythonModules
from pairofcleats.languages.python.pieces import CUTTER
from pairofcleats.languages.python.syntax import SYNTAX

LANGUAGES = {
    "python": Language(
        syntax=SYNTAX,
        cutter=CUTTER,
        is_public=is_public,
        declarations=PythonDeclarations,
        expressions=EXPRESSIONS,
        modules=PythonModules,
        contracts=PythonContracts(),
    )
}
