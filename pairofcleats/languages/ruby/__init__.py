"""Ruby."""

from pairofcleats.languages import access
from pairofcleats.languages.protocol import Language
from pairofcleats.languages.ruby.contracts import RubyContracts
from pairofcleats.languages.ruby.declarations import EXPRESSIONS, RubyDeclarations
from pairofcleats.languages.ruby.modules import RubyModules
from pairofcleats.languages.ruby.syntax import SYNTAX

LANGUAGES = {
    "ruby": Language(
        syntax=SYNTAX,
        is_public=access.unless_hidden,
        declarations=RubyDeclarations,
        expressions=EXPRESSIONS,
        modules=RubyModules,
        contracts=RubyContracts(),
    )
}
