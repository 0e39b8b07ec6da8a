"""What the rest of the product may ask of a language."""

import re
from collections.abc import Callable, Iterable, Mapping
from enum import Enum
from typing import Any, NamedTuple

from msgspec import Struct, field
from tree_sitter import Node

from pairofcleats.languages import access
from pairofcleats.languages.contracts import Contracts
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.expressions import Expressions
from pairofcleats.languages.modules import Modules
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.parts import Division
from pairofcleats.model import Dependency, Offer


class Step(Enum):
    """What a rule can say of a node, other than how it is spelled."""

    # It counts as `doc`.
    COMMENT = 1
    # Its children stand in its place.
    INLINE = 2
    # The same, and its own punctuation goes.
    UNWRAP = 3


class Mark(bytes):
    """Something that the tree fails to show. The node counts as usual, and so does this."""


# None lets the node count as it is. Plain bytes stand for all of it, and empty ones drop it.
Reading = bytes | Step | None
# Both get a node, its parent, and the file's notes.
Rule = Callable[[Node, Node, Notes], Reading]
Reader = Callable[[Node, Node, Notes], None]


def _as_it_is(text: bytes) -> Iterable[bytes]:
    return (text,)


class Syntax(Struct, frozen=True, eq=False, kw_only=True):
    """A fingerprint is the syntax tree, less what is listed here as cosmetic.

    Keys and values that name node kinds hold any number of them, parted by spaces.
    """

    # The function in the grammar's package.
    entry: str = "language"
    # Texts to try on the grammar, in order. Each has the length and the lines of the real one.
    attempts: Callable[[bytes], Iterable[bytes]] = _as_it_is
    comments: str = "comment"
    # A comment that this finds anything in is obeyed by a compiler, and so is code.
    directive: re.Pattern[bytes] | None = None
    # For each token, the kinds of parent in which it means nothing.
    ignored: Mapping[str, str] = field(default_factory=dict)
    # For each kind, others that count as the same.
    aliases: Mapping[str, str] = field(default_factory=dict)
    # For nodes of a kind, a rule, or what it would always say.
    rules: Mapping[str, Rule | Step] = field(default_factory=dict)
    # Text that no leaf covers and that is cosmetic all the same, such as a line continuation.
    blank: bytes = rb"\s"
    # A string in such text, inside which white space counts.
    string: bytes = rb'"(?:\\.|[^"\\\n])*"'
    # These note the definitions, calls and imports.
    readers: Mapping[str, Reader] = field(default_factory=dict)
    # Words before a definition's name that count as `modifiers`, and not as its signature.
    modifiers: str = ""
    comments_document: bool = True
    # Definitions that nest deeper are part of their parent.
    max_depth: int | None = None
    # Whether a carriage return or a byte-order mark changes what a file does.
    minds_line_ends: bool = False
    # Whether the grammar rejects so much valid code that its errors prove little.
    is_unreliable: bool = False
    # A real parser, which raises ValueError for what it rejects.
    verify: Callable[[bytes], object] | None = None
    # What has to precede a part of a file, for the grammar to read it alone.
    preamble: bytes = b""
    dialect: "Dialect | None" = None


class Dialect(NamedTuple):
    """The files that `is_used_in` picks out are read with the grammar of the language `host`."""

    is_used_in: Callable[[bytes], bool]
    host: str
    syntax: Syntax


class Heading(NamedTuple):
    start: int
    end: int
    level: int
    title: bytes


class Piece(NamedTuple):
    """A whole definition or import, found without a parser.

    A definition's members can be asked for from `inside`. An import's `name` is all its text.
    """

    name: str
    start: int
    end: int
    inside: int | None
    is_self_contained: bool
    is_import: bool = False


class Cutter(NamedTuple):
    """`pieces` takes a text and the stretch to look in. `stand_in` has a `%b` for a name.

    `filler` is what may stand between two pieces that one stand-in replaces.
    """

    pieces: Callable[[bytes, int, int], list[Piece]]
    stand_in: bytes
    filler: re.Pattern[bytes]


class Language(Struct, frozen=True, eq=False, kw_only=True):
    """Code and data have a `syntax` or `divide`, and prose has `headings`."""

    syntax: Syntax | None = None
    headings: Callable[[bytes], Iterable[Heading]] | None = None
    # For a file that no single grammar reads. It raises ValueError for one that is malformed.
    divide: Callable[[bytes], Division] | None = None
    # With this, a diff does not parse the definitions that are the same on both sides.
    cutter: Cutter | None = None
    is_generated: Callable[[bytes], bool] = lambda text: False
    is_public: Callable[[access.Declared], bool] = access.never
    declarations: type[Declarations] | None = None
    expressions: Expressions | None = None
    modules: type[Modules] | None = None
    contracts: Contracts = field(default_factory=Contracts)


class Ecosystem(Struct, frozen=True):
    """`read` gives a manifest's name, version and dependencies, or raises ValueError."""

    read: Callable[[str], tuple[Any, Any, list[Dependency]]]
    normalise: Callable[[str], str] = str
    offer: Callable[[str], Offer] = lambda text: Offer()
    # Whether, below 1.0, the first number that is not 0 counts as the major one.
    shifts_at_zero: bool = False
