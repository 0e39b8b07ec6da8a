"""Damaged input gives the right result or a clear error: never a bug, never a false all-clear."""

import json
import os
import shutil
import tracemalloc
from random import Random

import pytest
import xxhash

from tests.support import FIXTURES
from tests.support.indexes import chunk, edit_json, folder_of, seal, write_index
from tests.support.mutations import mutate

OLD = {"a.py": "import os\ndef f(a): ...\ndef g(): f(1)\n", "a.md": "# One\n"}
NEW = {"a.py": "def f(a, b): ...\n", "a.md": "# Two\n"}
SETTINGS = {
    "exclude": ["docs", "*.txt"],
    "check": {
        "rules": {"signature-changed": "error"},
        "ignore": [{"paths": ["b*"], "rules": ["symbol-removed"]}],
        "forbid": [{"from": "a.py", "import": "os", "reason": "Café"}],
        "maxShrink": 0.3,
    },
    "cache": {"maxParseMegabytes": 5},
    "indexing": {"diffs": {"keep": 1, "compute": {"modes": ["code"], "maxEvents": 9}}},
}
MANIFESTS = {
    "package.json": '{"name": "a", "description": "Café", "dependencies": {"b": "^1"}}\n',
    "pyproject.toml": '[project]\nname = "a" # Café\ndependencies = ["b>1; os_name == \'nt\'"]\n',
    "Cargo.toml": '[package]\nname = "a" # Café\n[dependencies]\nb = {version = "1"}\n',
    "go.mod": "// Café\nmodule a\nrequire (\n\tb v1.0.0 // indirect\n)\n",
    "pom.xml": "<project><name>Café</name>\n<artifactId>a</artifactId></project>\n",
}


@pytest.fixture
def history(repo):
    repo.commit(OLD, tag="v1")
    repo.commit(NEW, tag="v2")
    return repo


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "cache"


@pytest.fixture
def built(history, cli, cache):
    """Runs a command on a cache with builds of both tags, of which the newer is `latest`."""

    def run(*args):
        return cli(*args, "--cache-dir", cache)

    assert run("index", "build", "--tags", "v*").text and run("index", "build").text
    return run


@pytest.fixture
def latest(built, cache):
    return cache / json.loads((cache / "builds/current.json").read_bytes())["buildRoot"]


def survives(result):
    assert result.status in (0, 1) or result.failure(result.status)
    return result


def mutants(files, count):
    """Damages one of the files at a time, and puts it back."""
    random, files = Random(1), sorted(files)
    assert files
    for _ in range(count):
        path = random.choice(files)
        originals = {path: path.read_bytes()}
        data = mutate(random, path.name, originals[path])
        path.write_bytes(data)
        # With a true checksum, the damage gets as far as the decoder.
        for manifest in (folder / "pieces/manifest.json" for folder in path.parents[:2]):
            if manifest != path and manifest.exists():
                originals[manifest] = manifest.read_bytes()
                vouch(manifest, path, data)
        yield path
        for each, original in originals.items():
            each.write_bytes(original)


def vouch(manifest, path, data):
    def change(document):
        for piece in document["pieces"]:
            if manifest.parents[1] / piece["path"] == path:
                piece.update(bytes=len(data), checksum=f"xxh64:{xxhash.xxh64_hexdigest(data)}")

    edit_json(manifest, change)


def sees_change(result):
    assert survives(result).status or " files " in result.out, result.out


def test_mutants_of_the_node_tools_cache(compute, shop):
    globs = ("builds/*.json", "builds/*/*.json", "builds/*/index-code/**/*.json", "snapshots/*/*")
    for _ in mutants([path for glob in globs for path in shop.glob(glob)], 80):
        sees_change(compute("--no-persist", "--algorithm", "semantic-v2"))


@pytest.mark.parametrize("layout", ["columnar", "gzip", "jsonl", "sharded", "zstd"])
def test_mutants_of_each_layout(cli, tmp_path, layout):
    root = shutil.copytree(FIXTURES / "layouts" / layout, tmp_path / layout)
    sides = "--from", f"path:{root}/before", "--to", f"path:{root}/after"
    for _ in mutants(root.rglob("*.json*"), 20):
        sees_change(cli("index", "diff", *sides))


def test_mutants_of_the_products_own_builds(built, cache):
    for _ in mutants(cache.rglob("*.json*"), 70):
        sees_change(built("diff", "tag:v1", "latest", "--no-persist"))
        survives(built("check", "tag:v1", "latest"))
        survives(built("index", "list"))
        survives(built("index", "snapshot", "list"))


def test_mutants_of_the_registry(compute, registry, shop):
    diff_id = compute("--json").json["diffId"]
    for _ in mutants(shop.glob("diffs/**/*.json*"), 60):
        sees_change(registry("show", diff_id))
        survives(registry("explain", diff_id))
        survives(registry("list"))


def test_mutants_of_the_settings_and_the_baseline(built, history):
    history.write({".pairofcleats.json": json.dumps(SETTINGS)})
    check = "check", "tag:v1", "tag:v2", "--baseline", "accepted.json"
    assert built(*check, "--update-baseline").text
    for _ in mutants(history.path.glob("*.json"), 80):
        survives(built(*check))


def test_mutants_of_package_manifests(repo, cli):
    random = Random(1)
    for name, text in MANIFESTS.items():
        repo.write({f"{n}/{name}": mutate(random, name, text.encode()) for n in range(40)})
    result = cli("index", "packages")
    assert result.text and "cannot be read" in result.err and "crashed" not in result.err


def test_odd_refs(built):
    random = Random(1)
    words = "git: snap: snap- tag: build: path: latest v1 HEAD .. ... ^ ~ @{ } :/ ^{tree} * / é"
    pieces = [*words.split(), "\n", " ", "a" * 300]
    for _ in range(60):
        ref = "".join(random.choices(pieces, k=random.randint(1, 3)))
        survives(built("diff", ref, "v2"))


@pytest.mark.parametrize("ref", ["latest", "tag:v2"])
def test_a_lost_mode_is_not_passed_over(built, latest, ref):
    shutil.rmtree(latest / "index-code")
    assert "has no code index" in built("check", "tag:v1", ref).failure(3)
    assert built("diff", "tag:v1", ref, "--modes", "prose").text


def test_a_mode_whose_build_is_gone_is_not_passed_over(built, cache):
    edit_json(cache / "builds/current.json", lambda d: d["buildRootsByMode"].update(code="gone"))
    assert "has no code index" in built("check", "tag:v1", "latest").failure(3)


@pytest.mark.parametrize(
    "change",
    [
        lambda pieces: pieces.clear(),
        lambda pieces: pieces.pop(1),
        lambda pieces: pieces[2].pop("shard"),
        lambda pieces: [piece.pop("shard", None) for piece in pieces],
    ],
    ids=["no pieces", "a lost piece", "a lost key", "no keys"],
)
def test_a_broken_shard_is_refused_and_built_again(built, history, latest, change):
    edit_json(latest / "index-code/pieces/manifest.json", lambda d: change(d["pieces"]))
    assert "manifest.json" in built("diff", "tag:v1", "latest").failure(3)
    assert "manifest.json" in built("index", "verify", "latest").failure(3)
    history.write({"a.py": "def h(): ...\n"})
    result = built("index", "build")
    assert result.text and "Building in full" in result.err


@pytest.mark.parametrize("pattern", ["builds/current.json", "snapshots/*/snapshot.json"])
def test_a_pointer_that_names_no_build_stops_a_prune(built, cache, pattern):
    next(cache.glob(pattern)).write_text("{}")
    assert "it names no build" in built("index", "prune").failure(3)
    assert len(list(cache.glob("builds/src-*"))) == 2


def test_a_latest_without_a_build_id_is_not_mistaken_for_the_one_before(compute, shop):
    older, newer = sorted(path.parent for path in shop.glob("builds/*/build_state.json"))
    for build in older, newer:
        (build / "build_state.json").unlink()
        (shop / "builds/current.json").write_text(json.dumps({"buildRoot": f"builds/{build.name}"}))
        assert ("no changes" in compute().text) == (build == older)


@pytest.mark.parametrize(
    "change",
    [
        lambda summary: summary["modesSummary"]["code"].clear(),
        lambda summary: summary["modes"].clear(),
        lambda summary: summary["totals"].update(allEvents=0),
        lambda summary: summary.update(truncated=False),
    ],
    ids=["counts", "modes", "totals", "truncated"],
)
def test_an_altered_summary_is_refused_and_computed_again(compute, registry, shop, change):
    first = compute("--json", "--max-events", 3).json
    edit_json(shop / "diffs" / first["diffId"] / "summary.json", change)
    assert "do not add up" in registry("show", first["diffId"]).failure(3)
    assert compute("--json", "--max-events", 3).json == first


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (rb'{"cache": {"root": "\u0000"}}', "$.cache.root"),
        (rb'{"check": {"baseline": "\u0000"}}', "$.check.baseline"),
        (b'{"exclude": [""]}', "$.exclude[0]"),
        (b'{"check": {"ignore": [{"paths": [""]}]}}', "$.check.ignore[0].paths[0]"),
        (b'{\n"exclude":\n[docs]}', "(line 3)"),
        (b'{\n"exclude": ["caf\xe9"]}', "saved as UTF-8, and line 2 is in another encoding"),
    ],
)
def test_a_bad_setting_is_named(repo, cli, text, complaint):
    repo.write({".pairofcleats.json": text})
    assert complaint in cli("check").failure(2)


@pytest.fixture
def baseline(history, cli, tmp_path):
    """One that accepts every finding, with a reason."""
    path = tmp_path / "accepted.json"
    assert cli("check", "v1", "v2", "--baseline", path, "--update-baseline").text
    path.write_bytes(path.read_bytes().replace(b'"rule"', '"reason": "Café", "rule"'.encode()))
    return path


def test_a_baseline_in_another_encoding_is_read_and_never_garbled(cli, baseline):
    text, check = baseline.read_bytes().decode(), ("check", "v1", "v2", "--baseline", baseline)
    for encoding in "utf-8-sig", "utf-16", "gbk", "cp1252":
        baseline.write_bytes(text.replace("\n", "\r\n").encode(encoding))
        assert "accepts 2 more" in cli(*check).text
    assert "saved as UTF-8" in cli(*check, "--update-baseline").failure(2)


def test_a_baseline_can_come_from_a_pipe(cli, baseline):
    reading, writing = os.pipe()
    with open(reading, "rb"):
        with open(writing, "wb") as pipe:
            pipe.write(baseline.read_bytes())
        assert "accepts 2 more" in cli("check", "v1", "v2", "--baseline", f"/dev/fd/{reading}").text


def test_package_manifests_in_other_encodings(repo, cli):
    encodings = "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"
    for name, text in MANIFESTS.items():
        repo.write({f"{e}/{name}": text.replace("\n", "\r\n").encode(e) for e in encodings})
        repo.write({f"clean/{name}": text})
    packages = cli("index", "packages", "--json").json["packages"]
    assert len(packages) == len(MANIFESTS) * (len(encodings) + 1)
    assert len({json.dumps(each | {"manifest": ""}) for each in packages}) == len(MANIFESTS)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[project]\ndependencies = [\"a; os_name == '\\\\ud800'\"]", "is not a requirement"),
        ("a." * 100 + "a = 1", "more parts than the limit of 100"),
        ('[ "a" . ' + "'b'." * 100 + "c]", "more parts than the limit of 100"),
    ],
    ids=["surrogate", "key", "table"],
)
def test_a_manifest_that_would_kill_the_parser_is_a_warning(repo, cli, text, complaint):
    repo.write({"pyproject.toml": text})
    assert complaint in cli("index", "packages").err


def test_a_manifest_too_large_to_load_is_a_warning(repo, cli):
    with (repo.path / "package.json").open("wb") as file:
        file.truncate((64 << 20) + 1)
    assert "it is too large" in cli("index", "packages").err


@pytest.fixture
def with_row(cli, tmp_path):
    """Compares an index with one whose only chunk has this text."""
    old = write_index(tmp_path / "old", {"a": ("1", [])}, layout="jsonl")
    new = write_index(tmp_path / "new", {"a": ("2", [chunk("f")])}, layout="jsonl")

    def run(row, *args):
        (folder_of(new) / "chunk_meta.jsonl").write_bytes(row)
        seal(folder_of(new))
        return cli("index", "diff", "--from", old, "--to", new, *args)

    return run


ROW = b'{"id":0,"fileId":0,"start":0,"end":1,"name":"%b"}'


def test_the_row_limit_is_exact(with_row):
    row = (ROW % b"f").ljust(32 << 20)
    assert with_row(row + b"\r\n").text
    assert "limit of 32 MiB" in with_row(row + b" \n").failure(3)


def test_only_lone_surrogates_are_replaced(with_row):
    row = ROW % rb"\uD800 \\ud800 \\\udc00 \ud83d\ude00\ude00"
    name = with_row(row, "--compact").events[1]["after"]["name"]
    assert name == "\ufffd \\ud800 \\\ufffd \U0001f600\ufffd"


def test_a_malformed_row_full_of_escapes_is_refused_in_little_memory(with_row):
    row = (ROW % (rb"\n" * (1 << 19)))[:-1]
    tracemalloc.start()
    try:
        assert "truncated" in with_row(row).failure(3)
        assert tracemalloc.get_traced_memory()[1] < 20 * len(row)
    finally:
        tracemalloc.stop()
