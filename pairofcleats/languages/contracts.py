"""What is API in a language, and what breaks its users, beyond the rules that all share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from pairofcleats.declarations import Declaration, Parameter, Type
from pairofcleats.languages.codebase import ABSENT, CodeFile, Files, Graph, Place, Resolution
from pairofcleats.model import Chunk, Offer

_NOTHING = Declaration()


class Break(NamedTuple):
    """`problem` completes a sentence that starts with the symbol's name, or that of its `member`.

    `key` tells apart the breaks of one rule on one symbol.
    """

    rule: str
    key: str
    problem: str
    unsure: bool = False
    member: str = ""


class Side(NamedTuple):
    """One version of a symbol."""

    graph: Graph
    place: Place
    chunk: Chunk

    @property
    def declared(self) -> Declaration:
        return declared(self.chunk)

    @property
    def file(self) -> CodeFile:
        file = self.graph.code.get(self.place.path)
        assert file is not None
        return file

    @property
    def owner(self) -> "Side | None":
        parent = self.chunk.symbol.parent if self.chunk.symbol else ""
        found = self.file.named.get(parent) if parent else None
        return Side(self.graph, Place(self.place.path, parent), found[0]) if found else None

    @property
    def scope(self) -> Chunk:
        """The chunk in which the names in its head are looked up."""
        owner = self.owner
        return owner.chunk if owner else self.file.outline.chunks[0]

    def members(self) -> dict[str, Chunk]:
        """By their own names, those that its own text holds, in order."""
        span, name = self.chunk.range, self.place.name
        return {
            (chunk.name or "")[len(name) + 1 :]: chunk
            for chunk in self.file.member_chunks(name)
            if span.start <= chunk.range.start < span.end
        }


def declared(chunk: Chunk) -> Declaration:
    return (chunk.symbol and chunk.symbol.declaration) or _NOTHING


def is_deprecated(chunks: Sequence[Chunk]) -> bool:
    """In all its forms."""
    return bool(chunks) and all("deprecated" in declared(each).marks for each in chunks)


def ancestor_names(side: Side) -> set[str]:
    """The own names of all that a type inherits from, be that outside the project."""
    graph, chunks = side.graph, [side.chunk]
    pending, seen = [side.place], set[Place]()
    while pending:
        fresh = {each for each in graph.bases(pending.pop()) if isinstance(each, Place)} - seen
        seen |= fresh
        pending += fresh
        chunks += [chunk for base in fresh for chunk in graph.chunks(base)[:1]]
    return {base.name.rpartition(".")[2] for chunk in chunks for base in declared(chunk).bases}


def has(chunk: Chunk, *traits: str) -> bool:
    return any(trait in declared(chunk).traits for trait in traits)


class Contracts:
    # The name of a package's manifest, or its ending.
    manifest: ClassVar[str] = ""
    # Whether a caller can pass an argument by its name, leave out any, or pass too many.
    named_arguments: ClassVar[bool] = False
    forgives_any_count: ClassVar[bool] = False
    # What a first parameter is called when it is the receiver.
    receivers: ClassVar[tuple[str, ...]] = ()
    # What every object has, so that removing one's own version breaks no caller.
    always_there: ClassVar[frozenset[str]] = frozenset()
    # The member that is a constructor, with `*` for the class's own name, if one is implied.
    constructor: ClassVar[str] = ""
    has_overloads: ClassVar[bool] = False
    # The modifier that a member has to have if it stands in for an inherited one.
    override_mark: ClassVar[str] = ""
    # The traits whose gain, and those whose loss, breaks users.
    harmful_gains: ClassVar[str] = "abstract final readonly sealed"
    harmful_losses: ClassVar[str] = "static"
    # Whether users can handle every case of an enum, and can see the numbers of its cases.
    has_closed_enums: ClassVar[bool] = False
    numbers_enums: ClassVar[bool] = False
    # Whether those numbers are compiled into users' code, even where none is written.
    keeps_numbers: ClassVar[bool] = False
    # Whether users depend on a type's bases, and those that say nothing about it.
    minds_bases: ClassVar[bool] = True
    plain_bases: ClassVar[frozenset[str]] = frozenset()
    # Whether a generic type can be named without its arguments.
    has_raw_types: ClassVar[bool] = False
    calls_give_type_arguments: ClassVar[bool] = True
    # Whether an override has to repeat the types of the parameters.
    needs_same_overrides: ClassVar[bool] = True

    # Whether a wrong type stops a program, and whether a value fits any type but its own.
    enforces_types: ClassVar[bool] = True
    has_subtypes: ClassVar[bool] = True
    is_structural: ClassVar[bool] = False
    # The types that hold everything, the built-in ones, and those that fit into others.
    top_types: ClassVar[frozenset[str]] = frozenset()
    primitives: ClassVar[frozenset[str]] = frozenset()
    widenings: ClassVar[Mapping[str, str]] = {}
    spellings: ClassVar[Mapping[str, str]] = {}
    # Where types go by their shape: the generic types that make one object type from another, each
    # with its effect (`optional`, `required`, `readonly`, `only` or `without`), those that hold
    # values of their arguments, those that are called as `->` is, and those that compute a type.
    type_functions: ClassVar[Mapping[str, str]] = {}
    containers: ClassVar[frozenset[str]] = frozenset()
    constructor_types: ClassVar[frozenset[str]] = frozenset()
    type_operators: ClassVar[frozenset[str]] = frozenset()
    # The result of a function that states none, if it is not inferred.
    no_result: ClassVar[Type | None] = None

    def constructor_of(self, owner: Place) -> str:
        return self.constructor.replace("*", owner.own_name)

    def entry_points(self, code: Files, folder: str, offer: Offer) -> Mapping[str, str] | None:
        """If only these files of a package are offered: each name that users import, to a file."""
        return None

    def named_part(self, code: Files, path: str, folder: str | None) -> str:
        """The part of a path whose folders' names may tell that a file is not shipped."""
        return path

    def successors(self, path: str) -> Iterable[str]:
        """Other files that can take this one's place, be they ones that are not read."""
        return ()

    def ambient(self, file: CodeFile) -> Iterable[str]:
        """The names that a file offers without exporting them."""
        return ()

    def is_internal(self, graph: Graph, place: Place, chunk: Chunk) -> bool:
        return "internal" in declared(chunk).marks

    def hides_module(self, graph: Graph, path: str) -> bool:
        return False

    def moved_module(self, graph: Graph, path: str) -> Resolution:
        """What the name of a module means now that its file is gone."""
        return ABSENT

    def may_generate(self, old: Files, new: Files, path: str) -> bool:
        """Whether code that is not read may now supply the names that a file had."""
        return False

    def is_type_only(self, file: CodeFile, name: str) -> bool:
        return False

    def is_called(self, chunk: Chunk) -> bool:
        """False for a definition that only accompanies the one that callers use."""
        return True

    def parameters(self, chunk: Chunk) -> Sequence[Parameter] | None:
        """None for what users do not call."""
        return chunk.symbol.parameters if chunk.symbol else None

    def is_incidental(self, chunk: Chunk) -> bool:
        """Whether it is public only because nobody thought to hide it."""
        return False

    def is_set_elsewhere(self, old: Graph, member: Place, new: Graph, successor: Place) -> bool:
        """Whether something other than a member's own type answers for that member."""
        return False

    def made_constructor(self, graph: Graph, owner: Place) -> list[Parameter] | None:
        """The parameters of a constructor that is made from a type's fields.

        One of the `type` "?" may or may not be among them.
        """
        return None

    def spelled(self, type: Type) -> Type:
        """One form for all the ways to write a type. Its arguments have theirs already."""
        name = type.name.rpartition(".")[2] or type.name
        name = self.spellings.get(name, name)
        return (
            Type("|", (*type.arguments, Type("null")))
            if name == "?"
            else Type(name, type.arguments)
        )

    def is_alias(self, chunk: Chunk) -> bool:
        return chunk.kind == "TypeAliasDeclaration"

    def alias(self, side: Side, count: int) -> Declaration | None:
        """The `type` that a symbol stands for, where it is named with `count` type arguments."""
        return side.declared if self.is_alias(side.chunk) else None

    def unquoted(self, type: Type) -> Type:
        """The tree of a type that is written as a string."""
        return type

    def is_required(self, owner: Chunk, member: Chunk) -> bool:
        """Whether those who implement a type have to supply a member."""
        is_callable = member.kind == "MethodDeclaration" and owner.kind == "InterfaceDeclaration"
        is_implied = is_callable and not has(member, "default", "static", "optional")
        return is_implied or (has(member, "abstract") and member.kind != "ClassDeclaration")

    def is_nominal(self, side: Side, base: Sequence[Chunk]) -> bool:
        """Whether users depend on a type's having a base, and not only on its members."""
        return self.enforces_types and not self.is_structural

    def can_be_implemented(self, side: Side) -> bool:
        return not has(side.chunk, "sealed", "final")

    def own_breaks(self, was: Side, now: Side) -> Iterable[Break]:
        """For a symbol in its older and its newer version."""
        return ()
