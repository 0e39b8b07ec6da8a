"""Python's modules and packages."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cached_property
from itertools import chain

from pairofcleats.languages.codebase import CodeFile, Place, folder_of, join, under
from pairofcleats.languages.modules import Lead, Modules
from pairofcleats.languages.python.notebooks import is_notebook
from pairofcleats.languages.typerules import TypeRules, words
from pairofcleats.model import Import

_PUBLIC_DUNDERS = ("__version__",)
_SETUP = "conftest.py"
_TEST_FILE = re.compile(r"(^|/)(test_[^/]*|[^/]*_test|tests)\.py$")


class PythonModules(Modules):
    self_names = ("self", "cls")
    constructors = ("__init__",)
    catch_all = "__getattr__"
    empty_bases = frozenset(
        {"object", "ABC", "Generic", "Protocol", "Enum", "NamedTuple", "TypedDict"}
    )
    passes_all_on = (rb"import[\s\\]*\*",)
    type_rules = TypeRules(
        super_constructs=False,
        own_type=words("cls Self"),
        anything=words("Any object"),
        nothing=words("None"),
        wrappers=words("Optional Final ClassVar Annotated Awaitable Type type"),
        unions=words("| Union"),
        functions=words("Callable"),
        maps=words("dict Dict Mapping MutableMapping defaultdict DefaultDict OrderedDict"),
        builtins=words("str bytes int float bool list dict set frozenset tuple"),
        gives_element=words("get pop popleft setdefault __enter__ __aenter__"),
        gives_same=words("values copy"),
        gives_self=words("__enter__ __aenter__"),
        getters=words("@property @cached_property @functools.cached_property"),
        is_structural=True,
        interface_bases=words("Protocol"),
        modules_are_values=True,
    )

    def unit_key(self, path: str) -> str:
        """The dotted name, so that a module may become a package, or move under `src`."""
        if is_notebook(path):
            return path
        stem = path.rpartition(".")[0].removesuffix("/__init__")
        return stem.removeprefix("src/").replace("/src/", "/") + ".pyi" * self._is_stub(path)

    def unit(self, path: str) -> Sequence[str]:
        return [path] if path in self.code.paths else super().unit(path)[:1]

    def _is_stub(self, path: str) -> bool:
        return path.endswith(".pyi") and path[:-1] in self.code.paths

    def module(self, importer: str, module: str) -> Lead | None:
        name = module.lstrip(".")
        if dots := len(module) - len(name):
            roots: Iterable[str] = ["/".join(importer.split("/")[:-dots])]
        elif name.partition(".")[0] in sys.stdlib_module_names:
            return None
        else:
            roots = chain(
                [self._root_of(importer), "", "src"], self._only_home(name.partition(".")[0])
            )
        for root in roots:
            if found := self._file(under(root, name.replace(".", "/")).rstrip("/")):
                return Place(found), ()
        return None

    def submodule(self, path: str, name: str) -> str | None:
        return self._file(under(folder_of(path), name)) if _is_package(path) else None

    def _file(self, stem: str) -> str | None:
        """A package with no `__init__.py` goes by the name that the file would have."""
        package = under(stem, "__init__.py")
        paths = (package, f"{stem}.py", f"{package}i", f"{stem}.pyi")
        found = next((path for path in paths if path in self.code.paths), None)
        return found or (package if stem in self._package_folders else None)

    @cached_property
    def _package_folders(self) -> set[str]:
        folders = {folder_of(path) for path in self.paths if not is_notebook(path)}
        steps = (folder.split("/") for folder in folders)
        return {"/".join(parts[:depth]) for parts in steps for depth in range(len(parts) + 1)}

    def _root_of(self, path: str) -> str:
        folder = folder_of(path)
        while folder and f"{folder}/__init__.py" in self.code.paths:
            folder = folder_of(folder)
        return folder

    def _only_home(self, package: str) -> Iterator[str]:
        homes = self._package_homes.get(package, [])
        yield from homes if len(homes) == 1 else ()

    @cached_property
    def _package_homes(self) -> dict[str, list[str]]:
        """The folders that hold a top-level package of each name."""
        homes: dict[str, list[str]] = {}
        for path in (each for each in self.paths if each.endswith("/__init__.py")):
            root, _, package = folder_of(path).rpartition("/")
            if root == self._root_of(path):
                homes.setdefault(package, []).append(root)
        return homes

    def importers(self, paths: Sequence[str]) -> Set[str]:
        """They hold a module's name, and are in its folder or hold that folder's name too."""
        modules = {path.rpartition(".")[0].removesuffix("/__init__") for path in paths}
        for module in list(modules):  # A folder is a package for as long as it has a file.
            while (module := folder_of(module)) and module not in self._package_folders:
                modules.add(module)
        found = self.code.holding({module.rpartition("/")[2] for module in modules})
        folders = set(map(folder_of, modules))
        homes = {folder_of(folder_of(path)) for path in paths if _is_package(path)}
        if folders & {"", "src"} or any(f"{h}/__init__.py" not in self.code.paths for h in homes):
            return found
        inside = tuple(f"{folder}/" for folder in folders)
        naming = self.code.holding({folder.rpartition("/")[2] for folder in folders})
        return {path for path in found if path in naming or path.startswith(inside)}

    def rearranges(self, path: str, old: CodeFile | None, new: CodeFile | None) -> bool:
        """A folder whose files stay gains or loses its `__init__.py`."""
        return _is_package(path) and not (old and new) and folder_of(path) in self._package_folders

    def load_name(self, path: str) -> str | None:
        return None if path.endswith(".pyi") else path

    def loaded_first(self, path: str) -> Iterator[str]:
        names = ("__init__.py", _SETUP) if _TEST_FILE.search(path) else ("__init__.py",)
        while path:
            path = folder_of(path)
            yield from (under(path, name) for name in names)

    def is_test_setup(self, path: str) -> bool:
        return path.rpartition("/")[2] == _SETUP

    def test_target(self, file: CodeFile) -> str | None:
        return file.path if _TEST_FILE.search(file.path) else None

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
        return not (is_hidden or self._is_stub(path) or is_notebook(path))

    def offered(self, file: CodeFile) -> Iterable[str]:
        if file.outline.exports is not None:
            return [name for name, _ in file.outline.exports]
        names = [*super().offered(file), *sorted(n for n in file.binds("") if n.isupper())]
        return [name for name in names if name[0] != "_" or name in _PUBLIC_DUNDERS]

    def re_exports(self, file: CodeFile, each: Import) -> bool:
        """Without `__all__`, a package offers what it gathers from its own modules."""
        if not each.name or each.deferred or file.outline.exports is not None:
            return False
        found = self.module(file.path, each.module) if _is_package(file.path) else None
        is_own = found is not None and found[0].path.startswith(file.path.rpartition("__init__")[0])
        return is_own or each.alias == each.name

    def attributes(self, file: CodeFile, owner: str, methods: Iterable[str]) -> set[str]:
        bound = (name for each in methods for name in file.binds(join(owner, each)))
        return {name[5:] for name in bound if name.startswith("self.") and name[5:].isidentifier()}


def _is_package(path: str) -> bool:
    return path.rpartition("/")[2].startswith("__init__.")
