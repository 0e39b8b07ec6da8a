"""The modules of JavaScript and TypeScript. Only relative imports are followed."""

import posixpath
import re
from collections.abc import Iterable, Sequence

from pairofcleats.graph.codebase import Source, folder_of, under
from pairofcleats.graph.dialect import Dialect, Place
from pairofcleats.model import Import

_ENDINGS = (".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts", ".d.ts")
_ENDING = re.compile(r"\.[mc]?[jt]sx?$")


class Script(Dialect):
    languages = ("javascript", "typescript", "tsx")
    named_arguments = False
    implicit_self = False
    lists_exports = True
    cycles_matter = True

    def unit_key(self, path: str) -> str:
        """What importers write, so that a file may turn into TypeScript, or into a folder."""
        return _ENDING.sub("", path).removesuffix("/index")

    def unit(self, path: str) -> Sequence[Source]:
        own = self.code.sources.get(path)
        return [own] if own else super().unit(path)[:1]

    def module(self, importer: str, module: str) -> tuple[Place, Sequence[str]] | None:
        if not re.match(r"\.\.?(/|$)", module):
            return None
        exact = posixpath.normpath(under(folder_of(importer), module))
        stems = (exact, _ENDING.sub("", exact), posixpath.normpath(f"{exact}/index"))
        paths = (exact, *(stem + ending for stem in stems for ending in _ENDINGS))
        found = next((path for path in paths if path in self.code.files), None)
        return (Place(found), ()) if found else None

    def local_name(self, each: Import) -> str:
        return each.alias or each.name

    def offered(self, source: Source) -> Iterable[str]:
        passed_on = (self.local_name(i) for i in source.imports("") if i.exported and i.name != "*")
        names = [*(name for name, _ in source.outline.exports or ()), *passed_on]
        return [name for name in names if name and name[0] != "_"]
