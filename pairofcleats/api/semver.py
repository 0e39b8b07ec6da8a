"""`check --semver`: holds each package's changes to the step in its version."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from msgspec import structs

from pairofcleats.check import gate
from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.release import BUMPS, News, breaking, bump_between, is_prerelease
from pairofcleats.errors import NotFound
from pairofcleats.findings import Bump, Finding
from pairofcleats.git.repository import Repository
from pairofcleats.git.tags import Tag, ordered_tags
from pairofcleats.graph.packages import Packages
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import folder_of
from pairofcleats.languages.layout import is_shipped

_TAG = re.compile(r"(?i)(?:(.*?)[-/@_])??v?(\d+\.\d.*)")
# Words before a version that name no package.
_GENERAL = ("", "release", "releases", "rel", "version", "parent")


class Releases:
    """The tags of a repository that are versions."""

    def __init__(self, repository: Repository | None) -> None:
        self._repository = repository
        self.head = repository.find_commit("HEAD") if repository else None
        tags = ordered_tags(repository) if repository else []
        self._tags = [
            (tag, (m[1] or "").lower(), m[2]) for tag in tags if (m := _TAG.fullmatch(tag.name))
        ]

    def of(self, name: str | None, folder: str) -> list[tuple[Tag, str]]:
        """With their versions, oldest first: the package's own, or else the repository's."""
        own = {
            (name or "").lower(),
            re.split(r"[/:]", name or "")[-1].lower(),
            folder.lower(),
            folder.rpartition("/")[2].lower(),
        } - {""}
        series = {prefix for _, prefix, _ in self._tags}
        general = {p for p in series if p in _GENERAL or p.endswith("-parent") or len(series) == 1}
        wanted = own & series if folder or not general else (own | general) & series
        found = [
            (tag, version) for tag, prefix, version in self._tags if prefix in (wanted or general)
        ]
        return sorted(found, key=lambda each: [int(n) for n in re.findall(r"\d+", each[1])[:3]])

    def last(self, name: str | None, folder: str) -> Tag | None:
        """The newest release that HEAD descends from. If HEAD is one, the one before."""
        merged, is_clean = self._state
        found = [
            tag
            for tag, version in self.of(name, folder)
            if tag.name in merged and not is_prerelease(version)
        ]
        earlier = [tag for tag in found if not (is_clean and tag.commit == self.head)]
        return (earlier or found)[-1] if found else None

    @cached_property
    def _state(self) -> tuple[set[str], bool]:
        """The tags that HEAD descends from, and whether the work tree is as HEAD has it."""
        git = self._repository
        assert git is not None
        merged = set(git.run("tag", "--merged", "HEAD").split("\n"))
        return merged, not git.has_work_tree or not git.run("status", "--porcelain")

    def version_at(self, commit: str | None, name: str | None, folder: str) -> str | None:
        found = [version for tag, version in self.of(name, folder) if tag.commit == commit]
        return found[-1] if found else None


def last_releases(repository: Repository, packages: Packages) -> dict[str, set[str | None]]:
    """For each tag to compare with, the manifests of the packages whose last release it is."""
    releases, bases = Releases(repository), dict[str, set[str | None]]()
    manifests = {packages.manifest_of(p) for p in packages.names.code.paths if packages.is_api(p)}
    for path in sorted(manifests or {None}, key=str):
        manifest = packages.manifest(path)
        if tag := releases.last(manifest.name if manifest else None, folder_of(path or "")):
            bases.setdefault(f"git:refs/tags/{tag.name}", set()).add(path)
    if not bases:
        raise NotFound(
            "No release tag, such as v1.2.0, leads up to HEAD. "
            "Name the revision to compare with, or run `git fetch --tags`."
        )
    return bases


def package_of(evidence: Evidence, path: str | None) -> str | None:
    if path and catalog.is_manifest(catalog.language_of(path)):
        return path
    old, new = evidence.packages
    return (new if path in new.names.code.paths else old).manifest_of(path or "")


def judge_versions(
    evidence: Evidence,
    findings: Sequence[Finding],
    news: News,
    releases: Releases,
    is_wanted: Callable[[str], bool],
) -> tuple[list[Finding], list[Bump]]:
    """A break that its package's version allows becomes a mere `info`."""
    needs: dict[str | None, str] = {}
    changed = evidence.before.code.changed | evidence.after.code.changed
    for need, paths in (
        ("patch", [p for p in changed if is_wanted(p) and _is_part(evidence, p)]),
        ("minor", [each.path for each in (*news.added, *news.deprecated)]),
        ("major", [each.file for each in breaking(findings)]),
    ):
        needs |= dict.fromkeys((package_of(evidence, path) for path in paths), need)
    bumps = [_bump(evidence, path, needs[path], releases) for path in sorted(needs, key=str)]
    allowed = {bump.manifest for bump in bumps if bump.made == "major"}
    excused = {f for f in breaking(findings) if package_of(evidence, f.file) in allowed}
    kept = [structs.replace(f, level="info") if f in excused else f for f in findings]
    return gate.by_severity([*kept, *gate.judge(_too_low(bumps), evidence.settings)]), bumps


def _is_part(evidence: Evidence, path: str) -> bool:
    side = evidence.after if path in evidence.after.code.paths else evidence.before
    language = side.code.language_of(path)
    found = evidence.packages[1].manifest(package_of(evidence, path))
    is_read = catalog.is_code(language) or catalog.is_manifest(language)
    return (
        is_read
        and is_shipped(path, evidence.after.code.paths)
        and not (found and found.offer.withheld)
    )


def _bump(evidence: Evidence, path: str | None, needed: str, releases: Releases) -> Bump:
    manifests = [each.manifest(path) for each in evidence.packages]
    known = manifests[1] or manifests[0]
    name, folder = known.name if known else None, folder_of(path or "")
    written = [each.version if each else None for each in manifests]
    tagged = [releases.version_at(v.identity.commit, name, folder) for v in evidence.versions]
    if not evidence.versions[1].identity.commit and not written[1]:
        tagged[1] = releases.version_at(releases.head, name, folder)
    # A manifest's version may be a placeholder, which only the tags replace.
    before, after = (
        written if all(written) and (written[0] != written[1] or not all(tagged)) else tagged
    )
    after = after or before
    shifts = bool(known and catalog.ecosystem(known.ecosystem).shifts_at_zero)
    made = bump_between(before, after, shifts_at_zero=shifts)
    return Bump(
        package=name or folder or "(repository)",
        manifest=path,
        before=before,
        after=after,
        needed=needed,
        made=made,
        ok=needed == "patch" or BUMPS.index(made) >= BUMPS.index(needed),
    )


def _too_low(bumps: Sequence[Bump]) -> Iterator[Hit]:
    """A version that has not been chosen yet cannot be too low. Its breaks still fail."""
    for each in (bump for bump in bumps if not bump.ok and bump.made != "none"):
        step = f"{each.before} to {each.after} counts as a {each.made} one"
        message = f"{each.package} needs a {each.needed} release, and {step}."
        yield Hit("version-too-low", each.manifest, 1, each.package, message, f"{each.after}")
