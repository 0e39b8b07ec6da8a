"""Files that git stores through a filter, so that a blob is not what people read and edit."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from msgspec import structs

from pairofcleats.git.attributes import Attributes
from pairofcleats.git.blobs import MAX_LOADED_BYTES, Blob, read_objects
from pairofcleats.git.repository import Git, Repository

_EXPANDED_IDENT = re.compile(rb"\$Id: [0-9a-f]{40,64} \$")


class Filter(NamedTuple):
    """It `can_restore` a file if this clone has its program, and that needs no download."""

    name: str
    can_restore: bool

    @property
    def is_local(self) -> bool:
        """Whether what it gives depends on the clone. Git LFS content is never read."""
        return self.name != "lfs"


def filters_of(
    repository: Repository, attributes: Attributes, paths: Sequence[str]
) -> dict[str, Filter]:
    names = attributes.of("filter", paths).items()
    return {p: Filter(name, _has_program(repository, name)) for p, name in names if name != "set"}


def has_programs(repository: Repository) -> bool:
    names = (key.removeprefix("filter.").rpartition(".")[0] for key in repository.settings)
    return any(_has_program(repository, name) for name in names)


def _has_program(repository: Repository, name: str) -> bool:
    """None is run for a bare repository, whose attributes may be anybody's."""
    keys = (f"filter.{name}.smudge", f"filter.{name}.process")
    return repository.has_work_tree and name != "lfs" and any(map(repository.settings.get, keys))


def restored_by(repository: Repository, filter: Filter, id: str, path: str, blob: Blob) -> Blob:
    """As `restored`, for a file to which the work tree's attributes no longer give the filter."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as scratch:
        Path(scratch, "attributes").write_bytes(os.fsencode(f"* filter={filter.name}\n"))
        # As a bare repository, it reads no attributes from the work tree.
        bare = (f"--git-dir={repository.git_dir}", "--bare", "-c", "core.bare=true")
        options = (*bare, "-c", f"core.attributesFile={Path(scratch, 'attributes')}")
        return restored(repository, id, path, blob, options)


def restored(git: Git, id: str, path: str, blob: Blob, options: Sequence[str] = ()) -> Blob:
    """The blob with the text that a checkout would have. A filter that fails leaves it as it is."""
    with git.start(*options, "cat-file", "--filters", f"--path={path}", id) as process:
        text, _ = process.communicate()
    if process.returncode:
        return structs.replace(blob, exact=False)
    data = _EXPANDED_IDENT.sub(b"$Id$", text) if len(text) <= MAX_LOADED_BYTES else None
    return structs.replace(blob, data=data, exact=False)


def as_stored(repository: Repository, path: str, expected_id: str, filter: Filter | None) -> Blob:
    """A file on disk as `git add` would store it. It goes to a scratch folder for the purpose."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as scratch:
        git = Git(repository.folder, repository.environment | {"GIT_OBJECT_DIRECTORY": scratch})
        id = git.run("-c", "core.safecrlf=false", "hash-object", "-w", "--", path).strip()
        [blob] = read_objects(git, [id])
        if filter and filter.can_restore:
            return restored(git, id, path, blob)
    return structs.replace(blob, exact=id == expected_id)
