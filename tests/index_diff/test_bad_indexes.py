"""Damaged indexes are refused by name. Ordinary untidiness is not damage."""

import gzip
import json
import shutil

import pytest
import zstandard

from tests.support import FIXTURES
from tests.support.cli import spawn
from tests.support.indexes import COMPRESSORS, chunk, edit_json, folder_of, seal, write_index

SHARD = "chunk_meta.parts/chunk_meta.part-00001.jsonl"


class Layout:
    """A copy of one of the shop's layouts, whose newer side a test may harm."""

    def __init__(self, name, tmp_path, diff):
        root = shutil.copytree(FIXTURES / "layouts" / name, tmp_path / name)
        self.folder = root / "after/index-code"
        self._cache = tmp_path / "cache"
        sides = f"path:{root / 'before'}", f"path:{root / 'after'}"
        self.run = lambda *args: diff(*sides, "--cache-dir", self._cache, *args)

    def rewrite(self, name, change):
        (self.folder / name).write_bytes(change((self.folder / name).read_bytes()))

    def drop_manifest(self):
        shutil.rmtree(self.folder / "pieces")

    def refusal(self):
        message = self.run("--persist-unsafe").failure(3)
        assert json.loads(self.run("--json").out)["code"] == "CORRUPT_INDEX"
        assert not self._cache.exists()
        return message


@pytest.fixture
def layout(tmp_path, diff):
    return lambda name: Layout(name, tmp_path, diff)


def test_a_missing_shard(layout):
    index = layout("sharded")
    (index.folder / SHARD).unlink()
    assert f"{SHARD}: the file is missing" in index.refusal()


@pytest.mark.parametrize("manifest", [True, False])
@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("sharded", SHARD),
        ("gzip", f"{SHARD}.gz"),
        ("zstd", f"{SHARD}.zst"),
        ("jsonl", "chunk_meta.jsonl"),
        ("jsonl", "file_meta.json"),
        ("columnar", "chunk_meta.columnar.json"),
        ("cold", "chunk_meta_cold.parts/chunk_meta_cold.part-00001.jsonl"),
        ("sharded", "chunk_meta.meta.json"),
    ],
)
def test_a_truncated_file(layout, name, file, manifest):
    index = layout(name)
    index.rewrite(file, lambda data: data[:-4])
    if not manifest:
        index.drop_manifest()
    assert file in index.refusal()


def test_an_altered_shard_of_the_same_size(layout):
    index = layout("sharded")
    index.rewrite(SHARD, lambda data: data.replace(b"Shelf", b"Shell"))
    assert f"{SHARD}: altered" in index.refusal()


def test_a_shard_that_lost_a_whole_row(layout):
    index = layout("sharded")
    index.rewrite(SHARD, lambda data: data.partition(b"\n")[2])
    index.drop_manifest()
    assert f"{SHARD}: it holds 3 records where 4 are listed" in index.refusal()


def test_a_shard_left_out_of_the_list(layout):
    index = layout("sharded")
    edit_json(index.folder / "chunk_meta.meta.json", lambda meta: meta["parts"].pop())
    seal(index.folder)
    assert "about chunk_meta.parts/chunk_meta.part-00004.jsonl" in index.refusal()
    index.drop_manifest()
    assert "hold 16 records, not 18" in index.refusal()


@pytest.mark.parametrize(
    "row",
    [
        b"{oops",
        b"[]",
        b'{"id":1,"fileId":1,"start":',
        b'{"id":1,"fileId":0}',
        b'{"id":1,"fileId":77,"start":0,"end":1}',
        b'{"id":1,"fileId":0,"start":0,"end":1,"name":"\xff"}',
        b'{"id":1,"fileId":0,"x":' + b"[" * 100_000 + b"]" * 100_000 + b"}",
    ],
    ids=lambda row: repr(row[:40]),
)
def test_a_malformed_row_is_named_by_line(layout, row):
    index = layout("sharded")
    index.rewrite(SHARD, lambda data: data.replace(b"\n", b"\n\r\n" + row + b"\n", 1))
    seal(index.folder)
    assert f"{SHARD}, line 3: " in index.refusal()


@pytest.mark.parametrize("path", ["../build_state.json", "/etc/hostname", "C:\\x", "..\\x", "link"])
def test_a_part_that_leaves_the_folder(layout, path):
    index = layout("sharded")
    (index.folder / "link").symlink_to(index.folder.parent / "build_state.json")
    edit_json(index.folder / "chunk_meta.meta.json", lambda m: m["parts"][0].update(path=path))
    index.drop_manifest()
    assert f'chunk_meta.meta.json: the path "{path}" leads outside' in index.refusal()


@pytest.mark.parametrize("compression", COMPRESSORS)
@pytest.mark.parametrize("layout", ["jsonl", "json", "columnar"])
def test_a_row_past_the_size_limit(diff, index, layout, compression):
    huge = index({"a": ("2", [chunk("x" * (33 << 20))])}, layout=layout, compression=compression)
    assert "limit of 32 MiB" in diff(index({"a": ("1", [])}), huge).failure(3)


@pytest.mark.parametrize(
    ("suffix", "compress"), [(".gz", gzip.compress), (".zst", zstandard.compress)]
)
def test_a_compressed_row_without_end_is_refused_early(diff, index, suffix, compress):
    bomb = index({"a": ("2", [])}, layout="jsonl", compression=suffix)
    ten_gigabytes = compress(b"x" * (1 << 20)) * 10_000
    (folder_of(bomb) / f"chunk_meta.jsonl{suffix}").write_bytes(ten_gigabytes)
    seal(folder_of(bomb))
    assert "line 1: a row is larger" in diff(index({"a": ("1", [])}), bomb).failure(3)


def test_columns_of_different_lengths(layout):
    index = layout("columnar")
    edit_json(index.folder / "chunk_meta.columnar.json", lambda d: d["arrays"]["name"].pop())
    seal(index.folder)
    assert "differ from its length" in index.refusal()


def test_an_index_without_chunks_is_no_index(layout):
    index = layout("jsonl")
    index.drop_manifest()
    (index.folder / "chunk_meta.jsonl").unlink()
    assert "has no chunk_meta" in index.run().failure(3)


def test_an_absolute_path_never_reaches_a_diff(diff, index):
    assert "absolute" in diff(index({}), index({"/home/me/a.py": ("1", [])})).failure(3)


UNTIDY = {
    "byte-order mark": lambda data: b"\xef\xbb\xbf" + data,
    "UTF-16": lambda data: data.decode().encode("utf-16"),
    "CRLF": lambda data: data.replace(b"\n", b"\r\n"),
    "blank lines": lambda data: b"\n \n" + data.replace(b"\n", b"\n\n\t\n"),
    "no last line end": bytes.rstrip,
    "a lone surrogate": lambda data: data.replace(b'"ext":', b'"x":["\\ud83d"],"ext":'),
}


@pytest.mark.parametrize("change", UNTIDY)
@pytest.mark.parametrize("name", ["cold", "columnar", "jsonl"])
def test_untidy_files_read_as_clean_ones(layout, name, change):
    index = layout(name)
    clean = index.run("--compact").text
    for path in index.folder.rglob("*"):
        if path.suffix in (".json", ".jsonl") and not (
            "columnar" in path.name and "lone" in change
        ):
            index.rewrite(path, UNTIDY[change])
    seal(index.folder)
    index.rewrite("pieces/manifest.json", UNTIDY[change])
    assert index.run("--compact").text == clean


@pytest.mark.parametrize("layout", ["jsonl", "json", "columnar"])
def test_a_lone_surrogate_is_printed_as_strict_json(diff, index, layout):
    new = index({"a": ("2", [chunk("😀 cut \ud83d, \\ud83d")])}, layout=layout)
    added = diff(index({"a": ("1", [])}), new, "--compact").events[1]
    assert added["after"]["name"] == "😀 cut \ufffd, \\ud83d"


def test_a_nested_file_id_does_not_hide_a_row(diff, index):
    new = index({"same": ("1", []), "a": ("2", [])}, layout="jsonl")
    row = '{"id":0,"links":[{"v":1,"fileId":0}],"fileId":1,"start":0,"end":1}\n'
    (folder_of(new) / "chunk_meta.jsonl").write_text(row + '{"id":1,"file":"a","start":2,"end":3}')
    seal(folder_of(new))
    found = diff(index({"same": ("1", []), "a": ("1", [])}), new, "--compact").events
    assert [event["kind"] for event in found] == ["file.modified", "chunk.added", "chunk.added"]


def test_the_manifest_says_which_layout_is_current(layout):
    index = layout("jsonl")
    clean = index.run("--compact").text
    (index.folder / "chunk_meta.meta.json").write_text('{"parts": []}')
    (index.folder / "chunk_meta_cold.jsonl").write_text('{"id":0,"segment":{"segmentId":"old"}}')
    assert index.run("--compact").text == clean


def test_values_that_span_many_blocks(diff, index):
    rows = [chunk(f"{n}" + '\\"[' * (90_000 + n), n) for n in range(3)]
    old = index({"a": ("1", [])})
    expected = diff(old, index({"a": ("2", rows)}), "--compact").events
    assert [event["after"]["name"] for event in expected[1:]] == [row["name"] for row in rows]
    for layout in ("json", "columnar"):
        assert diff(old, index({"a": ("2", rows)}, layout=layout), "--compact").events == expected


def test_a_large_index_is_read_in_a_child_process_to_the_same_effect(tmp_path):
    def side(body):
        rows = [
            chunk(f"f{n}", 10 * n, body=body * (n == 1) + "b", pad="x" * 9999) for n in range(200)
        ]
        return write_index(tmp_path / body, {"a.py": (body, rows)}, shard=100)

    before, after = side("old"), side("new")
    command = ("index", "diff", "--from", before, "--to", after, "--compact")
    assert [event["kind"] for event in spawn(*command).events] == [
        "file.modified",
        "chunk.modified",
    ]
    shard = folder_of(after) / SHARD
    shard.write_bytes(shard.read_bytes().replace(b"x", b"y", 1))
    assert f"{shard}" in spawn(*command).failure(3)
