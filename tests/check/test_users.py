"""Uses are found through declared types and the project's layout, and doubt is said."""

import json

import pytest
from msgspec.structs import replace

from pairofcleats.languages.codebase import CodeFile

MARKS = {"callers": "", "indirect": "indirect ", "possible": "possible ", "references": "names "}
CALL = "export function use() { return mix() }"
MIX = "export function mix() { return OLD }"

CASES = {
    "python receivers": (
        {
            "oven.py": """
                class Oven:
                    def heat(self): return OLD
                    def __enter__(self): return self
                class Kettle:
                    def heat(self): ...
                def install() -> "Oven": ...
            """,
            "cook.py": """
                from oven import *
                class Cook:
                    def __init__(self): self.oven = Oven()
                    def by_field(self): self.oven.heat()
                def by_parameter(it: Oven | None): it.heat()
                def by_result(): install().heat()
                def by_loop(all: list[Oven]):
                    for each in all: each.heat()
                def by_with():
                    with Oven() as it: it.heat()
                def rebound():
                    it = Oven()
                    it = Kettle()
                    it.heat()
                def other(it: Kettle, text: str): it.heat(), text.heat()
                def untyped(it): it.heat()
                def as_value(it: Oven): return it.heat
            """,
        },
        "Cook.by_field, by_parameter, by_result, by_loop, by_with, possible untyped, names as_value",
    ),
    "python constructors": (
        {
            "a.py": "class A:\n    def __init__(self): OLD\nclass B(A): ...\n",
            "b.py": "from a import B\nclass C(B):\n    def __init__(self): super().__init__()\n"
            "    def other(self): super().other()\n",
            "c.py": "import a, b\ndef inherited(): a.B()\ndef own(): b.C()\n",
        },
        "C.__init__, inherited",
    ),
    "python overrides": (
        {
            "a.py": "class A:\n    def step(self): ...\n    def walk(self): self.step()\n",
            "b.py": "from a import A\nclass B(A):\n    def step(self): OLD\n",
            "c.py": "from a import A\nclass C(A):\n    def run(self): self.step(), super().step()\n",
        },
        "indirect A.walk",
    ),
    "python decorators": ({"a.py": "def timed(f): OLD\n@timed\ndef job(): ...\n"}, "job"),
    "typescript receivers": (
        {
            "a.ts": "export interface Hot { heat(): void }\nexport class Oven { heat() { OLD } }",
            "b.ts": """
                import { Oven, Hot } from './a'
                class Cook {
                  spare = new Oven()
                  constructor(private oven: Oven) {}
                  first() { this.oven.heat() }
                  second() { this.spare.heat() }
                }
                async function later(get: () => Promise<Oven>) { (await get()).heat() }
                function shaped(it: { oven: Oven }) { it.oven.heat() }
                function hot(it: Hot) { it.heat() }
                function other() { const it = new Map(); it.heat() }
            """,
        },
        "Cook.first, Cook.second, later, shaped, indirect hot",
    ),
    "typescript object types": (
        {
            "a.ts": """
                export type Hot = { heat: () => void }
                export type Both = { size: number } & { heat(): void }
                export interface Warm { heat(): void }
                export type Named = Warm
                export class Oven implements Hot { heat() { OLD } }
            """,
            "b.ts": """
                import { Hot, Both, Named } from './a'
                function hot(it: Hot) { it.heat() }
                function both(it: Both) { it.heat() }
                function named(it: Named) { it.heat() }
                function inline(it: { heat(): void }) { it.heat() }
                function other(it: { heat(): void; boil(): void }) { it.heat() }
            """,
        },
        "indirect hot, indirect both, indirect named, indirect inline",
    ),
    "typescript scopes": (
        {
            "a.tsx": """
                function Mix() { return OLD }
                function inner() { Mix((Mix) => Mix.go()) }
                function element() { return <Mix /> }
                function hidden([Mix]) { Mix() }
                function passed(all) { all.map(Mix) }
            """
        },
        "inner, element, names passed",
    ),
    "a type in a signature": (
        {"a.ts": "type Size = OLD\nfunction grow(by: Size) {}"},
        "names grow",
    ),
    "tsconfig paths": (
        {
            "tsconfig.base.json": '{"compilerOptions": {"paths": {"~/*": ["app/*"],},}} // Shared',
            "app/tsconfig.json": '{"extends": "../tsconfig.base"}',
            "app/dough/index.ts": MIX,
            "app/b.ts": f"import {{ mix }} from '~/dough'\n{CALL}",
        },
        "use",
    ),
    "a default export by an alias": (
        {
            "tsconfig.json": '{"compilerOptions": {"paths": {"mixer": ["app/a.ts"]}}}',
            "app/a.ts": "export default function () { return OLD }",
            "b.ts": f"import mix from 'mixer'\n{CALL}",
        },
        "use",
    ),
    "npm workspaces": (
        {
            "package.json": '{"workspaces": ["libs/*"]}',
            "libs/a/package.json": '{"name": "@x/a", "exports": {"./*": {"import": "./dist/*.js"}}}',
            "libs/a/src/dough.ts": MIX,
            "libs/b/b.ts": f"import {{ mix }} from '@x/a/dough'\n{CALL}",
        },
        "use",
    ),
    "go receivers": (
        {
            "go.mod": "module m",
            "a/a.go": """
                package a
                type Oven struct{}
                type Hot interface{ Heat() int }
                type Range struct{ *Oven }
                func New() (*Oven, error) { return nil, nil }
                func (o *Oven) Heat() int { return OLD }
            """,
            "b/b.go": """
                package b
                import "m/a"
                func result() { o, _ := a.New(); o.Heat() }
                func embedded(r a.Range) { r.Heat() }
                func loop(all map[string]*a.Oven) { for _, o := range all { o.Heat() } }
                func hot(h a.Hot) { h.Heat() }
            """,
        },
        "result, embedded, loop, indirect hot",
    ),
    "go test packages": (
        {
            "a.go": "package a\nfunc mix() {}\nfunc own() { mix() }",
            "b_test.go": "package a_test\nfunc mix() { OLD() }",
            "c_test.go": "package a_test\nfunc outer() { mix() }",
            "d_test.go": "package a\nfunc inner() { mix() }",
        },
        "outer",
    ),
    "go platforms": (
        {
            "a_linux.go": "package a\nfunc mix() {}\nfunc linux() { mix() }",
            "a_windows.go": "package a\nfunc mix() { OLD() }",
            "b.go": "package a\nfunc use() { mix() }",
        },
        "use",
    ),
    "java overloads": (
        {
            "A.java": """
                class A {
                  void put(String s) { OLD(); }
                  void put(int n) { put("" + n); }
                  void put(String s, int n) {}
                }
            """,
            "B.java": """
                class B {
                  A a;
                  void text(String put) { a.put(put); }
                  void number() { this.a.put(1); }
                  void two() { a.put("", 1); }
                  void unsure() { a.put(Other.get()); }
                }
            """,
        },
        "A.put, B.text, possible B.unsure",
    ),
    "rust crates": (
        {
            "a/Cargo.toml": '[package]\nname = "hot-oven"',
            "a/src/lib.rs": """
                pub struct Oven;
                impl Oven {
                    pub fn new() -> Result<Self, ()> { Ok(Oven) }
                    pub fn heat(&self) { OLD }
                }
            """,
            "b/src/main.rs": """
                use hot_oven::Oven;
                fn made() { Oven::new().unwrap().heat(); }
                fn in_macro(it: &Oven) { assert!(it.heat()); }
                fn by_path(it: Box<hot_oven::Oven>) { it.heat(); }
            """,
        },
        "made, in_macro, by_path",
    ),
    "csharp": (
        {
            "a.cs": "namespace Hot { class Oven { public void Heat() { OLD(); } } }",
            "b.cs": "namespace Cold { class Oven { public void Heat() {} } }",
            "c.cs": "using Hot;\nclass C { void Use(Oven it) { it.Heat(); } }",
            "d.cs": "using Cold;\nclass D { void No(Oven it) { it.Heat(); } }",
        },
        "C.Use",
    ),
    "kotlin": (
        {
            "x/cold/Oven.kt": "package x.cold\nclass Oven {\n  fun heat() {}\n}",
            "x/hot/Oven.kt": "package x.hot\nclass Oven {\n  fun heat() { OLD() }\n}",
            "a.kt": "import x.hot.Oven\nfun use() {\n  val it = Oven()\n  it.heat()\n}",
            "b.kt": "import x.cold.Oven\nfun no(it: Oven) { it.heat() }",
        },
        "use",
    ),
    "swift": (
        {
            "a.swift": "class Oven {}\nextension Oven {\n  func heat(to: Int) { OLD() }\n}",
            "b.swift": "func use(it: Oven) { it.heat(to: 1) }",
        },
        "use",
    ),
    "php": (
        {
            "src/Hot/Oven.php": "<?php namespace App\\Hot; class Oven { function heat() { OLD(); } }",
            "src/Cook.php": "<?php use App\\Hot\\Oven as Stove;\n"
            "class Cook { private Stove $it; function bake() { $this->it->heat(); } }",
        },
        "Cook.bake",
    ),
    "ruby": (
        {
            "a.rb": "class Oven\n  def heat(n)\n    OLD\n  end\nend",
            "b.rb": "def use\n  it = Oven.new\n  it.heat(1)\nend",
        },
        "use",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_users(changed, name):
    files, expected = CASES[name]
    edited = {path: text.replace("OLD", "NEW") for path, text in files.items()}
    [impact] = (e["impact"] for e in changed(files, edited, "--impact") if "impact" in e)
    found = [mark + use["symbol"] for field, mark in MARKS.items() for use in impact[field]]
    assert ", ".join(found) == expected


def test_a_use_has_its_own_line(changed):
    old = {"a.py": "def mix(): 1\ndef use():\n    pass\n    mix()\n    mix()\n"}
    events = changed(old, {"a.py": old["a.py"].replace("1", "2")}, "--impact")
    [[caller]] = (e["impact"]["callers"] for e in events if "impact" in e)
    assert (caller["line"], caller["at"]) == (2, 4)


def test_an_import_by_an_alias_can_dangle(findings):
    files = CASES["tsconfig paths"][0]
    assert "error dangling-import mix" in findings(files, {"app/dough/index.ts": None})


def test_a_package_that_leaves_the_workspace_does_not_dangle(findings):
    files = CASES["npm workspaces"][0]
    edits = {
        "libs/a/package.json": None,
        "libs/a/src/dough.ts": None,
        "libs/b/package.json": json.dumps({"dependencies": {"@x/a": "1"}}),
    }
    assert not [each for each in findings(files, edits) if "dangling" in each]


def test_an_outline_with_only_edges_still_gives_callers(changed, monkeypatch):
    """As release 0.4.0 stored them."""
    outline_of = CodeFile.__init__

    def without_details(self, path, outline, *more):
        bare = {"declaration": None, "references": (), "locals": (), "reads": ()}
        chunks = [replace(c, symbol=replace(c.symbol, **bare)) for c in outline.chunks]
        outline_of(self, path, replace(outline, chunks=chunks), *more)

    monkeypatch.setattr(CodeFile, "__init__", without_details)
    text = "class A:\n    def go(self): 1\n    def own(self): self.go()\ndef other(A): A.go()\n"
    events = changed({"a.py": text}, {"a.py": text.replace("1", "2")}, "--impact")
    [impact] = (e["impact"] for e in events if "impact" in e)
    assert [[use["symbol"] for use in impact[k]] for k in ("callers", "possible")] == [
        ["A.own"],
        ["other"],
    ]
