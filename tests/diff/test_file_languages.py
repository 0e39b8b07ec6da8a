"""The setting, the attribute and the paths that give a file another language than its ending."""

import json

import pytest

from tests.support.repos import brief

OLD, NEW = "def stay(): ...\ndef leave(): ...\n", "def stay(): ...\n"
AS_TEXT = ["modified (module): body"]
SETTING = {"pairofcleats.toml": 'languages = {".Tac" = "Python"}'}
ATTRIBUTE = {".gitattributes": "*.tac linguist-language=Python\n"}


@pytest.mark.parametrize(
    ("files", "path", "expected"),
    [
        ({}, "a.tac", AS_TEXT),
        (SETTING, "a.tac", ["removed leave"]),
        (ATTRIBUTE, "a.tac", ["removed leave"]),
        ({"pairofcleats.toml": 'languages = {".py" = "python", ".in.py" = "text"}'}, "a.in.py", AS_TEXT),
        (SETTING | {".gitattributes": "*.tac linguist-language=Text\n"}, "a.tac", ["removed leave"]),
        ({"lib/.gitattributes": "*.py linguist-language=Starlark\n"}, "lib/a.py", AS_TEXT),
        ({"lib/.gitattributes": "*.py linguist-language=Starlark\n"}, "a.py", ["removed leave"]),
        ({"web/Chart.yaml": ""}, "web/templates/jobs/a.py", AS_TEXT),
        ({"web/Chart.yaml": ""}, "templates/a.py", ["removed leave"]),
        ({}, "{{ cookiecutter.name }}/a.py", AS_TEXT),
        ({}, "a.py.j2", AS_TEXT),
    ],
)  # fmt: skip
def test_every_kind_of_side_reads_a_file_alike(repo, cli, files, path, expected):
    repo.commit(files | {path: OLD}, "v0")
    assert cli("index", "build").status == 0
    repo.write({path: NEW})
    repo.git("add", "--all")
    for sides in (["latest"], ["v0", "--staged"]):
        assert brief(cli("diff", *sides, "--compact").events) == expected


def test_a_looser_name_does_not_take_a_files_grammar_away(changed):
    files = {".gitattributes": "*.tsx linguist-language=TypeScript\n"}
    old, new = ({"a.tsx": f"function f() {{ return <p>{word}</p>; }}\n"} for word in "ab")
    assert brief(changed(files | old, files | new)) == ["modified f: body"]


def test_a_file_that_is_mapped_to_prose_is_in_that_mode(changed):
    files = {"pairofcleats.toml": 'languages = {".mdx" = "markdown"}'}
    events = changed(files | {"a.mdx": "# A\none\n"}, files | {"a.mdx": "# A\ntwo\n"})
    assert ({e["mode"] for e in events}, brief(events)) == ({"prose"}, ["modified A: body"])


@pytest.mark.parametrize("files", [SETTING, ATTRIBUTE])
def test_nothing_that_was_stored_before_the_mapping_is_taken_for_it(repo, cli, files):
    repo.commit({"a.tac": OLD}, "v0")
    repo.commit({"a.tac": NEW}, "v1")
    assert brief(cli("diff", "v0", "v1", "--compact").events) == AS_TEXT
    assert (cli("index", "build").status, cli("sync").status) == (0, 0)
    repo.commit(files)
    assert (cli("index", "build").status, cli("sync").status) == (0, 0)
    assert len(cli("history", "stay", "--json").json["history"]) == 1
    assert cli("sync", "--json").json["filesChanged"] == 0
    then = ["removed leave"] if files is SETTING else AS_TEXT
    assert brief(cli("diff", "v0", "v1", "--compact").events) == then
    repo.write({"a.tac": OLD})
    assert brief(cli("diff", "latest", "--compact").events) == ["added leave"]


@pytest.mark.parametrize("stored", [False, True])
def test_the_gate_judges_a_mapped_file_and_follows_its_imports(repo, cli, stored):
    user = "from lib import leave\ndef own(): ...\n"
    repo.commit(SETTING | {"lib.py": OLD, "app.tac": user, "other.tac": user}, "v0")
    repo.write({"lib.py": NEW, "other.tac": "x = 1\n"})
    assert not stored or cli("index", "build").status == 0
    report = json.loads(cli("check", "v0", "latest" if stored else "worktree", "--json").out)
    assert {(f["rule"], f["file"], f["symbol"]) for f in report["findings"]} == {
        ("dangling-import", "app.tac", "leave"),
        ("symbol-removed", "lib.py", "leave"),
        ("symbol-removed", "other.tac", "own"),
    }


def test_a_change_to_mapped_files_alone_is_judged(repo, cli):
    repo.commit(
        {
            "pairofcleats.toml": 'languages = {".es6" = "js"}',
            "a.es6": "export function f() {}\nexport function g() {}\n",
            "b.es6": 'import { g } from "./a.es6";\n',
        }
    )
    repo.write({"a.es6": "export function f() {}\n"})
    rules = {each["rule"] for each in json.loads(cli("check", "--json").out)["findings"]}
    assert rules == {"symbol-removed", "dangling-import"}


@pytest.mark.parametrize(
    ("entry", "cause"), [('"*.x" = "go"', "Give an ending"), ('".x" = "cobol"', '"cobol"')]
)
def test_a_mistake_in_the_mapping_is_named(repo, cli, entry, cause):
    repo.write({"pairofcleats.toml": f"[languages]\n{entry}"})
    assert cause in cli("diff").failure(2)
