"""Where an import leads that is not relative: by `tsconfig.json`, or to a workspace's package."""

import posixpath
import re
from collections.abc import Iterable, Iterator, Set
from functools import cached_property
from typing import NamedTuple

from pairofcleats.globs import path_matcher
from pairofcleats.languages.catalog import language_of
from pairofcleats.languages.codebase import Files, folder_of, under
from pairofcleats.languages.script.entries import ENDING
from pairofcleats.languages.script.settings import UNREADABLE

Rows = list[tuple[str, ...]]

_MANIFEST = "package.json"
_BUILT = re.compile(r"^(\./)?(dist|lib|build|out)/((esm|cjs|types|src)/)?")
_MAX_CONFIGS = 32


class _Aliases(NamedTuple):
    """`paths` start at `base` if there is one, or else at `home`."""

    base: str | None = None
    home: str = ""
    paths: tuple[tuple[str, ...], ...] = ()
    is_unsure: bool = False


class Project:
    def __init__(self, code: Files) -> None:
        self._code = code
        self._aliases: dict[str, _Aliases] = {}

    def targets(self, importer: str, module: str) -> Iterator[str]:
        """The paths to try, in order. They may lack their ending."""
        aliases = self._aliases_for(importer)
        start = aliases.home if aliases.base is None else aliases.base
        yield from (under(start, each) for each in _mapped(aliases.paths, module))
        if aliases.base is not None:
            yield under(aliases.base, module)
        own = self._nearest(importer, _MANIFEST)
        if own and module.startswith("#"):
            yield from _sources(own, _mapped(self._rows(own, "imports"), module))
        name = _package_of(module)
        is_own = own and (name,) in self._rows(own, "name") and self._rows(own, "exports")
        if manifest := own if is_own else self._members.get(name):
            yield from self._entries(manifest, f".{module[len(name) :]}")

    def is_outside(self, importer: str, module: str) -> bool:
        """It is a declared dependency, or the settings that might place it could not be read."""
        name = _package_of(module)
        if self._aliases_for(importer).is_unsure:
            return True
        if member := self._members.get(name):
            # Its entry point may be a file that only a build makes.
            return any(_BUILT.match(each) for row in self._entry_rows(member) for each in row)
        files = self._code.read(under(folder, _MANIFEST) for folder in _folders(importer))
        manifests = [file.outline.manifest for file in files if file.outline.manifest]
        return any(m.error or any(d.name == name for d in m.dependencies) for m in manifests)

    def spellings(self, stems: Set[str]) -> set[str]:
        """Texts of which an import that is not relative holds one, if it leads to one of these."""
        found, has_patterns = set[str](), False
        own_names = {stem.rpartition("/")[2] for stem in stems}
        for path in self._settings:
            rows = [*self._rows(path, "paths"), *self._rows(path, "imports")]
            has_patterns |= bool(rows or self._rows(path, "baseUrl"))
            found.update(row[0].partition("*")[0] for row in rows if _may_name(row[1:], own_names))
            if any(stem.startswith(under(folder_of(path), "")) for stem in stems):
                names = [n for (n, *_) in self._rows(path, "name")]
                is_known = self._rows(path, "exports") or self._members.keys() & names
                has_patterns |= bool(names and is_known)
                entries = [each for row in self._entry_rows(path) for each in row]
                found.update(
                    names if is_known and _may_name([*entries, "index"], own_names) else ()
                )
        return (found | own_names if has_patterns else found) - {""}

    @cached_property
    def _settings(self) -> list[str]:
        paths = (p for p in self._code.paths if p.endswith(".json") and "node_modules/" not in p)
        return sorted(path for path in paths if ":" in language_of(path))

    def _rows(self, path: str, key: str) -> Rows:
        file = self._code.get(path)
        return [row[1:] for row in file.outline.layout if row[0] == key] if file else []

    def _entry_rows(self, manifest: str) -> Rows:
        return [
            *(row[1:] for row in self._rows(manifest, "exports")),
            *self._rows(manifest, "main"),
        ]

    def _nearest(self, path: str, *names: str) -> str | None:
        tried = (under(folder, name) for folder in _folders(path) for name in names)
        return next((each for each in tried if each in self._code.paths), None)

    @cached_property
    def _members(self) -> dict[str, str | None]:
        """The manifest of each package of the workspace, unless two share a name."""
        globs = [each for row in self._rows(_MANIFEST, "workspaces") for each in row]
        globs += ["*"] * ("pnpm-workspace.yaml" in self._code.paths)
        is_member = path_matcher(globs)
        paths = [p for p in (self._settings if globs else ()) if p.endswith(f"/{_MANIFEST}")]
        found: dict[str, str | None] = {}
        for file in self._code.read(path for path in paths if is_member(folder_of(path))):
            for name, *_ in self._rows(file.path, "name"):
                found[name] = None if name in found else file.path
        return found

    def _entries(self, manifest: str, subpath: str) -> Iterator[str]:
        if exports := self._rows(manifest, "exports"):
            return _sources(manifest, _mapped(exports, subpath))
        mains = [each for row in self._rows(manifest, "main") for each in row]
        tried = [*mains, "index", "src/index"] if subpath == "." else [subpath, f"src/{subpath}"]
        return _sources(manifest, tried)

    def _aliases_for(self, importer: str) -> _Aliases:
        path = self._nearest(importer, "tsconfig.json", "jsconfig.json")
        if path and path not in self._aliases:
            found = self._inherited(path, set())
            # A file that only refers to others leaves the settings to them.
            for other in (each for row in self._rows(path, "references") for each in row):
                target = self._config(path, f"./{other}")
                if target and not found.paths and folder_of(target) == folder_of(path):
                    found = self._inherited(target, set())
            self._aliases[path] = found
        return self._aliases[path] if path else _Aliases()

    def _inherited(self, path: str, seen: set[str]) -> _Aliases:
        found = _Aliases(is_unsure=bool(self._rows(path, UNREADABLE)))
        seen.add(path)
        for written in (each for row in self._rows(path, "extends") for each in row):
            parent = self._config(path, written)
            if parent is None:
                found = found._replace(is_unsure=found.is_unsure or written.startswith("."))
            elif parent not in seen and len(seen) < _MAX_CONFIGS:
                found = _overlaid(found, self._inherited(parent, seen))
        folder = folder_of(path)
        bases = [posixpath.normpath(under(folder, row[0])) for row in self._rows(path, "baseUrl")]
        own = _Aliases(bases[0] if bases else None, folder, tuple(self._rows(path, "paths")))
        return _overlaid(found, own)

    def _config(self, path: str, written: str) -> str | None:
        if written.startswith("."):
            stem = under(folder_of(path), written)
        elif member := self._members.get(name := _package_of(written)):
            stem = folder_of(member) + written[len(name) :]
        else:
            return None
        tried = (posixpath.normpath(stem + end) for end in ("", ".json", "/tsconfig.json"))
        return next((each for each in tried if self._code.get(each)), None)


def _overlaid(under: _Aliases, over: _Aliases) -> _Aliases:
    mapping = over if over.paths else under
    base = under.base if over.base is None else over.base
    return _Aliases(base, mapping.home, mapping.paths, under.is_unsure or over.is_unsure)


def _mapped(rows: Iterable[tuple[str, ...]], module: str) -> list[str]:
    """What the closest pattern stands for: an exact one, or the one with the longest start."""
    fitting = []
    for pattern, *targets in rows:
        head, star, tail = pattern.partition("*")
        if pattern == module:
            return targets
        if star and module.startswith(head) and module[len(head) :].endswith(tail):
            middle = module[len(head) : len(module) - len(tail)]
            fitting.append((len(head), [each.replace("*", middle) for each in targets]))
    return max(fitting)[1] if fitting else []


def _sources(manifest: str, entries: Iterable[str]) -> Iterator[str]:
    """An entry point that a build makes is looked for among the sources too."""
    for each in entries:
        yield under(folder_of(manifest), each)
        if _BUILT.match(each):
            for source in ("src/", ""):
                yield under(folder_of(manifest), ENDING.sub("", _BUILT.sub(source, each)))


def _may_name(targets: Iterable[str], own_names: Set[str]) -> bool:
    return any(ENDING.sub("", each.rstrip("/")).rpartition("/")[2] in own_names for each in targets)


def _package_of(module: str) -> str:
    return "/".join(module.split("/")[: 2 if module.startswith("@") else 1])


def _folders(path: str) -> Iterator[str]:
    """The nearest first."""
    while path:
        yield (path := folder_of(path))
