"""Inputs that no registry has: an index in the Node tool's shape, and large source trees."""

import json
import random
import subprocess
from pathlib import Path

import xxhash
from releases import WORK, git

FUNCTIONS_A_FILE = 20


def node_index() -> list[Path]:
    """Two `index-code` folders in the proportions of the Node tool's for Django 5.1.2 and 5.2.

    Each has 1,080 files and 11,880 chunks in 88 MB. 243 files differ, with over half the chunks.
    """
    folders = [WORK / "node-index" / side / "index-code" for side in ("before", "after")]
    for side, folder in enumerate(folders):
        if not (folder / "pieces/manifest.json").exists():
            _write_node_index(folder, side)
    return folders


def _write_node_index(folder: Path, side: int) -> None:
    choose = random.Random(0)
    files, rows = [], []
    for id in range(1080):
        changed = id % 40 < 9
        files.append({"id": id, "file": f"m/{id}.py", "size": 1, "hash": f"{id}-{side * changed}"})
        for number in range(27 if changed else 6):
            start = 100 * number + side * changed * (number > 7)
            edited = side * changed * (number % 10 == 7)
            words = [f"word{choose.randrange(999)}" for _ in range(170)]
            filler = {"reads": words, "types": [{"type": w, "source": "flow"} for w in words[:30]]}
            meta = {"spanHash": f"{id}-{number}-{edited}", "signature": f"def f{number}(self, a)"}
            rows.append(
                {
                    "id": len(rows),
                    "chunkId": f"chunk_{id}_{start}",
                    "file": f"m/{id}.py",
                    "fileId": id,
                }
                | {"start": start, "end": start + 99, "startLine": start, "endLine": start + 9}
                | {"kind": "MethodDeclaration", "name": f"C.f{number}", "codeRelations": {}}
                | {"docmeta": filler, "tokens": words}
                | {"metaV2": meta | {"modifiers": ["public"], "params": ["self", "a"], **filler}}
            )
    pieces = []

    def write(table: str, path: str, values: list[object], **more: int) -> None:
        data = "".join(json.dumps(value, separators=(",", ":")) + "\n" for value in values).encode()
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)
        checksum = f"xxh64:{xxhash.xxh64_hexdigest(data)}"
        pieces.append(
            {"name": table, "path": path, "bytes": len(data), "checksum": checksum, **more}
        )

    write("file_meta", "file_meta.json", [files])
    for at in range(0, len(rows), 1320):
        some = rows[at : at + 1320]
        write("chunk_meta", f"chunk_meta.parts/part-{at:05}.jsonl", some, count=len(some))
    write("", "pieces/manifest.json", [{"pieces": list(pieces)}])


def source_repo(chunks: int) -> Path:
    """A bare repository. `few` differs from `base` in 10 files, and `all` in every function.

    In `narrowed`, a function that another file imports has lost a parameter.
    """
    repo = WORK / f"source-{chunks}.git"
    if repo.exists():
        return repo
    draft, count = repo.with_suffix(".draft"), chunks // FUNCTIONS_A_FILE
    git(WORK, "init", "--quiet", "--bare", draft.name)
    edits = {
        "base": range(count),
        "few": range(0, count, count // 10),
        "all": range(count),
        "narrowed": [0],
    }
    with subprocess.Popen(
        ["git", "-C", draft, "fast-import", "--quiet"], stdin=subprocess.PIPE
    ) as feed:
        for revision, (branch, numbers) in enumerate(edits.items()):
            parent = "from refs/heads/base\n" * bool(revision)
            header = (
                f"commit refs/heads/{branch}\ncommitter b <b@localhost> 0 +0000\ndata 0\n{parent}"
            )
            feed.stdin.write(header.encode())
            for number in numbers:
                text = "".join(
                    f"def f{number}_{k}(a, b):\n    return g{k}(a) + b * {revision % 3}\n"
                    for k in range(FUNCTIONS_A_FILE - 1)
                )
                if number == 1:
                    text = f"from p0.m0 import f0_0\n{text.replace('g0', 'f0_0')}"
                text = text.replace("(a, b)", "(a)", branch == "narrowed")
                entry = f"M 100644 inline p{number // 100}/m{number}.py\ndata {len(text)}\n{text}\n"
                feed.stdin.write(entry.encode())
    draft.rename(repo)
    return repo


def small_commits() -> Path:
    """The tag `python` edits a function in one file, and `typescript` one in each of two."""
    repo = WORK / "small-commits"
    if repo.exists():
        return repo
    python = "def f{0}(rows, limit={1}):\n    return [r.size for r in rows if r.size < limit]\n\n"
    script = "function f{0}(rows: Row[]) {{\n  return rows.filter((r) => r.size < {1})\n}}\n"
    forms = {"a.py": python, "b.ts": script, "c.ts": script}
    git(WORK, "init", "--quiet", repo.name)
    for tag, names in ("base", forms), ("python", ["a.py"]), ("typescript", ["b.ts", "c.ts"]):
        for name in names:
            text = (forms[name].format(n, int(n == 9 and tag != "base")) for n in range(30))
            (repo / name).write_text("".join(text))
        git(repo, "add", "--all")
        git(repo, "commit", "--quiet", "--message", tag)
        git(repo, "tag", tag)
    return repo
