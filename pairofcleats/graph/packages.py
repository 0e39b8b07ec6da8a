"""Which files of a version are API, and why: by their package, and failing that by their path."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from pairofcleats.config import ApiSettings
from pairofcleats.globs import path_matcher
from pairofcleats.graph.names import Names
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import folder_of, under
from pairofcleats.languages.contracts import Contracts
from pairofcleats.languages.layout import why_not_shipped
from pairofcleats.model import Manifest


class Verdict(NamedTuple):
    is_api: bool
    reason: str


def contracts_of(names: Names, path: str) -> Contracts:
    language = names.code.language_of(path)
    return catalog.load(language).contracts if catalog.is_code(language) else Contracts()


class Packages:
    def __init__(self, names: Names, settings: ApiSettings) -> None:
        self.names = names
        self._is_included = path_matcher(settings.include)
        self._is_excluded = path_matcher(settings.exclude)
        self._verdicts: dict[str, Verdict] = {}
        self._entries: dict[str, Mapping[str, str] | None] = {}

    def is_api(self, path: str) -> bool:
        return self.verdict(path).is_api

    def verdict(self, path: str) -> Verdict:
        if path not in self._verdicts:
            self._verdicts[path] = self._judge(path)
        return self._verdicts[path]

    def manifest_of(self, path: str) -> str | None:
        """The path of the nearest one in the file's language."""
        wanted, folder = contracts_of(self.names, path).manifest, path
        while wanted and folder:
            folder = folder_of(folder)
            found = self._by_ending.get(folder) if wanted[0] == "." else under(folder, wanted)
            # One without a name may only say how its folder's files are loaded.
            if found in self.names.code.paths and found and not self._is_blank(found):
                return found
        return None

    def manifest(self, path: str | None) -> Manifest | None:
        file = self.names.code.get(path) if path else None
        return file.outline.manifest if file else None

    def _is_blank(self, path: str) -> bool:
        found = self.manifest(path)
        return found is None or (found == Manifest(found.ecosystem) and "/" in path)

    @cached_property
    def _by_ending(self) -> dict[str, str]:
        paths = sorted(self.names.code.paths, reverse=True)
        return {
            folder_of(p): p
            for p in paths
            if p.endswith("proj") and catalog.is_manifest(catalog.language_of(p))
        }

    def entry_points(self, manifest: str, contracts: Contracts) -> Mapping[str, str] | None:
        if manifest not in self._entries:
            found = self.manifest(manifest)
            is_read = found and not found.error
            self._entries[manifest] = (
                contracts.entry_points(self.names.code, folder_of(manifest), found.offer)
                if found and is_read
                else None
            )
        return self._entries[manifest]

    def _judge(self, path: str) -> Verdict:
        is_code = catalog.is_code(self.names.code.language_of(path))
        modules = self.names.modules(path) if is_code else None
        if modules is None:
            return Verdict(False, "there are no API rules for its kind of file")
        if self._is_excluded(path):
            return Verdict(False, "the setting check.api.exclude names it")
        if self._is_included(path):
            return Verdict(True, "the setting check.api.include names it")
        manifest = self.manifest_of(path)
        verdict = self._by_manifest(path, manifest) if manifest else None
        if verdict is None:
            part = contracts_of(self.names, path).named_part(
                self.names.code, path, manifest and folder_of(manifest)
            )
            against = why_not_shipped(part, self.names.code.paths)
            verdict = Verdict(
                not against, against or "nothing marks it as a test, a tool or private"
            )
        if verdict.is_api and (
            not modules.is_public_module(path)
            or contracts_of(self.names, path).hides_module(self.names, path)
        ):
            return Verdict(False, "its module is private, or is a program")
        return verdict

    def _by_manifest(self, path: str, manifest: str) -> Verdict | None:
        found, folder = self.manifest(manifest), folder_of(manifest)
        assert found is not None
        offer, inner = found.offer, path.removeprefix(under(folder, ""))
        if against := offer.withheld or why_not_shipped(under(folder, "package"), ()):
            return Verdict(False, against)
        entries = self.entry_points(manifest, contracts_of(self.names, path))
        if entries is not None:
            names = [name.partition("#")[0] for name, file in entries.items() if file == path]
            if names:
                return Verdict(True, f'it is the entry point "{names[0]}" of {manifest}')
            return Verdict(
                False, f"it is no entry point of {manifest}, so it offers only what one passes on"
            )
        if path_matcher((), offer.outside)(inner):
            return Verdict(False, f"{manifest} puts it in no library that it offers")
        if offer.inside:
            is_inside = path_matcher((), offer.inside)(inner)
            if (
                not is_inside
                or "" not in offer.inside
                or not why_not_shipped(inner.rpartition("/")[2], ())
            ):
                return Verdict(
                    is_inside, f"it is {'' if is_inside else 'not '}in the library of {manifest}"
                )
        return None
