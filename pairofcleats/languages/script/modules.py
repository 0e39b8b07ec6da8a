"""The modules of JavaScript and TypeScript."""

import posixpath
import re
from collections.abc import Iterable, Sequence, Set
from functools import cached_property

from pairofcleats.languages.codebase import CodeFile, Place, folder_of, under
from pairofcleats.languages.modules import Lead, Modules
from pairofcleats.languages.script.components import is_component
from pairofcleats.languages.script.project import Project
from pairofcleats.languages.script.settings import read_layout
from pairofcleats.languages.typerules import TypeRules, words
from pairofcleats.model import Import

_ENDINGS = (".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts", ".d.ts", ".vue")
_ENDING = re.compile(r"\.[mc]?[jt]sx?$")
_TEST_FILE = re.compile(r"\.(test|spec)\.\w+$")
_RELATIVE = re.compile(r"\.\.?(/|$)")


class ScriptModules(Modules):
    constructors = ("constructor",)
    lists_exports = True
    passes_all_on = (rb"export(?:\s*(?:type\s*)?\*|s\s*=[\s(]*require)", rb"\.\.\.[\s(]*require")
    type_rules = TypeRules(
        anything=words("any unknown object"),
        nothing=words("null undefined void"),
        wrappers=words("? Promise Awaited Readonly Partial Required NonNullable readonly"),
        maps=words("Map WeakMap ReadonlyMap Record"),
        builtins=words("string number boolean"),
        gives_element=words("get at pop shift find"),
        gives_same=words("values filter slice concat sort reverse"),
        getters=words("get"),
        is_structural=True,
        modules_are_values=True,
    )

    def unit_key(self, path: str) -> str:
        """What importers write, so that a file may turn into TypeScript, or into a folder."""
        return _ENDING.sub("", path).removesuffix("/index")

    def unit(self, path: str) -> Sequence[str]:
        return [path] if path in self.code.paths else super().unit(path)[:1]

    def module(self, importer: str, module: str) -> Lead | None:
        is_relative = _RELATIVE.match(module)
        tried = (
            [under(folder_of(importer), module)]
            if is_relative
            else self._project.targets(importer, module)
        )
        found = next(filter(None, map(self._file, tried)), None)
        return (Place(found), ()) if found else None

    @cached_property
    def _project(self) -> Project:
        return Project(self.code)

    read_layout = staticmethod(read_layout)

    def is_outside(self, importer: str, module: str) -> bool:
        return not _RELATIVE.match(module) and self._project.is_outside(importer, module)

    def rearranges(self, path: str, old: CodeFile | None, new: CodeFile | None) -> bool:
        was, now = (file.outline.layout if file else () for file in (old, new))
        return was != now

    def _file(self, written: str) -> str | None:
        exact = posixpath.normpath(written)
        stems = (exact, _ENDING.sub("", exact), posixpath.normpath(f"{exact}/index"))
        paths = (exact, *(stem + ending for stem in stems for ending in _ENDINGS))
        return next((path for path in paths if path in self.code.paths), None)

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
        found |= self.code.holding(self._project.spellings(stems | packages))
        return found.union(path for path in by_dots if path.startswith(below))

    def load_name(self, path: str) -> str | None:
        """Components may well import each other, since they meet only when they are shown."""
        return None if path.endswith(".d.ts") or is_component(path) else path

    def is_public_module(self, path: str) -> bool:
        return not is_component(path)

    def test_target(self, file: CodeFile) -> str | None:
        has_tests = any(chunk.kind == "TestDeclaration" for chunk in file.outline.chunks)
        return file.path if has_tests or _TEST_FILE.search(file.path) else None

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
