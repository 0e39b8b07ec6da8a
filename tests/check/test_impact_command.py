"""`impact` shows users as a tree, and selects the tests that can reach a change."""

import pytest

import pairofcleats

FILES = {
    "bake/__init__.py": "",
    "bake/dough.py": "def knead():\n    return 1\ndef rest():\n    return 2\ndef spare():\n    return 3\n",
    "bake/bread.py": "from bake.dough import knead\ndef loaf():\n    return knead()\n",
    "bake/oven.py": "class Oven:\n    def __len__(self):\n        return 4\n",
    "bake/salt.py": "def pinch():\n    return 5\nUSUAL = pinch()\ndef other():\n    return 0\n",
    "bake/water.py": "def pour():\n    return 6\n",
    "tests/test_bread.py": "from bake import bread\ndef test_it():\n    bread.loaf()\n",
    "tests/test_rest.py": "from bake.dough import rest\ndef test_it():\n    rest()\n",
    "tests/test_oven.py": "from bake.oven import Oven\ndef test_it():\n    len(Oven())\n",
    "tests/test_salt.py": "from bake.salt import other\ndef test_it():\n    other()\n",
    "tests/wet/conftest.py": "from bake.water import pour\n@fixture\ndef jug():\n    return pour()\n",
    "tests/wet/test_jug.py": "def test_it(jug):\n    pass\n",
    "tool.py": "def run():\n    return 7\n",
    "rates.json": '{"rate": 8}',
    "README.md": "# Version 9\n",
}
EVERY = ["bread", "oven", "rest", "salt", "jug"]


def edited(digit):
    return {path: text.replace(digit, "10") for path, text in FILES.items() if digit in text}


def selected(result):
    return [line.rpartition("test_")[2].removesuffix(".py") for line in result.out.splitlines()]


@pytest.mark.parametrize(
    ("digit", "expected"),
    [
        pytest.param("1", ["bread"], id="through a call"),
        pytest.param("3", ["bread", "rest"], id="with no known user"),
        pytest.param("4", ["oven"], id="a method that the language calls"),
        pytest.param("5", ["salt"], id="on import"),
        pytest.param("6", ["jug"], id="through a fixture"),
        pytest.param("9", [], id="prose"),
    ],
)
def test_the_tests_that_reach_a_change(repo, cli, digit, expected):
    repo.commit(FILES)
    repo.write(edited(digit))
    result = cli("impact", "--tests")
    assert (selected(result), result.err) == (expected, "")


@pytest.mark.parametrize(
    "edits", [edited("7"), edited("8"), {"bake/dough.py": "def knead(:\n"}], ids=lambda e: min(e)
)
def test_a_change_that_cannot_be_traced_selects_everything(repo, cli, edits):
    repo.commit(FILES)
    repo.commit(edits)
    result = cli("impact", "HEAD~", "HEAD", "--tests")
    assert selected(result) == EVERY
    assert min(edits) in result.err


def test_a_removal_reaches_the_tests_that_still_import_it(repo):
    repo.commit(FILES)
    repo.write({"bake/dough.py": FILES["bake/dough.py"].replace("def rest():\n    return 2\n", "")})
    assert pairofcleats.select_tests() == pairofcleats.Selection(("tests/test_rest.py",), 5, ())


def test_a_new_import_reaches_the_tests_that_load_its_file(repo, cli):
    repo.commit(FILES)
    repo.write({"bake/oven.py": "import gas\n" + FILES["bake/oven.py"]})
    assert selected(cli("impact", "--tests")) == ["oven"]


def test_a_new_call_in_a_body_does_not_run_on_import(repo, cli):
    repo.commit(FILES)
    repo.write({"bake/dough.py": FILES["bake/dough.py"].replace("1", "int()")})
    assert selected(cli("impact", "--tests")) == ["bread"]


def test_an_import_with_a_fallback_is_followed(repo, cli):
    text = "try:\n    from bake.dough import knead\nexcept ImportError:\n    def knead(): ...\n"
    repo.commit(FILES | {"tests/test_spare.py": text + "def test_it():\n    knead()\n"})
    repo.write(edited("1"))
    assert selected(cli("impact", "--tests")) == ["bread", "spare"]


def test_go_tests_are_given_as_packages(repo, cli):
    test = "package a\nfunc TestIt() { Mix() }"
    code = "package a\nfunc Mix() {}"
    repo.commit({"a/a.go": code, "a/a_test.go": test, "b/a.go": code, "b/a_test.go": test})
    assert cli("impact", "a/a.go:Mix", "--tests").out == "./a\n"


def test_the_users_of_a_symbol_as_a_tree(repo, cli):
    repo.commit(FILES)
    assert cli("impact", "knead", "--depth", "2").out.splitlines() == [
        "knead  bake/dough.py:1",
        "  called by loaf in bake/bread.py:3",
        "    called by test_it in tests/test_bread.py:3 (test)",
        "  imported by bake/bread.py:1",
    ]
    assert "no callers" in cli("impact", "bake/dough.py:spare").out


def test_the_users_of_a_change_for_programs(repo, cli):
    repo.commit(FILES)
    repo.commit(edited("1"))
    found, tests = (
        cli("impact", "HEAD~..HEAD", "--json", *more).json for more in ([], ["--tests"])
    )
    assert found["ok"] is tests["ok"] is True
    assert list(tests) == ["ok", "tests", "total", "reasons"]
    [subject] = found["symbols"]
    assert [(user["how"], user["line"]) for user in subject["users"]] == [
        ("call", 3),
        ("import", 1),
    ]
    assert pairofcleats.find_impact("HEAD~")[0].users[0].symbol == "loaf"


def test_a_language_with_no_graph_does_not_claim_no_callers(repo, cli):
    repo.commit({"a.sh": "mix() { :; }\nmix\n"})
    assert "not traced" in cli("impact", "mix").out


@pytest.mark.parametrize("word", ["nothing", "bake/oven.py:knead", "bake/oven.py:"])
def test_a_word_that_names_nothing(repo, cli, word):
    repo.commit(FILES)
    result = cli("impact", word)
    assert result.status > 1
    assert "There is no symbol" in result.err


def test_a_package_may_call_through_a_submodule_that_it_never_imports_by_name(repo, cli):
    table = "def fill(): row()\ndef row(): return 1\n"
    files = {"lib/core.py": "from . import _table\n", "lib/_table.py": table}
    files["lib/__init__.py"] = "from .core import *\ncore._table.fill()\n"
    repo.commit(files | {"tests/test_a.py": "import lib\ndef test_a(): ...\n"})
    repo.write({"lib/_table.py": table.replace("1", "2")})
    assert cli("impact", "--tests").out.split() == ["tests/test_a.py"]
