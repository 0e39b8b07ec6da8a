"""Go's packages."""

import re
from collections.abc import Iterable, Sequence, Set
from functools import cached_property

from pairofcleats.languages.codebase import CodeFile, Place, folder_of, under
from pairofcleats.languages.modules import Lead, Modules
from pairofcleats.languages.typerules import TypeRules, words
from pairofcleats.model import Import


class GoModules(Modules):
    self_names = ()
    type_rules = TypeRules(
        super_names=words(""),
        anything=words("any"),
        wrappers=words("* ()"),
        maps=words("map array"),
        builtins=words("string int float64 bool"),
        is_structural=True,
        has_foreign_interfaces=True,
        calls_types=False,
    )

    def unit_key(self, path: str) -> str:
        return folder_of(path)

    def module(self, importer: str, module: str) -> Lead | None:
        for name, root in self._modules:
            if f"{module}/".startswith(f"{name}/"):
                files = self.loaded_with(under(root, f"{module[len(name) :]}/x".lstrip("/")))
                return (Place(files[0]), ()) if files else None
        return None

    @cached_property
    def _modules(self) -> list[tuple[str, str]]:
        """Each `go.mod`'s module path and folder, the longest path first."""
        files = self.code.read(p for p in self.code.paths if f"/{p}".endswith("/go.mod"))
        return sorted(
            ((name, folder_of(f.path)) for f in files if (name := _name(f))), reverse=True
        )

    def in_sight(self, file: CodeFile, others: Sequence[CodeFile]) -> Sequence[CodeFile]:
        """A folder may hold a second package, of tests, and only tests see the names of tests."""
        same = [each for each in others if each.outline.layout == file.outline.layout]
        return [e for e in same if file.path.endswith("_test.go") or self.load_name(e.path)]

    def variants(self, place: Place) -> Iterable[Place]:
        file = self.code.get(place.path)
        if file is None or place.name in ("init", "main"):
            return ()
        others = self.in_sight(file, self.code.declaring(self.unit(place.path), place.name))
        return [
            Place(e.path, place.name) for e in others if e is not file and place.name in e.named
        ]

    def importers(self, paths: Sequence[str]) -> Set[str]:
        folders = {folder_of(path) for path in paths if not self.loaded_with(path)}
        if not folders.isdisjoint(root for _, root in self._modules):
            return self.code.holding([name for name, _ in self._modules])
        return self.code.holding({f"/{folder.rpartition('/')[2]}" for folder in folders})

    def rearranges(self, path: str, old: CodeFile | None, new: CodeFile | None) -> bool:
        if path.endswith("go.mod"):
            return _name(old) != _name(new)
        if old and new and old.outline.layout != new.outline.layout:
            return True
        was, now = (bool(file and "main" in file.named) for file in (old, new))
        return was != now and bool(self.unit(path))

    def load_name(self, path: str) -> str | None:
        return None if path.endswith("_test.go") else f"{folder_of(path) or '.'}/"

    def loaded_with(self, path: str) -> Sequence[str]:
        return [each for each in self.unit(path) if not each.endswith("_test.go")]

    def test_target(self, file: CodeFile) -> str | None:
        """`go test` takes packages, and cannot build a test file alone."""
        is_test = file.path.endswith("_test.go") and "testdata" not in file.path.split("/")
        return f"./{folder_of(file.path)}".rstrip("/") if is_test else None

    def local_name(self, each: Import) -> str:
        return each.alias or each.name or re.sub(r"/v\d+$", "", each.module).rpartition("/")[2]

    def is_public_module(self, path: str) -> bool:
        if "internal" in path.split("/"):
            return False
        return not any(
            "main" in file.named for file in self.code.declaring(self.unit(path), "main")
        )


def _name(file: CodeFile | None) -> str | None:
    return file.outline.manifest.name if file and file.outline.manifest else None
