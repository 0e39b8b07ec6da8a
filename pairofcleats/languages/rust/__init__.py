"""Rust."""

from pairofcleats.languages.protocol import Language
from pairofcleats.languages.rust.contracts import RustContracts
from pairofcleats.languages.rust.declarations import RustDeclarations, is_public
from pairofcleats.languages.rust.expressions import EXPRESSIONS
from pairofcleats.languages.rust.modules import RustModules
from pairofcleats.languages.rust.syntax import SYNTAX

LANGUAGES = {
    "rust": Language(
        syntax=SYNTAX,
        is_public=is_public,
        declarations=RustDeclarations,
        expressions=EXPRESSIONS,
        modules=RustModules,
        contracts=RustContracts(),
    )
}
