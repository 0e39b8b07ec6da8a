"""What breaks the users of JavaScript and TypeScript code."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import CodeFile, Files
from pairofcleats.languages.contracts import Contracts, Side, has
from pairofcleats.languages.script.entries import ENDING, entry_points
from pairofcleats.languages.typerules import words
from pairofcleats.model import Chunk, Offer


class ScriptContracts(Contracts):
    manifest = "package.json"
    always_there = frozenset({"toString"})
    constructor = "constructor"
    harmful_gains = "abstract async readonly static"
    numbers_enums = True
    is_structural = True
    needs_same_overrides = False
    top_types = frozenset({"any", "unknown"})
    primitives = frozenset(
        {"string", "number", "boolean", "bigint", "symbol", "null", "undefined", "void"}
    )
    widenings: ClassVar = {"true": "boolean", "false": "boolean", "undefined": "void"}
    spellings: ClassVar = {"Array": "[]"}
    type_functions: ClassVar = {
        "Partial": "optional",
        "Required": "required",
        "Readonly": "readonly",
        "Pick": "only",
        "Omit": "without",
    }
    containers = words(
        "[] () ... readonly Array ReadonlyArray Promise PromiseLike Awaited NonNullable Record "
        "Map ReadonlyMap Set ReadonlySet Iterable AsyncIterable IterableIterator "
        "AsyncIterableIterator Generator AsyncGenerator ReadableStream"
    )
    constructor_types = words("new=> new call_signature")
    type_operators = words(
        "keyof typeof index extends? `` <> Exclude Extract Parameters ReturnType"
    )

    def entry_points(self, code: Files, folder: str, offer: Offer) -> Mapping[str, str] | None:
        return entry_points(code, folder, offer)

    def successors(self, path: str) -> Iterable[str]:
        stem = ENDING.sub("", path)
        return [stem + each for each in (".ts", ".tsx", ".d.ts", ".js", "/index.ts", "/index.d.ts")]

    def ambient(self, file: CodeFile) -> Iterable[str]:
        """What a file of declarations has in `declare` blocks, or at its top if it is no module."""
        exported = {local for _, local in file.outline.exports or ()}
        for name in file.members("") if ".d." in file.path else ():
            if name not in exported and any(c.symbol and c.symbol.public for c in file.named[name]):
                yield name

    def is_type_only(self, file: CodeFile, name: str) -> bool:
        found = [each for each in file.imports("") if (each.alias or each.name) == name]
        own = file.named.get(dict(file.outline.exports or ()).get(name, ""), ())
        is_marked = any(has(each, "type-only") for each in own)
        return is_marked or (bool(found) and all(each.deferred for each in found))

    def spelled(self, type: Type) -> Type:
        if type.name == "?":
            return Type("|", (*type.arguments, Type("undefined")))
        if type.name == "{}":
            return Type("{}", tuple(sorted(type.arguments, key=str)))
        if type.name[0] == ":":  # A value fits a property, read-only or not.
            return Type(type.name, type.arguments[:1])
        return type if type.name[0] in '".' else super().spelled(type)

    def is_required(self, owner: Chunk, member: Chunk) -> bool:
        in_interface = owner.kind == "InterfaceDeclaration" and not has(member, "optional")
        return in_interface or has(member, "abstract")

    def is_nominal(self, side: Side, base: Sequence[Chunk]) -> bool:
        """`instanceof` goes by the base class."""
        return any(each.kind == "ClassDeclaration" for each in base)

    def can_be_implemented(self, side: Side) -> bool:
        return True


class JavaScriptContracts(ScriptContracts):
    forgives_any_count = True
