"""What is known of a language lies in `languages/`, and is loaded only when it is needed."""

import ast
import subprocess
import sys

import pytest

from pairofcleats.extract import grammar
from pairofcleats.languages import catalog
from tests.support import ROOT

PARSED = [row.name for row in catalog.ROWS.values() if row.grammar and row.sort != "prose"]


def test_nothing_outside_the_folder_names_a_language():
    code = [row for row in catalog.ROWS.values() if row.sort == "code" and row.name != "header"]
    words = {word for row in code for word in (row.name, *row.endings.split())}
    homes = tuple(f"pairofcleats.languages.{row.home}." for row in catalog.ROWS.values())
    named = set()
    for path in (ROOT / "pairofcleats").rglob("*.py"):
        for node in () if "languages" in path.parts else ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Constant) and node.value in words:
                named.add((path.name, node.value))
            elif isinstance(node, ast.ImportFrom) and f"{node.module}.".startswith(homes):
                named.add((path.name, node.module))
    assert named == set()


def test_a_folder_is_imported_only_when_one_of_its_files_is_met(repo, tmp_path):
    repo.commit({"a.go": "package a\nfunc A() {}\n", "b.rs": "pub fn b() {}\n"})
    repo.commit({"a.go": "package a\n"})
    script = (
        "import sys, pairofcleats\n"
        f"pairofcleats.check_diff('HEAD~', 'HEAD', cache_dir={str(tmp_path / 'cache')!r})\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    homes = {row.home for row in catalog.ROWS.values()}
    assert {home for home in homes if f"pairofcleats.languages.{home}" in loaded} == {"go"}


@pytest.mark.parametrize("home", sorted({catalog.ROWS[name].home for name in PARSED}))
def test_every_kind_in_a_table_is_one_that_a_grammar_has(home):
    grammars = [
        grammar.load(name, detailed=False) for name in PARSED if catalog.ROWS[name].home == home
    ]
    tables = []
    for name in (each for each in PARSED if catalog.ROWS[each].home == home):
        syntax, uses = catalog.load(name).syntax, catalog.load(name).expressions
        tables += [*syntax.ignored.values(), *syntax.rules, *syntax.readers, syntax.comments]
        if uses:
            tables += [uses.names, uses.scopes, uses.spreads, *uses.literals.values(), *uses.locals]
            tables += [*uses.members, *uses.calls, *uses.passes, *uses.typed, *uses.elements]
    kinds = {kind for table in tables for kind in table.split()}
    assert {
        kind for kind in kinds if not any(list(each.ids_of(kind)) for each in grammars)
    } == set()
