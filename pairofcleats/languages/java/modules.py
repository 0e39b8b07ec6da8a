"""Java's packages."""

import re
from collections.abc import Sequence, Set
from functools import lru_cache

from pairofcleats.languages.codebase import Place, folder_of
from pairofcleats.languages.modules import Lead, Modules


class JavaModules(Modules):
    implicit_self = True

    def unit_key(self, path: str) -> str:
        return _package(folder_of(path))

    def member_scope(self, path: str) -> Sequence[str]:
        return ()

    def module(self, importer: str, module: str) -> Lead | None:
        parts = module.split(".")
        for depth in range(len(parts), 0, -1):
            if files := self.unit("/".join([*parts[:depth], "x"])):
                if depth == len(parts) or parts[depth][:1].isupper():
                    return Place(files[0]), parts[depth:]
                break
        return None

    def importers(self, paths: Sequence[str]) -> Set[str]:
        return self.code.holding(
            {self.unit_key(p).replace("/", ".") for p in paths if not self.unit(p)}
        )

    def is_public_module(self, path: str) -> bool:
        return "internal" not in path.split("/")


@lru_cache(maxsize=1 << 12)
def _package(folder: str) -> str:
    """The same whichever source folder holds it."""
    return re.sub(r"^(.*/)?src/(\w+/java/)?", "", f"{folder}/").rstrip("/")
