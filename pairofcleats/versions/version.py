"""A resolved ref: what identifies one version of an index, and how to read it."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from msgspec import Struct, field

from pairofcleats import jsontext
from pairofcleats.model import IndexReader, Outline

# From a mode and some paths to each path with its outline and its clean text.
Source = Callable[[str, Sequence[str]], Iterator[tuple[str, Outline, str]]]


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

    It `is_own` unless the Node tool indexed it.
    A version that is not fixed, such as the work tree, can change under the same identity.
    """

    ref: str
    identity: Identity
    config_hashes: Mapping[str, str]
    reader: Callable[[str], IndexReader]
    is_own: bool = True
    is_fixed: bool = True
    source: Source | None = None
    # False once a parser has crashed on it: another run might get further.
    is_final: Callable[[], bool] = lambda: True

    @property
    def identity_hash(self) -> str:
        return jsontext.digest(self.identity)
