"""The modules of JavaScript and TypeScript. Only relative imports are followed."""

import posixpath
import re
from collections.abc import Iterable, Sequence, Set

from pairofcleats.languages.codebase import CodeFile, Place, folder_of, under
from pairofcleats.languages.modules import Lead, Modules
from pairofcleats.languages.script.components import is_component
from pairofcleats.model import Import

_ENDINGS = (".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts", ".d.ts", ".vue")
_ENDING = re.compile(r"\.[mc]?[jt]sx?$")


class ScriptModules(Modules):
    constructors = ("constructor",)
    lists_exports = True
    passes_all_on = (rb"export(?:\s*(?:type\s*)?\*|s\s*=[\s(]*require)", rb"\.\.\.[\s(]*require")

    def unit_key(self, path: str) -> str:
        """What importers write, so that a file may turn into TypeScript, or into a folder."""
        return _ENDING.sub("", path).removesuffix("/index")

    def unit(self, path: str) -> Sequence[str]:
        return [path] if path in self.code.paths else super().unit(path)[:1]

    def module(self, importer: str, module: str) -> Lead | None:
        if not re.match(r"\.\.?(/|$)", module):
            return None
        exact = posixpath.normpath(under(folder_of(importer), module))
        stems = (exact, _ENDING.sub("", exact), posixpath.normpath(f"{exact}/index"))
        paths = (exact, *(stem + ending for stem in stems for ending in _ENDINGS))
        found = next((path for path in paths if path in self.code.paths), None)
        return (Place(found), ()) if found else None

    def importers(self, paths: Sequence[str]) -> Set[str]:
        """They are in a file's folder, or they hold that folder's name."""
        stems = {_ENDING.sub("", path).removesuffix(".d").removesuffix(".vue") for path in paths}
        packages = {folder_of(stem) for stem in stems if stem.rpartition("/")[2] == "index"}
        names = self.code.holding({f"/{each.rpartition('/')[2]}" for each in stems | packages})
        folders = set(map(folder_of, stems))
        naming = self.code.holding({f"/{folder.rpartition('/')[2]}" for folder in folders})
        dots = [f".{slash}{quote}" for slash in ("", "/") for quote in "'\"`"]
        by_dots = self.code.holding(dots if packages else ())
        inside, below = (tuple(under(f, "") for f in each) for each in (folders, packages))
        found = {path for path in names if path in naming or path.startswith(inside)}
        return found.union(path for path in by_dots if path.startswith(below))

    def load_name(self, path: str) -> str | None:
        """Components may well import each other, since they meet only when they are shown."""
        return None if path.endswith(".d.ts") or is_component(path) else path

    def is_public_module(self, path: str) -> bool:
        return not is_component(path)

    def local_name(self, each: Import) -> str:
        return each.alias or each.name

    def offered(self, file: CodeFile) -> Iterable[str]:
        if file.language == "svelte":
            return ["default"]  # What its script exports may be mere props.
        passed_on = (self.local_name(i) for i in file.imports("") if i.exported and i.name != "*")
        names = [*(name for name, _ in file.outline.exports or ()), *passed_on]
        return [name for name in names if name and name[0] != "_"]

    def exports_members_of_default(self, file: CodeFile) -> bool:
        """In CommonJS, the members of `module.exports` are exports too."""
        default = dict(file.outline.exports or ()).get("default")
        if default not in file.named or file.language != "javascript":
            return False
        return not any("export" in chunk.modifiers for chunk in file.outline.chunks)

    def declares_by_parameter(self, file: CodeFile, owner: str, name: str) -> bool:
        return file.language != "javascript" and super().declares_by_parameter(file, owner, name)

    def values_are_open(self, file: CodeFile) -> bool:
        """In JavaScript, the code gives an object its members one by one."""
        return file.language != "javascript"
