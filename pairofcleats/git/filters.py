"""Files that git stores through a filter, so that a blob is not what people read and edit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from msgspec import structs

from pairofcleats.git.blobs import MAX_LOADED_BYTES, Blob, read_objects
from pairofcleats.git.repository import Git, Repository

_EXPANDED_IDENT = re.compile(rb"\$Id: [0-9a-f]{40,64} \$")


class Filter(NamedTuple):
    """It `can_restore` a file if this clone has its program, and that needs no download."""

    name: str
    can_restore: bool


def filters_of(repository: Repository, paths: Sequence[str]) -> dict[str, Filter]:
    """By the attributes in the work tree, as for `git diff`."""
    if not repository.has_work_tree:
        return {}
    names = repository.attribute("filter", paths)
    return {path: Filter(name, _has_program(repository, name)) for path, name in names.items()}


def _has_program(repository: Repository, name: str) -> bool:
    keys = (f"filter.{name}.smudge", f"filter.{name}.process")
    return name != "lfs" and any(map(repository.settings.get, keys))


def restored(git: Git, id: str, path: str, blob: Blob) -> Blob:
    """The blob with the text that a checkout would have. A filter that fails leaves it as it is."""
    with git.start("cat-file", "--filters", f"--path={path}", id) as process:
        text, _ = process.communicate()
    if process.returncode:
        return structs.replace(blob, exact=False)
    data = _EXPANDED_IDENT.sub(b"$Id$", text) if len(text) <= MAX_LOADED_BYTES else None
    return structs.replace(blob, data=data, exact=False)


def as_stored(repository: Repository, path: str, expected_id: str) -> Blob:
    """A file on disk as `git add` would store it. It goes to a scratch folder for the purpose."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as scratch:
        git = Git(repository.folder, repository.environment | {"GIT_OBJECT_DIRECTORY": scratch})
        id = git.run("-c", "core.safecrlf=false", "hash-object", "-w", "--", path).strip()
        [blob] = read_objects(git, [id])
        if any(each.can_restore for each in filters_of(repository, [path]).values()):
            return restored(git, id, path, blob)
    return structs.replace(blob, exact=id == expected_id)
