"""A commit in the object store: `snapshot.tar.zst`, and `manifest.jsonl.zst` with a row a file."""

import io
import tarfile
import tempfile

import msgspec
import zstandard

from pairofcleats.git.trees import Entry, Tree, with_blobs
from pairofcleats.model import File
from pairofcleats.service.objects import Objects
from pairofcleats.versions.parsing import describe

MANIFEST_VERSION = 1


class _Row(msgspec.Struct, rename="camel"):
    version: int
    path: str
    sha256: str | None
    size: int | None
    git_mode: str
    blob_id: str

    @property
    def file(self) -> File:
        return describe(Entry(self.git_mode, self.blob_id, self.path), self.sha256, self.size)


def store_snapshot(objects: Objects, prefix: str, tree: Tree, entries: list[Entry]) -> list[File]:
    """Returns the manifest, which is written last. The archive lacks files over 64 MiB."""
    rows = []
    with tempfile.TemporaryFile() as archive:
        packer = zstandard.ZstdCompressor(level=1).stream_writer(archive, closefd=False)
        with packer, tarfile.open(fileobj=packer, mode="w|", bufsize=1 << 16) as tar:
            for entry, blob in with_blobs(tree, entries):
                sha256, size = (blob.sha256, blob.size) if blob else (None, None)
                rows.append(_Row(MANIFEST_VERSION, entry.name, sha256, size, entry.mode, entry.id))
                # A link is stored as a file that holds its target, so unpacking cannot escape.
                if blob and blob.data is not None and ".." not in entry.name.split("/"):
                    member = tarfile.TarInfo(entry.name)
                    member.size = blob.size
                    tar.addfile(member, io.BytesIO(blob.data))
        archive.seek(0)
        objects.put(f"{prefix}/snapshot.tar.zst", archive)
    objects.put(
        f"{prefix}/manifest.jsonl.zst",
        zstandard.compress(msgspec.json.Encoder().encode_lines(rows)),
    )
    return [row.file for row in rows]


def read_manifest(objects: Objects, prefix: str) -> list[File] | None:
    """None if it is missing or damaged."""
    data = objects.get(f"{prefix}/manifest.jsonl.zst")
    try:
        rows = msgspec.json.Decoder(_Row).decode_lines(zstandard.decompress(data or b""))
    except (zstandard.ZstdError, msgspec.DecodeError):
        return None
    return [row.file for row in rows] if data else None
