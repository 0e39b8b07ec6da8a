"""Each parameter as `name`, then `?` if optional, `(kind)` and `: type`."""

import pytest

from pairofcleats.extract.outline import extract
from pairofcleats.languages.catalog import language_of

FRAMES = {
    "py": "def f(%s): pass",
    "js": "function f(%s) {}",
    "ts": "class A { constructor(%s) {} }",
    "go": "package a\nfunc (r *R) f(%s) {}",
    "rs": "trait A { fn f(%s); }",
    "java": "class A { void f(%s) {} }",
    "c": "void f(%s);",
    "cpp": "void f(%s);",
    "cs": "class A { void F(%s) {} }",
    "rb": "def f(%s); end",
    "php": "<?php function f(%s) {}",
    "kt": "fun f(%s) {}",
    "swift": "func f(%s) {}",
}

CASES = [
    ("py", "self, a: int, b=1, c: 'X' = 2", ["self", "a: int", "b?", "c?: 'X'"]),
    ("py", "a, /, b, *, c, d=1", ["a (positional)", "b", "c (keyword)", "d? (keyword)"]),
    ("py", "*a: int, b, **c: str", ["a? (variadic): int", "b (keyword)", "c? (keywords): str"]),
    ("py", "a: tuple[int, ...], b=...", ["a: tuple[int,...]", "b?"]),
    ("py", "a: dict[\n  str,  # Key.\n  int,\n],  # All.\n", ["a: dict[str,int]"]),
    ("py", "void", ["void"]),
    ("js", "a, b = 1, ...c", ["a", "b?", "c? (variadic)"]),
    ("js", "{a, ...b}, [c] = [], d = [...e]", ["", "?", "d?"]),
    ("ts", "this: A, a?: number, b = 1", ["a?: number", "b?"]),
    ("ts", "@D() private readonly a: keyof T", ["a: keyof T"]),
    ("ts", "{a}: X = {}, ...b: T[]", ["?: X", "b? (variadic): T[]"]),
    ("ts", "a: (...b: T[]) => void, c: [...T]", ["a: (...b:T[])=>void", "c: [...T]"]),
    ("go", "a, b int, c ...*T", ["a: int", "b: int", "c? (variadic): *T"]),
    ("go", "int, *T, ...x.Y", [": int", ": *T", "? (variadic): x.Y"]),
    ("go", "_ chan int, f func(...int)", ["_: chan int", "f: func(...int)"]),
    ("rs", "&'a mut self, mut a: &mut T", ["self: &'a mut self", "a: &mut T"]),
    ("rs", "mut self, #[cfg(x)] _: u8, &b: &u8", ["self", "_: u8", "b: &u8"]),
    ("rs", "self: Box<Self>, (a, b): P, Q { c }: Q", ["self: Box<Self>", ": P", ": Q"]),
    ("rs", "u8, Option<T>", [": u8", ": Option<T>"]),
    ("java", "A this, final @B int a[], List<? extends T> b", ["a: int[]", "b: List<?extends T>"]),
    ("java", "@B(x = 1) int a, @C String... b", ["a: int", "b? (variadic): String"]),
    ("c", "void", []),
    (
        "c",
        "const char *a, unsigned long, ...",
        ["a: const char*", ": unsigned long", "? (variadic)"],
    ),
    (
        "c",
        "void *, int (*a)(int b), int c[n], int[n]",
        [": void*", "a: int(*)(int b)", "c: int[n]", ": int[n]"],
    ),
    (
        "cpp",
        "const T& a = T(), int = 0, R&&... b",
        ["a?: const T&", "?: int", "b? (variadic): R&&"],
    ),
    ("cs", "this int a, [A] out T b, int? c = 1", ["a: this int", "b: out T", "c?: int?"]),
    ("cs", "int? a, params int[] b", ["a: int?", "b? (variadic): int[]"]),
    ("rb", "a, (b, c), d = 1, *e, &f", ["a", "", "d?", "e? (variadic)"]),
    ("rb", "a:, b: 1, **c", ["a (keyword)", "b? (keyword)", "c? (keywords)"]),
    ("php", "?int $a, array &$b = [], T ...$c", ["$a: ?int", "$b?: array&", "$c? (variadic): T"]),
    ("kt", "vararg a: Int, b: T? /* B. */ = c, d: T?", ["a? (variadic): Int", "b?: T?", "d: T?"]),
    ("swift", "_ a: inout T, to b: T? = c", ["a (positional): inout T", "to? (keyword): T?"]),
    ("swift", "a: T?, b: Int...", ["a (keyword): T?", "b? (variadic): Int"]),
]


def parameters_of(extension, source):
    outline = extract(f"{source}\n".encode(), language_of(f"a.{extension}"))
    assert outline.parse_error is None
    return [
        p.name + "?" * p.optional + (p.kind and f" ({p.kind})") + (p.type and f": {p.type}")
        for p in outline.chunks[-1].symbol.parameters
    ]


@pytest.mark.parametrize(("extension", "written", "expected"), CASES)
def test_parameters(extension, written, expected):
    assert parameters_of(extension, FRAMES[extension] % written) == expected


def test_an_arrow_function_without_brackets():
    assert parameters_of("js", "const f = a => a") == ["a"]
