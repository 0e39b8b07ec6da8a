"""What the rules look at, and what they give back."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct

from pairofcleats.compare.trail import Trail
from pairofcleats.config import CheckSettings
from pairofcleats.events import Event, FileEvent
from pairofcleats.graph.codebase import is_source
from pairofcleats.graph.names import Names
from pairofcleats.graph.packages import Packages
from pairofcleats.graph.pair import graphs_of
from pairofcleats.graph.reach import Reach
from pairofcleats.languages.codebase import Place
from pairofcleats.summary import Summary
from pairofcleats.versions.version import Version


class Hit(Struct, frozen=True):
    """A finding before the settings have had their say.

    `key` tells hits on one symbol apart, and holds no line. An `unsure` hit is a warning at most.
    `subject` is the symbol whose users are affected.
    """

    rule: str
    file: str | None
    line: int | None
    symbol: str | None
    message: str
    key: str = ""
    unsure: bool = False
    subject: tuple[Place, ...] = ()
    deprecated: bool = False
    head_line: int | None = None


class Evidence:
    def __init__(
        self,
        summary: Summary,
        events: Sequence[Event],
        before: Version,
        after: Version,
        settings: CheckSettings,
    ) -> None:
        self.summary = summary
        self.events = events
        self.versions = before, after
        self.settings = settings
        self._trail = Trail(events)

    @property
    def has_names(self) -> bool:
        """The Node tool's indexes lack visibility, parameters and what imports bind."""
        return "code" in self.summary.modes and all(side.is_own for side in self.versions)

    @cached_property
    def code_changed(self) -> bool:
        files = [e for e in self.events if isinstance(e, FileEvent)]
        if any(e.mode == "code" and (e.before_file or not e.after) for e in files):
            return True  # Code may import a file of any kind.
        paths = (e.file for e in files)
        former = (e.before_file for e in self.events if isinstance(e, FileEvent))
        return any(path and self._is_source(path) for path in (*paths, *former))

    def _is_source(self, path: str) -> bool:
        return is_source(path) or any(
            is_source(path, each.code.language_of(path)) for each in self._graphs
        )

    @cached_property
    def _graphs(self) -> tuple[Names, Names]:
        return graphs_of(*self.versions)

    @property
    def before(self) -> Names:
        return self._graphs[0]

    @property
    def after(self) -> Names:
        return self._graphs[1]

    @cached_property
    def reach(self) -> Reach:
        return Reach(*self._graphs, lambda path: all(each.is_api(path) for each in self.packages))

    @cached_property
    def packages(self) -> tuple[Packages, Packages]:
        return Packages(self.before, self.settings.api), Packages(self.after, self.settings.api)

    @cached_property
    def origins(self) -> dict[str, str]:
        """For each file that was renamed, its older path."""
        renames = (e for e in self.events if isinstance(e, FileEvent))
        return {e.file: e.before_file for e in renames if e.before_file}

    def destination(self, place: Place) -> Place | None:
        """Where the diff says that a symbol, or with no name a file, is now."""
        found = self._trail.destination(*place)
        return Place(*found) if found else None
