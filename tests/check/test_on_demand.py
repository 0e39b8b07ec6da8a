"""`check` and `--impact` read only the files that can matter, and answer as if they read all."""

import json
import os
import random
import sqlite3

import pytest

from pairofcleats.graph import codebase, pair
from tests.support.projects import WRITERS, project_pair

SEEDS = int(os.environ.get("SEEDS", "6"))


@pytest.mark.parametrize("language", WRITERS)
def test_the_answers_are_those_from_reading_everything(repo, cli, monkeypatch, language):
    def answers():
        findings = cli("check", "HEAD~", "HEAD", "--json", "--fail-on", "never").json["findings"]
        events = cli("diff", "HEAD~", "HEAD", "--impact", "--compact").events
        return {json.dumps(each) for each in (*findings, *events)}

    monkeypatch.setattr(codebase, "_FEW", 1)
    found, files = 0, {}
    for seed in range(SEEDS):
        for project in project_pair(random.Random(seed)):
            written = WRITERS[language](project)
            repo.commit(dict.fromkeys(files) | written)
            files = written
        on_demand = answers()
        with monkeypatch.context() as patch:
            patch.setattr(pair, "two_versions", lambda a, b, _: codebase.two_versions(a, b, None))
            assert on_demand == answers(), f"seed {seed}"
        found += sum('"rule"' in each for each in on_demand)
    assert found


@pytest.mark.parametrize("command", [["check"], ["diff", "--impact"]])
def test_files_that_cannot_matter_are_not_parsed(repo, cli, tmp_path, command):
    others = {f"lib/m{n}.py": f"def f{n}(a): return {n}\n" for n in range(50)}
    users = {
        "lib/front.py": "from lib.tax import rate as tariff\n",
        "lib/bill.py": "from lib.front import tariff\ndef bill(): tariff(1)\n",
    }
    repo.commit({**others, **users, "lib/tax.py": "def rate(region): ...\n"})
    repo.commit({"lib/tax.py": "def rate(): ...\n"})
    assert "lib/bill.py" in cli(*command, "HEAD~", "HEAD", "--cache-dir", tmp_path / "c").out
    [database] = tmp_path.glob("c/**/parses-*.sqlite")
    assert sqlite3.connect(database).execute("SELECT count(*) FROM parses").fetchone() == (4,)


def test_a_user_in_another_encoding_is_found(repo, cli):
    user = "from tax import größe\ndef bill(): größe(1)\n"
    files = {
        "wide.py": user.encode("utf-16"),
        "old.py": f"# coding: latin-1\n{user}".encode("latin-1"),
    }
    repo.commit({**files, "tax.py": "def größe(region): ...\n"})
    repo.commit({"tax.py": "def größe(): ...\n"})
    [finding] = cli("check", "HEAD~", "HEAD", "--json", "--fail-on", "never").json["findings"]
    assert [use["file"] for use in finding["impact"]["callers"]] == ["old.py", "wide.py"]
