"""Writes small indexes in the Node tool's format, independently of the product's own code."""

import gzip
import json
from pathlib import Path

import xxhash
import zstandard

COMPRESSORS = {"": bytes, ".gz": gzip.compress, ".zst": zstandard.compress}


def chunk(name, start=0, *, body="b", signature=None, calls=(), **fields):
    meta = {"signature": signature, "spanHash": body} | fields.pop("meta", {})
    return {
        "chunkId": f"chunk-{start}",
        "start": start,
        "end": start + 9,
        "startLine": start + 1,
        "endLine": start + 2,
        "kind": "Function",
        "name": name,
        "codeRelations": {"calls": [[name, callee] for callee in calls]},
        "metaV2": meta,
    } | fields


def dumps(value):
    return json.dumps(value, separators=(",", ":")).encode()


def write_index(root, files, *, layout="sharded", shard=2, compression="", order=list):
    """`files` maps a path to `(hash, chunks)`. Returns the `path:` ref."""
    folder = root / "index-code"
    folder.mkdir(parents=True)
    file_rows, chunk_rows = [], []
    for file_id, (path, (digest, chunks)) in enumerate(order(list(files.items()))):
        file_rows.append({"id": file_id, "file": path, "hash": digest, "size": 1})
        chunk_rows += [{"fileId": file_id} | row for row in chunks]
    chunk_rows = [{"id": number} | row for number, row in enumerate(order(chunk_rows))]
    for table, rows in ("file_meta", file_rows), ("chunk_meta", chunk_rows):
        for name, data in _encode(table, rows, layout, shard, compression):
            (folder / name).parent.mkdir(exist_ok=True)
            plain = name.endswith(".meta.json")
            (folder / name).write_bytes(data if plain else COMPRESSORS[compression](data))
    seal(folder)
    return f"path:{root}"


def folder_of(ref):
    return Path(ref.removeprefix("path:"), "index-code")


def _encode(table, rows, layout, shard, compression):
    def lines(rows):
        return b"".join(dumps(row) + b"\n" for row in rows)

    if layout == "sharded":
        groups = [rows[at : at + shard] for at in range(0, len(rows), shard)]
        parts = []
        for number, group in enumerate(groups):
            name = f"{table}.parts/{table}.part-{number:05}.jsonl{compression}"
            parts.append({"path": name, "records": len(group)})
            yield name, lines(group)
        yield f"{table}.meta.json", dumps({"parts": parts, "totalRecords": len(rows)})
    elif layout == "columnar":
        columns = list(dict.fromkeys(key for row in rows for key in row))
        arrays = {key: [row.get(key) for row in rows] for key in columns}
        document = {"columns": columns, "length": len(rows), "arrays": arrays}
        yield f"{table}.columnar.json{compression}", dumps(document)
    else:
        yield f"{table}.{layout}{compression}", lines(rows) if layout == "jsonl" else dumps(rows)


def seal(folder):
    """Writes a piece manifest that is true of the files as they are now."""
    pieces = []
    for path in sorted(folder.rglob("*.json*")):
        name = path.relative_to(folder).as_posix()
        if not name.startswith("pieces/") and not name.endswith(".bin"):
            table = name.partition(".")[0] + ("_meta" if name.endswith(".meta.json") else "")
            data = path.read_bytes()
            checksum = f"xxh64:{xxhash.xxh64_hexdigest(data)}"
            pieces.append({"name": table, "path": name, "bytes": len(data), "checksum": checksum})
    (folder / "pieces").mkdir(exist_ok=True)
    (folder / "pieces/manifest.json").write_bytes(dumps({"version": 2, "pieces": pieces}))


def edit_json(path, change):
    document = json.loads(path.read_bytes())
    change(document)
    path.write_bytes(dumps(document))


def keys(events):
    """Events in the form of fixtures/shop.v1.jsonl."""
    return [
        [
            *(event[field] for field in ("mode", "file", "kind")),
            event.get("logicalKey", event.get("fromKey", "")),
            event.get("toKey", ""),
            event.get("type", ""),
        ]
        for event in events
    ]
