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
        {"pairofcleats.toml": TOML.encode("utf-16-le")},
        {"pyproject.toml": PYPROJECT.encode("utf-16-be")},
        {"pairofcleats.toml": TOML.replace("\n", "\r\n").encode("utf-8-sig")},
        {"pairofcleats.toml": TOML.replace("\n", "\r").encode("cp1252")},
        {"pyproject.toml": PYPROJECT},
        {"pyproject.toml": 'tool = {pairofcleats = {exclude = ["b.py"], check.fail-on = "never"}}'},
        {"pyproject.toml": '[tool]\npairofcleats = {exclude = ["b.py"], check.fail-on = "never"}'},
        {".pairofcleats.json": '{"exclude": ["b.py"], "check": {"failOn": "never"}, "search": 1}'},
        {".pairofcleats.json": '{"exclude": ["a.py"], "check": {"failOn": "never"}}', "pairofcleats.toml": 'exclude = ["b.py"]\ncheck.max-shrink = 1'},
        {"pyproject.toml": PYPROJECT.replace("never", "info"), "pairofcleats.toml": 'check.fail-on = "never"'},
    ],
)  # fmt: skip
def test_every_home_and_spelling_is_read(verdict, files):
    assert verdict(files) == (0, ["a.py"])


@pytest.mark.parametrize(
    "text",
    ['dependencies = [\n  "pairofcleats",\n', '[tool.uv.sources]\npairofcleats = {path = "."}\n['],
)
def test_a_broken_pyproject_with_no_table_of_ours_stops_nothing(verdict, text):
    assert verdict({"pyproject.toml": text})[0] == 1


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
        ("pyproject.toml", "[tool]\n'pairofcleats'.exclude = [", "pyproject.toml: "),
        ("pyproject.toml", "tool = {pairofcleats = {", "pyproject.toml: "),
        ("pyproject.toml", "[tool.pairofcleats.chek]", '"tool.pairofcleats.chek"'),
        ("pyproject.toml", "[tool.pairofcleats]\nexclude = [", "pyproject.toml: "),
    ],
)  # fmt: skip
def test_a_mistake_is_named(repo, cli, name, text, cause):
    repo.write({name: text})
    assert cause in cli("diff").failure(2)


@pytest.mark.parametrize(("shared", "own", "kept"), [(1, 2, 2), (2, 1, 2), (None, 1, 1)])
def test_a_prune_keeps_the_most_diffs_that_either_tool_would(repo, cli, shared, own, kept):
    for number in range(4):
        repo.commit({"a.py": f"x = {number}\n"})
        assert not number or cli("diff", "HEAD~", "HEAD").status == 0
    repo.write(
        {
            ".pairofcleats.json": json.dumps({"indexing": {"diffs": {"keep": shared}}}),
            "pairofcleats.toml": f"indexing.diffs = {{maxDiffs = {own}, retainDays = 0}}",
        }
    )
    assert len(cli("index", "diff", "prune", "--json").json["kept"]) == kept


def test_a_later_file_wins_under_an_alias(repo, cli):
    repo.commit({"a.py": "x = 1\n"})
    repo.commit(
        {
            ".pairofcleats.json": '{"indexing": {"diffs": {"compute": {"persist": true}}}}',
            "pairofcleats.toml": "indexing.diffs.compute.persistEvents = false",
        }
    )
    assert cli("diff", "HEAD~", "HEAD").status == 0
    assert cli("index", "diff", "list").text == "No stored diffs.\n"
