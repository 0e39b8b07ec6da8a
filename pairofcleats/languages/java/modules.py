"""Java's packages."""

import re
from collections.abc import Sequence, Set
from functools import lru_cache

from pairofcleats.languages.codebase import Place, folder_of
from pairofcleats.languages.java.contracts import NUMBERS
from pairofcleats.languages.modules import Lead, Modules
from pairofcleats.languages.typerules import TypeRules, words

_BOXES = ("Byte", "Short", "Integer", "Long", "Float", "Double")
_CONVERSIONS = {
    **{n: " ".join([*NUMBERS[at + 1 :], _BOXES[at], "Number"]) for at, n in enumerate(NUMBERS)},
    **{box: " ".join(["Number", *NUMBERS[at:]]) for at, box in enumerate(_BOXES)},
    "char": "int long float double Character",
    "Character": "char int long float double",
    "boolean": "Boolean",
    "Boolean": "boolean",
    "String": "CharSequence Comparable Serializable",
    "Class": "Type AnnotatedElement",
    "[]": "",
}


class JavaModules(Modules):
    implicit_self = True
    type_rules = TypeRules(
        own_type=words("this"),
        nothing=words("null"),
        wrappers=words(""),
        maps=words("Map HashMap LinkedHashMap TreeMap ConcurrentMap ConcurrentHashMap Entry"),
        builtins=words("int long float double boolean char null []"),
        gives_element=words("get next getValue peek poll pop orElse orElseThrow getFirst getLast"),
        gives_same=words("iterator values stream"),
        gives={"toString": "String", "getClass": "Class", "size": "int", "length": "int"},
        has_overloads=True,
        methods_are_apart=True,
        top="Object",
        conversions=_CONVERSIONS,
        primitives=words("byte short int long float double char boolean"),
    )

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

    def qualified(self, path: str, steps: Sequence[str]) -> Lead | None:
        is_type = steps[0][:1].islower() and steps[-1][:1].isupper()
        return self.module(path, ".".join(steps)) if is_type else None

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
