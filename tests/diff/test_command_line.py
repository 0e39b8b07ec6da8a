import os
import shutil
import subprocess

import pytest

import pairofcleats
from tests.support import FIXTURES
from tests.support.cli import COMMAND, spawn
from tests.support.repos import brief


@pytest.fixture
def shop_repo(repo):
    for version in ("before", "after"):
        repo.git("rm", "-rq", "--ignore-unmatch", ".")
        shutil.copytree(FIXTURES / "shop" / version, repo.path, dirs_exist_ok=True)
        repo.commit(tag=version)
    return repo


@pytest.mark.parametrize("flags", [[], ["--patch"]], ids=["plain", "patch"])
def test_output_for_people(shop_repo, cli, snapshot, flags):
    heading, _, rest = cli("diff", "before", "after", *flags).text.partition("\n")
    assert heading.startswith("before -> after  diff_")
    assert rest == snapshot


def test_workers_and_a_warm_cache_change_nothing(shop_repo, tmp_path):
    outputs = {
        spawn(
            *(
                "diff",
                "before",
                "after",
                "--compact",
                "--no-persist",
                "--cache-dir",
                tmp_path / cache,
            ),
            env=os.environ | {"PAIROFCLEATS_WORKERS": workers},
        ).text
        for workers, cache in (("1", "a"), ("5", "b"), ("1", "b"))
    }
    assert len(outputs) == 1


def test_index_diff_takes_git_refs(shop_repo, cli):
    args = ("index", "diff", "--from", "git:before", "--to", "worktree", "--compact")
    v2 = cli(*args, "--algorithm", "semantic-v2", "--modes", "code,prose")
    assert v2.text == cli("diff", "before", "after", "--compact").text
    v1 = cli(*args).events
    assert {"moved subtotal", "removed describe", "modified total: body, relations"} <= set(
        brief(v1)
    )
    assert [e for e in v1 if e["kind"] == "file.added"] == [
        e for e in v2.events if e["kind"] == "file.added"
    ]


def test_the_python_api(shop_repo):
    diff = pairofcleats.diff("before", "after", paths="shop/tax.py")
    assert [event.kind for event in diff.events()] == ["file.modified", "chunk.modified"]


def test_exit_code_and_ignore_cosmetic(repo, cli):
    repo.commit({"a.py": "def f():\n    return 'a'\n", "b.png": b"\0"})
    assert cli("diff", "--exit-code").status == 0
    repo.write({"a.py": '# Hello.\ndef f():\n\n    return "a"\n'})
    assert cli("diff", "--exit-code").status == 1
    assert cli("diff", "--exit-code", "--ignore-cosmetic", "--compact").events == []
    repo.write({"b.png": b"\0\0"})
    assert cli("diff", "--exit-code", "--ignore-cosmetic").status == 1


def test_a_closed_pipe_keeps_the_exit_code(shop_repo):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "diff", "before", "--exit-code"], stdout=writer)
    os.close(writer)
    assert done.returncode == 1


def test_patch_needs_source_and_people(cli, shop):
    args = ("diff", "snap:snap-before", "latest", "--cache-dir", shop, "--patch")
    assert "holds no source" in cli(*args).failure(2)
    assert "--patch is for people" in cli(*args, "--compact").failure(2)


def test_the_node_tools_index_against_git_needs_consent(shop_repo, cli, shop):
    args = ("diff", "snap:snap-before", "after", "--cache-dir", shop, "--compact")
    assert "--allow-mismatch" in cli(*args).failure(2)
    result = cli(*args, "--allow-mismatch")
    assert {"added count", "removed legacy_total"} <= set(brief(result.events))
    assert "share no content hash" in result.err
