"""What an index holds, and the protocol through which the diff reads one."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence, Set
from typing import Protocol

from msgspec import Struct

from pairofcleats.declarations import Declaration, Parameter
from pairofcleats.errors import InvalidRequest
from pairofcleats.references import Local, Reference

MODES = ("code", "prose", "extracted-prose", "records")
SOURCE_MODES = ("code", "prose")

# The chunk for whatever lies outside a file's symbols.
MODULE = "(module)"
# A signature is shown cut to this many characters.
MAX_SIGNATURE = 1000

# Called with the number of files done, and of those known so far.
Progress = Callable[[int, int], None]


def parse_modes(modes: str | Iterable[str]) -> tuple[str, ...]:
    """Known modes in mode order, from names or comma-separated lists of them."""
    lists = [modes] if isinstance(modes, str) else modes
    names = {name.strip().lower() for text in lists for name in text.split(",")} - {""}
    unknown = sorted(names - set(MODES))
    if unknown or not names:
        problem = f'Unknown mode "{unknown[0]}"' if unknown else "The list of modes is empty"
        raise InvalidRequest(f"{problem}. Choose from {', '.join(MODES)}.")
    return tuple(mode for mode in MODES if mode in names)


class File(Struct, frozen=True, gc=False):
    """A file of a source tree has no hash or size until its content has been read.

    `git_mode` is None where the index does not record it, and `language` where the path tells it.
    """

    path: str
    hash: str | None = None
    hash_algorithm: str | None = None
    size: int | None = None
    ext: str | None = None
    blob_id: str | None = None
    git_mode: str | None = None
    language: str | None = None


class Range(Struct, frozen=True, gc=False, rename="camel"):
    """Offsets count UTF-16 code units from 0, the end excluded. Lines count from 1."""

    start: int
    end: int
    start_line: int | None = None
    end_line: int | None = None


class Edge(Struct, frozen=True, gc=False, order=True, array_like=True):
    type: str
    to: str


class Fingerprints(Struct, frozen=True, gc=False):
    """Hashes of a chunk's own text, without that of its members.

    The first three see the syntax tree, less what is cosmetic. `format` sees the layout too.
    """

    signature: str
    modifiers: str
    body: str
    doc: str
    format: str


class Symbol(Struct, frozen=True, gc=False, rename="camel", omit_defaults=True):
    """What the product's own extractor knows of a chunk, and the Node tool's does not.

    An `exposed` member is public wherever its parent is, be that only through a re-export.
    `binds` are names that it assigns and that are no chunks: of a function, `self.x` and its
    local variables. `anchor` says where it stands among the code of the chunk that
    holds it. `record` numbers the document or table that a key is in, where those can repeat.
    The fields from `parameters` to `reads` are left out of an outline that is read only for a diff.
    `shape` is a hash of a function's body that no name in it has a part in.
    """

    fingerprints: Fingerprints
    parent: str = ""
    public: bool = False
    exposed: bool = False
    sketch: bytes = b""
    body_words: int = 0
    comment_lines: int = 0
    anchor: int = 0
    record: int = 0
    parameters: tuple[Parameter, ...] | None = None
    binds: tuple[str, ...] = ()
    declaration: Declaration | None = None
    references: tuple[Reference, ...] = ()
    locals: tuple[Local, ...] = ()
    reads: tuple[Reference, ...] = ()
    shape: str = ""


class Chunk(Struct, frozen=True, gc=False, array_like=True):
    """A symbol, a section or another named span of a file."""

    kind: str | None
    name: str | None
    range: Range
    chunk_id: str | None = None
    signature: str | None = None
    segment_id: str = ""
    modifiers: tuple[str, ...] = ()
    params: tuple[str, ...] = ()
    span_hash: str | None = None
    edges: tuple[Edge, ...] = ()
    symbol: Symbol | None = None


class Import(Struct, frozen=True, gc=False, omit_defaults=True):
    """One imported name, or with no `name` a whole module. `*` is every name.

    `alias` is what the file calls it, `scope` the chunk that it is in. A `deferred` import does
    not run when the file loads. An `exported` one is offered to the file's own importers,
    and is API unless it is marked as `internal`.
    """

    module: str
    line: int
    name: str = ""
    alias: str = ""
    scope: str = ""
    deferred: bool = False
    exported: bool = False
    internal: bool = False


class Dependency(Struct, frozen=True, gc=False, order=True):
    """`version` is the range as written. `scope` is `runtime`, or the manifest's own word."""

    name: str
    version: str
    scope: str


class Offer(Struct, frozen=True, omit_defaults=True):
    """What a manifest says of its package's API. Paths start at the manifest's folder.

    `withheld` is the reason why it has no users, if it has none. `entries` are the names that
    users import, each with a file. `inside` are the only folders of its API, if it names any, and
    `outside` are not part of it. `features` are its switches, each with those that it turns on.
    `barred` are the entries that some way of loading code cannot load, each with the name of that
    way, and with whether it never can.
    """

    withheld: str = ""
    entries: tuple[tuple[str, str], ...] = ()
    inside: tuple[str, ...] = ()
    outside: tuple[str, ...] = ()
    features: tuple[tuple[str, tuple[str, ...]], ...] = ()
    barred: tuple[tuple[str, str, bool], ...] = ()


class Manifest(Struct, frozen=True, omit_defaults=True):
    """What a package manifest declares. Without a `name` it only sets up a workspace."""

    ecosystem: str
    name: str | None = None
    version: str | None = None
    dependencies: tuple[Dependency, ...] = ()
    error: str | None = None
    offer: Offer = Offer()


class Stretch(Struct, frozen=True, gc=False, rename="camel", omit_defaults=True):
    """Lines that the grammar cannot read. `heads` names the symbols whose signatures it spoils.

    `is_wrong` is the word of a real parser on the whole file, where one is at hand.
    """

    start_line: int
    end_line: int
    digest: str
    heads: tuple[str, ...] = ()
    is_wrong: bool | None = None


class Outline(Struct, frozen=True, array_like=True):
    """What an index knows of one file's content.

    `tokens` is a hash of the whole file that only comments and layout leave as it is.
    With a `parse_error`, chunks may be missing. If the file could be read at all, `unreadable` says
    where, and a symbol whose name is not among the `words` of those parts is surely absent.
    `extractor` is set where another one than today's made it, and the other side may differ.
    `layout` has the file's settings that decide what names mean, each a key and then its values.
    `besides_imports` is a hash of the text between its symbols, less the imports.
    """

    chunks: Sequence[Chunk] = ()
    edges: tuple[Edge, ...] = ()
    imports: tuple[Import, ...] = ()
    exports: tuple[tuple[str, str], ...] | None = None
    sketch: bytes = b""
    tokens: str = ""
    parse_error: str | None = None
    words: tuple[str, ...] | None = None
    manifest: Manifest | None = None
    extractor: str = ""
    unreadable: tuple[Stretch, ...] = ()
    # The language that took the source out of the file, if ranges count in that source.
    unpacked_by: str = ""
    layout: tuple[tuple[str, ...], ...] = ()
    besides_imports: str = ""
    is_generated: bool = False


def first_few(names: Sequence[str], limit: int, joiner: str = ", ") -> str:
    """As in "a, b and 3 more"."""
    rest = len(names) - limit
    return joiner.join(names[:limit]) + (f" and {rest:,} more" if rest > 0 else "")


def describe_faults(found: Sequence[Stretch]) -> str:
    spans = [f"{s.start_line}{f'-{s.end_line}' * (s.end_line > s.start_line)}" for s in found]
    listed = first_few(spans, 5)
    return f"syntax error at line{'s' * (not listed.isdecimal())} {listed}"


def fresh_faults(outline: Outline, other: Outline) -> list[Stretch]:
    """The unreadable stretches of one version whose text the other does not have."""
    known = Counter(each.digest for each in other.unreadable)
    own = Counter(each.digest for each in outline.unreadable)
    return [each for each in outline.unreadable if own[each.digest] > known[each.digest]]


def has_same_faults(old: Outline, new: Outline) -> bool:
    """Whether all that cannot be read is the same text in both, and so hides no change."""
    is_located = all(each.unreadable or not each.parse_error for each in (old, new))
    return is_located and not fresh_faults(old, new) and not fresh_faults(new, old)


class TextSearch(Protocol):
    """Each method gives paths, and may give more of them than match."""

    def holding(self, texts: Collection[str]) -> set[str]: ...
    def matching(self, pattern: bytes) -> set[str]: ...


class Searchable(Struct, frozen=True):
    """Files by path, with a way to search the text of some of them.

    `languages` has the `language` of each file that has one, by path.
    """

    files: Mapping[str, File]
    languages: Mapping[str, str]
    search: Callable[[Sequence[str]], TextSearch] | None = None


class IndexReader(Protocol):
    """One mode of one version of an index."""

    def seals(self) -> Set[str]:
        """Digests that each vouch for a group of files and their outlines.

        Two readers with a seal in common agree on its files, so neither has to read them.
        """

    def files(self, skip: Set[str]) -> Sequence[File]:
        """Every file, except those under the seals in `skip`."""

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        """The outline of each of `files`, in their order."""

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        """The same files with their hash and size, as far as the index has them."""
