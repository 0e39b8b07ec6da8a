"""What the graph and the rules need of a file's symbols, and a diff does not."""

from msgspec import Struct
from tree_sitter import Node

from pairofcleats.declarations import Declaration, Parameter
from pairofcleats.extract.definitions import Owners
from pairofcleats.extract.uses import Uses
from pairofcleats.languages.notes import CALLABLE, Definition, Notes, Span
from pairofcleats.languages.protocol import Language
from pairofcleats.references import RETURNED, Local, Reference

_MAX_DOC_BYTES = 10_000


class Detail(Struct, frozen=True):
    """The last fields of a `Symbol`."""

    parameters: tuple[Parameter, ...] | None = None
    binds: tuple[str, ...] = ()
    declaration: Declaration | None = None
    references: tuple[Reference, ...] = ()
    locals: tuple[Local, ...] = ()
    reads: tuple[Reference, ...] = ()


class Details:
    def __init__(
        self, notes: Notes, language: Language, definitions: list[Definition], owners: Owners
    ) -> None:
        self._notes = notes
        self._definitions = definitions
        self._declarations = language.declarations(notes) if language.declarations else None
        self._parameter_lists: dict[bytes, tuple[Parameter, ...]] = {}
        self._bases: list[list[Node]] = [[] for _ in definitions]
        self._assigned: list[set[str]] = [set() for _ in definitions]
        self._references: list[list[Reference]] = [[] for _ in definitions]
        self._locals: list[list[Local]] = [[] for _ in definitions]
        self._reads: list[dict[tuple[str, int], Reference]] = [{} for _ in definitions]
        for node in notes.bases:
            self._bases[owners.at(node.start_byte)].append(node)
        for node in notes.assigned:
            self._assigned[owners.at(node.start_byte)].add(notes.source(node))
        if language.expressions and self._declarations:
            uses = Uses(notes, language.expressions, self._declarations)
            for reference in uses.references():
                self._references[owners.at(reference.offset)].append(reference)
            for offset, local in uses.locals():
                self._locals[owners.at(offset)].append(local)
            self._note_reads(uses, owners)

    def _note_reads(self, uses: Uses, owners: Owners) -> None:
        """The first of each route in a definition, other than its own name and bare variables."""
        variables: dict[tuple[int, str], list[Local]] = {}
        for index, listed in enumerate(self._locals):
            for each in listed if self._definitions[index].kind in CALLABLE else ():
                variables.setdefault((index, each.name), []).append(each)
        for read in uses.reads({each.name_start for each in self._definitions[1:]}):
            index, (head, dot, _) = owners.at(read.offset), read.route.partition(".")
            hidden_until = 0
            for each in variables.get((index, head), ()):
                if each.start <= read.offset < each.end:
                    hidden_until = each.end
            if dot or not hidden_until:
                self._reads[index].setdefault((read.route, hidden_until), read)

    def of(self, index: int, modifiers: tuple[str, ...], comments: list[Span]) -> Detail:
        definition, declaration = self._definitions[index], None
        if index and self._declarations and definition.kind != "test":
            doc = self._doc(definition, comments) if comments else ""
            declaration = self._declarations.declare(definition, modifiers, doc, self._bases[index])
        return Detail(
            self._parameters(definition),
            tuple(sorted(self._binds(index) - {definition.own_name})),
            declaration,
            tuple(self._references[index]),
            tuple(self._locals[index]),
            tuple(self._reads[index].values()),
        )

    def _doc(self, definition: Definition, comments: list[Span]) -> str:
        """The comments above it and on the line of its name, and its docstring."""
        notes = self._notes
        line_end = notes.text.find(b"\n", definition.name_start)
        spans = (s for s in comments if s[0] < line_end or s[0] in notes.docstrings)
        text = b"\n".join(notes.text[start:end] for start, end in spans)
        return text[:_MAX_DOC_BYTES].decode(errors="replace")

    def _parameters(self, definition: Definition) -> tuple[Parameter, ...] | None:
        node = definition.parameters
        if node is None or self._declarations is None:
            return () if definition.kind in ("function", "method") else None
        text = self._notes.raw(node)
        if text not in self._parameter_lists:
            self._parameter_lists[text] = tuple(self._declarations.parameters(node))
        return self._parameter_lists[text]

    def _binds(self, index: int) -> set[str]:
        definition = self._definitions[index]
        variables = [e for e in self._locals[index] if "." not in e.name and e.name != RETURNED]
        if definition.kind not in CALLABLE:
            return self._assigned[index] | {each.name for each in variables}
        by_name: dict[str, list[Local]] = {}
        for each in variables:
            by_name.setdefault(each.name, []).append(each)
        # A name that is also called where no variable hides it means something else there.
        for use in self._references[index] if variables else ():
            name = use.route.partition(".")[0]
            if name in by_name and not any(each.hides(name, use.offset) for each in by_name[name]):
                del by_name[name]
        return self._assigned[index] | by_name.keys()
