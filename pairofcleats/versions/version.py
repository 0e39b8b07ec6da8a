"""A resolved ref: what identifies one version of an index, and how to read it."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from msgspec import Struct, field

from pairofcleats import jsontext
from pairofcleats.artifacts.pieces import Indexer
from pairofcleats.model import IndexReader, Outline, Searchable

# From a mode and some paths to each path with its outline and its clean text.
Texts = Callable[[str, Sequence[str]], Iterator[tuple[str, Outline, str]]]


class Identity(Struct, frozen=True, rename="camel", omit_defaults=True):
    type: str
    snapshot_id: str | None = None
    tag: str | None = None
    build_id_by_mode: dict[str, str] = field(default_factory=dict)
    config_hash_by_mode: dict[str, str] = field(default_factory=dict)
    tool_version_by_mode: dict[str, str] = field(default_factory=dict)
    commit: str | None = None
    path_hash: str | None = None
    content_hash: str | None = None


class Version(Struct, frozen=True):
    """`ref` is the canonical form, which never holds a path. `reader` takes a mode.

    It has an `indexer` unless the Node tool indexed it. `reread_with` names today's extractor
    if that reads its files again from git, because another made what is stored.
    `built_from` is the commit of a stored index, where that is known.
    A version that is not fixed, such as the work tree, can change under the same identity.
    """

    ref: str
    identity: Identity
    config_hashes: Mapping[str, str]
    reader: Callable[[str], IndexReader]
    indexer: Indexer | None
    is_fixed: bool = True
    texts: Texts | None = None
    # Whether its readers may be told, with `pair_up`, that files are read for a diff alone.
    reads_pairs: bool = False
    # The reader of the mode `code`, with its files.
    searchable: Callable[[], tuple[IndexReader, Searchable]] | None = None
    # From the name of a git attribute and some paths to its value for those that have it.
    attribute: Callable[[str, Sequence[str]], Mapping[str, str]] = lambda name, paths: {}
    # Says that files are about to be read.
    warm_up: Callable[[], None] = lambda: None
    # False once a file could not be read as it might be in another run or clone.
    is_final: Callable[[], bool] = lambda: True
    reread_with: str | None = None
    built_from: str | None = None
    # False if it does not tell which files are executable.
    has_modes: bool = True

    @property
    def is_own(self) -> bool:
        return self.indexer is not None

    @property
    def identity_hash(self) -> str:
        return jsontext.digest(self.identity)
