"""Rust's modules and crates."""

from collections.abc import Sequence, Set
from functools import cached_property

from pairofcleats.languages.codebase import NAMESPACE, CodeFile, Place, folder_of, under
from pairofcleats.languages.modules import Lead, Modules
from pairofcleats.languages.typerules import TypeRules, words
from pairofcleats.model import Import

_ROOTS = ("lib.rs", "main.rs")


class RustModules(Modules):
    self_names = ("self", "Self")
    test_marks = frozenset({"#[test]"})
    passes_all_on = (rb"pub\s+use\b[^;]*\*",)
    has_impl_blocks = True
    type_rules = TypeRules(
        super_names=words(""),
        own_type=words("Self"),
        wrappers=words("& &mut dyn impl Box Rc Arc Option Result Mutex RwLock RefCell"),
        maps=words("HashMap BTreeMap"),
        builtins=words("str i32 f64 bool char"),
        gives_element=words("get get_mut first last pop next"),
        gives_same=words(
            "unwrap expect clone as_ref as_mut borrow borrow_mut lock map_err ok to_owned "
            "iter iter_mut into_iter values"
        ),
        calls_types=False,
    )

    def unit_key(self, path: str) -> str:
        return module_path(path)

    def member_scope(self, path: str) -> Sequence[str]:
        return self._crates.get(folder_of(self._crate_of(path) or path), ())

    @cached_property
    def _crates(self) -> dict[str, list[str]]:
        crates: dict[str, list[str]] = {}
        for path in self.paths:
            crates.setdefault(folder_of(self._crate_of(path) or path), []).append(path)
        return crates

    def adds_members(self, file: CodeFile, owner: Place) -> bool:
        """An `impl` may be anywhere in the crate, unless that file has such a type of its own."""
        return owner.name not in file.named and super().adds_members(file, owner)

    def module(self, importer: str, module: str) -> Lead | None:
        first, *rest = module.split("::")
        start: str | None = importer
        if first == "crate":
            start = self._crate_of(importer)
        elif first == "super":
            start = self._parent(importer)
            while start and rest[:1] == ["super"]:
                start, rest = self._parent(start), rest[1:]
        elif first != "self":
            start = self.submodule(importer, first) or self._libraries.get(first)
            if not start and any(f.has(first, NAMESPACE) for f in self.code.read([importer])):
                return Place(importer, first), rest
        return (Place(start), rest) if start else None

    @cached_property
    def _manifests(self) -> list[CodeFile]:
        return self.code.read(sorted(p for p in self.code.paths if _is_manifest(p)))

    @cached_property
    def _libraries(self) -> dict[str, str | None]:
        """The root of each library by the name that code knows it by, unless two share that."""
        found: dict[str, str | None] = {}
        for file in self._manifests:
            folder, name = folder_of(file.path), _crate_name(file)
            if name and (root := self._first(under(folder, "src/lib.rs"), under(folder, "lib.rs"))):
                found[name] = None if name in found else root
        return found

    def is_outside(self, importer: str, module: str) -> bool:
        name = module.partition("::")[0]
        return name in self._dependencies and not self._libraries.get(name)

    @cached_property
    def _dependencies(self) -> set[str]:
        manifests = filter(None, (file.outline.manifest for file in self._manifests))
        return {each.name.replace("-", "_") for m in manifests for each in m.dependencies}

    def module_in(self, file: CodeFile, each: Import) -> str:
        """Inside `mod tests { ... }`, `super` is the file itself."""
        if each.module.startswith("super") and file.has(each.scope, NAMESPACE):
            return "self" + each.module.removeprefix("super")
        return each.module

    def is_module_name(self, path: str, name: str) -> bool:
        return name in ("crate", "super") or self.submodule(path, name) is not None

    def qualified(self, path: str, steps: Sequence[str]) -> Lead | None:
        root = self._libraries.get(steps[0])
        return (Place(root), steps[1:]) if root else None

    def submodule(self, path: str, name: str) -> str | None:
        is_root = path.rpartition("/")[2] in (*_ROOTS, "mod.rs")
        stem = under(folder_of(path) if is_root else path.removesuffix(".rs"), name)
        return self._first(f"{stem}.rs", f"{stem}/mod.rs")

    def importers(self, paths: Sequence[str]) -> Set[str]:
        names = self.code.holding({self.unit_key(path).rpartition("/")[2] for path in paths})
        near = {each for path in paths for each in self.member_scope(path)}
        crates = self.code.holding([name for name, root in self._libraries.items() if root in near])
        return {each for each in names if each in near or each in crates}

    def rearranges(self, path: str, old: CodeFile | None, new: CodeFile | None) -> bool:
        """A module with files below it comes or goes, or one of those stops being `pub`."""
        if _is_manifest(path):
            return _crate_name(old) != _crate_name(new)
        if old and new:
            narrowed = _public_modules(old) - _public_modules(new)
            return any(self.submodule(path, name) for name in narrowed)
        is_root = path.rpartition("/")[2] in _ROOTS
        below = under(folder_of(path) if is_root else self.unit_key(path), "")
        is_library = path.rpartition("/")[2] == "lib.rs" and bool(self._manifests)
        return is_library or any(each.startswith(below) for each in self.paths)

    def load_group(self, path: str) -> str:
        return folder_of(self._crate_of(path) or path)

    def local_name(self, each: Import) -> str:
        return each.alias or each.name or each.module.rpartition("::")[2]

    def is_public_module(self, path: str) -> bool:
        """Whether `pub mod` leads to it from a library's root."""
        parent = self._parent(path)
        if parent is None:
            return path.rpartition("/")[2] != "main.rs" and "bin" not in path.split("/")
        file, name = self.code.get(parent), self.unit_key(path).rpartition("/")[2]
        return bool(file and name in _public_modules(file)) and self.is_public_module(parent)

    def _parent(self, path: str) -> str | None:
        if path.rpartition("/")[2] in _ROOTS:
            return None
        folder = folder_of(self.unit_key(path))
        found = self._first(*(under(folder, name) for name in (*_ROOTS, "mod.rs")), f"{folder}.rs")
        return found if found != path else None

    def _crate_of(self, path: str) -> str | None:
        while parent := self._parent(path):
            path = parent
        return path if path.rpartition("/")[2] in _ROOTS else None

    def _first(self, *paths: str) -> str | None:
        return next((path for path in paths if path in self.code.paths), None)


def module_path(path: str) -> str:
    """The same for `a.rs` and for `a/mod.rs`."""
    return path.removesuffix(".rs").removesuffix("/mod")


def _is_manifest(path: str) -> bool:
    return path.endswith("/Cargo.toml") or path == "Cargo.toml"


def _crate_name(file: CodeFile | None) -> str:
    manifest = file.outline.manifest if file else None
    return (manifest.name or "").replace("-", "_") if manifest else ""


def _public_modules(file: CodeFile) -> set[str]:
    chunks = file.outline.chunks
    return {c.name or "" for c in chunks if c.kind == NAMESPACE and "pub" in c.modifiers}
