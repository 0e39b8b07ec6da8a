"""Builds a history of tags, each from the one before, and names each build with a snapshot."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from msgspec import structs

from pairofcleats import jsontext
from pairofcleats.build.builder import Builder, BuildResult
from pairofcleats.build.builds import PARTIAL, default_base
from pairofcleats.build.snapshots import Snapshots
from pairofcleats.errors import Warn
from pairofcleats.git.tags import Tag, matching, ordered_tags
from pairofcleats.git.trees import CommitTree
from pairofcleats.model import SOURCE_MODES
from pairofcleats.versions.pointers import SnapshotRecord
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.stored import locate
from pairofcleats.versions.workspace import Workspace


def build_history(
    cache: Path, workspace: Workspace, builder: Builder, patterns: list[str], warn: Warn
) -> Iterator[BuildResult]:
    """A tag that is built already is only verified, so an interrupted run resumes."""
    tags = ordered_tags(workspace.repository)
    wanted = set(matching(tags, patterns))
    base = None
    for tag in tags:
        snapshot_id = _snapshot_id(tag, workspace.config_hash)
        built = _build_of(cache, snapshot_id)
        if tag not in wanted:
            base = built or base
            continue
        name = _ref_name(tag.name)
        if name != tag.name:
            warn(f'A ref cannot hold the name "{tag.name}", so that tag is tag:{name}.')
        if built and not (cache / "builds" / built).exists():
            warn(f"The build of {tag.name} is missing, and is made again.")
        result = builder.build(
            CommitTree(workspace.repository, tag.commit),
            base or default_base(cache, workspace.config_hash),
            partial(_name_build, cache, snapshot_id, name, tag.commit),
        )
        base = base if PARTIAL in result.build_id else result.build_id
        yield structs.replace(result, tag=name, snapshot_id=snapshot_id)


def _name_build(cache: Path, snapshot_id: str, name: str, commit: str, build_id: str) -> None:
    snapshots = Snapshots(cache)
    known = [each for each in snapshots.all if each.snapshot_id == snapshot_id]
    newest = next((each for each in snapshots.all if name in each.tags), None)
    if known == [newest] and _build_of(cache, snapshot_id) == build_id:
        if not snapshots.is_saved(known[0]):
            snapshots.save()
        return
    if known:  # The tag has moved back to this commit, or its earlier build was partial.
        snapshots.remove(known)
    index = locate(Ref("build", build_id), cache)
    snapshots.create(index, SOURCE_MODES, snapshot_id=snapshot_id, tags=[name], commit=commit)


def _snapshot_id(tag: Tag, config_hash: str) -> str:
    slug = _ref_name(tag.name).replace("/", "-")
    return f"snap-{slug}-{jsontext.digest([tag.name, tag.commit, config_hash])[:8]}"


def _build_of(cache: Path, snapshot_id: str) -> str | None:
    record = jsontext.read_document(
        cache / "snapshots" / snapshot_id / "snapshot.json", SnapshotRecord
    )
    build_id = record.build_state("code").build_id if record else None
    return build_id if build_id and re.fullmatch(r"src-[0-9a-f]+", build_id) else None


def _ref_name(name: str) -> str:
    plain = re.sub(r"[^A-Za-z0-9._/-]+", "-", name).lstrip("._/-")
    return plain if 0 < len(plain) <= 64 else f"{plain[:55] or 'tag'}-{jsontext.digest(name)[:8]}"
