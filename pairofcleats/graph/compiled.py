"""The packages of Go and Java, and the modules of Rust."""

import re
from collections.abc import Sequence
from functools import cached_property

from pairofcleats.graph.codebase import Source, folder_of, under
from pairofcleats.graph.dialect import Dialect, Place
from pairofcleats.model import Import

Found = tuple[Place, Sequence[str]] | None


class Go(Dialect):
    languages = ("go",)
    named_arguments = False
    implicit_self = False
    cycles_matter = True

    def unit_key(self, path: str) -> str:
        return folder_of(path)

    def module_name(self, path: str) -> str:
        return f"{folder_of(path) or '.'}/"

    def module(self, importer: str, module: str) -> Found:
        for name, root in self._modules:
            if f"{module}/".startswith(f"{name}/"):
                files = self.unit(under(root, f"{module[len(name) :]}/x".lstrip("/")))
                first = next((f.path for f in files if not f.path.endswith("_test.go")), None)
                return (Place(first), ()) if first else None
        return None

    @cached_property
    def _modules(self) -> list[tuple[str, str]]:
        """Each `go.mod`'s module path and folder, the longest path first."""
        manifests = ((s.outline.manifest, folder_of(s.path)) for s in self.code.sources.values())
        return sorted(((m.name, root) for m, root in manifests if m and m.name), reverse=True)

    def local_name(self, each: Import) -> str:
        return each.alias or each.name or re.sub(r"/v\d+$", "", each.module).rpartition("/")[2]

    def is_public_module(self, path: str) -> bool:
        is_program = any("main" in source.named for source in self.unit(path))
        return "internal" not in path.split("/") and not is_program


class Java(Dialect):
    languages = ("java",)
    named_arguments = False

    def unit_key(self, path: str) -> str:
        """The package, whichever source folder holds it."""
        return re.sub(r"^(.*/)?src/(\w+/java/)?", "", f"{folder_of(path)}/").rstrip("/")

    def module(self, importer: str, module: str) -> Found:
        parts = module.split(".")
        for depth in range(len(parts), 0, -1):
            if files := self.unit("/".join([*parts[:depth], "x"])):
                if depth == len(parts) or parts[depth][:1].isupper():
                    return Place(files[0].path), parts[depth:]
                break
        return None

    def is_public_module(self, path: str) -> bool:
        return "internal" not in path.split("/")

    def detached_members(self, owner: Place) -> Sequence[Source]:
        return ()


class Rust(Dialect):
    languages = ("rust",)
    named_arguments = False
    implicit_self = False

    def unit_key(self, path: str) -> str:
        return path.removesuffix(".rs").removesuffix("/mod")

    def module(self, importer: str, module: str) -> Found:
        first, *rest = module.split("::")
        start: str | None = importer
        if first == "crate":
            start = self._crate_of(importer)
        elif first == "super":
            start = self._parent(importer)
            while start and rest[:1] == ["super"]:
                start, rest = self._parent(start), rest[1:]
        elif first != "self":
            start = self.submodule(importer, first)
        return (Place(start), rest) if start else None

    def submodule(self, path: str, name: str) -> str | None:
        is_root = path.rpartition("/")[2] in ("lib.rs", "main.rs", "mod.rs")
        stem = under(folder_of(path) if is_root else path.removesuffix(".rs"), name)
        return self._first(f"{stem}.rs", f"{stem}/mod.rs")

    def local_name(self, each: Import) -> str:
        return each.alias or each.name or each.module.rpartition("::")[2]

    def is_public_module(self, path: str) -> bool:
        """Whether `pub mod` leads to it from a library's root."""
        parent = self._parent(path)
        if parent is None:
            return path.rpartition("/")[2] != "main.rs" and "bin" not in path.split("/")
        declared = self.code.sources[parent].named.get(self.unit_key(path).rpartition("/")[2], ())
        return any("pub" in chunk.modifiers for chunk in declared) and self.is_public_module(parent)

    def detached_members(self, owner: Place) -> Sequence[Source]:
        """An `impl` may be anywhere in the crate, unless that file has such a type of its own."""
        return [each for each in super().detached_members(owner) if owner.name not in each.named]

    def _member_scope(self, path: str) -> str:
        return folder_of(self._crate_of(path) or path)

    def _parent(self, path: str) -> str | None:
        if path.rpartition("/")[2] in ("lib.rs", "main.rs"):
            return None
        folder = folder_of(self.unit_key(path))
        roots = (under(folder, name) for name in ("lib.rs", "main.rs", "mod.rs"))
        found = self._first(*roots, f"{folder}.rs")
        return found if found != path else None

    def _crate_of(self, path: str) -> str | None:
        while parent := self._parent(path):
            path = parent
        return path if path.rpartition("/")[2] in ("lib.rs", "main.rs") else None

    def _first(self, *paths: str) -> str | None:
        return next((path for path in paths if path in self.code.sources), None)
