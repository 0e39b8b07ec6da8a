import json

import pytest

ONLY_REFERENCES = dict.fromkeys(("symbol-removed", "symbol-moved", "symbol-renamed"), "off")

# For each language: a library with `f`, the same without it, and a file that imports `f`.
PROJECTS = {
    "python": ("p/lib.py", "def f(): ...", "", "p/app.py", "from .lib import f", {}),
    "python module": ("p/lib.py", "def f(): ...", "", "p/app.py", "import p.lib\np.lib.f()", {}),
    "javascript": (
        "lib.js",
        "exports.f = () => 1",
        "",
        "app.js",
        "const { f } = require('./lib')",
        {},
    ),
    "typescript": (
        "lib.ts",
        "export const f = 1",
        "export {}",
        "app.ts",
        "import { f } from './lib'",
        {},
    ),
    "go": (
        *("lib/a.go", "package lib\nfunc F() {}", "package lib"),
        *(
            "app/a.go",
            'package app\nimport "x.org/m/lib"\nfunc g() { lib.F() }',
            {"go.mod": "module x.org/m"},
        ),
    ),
    "rust": (
        "src/b.rs",
        "pub fn f() {}",
        "",
        "src/app.rs",
        "use crate::b::f;",
        {"src/lib.rs": "mod app; mod b;"},
    ),
    "java": (
        *("src/lib/A.java", "public class A { public static void f() {} }", "public class A {}"),
        *("src/app/B.java", "import static lib.A.f; class B {}", {}),
    ),
}


def settings(**check):
    return {".pairofcleats.json": json.dumps({"check": {"rules": ONLY_REFERENCES, **check}})}


def rules(found):
    return [finding.split()[1] for finding in found]


@pytest.mark.parametrize("name", PROJECTS)
@pytest.mark.parametrize("gone", ["symbol", "file", "with its importer"])
def test_dangling_imports(findings, name, gone):
    library, with_f, without_f, app, importing, others = PROJECTS[name]
    edits = {library: without_f if gone == "symbol" else None}
    if gone == "with its importer":
        edits = {library: without_f, app: None}
    found = findings({library: with_f, app: importing} | others | settings(), edits)
    assert rules(found) == ["dangling-import"] * (gone != "with its importer")


def test_what_never_resolved_is_not_dangling(findings):
    files = {"lib.py": "x = 1", "app.py": "from lib import nothing\nimport elsewhere"}
    assert findings(files, {"lib.py": "x = 2"}) == []


CYCLES = {
    "python": (
        {"a.py": "import b", "b.py": "import c", "c.py": ""},
        {"c.py": "from a import *"},
        True,
    ),
    "python, in a function": (
        {"a.py": "import b", "b.py": ""},
        {"b.py": "def f():\n    import a"},
        False,
    ),
    "python, for types": (
        {"a.py": "import b", "b.py": ""},
        {"b.py": "if TYPE_CHECKING:\n    import a"},
        False,
    ),
    "python, a sibling through its package": (
        {"p/__init__.py": "from . import a", "p/a.py": "", "p/b.py": ""},
        {"p/a.py": "from . import b"},
        False,
    ),
    "python, an old one": (
        {"a.py": "import b", "b.py": "import a"},
        {"b.py": "import a, os"},
        False,
    ),
    "typescript": ({"a.ts": "import './b'", "b.ts": ""}, {"b.ts": "import './a'"}, True),
    "typescript, for types": (
        {"a.ts": "import './b'", "b.ts": ""},
        {"b.ts": "import type A from './a'"},
        False,
    ),
    "javascript": ({"a.js": "require('./b')", "b.js": ""}, {"b.js": "require('./a')"}, True),
    "go": (
        {"go.mod": "module m", "a/x.go": 'package a\nimport "m/b"', "b/x.go": "package b"},
        {"b/y.go": 'package b\nimport "m/a"'},
        True,
    ),
    "go, in a test": (
        {"go.mod": "module m", "a/x.go": 'package a\nimport "m/b"', "b/x.go": "package b"},
        {"b/y_test.go": 'package b_test\nimport "m/a"'},
        False,
    ),
}


@pytest.mark.parametrize("name", CYCLES)
def test_import_cycles(findings, name):
    files, edits, fires = CYCLES[name]
    assert rules(findings(files, edits)) == ["import-cycle"] * fires


@pytest.mark.parametrize("name", PROJECTS)
@pytest.mark.parametrize("case", ["new", "old", "from elsewhere"])
def test_forbidden_imports_by_file(findings, name, case):
    library, with_f, _, app, importing, others = PROJECTS[name]
    ban = {"from": "other" if case == "from elsewhere" else app, "import": library}
    files = (
        {library: with_f}
        | others
        | settings(forbid=[ban])
        | ({app: importing} if case == "old" else {})
    )
    assert rules(findings(files, {app: importing + "\n\n"})) == ["forbidden-import"] * (
        case == "new"
    )


@pytest.mark.parametrize(
    ("line", "fires"),
    [
        ("import django.db.models", True),
        ("from django import db", True),
        ("import django.dbx", False),
    ],
)
def test_forbidden_imports_by_name(findings, line, fires):
    files = {"core/a.py": ""} | settings(forbid=[{"from": "core", "import": "django.db"}])
    assert rules(findings(files, {"core/a.py": line})) == ["forbidden-import"] * fires


def test_dependencies(findings):
    old, new = ({"dependencies": {"bumped": version, name: "1"}} for version, name in ("1a", "2b"))
    assert findings({"package.json": json.dumps(old)}, {"package.json": json.dumps(new)}) == [
        "info dependency-added b",
        "info dependency-removed a",
    ]
