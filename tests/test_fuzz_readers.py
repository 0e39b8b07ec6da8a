"""Damaged settings, components, symbols and events give a result or a clear error, never a bug."""

import json
from random import Random

import pytest

from pairofcleats.extract.outline import extract
from pairofcleats.languages.catalog import language_of
from tests.languages.table import all_sources
from tests.support.mutations import mutate
from tests.test_fuzz import mutants, sees_change, survives

OLD = {"a.py": "def f(a): ...\ndef g(): f(1)\nclass A:\n    def m(self): ...\n"}
NEW = {"a.py": "def f(a, b): ...\nclass A:\n    def m(self): ...\n"}
SETTINGS = """
exclude = ["docs", "*.txt"] # Café
languages = { ".inc" = "php" }
cache.max-parse-megabytes = 5
check.max-shrink = 0.3
check.rules = { signature-changed = "error" }
check.ignore = [{ paths = ["b*"], rules = ["symbol-removed"] }]
check.forbid = [{ from = "a.py", import = "os" }]
indexing.diffs.keep = 1
"""


@pytest.fixture
def history(repo):
    repo.commit(OLD, tag="v1")
    repo.commit(NEW, tag="v2")
    return repo


def does_not_pass(result):
    assert survives(result).status, result.out


def test_mutants_of_each_language():
    random = Random(1)
    for path, source in all_sources():
        for _ in range(5):
            outline = extract(mutate(random, "text", source), language_of(path))
            ranges = [chunk.range for chunk in outline.chunks]
            assert all(0 <= each.start <= each.end for each in ranges), path


@pytest.mark.parametrize("name", ["pairofcleats.toml", "pyproject.toml"])
def test_mutants_of_toml_settings(history, cli, name):
    history.write({name: "[tool.pairofcleats]" * (name == "pyproject.toml") + SETTINGS})
    assert cli("check", "v1", "v2").status == 1
    for _ in mutants([history.path / name], 25):
        does_not_pass(cli("check", "v1", "v2"))


def test_mutants_of_the_settings_that_place_imports(repo, cli):
    paths = {"baseUrl": ".", "paths": {"@/*": ["src/*"]}}
    exports = {".": {"types": "./dist/a.d.ts"}, "./x/*": ["./dist/*.js"]}
    settings = {
        "tsconfig.json": {"extends": ["./a"], "references": [{}], "compilerOptions": paths},
        "package.json": {"name": "p", "version": "1.0.0", "workspaces": ["*"], "exports": exports},
    }
    repo.write({name: json.dumps(each) for name, each in settings.items()})
    user = "import { f } from '@/a';\nimport 'p/x/a';\nimport { g } from './a';\n"
    repo.commit({"src/a.ts": "export const f = 1, g = 2;\n", "src/b.ts": user})
    repo.write({"src/a.ts": "export const h = () => {};\n"})
    for _ in mutants(repo.path.glob("*.json"), 25):
        assert "g from ./a" in survives(cli("check", "HEAD", "--semver")).out


def test_mutants_of_the_hints(history, cli, tmp_path):
    command = "diff", "v1", "v2", "--cache-dir", tmp_path / "cache"
    assert cli(*command).text
    for _ in mutants(tmp_path.glob("cache/diffs/*/hints.json"), 25):
        assert "a.py" in cli(*command).text


def test_mutants_of_the_attributes(history, cli):
    lines = "*.py linguist-language=Python linguist-generated\n[attr]x -text\n* x filter=y\n"
    history.write({".gitattributes": lines})
    for _ in mutants([history.path / ".gitattributes"], 15):
        sees_change(cli("diff", "v1", "--", "a.py"))
        does_not_pass(cli("check", "v1"))


def test_odd_symbols(history, cli):
    random = Random(1)
    words = "a.py f g A m . .. / ./ : :: ( ) , * [ \\ 0 1 99999999999 (module) é ^ @{ \udcff"
    pieces = [*words.split(), "\n", " ", "a" * 300]
    for _ in range(50):
        symbol = "".join(random.choices(pieces, k=random.randint(1, 4)))
        survives(cli("log", symbol))
        survives(cli("impact", symbol))


def test_a_symbol_that_is_not_utf_8_is_not_found(repo, cli):
    repo.commit({f"a{n}.py": "def f(): ...\n" for n in range(30)})
    for command in "log", "impact":
        assert "There is no symbol" in cli(command, "caf\udce9").failure(2)


def test_mutants_of_github_events(history, cli, tmp_path, monkeypatch):
    old, new = (history.git("rev-parse", tag) for tag in ("v1", "v2"))
    sides = {"base": {"sha": old, "ref": "main"}, "head": {"sha": new, "ref": "topic"}}
    push = {"before": old, "after": new, "ref": "main", "repository": {"default_branch": "main"}}
    path = tmp_path / "event.json"
    monkeypatch.setenv("GITHUB_EVENT_PATH", str(path))
    for event in (
        push,
        {"pull_request": {"number": 1, **sides}},
        {"merge_group": {"base_sha": old, "head_sha": new}},
    ):
        path.write_text(json.dumps(event))
        assert cli("check", "--ci").status == 1
        for _ in mutants([path], 15):
            result = cli("check", "--ci")
            does_not_pass(result)
            assert "index" not in result.err


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.c", "void f(void) { TRACE(a" + ", 1" * 60 + "); ) }"),
        ("a.json", '{"a": ' + "{{<%{%" * 30_000),
        ("a.vue", "<template>" + "{% if " * 30_000),
        ("a.csproj", "<Version>" + " " * 30_000),
    ],
    ids=["macro arguments", "placeholders", "template tags", "white space"],
)
def test_a_long_run_does_not_stall_a_pattern(path, text):
    """Each takes minutes or more if a pattern backtracks."""
    outline = extract(text.encode(), language_of(path))
    assert outline.parse_error or outline.manifest.version is None


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("pairofcleats.toml", "a = {" + "b." * 100 + "c = 1}", "more parts than the limit"),
        (".pairofcleats.json", '/* One\n two */\n{"exclude": [docs]}', "(line 3)"),
    ],
)
def test_a_fault_in_the_settings_is_named(repo, cli, name, text, complaint):
    repo.write({name: text})
    assert complaint in cli("check").failure(2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("pyproject.toml", '[tool.pairofcleats]\r\nexclude = ["café.py"]\r\n'),
        ("pairofcleats.toml", '# One\rexclude = ["café.py"]\r'),
        (".pairofcleats.json", '{"exclude": ["café.py"]}\r\n'),
    ],
)
def test_settings_in_other_encodings(repo, cli, name, text, encoding):
    repo.commit({name: text.encode(encoding)})
    repo.write({"café.py": "a = 1\n", "b.py": "b = 1\n"})
    assert cli("diff", "--name-only").text == "b.py\n"


def test_a_fault_in_a_manifest_is_named_by_its_line(repo, cli):
    repo.write({"package.json": '{\n"name": "a",\n}'})
    assert "(line 3)" in cli("index", "packages").err


def test_a_version_of_very_many_digits_is_no_crash(repo, cli):
    manifest = '[project]\nname = "a"\nversion = "%s"\n'
    repo.commit(OLD | {"pyproject.toml": manifest % "1.0"})
    repo.write(NEW | {"pyproject.toml": manifest % ("1." + "9" * 5000)})
    assert cli("check", "HEAD", "--semver").status == 1


def test_a_cell_of_an_unknown_kind_counts_as_code():
    cells = ({"cells": [{"cell_type": "Code", "source": f"a = {n}"}]} for n in (1, 2))
    old, new = (extract(json.dumps(each).encode(), "notebook") for each in cells)
    assert old.tokens != new.tokens


@pytest.mark.parametrize(
    "items",
    [
        "<ItemGroup><PackageReference><Version>9</Version></PackageReference></ItemGroup>",
        "<ItemGroup/>",
        "<!-- <Version>9</Version> -->",
    ],
)
def test_a_project_has_its_own_version(items):
    text = f"<Project>{items}<PropertyGroup><Version> 1.2 </Version></PropertyGroup></Project>"
    assert extract(text.encode(), language_of("a.csproj")).manifest.version == "1.2"


def test_a_template_tag_in_a_comment_of_sql_is_code():
    old, new = (extract(b"-- {{ config(a=%d) }}\nSELECT 1;" % n, "sql") for n in (1, 2))
    assert old.tokens != new.tokens


def test_a_type_that_a_syntax_error_left_out_is_judged_without_a_crash(repo, cli):
    text = "export interface O { a: %s; b: 2 }\nexport function f(o: O)%s{}"
    repo.commit({"a.ts": text % ("1", "(")})
    repo.write({"a.ts": text % ("?", " ") + "*"})
    assert "does not parse" in survives(cli("check", "HEAD")).out
