"""Finds the files that may mention some names, under whatever other names they are passed on."""

from collections.abc import Callable, Iterable, Iterator

from pairofcleats.graph.names import Names, steps_of
from pairofcleats.languages.codebase import CodeFile, Place
from pairofcleats.languages.modules import Modules
from pairofcleats.model import Import

_DEFAULT = "default"


class Mentions:
    """`paths` are the files, and `words` every name that leads to one of those asked about.

    With `heirs`, a type that inherits from one of them counts as one of them.
    """

    def __init__(
        self,
        versions: tuple[Names, Names],
        words: Iterable[str],
        paths: Iterable[str] = (),
        *,
        heirs: bool,
        among: Callable[[str], bool] = lambda path: True,
    ) -> None:
        self._before, self._after = versions
        self._heirs = heirs
        self._has_same_files = self._before.code.changed == self._after.code.changed
        self.words: set[str] = set()
        self.paths = {*self._before.code.changed, *self._after.code.changed}
        # The files whose default export is one of them. Importers give it a name of their own.
        self._defaults: set[str] = set()
        self._cues: dict[tuple[Names, CodeFile], set[str]] = {}
        fresh, found = set(words), set(paths)
        while fresh or found:
            self.words |= fresh
            found |= self._after.code.holding(fresh - {_DEFAULT})
            self.paths.update(path for path in found if among(path))
            defaults = set(self._defaults)
            if _DEFAULT in fresh:
                self._cues.clear()
            fresh = {w for names, file in self._files(fresh) for w in self._passed_on(names, file)}
            fresh -= self.words
            if self._defaults != defaults:
                self._cues.clear()
            found = self._importers(self._defaults - defaults)

    def _files(self, fresh: set[str]) -> Iterator[tuple[Names, CodeFile]]:
        """Those that are yet to be looked at, or in which a `fresh` word may lead further."""
        for names, paths in (self._before, self._before.code.changed), (self._after, self.paths):
            for file in names.code.read(paths):
                if (names, file) not in self._cues:
                    self._cues[names, file] = _cues(file)
                elif fresh.isdisjoint(self._cues[names, file]):
                    continue
                yield names, file

    def _importers(self, paths: set[str]) -> set[str]:
        modules = self._after.modules(min(paths)) if paths else None
        return {*paths, *modules.importers(sorted(paths))} if modules else set()

    def _passed_on(self, names: Names, file: CodeFile) -> Iterator[str]:
        modules = names.modules(file.path)
        if modules is None:
            return
        aliases, offered = set(), set()
        for each in file.outline.imports:
            if self._leads_there(names, modules, file, each):
                aliases.add(name := modules.local_name(each) or _DEFAULT)
                offered.update([name] * modules.passes_on(each))
        for heir, base in file.bases if self._heirs else ():
            if any(step in aliases or step in self.words for step in steps_of(base)):
                offered.update(own_names(file, heir))
        for exported, local in file.outline.exports or ():
            if local in aliases or (local in self.words and local != _DEFAULT):
                offered.add(exported)
        if _DEFAULT in offered or (_DEFAULT in self.words and file.path in names.code.changed):
            self._defaults.update([file.path] * modules.lists_exports)
        yield from offered

    def _leads_there(self, names: Names, modules: Modules, file: CodeFile, each: Import) -> bool:
        if each.name not in ("", "*", _DEFAULT):
            if each.name in self.words:
                return True
        elif modules.lists_exports and self._defaults:
            target = names.module_of(file.path, each)
            if isinstance(target, Place) and target.path in self._defaults:
                return True
        return file.path not in names.code.changed and self._is_redirected(modules, file, each)

    def _is_redirected(self, modules: Modules, file: CodeFile, each: Import) -> bool:
        """Whether a file that came or went gives an import another meaning."""
        old = self._before.modules(file.path)
        if old is None or self._has_same_files:
            return False
        key = file.path, each.module
        if self._before.lead(old, *key) == self._after.lead(modules, *key):
            return False
        return self._before.imported(file.path, each) != self._after.imported(file.path, each)


def _cues(file: CodeFile) -> set[str]:
    """The names that it imports, inherits from or exports."""
    return {
        *(each.name for each in file.outline.imports),
        *(step for _, base in file.bases for step in steps_of(base)),
        *(local for _, local in file.outline.exports or ()),
    }


def own_names(file: CodeFile, full_name: str) -> list[str]:
    """The parts of a symbol's name that its users may write. A namespace is in too many files."""
    parts = full_name.split(".")
    for at in range(len(parts) - 1, 0, -1):
        if file.has(".".join(parts[:at]), "NamespaceDeclaration"):
            return parts[at:]
    return parts
