"""Each kind of break, with its harmless twin."""

import builtins
import collections

import pytest

from pairofcleats.languages.built_in_bases import members_of

RUST = "src/lib.rs"

# A file with `@@` in it, the text there before, one that breaks, one that does not, and the finding.
TWINS = [
    (
        "a.go",
        "package a\ntype N = int\ntype T struct { Size @@ }",
        "int",
        "string",
        "N",
        "type-changed T.Size",
    ),
    ("a.go", "package a\ntype Level @@", "uint8", "string", "byte", "type-changed Level"),
    ("a.go", "package a\nfunc Sum() @@ { }", "int", "(int, error)", "(n int)", "type-changed Sum"),
    ("a.go", "package a\nfunc Cut(@@ int) { }", "a, b", "b, a", "b, c", "parameter-reordered Cut"),
    (
        "a.go",
        "package a\ntype Io interface { Get()\n@@ }",
        "",
        "Put()",
        "// Get gets.\n",
        "member-required Io.Put",
    ),
    (
        "a.go",
        "package a\ntype B struct{}\ntype T struct { @@ }",
        "B B",
        "",
        "B",
        "symbol-removed T.B",
    ),
    ("a.go", "package a\ntype T int\nfunc (t @@) Run() {}", "T", "*T", "(T)", "type-changed T.Run"),
    (RUST, "type W = u32;\npub fn grow(by: @@) {}", "u32", "bool", "W", "type-changed grow"),
    (
        RUST,
        "pub struct T;\nimpl T { pub fn n(@@) {} }",
        "&mut self",
        "self",
        "&self",
        "type-changed T.n",
    ),
    (RUST, "@@\npub fn weigh() {}", "", "#[doc(hidden)]", "#[inline]", "visibility-narrowed weigh"),
    (RUST, "pub @@ fn weigh() {}", "", "unsafe", "const", "modifier-changed weigh"),
    (
        RUST,
        "@@",
        "#[derive(Clone)] pub struct T;",
        "pub struct T;",
        "pub struct T;\nimpl Clone for T {}",
        "base-removed T",
    ),
    (
        RUST,
        "@@",
        "pub struct T;\nimpl Default for T { fn default() {} }",
        "pub struct T;",
        "#[derive(Default)] pub struct T;",
        "symbol-removed T.default",
    ),
    (RUST, "pub struct P { pub x: u8, @@ }", "", "pub y: u8", "/* y */", "closed-type-grew P.y"),
    (
        RUST,
        "pub enum E { A, @@ }\n#[non_exhaustive] pub enum F { A }",
        "",
        "B",
        "/* B */",
        "closed-type-grew E.B",
    ),
    (RUST, "pub enum E { A(@@) }", "u8", "u8, u8", "u8,", "closed-type-grew E.A.1"),
    (RUST, "pub enum E { A, B @@ }", "", "= 5", "= 0x1", "value-changed E.B"),
    (RUST, "pub trait T { @@ }", "", "fn put();", "fn put() {}", "member-required T.put"),
    (RUST, "pub struct Bin@@(u8);", "", "<T>", "<T = u8>", "type-parameters-changed Bin"),
    (RUST, "#[repr(@@)] pub struct T { pub a: u8 }", "C", "Rust", "C,", "abi-changed T"),
    (
        RUST,
        "mod v { pub const N: u8 = 1; }\npub mod m { pub fn f() {} @@ }",
        "pub const N: u8 = 1;",
        "",
        "pub use crate::v::N;",
        "symbol-removed m.N",
    ),
    ("A.java", "public @@ class A {}", "", "final", "@Deprecated", "modifier-changed A"),
    ("A.java", "public @@ A {}", "class", "interface", "strictfp class", "kind-changed A"),
    (
        "A.java",
        "public class A { public @@ void f() {} }",
        "static",
        "",
        "static synchronized",
        "modifier-changed A.f",
    ),
    (
        "A.java",
        "public class A { public void f() @@ {} }",
        "",
        "throws IOException",
        "throws IllegalStateException",
        "modifier-changed A.f",
    ),
    (
        "A.java",
        "public class A { public void f(@@ a) {} }",
        "String",
        "int",
        "java.lang.String",
        "type-changed A.f",
    ),
    (
        "A.java",
        "public class A { public void f() {} @@ }",
        "",
        "public A(int n) {}",
        "public A() {}",
        "parameter-required A.A",
    ),
    (
        "A.java",
        "public class A { public void f() {} @@ }",
        "public A() {}",
        "private A() {}",
        "",
        "visibility-narrowed A.A",
    ),
    (
        "A.java",
        "public class A implements Serializable { @@ }",
        "public void f() {}",
        "",
        "public void f() { g(); }",
        "symbol-removed A.f",
    ),
    (
        "A.java",
        "public final class A { @@ }",
        "public void f() {} protected void g() {}",
        "protected void g() {}",
        "public void f() {}",
        "symbol-removed A.f",
    ),
    (
        "A.java",
        "class B { public void f(int a) {} }\npublic class A @@ }",
        "{ public void f() {} public void f(int a) {}",
        "{ public void f() {}",
        "extends B { public void f() {}",
        "symbol-removed A.f",
    ),
    (
        "A.java",
        "public record A(@@) {}",
        "int x, int y",
        "int x",
        "int x, final int y",
        "symbol-removed A.y",
    ),
    (
        "a.cs",
        "public abstract class A { @@ }",
        "",
        "public abstract void F();",
        "public virtual void F() {}",
        "member-required A.F",
    ),
    (
        "a.cs",
        "public class A { public int N { get; @@ } }",
        "set;",
        "",
        "set {}",
        "modifier-changed A.N",
    ),
    ("a.cs", "public enum E { @@ }", "A, B", "A, C, B", "A, B, C", "value-changed E.B"),
    (
        "a.cs",
        "public class A@@ }",
        "{ public A(int n) {}",
        "(int n, int m) {",
        "(int n) {",
        "parameter-required A.A",
    ),
    (
        "a.cs",
        "using S = System.String;\npublic class A { public void F(@@ a) {} }",
        "S",
        "int",
        "string",
        "type-changed A.F",
    ),
    (
        "a.php",
        "<?php use Lib\\Clock as C; function f(@@ $a) {}",
        "C",
        "int",
        "\\Lib\\Clock",
        "type-changed f",
    ),
    ("a.kt", "import lib.Clock as C\nfun f(a: @@) {}", "C", "Int", "lib.Clock", "type-changed f"),
    ("a.php", "<?php @@ class A {}", "", "abstract", "/** New. */", "modifier-changed A"),
    (
        "a.php",
        "<?php class A { @@ function f() {} }",
        "",
        "final",
        "public",
        "modifier-changed A.f",
    ),
    ("a.php", "<?php function f(@@ $a) {}", "?int", "int", "int|string|null", "type-changed f"),
    ("a.php", "<?php function f(@@ $a = null) {}", "?int", "string", "int", "type-changed f"),
    ("a.kt", "@@ class A", "open", "", "public open", "modifier-changed A"),
    ("a.kt", "fun f(): @@ = g()", "String?", "Int", "String", "type-changed f"),
    ("a.swift", "public func f() @@ {}", "", "throws", "-> Void", "modifier-changed f"),
    (
        "a.swift",
        "public protocol P { @@ }",
        "",
        "func f()",
        "func f() }\nextension P { public func f() {}",
        "member-required P.f",
    ),
    ("a.py", "@@ def f(): ...", "", "async", "@cache\n", "modifier-changed f"),
    (
        "a.py",
        "class E(Exception): ...\nclass _M(E): ...\nclass F(@@): ...",
        "E",
        "Exception",
        "_M",
        "base-removed F",
    ),
    (
        "a.py",
        "class B:\n  def f(self): ...\nclass A(@@): ...",
        "B",
        "dict",
        "B[str, Union[int, str]]",
        "base-removed A",
    ),
    (
        "a.py",
        "class A:\n  def __exit__(self, @@): ...",
        "a, b, c",
        "a, b",
        "x, y, z",
        "parameter-removed A.__exit__",
    ),
    (
        "a.py",
        "@@",
        "n = 1\nif __name__ == '__main__':\n  m = 2",
        "if __name__ == '__main__':\n  m = 2",
        "n = 1",
        "symbol-removed n",
    ),
    (
        "a.ts",
        "export interface O { a: 1; @@ }\nexport function f(o: O) {}",
        "",
        "b: 2",
        "b?: 2",
        "member-required O.b",
    ),
    ("a.ts", "export type O = { a: 1; @@ }", "b: 2", "", "b: 2; c?: 3", "symbol-removed O.b"),
    *(
        ("a.ts", f"{text}\nexport function use(o: O) {{}}", *rest)
        for text, *rest in [
            (
                "type T = { t?: 1 }\nexport type O = { a?: 1; @@ } & T",
                "b?: 1",
                "",
                "b?: 1; c?: 1",
                "symbol-removed O.b",
            ),
            (
                "type T = { t?: 1 }\nexport type O = { @@ } & T",
                "",
                "b: 1",
                "b?: 1",
                "member-required O.b",
            ),
            (
                "type T = { @@ }\nexport type O = { a?: 1 } & T",
                "u?: 1",
                "",
                "u?: 1; v?: 1",
                "symbol-removed O.u",
            ),
            (
                "type T = { @@ }\nexport interface O extends T {}",
                "u?: 1",
                "",
                "u?: 1; v?: 1",
                "symbol-removed O.u",
            ),
            (
                "type T<V> = { v: V }\nexport type O = T<@@> & { a: 1 }",
                "string",
                "number",
                "string | 1",
                "type-changed O.v",
            ),
            (
                "type T = { @@ }\nexport type O = Omit<T, 'b'>",
                "a: 1; b: 1",
                "b: 1",
                "a: 1",
                "symbol-removed O.a",
            ),
            (
                "type T = { a: 1; @@ }\nexport type O = Partial<T>",
                "b: 1",
                "",
                "b: 1; c: 1",
                "symbol-removed O.b",
            ),
            (
                "export type O = { a: 1; @@ }",
                "m(): void",
                "",
                "m: () => void",
                "symbol-removed O.m",
            ),
            (
                "export type O = @@",
                "{ a: 1 } & T\ntype T = { b: 1 }",
                "{ a: 1 }",
                "{ a: 1; b: 1 }",
                "symbol-removed O.b",
            ),
            (
                "export interface O extends T @@",
                "{}\ntype T = { b: 1 }",
                "{}\ntype T = {}",
                "{ b: 1 }\ntype T = {}",
                "symbol-removed O.b",
            ),
            (
                "export @@",
                "interface O { a: 1; b: 1 }",
                "type O = { a: 1 }",
                "type O = { a: 1; b: 1 }",
                "symbol-removed O.b",
            ),
            (
                "export @@",
                "type O = { a: 1; b: 1 }",
                "interface O { a: 1 }",
                "interface O { a: 1; b: 1 }",
                "symbol-removed O.b",
            ),
            (
                "export @@",
                "interface O { a: string }",
                "type O = { a: number }",
                "type O = { a: string | 1 }",
                "type-changed O.a",
            ),
            (
                "export @@",
                "type O = { a: 1 }",
                "interface O { a: 1; b: 1 }",
                "interface O { a: 1; b?: 1 }",
                "member-required O.b",
            ),
            (
                "export @@",
                "interface O { a: 1 }",
                "type O = { readonly a: 1 }",
                "type O = { a: 1 }",
                "modifier-changed O.a",
            ),
        ]
    ),
    *(
        ("a.ts", *row)
        for row in [
            (
                "type T = { t: 1; @@ }\nexport function f(): T {}",
                "u: 1",
                "",
                "u: 1; v: 1",
                "symbol-removed T.u",
            ),
            (
                "type T = { t: 1; @@ }\nexport function f(t?: T) {}",
                "",
                "u: 1",
                "u?: 1",
                "member-required T.u",
            ),
            (
                "interface T { u: @@ }\nexport const all: T[] = []",
                "1 | 2",
                "string",
                "1",
                "type-changed T.u",
            ),
            (
                "interface T { @@ }\ntype U = { t: T }\nexport class A { f(): Promise<U | null> {} }",
                "u: 1",
                "",
                "u: 1; v: 1",
                "symbol-removed T.u",
            ),
            (
                "class T { @@ }\nexport function f(): T {}",
                "u = 1; private v = 1",
                "",
                "constructor(public u = 1) {}",
                "symbol-removed T.u",
            ),
            (
                "class T { m(@@) {} }\nexport function f(): T {}",
                "",
                "a: 1",
                "a?: 1",
                "parameter-required T.m",
            ),
            (
                "type T = { @@ }\nexport function f(on: (t: T) => void) {}",
                "u: 1",
                "",
                "u: 1; v: 1",
                "symbol-removed T.u",
            ),
            (
                "type T = { @@ }\nexport interface I { f(): T }",
                "u: 1",
                "",
                "u: 1; v: 1",
                "symbol-removed T.u",
            ),
            (
                "type T = { @@ }\nexport namespace N { export function f(): T {} }",
                "u: 1",
                "",
                "u: 1; v: 1",
                "symbol-removed T.u",
            ),
            (
                "type T = { @@ }\nexport function f(): Pick<T, 'u'> {}",
                "u: 1; v: 1",
                "v: 1",
                "u: 1",
                "symbol-removed T.u",
            ),
            (
                "type M = @@\nexport function f(m: M) {}",
                "'a' | 'b'",
                "'a'",
                "'a' | 'b' | 'c'",
                "type-changed M",
            ),
            (
                "@@\nexport function f(m: A | B) {}",
                "type A = 1 | 2; type B = 3",
                "type A = 1; type B = 3",
                "type A = 1; type B = 2 | 3",
                "type-changed A",
            ),
            (
                "@@\nexport function f(): A & B {}",
                "type A = { a: 1 }; type B = {}",
                "type A = {}; type B = {}",
                "type A = {}; type B = { a: 1 }",
                "symbol-removed A.a",
            ),
        ]
    ),
    (
        "a.ts",
        "export const K = { a: 1, @@ } as const",
        "b: 2",
        "",
        "b: 3, c: 4",
        "symbol-removed K.b",
    ),
    (
        "a.ts",
        "export function f(a: @@) {}",
        "string",
        "number",
        "string | number",
        "type-changed f",
    ),
    ("a.ts", "class A {}\nexport @@", "{ A }", "type { A }", "{ A, A as B }", "kind-changed A"),
    (
        "a.d.ts",
        "declare module 'm' { export function f(): void; @@ }",
        "export function g(): void",
        "",
        "export function g(a?: 1): void",
        "symbol-removed m.g",
    ),
    (
        "a.rb",
        "class A\n  @@\nend",
        "def f; end\n  def g # :nodoc:\n  end",
        "def g # :nodoc:\n  end",
        "def f; end",
        "symbol-removed A.f",
    ),
    *(
        (path, text, member, "", member.replace("1", "2"), "symbol-removed E.why")
        for path, text, member in [
            ("a.py", "class E(Exception):\n  x = 0\n  @@", "def why(self): return 1"),
            ("a.py", "class E(dict[str, int]):\n  x = 0\n  @@", "def why(self): return 1"),
            ("a.py", "class _B(OSError): ...\nclass E(_B, KeyError):\n  x = 0\n  @@", "why = 1"),
            ("a.py", "import typing as t\nclass E(t.List[int]):\n  x = 0\n  @@", "why = 1"),
            ("a.py", "from builtins import str\nclass E(str, Enum):\n  x = 'x'\n  @@", "why = '1'"),
            ("a.js", "export class E extends Error { @@ }", "why() { return 1 }"),
            ("a.ts", "export class E extends TypeError { @@ }", "why() { return 1 }"),
            ("E.java", "public class E extends Exception { @@ }", "public int why() { return 1; }"),
            ("a.cs", "public class E : System.Exception { @@ }", "public int why() { return 1; }"),
            ("a.rb", "class E < StandardError\n  @@\nend", "def why; 1; end"),
            ("a.rb", "class E < ::RuntimeError\n  @@\nend", "def why; 1; end"),
            ("a.php", "<?php class E extends \\Exception { @@ }", "function why() { 1; }"),
            (
                "a.php",
                "<?php use Exception; class E extends Exception { @@ }",
                "function why() { 1; }",
            ),
        ]
    ),
]


def errors(found):
    return {line.removeprefix("error ") for line in found if line.startswith("error")}


@pytest.mark.parametrize("twin", TWINS, ids=lambda twin: f"{twin[0]} {twin[-1]} {twin[3]!r}")
def test_a_break_is_an_error_and_its_twin_is_nothing(findings, twin):
    path, text, *versions, expected = twin
    old, broken, harmless = (
        {path: f"{text.replace('@@', each).lstrip()}\n".encode()} for each in versions
    )
    assert expected in errors(findings(old, broken))
    assert findings(old, harmless) == []


@pytest.mark.parametrize(
    ("path", "old", "new"),
    [
        ("a.py", "def f(a: int): ...", "def f(a: str): ..."),
        ("a.py", "def f(a=1): ...", "def f(a=2): ..."),
        (
            "A.java",
            "public class A { public void f(Reader a) {} }",
            "public class A { public void f(Readable a) {} }",
        ),
        ("a.js", "export function f(a, b) {}", "export function f(a) {}"),
        ("a.py", "async def f(): yield", "def f() -> AsyncIterator[int]: ..."),
        (RUST, "pub fn f() {}", "make_functions! { f }"),
        ("a.ts", "export type O = { a: 1 } & RequestInit", "export type O = {} & RequestInit"),
        ("a.ts", "export type O = { a: 1 } & RequestInit", "export type O = { a: 1 }"),
        ("a.ts", "export interface O { (a: 1): 2 }", "export type O = { (a: 2): 2 }"),
        *(
            ("a.ts", f"type T = {{ a: 1 }}\n{user}", f"type T = {{ {members} }}\n{user}")
            for members, user in [
                ("", "export function f(): Observable<T> {}"),
                ("a: 1; b: 1", "export function open(): T {}\nexport function close(t: T) {}"),
            ]
        ),
    ],
)
def test_what_the_source_cannot_tell_is_a_warning(findings, path, old, new):
    assert [line.split()[0] for line in findings({path: old}, {path: new})] == ["warning"]


@pytest.mark.parametrize(
    ("path", "text", "member"),
    [
        ("a.py", "class E(dict):\n  x = 0\n  @@", "def get(self, key, type=None): ..."),
        ("a.py", "class E(OSError):\n  x = 0\n  @@", "winerror = 0"),
        ("a.py", "class E(int):\n  x = 0\n  @@", "def is_integer(self): ..."),
        ("a.py", "from lib import Base\nclass E(Exception, Base):\n  x = 0\n  @@", "why = 1"),
        ("a.py", "from lib import TimeoutError\nclass E(TimeoutError):\n  x = 0\n  @@", "why = 1"),
        ("a.py", "from lib import *\nclass E(TimeoutError):\n  x = 0\n  @@", "why = 1"),
        ("a.py", "import lib\nclass E(lib.Warning):\n  x = 0\n  @@", "why = 1"),
        ("a.py", "class E(dict):\n  def __getattr__(self, n): ...\n  @@", "why = 1"),
        ("a.js", "export class E extends Error { @@ }", "get message() {}"),
        ("a.js", "import { Error } from 'lib'\nexport class E extends Error { @@ }", "why() {}"),
        ("a.js", "const Error = require('lib')\nexport class E extends Error { @@ }", "why() {}"),
        ("E.java", "public class E extends RuntimeException { @@ }", "public String getMessage() {}"),
        ("a.rb", "class E < StandardError\n  @@\nend", "def message; end"),
        ("a.rb", "class E < Lib::StandardError\n  @@\nend", "def why; end"),
        ("a.rb", "class E < StandardError\n  include Lib\n  @@\nend", "def why; end"),
        ("a.rb", "class E < StandardError\n  def method_missing(n); end\n  @@\nend", "def why; end"),
        ("a.php", "<?php class E extends Exception { @@ }", "function __toString() {}"),
        ("a.php", "<?php class E extends Exception { @@ }", "public $code = 1;"),
        ("a.php", "<?php class E extends \\Lib\\Exception { @@ }", "function why() {}"),
        ("a.php", "<?php use Lib\\Exception; class E extends Exception { @@ }", "function why() {}"),
        ("a.php", "<?php use Lib\\{Exception}; class E extends Exception { @@ }", "function why() {}"),
        ("a.php", "<?php class E extends Exception { function __call($n, $a) {} @@ }", "function why() {}"),
    ],
)  # fmt: skip
def test_a_removed_member_that_a_base_may_have_is_a_warning(findings, path, text, member):
    old, new = ({path: f"{text.replace('@@', each)}\n".encode()} for each in (member, ""))
    assert [line.split()[:2] for line in findings(old, new)] == [["warning", "symbol-removed"]]


@pytest.mark.parametrize(
    ("path", "text", "level"),
    [
        ("a.py", "class TypeError(TypeError):\n  x = 0\n  @@", "error"),
        ("a.py", "from lib import *\nclass TypeError(TypeError):\n  x = 0\n  @@", "warning"),
        ("a.py", "from .lib import TypeError\nclass TypeError(TypeError):\n  x = 0\n  @@", "warning"),
        ("a.php", "<?php namespace A; class TypeError extends \\TypeError { @@ }", "error"),
    ],
)  # fmt: skip
def test_a_class_may_have_the_name_of_its_built_in_base(findings, path, text, level):
    member = {"a.py": "why = 1", "a.php": "function why() {}"}[path]
    old, new = ({path: f"{text.replace('@@', each)}\n".encode()} for each in (member, ""))
    assert findings(old, new) == [f"{level} symbol-removed TypeError.why"]


def test_the_table_of_built_in_bases_has_all_that_this_python_has():
    classes = {f"builtins.{name}": value for name, value in vars(builtins).items()}
    classes |= {f"collections.{name}": value for name, value in vars(collections).items()}
    for name, value in classes.items():
        if known := members_of("python", name):
            assert {n for n in dir(value) if n[0] != "_" or n.endswith("__")} <= known, name


@pytest.mark.parametrize(
    ("alias", "use", "same", "other"),
    [
        ("_s = t.Union[str, bytes]", "_s", "str | bytes", "str"),
        ("_s = str | None", "_s", "t.Optional[str]", "str"),
        ("_s: t.TypeAlias = 'str | bytes'", "_s", "bytes | str", "str"),
        ("_a = t.Union[str, int]\n_s = t.Optional[_a]", "_s", "int | str | None", "int | str"),
        ("from ._types import Key", "Key", "str | bytes", "str"),
        ("_s = t.Callable[[int], t.Tuple[str, ...]]", "_s", "t.Callable[[int], tuple[str, ...]]", "int"),
        ("_s = t.Literal['a b', 'c', -1, True]", "_s", "t.Literal['a b', 'c', -1, True]", "t.Literal['c']"),
        ("_T = t.TypeVar('_T')\n_s = t.Dict[str, _T]", "_s[int]", "dict[str, int]", "dict[str, bytes]"),
        ("_s = dict", "_s[str, int]", "dict[str, int]", "dict[str, bytes]"),
        ("_s = t.Union[\n  str,  # Text.\n  bytes,\n]", "_s", "str | bytes", "str"),
        (f"_s = ({'str | ' * 50}\n  bytes)", "_s", "str | bytes", "str"),
        ("_s = t.Union[int, t.List['_s']]", "_s", "t.Optional[_s]", "int"),
        ("", "'t.Optional[str]'", "str | None", "str"),
        ("", "t.IO", "t.IO[t.Any]", "t.IO[str]"),
    ],
)  # fmt: skip
def test_a_python_type_is_compared_by_what_it_stands_for(findings, alias, use, same, other):
    old, harmless, narrower = (
        {
            "p/a.py": f"import typing as t\n{alias}\ndef f(x: {each}): ...\n",
            "p/_types.py": "Key = str | bytes\n",
        }
        for each in (use, same, other)
    )
    assert findings(old, harmless) == []
    assert findings(old, narrower) == ["warning signature-changed f"]


def test_a_type_that_users_only_receive_may_gain_a_property(findings):
    text = "export interface R { a: 1; @@ }\nexport function f(on: (r: R) => void): R {}\n"
    assert findings({"a.ts": text.replace("@@", "")}, {"a.ts": text.replace("@@", "b: 2")}) == []


@pytest.mark.parametrize("line", ["import './a.css'", "import sheet from './a.css'"])
def test_a_deleted_asset_that_is_still_imported_dangles(findings, line):
    assert findings({"m.ts": line, "a.css": "b {}"}, {"a.css": None}) == [
        "error dangling-import m.ts"
    ]


def test_a_message_shows_only_what_differs_in_a_long_type(repo, cli):
    cases = " | ".join(f"'case{n}'" for n in range(60))
    for last in ("'old'", "'new'"):
        repo.commit({"a.ts": f"export function f(a: {last} | {cases}) {{}}"})
    assert 'a in part, from `"old"` to `"new"`.' in cli("check", "HEAD~", "HEAD").out


@pytest.mark.parametrize(
    ("path", "text", "old", "new", "expected"),
    [
        ("a.py", "def f() -> @@: ...", "int", "t.Guard[Box[str]]", "to `t.Guard[Box[str]]`"),
        ("a.py", "def f() -> @@: ...", "int", "Callable[[int], None]", "`Callable[[int], None]`"),
        ("a.py", "def f() -> @@: ...", "int", "Literal['a', None]", '`Literal["a", None]`'),
        ("a.go", "package a\nfunc F() @@ {}", "int", "map[string][]*T", "`map[string][]*T`"),
        (RUST, "pub fn f() -> @@ {}", "u8", "a::B<[u8; 3]>", "`a::B<[u8; 3]>`"),
        ("a.swift", "public func f() -> @@ {}", "Int", "[String: [Int]]", "`[String: [Int]]`"),
        ("a.ts", "export function f(): @@ {}", "1", "(keyof A | B['c'])[]", '(keyof A | B["c"])[]'),
        ("a.ts", "export function f(): @@ {}", "1", "() => [...A]", "`() => [...A]`"),
        (
            "a.ts",
            "export class A<Item> { f(a: @@) {} }",
            f"{{ {'a' * 60}: 1 }} & Item",
            "Partial<Item>",
            "to `Partial<Item>`",
        ),
        (
            "a.ts",
            f"export function f(a: Pair<{'A' * 60}, @@>) {{}}",
            "B",
            "B, C",
            "A, B>` to `...AAAAAAAAAAAAAAAAA, B, C>`",
        ),
    ],
)
def test_a_message_writes_types_as_the_language_does(repo, cli, path, text, old, new, expected):
    for each in (old, new):
        repo.commit({path: text.replace("@@", each)})
    assert expected in cli("check", "HEAD~", "HEAD").out


def test_an_interface_and_an_alias_with_the_same_members_are_the_same(findings):
    body = """{
        readonly a?: 1; _b: 2; 'c-d': 3; get e(): 1; set e(to: 1); [Symbol.iterator](): V
        m<T>(this: X, a: T, b?: V, ...rest: 1[]): T; o(a: 1): 1; o(a: 2): 2; p?(): void
        (a: 1): void; new (): V; [key: number]: V
    }"""
    interface = {"a.ts": f"export interface O<V> extends B<V> {body}\ninterface B<W> {{ w: W }}"}
    alias = {"a.ts": f"export type O<V> = B<V> & {body}\ninterface B<W> {{ w: W }}"}
    # An alias is one chunk, where an interface has one for each member.
    assert findings(interface, alias) == ["error index-shrank None"]
    assert findings(alias, interface) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("m(): void", "m(): number"),
        ("m<A>(a: A): A", "m: <B>(a: B) => B"),
        ("m(a: 1): 1", "m(a: 1): 1; m(a: 2): 2"),
    ],
)
def test_a_method_of_an_object_type_may_change_unnoticed(findings, old, new):
    text = "export type O = { @@ }\nexport function f(): O {}\n"
    assert findings({"a.ts": text.replace("@@", old)}, {"a.ts": text.replace("@@", new)}) == []


def test_a_change_to_a_public_part_is_reported_only_there(findings):
    text = "export type T = { t: 1; @@ }\nexport type O = T & { a: 1; ## }\n"
    old = text.replace("@@", "u: 1").replace("##", "")
    new = text.replace("@@", "").replace("##", "b?: 1")
    assert findings({"a.ts": old}, {"a.ts": new}) == ["error symbol-removed T.u"]


def test_a_type_is_followed_through_files_that_did_not_change(findings):
    files = {
        "package.json": '{"name": "p", "main": "index.ts"}',
        "index.ts": "export { make as create } from './make'\nexport * from './other'",
        "other.ts": "import { make } from './make'\nexport const n = 1",
        "make.ts": "import type { Box as B } from './box'\nexport function make(): B {}",
        "box.ts": "import type { T } from './t'\nexport interface Box { t: T }",
        "t.ts": "export type T = { u: 1 }\nexport type Unused = { u: 1 }",
    }
    edit = {"t.ts": files["t.ts"].replace("u: 1", "")}
    assert findings(files, edit) == ["error symbol-removed T.u"]


def test_a_hidden_type_that_only_a_field_has_is_a_warning(findings):
    text = "type T = { u: 1; v: 1 }\nexport class C { held: T }"
    edited = text.replace("u: 1; ", "")
    assert findings({"a.ts": text}, {"a.ts": edited}) == ["warning symbol-removed T.u"]


def test_an_heir_is_judged_by_a_member_that_a_distant_base_gains(findings):
    files = {
        "a.py": "class A:\n  x = 0\n  @@\n",
        "b.py": "from a import A\nclass B(A): ...\nclass C(B): ...\n",
        "c.py": "from b import C\nclass M:\n  def f(self): ...\nclass D(C, M): ...\n",
    }
    old, new = (files["a.py"].replace("@@", each) for each in ("", "def f(self, n): ..."))
    assert findings(files | {"a.py": old}, {"a.py": new}) == ["error parameter-required D.f"]


def test_a_class_may_gain_a_base(findings):
    assert findings({"a.py": "class A: ..."}, {"a.py": "class A(Generic[T]): ..."}) == []


def test_a_sealed_trait_may_require_more(findings):
    text = "mod m { pub trait Seal {} }\npub trait T: m::Seal { @@ }\n"
    assert findings({RUST: text.replace("@@", "")}, {RUST: text.replace("@@", "fn f();")}) == []


def test_an_internal_extension_is_not_taken_for_the_member(findings):
    text = "interface R { fun line() = 1 }\nclass T : R { @@ }\n"
    files = {"a.kt": text.replace("@@", ""), "b.kt": "internal fun T.line(n: Int) = 2\n"}
    assert findings(files, {"a.kt": text.replace("@@", "override fun line() = 3")}) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            {"a.js": "export function f(n) {}", "a.d.ts": "export declare function f(n: 1): void"},
            {"a.js": None, "a.d.ts": None, "a.ts": "export function f(n: 1): void {}"},
        ),
        (
            {"p/__init__.py": "from .m import f\n__all__ = ['f']", "p/m.py": "def f(): ..."},
            {
                "p/__init__.py": "__getattr__, __all__ = lazy()",
                "p/__init__.pyi": "from .m import f",
            },
        ),
        (
            {"p/__init__.py": "from .m import f", "p/m.py": "def f(): ..."},
            {"p/m.py": None, "p/m.pyx": "def f(): ..."},
        ),
        (
            {RUST: "pub mod m;", "src/m.rs": "pub fn f() {}"},
            {RUST: "mod n { pub mod m { pub fn f() {} } }\npub use n::m;", "src/m.rs": None},
        ),
    ],
    ids=["declarations folded in", "loaded lazily", "compiled", "passed on"],
)
def test_another_file_may_take_a_module_s_place(findings, old, new):
    assert errors(findings(old, new)) == set()
