"""Gives a snapshot its own copy of its index, so that it outlives its build."""

from pathlib import Path

import msgspec

from pairofcleats import jsontext
from pairofcleats.artifacts.pieces import MANIFEST, Piece
from pairofcleats.artifacts.stream import require_file
from pairofcleats.artifacts.verify import Verified, listed_folder, verify_index
from pairofcleats.cache import clock
from pairofcleats.cache.durable import link_or_copy, move_all, replace_file, staging, sync_folder
from pairofcleats.errors import CorruptIndex
from pairofcleats.jsontext import Json
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.stored import locate

STAGING = "frozen.staging-"


def freeze(cache: Path, snapshot_id: str, method: str, *, verify: bool) -> Json:
    """Returns `frozen.json`. Call this under the index lock. It finishes an interrupted freeze."""
    home = cache / "snapshots" / snapshot_id
    frozen = home / "frozen"
    index = locate(Ref("snap", snapshot_id), cache)
    if frozen.is_dir() and (record := jsontext.read_document(home / "frozen.json", Json)):
        return record
    checked = Verified()
    with staging(home, STAGING) as scratch:
        for mode in index.roots:
            copy = scratch / "frozen" / f"index-{mode}"
            if not _copy_index(index.folder(mode), copy, link=method == "hardlink"):
                method = "copy"
            try:
                checked += verify_index(copy) if verify else Verified()
            except CorruptIndex as error:
                raise CorruptIndex(str(error).replace(str(copy), str(index.folder(mode)))) from None
        if not frozen.is_dir():
            sync_folder(scratch / "frozen")
            move_all([(scratch / "frozen", frozen)])
    now = clock.timestamp()
    record = {
        "version": 1,
        "snapshotId": snapshot_id,
        "frozenAt": now,
        "method": method,
        "frozenRoot": frozen.relative_to(cache).as_posix(),
        "included": {"modes": list(index.roots), "sqlite": False, "lmdb": False},
        "verification": {
            "checkedAt": now,
            "ok": True,
            **msgspec.to_builtins(checked),
            "failures": [],
        },
    }
    replace_file(home / "frozen.json", jsontext.pretty(record))
    return record


def _copy_index(source: Path, target: Path, *, link: bool) -> bool:
    """Says whether every piece was linked."""
    folder = listed_folder(source)
    parts = {piece.path: folder.part_of(piece) for piece in (*folder.pieces, Piece(MANIFEST))}
    folders = {(target / name).parent for name in parts}
    for each in folders:
        each.mkdir(parents=True, exist_ok=True)
    linked = []
    for name, part in parts.items():
        require_file(part)
        linked.append(link_or_copy(part.path, target / name, link=link))
    for each in folders:
        sync_folder(each)
    return all(linked)
