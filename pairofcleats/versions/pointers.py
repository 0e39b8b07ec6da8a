"""The small documents through which refs lead to builds."""

from pathlib import Path

from msgspec import Struct, field

from pairofcleats import jsontext

# How our builds are told from the Node tool's, which have no name.
TOOL_NAME = "pairofcleats-python"

ByMode = dict[str, str | None] | None


class _Document(Struct, frozen=True, rename="camel", omit_defaults=True):
    pass


class Tool(_Document, frozen=True):
    version: str | None = None
    name: str | None = None


class Validation(_Document, frozen=True):
    ok: bool = False


class Counts(_Document, frozen=True):
    files: int = 0
    chunks: int = 0


class BuildState(_Document, frozen=True):
    """`builds/<id>/build_state.json`"""

    build_id: str | None = None
    config_hash: str | None = None
    tool: Tool | None = None
    created_at: str | None = None
    modes: tuple[str, ...] = ()
    counts: dict[str, Counts] = field(default_factory=dict)
    validation: Validation | None = None
    schema_version: int | None = None

    @property
    def is_own(self) -> bool:
        return is_own(self.tool)


class Pointer(_Document, frozen=True):
    """`builds/current.json`, or the `pointer` of a snapshot. Roots are relative to the cache."""

    build_root: str | None = None
    build_roots: ByMode = None
    build_roots_by_mode: ByMode = None
    build_id_by_mode: ByMode = None
    tool: Tool | None = None

    def root(self, mode: str) -> str | None:
        return (
            for_mode(self.build_roots, mode)
            or for_mode(self.build_roots_by_mode, mode)
            or self.build_root
        )


class Provenance(_Document, frozen=True):
    config_hash_by_mode: ByMode = None
    tool_version_by_mode: ByMode = None
    repo_id: str | None = None
    git: jsontext.Json | None = None

    @property
    def is_node_tools(self) -> bool:
        return self.repo_id is not None

    @property
    def is_of_git_tag(self) -> bool:
        """Of our snapshots, only those of `index build --tags` name a commit."""
        return self.git is not None and self.git.keys() == {"commit"} and not self.is_node_tools

    @property
    def commit(self) -> str | None:
        commit = self.git["commit"] if self.git and self.is_of_git_tag else None
        return commit if isinstance(commit, str) and commit.isalnum() else None


class SnapshotRecord(_Document, frozen=True):
    """`snapshots/<id>/snapshot.json`"""

    pointer: Pointer | None = None
    provenance: Provenance | None = None

    def build_state(self, mode: str) -> BuildState:
        """What the snapshot remembers of its build, which may be gone once it is frozen."""
        pointer, provenance = self.pointer or Pointer(), self.provenance or Provenance()
        return BuildState(
            for_mode(pointer.build_id_by_mode, mode),
            for_mode(provenance.config_hash_by_mode, mode),
            Tool(for_mode(provenance.tool_version_by_mode, mode)),
        )


class SnapshotTags(_Document, frozen=True):
    """Of `snapshots/manifest.json`: each tag's snapshots, newest first."""

    tags: dict[str, list[str]] = field(default_factory=dict)


def is_own(tool: Tool | None) -> bool:
    return tool is not None and tool.name == TOOL_NAME


def for_mode(values: ByMode, mode: str) -> str | None:
    return values.get(mode) if values else None


def read_build_state(root: Path) -> BuildState | None:
    return jsontext.read_document(root / "build_state.json", BuildState)
