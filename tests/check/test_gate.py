import json
from pathlib import Path

import pytest

import pairofcleats

OLD = "def f(a): ...\ndef g(a=1): ...\ndef h(a): ...\n"
NEW = "def f(): ...\ndef g(a=2): ...\ndef h(a): ...\n"


@pytest.fixture
def broken(repo):
    """One error and one warning, in the work tree."""
    repo.commit({"lib/a.py": OLD, "app.py": ""})
    repo.write({"lib/a.py": NEW})
    return repo


def configure(**check):
    Path(".pairofcleats.json").write_text(json.dumps({"check": check}))


@pytest.mark.parametrize(
    ("check", "flags", "status"),
    [
        ({}, [], 1),
        ({}, ["--fail-on", "never"], 0),
        ({}, ["--", "app.py"], 0),
        ({"rules": {"parameter-removed": "warning"}}, [], 0),
        ({"rules": {"parameter-removed": "off"}}, ["--fail-on", "warning"], 1),
        ({"rules": {"parameter-removed": "info"}, "failOn": "info"}, [], 1),
        ({"ignore": [{"paths": ["lib"]}]}, ["--fail-on", "info"], 0),
        ({"ignore": [{"paths": ["lib"], "rules": ["signature-changed"]}]}, [], 1),
        ({"rules": {"no-such": "off"}}, [], 2),
        ({"rule": {}}, [], 2),
        ({}, ["--fail-on", "fatal"], 2),
        ({}, ["nope"], 2),
        ({}, ["--baseline", "missing.json"], 2),
        ({}, ["--update-baseline"], 2),
        ({"baseline": "../outside.json"}, ["--update-baseline"], 2),
    ],
)
def test_exit_codes(broken, cli, check, flags, status):
    configure(**check)
    assert cli("check", *flags).status == status


def test_a_baseline_survives_line_shifts_and_keeps_reasons(broken, cli, snapshot):
    path = Path("accepted.json")
    assert cli("check", "--baseline", path, "--update-baseline").status == 0
    assert path.read_text() == snapshot
    document = json.loads(path.read_text())
    document["findings"][0]["reason"] = "Announced."
    path.write_text(json.dumps(document), encoding="utf-16")
    configure(baseline="accepted.json")
    broken.write({"lib/a.py": "import os\n\n" + NEW})
    assert cli("check").text == "Passed: no findings. The baseline accepts 2 more.\n"
    broken.write({"lib/a.py": NEW.replace("h(a)", "h()")})
    assert [f["symbol"] for f in json.loads(cli("check", "--json").out)["findings"]] == ["h"]
    assert cli("check", "--update-baseline").status == 0
    assert "Announced." in path.read_text()


def test_a_baseline_cannot_accept_a_cut_diff(broken, cli):
    assert cli("check", "--max-events", 0, "--baseline", "b.json", "--update-baseline").status == 1


@pytest.mark.parametrize("text", ["", "[]", '{"version": 1, "findings": [{}]}'])
def test_a_broken_baseline_is_named_and_kept(broken, cli, text):
    Path("b.json").write_text(text)
    assert "b.json" in cli("check", "--baseline", "b.json", "--update-baseline").failure(2)
    assert Path("b.json").read_text() == text


def test_list_rules_shows_the_levels_in_force(cli):
    configure(rules={"import-cycle": "error"})
    rules = {
        rule["rule"]: rule["level"] for rule in cli("check", "--list-rules", "--json").json["rules"]
    }
    assert (rules["import-cycle"], rules["signature-changed"]) == ("error", "warning")


def test_the_python_api(broken):
    result = pairofcleats.check_diff()
    assert (result.ok, [(f.symbol, f.line) for f in result.findings]) == (
        False,
        [("f", 1), ("g", 2)],
    )
