"""Modes, types and the attributes that convert a file on its way into git."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.support.cli import COMMAND
from tests.support.repos import brief
from tests.support.schemas import validate

TOOLS = 'def stay():\n    return "日本$Id$"\n\n\ndef leave():\n    return 2\n'


def modes(events):
    for event in events:
        validate("diff_event", event)
    return [(e["file"], e["before"].get("gitMode"), e["after"].get("gitMode")) for e in events]


def test_a_mode_is_a_change_on_every_kind_of_side(repo, cli):
    repo.commit({"go.sh": "go() { echo; }\n"}, "v0")
    old = cli("index", "build", "--json").json["buildId"]
    Path("go.sh").chmod(0o755)
    expected = [("go.sh", "100644", "100755")]
    assert modes(cli("diff", "--compact", "--ignore-cosmetic").events) == expected
    repo.commit()
    assert cli("index", "build").status == 0
    for sides in (["v0", "HEAD"], ["v0", "--staged"], [f"build:{old}", "latest"]):
        assert modes(cli("diff", *sides, "--compact").events) == expected
    for form in ("text", "markdown", "html"):
        assert "executable" in cli("diff", "v0", "HEAD", "--format", form).text
    assert cli("diff", "latest", "worktree", "--exit-code").status == 0


def test_a_mode_does_not_hide_behind_a_cosmetic_edit(repo, cli):
    repo.commit({"a.py": "x = 1\n"})
    repo.write({"a.py": "x  = 1\n"})
    Path("a.py").chmod(0o755)
    assert brief(cli("diff", "--compact", "--ignore-cosmetic").events, "file") == ["modified a.py"]


def test_a_file_system_without_modes_or_links_shows_no_change(repo, cli):
    repo.write({"go.sh": "echo\n"})
    Path("go.sh").chmod(0o755)
    Path("link").symlink_to("go.sh")
    repo.commit()
    Path("go.sh").chmod(0o644)
    Path("link").unlink()
    Path("link").write_text("go.sh")
    assert modes(cli("diff", "--compact").events[:2]) == [
        ("go.sh", "100755", "100644"),
        ("link", "120000", "100644"),
    ]
    repo.git("config", "core.fileMode", "false")
    repo.git("config", "core.symlinks", "false")
    assert cli("diff", "--compact").events == []


CONVERSIONS = {
    "a packing filter": ("filter=own", "gzip -n", "gzip -d", "utf-8"),
    "a filter that gives text": ("filter=own", "base64", "base64 -d", "utf-8"),
    "a filter that strips": ("filter=own", "sed /^LOCAL/d", "cat", "utf-8"),
    "ident": ("ident", "", "", "utf-8"),
    "an encoding": ("working-tree-encoding=SHIFT-JIS", "", "", "shift_jis"),
}


@pytest.fixture(params=CONVERSIONS)
def converted(request, repo):
    """Edits `tools.py`, which git converts, as it stands after a checkout."""
    attribute, clean, smudge, encoding = CONVERSIONS[request.param]
    repo.git("config", "filter.own.clean", clean)
    repo.git("config", "filter.own.smudge", smudge)
    repo.commit({".gitattributes": f"*.py {attribute}\n", "tools.py": TOOLS.encode(encoding)}, "v0")
    Path("tools.py").unlink()
    repo.git("checkout", "tools.py")
    text = Path("tools.py").read_text(encoding) + "LOCAL = 1\n" * ("sed" in clean)
    return lambda old, new: Path("tools.py").write_text(text.replace(old, new), encoding)


def test_a_converted_file_shows_only_its_edit(converted, repo, cli):
    objects = sorted(Path(".git/objects").rglob("*"))
    converted("return 2", "return 3")
    assert brief(cli("diff", "--compact").events) == ["modified leave: body"]
    assert "+    return 3" in cli("diff", "--patch").text
    assert sorted(Path(".git/objects").rglob("*")) == objects
    repo.commit()
    assert brief(cli("diff", "v0", "HEAD", "--compact").events) == ["modified leave: body"]


def test_a_converted_file_is_judged(converted, repo, cli):
    converted("leave", "_leave")
    assert cli("check").status == 1
    repo.commit()
    assert "leave" in cli("check", "v0", "HEAD").out


@pytest.mark.parametrize("clean", ["gzip -n", "base64"])
def test_a_filter_that_this_clone_lacks_is_no_pass(repo, cli, clean):
    repo.git("config", "filter.own.clean", clean)
    repo.commit({".gitattributes": "*.py filter=own\n", "tools.py": TOOLS}, "v0")
    repo.commit({"tools.py": TOOLS.replace("leave", "_leave")})
    repo.git("config", "--remove-section", "filter.own")
    result = cli("check", "v0", "HEAD")
    assert (result.status, "through the filter own" in result.out) == (1, True)
    assert cli("index", "diff", "list").text == "No stored diffs.\n"


def test_source_that_cannot_be_read_on_either_side_is_named(repo, cli):
    repo.commit({"a.py": b"\0\1\xff" * 50, "b.py": "x = 1\n"})
    repo.write({"a.py": b"\0\2\xff" * 50})
    [finding] = cli("check", "--json").json["findings"]
    assert (finding["level"], finding["file"]) == ("warning", "a.py")


@pytest.mark.parametrize("algorithm", ["semantic-v1", "semantic-v2"])
def test_only_modified_files_count_towards_the_limit(changed, algorithm):
    old = {"a.py": "A = 1\n", "b.py": "B = 2\n", "tools.py": TOOLS}
    new = {"x/a.py": "A = 1\n", "x/b.py": "B = 2\n", "c.txt": "c", "tools.py": TOOLS.partition("\n\n")[0]}  # fmt: skip
    found = brief(changed(old, new, "--max-changed-files", 1, "--algorithm", algorithm))
    assert "removed leave" in found


@pytest.mark.parametrize(
    ("args", "status"),
    [(["diff", "--max-events", "1"], 0), (["check", "--", ":!no"], 1), (["nope"], 2), ([], 2)],
)
def test_a_closed_stderr_changes_neither_the_result_nor_the_exit_code(repo, cli, args, status):
    repo.commit({"tools.py": TOOLS})
    repo.write({"tools.py": "x = 1\n"})
    read, closed = os.pipe()
    os.close(read)
    for stdout in (subprocess.PIPE, closed):
        done = subprocess.run([*COMMAND, *args], stdout=stdout, stderr=closed)
        assert done.returncode == status
        assert done.stdout in (None, cli(*args).out.encode())
    os.close(closed)


@pytest.fixture
def old_git(tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/git").write_text("#!/bin/sh\necho git version 2.30.2\n")
    (tmp_path / "bin/git").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))


def test_the_service_refuses_a_git_that_would_ignore_its_settings(old_git, cli):
    assert "git 2.31 or newer" in cli("serve", "--port", 0).failure(3)


def test_sync_refuses_an_old_sqlite(repo, cli, monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))
    assert "SQLite 3.35 or newer" in json.loads(cli("sync", "--json").out)["message"]


@pytest.fixture
def rot13(repo):
    """A filter that never fails, so that it garbles whatever it should not have been given."""
    for step in ("clean", "smudge"):
        repo.git("config", f"filter.own.{step}", "tr A-Za-z N-ZA-Mn-za-m")
    return repo


@pytest.mark.parametrize(
    ("old", "new"), [("", "filter=own"), ("filter=own", ""), ("filter=own", "-filter")]
)
def test_each_side_is_read_by_its_own_attributes(rot13, cli, old, new):
    rot13.commit({".gitattributes": f"*.py {old}\n", "tools.py": TOOLS}, "v0")
    rot13.write({".gitattributes": f"*.py {new}\n", "tools.py": TOOLS.partition("\n\n")[0]})

    def found(*sides):
        return brief(cli("diff", *sides, "--compact", "--", "*.py").events)

    assert found() == ["removed leave"]
    rot13.git("add", "--all")
    assert found("--staged") == ["removed leave"]
    rot13.commit(tag="v1")
    for checkout in ("v1", "v0"):
        rot13.git("checkout", "--quiet", checkout)
        assert found("v0", "v1") == ["removed leave"]
        assert "leave was removed" in cli("check", "v0", "v1").out


def test_a_filter_that_is_not_staged_yet_garbles_no_staged_file(rot13, cli):
    rot13.commit({"tools.py": TOOLS}, "v0")
    rot13.commit({"tools.py": TOOLS.partition("\n\n")[0]})
    rot13.write({".gitattributes": "*.py filter=own\n"})
    assert brief(cli("diff", "v0", "--compact", "--", "*.py").events) == ["removed leave"]


def test_a_build_without_the_filters_program_is_not_reused(rot13, cli):
    rot13.commit({".gitattributes": "*.py filter=own\n", "tools.py": TOOLS}, "v0")
    rot13.git("config", "--rename-section", "filter.own", "filter.aside")
    first = cli("index", "build", "--ref", "v0", "--json")
    assert ("-partial-" in first.json["buildId"], "filter own" in first.err) == (True, True)
    rot13.git("config", "--rename-section", "filter.aside", "filter.own")
    second = cli("index", "build", "--ref", "v0", "--json").json["buildId"]
    rot13.write({"tools.py": TOOLS.partition("\n\n")[0]})
    assert brief(cli("diff", f"build:{second}", "--compact").events) == ["removed leave"]
    assert cli("index", "build", "--ref", "v0", "--json").json["reused"]


@pytest.mark.parametrize("place", ["clone", "setting", "user"])
def test_a_filter_counts_if_no_committed_file_names_it(repo, cli, tmp_path, monkeypatch, place):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    rules = {
        "clone": repo.path / ".git/info/attributes",
        "setting": tmp_path / "rules",
        "user": tmp_path / "config/git/attributes",
    }[place]
    rules.parent.mkdir(parents=True, exist_ok=True)
    rules.write_text("*.py filter=own\n")
    if place == "setting":
        repo.git("config", "core.attributesFile", rules)
    for text in TOOLS, TOOLS.replace("leave", "_leave"):
        repo.commit({"tools.py": text.encode().hex()})
    result = cli("check", "HEAD~", "HEAD")
    assert (result.status, "through the filter own" in result.out) == (1, True)


def test_a_bare_clone_passes_no_source_that_it_cannot_read(repo, cli, tmp_path):
    repo.git("config", "filter.own.clean", "gzip -n")
    repo.commit({"lib/.gitattributes": "*.py filter=own\n", "lib/tools.py": TOOLS}, "v0")
    repo.commit({"lib/tools.py": TOOLS.replace("leave", "_leave")}, "v1")
    repo.git("config", "uploadpack.allowFilter", "true")
    repo.git("clone", "--quiet", "--bare", ".", tmp_path / "bare.git")
    for source in (tmp_path / "bare.git", repo.path.as_uri()):
        result = cli("check", "v0", "v1", "--repo", source)
        assert (result.status, "through the filter own" in result.out) == (1, True)
