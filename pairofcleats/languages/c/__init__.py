"""C and C++. A `.h` file is read as C++."""

from pairofcleats.languages import access
from pairofcleats.languages.c.declarations import CDeclarations
from pairofcleats.languages.c.syntax import PLAIN_SYNTAX, SYNTAX
from pairofcleats.languages.protocol import Language


def _is_linked(declared: access.Declared) -> bool:
    """In a source file. Types, macros and variables are offered by headers."""
    hidden = declared.hint == "private" or declared.has("static")
    return declared.kind in ("function", "namespace") and not hidden


LANGUAGES = {
    "c": Language(syntax=PLAIN_SYNTAX, is_public=_is_linked, declarations=CDeclarations),
    "cpp": Language(syntax=SYNTAX, is_public=_is_linked, declarations=CDeclarations),
    "header": Language(syntax=SYNTAX, is_public=access.unless_hidden, declarations=CDeclarations),
}
