"""bare_scan.py OLD NEW: the least work that any diff of two sharded `index-code` folders must do.

It skips rows by `fileId` and decodes the rest in part. It verifies, matches and prints nothing.
"""

import re
import sys
from pathlib import Path

import msgspec


class File(msgspec.Struct):
    id: int
    file: str
    hash: str | None = None


class Meta(msgspec.Struct, rename="camel"):
    signature: str | None = None
    span_hash: str | None = None
    modifiers: list[str] | None = None
    params: list[str] | None = None


class Relations(msgspec.Struct):
    calls: list[list[str]] | None = None


class Chunk(msgspec.Struct, rename="camel"):
    file_id: int
    chunk_id: str
    start: int
    end: int
    kind: str | None = None
    name: str | None = None
    code_relations: Relations | None = None
    meta_v2: Meta | None = None


def main() -> None:
    folders = [Path(name) for name in sys.argv[1:]]
    sides = [
        msgspec.json.decode((folder / "file_meta.json").read_bytes(), type=list[File])
        for folder in folders
    ]
    old, new = ({file.file: file.hash for file in files} for files in sides)
    changed = {path for path in old.keys() & new.keys() if old[path] != new[path]}
    find_id, decode = re.compile(rb'"fileId":(\d+)').search, msgspec.json.Decoder(Chunk).decode
    chunks = []
    for folder, files in zip(folders, sides, strict=True):
        wanted = {file.id for file in files if file.file in changed}
        for shard in sorted(folder.glob("chunk_meta.parts/*.jsonl")):
            with shard.open("rb", buffering=1 << 18) as rows:
                chunks += [decode(row) for row in rows if int(find_id(row)[1]) in wanted]
    print(len(chunks))


if __name__ == "__main__":
    main()
