"""The three homes of the settings."""

import json

import pytest

TOML = '# Réglages\nexclude = ["b.py"]\n[check]\nfail-on = "never"\n'
PYPROJECT = '[project]\nname = "x"\n[tool.pairofcleats]\n' + TOML.replace(
    "[c", "[tool.pairofcleats.c"
)


@pytest.fixture
def verdict(repo, cli):
    """The exit code of `check` and the files that it names, where two files lost a function."""
    repo.commit(dict.fromkeys(("a.py", "b.py"), "def f(): ...\n"))

    def run(files):
        repo.write(dict.fromkeys(("a.py", "b.py"), "x = 1\n") | files)
        result = cli("check", "--json", "--", "*.py")
        return result.status, [finding["file"] for finding in json.loads(result.out)["findings"]]

    return run


@pytest.mark.parametrize(
    "files",
    [
        {"pairofcleats.toml": TOML},
        {"pairofcleats.toml": TOML.replace("fail-on", "failOn")},
        {"pairofcleats.toml": TOML.encode("utf-16")},
        {"pairofcleats.toml": TOML.replace("\n", "\r\n").encode("utf-8-sig")},
        {"pairofcleats.toml": TOML.replace("\n", "\r").encode("cp1252")},
        {"pyproject.toml": PYPROJECT},
        {"pyproject.toml": '[tool]\npairofcleats = {exclude = ["b.py"], check.fail-on = "never"}'},
        {".pairofcleats.json": '{"exclude": ["b.py"], "check": {"failOn": "never"}, "search": 1}'},
        {".pairofcleats.json": '{"exclude": ["a.py"], "check": {"failOn": "never"}}', "pairofcleats.toml": 'exclude = ["b.py"]\ncheck.max-shrink = 1'},
        {"pyproject.toml": PYPROJECT.replace("never", "info"), "pairofcleats.toml": 'check.fail-on = "never"'},
    ],
)  # fmt: skip
def test_every_home_and_spelling_is_read(verdict, files):
    assert verdict(files) == (0, ["a.py"])


def test_a_broken_pyproject_with_no_table_of_ours_stops_nothing(verdict):
    assert verdict({"pyproject.toml": 'dependencies = [\n  "pairofcleats",\n'})[0] == 1


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("pairofcleats.toml", "exlude = []", '"exlude". Perhaps you meant "exclude"'),
        ("pairofcleats.toml", "[check]\nfail_on = 'info'", '"check.fail_on". Perhaps you meant "failOn"'),
        ("pairofcleats.toml", "[indexing.snapshots]\nzzz = 1", "The keys there are keepPointer"),
        ("pairofcleats.toml", "[[check.ignore]]\npath = []", "check.ignore: Object contains unknown field `path`"),
        ("pairofcleats.toml", "exclude = 'a'", "exclude: Expected `array`"),
        ("pairofcleats.toml", "check = 1", "check must be a table"),
        ("pairofcleats.toml", "[check]\nfailOn = 'info'\nfail-on = 'info'", "set twice"),
        ("pairofcleats.toml", "#\nexclude = [,]", "line 2"),
        ("pairofcleats.toml", "exclude = ['é']".encode("cp1252"), "must be saved as UTF-8"),
        ("pairofcleats.toml", "exclude = " + "[" * 5000, "nested too deeply"),
        ("pyproject.toml", "[tool.pairofcleats.chek]", '"tool.pairofcleats.chek"'),
        ("pyproject.toml", "[tool.pairofcleats]\nexclude = [", "pyproject.toml: "),
    ],
)  # fmt: skip
def test_a_mistake_is_named(repo, cli, name, text, cause):
    repo.write({name: text})
    assert cause in cli("diff").failure(2)
