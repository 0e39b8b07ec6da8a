"""How far a change can be felt: the files that the rules have to look at, and no others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from pairofcleats.graph.bindings import Edits, edits
from pairofcleats.graph.mentions import Mentions, own_names
from pairofcleats.graph.names import Names, steps_of
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import ABSENT, FUNCTIONS, NAMESPACE, CodeFile, Place
from pairofcleats.languages.contracts import has
from pairofcleats.languages.layout import is_test
from pairofcleats.languages.modules import Modules
from pairofcleats.model import Import


class Reach:
    """Where the text cannot be searched, or the layout changed, the reach is everything."""

    def __init__(
        self, before: Names, after: Names, is_api: Callable[[str], bool] = lambda path: False
    ) -> None:
        """`is_api` says whether a file is API in both versions."""
        self._is_api = is_api
        self._before, self._after = self._versions = before, after
        self._changed = sorted(before.code.changed | after.code.changed)

    @cached_property
    def _is_total(self) -> bool:
        old, new = self._before.code, self._after.code
        old.read(self._changed)
        new.read(self._changed)
        for path in self._changed:
            was, now = old.get(path), new.get(path)
            modules = (self._after if was else self._before).modules(path)
            if modules and (was or now) and modules.rearranges(path, was, now):
                return True
        return not new.can_search

    def offering(self) -> list[CodeFile]:
        """In order, the older files that may offer a name whose meaning or shape changed."""
        if self._is_total:
            return self._before.code.everything()
        paths = self._altered.paths
        passers = self._passers(paths) if self._altered.words else ()
        return self._before.code.read(sorted({*paths, *passers}))

    def is_altered(self, name: str) -> bool:
        """For the own name of a member of a module or a namespace."""
        name = name.rpartition(".")[2]
        return self._is_total or any(
            name in each for each in (self._altered.words, self._namespaces, self._at_home[0])
        )

    @cached_property
    def importing(self) -> list[CodeFile]:
        """In order, the newer files whose imports may not lead where they did."""
        code = self._after.code
        return code.everything() if self._is_total else code.read(sorted(self._rebound.paths))

    def is_rebound(self, name: str) -> bool:
        return self._is_total or name in self._rebound.words

    def may_dangle(self, path: str, each: Import) -> bool:
        if self._is_total or path in self._redirected:
            return True
        return any(map(self.is_rebound, (each.name, *steps_of(each.module))))

    @cached_property
    def _rebound(self) -> Mentions:
        words = self._shadowed | self._gone_modules
        for path, file, edit in self._edits:
            in_tests = is_test(path, self._before.code.paths)
            for name in edit.rebound if file else ():
                # A member of a test's class has a name that all tests have, and its class has not.
                assert file is not None
                words.add(own_names(file, name)[0 if in_tests else -1])
        return Mentions(self._versions, words - self._namespaces, self._redirected, heirs=True)

    def using(
        self, places: Iterable[Place], made: Sequence[Place] = ()
    ) -> tuple[list[CodeFile], frozenset[str] | None]:
        """The newer files that may use a symbol, and the names by which they would, if known.

        Those that may construct one of the types in `made`, or an heir of one, count too.
        """
        if not self._after.code.can_search:
            return self._after.code.everything(), None
        found = Mentions(self._versions, {place.own_name for place in places}, heirs=False)
        makers = Mentions(self._versions, {place.own_name for place in made}, heirs=True)
        paths, words = found.paths | makers.paths, found.words | makers.words
        return self._after.code.read(sorted(paths)), frozenset(words)

    def _is_code(self, path: str) -> bool:
        return any(catalog.is_code(each.code.language_of(path)) for each in self._versions)

    @cached_property
    def _edits(self) -> list[tuple[str, CodeFile | None, Edits]]:
        """With each path, the older file."""
        paths = (p for p in self._changed if self._is_code(p) and self._after.modules(p))
        return [(p, self._before.code.get(p), edits(*self._versions, p)) for p in paths]

    @cached_property
    def _altered(self) -> Mentions:
        """Tests are left out, unless they changed: nothing is offered by way of one."""
        words = self._shadowed | self._gone_modules
        for path, old, edit in self._edits:
            new = self._after.code.get(path)
            at_home = self._at_home[1]
            reshaped = {name for name in edit.reshaped if Place(path, name) not in at_home}
            touched = [(old, name) for name in edit.rebound | reshaped]
            for file, name in [*touched, *((new, name) for name in edit.added)]:
                parts = own_names(file, name) if file else []
                # A member is reached through its type.
                words.update(parts[:-1] or (parts if file is old else ()))
        paths = self._before.code.paths
        return Mentions(
            self._versions,
            words - self._namespaces,
            self._redirected,
            heirs=True,
            among=lambda path: not is_test(path, paths),
        )

    @cached_property
    def _at_home(self) -> tuple[set[str], set[Place]]:
        """Functions of a new shape that their own module offers in both versions, after the names
        that lead to them. Those are judged there, so it does not matter who else offers them.
        """
        words, places = set[str](), set[Place]()
        for path, old, edit in self._edits:
            new, names = self._after.code.get(path), edit.reshaped - edit.rebound
            if not (old and new and names and self._is_api(path)):
                continue
            modules = self._after.modules(path)
            assert modules is not None
            tops = set(modules.offered(old)).intersection(modules.offered(new))
            for name in names:
                chunks = [*old.named.get(name, ()), *new.named.get(name, ())]
                is_plain = all(
                    c.kind in FUNCTIONS and c.symbol and c.symbol.public and not has(c, "abstract")
                    for c in chunks
                )
                if chunks and is_plain and name.partition(".")[0] in tops:
                    words.update(name.split("."))
                    places.add(Place(path, name))
        return words, places

    @cached_property
    def _namespaces(self) -> set[str]:
        """The own names of those in changed files that lie in other files too."""
        files = (*self._before.code.read(self._changed), *self._after.code.read(self._changed))
        return {
            part
            for file in files
            for name in file.named
            if file.has(name, NAMESPACE) and file.members(name)
            for part in name.split(".")
        }

    @cached_property
    def _shadowed(self) -> set[str]:
        """New names that meant something else before, in their module or one that passes it on."""
        found: set[str] = set()
        added = {path: edit.added for path, _, edit in self._edits if edit.added}
        for path, names in added.items():
            file = self._after.code.get(path)
            tops = {name for name in names if file and len(own_names(file, name)) == 1}
            for module in [path, *self._passers([path])] if tops else ():
                found.update(self._known_before(module, tops))
        return found

    def _known_before(self, path: str, names: set[str]) -> Iterator[str]:
        for name in sorted(names):
            if isinstance(was := self._before.follow(Place(path), name.split(".")), Place) or (
                was is not ABSENT and path in self._before.code.paths
            ):
                yield name.rpartition(".")[2]

    @cached_property
    def _gone_modules(self) -> set[str]:
        """The names by which their packages offered them, where some file imports them so."""
        gone, found = self._before.code.changed - self._after.code.paths, set[str]()
        for file in self._before.code.read(self._redirected if gone else ()):
            for each in file.outline.imports:
                if each.name and self._before.imported_file(file.path, each) in gone:
                    found.add(each.name)
        return found - {"*", "default"}

    @cached_property
    def _redirected(self) -> set[str]:
        """The files that may import one that came or went."""
        found: set[str] = set()
        for lacking in self._versions:
            absent = [path for path in self._changed if path not in lacking.code.paths]
            for modules, paths in _by_language(lacking, absent).items():
                found |= modules.importers(paths)
        code = self._after.code
        assets = [p for p in self._changed if p not in code.paths and not self._is_code(p)]
        for family in catalog.asset_importers() if assets else ():
            for modules in _by_language(self._after, code.paths_in(family)[:1]):
                found |= modules.importers(assets)
        return found

    def _passers(self, paths: Iterable[str]) -> set[str]:
        """The files that pass on all names of one of these, however indirectly."""
        found: set[str] = set()
        pending = list(paths)
        while pending:
            fresh = self._stars.get(pending.pop(), set()) - found
            found |= fresh
            pending += fresh
        return found

    @cached_property
    def _stars(self) -> dict[str, set[str]]:
        """For each file, those that pass on all its names, in either version."""
        stars: dict[str, set[str]] = {}
        for names in self._versions:
            for modules in _by_language(names, self._changed):
                found = {
                    p for pattern in modules.passes_all_on for p in names.code.matching(pattern)
                }
                for file in names.code.read(filter(found.__contains__, modules.paths)):
                    passed_on = (
                        i for i in file.imports("") if i.name == "*" and modules.passes_on(i)
                    )
                    for target in (names.module_of(file.path, each) for each in passed_on):
                        if isinstance(target, Place):
                            stars.setdefault(target.path, set()).add(file.path)
        return stars


def _by_language(names: Names, paths: Sequence[str]) -> dict[Modules, list[str]]:
    found: dict[Modules, list[str]] = {}
    for path in paths:
        if modules := names.modules(path):
            found.setdefault(modules, []).append(path)
    return found
