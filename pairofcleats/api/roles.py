"""What the changed files are for, where that takes more than their paths to tell."""

from collections.abc import Iterator, Sequence

from pairofcleats.compare.files import FilePair
from pairofcleats.languages.roles import (
    CONFIG,
    DOCS,
    GENERATED,
    LOCK,
    TEST,
    VENDORED,
    own_role,
    plain_role,
    role_of,
)
from pairofcleats.versions.version import Version


class _Everything:
    def __contains__(self, path: object) -> bool:
        return True


def note_roles(
    roles: dict[str, str], pairs: Sequence[FilePair], before: Version, after: Version
) -> None:
    """A file is judged in the newer version that has it. Attributes win over what `roles` has."""
    removed = [pair.path for pair in pairs if not pair.after]
    present = [pair.path for pair in pairs if pair.after]
    for version, paths in (before, removed), (after, present):
        roles.update(_by_neighbours(version, [path for path in paths if path not in roles]))
        for role in VENDORED, GENERATED:
            for path, value in version.attribute(f"linguist-{role}", paths).items():
                known = roles.get(path) or plain_role(path)
                if value not in ("unset", "false"):
                    roles[path] = known if known == LOCK else role
                elif known == role:
                    roles[path] = own_role(path, ())


def _by_neighbours(version: Version, paths: Sequence[str]) -> Iterator[tuple[str, str]]:
    """All files are listed only if the role of a changed one can depend on them."""
    aside = (path for path in paths if plain_role(path) in (TEST, DOCS, CONFIG))
    unsure = [path for path in aside if plain_role(path) != role_of(path, _Everything())]
    if unsure and version.searchable:
        files = version.searchable()[1].files
        for path in unsure:
            if (role := role_of(path, files)) != plain_role(path):
                yield path, role
