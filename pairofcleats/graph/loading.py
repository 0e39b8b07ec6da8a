"""Which files are loaded along with which."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from pairofcleats.graph.names import Names
from pairofcleats.languages.codebase import CodeFile
from pairofcleats.languages.layout import is_test


class Loading:
    """An import of a file that is gone counts as it did in the older version."""

    def __init__(self, before: Names, after: Names, files: Iterable[CodeFile]) -> None:
        # Between files stand the groups that load as one, so that the links stay few.
        self._loaders: defaultdict[Hashable, set[Hashable]] = defaultdict(set)
        self._after = after
        for file in files:
            path, modules = file.path, after.modules(file.path)
            if modules is None:
                continue
            self._loaders[modules, modules.load_group(path)].add(path)
            for each in file.outline.imports:
                if target := after.imported_file(path, each) or before.imported_file(path, each):
                    self._loaders[target].add(path)
            for earlier in modules.loaded_first(path):
                self._loaders[earlier].add(path)

    def loaders(self, paths: Iterable[str]) -> set[str]:
        """These files, and all that load one of them, however indirectly."""
        pending: list[Hashable] = list(paths)
        found = set(pending)
        while pending:
            node = pending.pop()
            fresh = {*self._loaders.get(node, ()), *self._group(node)} - found
            found |= fresh
            pending += fresh
        return {each for each in found if isinstance(each, str)}

    def _group(self, node: Hashable) -> list[Hashable]:
        if not isinstance(node, str) or is_test(node, self._after.code.paths):
            return []
        modules = self._after.modules(node)
        return [(modules, modules.load_group(node))] if modules else []
