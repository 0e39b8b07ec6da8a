"""The source obeys the table of layers in docs/architecture.md."""

import ast
import re

from tests.support import ROOT

PACKAGE = ROOT / "pairofcleats"


def layers():
    table = (ROOT / "docs/architecture.md").read_text().partition("## Layers")[2].split("##")[0]
    rows = re.findall(r"^\| (`.*?) \|", table, re.MULTILINE)
    return {name: at for at, row in enumerate(rows) for name in re.findall(r"`(\w+)`", row)}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_table_lists_every_package():
    names = {path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}
    assert {name.removesuffix(".py") for name in names} == {"__init__", *layers()}


def test_imports_lead_only_to_rows_above():
    row, wrong = layers() | {"__version__": 0}, set()
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        home = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        others = {n.split(".")[1] for n in imported(path) if n.startswith("pairofcleats.")} - {home}
        wrong |= {(home, other) for other in others if row[other] >= max(row[home], 1)}
    assert wrong == set()
