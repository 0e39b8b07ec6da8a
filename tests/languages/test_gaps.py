"""Valid code that a grammar rejects until it is mended."""

import time

import pytest
import tree_sitter

from pairofcleats.extract import grammar
from pairofcleats.extract.outline import extract
from pairofcleats.languages.catalog import language_of
from tests.support.repos import brief

# For each file, code that parses as it is and resembles the gaps, and then the gaps.
GAPS = {
    "a.py": (
        "def near(lazy, a=1):\n    b = [*(a, 1), a +\n        2,\n# c\n]\n    return *b, f(*[a])",
        [
            "lazy import json",
            "lazy from os import path",
            "def f():\n    return *[1], 2",
            "def f():\n    return table[*(1, 2)]",
            "def f():\n    return (1 +\n  2)",
            "def f():\n    return (1 and\n2)",
            "class A:\n    @property\n# why\n    def f(self): pass",
            "class Box[T: int = bool, *Ts = *tuple[int], **P = [int]]: pass",
            "merged = {**each for each in maps}",
        ],
    ),
    "a.go": (
        "package p\n\nfunc near() { g(new(T), new(a.B), new([]*T), new(map[A]B), make([]T, 1)) }",
        [
            'var a = new("left")',
            "var a = new(size(2) + 1)",
            "func (s Shelf) Map[T any](x T) {}",
        ],
    ),
    "A.java": (
        "class Near { Near() { super(); switch (o) { case A.B, C -> {} case R(int a) -> {} } } }",
        [
            "class A { void f() { switch (o) { case Cat _, Dog _ -> {} } } }",
            "class A { void f() { switch (o) { case final Cat c -> {} } } }",
            "class A { boolean b = o instanceof Pet.Cat(final Pet.Toy(int size)); }",
            "class A { A(int n) { check(n); super(n); } }",
            "class A { void f(String @Nullable ... names) {} }",
            "import module java.sql;",
        ],
    ),
    "a.rs": (
        "fn near(safe: &str) { let a = A { #[cfg(x)] b: 1 }; m!($a); }",
        [
            'fn f() { let A { #[cfg(os = "x")] b, .. } = a; }',
            'fn f() { check(str![["a"]]); try!(g()); }',
            'unsafe extern "C" { safe fn abs(x: i32); pub unsafe static ERRNO: i32; }',
            "auto trait Plain {}",
            "trait Both = Read + Write;",
            "impl const Add for Size { default type Out = u8; }",
            "fn f<T: [const] Add>() where (): Unit {}",
            "macro_rules! m { ($) => { ~ }; }",
        ],
    ),
    "a.cs": (
        "class Near { async Task F() { await G(async () => a is not (B or C)); } }",
        [
            "class A { void F(bool async) { if (async) G(async); } }",
            "class A { bool F() => x is Both and && and.Left; }",
            "class A { unsafe void F() { *next++ = 0; } }",
            "class A {\n#if X\n  void F(int a) {\n#else\n  void F() {\n#endif\n  }\n}",
        ],
    ),
    "a.kt": (
        'open class Near {\n  var a: dynamic = "$b"\n    get() = 1\n    set(v) {}\n}',
        [
            'val price = $$"${sum $$total"',
            'val price = $$"""${sum"""',
            "fun f() = when (a) {\n  is Cat if a.hungry -> 1\n  else -> 2\n}",
            "context(log: Log)\nfun f(block: context(Log) () -> Unit) {}",
            "class A {\n  @all:Email val to = 1\n}",
            "val f = suspend { 1 }",
            "fun f() {\n  open(a)\n  while (!final) {}\n}",
            'fun f() {\n  val a = b\n  get("/") { }\n}',
            "fun f() {\n  a()\n  in1.close()\n}",
            "fun <A, B,> f() {}",
            "fun f() {\n  val id = Items.insert { } get Items.id\n}",
            "annotation class A(val types: Array<Int> = [])",
            "class A\n  @Inject\n  internal constructor() : B {\n  fun f() {}\n}",
            "enum class A { B { override fun f() = 1 }, C }",
        ],
    ),
    "a.swift": (
        "#if os(iOS)\nfunc near(f: () -> ()) { db.read { g() } }\n#endif",
        [
            "#if os(macOS)\n@MainActor\n#endif\nfunc f() {}",
            "func f() {\n  switch a {\n  case .b: ()\n  case .c(): g((1, ()))\n  }\n}",
            "struct A {\n  __consuming func f(_ a: __owned B) {}\n}",
            "@_lifetime(borrow a)\nfunc f(a: A) {}",
            'struct A {\n  #warning("later")\n}',
            "func f() {\n  load { 1 }\n  onError: { 2 }\n}",
            "protocol A {\n  associatedtype B: Equatable, Hashable\n}",
            "typealias R<B> = Range<B> where B: Strideable",
            "func f() {\n  nonisolated(unsafe) let a = 1\n}",
            "func f() { g(\\.[id: 0], _$registrar) }",
            "func f() async { if await isReady { g() } }",
            "struct A {\n  init()\n  where B: C,\n    D: E\n  {}\n}",
            "func f() async throws { for try await line in try file.lines { g(line) } }",
            "func f() {\n  switch a {\n  #if os(iOS)\n  case .b: g()\n  #endif\n  }\n}",
            "func f(_ work: nonisolated(nonsending) () async -> Void) {}",
            "func f() { do {} catch E.late, E.lost {} }",
        ],
    ),
    "a.php": (
        "<?php\nfinal class Near { function f() { return clone($a); } }",
        [
            "function f() { (void) g(); }",
            "class A { function __construct(final public int $size) {} }",
        ],
    ),
    "a.rb": ("def near = a + 1", ["NAMES = [:$', :a]", 'def greet = puts "hello"']),
    "a.sh": (
        'near() {\n  echo "${a:-b}" "${c:-$(d)}"\n  read -r e <<< "$f"\n}',
        [
            'f() {\n  a="${a%%]*}"\n}',
            "f() {\n  [[ $a == --@(add|remove) ]]\n}",
            "f() {\n  echo $((10#$minutes))\n}",
            "f() {\n  SIZE=1 2> /dev/null || true\n}",
            "f() {\n  a=$((echo b; echo c) | sort)\n}",
            "f() {\n  exec 3<>pipe\n}",
        ],
    ),
    "a.c": (
        '#if A\nstatic unsigned long near(struct s *a) { return f("%" B, a * b * c); }\n#endif',
        [
            "int f(__unused struct item *a) { return 1; }",
            "local int f(char FAR *a) { return 1; }",
            "void f(void) {\n  LIST_FOREACH(a, &b, next)\n    g(a);\n}",
            "void f(void) {\n  TRACE_ENTER(a, 1)\n  g(a);\n}",
            "char *f(void) { return va_arg(list, char *); }",
            "void f(void) { check(a, ==, 1); }",
            "enum code { CODES(AS_NAME) LAST };",
            "#if A\nint f(int a) {\n#else\nint f(void) {\n#endif\n  return 1;\n}",
        ],
    ),
    "a.h": (
        "template <class T> class Near {\npublic:\n  virtual const T &f(int signals) const;\n};",
        [
            "class A {\n  Q_OBJECT\nsignals:\n  void moved();\nprivate slots:\n  void move();\n};",
            "void f(int a) {\n  Q_UNUSED(a)\n  emit knob->moved(a);\n}",
            'void f() { printf("%" PRIu64 "\\n", a); }',
            "void put(const Item* = nullptr);",
            "struct item {\n  LIST_ENTRY(item) next;\n};",
        ],
    ),
}
EACH = [(path, near, gap) for path, (near, gaps) in GAPS.items() for gap in gaps]
each_gap = pytest.mark.parametrize(("path", "near", "gap"), EACH, ids=[gap for *_, gap in EACH])


def outline_of(path, text):
    return extract(text, language_of(path), False)


def mended(path, text):
    loaded = grammar.load(language_of(path), detailed=False)
    parser = tree_sitter.Parser(loaded.language)
    return next(a for a in loaded.syntax.attempts(text) if not parser.parse(a).root_node.has_error)


@each_gap
def test_it_is_read_and_the_code_beside_it_keeps_its_fingerprints(path, near, gap):
    text = f"{near}\n\n{gap}\n".encode()
    alone, both = outline_of(path, f"{near}\n".encode()), outline_of(path, text)
    assert (alone.parse_error, both.parse_error) == (None, None)
    assert mended(path, text) != text
    assert len(mended(path, text)) == len(text)
    before, after = ({c.name: c.symbol.fingerprints for c in o.chunks[1:]} for o in (alone, both))
    assert before
    assert {name: after[name] for name in before} == before


@each_gap
def test_no_edit_to_mended_text_is_hidden(path, near, gap):
    text = f"{near}\n\n{gap}\n".encode()
    shown, tokens = mended(path, text), outline_of(path, text).tokens
    for at in range(len(near), len(text)):
        if shown[at] != text[at] and not text[at : at + 1].isspace():
            for new in (b"q", b""):
                edited = outline_of(path, text[:at] + new + text[at + 1 :])
                assert edited.parse_error or edited.tokens != tokens, text[at:]


@pytest.mark.parametrize(
    ("path", "text", "old", "new"),
    [
        ("a.py", "class Box[T = Literal['a@@b']]: pass", " ", "  "),
        ("a.py", "class Box[T@@ int]: pass", " =", ","),
        ("a.py", "class Box[T@@ int]: pass", " =", ":"),
        ("a.kt", 'val a = $$"b@@c"', " ", "  "),
        ("a.kt", 'val a = @@"$b"', "$$", "$$$"),
        ("a.kt", 'val a = when (b) {\n  is C if d == "e@@f" -> 1\n}', " ", "  "),
        ("a.rs", 'fn f() { let A { #[cfg(b = "c@@d")] e } = a; }', " ", "  "),
        ("a.sh", 'f() {\n  a="${a%%]@@*}"\n}', " ", "  "),
        ("a.sh", "f() {\n  [[ $a == --@(b@@c|d) ]]\n}", " ", "  "),
        ("a.swift", 'struct A {\n  #warning("a@@b")\n}', " ", "  "),
        ("a.c", 'void f(void) {\n  TRACE("// a@@b")\n  g();\n}', " ", "  "),
        ("a.c", "void f(void) {\n  TRACE('@@')\n  g();\n}", " ", "\t"),
        ("a.c", "int a =\n#if A\n1\n#else\nb +@@+c\n#endif\n;", " ", ""),
    ],
)
def test_small_edits_in_mended_text_count(path, text, old, new):
    was, now = (outline_of(path, text.replace("@@", each).encode()) for each in (old, new))
    assert was.tokens != now.tokens


def test_an_edit_beside_a_gap_is_reported_with_no_caveat(changed):
    text = 'package p\n\nvar Side = new("left")\n\nfunc Size() int { return %d }\n'
    events = changed({"a.go": text % 1}, {"a.go": text % 2})
    assert brief(events, "chunk", "limits") == ["modified Size: body"]


def test_qt_signals_are_public_and_slots_have_their_own_access():
    text = b"class A {\nsignals:\n  void moved();\nprivate slots:\n  void move();\n};\n"
    chunks = outline_of("a.h", text).chunks[2:]
    assert {each.name: each.symbol.public for each in chunks} == {"A.moved": True, "A.move": False}


@pytest.mark.parametrize("path", GAPS)
def test_mending_a_long_run_of_anything_is_quick(path):
    attempts = grammar.load(language_of(path), detailed=False).syntax.attempts
    for unit in (b"(", b"a ", b"A_B\n", b"@A ", b"#", b"\n", b" ", b"a<", b"a::", b"${"):
        started = time.process_time()
        assert list(attempts(unit * 20_000))
        assert time.process_time() - started < 2, unit
