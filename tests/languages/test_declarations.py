"""What definitions declare, and how their calls are reached, in each language with API rules."""

import pytest

from pairofcleats.extract.outline import extract
from pairofcleats.languages.catalog import language_of


def symbol(path, text, name):
    outline = extract(text.encode(), language_of(path))
    assert outline.parse_error is None
    return next(chunk.symbol for chunk in outline.chunks if chunk.name == name)


def described(found):
    declared = found.declaration
    generics = [f"{t.name}{''.join(f':{b}' for b in t.bounds)}" for t in declared.type_parameters]
    parts = [
        f"<{' '.join(generics)}>" * bool(generics),
        *(f"{each.name}:{each.declared}" for each in (*(found.parameters or ()), *declared.fields)),
        f"-> {declared.type}" * bool(declared.type),
        *(f"is {base}" for base in declared.bases),
        *(f"throws {each}" for each in declared.throws),
        f"= {declared.value}" * bool(declared.value),
        *declared.traits,
        *declared.marks,
    ]
    return " ".join(filter(None, parts))


DECLARATIONS = [
    (
        "a.py",
        "@deprecated('x')\nasync def f[T: Box](a: list[T] | None) -> 'Shelf': ...",
        "f",
        "<T:Box> a:|<list<T>, None> -> Shelf async default deprecated",
    ),
    ("a.py", "class A(B, c.D[int]):\n  n: Final[int] = 3", "A", "is B is c.D<int>"),
    ("a.py", "class A:\n  n: Final[int] = 3", "A.n", "-> Final<int> = 3 default readonly"),
    (
        "a.ts",
        "/** @internal */\nexport abstract class A<T extends B> extends C<T> implements D {}",
        "A",
        "<T:B> is C<T> is D abstract internal",
    ),
    (
        "a.ts",
        "interface A { readonly n?: Map<string, B[]> }",
        "A.n",
        "-> Map<string, []<B>> optional readonly",
    ),
    ("a.js", "class A { static async f(a) {} }", "A.f", "a:None async default static"),
    (
        "a.go",
        "package p\n// Deprecated: no.\nfunc F[T any](a []*T) (int, error) {}",
        "F",
        "<T:any> a:[]<*<T>> -> ()<int, error> default deprecated",
    ),
    ("a.go", "package p\ntype A struct { io.Reader; *B }", "A", "is io.Reader is *<B>"),
    (
        "a.rs",
        "#[doc(hidden)]\npub unsafe fn f<T: A>(a: &mut T) -> Option<u8> where T: B {}",
        "f",
        "<T:A:B> a:&mut<T> -> Option<u8> default unsafe internal",
    ),
    ("a.rs", "pub enum E { V(u8, a::B) }", "E.V", "0:u8 1:a.B case tuple"),
    (
        "A.java",
        "class A { @Deprecated static final <T extends B> List<T> f(int[] a) throws E {} }",
        "A.f",
        "<T:B> a:[]<int> -> List<T> throws E default final static deprecated",
    ),
    ("A.java", "class A { final int m = 1, n = 2; }", "A.n", "-> int = 2 default final readonly"),
    (
        "a.cs",
        "class A { [Obsolete] public virtual Task<int?> F<T>(T a) where T : B {} }",
        "A.F",
        "<T:B> a:T -> Task<?<int>> default open deprecated",
    ),
    ("a.cs", "class A { public readonly int M, N; }", "A.N", "-> int readonly"),
    ("a.kt", "open class A<T : B>(val n: T?) : C(), D", "A", "<T:B> n:?<T> n:?<T> is C is D open"),
    (
        "a.swift",
        "final class A { static func f<T: B>(to a: [T]) async throws -> T? {} }",
        "A.f",
        "<T:B> to:[]<T> -> ?<T> async default static throws",
    ),
    (
        "a.php",
        "<?php abstract class A { abstract function f(?B $a): int|C; }",
        "A.f",
        "$a:?<B> -> |<int, C> abstract",
    ),
    ("a.rb", "class A < B::C\n  # :nodoc:\n  def f(a); end\nend", "A", "is B.C"),
]


@pytest.mark.parametrize("case", DECLARATIONS, ids=lambda case: f"{case[0]} {case[2]}")
def test_a_declaration_is_data(case):
    *source, expected = case
    assert described(symbol(*source)) == expected


BODIES = {
    "a.py": "def f(s: Shelf):\n  b = s.box(1, 'x')\n  b.lid.open()",
    "a.ts": "function f(s: Shelf) {\n  const b = s.box(1, 'x');\n  b.lid.open() }",
    "a.go": 'package p; func f(s Shelf) {\n  b := s.box(1, "x")\n  b.lid.open() }',
    "a.rs": 'fn f(s: Shelf) {\n  let b = s.box(1, "x");\n  b.lid.open(); }',
    "A.java": 'class A { void f(Shelf s) {\n  var b = s.box(1, "x");\n  b.lid.open(); } }',
    "a.cs": 'class A { void f(Shelf s) {\n  var b = s.box(1, "x");\n  b.lid.open(); } }',
    "a.kt": 'fun f(s: Shelf) {\n  val b = s.box(1, "x")\n  b.lid.open()\n}',
    "a.swift": 'func f(s: Shelf) {\n  let b = s.box(1, "x")\n  b.lid.open()\n}',
    "a.php": "<?php function f(Shelf $s) {\n  $b = $s->box(1, 'x');\n  $b->lid->open(); }",
}


@pytest.mark.parametrize("path", BODIES)
def test_a_call_has_its_line_its_route_and_its_arguments(path):
    found = symbol(path, BODIES[path], "A.f" if "class A" in BODIES[path] else "f")
    first, second = found.references
    variables = {each.name.lstrip("$"): each for each in found.locals}
    assert (first.route.lstrip("$"), first.line) == ("s.box", 2)
    assert (second.route.lstrip("$"), second.line) == ("b.lid.open", 3)
    assert len({each.route for each in first.arguments} - {"?"}) == 2
    assert variables["b"].value.lstrip("$") == "s.box.()"
    assert variables["b"].hides(variables["b"].name, second.offset)
    assert str(variables["s"].type) == "Shelf"


def test_a_variable_hides_a_name_only_in_its_block():
    found = symbol("a.go", "package p\nfunc f() {\n { g := h; g() }\n g()\n}", "f")
    [variable] = found.locals
    assert [variable.hides("g", each.offset) for each in found.references] == [True, False]
