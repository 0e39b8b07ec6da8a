"""Python."""

from msgspec import structs

from pairofcleats.languages import access
from pairofcleats.languages.protocol import Language
from pairofcleats.languages.python import magics, notebooks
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
LANGUAGES["notebook"] = structs.replace(
    LANGUAGES["python"],
    syntax=magics.with_magics(SYNTAX),
    divide=notebooks.divide,
    cutter=None,
    is_public=access.never,
)
