"""What breaks the users of Rust code."""

from collections.abc import Iterator

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import CodeFile, Graph, Place
from pairofcleats.languages.contracts import Contracts
from pairofcleats.model import Chunk


class RustContracts(Contracts):
    receivers = ("self",)

    def is_set_elsewhere(self, old: Graph, member: Place, new: Graph, successor: Place) -> bool:
        """While a type implements a trait, that sets each method's signature and default."""
        file, chunks = old.code.get(member.path), old.chunks(member)
        if file is None or chunks[0].kind != "MethodDeclaration":
            return False
        kept = {trait for home in new.homes(successor) for _, trait in _trait_impls(home)}
        spans = [impl.range for impl, trait in _trait_impls(file) if trait in kept]
        return all(any(at.start <= c.range.start < at.end for at in spans) for c in chunks)


def _trait_impls(file: CodeFile) -> Iterator[tuple[Chunk, tuple[str, Type]]]:
    """Each with its type and its trait, however the path to that is written."""
    for chunk in file.outline.chunks:
        if chunk.kind == "ImplDeclaration" and chunk.symbol and chunk.symbol.declaration:
            for trait in chunk.symbol.declaration.bases:
                yield chunk, (chunk.symbol.parent, _unqualified(trait))


def _unqualified(type: Type) -> Type:
    return Type(type.name.rpartition(".")[2], tuple(map(_unqualified, type.arguments)))
