"""Checks every piece of an index against its manifest."""

from pathlib import Path

from msgspec import Struct

from pairofcleats.artifacts.pieces import MANIFEST, IndexFolder
from pairofcleats.artifacts.stream import stored_blocks
from pairofcleats.errors import CorruptIndex, damaged


class Verified(Struct, frozen=True, rename="camel"):
    files_checked: int = 0
    bytes_checked: int = 0

    def __add__(self, other: "Verified") -> "Verified":
        return Verified(
            self.files_checked + other.files_checked, self.bytes_checked + other.bytes_checked
        )


def listed_folder(root: Path) -> IndexFolder:
    folder = IndexFolder(root)
    if not folder.pieces:
        raise damaged(root / MANIFEST, "it is missing or empty, so the index cannot be verified")
    return folder


def verify_index(root: Path) -> Verified:
    """Raises for the first faulty piece, and says how many more there are."""
    folder, faults, size = listed_folder(root), [], 0
    if folder.is_own:
        folder.shards()
    for piece in folder.pieces:
        try:
            part = folder.part_of(piece)
            size += sum(map(len, stored_blocks(part)))
            if not part.checksum:
                raise damaged(part.path, "the manifest has no checksum to verify it by")
        except CorruptIndex as error:
            faults.append(error.problem)
    if faults:
        more = f" (other damaged pieces: {len(faults) - 1})" if faults[1:] else ""
        raise CorruptIndex(faults[0] + more, "Restore the files, or build the index again.")
    return Verified(len(folder.pieces), size)
