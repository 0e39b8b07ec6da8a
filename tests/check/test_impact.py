"""Callers are found through imports and scope. What is unsure stays unresolved."""

import json

import pytest

PYTHON = {
    "shop/__init__.py": "from .tax import get",
    "shop/tax.py": "def get(k):\n    return OLD\ndef beside():\n    return get(1)\n",
    "direct.py": "from shop.tax import get as fetch\ndef renamed():\n    fetch(1)\n",
    "through.py": "import shop\ndef by_package():\n    shop.get(1)\n",
    "late.py": "def inside():\n    from shop import tax\n    tax.get(1)\ndef outside():\n    tax.get(1)\n",
    "tests/test_tax.py": "from shop import *\ndef test_it():\n    get(1)\n",
    "others.py": """
        from shop.tax import get
        def on_a_dict(d):
            d.get(1)
        def parameter(get):
            get(1)
        def variable():
            get = print
            get(1)
        def nested():
            def get(k): ...
            get(1)
    """,
    "namesake.py": "def get(k): ...\ndef own():\n    get(1)\n",
}

CASES = {
    "python": (PYTHON, ["renamed", "inside", "beside", "by_package", "test_it (test)"]),
    "python methods": (
        {
            "a.py": "class A:\n    def get(self): return OLD\n    def own(self): self.get()\n    def bare(self): get()\n",
            "b.py": "import a\nclass B(a.A):\n    def heir(self): self.get()\n",
        },
        ["A.own", "B.heir"],
    ),
    "python constructors": (
        {"a.py": "class A:\n    def __init__(self): OLD\ndef make(): A()\n"},
        ["make"],
    ),
    "typescript": (
        {
            "a.ts": "export function get() { return OLD }",
            "index.ts": "export { get as fetch } from './a'",
            "b.ts": "import * as lib from '.'\nfunction used() { lib.fetch() }\nfunction no(m) { m.get() }",
            "b.test.ts": "import { get } from './a'\nit('works', () => get())",
        },
        ["used", '"works" (test)'],
    ),
    "go": (
        {
            "go.mod": "module m",
            "a/a.go": "package a\nfunc Get() int { return OLD }",
            "a/b.go": "package a\nfunc beside() { Get() }",
            "b/b.go": 'package b\nimport "m/a"\nfunc used() { a.Get() }\nfunc no(a T) { a.Get() }',
        },
        ["beside", "used"],
    ),
    "rust": (
        {
            "lib.rs": "mod a; mod b;\nfn by_path() { a::get(); }",
            "a.rs": "pub fn get() { OLD }\nmod tests { use super::*; #[test] fn works() { get(); } }",
            "b.rs": "use crate::a::get;\nfn used() { get(); }\nfn no(m: M) { m.get(); }",
        },
        ["used", "by_path", "tests.works (test)"],
    ),
    "java": (
        {
            "src/a/A.java": "public class A { static int get() { return OLD; } void own() { get(); } }",
            "src/a/B.java": "class B { void beside() { A.get(); } void no(Map m) { m.get(); } }",
            "src/b/C.java": "import a.A; class C { void used() { A.get(); } }",
        },
        ["A.own", "B.beside", "C.used"],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_callers(changed, name):
    files, expected = CASES[name]
    edited = {path: text.replace("OLD", "NEW") for path, text in files.items()}
    [impact] = (
        event["impact"] for event in changed(files, edited, "--impact") if "impact" in event
    )
    assert [use["symbol"] + " (test)" * use["test"] for use in impact["callers"]] == expected


def test_the_users_of_a_removed_symbol(repo, cli):
    repo.commit(PYTHON)
    repo.write({"shop/tax.py": "def beside():\n    return get(1)\n"})
    [impact] = cli("diff", "--impact", "--json").json["impact"]
    assert [use["file"] for use in impact["importers"]] == [
        "direct.py",
        "others.py",
        "shop/__init__.py",
    ]
    assert len(impact["callers"]) == 5
    assert "imported by direct.py:1, others.py:1" in cli("diff", "--impact").text
    [removal] = (
        f
        for f in json.loads(cli("check", "--json").out)["findings"]
        if f["rule"] == "symbol-removed"
    )
    assert removal["impact"]["callers"] == impact["callers"]
