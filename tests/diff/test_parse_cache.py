import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from pairofcleats.extract import version
from tests.support.cli import COMMAND

ARGS = ("diff", "HEAD~", "HEAD", "--compact", "--no-persist", "--cache-dir")


@pytest.fixture
def cache(repo, tmp_path):
    repo.commit({"same.py": "def same(): ..."})
    repo.commit(
        {f"{n}.py": "".join(f"def f{n}_{k}(): ...\n" for k in range(200)) for n in range(30)}
    )
    return tmp_path / "cache"


def keys(cache):
    with closing(sqlite3.connect(cache / "parses-v1.sqlite")) as database:
        return {key for (key,) in database.execute("SELECT key FROM parses")}


def test_only_files_that_differ_are_parsed_and_only_once(cli, cache, monkeypatch):
    cold = cli(*ARGS, cache).text
    assert len(keys(cache)) == 30
    monkeypatch.delattr("pairofcleats.extract.pool.Worker")
    assert cli(*ARGS, cache).text == cold


def test_the_same_content_in_another_language_is_parsed_again(changed):
    events = changed({}, {"a.py": "def f(): ...", "a.txt": "def f(): ..."})
    assert [event["file"] for event in events if "|f|" in event.get("logicalKey", "")] == ["a.py"]


@pytest.mark.parametrize("upgrade", ["extractor", "grammar"])
def test_an_upgrade_reuses_nothing(cli, cache, monkeypatch, tmp_path, request, upgrade):
    args = ("diff", "HEAD~", "HEAD", "--json", "--cache-dir", cache)
    first = cli(*args).json
    if upgrade == "extractor":
        monkeypatch.setattr(version, "REVISION", version.REVISION + 1)
    else:
        (tmp_path / "site/tree_sitter_go-99.0.dist-info").mkdir(parents=True)
        (tmp_path / "site/tree_sitter_go").mkdir()
        (tmp_path / "site/tree_sitter_go/__init__.py").touch()
        monkeypatch.delitem(sys.modules, "tree_sitter_go", raising=False)
        monkeypatch.syspath_prepend(tmp_path / "site")
    version.extractor_version.cache_clear()
    request.addfinalizer(version.extractor_version.cache_clear)
    assert cli(*args).json["diffId"] != first["diffId"]
    assert len(keys(cache)) == 60


@pytest.mark.parametrize("damage", ["header", "rows", "not a file"])
def test_a_damaged_cache_changes_nothing(cli, cache, damage):
    cold, path = cli(*ARGS, cache).text, cache / "parses-v1.sqlite"
    data = path.read_bytes()
    path.write_bytes(data[100:] if damage == "header" else data.replace(b"f7_1", b"g7_1"))
    if damage == "not a file":
        path.unlink()
        path.mkdir()
    assert cli(*ARGS, cache).text == cold


def test_the_cache_keeps_to_its_size(cli, repo, cache):
    repo.write({".pairofcleats.json": json.dumps({"cache": {"maxParseMegabytes": 1}})})
    assert cli(*ARGS, cache).status == 0
    assert 0 < len(keys(cache)) < 30
    assert (cache / "parses-v1.sqlite").stat().st_size <= 1 << 20


def test_concurrent_runs_share_the_cache(cache):
    runs = [subprocess.Popen([*COMMAND, *ARGS, cache], stdout=subprocess.PIPE) for _ in range(4)]
    assert len({run.communicate()[0] for run in runs}) == 1
    assert [run.returncode for run in runs] == [0] * 4
    assert len(keys(cache)) == 30
