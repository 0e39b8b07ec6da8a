"""Edits that look like layout and are not, and brackets that are."""

import pytest

from tests.support.repos import brief

# A file with `@@` in it, and the two texts that go there.
MEANINGFUL = [
    ("a.php", "<?php function f() { return @@; }", "'\\\"'", "'\"'"),
    ("a.php", "<?php function f() { ?><b><?= $a ?>@@<?= $b ?></b><?php }", " ", ""),
    ("a.php", "<?php function f() { throw new@@\\Oops(); }", " ", ""),
    ("a.js", "function f() { return @@; }", "(a?.b).c", "a?.b.c"),
    ("a.js", "function f() { return @@ + b; }", "'/a/'", "/a/"),
    ("a.tsx", "function f() {\n  return @@\n}", "(\n<hr/>\n)", "\n<hr/>\n"),
    ("a.jsx", "/** @jsx @@ */\nconst a = <hr/>", "h", "dom"),
    ("a.rb", "def f\n  g\nrescue@@KeyError\n  h\nend", " ", "\n"),
    ("a.rb", "def f\n  a.b@@\nend", '({ "k" => 1 })', ' { "k" => 1 }'),
    ("a.rb", 'def f\n  "a" @@\n  "b"\nend', "\\", ""),
    ("a.rb", "def f\n  a.b +@@c.d\nend", " ", ""),
    ("a.rb", "def f\n  a.each { |k, v@@| k }\nend", ",", ""),
    ("a.go", 'package p\n\n// int top(void) { return @@; }\nimport "C"', "1", "2"),
    ("a.go", "package p\n\nconst Top = 900719925474099@@.0", "3", "2"),
    ("a.cs", "class A { void F(int[@@] a) {} }", ",", ""),
    ("a.cs", "class A { void F() {\n#if X\n  G();\n#else\n  G(@@);\n#endif\n} }", "1", "2"),
    ("a.sh", "f() {\n  date @@\n  > log\n}", "\\", ""),
    ("a.sh", "f() {\n\tcat <<-E\n\ta\n\t@@b\n\tE\n}", "  ", ""),
    ("a.sh", 'f() {\n  if [ "$1" = "a"@@]; then g; fi\n}', " ", ""),
    ("a.py", "#!/usr/bin/env python@@\nf()", "2", "3"),
    ("a.kt", "fun f(): Int {\n  val n = a@@b\n  return n\n}", " -\n", "\n- "),
    ("a.kt", "fun f() {\n  while (g())@@\n  h()\n}", ";", ""),
    ("A.java", "class A { int f(int n) { return -@@-n; } }", " ", ""),
    ("a.toml", "[t]\n@@ = 1", '"a.b"', "a.b"),
    ("a.yaml", "ports:\n  - @@", '"25:25"', "25:25"),
    (
        "a.rs",
        "fn f() { @@ }",
        "{ use a::g; g() } { use b::g; g() }",
        "{ use b::g; g() } { use a::g; g() }",
    ),
]
FUNCTIONS = {
    "a.py": "def f(): return @@",
    "a.js": "function f() { return @@; }",
    "a.ts": "function f() { return @@; }",
    "a.go": "package p\nfunc f() int { return @@ }",
    "a.rs": "fn f() -> u8 { @@ }",
    "A.java": "class A { int f() { return @@; } }",
    "a.c": "int f(void) { return @@; }",
    "a.cc": "int f() { return @@; }",
    "a.cs": "class A { int f() { return @@; } }",
    "a.rb": "def f\n  g(@@)\nend",
    "a.php": "<?php function f() { return @@; }",
    "a.kt": "fun f(): Int { return @@ }",
    "a.swift": "func f() -> Int { return @@ }",
}


def kinds_of_change(changed, path, text, old, new):
    events = changed(*({path: text.replace("@@", each) + "\n"} for each in (old, new)))
    assert brief(events, "limits") == []
    return {change for event in events for change in event.get("changes", ())}


@pytest.mark.parametrize("edit", MEANINGFUL, ids=lambda edit: f"{edit[0]} {edit[2]!r}")
def test_a_change_of_meaning_is_never_cosmetic(changed, edit):
    assert kinds_of_change(changed, *edit) & {"body", "signature"}


@pytest.mark.parametrize("path", FUNCTIONS)
def test_brackets_count_only_where_they_group_in_another_way(changed, path):
    plain = "1 + 2 * 3"
    assert kinds_of_change(changed, path, FUNCTIONS[path], plain, "1 + (2 * 3)") == {"format"}
    assert kinds_of_change(changed, path, FUNCTIONS[path], plain, "(1 + 2) * 3") == {"body"}


def test_a_move_into_a_condition_shows_beside_another_edit(changed):
    before = "#ifdef X\nint a(void) { return 1; }\n#endif\nint b(void) { return 2; }\nint c = 3;\n"
    after = "#ifdef X\nint a(void) { return 1; }\nint b(void) { return 2; }\n#endif\nint c = 4;\n"
    assert brief(changed({"a.c": before}, {"a.c": after})) == [
        "modified (module): body",
        "modified c: body",
    ]


@pytest.mark.parametrize(
    ("path", "record", "name"),
    [
        ("a.yaml", "---\nid: {}\nsize: {}\n", "size"),
        ("a.toml", "[[box]]\nid = {}\nsize = {}\n", "box.size"),
    ],
)
def test_values_that_swap_between_records_are_edits(changed, path, record, name):
    def file(*records):
        return {path: "".join(record.format(*each) for each in records)}

    assert (
        brief(changed(file((1, 10), (2, 20)), file((1, 20), (2, 10))))
        == [f"modified {name}: body"] * 2
    )
    inserted = brief(changed(file((1, 10), (2, 20)), file((3, 20), (1, 10), (2, 20))))
    assert {line.split()[0] for line in inserted if "(module)" not in line} == {"added"}


@pytest.mark.parametrize("path", ["run.py", "run.sh"])
def test_line_ends_that_stop_a_script_from_starting_are_no_layout(changed, path):
    text = b"#!/usr/bin/env sh\nrun\n"
    events = changed({path: text}, {path: text.replace(b"\n", b"\r\n")}, "--ignore-cosmetic")
    assert brief(events) == ["modified (module): body"]
