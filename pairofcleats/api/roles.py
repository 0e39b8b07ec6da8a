"""What the changed files are for, where that takes more than their paths to tell."""

from collections.abc import Container, Iterator, Mapping, Sequence

from pairofcleats.compare.files import FilePair
from pairofcleats.languages.roles import role_of
from pairofcleats.versions.version import Version


class _Everything:
    def __contains__(self, path: object) -> bool:
        return True


def unusual_roles(
    pairs: Sequence[FilePair], before: Version, after: Version, known: Mapping[str, str]
) -> dict[str, str]:
    """A file is judged in the newer version that has it."""
    removed = [pair.path for pair in pairs if not pair.after]
    present = [pair.path for pair in pairs if pair.after]
    roles = dict(_by_neighbours(before, removed)) | dict(_by_neighbours(after, present))
    return {path: role for path, role in roles.items() if path not in known}


def _by_neighbours(version: Version, paths: Sequence[str]) -> Iterator[tuple[str, str]]:
    """All files are listed only if the role of a changed one can depend on them."""
    unsure = [path for path in paths if role_of(path, ()) != role_of(path, _Everything())]
    if unsure and version.searchable:
        files: Container[str] = version.searchable()[1].files
        for path in unsure:
            if (role := role_of(path, files)) != role_of(path, ()):
                yield path, role
