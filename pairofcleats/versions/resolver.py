"""Opens refs of every kind."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Self

from pairofcleats.cache.location import Project
from pairofcleats.model import SOURCE_MODES, Progress
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.version import Version

if TYPE_CHECKING:
    from pairofcleats.versions.stored import StoredIndex
    from pairofcleats.versions.workspace import Workspace


class Resolver:
    """A context manager. It imports git's side and the artifacts' side only if a ref needs them."""

    def __init__(
        self, project: Project, progress: Progress | None = None, *, detailed: bool = True
    ) -> None:
        self.project = project
        self.detailed = detailed
        self._progress = progress

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        if "workspace" in vars(self):
            self.workspace.close()

    @cached_property
    def workspace(self) -> "Workspace":
        from pairofcleats.versions.workspace import Workspace

        return Workspace(self.project, self._progress, detailed=self.detailed)

    def modes(self, ref: Ref) -> Sequence[str]:
        """Those that the ref ought to have: one that is lost must fail, and not be passed over."""
        if ref.is_source:
            return SOURCE_MODES
        index = self._stored(ref)
        return index.modes if ref.kind == "path" else index.promised_modes()

    def open(self, ref: Ref, modes: Sequence[str], *, file_edges: bool) -> Version:
        if ref.is_source:
            return self.workspace.open(ref, modes)
        return self._stored(ref).open(modes, file_edges=file_edges)

    def _stored(self, ref: Ref) -> "StoredIndex":
        from pairofcleats.versions.stored import locate

        return locate(ref, self.project.cache)
