"""Swift."""

from pairofcleats.languages import access
from pairofcleats.languages.protocol import Language
from pairofcleats.languages.swift.contracts import SwiftContracts
from pairofcleats.languages.swift.declarations import EXPRESSIONS, SwiftDeclarations
from pairofcleats.languages.swift.modules import SwiftModules
from pairofcleats.languages.swift.syntax import SYNTAX

LANGUAGES = {
    "swift": Language(
        syntax=SYNTAX,
        is_public=access.if_declared,
        declarations=SwiftDeclarations,
        expressions=EXPRESSIONS,
        modules=SwiftModules,
        contracts=SwiftContracts(),
    )
}
