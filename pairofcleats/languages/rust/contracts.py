"""What breaks the users of Rust code."""

from collections.abc import Iterator

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import (
    ABSENT,
    FUNCTIONS,
    NAMESPACE,
    CodeFile,
    Files,
    Graph,
    Place,
    Resolution,
    under,
)
from pairofcleats.languages.contracts import Break, Contracts, Side, declared, has
from pairofcleats.languages.rust import attributes, data, traits
from pairofcleats.languages.rust.modules import module_path
from pairofcleats.model import Chunk

_STORAGE = {"const": "a constant", "readonly": "a static", "mutable": "a mutable static"}


class RustContracts(Contracts):
    manifest = "Cargo.toml"
    receivers = ("self",)
    harmful_gains = "async growing static"
    harmful_losses = "async"
    minds_bases = False
    has_subtypes = False
    no_result = Type("()")

    def named_part(self, code: Files, path: str, folder: str | None) -> str:
        """Only `pub mod` decides what is offered under `src`."""
        above, source, _ = f"/{path}".rpartition("/src/")
        return f"{above}/lib.rs".lstrip("/") if source else path

    def is_internal(self, graph: Graph, place: Place, chunk: Chunk) -> bool:
        """What is deprecated as well as hidden stays API."""
        [file] = graph.code.read([place.path])
        for each in (chunk, *_impls_around(file, chunk)):
            marks = declared(each).marks
            if "internal" in marks and (
                "deprecated" not in marks or attributes.listed(each, "cfg")
            ):
                return True
        return False

    def hides_module(self, graph: Graph, path: str) -> bool:
        """Whether one of the `mod` lines that lead to it is marked."""
        steps = module_path(path).split("/")
        for at in range(1, len(steps)):
            folder = "/".join(steps[:at])
            parents = [under(folder, "lib.rs"), under(folder, "mod.rs"), f"{folder}.rs"]
            for file in graph.code.read(parents):
                lines = [each for each in file.named.get(steps[at], ()) if each.kind == NAMESPACE]
                if lines and all(self.is_internal(graph, Place(file.path), each) for each in lines):
                    return True
        return False

    def moved_module(self, graph: Graph, path: str) -> Resolution:
        """It may be written inline now, or be passed on from another place."""
        root, _, inner = module_path(f"/{path}").rpartition("/src/")
        for file in graph.code.read([under(root.lstrip("/"), "src/lib.rs")]):
            for whole in file.outline.chunks[:1]:
                return graph.reference(file, whole, f"crate::{inner.replace('/', '::')}")
        return ABSENT

    def may_generate(self, old: Files, new: Files, path: str) -> bool:
        """A macro is now called at the top of the file, or of its crate if the file is gone."""
        root = f"/{path}".rpartition("/src/")[0].lstrip("/")
        home = path if path in new.paths else under(root, "src/lib.rs")
        was, now = (
            {
                e.to
                for f in code.read([home])
                for c in f.outline.chunks[:1]
                for e in c.edges
                if e.to.endswith("!")
            }
            for code in (old, new)
        )
        return bool(now - was)

    def is_set_elsewhere(self, old: Graph, member: Place, new: Graph, successor: Place) -> bool:
        """While a type implements a trait, that sets each method's signature and default."""
        [file], chunks = old.code.read([member.path]), old.chunks(member)
        impls = [Side(old, member, impl) for c in chunks for impl in _impls_around(file, c)]
        if impls and all(traits.still_holds(each, new, successor) for each in impls):
            return True
        # A method may also move into a trait that the type implements.
        return chunks[0].kind in FUNCTIONS and member.own_name in traits.provided(new, successor)

    def spelled(self, type: Type) -> Type:
        """Lifetimes are left to the compiler, and old code leaves out `dyn`."""
        arguments = tuple(each for each in type.arguments if not each.name.startswith("'"))
        if type.name in ("dyn", "+") and len(arguments) == 1:
            return arguments[0]
        return Type(type.name.rpartition(".")[2] or type.name, arguments)

    def is_required(self, owner: Chunk, member: Chunk) -> bool:
        return owner.kind == "TraitDeclaration" and has(member, "abstract")

    def can_be_implemented(self, side: Side) -> bool:
        return side.chunk.kind == "TraitDeclaration" and not traits.is_sealed(side)

    def own_breaks(self, was: Side, now: Side) -> Iterator[Break]:
        kind = was.chunk.kind
        if kind != "TraitDeclaration" and has(now.chunk, "unsafe") > has(was.chunk, "unsafe"):
            yield Break("modifier-changed", "unsafe", "is now unsafe")
        if now.chunk.kind == "TypeAliasDeclaration":
            return
        if kind in ("StructDeclaration", "EnumDeclaration"):
            yield from attributes.layout_breaks(was, now)
            yield from traits.lost_impls(was, now)
            yield from data.type_breaks(was, now)
        elif kind == "TraitDeclaration" == now.chunk.kind:
            yield from traits.trait_breaks(was, now)
        elif kind in FUNCTIONS and now.chunk.kind in FUNCTIONS:
            yield from self._function_breaks(was, now)
        elif kind == "ConstantDeclaration":
            old, new = (next((t for t in _STORAGE if has(s.chunk, t)), "") for s in (was, now))
            if old and new and old != new and new != "const":
                problem = f"changed from {_STORAGE[old]} to {_STORAGE[new]}"
                yield Break("kind-changed", "", problem, unsure=(old, new) == ("const", "readonly"))
            yield from data.form_breaks(was, now)

    def _function_breaks(self, was: Side, now: Side) -> Iterator[Break]:
        owner = was.owner
        is_implemented = owner is not None and self.can_be_implemented(owner)
        yield from attributes.function_breaks(was, now, is_implemented)
        if has(was.chunk, "const") and not has(now.chunk, "const"):
            yield Break("modifier-changed", "const", "is no longer const")
        if is_implemented and has(was.chunk, "unsafe") and not has(now.chunk, "unsafe"):
            yield Break("modifier-changed", "unsafe", "is no longer unsafe")
        old, new = (
            r and r.declared and self.spelled(r.declared)
            for r in (s.declared.receiver for s in (was, now))
        )
        if new and old != new:
            # A shared borrow can be had wherever the value or a unique borrow was.
            is_looser = old and new.name == "&" and old.name in ("&mut", "Self")
            if is_implemented or not is_looser:
                problem = f"now takes {_receiver(new)}" + (
                    f" instead of {_receiver(old)}" if old else ""
                )
                yield Break("type-changed", "self", problem)


def _receiver(type: Type) -> str:
    return {"Self": "self", "&": "&self", "&mut": "&mut self"}.get(type.name, f"self: {type}")


def _impls_around(file: CodeFile, chunk: Chunk) -> Iterator[Chunk]:
    parent = chunk.symbol.parent if chunk.symbol else ""
    for name in (each for each in file.members(parent) if parent and each.startswith("(")):
        for impl in file.named[f"{parent}.{name}"]:
            if impl.range.start <= chunk.range.start < impl.range.end:
                yield impl
