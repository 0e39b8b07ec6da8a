"""Each API rule, in each language that it supports: what must fire, and what must not."""

from typing import NamedTuple

import pytest


class Language(NamedTuple):
    path: str
    file: str
    public: str
    private: str
    parameter: str
    optional: str | None = None
    owner: str = ""
    named: bool = False
    name: str = "take"


BODY = "store.move(shelf, basket, limit, today, reason)"
CLASS = "public class Shelf { %s }"

# `public` and `private` take a name and parameters. `parameter` and `optional` take a name.
LANGUAGES = {
    "python": Language("a.py", "%s", f"def %s(%s):\n    {BODY}\n", "", "%s", "%s=1", named=True),
    "javascript": Language(
        "a.js",
        "%s",
        f"export function %s(%s) {{ {BODY} }}\n",
        f"function %s(%s) {{ {BODY} }}\n",
        "%s",
        "%s = 1",
    ),
    "typescript": Language(
        "a.ts",
        "%s",
        f"export function %s(%s) {{ {BODY} }}\n",
        f"function %s(%s) {{ {BODY} }}\n",
        "%s: T",
        "%s?: T",
    ),
    "go": Language("a.go", "package a\n%s", f"func %s(%s) {{ {BODY} }}\n", "", "%s T", name="Take"),
    "rust": Language(
        "src/lib.rs",
        "%s",
        f"pub fn %s(%s) {{ {BODY}; }}\n",
        f"pub(crate) fn %s(%s) {{ {BODY}; }}\n",
        "%s: T",
    ),
    "java": Language(
        "Shelf.java",
        CLASS,
        f"public void %s(%s) {{ {BODY}; }}\n",
        f"void %s(%s) {{ {BODY}; }}\n",
        "T %s",
        owner="Shelf.",
    ),
    "csharp": Language(
        *(
            "Shelf.cs",
            CLASS,
            f"public void %s(%s) {{ {BODY}; }}\n",
            f"internal void %s(%s) {{ {BODY}; }}\n",
        ),
        *("T %s", "T %s = null", "Shelf.", True),
    ),
    "kotlin": Language(
        "a.kt",
        "%s",
        f"fun %s(%s) {{ {BODY} }}\n",
        f"private fun %s(%s) {{ {BODY} }}\n",
        "%s: T",
        "%s: T = 1",
        named=True,
    ),
    "ruby": Language(
        "a.rb",
        "class Shelf\n%send\n",
        f"def %s(%s)\n{BODY}\nend\n",
        f"private def %s(%s)\n{BODY}\nend\n",
        "%s",
        "%s = 1",
        "Shelf.",
    ),
    "php": Language(
        *(
            "a.php",
            "<?php class Shelf { %s }",
            "public function %s(%s) { move($a, $b, $c, $d, $e); }\n",
        ),
        *(
            "private function %s(%s) { move($a, $b, $c, $d, $e); }\n",
            "$%s",
            "$%s = 1",
            "Shelf.",
            True,
        ),
    ),
}


def edits(language):
    """Each edit of `take(first, second)`, with the findings that it must give."""
    name, label = language.name, language.owner + language.name
    first, second, third = (language.parameter % each for each in ("first", "second", "third"))

    def public(*parameters, name=name):
        return language.public % (name, ", ".join(parameters))

    def error(rule):
        return [f"error {rule} {label}"]

    old, harmless = public(first, second), []
    unsure = [f"warning parameter-required {label}"]
    hidden = (language.private or language.public) % ("_helper", "")
    yield "removed", old, "", error("symbol-removed")
    yield "renamed", old, public(first, second, name=name + "All"), error("symbol-renamed")
    yield "parameter removed", old, public(second), error("parameter-removed")
    yield (
        "parameter renamed",
        old,
        public(first, third),
        error("parameter-renamed") if language.named else harmless,
    )
    yield "parameters swapped", old, public(second, first), error("parameter-reordered")
    yield (
        *("parameter added", old, public(first, second, third)),
        unsure if language.path == "a.js" else error("parameter-required"),
    )
    yield "body edited", old, old.replace("move", "carry"), []
    yield "symbol added", old, old + public(name="Other"), []
    yield "private helper removed", old + hidden, old, []
    if language.private:
        yield (
            "made private",
            old,
            language.private % (name, f"{first}, {second}"),
            error("visibility-narrowed"),
        )
    if language.optional:
        optional = public(first, language.optional % "second")
        yield "made required", optional, old, error("parameter-required")
        yield "optional added", public(first), optional, harmless


@pytest.mark.parametrize(
    ("language", "old", "new", "expected"),
    [
        pytest.param(language, *case, id=f"{name}: {edit}")
        for name, language in LANGUAGES.items()
        for edit, *case in edits(language)
    ],
)
def test_edits_of_one_function(findings, language, old, new, expected):
    assert findings(*({language.path: language.file % text} for text in (old, new))) == expected


F = f"def f(a):\n    {BODY}\n"
G = "def g():\n    return 1\n"
JS = f"export function f(a) {{ {BODY} }}\n"
GO = f"package a\nfunc F() {{ {BODY} }}\n"
FROM = "impl From<%s> for S { fn from(it: %s) -> S { S } }\n"
MERGED = """export interface Base { gt(value: number, options?: string): this }
export interface N extends Base {}
export const N = make((it) => { %s })
"""
RS = f"pub fn f() {{ {BODY}; }}\n"
JAVA = "package %s; public class Shelf { public void take() { " + BODY + "; } %s }"
MOVED = ["error symbol-moved f"]

CASES = {
    "python: moved": ({"a.py": F + G, "b.py": ""}, {"a.py": G, "b.py": F}, MOVED),
    "python: moved and re-exported": (
        {"a.py": F + G},
        {"a.py": "from b import f\n" + G, "b.py": F},
        [],
    ),
    "python: moved behind a star": (
        {"a.py": F + G},
        {"a.py": "from b import *\n" + G, "b.py": F},
        [],
    ),
    "python: moved, re-exported and broken": (
        {"a.py": F + G},
        {"a.py": "from _b import f\n" + G, "_b.py": F.replace("(a)", "()")},
        ["error parameter-removed f"],
    ),
    "python: a module becomes a package": (
        {"a.py": F},
        {"a.py": None, "src/a/__init__.py": "from ._f import f", "src/a/_f.py": F},
        [],
    ),
    "python: a file renamed": ({"a.py": F}, {"a.py": None, "b.py": F}, MOVED),
    "python: renamed with an alias": (
        {"a.py": F},
        {"a.py": F.replace("def f", "def h") + "f = h\n"},
        [],
    ),
    "python: a re-export dropped": (
        {"p/__init__.py": "from .a import f", "p/a.py": F},
        {"p/__init__.py": ""},
        ["error symbol-removed f"],
    ),
    "python: a private module, passed on": (
        {
            "p/__init__.py": "from ._a import _C as C",
            "p/_a.py": "class _C:\n    def m(self): ...\n" + G,
        },
        {"p/_a.py": "class _C: ..."},
        ["error symbol-removed _C.m"],
    ),
    "python: a plain import dropped": (
        {"a.py": "from b import f\n" + G, "b.py": F},
        {"a.py": G},
        [],
    ),
    "python: not in __all__": (
        {"a.py": '__all__ = ["g"]\n' + F + G},
        {"a.py": '__all__ = ["g"]\n' + G},
        [],
    ),
    "python: dropped from __all__": (
        {"a.py": '__all__ = ["f"]\n' + F},
        {"a.py": "__all__ = []\n" + F},
        ["error visibility-narrowed f"],
    ),
    "python: a version bumped": ({"a.py": 'VERSION = "1"'}, {"a.py": 'VERSION = "2"'}, []),
    "python: a test renamed": ({"test_a.py": F}, {"test_a.py": F.replace("def f", "def h")}, []),
    "python: gone at home, and perhaps from a package with __getattr__": (
        {"p/__init__.py": "from .a import f\ndef __getattr__(name): ...", "p/a.py": F},
        {"p/__init__.py": "def __getattr__(name): ...", "p/a.py": ""},
        ["error symbol-removed f"],
    ),
    "python: tests, examples and vendored code": (
        {"a.py": G, "tests/a.py": F, "examples/a.py": F, "p/_vendor/a.py": F},
        {"tests/a.py": "", "examples/a.py": "", "p/_vendor/a.py": ""},
        [],
    ),
    "python: a subpackage named test": (
        {"p/__init__.py": "", "p/test/client.py": F},
        {"p/test/client.py": ""},
        ["error symbol-removed f"],
    ),
    "python: a method pulled up": (
        {"a.py": "class A: ...\nclass B(A):\n    def m(self): ...\n"},
        {"a.py": "class A:\n    def m(self): ...\nclass B(A): ...\n"},
        [],
    ),
    "python: an inherited method, once": (
        {"a.py": "class A:\n    def m(self): ...\nclass B(A): ...\n"},
        {"a.py": "class A: ...\nclass B(A): ...\n"},
        ["error symbol-removed A.m"],
    ),
    "python: a base that we cannot see": (
        {"a.py": "import x\nclass B(x.A):\n    def m(self): ...\n"},
        {"a.py": "import x\nclass B(x.A): ...\n"},
        ["warning symbol-removed B.m"],
    ),
    "python: a module's __getattr__": (
        {"a.py": F},
        {"a.py": "def __getattr__(name): ...\n"},
        ["warning symbol-removed f"],
    ),
    "python: a property becomes an attribute": (
        {"a.py": "class A:\n    @property\n    def x(self): ...\n    def __repr__(self): ...\n"},
        {"a.py": "class A:\n    def __init__(self):\n        self.x = 1\n"},
        [],
    ),
    "python: an attribute removed": (
        {"a.py": "class A:\n    def __init__(self):\n        self.x = self._y = 1\n"},
        {"a.py": "class A:\n    def __init__(self): ...\n"},
        ["error symbol-removed A.x"],
    ),
    "python: constants assigned together": (
        {"a.py": "A = 1\nB = 2\nC = 2"},
        {"a.py": "A, B = C = 1, 2"},
        [],
    ),
    "python: a dataclass's fields": (
        {"a.py": "@dataclass\nclass A:\n    x: int\n    y: int = 0\n"},
        {"a.py": "@dataclass\nclass A:\n    x: int\n    w: int\n    y: int = 0\n"},
        ["error parameter-reordered A.__init__", "error parameter-required A.__init__"],
    ),
    "python: a dataclass grows safely": (
        {"a.py": "@dataclass\nclass A:\n    x: int\n"},
        {
            "a.py": "@dataclass\nclass A:\n    c: ClassVar[int]\n    i: int = field(init=False)\n    x: int\n    y: int = 0\n"
        },
        [],
    ),
    "python: the nearest of several bases": (
        {
            "a.py": "class A:\n    def m(self, x): ...\nclass Z(A):\n    def m(self): ...\nclass B(A): ...\nclass C(B, Z): ...\nclass D(Z, A): ..."
        },
        {
            "a.py": "class A:\n    def m(self, x): ...\nclass Z(A):\n    def m(self): ...\nclass B(A): ...\nclass C(Z): ...\nclass D(Z): ..."
        },
        ["error base-removed C"],
    ),
    "python: arguments that were only passed on": (
        {"a.py": "def f(*args, **kwargs): ..."},
        {"a.py": "def f(*args, a): ..."},
        ["warning parameter-removed f", "warning parameter-required f"],
    ),
    "python: keyword-only now": (
        {"a.py": "def f(a, b): ..."},
        {"a.py": "def f(a, *, b): ..."},
        ["error parameter-reordered f"],
    ),
    "python: keywords in another order": (
        {"a.py": "def f(*, a, b): ..."},
        {"a.py": "def f(*, b, a): ..."},
        [],
    ),
    "python: caught by **kwargs": (
        {"a.py": "def f(*, a=1, **rest): ..."},
        {"a.py": "def f(**rest): ..."},
        [],
    ),
    "python: **kwargs removed": (
        {"a.py": "def f(**rest): ..."},
        {"a.py": "def f(): ..."},
        ["error parameter-removed f"],
    ),
    "typescript: moved": ({"a.ts": JS + "1", "b.ts": "2"}, {"a.ts": "1", "b.ts": JS + "2"}, MOVED),
    "typescript: moved and re-exported": (
        {"a.ts": JS},
        {"a.ts": "export { f } from './b.js'", "b.ts": JS},
        [],
    ),
    "typescript: moved behind a star": (
        {"a.ts": JS},
        {"a.ts": "export * from './b'", "b/index.ts": JS},
        [],
    ),
    "typescript: only imported back": (
        {"a.ts": JS},
        {"a.ts": "import { f } from './b'", "b.ts": JS},
        MOVED,
    ),
    "javascript: turned into TypeScript": ({"a.js": JS}, {"a.js": None, "a.ts": JS}, []),
    "javascript: a default export renamed": (
        {"a.js": "export default function f(a) {}"},
        {"a.js": "export default function g(a) {}"},
        [],
    ),
    "javascript: CommonJS": (
        {"a.js": "exports.f = function () {}\nexports.g = 1"},
        {"a.js": "module.exports = { g: 1 }"},
        ["error symbol-removed f"],
    ),
    "javascript: a prototype method": (
        {"a.js": "function A() {}\nA.prototype.m = function () {}\nmodule.exports = A"},
        {"a.js": "function A() {}\nmodule.exports = A"},
        ["error symbol-removed A.m"],
    ),
    "go: moved within its package": ({"a/x.go": GO}, {"a/x.go": "package a", "a/y.go": GO}, []),
    "go: moved to another": (
        {"a/x.go": GO},
        {"a/x.go": None, "b/x.go": GO},
        ["error symbol-moved F"],
    ),
    "go: unexported": (
        {"a/x.go": GO},
        {"a/x.go": GO.replace("F()", "f()")},
        ["error symbol-renamed F"],
    ),
    "go: internal, and a program": (
        {"internal/x.go": GO, "cmd/x.go": GO + "func main() {}"},
        {"internal/x.go": "package a", "cmd/x.go": "package main\nfunc main() {}"},
        [],
    ),
    "go: a method in another file": (
        {"t.go": "package a\ntype T struct{}", "m.go": "package a\nfunc (t T) M() {}"},
        {"m.go": "package a"},
        ["error symbol-removed T.M"],
    ),
    "rust: moved": ({"lib.rs": RS}, {"lib.rs": "pub mod b;", "b.rs": RS}, MOVED),
    "rust: moved and re-exported": (
        {"lib.rs": RS},
        {"lib.rs": "mod b;\npub use crate::b::f;", "b.rs": RS},
        [],
    ),
    "rust: a private module": ({"lib.rs": "mod b;", "b.rs": RS}, {"b.rs": ""}, []),
    "rust: an impl moved": (
        {"lib.rs": "pub struct S;\nimpl S { pub fn m(&self) {} }"},
        {"lib.rs": "mod b;\npub struct S;", "b.rs": "impl S { pub fn m(&self) {} }"},
        [],
    ),
    "rust: a trait's method left to its default, and another respelled": (
        {"lib.rs": "pub struct S;\nimpl fmt::Write for S { fn a(&self) {} fn b(f: fmt::F) {} }"},
        {"lib.rs": "pub struct S;\nimpl ::std::fmt::Write for S { fn b(f: std::fmt::F) {} }"},
        [],
    ),
    "rust: a trait no longer implemented": (
        {"lib.rs": "pub struct S;\npub struct U;\nimpl T for S { fn a() {} }\nimpl T for U {}"},
        {"lib.rs": "pub struct S;\npub struct U;\nimpl T for U {}"},
        ["error symbol-removed S.a"],
    ),
    "rust: one of two conversions gone": (
        {"lib.rs": "pub struct S;\n" + FROM % ("A", "A") + FROM % ("B", "B")},
        {"lib.rs": "pub struct S;\n" + FROM % ("A", "A")},
        ["error symbol-removed S.from"],
    ),
    "typescript: a method local to a constant, whose interface inherits one of that name": (
        {"a.ts": MERGED % ""},
        {"a.ts": MERGED % "install(it, { gt(value, options) {} })"},
        [],
    ),
    "java: moved to another package": (
        {"src/main/java/a/Shelf.java": JAVA % ("a", "")},
        {"src/main/java/a/Shelf.java": None, "src/main/java/b/Shelf.java": JAVA % ("b", "")},
        ["error symbol-moved Shelf"],
    ),
    "java: moved to another module": (
        {"src/main/java/a/Shelf.java": JAVA % ("a", "")},
        {"src/main/java/a/Shelf.java": None, "core/src/main/java/a/Shelf.java": JAVA % ("a", "")},
        [],
    ),
    "java: an overload removed": (
        {"Shelf.java": JAVA % ("a", "public void take(int n) {}")},
        {"Shelf.java": JAVA % ("a", "")},
        ["error symbol-removed Shelf.take"],
    ),
    "java: an overload added": (
        {"Shelf.java": JAVA % ("a", "")},
        {"Shelf.java": JAVA % ("a", "public void take(int n) {}")},
        [],
    ),
    "java: protected now": (
        {"Shelf.java": JAVA % ("a", "public void m() {}")},
        {"Shelf.java": JAVA % ("a", "protected void m() {}")},
        ["error visibility-narrowed Shelf.m"],
    ),
    "csharp: moved to another file": (
        {"a.cs": "namespace N { public class A { public void M() {} } }"},
        {"a.cs": None, "x/b.cs": "namespace N;\npublic class A { public void M() {} }"},
        [],
    ),
    "kotlin: moved to another file": (
        {"a.kt": "fun f() {}\nfun g() {}"},
        {"a.kt": "fun g() {}", "b.kt": "fun f() {}"},
        [],
    ),
    "php: a property promoted": (
        {"a.php": "<?php class A { public $x; function __construct($x) {} }"},
        {"a.php": "<?php class A { function __construct(public $x) {} }"},
        [],
    ),
    "swift: removed": (
        {"a.swift": "public func f() {}\nfunc g() {}"},
        {"a.swift": ""},
        ["error symbol-removed f"],
    ),
    "swift: moved to another file": (
        {"a.swift": "public func f() {}"},
        {"a.swift": "", "b.swift": "public func f() {}"},
        [],
    ),
    "swift: a label changed": (
        {"a.swift": "public func f(to a: Int) {}"},
        {"a.swift": "public func f(at a: Int) {}"},
        ["error parameter-renamed f"],
    ),
    "php: moved to another file": (
        {"a.php": "<?php class A {}"},
        {"a.php": None, "b.php": "<?php class A {}"},
        [],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_modules_and_members(findings, name):
    files, edits, expected = CASES[name]
    assert findings(files, edits) == expected
