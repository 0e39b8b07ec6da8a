"""JavaScript and TypeScript."""

from collections.abc import Callable

from msgspec import structs

from pairofcleats.languages.protocol import Language, Syntax
from pairofcleats.languages.script import components
from pairofcleats.languages.script.contracts import JavaScriptContracts, ScriptContracts
from pairofcleats.languages.script.declarations import ScriptDeclarations, is_public
from pairofcleats.languages.script.expressions import EXPRESSIONS
from pairofcleats.languages.script.modules import ScriptModules
from pairofcleats.languages.script.syntax import JAVASCRIPT, TSX, TYPESCRIPT


def _is_minified(text: bytes) -> bool:
    return len(text) > 1000 and len(text) > 500 * (text.count(b"\n") + 1)


def _language(
    syntax: Syntax,
    contracts: ScriptContracts,
    is_generated: Callable[[bytes], bool] = lambda text: False,
) -> Language:
    return Language(
        syntax=syntax,
        is_generated=is_generated,
        is_public=is_public,
        declarations=ScriptDeclarations,
        expressions=EXPRESSIONS,
        modules=ScriptModules,
        contracts=contracts,
    )


LANGUAGES = {
    "javascript": _language(JAVASCRIPT, JavaScriptContracts(), _is_minified),
    "typescript": _language(TYPESCRIPT, ScriptContracts()),
    "tsx": _language(TSX, ScriptContracts()),
}
LANGUAGES |= {
    name: structs.replace(LANGUAGES["typescript"], syntax=None, divide=divide)
    for name, divide in components.DIVIDERS.items()
}
