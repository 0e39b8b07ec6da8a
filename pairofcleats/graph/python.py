"""Python's modules and packages."""

import sys
from collections.abc import Iterable, Sequence
from functools import cached_property

from pairofcleats.graph.codebase import Source, folder_of, under
from pairofcleats.graph.dialect import Dialect, Place
from pairofcleats.model import Import

_PUBLIC_DUNDERS = ("__version__",)


class Python(Dialect):
    languages = ("python",)
    implicit_self = False
    cycles_matter = True

    def unit_key(self, path: str) -> str:
        """The dotted name, so that a module may become a package, or move under `src`."""
        stem = path.rpartition(".")[0].removesuffix("/__init__")
        return stem.removeprefix("src/").replace("/src/", "/") + ".pyi" * self._is_stub(path)

    def _is_stub(self, path: str) -> bool:
        return path.endswith(".pyi") and path[:-1] in self.code.files

    def module(self, importer: str, module: str) -> tuple[Place, Sequence[str]] | None:
        name = module.lstrip(".")
        if dots := len(module) - len(name):
            roots = ["/".join(importer.split("/")[:-dots])]
        elif name.partition(".")[0] in sys.stdlib_module_names:
            return None
        else:
            homes = self._package_homes.get(name.partition(".")[0], [])
            roots = [self._root_of(importer), "", "src", *(homes if len(homes) == 1 else ())]
        for root in roots:
            if found := self._file(under(root, name.replace(".", "/")).rstrip("/")):
                return Place(found), ()
        return None

    def submodule(self, path: str, name: str) -> str | None:
        is_package = path.rpartition("/")[2].startswith("__init__.")
        return self._file(under(folder_of(path), name)) if is_package else None

    def _file(self, stem: str) -> str | None:
        """A package with no `__init__.py` goes by the name that the file would have."""
        package = under(stem, "__init__.py")
        paths = (package, f"{stem}.py", f"{package}i", f"{stem}.pyi")
        found = next((path for path in paths if path in self.code.sources), None)
        return found or (package if stem in self._package_folders else None)

    @cached_property
    def _package_folders(self) -> set[str]:
        steps = (source.path.split("/") for source in self.sources)
        return {"/".join(parts[:depth]) for parts in steps for depth in range(len(parts))}

    def _root_of(self, path: str) -> str:
        folder = folder_of(path)
        while folder and f"{folder}/__init__.py" in self.code.sources:
            folder = folder_of(folder)
        return folder

    @cached_property
    def _package_homes(self) -> dict[str, list[str]]:
        """The folders that hold a top-level package of each name."""
        homes: dict[str, list[str]] = {}
        for source in self.sources:
            package, root = folder_of(source.path), self._root_of(source.path)
            if source.path.endswith("/__init__.py") and folder_of(package) == root:
                homes.setdefault(package.rpartition("/")[2], []).append(root)
        return homes

    def local_name(self, each: Import) -> str:
        return each.alias or each.name or each.module.partition(".")[0]

    def bound(self, each: Import) -> Import:
        """`import a.b` binds `a`."""
        return each if each.name or each.alias else Import(self.local_name(each), each.line)

    def passes_on(self, each: Import) -> bool:
        return True

    def is_public_module(self, path: str) -> bool:
        parts = path.rpartition(".")[0].removesuffix("__init__").split("/")
        is_hidden = any(part.startswith("_") for part in parts)
        return not is_hidden and not self._is_stub(path)

    def offered(self, source: Source) -> Iterable[str]:
        if source.outline.exports is not None:
            return [name for name, _ in source.outline.exports]
        names = [*super().offered(source), *(n for n in source.binds("") if n.isupper())]
        return [name for name in names if name[0] != "_" or name in _PUBLIC_DUNDERS]

    def re_exports(self, source: Source, each: Import) -> bool:
        """Without `__all__`, a package offers what it gathers from its own modules."""
        if not each.name or each.deferred or source.outline.exports is not None:
            return False
        found = self.module(source.path, each.module)
        package = source.path.rpartition("__init__.")[0]
        is_own = (
            source.path.rpartition("/")[2].startswith("__init__.")
            and found is not None
            and found[0].path.startswith(package)
        )
        return is_own or each.alias == each.name
